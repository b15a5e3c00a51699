"""A table as LaTeX with booktabs. Its symbols become ASCII, so that pdfLaTeX takes it as it is."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import groupby

_SPECIAL = {character: f"\\{character}" for character in "&%$#_{}"}
_SPECIAL |= {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_SPECIAL |= {"–": "--", "[": "{[}", "…": r"\ldots{}"}
_MATHEMATICS = {"−": "-", "′": "{}'", "∪": r"\cup", "×": r"\times", "≤": r"\le", "≥": r"\ge"}
_MATHEMATICS |= {"<": "<", ">": ">", "|": "|", "*": "{}^*", "±": r"\pm", "ℓ": r"\ell"}
_ACCENTS = {"\u0302": r"\hat", "\u0304": r"\bar"}
_SCRIPTS = {"<sub>": "_", "<super>": "^"}
_NUMBER = re.compile(r"(-?[\d.]+)(?:e([-+]\d+))?")


def tabular(title: str, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """A `tabular` to `\\input` into a float. The title is a comment, for the caption."""
    columns = list(zip(*rows, strict=True)) or [()] * len(headings)
    alignment = "".join("r" if _holds_numbers(column) else "l" for column in columns)
    heading, *body = (" & ".join(map(text, row)) + r" \\" for row in [headings, *rows])
    lines = [
        f"% {text(title)}",
        r"% Needs \usepackage{booktabs}.",
        rf"\begin{{tabular}}{{{alignment}}}",
        r"\toprule",
        heading,
        r"\midrule",
        *body,
        r"\bottomrule",
        r"\end{tabular}",
    ]
    return "\n".join(lines) + "\n"


def text(plain: str) -> str:
    """Text such as "δₜ, %" in LaTeX."""
    if number := _NUMBER.fullmatch(plain):
        power = rf" \times 10^{{{int(number[2])}}}" if number[2] else ""
        return f"${number[1]}{power}$"
    letters = re.findall(".[\u0302\u0304]?", unicodedata.normalize("NFD", plain), re.DOTALL)
    parts = []
    for script, run in groupby(letters, _script):
        if script:
            raised = unicodedata.normalize("NFKC", "".join(run)).replace("−", "-")
            parts.append(f"${{}}{script}{{{raised}}}$")
        else:
            parts += map(_letter, run)
    # Formulas that touch become one.
    joined = re.sub(r"(?<!\\)\$\$(\{\}(?=_))?", " ", "".join(parts)).replace(" _{", "_{")
    return unicodedata.normalize("NFC", joined)


def _holds_numbers(column: Sequence[str]) -> bool:
    return any(map(_NUMBER.fullmatch, column))


def _script(letter: str) -> str:
    """TeX's sign for a subscript or a superscript, if the letter is one."""
    return _SCRIPTS.get(unicodedata.decomposition(letter[0]).partition(" ")[0], "")


def _letter(letter: str) -> str:
    if len(letter) == 2:
        return f"${_ACCENTS[letter[1]]} {_letter(letter[0]).strip('$')}$"
    if letter in _MATHEMATICS:
        return f"${_MATHEMATICS[letter]}$"
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(letter, "")):
        name = greek[2].lower().replace("lamda", "lambda")
        return f"$\\{name if greek[1] == 'SMALL' else name.capitalize()}$"
    return _SPECIAL.get(letter, letter)
