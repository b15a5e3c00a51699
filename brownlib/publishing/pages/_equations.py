"""Formulas that wrap on a narrow screen.

MathJax 3 breaks no lines. So a formula is cut into nested boxes, each typeset by itself, and the
browser wraps them like words: first between formulas, then at a relation, then between terms.
"""

import re
from collections.abc import Callable, Iterator
from html import escape
from typing import NamedTuple

_TOKEN = re.compile(r"\\(?:begin|end)\{[^}]*\}|\\[a-zA-Z]+|\\\\(?:\[\S*?\])?|\\.|.", re.DOTALL)
_NUMBER = re.compile(r"\\tag\{((?:[^{}]|\{[^{}]*\})*)\}")
_ROWS = re.compile(r"\\begin\{(aligned|gathered)\}((?:(?!\\end\{\1\}).)*)\\end\{\1\}", re.DOTALL)
_SHORT = 30  # Characters of TeX that fit any line.
_SPACES = {r"\quad", r"\qquad"}
_RELATIONS = {"=", "<", ">", r"\le", r"\leq", r"\ge", r"\geq", r"\approx", r"\iff", r"\implies"}
_SIGNS = {"+", "-", r"\pm"}
_OPENING, _CLOSING = {"(", "[", r"\{"}, {")", "]", r"\}"}
# After these a sign or a relation belongs to what it follows, as in x^-, (-1) and :=.
_BINDING = {"^", "_", ",", ":", r"\not", r"\cdot", r"\times", *_RELATIONS, *_SIGNS, *_OPENING}


class _Token(NamedTuple):
    text: str
    grouped: bool  # Within braces, \left and \right, or an environment: TeX allows no cut.
    bracketed: bool


_CUTS: list[Callable[[_Token], bool]] = [
    lambda token: token.text in _RELATIONS and not token.bracketed,
    lambda token: token.text in _SIGNS and not token.bracketed,
    lambda token: token.text in _SIGNS,
]


def inline(tex: str) -> str:
    """A formula within a sentence. A long one may break before an operator, as in TeX."""
    pieces = [tex]
    if len(tex) > _SHORT:
        parts = _before_each(_tokens(tex), lambda token: token.text in _RELATIONS | _SIGNS)
        first, *others = map(_text, parts)
        pieces = [first, *("{}" + other for other in others)]
    return "<wbr>".join(_span("math", f"${escape(piece, quote=False)}$") for piece in pieces)


def displayed(tex: str) -> str:
    """The formula and its number. Only spans are used, since it may stand within a paragraph."""
    number = _NUMBER.search(tex)
    tex = _NUMBER.sub("", tex).strip()
    if rows := _ROWS.fullmatch(tex):
        formula = _span(rows[1], "".join(map(_row, _split(_tokens(rows[2]), _ends_row))))
    else:
        formula = _clauses(_tokens(tex))
    label = _span("tag", escape(f"({number[1]})")) if number else ""
    return _span("equation", _span("formula", formula) + label)


def _row(tokens: list[_Token]) -> str:
    cells = _split(tokens, lambda token: token.text == "&")
    return _span("row", "".join(_span("cell", _clauses(cell)) for cell in cells))


def _ends_row(token: _Token) -> bool:
    return token.text.startswith("\\\\")


def _clauses(tokens: list[_Token]) -> str:
    clauses = filter(_text, _split(tokens, lambda token: token.text in _SPACES))
    return "".join(_span("clause", _boxes(clause, _CUTS)) for clause in clauses)


def _boxes(tokens: list[_Token], cuts: list[Callable[[_Token], bool]], first: bool = True) -> str:
    if not cuts:
        tex = _text(tokens)
        # An empty group keeps the spaces round an operator that begins a piece.
        if not first or tokens[0].text in _RELATIONS:
            tex = "{}" + tex
        return rf"$\displaystyle {escape(tex, quote=False)} $"
    pieces = list(_before_each(tokens, cuts[0]))
    boxes = [_boxes(piece, cuts[1:], first and piece is pieces[0]) for piece in pieces]
    return boxes[0] if len(boxes) == 1 else "".join(_span("box", box) for box in boxes)


def _before_each(tokens: list[_Token], cut: Callable[[_Token], bool]) -> Iterator[list[_Token]]:
    """Cut before each operator, so that every piece after the first begins with one."""
    piece: list[_Token] = []
    for token in tokens:
        if cut(token) and not token.grouped and piece and piece[-1].text not in _BINDING:
            yield piece
            piece = []
        piece.append(token)
    yield piece


def _split(tokens: list[_Token], divides: Callable[[_Token], bool]) -> list[list[_Token]]:
    """The stretches between dividers, which are dropped."""
    parts: list[list[_Token]] = [[]]
    for token in tokens:
        if divides(token) and not token.grouped:
            parts.append([])
        else:
            parts[-1].append(token)
    return parts


def _tokens(tex: str) -> list[_Token]:
    """White space matters only within groups, as in \\text{a b}, and is dropped elsewhere."""
    tokens, groups, brackets = [], 0, 0
    for text in _TOKEN.findall(tex):
        if text in ("{", r"\left") or text.startswith(r"\begin{"):
            groups += 1
        if text in _OPENING:
            brackets += 1
        if groups or not text.isspace():
            tokens.append(_Token(text, groups > 0, brackets > 0))
        if text in ("}", r"\right") or text.startswith(r"\end{"):
            groups -= 1
        if text in _CLOSING:
            brackets -= 1
    return tokens


def _text(tokens: list[_Token]) -> str:
    """The tokens as TeX. A command gets back the space that ends its name."""
    return "".join(
        f"{token.text} " if not token.grouped and token.text[1:].isalpha() else token.text
        for token in tokens
    )


def _span(kind: str, content: str) -> str:
    return f'<span class="{kind}">{content}</span>'
