"""A fresh run of the four notebooks against all that is committed."""

import pandas as pd
import pytest

from brownlib.publishing.checkout import figures, verdicts
from brownlib.replication import ledger, report
from brownlib.replication.locations import CHECKOUT

FIGURES = {"robustness": 9, "adequacy": 6, "wade": 5, "adaptive": 11}


@pytest.fixture
def claims(replication):
    return pd.read_csv(replication / "claims.csv", dtype=str, keep_default_na=False)


def test_every_claim_has_its_recorded_verdict(claims):
    assert " ".join(claims) == "id paper location quantity printed computed verdict note finding"
    assert dict(zip(claims["id"], claims["verdict"], strict=True)) == {
        f"{paper}.{name}": claim.verdict
        for paper, record in ledger.records().items()
        for name, claim in record.claims.items()
    }


def test_every_discrepancy_belongs_to_one_finding_of_findings_csv(replication, claims):
    findings = pd.read_csv(replication / "findings.csv", dtype=str, keep_default_na=False)
    assert " ".join(findings) == "id paper weight summary claims"
    listed = [(claim, row.id) for row in findings.itertuples() for claim in row.claims.split()]
    discrepant = claims[claims["verdict"].isin(ledger.DISCREPANCIES)]
    assert len(dict(listed)) == len(listed)
    assert set(listed) >= set(zip(discrepant["id"], discrepant["finding"], strict=True))


def test_the_figures_are_the_committed_ones(replication, monkeypatch):
    monkeypatch.chdir(CHECKOUT)
    committed, fresh = figures.read(CHECKOUT), figures.read(replication)
    assert figures.moved(committed, fresh, figures.drawn_as_locked()) == {}, "run `make`"


@pytest.mark.parametrize(("paper", "count"), FIGURES.items())
def test_every_numbered_figure_is_drawn_and_only_diagrams_lack_data(replication, paper, count):
    for top in (replication, CHECKOUT):
        pictures = sorted((top / "figures" / paper).glob("*.png"))
        assert [p.stem for p in pictures] == [f"fig{n:02}" for n in range(1, count + 1)]
    for picture, exhibit in zip(pictures, ledger.records()[paper].figures.values(), strict=True):
        assert picture.with_suffix(".csv").exists() or exhibit.status in ("schematic", "substitute")


def test_the_report_and_the_readme_are_up_to_date(claims):
    assert list(verdicts.outdated_pages(claims, CHECKOUT)) == [], "run `make`"


def test_the_report_quotes_no_computed_value_and_so_no_noise(claims):
    assert report.markdown(claims.assign(computed="0.5")) == report.markdown(claims)
