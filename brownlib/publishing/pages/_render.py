"""An executed notebook as HTML, with nbconvert's converters and our Jinja templates."""

import re
from collections import Counter
from collections.abc import Callable
from functools import cache
from html import escape, unescape
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from jinja2 import Environment
from markupsafe import Markup
from nbconvert.filters import strip_ansi
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from brownlib._base import templates
from brownlib.publishing.pages import _equations, _folds

_MATHJAX = "sphinx-mathjax-offline/static/mathjax/tex-svg-full.js"
# Few of Pygments' styles have enough contrast for every colour.
_COLOURS = HtmlFormatter(style="xcode", nowrap=True)


def mathjax() -> str:
    """MathJax in one script, which draws formulas as SVG and so needs no font from the network."""
    path = distribution("sphinx-mathjax-offline").locate_file(_MATHJAX)
    return Path(str(path)).read_text("utf-8")


def page(template: str, **context: Any) -> str:
    return _environment().get_template(template).render(**context)


def markdown(text: str) -> Markup:
    html = MarkdownWithMath(renderer=_Renderer(escape=False)).render(text)
    # Punctuation after a formula stays with it, and so never begins a line.
    return Markup(re.sub(r"\$</span>([.,:;?)]+)", r"$\1</span>", html))


def notebook_body(
    notebook: NotebookNode, show_code: bool = True, link: Callable[[str], str | None] = str
) -> Markup:
    """The cells as HTML, folded as their tags ask.

    `link` gives each link's new target, or None to leave the bare text.
    """

    def relink(match: re.Match[str]) -> str:
        target = link(unescape(match[1]))
        return match[2] if target is None else f'<a href="{escape(target)}">{match[2]}</a>'

    cells = [cell for cell in notebook.cells if "injected-parameters" not in _folds.tags(cell)]
    body = _with_distinct_anchors(page("cells.html", runs=_folds.runs(cells), show_code=show_code))
    return Markup(re.sub(r'<a href="([^"]*)">(.*?)</a>', relink, body, flags=re.DOTALL))


def headings(html: str) -> list[tuple[int, str, Markup]]:
    """The level, anchor and text of each section and subsection, for a table of contents."""
    found = re.findall(r'<h([23]) id="([^"]*)">(.*?)</h\1>', html)
    return [
        (int(level), unescape(anchor), Markup(re.sub(r"</?a\b[^>]*>", "", text)))
        for level, anchor, text in found
    ]


class _Renderer(IPythonRenderer):
    def heading(self, text: str, level: int, **attrs: Any) -> str:
        """A heading with the anchor that Jupyter gives it, so that a link works in both."""
        anchor = Markup(text).striptags().replace(" ", "-")
        return f'<h{level} id="{escape(anchor)}">{text}</h{level}>\n'

    def block_math(self, body: str) -> str:
        return _equations.displayed(body)

    def inline_math(self, body: str) -> str:
        return _equations.inline(body)


def _python(source: str) -> Markup:
    """Highlighted code. On a phone a long line wraps to the right of its own indent."""
    lines = []
    for line in highlight(source, PythonLexer(), _COLOURS).removesuffix("\n").split("\n"):
        text = re.sub(r"<[^>]*>", "", line)
        indent = len(text) - len(text.lstrip())
        lines.append(f'<span class="line" style="--indent: {indent}ch">{line}</span>\n')
    return Markup(f'<div class="highlight"><pre>{"".join(lines)}</pre></div>')


def _with_distinct_anchors(html: str) -> str:
    """Number the repeats of a heading's or a finding's anchor, so that links reach the first."""
    seen: Counter[str] = Counter()

    def number(match: re.Match[str]) -> str:
        seen[match[2]] += 1
        return match[0] if seen[match[2]] == 1 else f'{match[1]}{match[2]}-{seen[match[2]]}"'

    return re.sub(r'(<(?:h\d|div) id=")([^"]*)"', number, html)


@cache
def _environment() -> Environment:
    environment = templates.environment("brownlib.publishing.pages")
    environment.filters |= {
        "markdown": markdown,
        "python": _python,
        "plain": strip_ansi,
        "code_label": _folds.code_label,
        "runs": _folds.runs,
    }
    environment.globals["code_colours"] = Markup("\n".join(_COLOURS.get_token_style_defs("pre")))
    return environment
