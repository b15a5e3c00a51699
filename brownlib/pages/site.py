"""The site of a replication: index.html, and a page for each notebook."""

import posixpath
from functools import partial
from typing import NamedTuple

import nbformat
import pandas as pd

from brownlib.pages import _render
from brownlib.replication import ledger, locations, runner

_SECTIONS = {"course": "Lessons", "studies": "Studies"}


class _Link(NamedTuple):
    label: str
    target: str


def site(
    records: list[ledger.Record], claims: pd.DataFrame, results: dict[str, bytes], whole: bool
) -> dict[str, bytes]:
    """The pages, by their paths. `whole` adds the lessons and studies, as they are stored."""
    notebooks = {
        record.notebook: nbformat.reads(results[f"notebooks/{record.notebook}"].decode(), 4)
        for record in records
    }
    sections = {}
    for folder, heading in _SECTIONS.items() if whole else ():
        paths = sorted((locations.NOTEBOOKS / folder).glob("*.ipynb"))
        found = {f"{folder}/{path.name}": runner.read(path) for path in paths}
        sections[heading] = [_Link(_render.title_of(found[name]), _page_of(name)) for name in found]
        notebooks |= found

    menu = [_Link(record.id, _page_of(record.notebook)) for record in records]
    menu += [_Link(heading.lower(), f"index.html#{heading.lower()}") for heading in sections]
    pages = {
        _page_of(name): _render.page(
            "page.html",
            title=_render.title_of(notebook),
            body=_render.notebook_body(notebook, link=partial(_link, name, set(notebooks))),
            menu=menu,
            root="../" * _page_of(name).count("/"),
        )
        for name, notebook in notebooks.items()
    }
    claims = claims.assign(computed=list(map(ledger.shown, claims["computed"], claims["printed"])))
    pages["index.html"] = _render.page(
        "index.html",
        title="brownlib: four papers on exponential smoothing, replicated",
        menu=menu,
        root="",
        records=records,
        page_of=_page_of,
        sections=sections,
        counts=ledger.verdict_counts(claims),
        claims=claims.to_dict("records"),
        ledger=ledger,
        results=results,
    )
    # Without .nojekyll, GitHub Pages would run the folder through Jekyll.
    pages |= {"pages/mathjax.js": _render.mathjax(), ".nojekyll": ""}
    return {name: text.encode() for name, text in pages.items()}


def _page_of(notebook: str) -> str:
    return f"pages/{notebook.removesuffix('.ipynb')}.html"


def _link(source: str, present: set[str], target: str) -> str | None:
    """Where a link in the notebook `source` leads on the site; None if that is not part of it."""
    path, mark, anchor = target.partition("#")
    if not path or "://" in path:
        return target
    if posixpath.normpath(posixpath.join(posixpath.dirname(source), path)) not in present:
        return None
    return f"{path.removesuffix('.ipynb')}.html{mark}{anchor}"
