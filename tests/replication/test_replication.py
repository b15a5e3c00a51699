"""A fresh run of the four notebooks against all that is committed, and its site in a browser."""

import re
from urllib.parse import unquote

import pandas as pd
import pytest

from brownlib.replication import ledger, report
from brownlib.replication.locations import CHECKOUT, NOTEBOOKS
from tests.replication.comparisons import moved_figures, unexecuted_cells

FIGURES = {"robustness": 9, "adequacy": 6, "wade": 5, "adaptive": 11}
STORED = sorted([*NOTEBOOKS.glob("*.ipynb"), *NOTEBOOKS.glob("[a-z]*/*.ipynb")])


@pytest.fixture
def claims(replication):
    return pd.read_csv(replication / "claims.csv", dtype=str, keep_default_na=False)


def test_every_claim_has_its_recorded_verdict(claims):
    assert " ".join(claims) == "id paper location quantity printed computed verdict note"
    assert dict(zip(claims["id"], claims["verdict"], strict=True)) == {
        f"{paper}.{name}": claim.verdict
        for paper, record in ledger.records().items()
        for name, claim in record.claims.items()
    }


def test_the_figure_data_are_the_committed_ones(replication):
    moved = moved_figures(CHECKOUT / "figures", replication / "figures")
    assert not moved, "\n".join(moved)


@pytest.mark.parametrize(("paper", "count"), FIGURES.items())
def test_every_numbered_figure_is_drawn_and_only_diagrams_lack_data(replication, paper, count):
    for top in (replication, CHECKOUT):
        pictures = sorted((top / "figures" / paper).glob("*.png"))
        assert [p.stem for p in pictures] == [f"fig{n:02}" for n in range(1, count + 1)]
    for picture, exhibit in zip(pictures, ledger.records()[paper].figures.values(), strict=True):
        assert picture.with_suffix(".csv").exists() or exhibit.status in ("schematic", "substitute")


def test_the_report_and_the_readme_are_up_to_date(claims):
    assert (CHECKOUT / "docs/replication.md").read_text("utf-8") == report.markdown(claims)
    assert report.counts_table(claims) in (CHECKOUT / "README.md").read_text("utf-8")


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_a_stored_notebook_has_been_run(path):
    assert unexecuted_cells(path) == [], "run `make notebooks`"


def test_every_link_of_the_site_leads_somewhere(replication):
    pages = list(replication.rglob("*.html"))
    assert len(pages) > 10
    for page in pages:
        for target in re.findall(
            r'(?:href|src)="(?!data:|https?:)([^"]+)', page.read_text("utf-8")
        ):
            path, _, anchor = unquote(target).partition("#")
            found = page.parent / path if path else page
            assert found.is_file(), f"{page.name}: {target}"
            assert not anchor or f'id="{anchor}"' in unquote(found.read_text("utf-8")), target


def test_the_ledger_can_be_filtered(replication, claims, visit):
    page = visit(replication / "index.html")
    rows = page.locator("#all-claims tbody tr:visible")
    assert rows.count() == len(claims)
    assert page.locator(".gallery img").count() == sum(FIGURES.values())
    page.select_option("[name=paper]", "adequacy")
    page.select_option("[name=verdict]", "erratum")
    assert rows.count() == 8  # Seven coefficients of (8), and one root of (9).
    page.fill("[name=text]", "IMAGINARY")
    assert "0.414307274" in rows.inner_text()


@pytest.mark.parametrize("width", [1280, 375])
@pytest.mark.parametrize("name", ["index", "pages/04_adaptive", "pages/course/05_season"])
def test_a_page_fits_the_screen_and_draws_its_formulas(replication, visit, name, width):
    page = visit(replication / f"{name}.html", width)
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert page.locator("mjx-container svg").count() > 10 or name == "index"
    assert page.locator("[data-mjx-error]").count() == 0


def test_solutions_are_folded(replication, visit):
    page = visit(replication / "pages/course/01_weighted_averages.html")
    solution = page.locator("details.solution").first
    assert not solution.locator(".prose").first.is_visible()
    solution.locator("summary").click()
    assert solution.locator(".prose").first.is_visible()
