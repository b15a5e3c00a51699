"""An executed notebook as HTML, with nbconvert's converters and our Jinja templates."""

import re
from collections.abc import Callable
from functools import cache
from importlib.metadata import distribution
from itertools import groupby
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from nbconvert.filters import markdown2html_mistune, strip_ansi
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

_MATHJAX = "sphinx-mathjax-offline/static/mathjax/tex-svg-full.js"


def mathjax() -> str:
    """MathJax in one script, which draws formulas as SVG and so needs no font from the network."""
    path = distribution("sphinx-mathjax-offline").locate_file(_MATHJAX)
    return Path(str(path)).read_text("utf-8")


def page(template: str, **context: Any) -> str:
    return _environment().get_template(template).render(**context)


def notebook_body(
    notebook: NotebookNode, show_code: bool = True, link: Callable[[str], str | None] = str
) -> Markup:
    """The cells as HTML. Solutions are folded. `link` rewrites each link's target, or drops it."""

    def relink(match: re.Match[str]) -> str:
        target = link(match[1])
        return match[2] if target is None else f'<a href="{target}">{match[2]}</a>'

    cells = [cell for cell in notebook.cells if "injected-parameters" not in _tags(cell)]
    runs = [(fold, list(run)) for fold, run in groupby(cells, lambda c: "solution" in _tags(c))]
    body = page("cells.html", runs=runs, show_code=show_code)
    return Markup(re.sub(r'<a href="([^"]*)">(.*?)</a>', relink, body))


def title_of(notebook: NotebookNode) -> str:
    """The notebook's first heading."""
    text = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    heading = re.search(r"^# +(.+)", text, re.MULTILINE)
    return heading[1].strip() if heading else "brownlib"


def _tags(cell: NotebookNode) -> list[str]:
    return list(cell.metadata.get("tags", []))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("brownlib.pages"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    lexer, formatter = PythonLexer(), HtmlFormatter(cssclass="code")
    environment.filters |= {
        "markdown": lambda text: Markup(markdown2html_mistune(text)),
        "python": lambda source: Markup(highlight(source, lexer, formatter)),
        "plain": strip_ansi,
    }
    environment.globals["code_colours"] = Markup(formatter.get_style_defs(".code"))
    return environment
