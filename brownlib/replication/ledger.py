"""What each paper prints, and the verdict on each of its claims. See docs/contributing.md."""

import tomllib
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from decimal import Decimal, InvalidOperation
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from brownlib._base.errors import InputError
from brownlib.replication.findings import WEIGHTS, Finding

VERDICTS = {
    "reproduced": "within half a unit of the last printed digit",
    "rounding": "comes out when the paper's own rounding is followed",
    "erratum": "wrong as printed, on evidence that the notebook shows",
    "unexplained": "differs, and nothing shows which side is wrong, or why",
    "input": "used to recover the data, or follows from what was",
    "illegible": "our copy is too damaged to judge",
    "untestable": "cannot be tested as the paper meant it, so neither reproduced nor refuted",
}
DISCREPANCIES = ("erratum", "unexplained")
NOT_COMPUTED = ("illegible", "untestable")
STATUSES = ("computed", "partial", "reconstructed", "schematic", "substitute")
COLUMNS = [
    "id",
    "paper",
    "location",
    "quantity",
    "printed",
    "computed",
    "verdict",
    "note",
    "finding",
]
PROVENANCE = (
    "The claims are model-labelled: a language model transcribed them from text extracted from the "
    "papers, and a second one checked them. That text has no images, and a fault in it may not be "
    "in the printed paper."
)

FOLDER = Path(__file__).parent / "papers"

Value = float | bool


class ReplicationMovedError(AssertionError):
    """A verdict or a right value is no longer the recorded one."""


def agrees(value: Value | None, printed: str) -> bool:
    """Whether `value` is within half a unit of the last digit of `printed`, or the same truth."""
    if value is None or isinstance(value, bool) or printed in ("true", "false"):
        return str(value).lower() == printed
    half_unit = Decimal("0.5").scaleb(int(Decimal(printed).as_tuple().exponent))
    # Fourteen digits drop the binary noise from a value that is exactly half a unit away.
    computed = Decimal(f"{value:.14g}")
    return computed.is_finite() and abs(computed - Decimal(printed)) <= half_unit


@dataclass(frozen=True)
class Claim:
    """A printed result, with the verdict that is expected and, if it differs, the right value."""

    location: str
    quantity: str
    printed: str
    verdict: str = "reproduced"
    right: str = ""
    note: str = ""
    finding: str = ""

    def __post_init__(self) -> None:
        if self.verdict not in VERDICTS:
            raise InputError(f"its verdict must be one of {', '.join(VERDICTS)}")
        if self.verdict in DISCREPANCIES and not (self.right and (self.finding or self.note)):
            raise InputError("a discrepancy needs its right value and its finding")
        for value in (self.printed, self.right or "true"):
            if not isinstance(value, str) or (
                value not in ("true", "false") and not _is_number(value)
            ):
                raise InputError(f'{value!r} must be a number or "true", in quotes')

    def judge(self, computed: Value, as_printed: Value | None, refuted: bool = False) -> str:
        """The verdict that the values earn. The record only tells apart verdicts that they tie.

        `refuted` says that the paper's own other numbers, or a counterexample, contradict it.
        """
        if self.verdict in NOT_COMPUTED:
            return self.verdict
        if agrees(computed, self.printed):
            return "input" if self.verdict == "input" else "reproduced"
        if agrees(as_printed, self.printed):
            return "erratum" if self.verdict == "erratum" else "rounding"
        return "erratum" if refuted else "unexplained"

    def movement(
        self, computed: Value, as_printed: Value | None, refuted: bool = False
    ) -> str | None:
        """How the values differ from the record, if they do."""
        verdict = self.judge(computed, as_printed, refuted)
        if verdict != self.verdict:
            followed = "" if as_printed is None else f", and {as_printed!r} the paper's way"
            return (
                f"expected {self.verdict} (printed {self.printed}), "
                f"now {verdict} (computed {computed!r}{followed})"
            )
        if self.right and not agrees(computed, self.right):
            return f"expected the right value {self.right}, computed {computed!r}"
        return None


@dataclass(frozen=True)
class Exhibit:
    """A numbered figure. `exploring` is its title on other inputs, if `title` would be untrue."""

    title: str
    status: str = "computed"
    note: str = ""
    exploring: str = ""

    def __post_init__(self) -> None:
        if self.status not in STATUSES:
            raise InputError(f"its status must be one of {', '.join(STATUSES)}")


@dataclass(frozen=True)
class Record:
    """One file of `papers/`. Its findings come heaviest first.

    `stands` says in a sentence or two whether the conclusions stand, and `verdict` in a paragraph.
    Only a notebook of the same `edition` enters the claims that are listed here. `printed` has
    numbers of the paper that are no results, such as the thresholds in a statement. `headline`
    lists the claims that are its main results, and `tables` the title of each table to export.
    """

    id: str
    title: str
    short: str
    citation: str
    notebook: str
    data: dict[str, Any]
    constants: dict[str, Any]
    figures: dict[int, Exhibit]
    claims: dict[str, Claim]
    findings: dict[str, Finding] = field(default_factory=dict)
    stands: str = ""
    verdict: str = ""
    edition: int = 1
    printed: dict[str, str] = field(default_factory=dict)
    headline: list[str] = field(default_factory=list)
    tables: dict[str, str] = field(default_factory=dict)


@cache
def records() -> dict[str, Record]:
    """Every paper by its id, in the order of the notebooks."""
    found = map(_read, FOLDER.glob("*.toml"))
    return {record.id: record for record in sorted(found, key=lambda record: record.notebook)}


def verdict_counts(claims: pd.DataFrame) -> pd.DataFrame:
    """A row a paper and one for all, a column a verdict and one for all."""
    counts = pd.crosstab(claims["paper"], claims["verdict"])
    counts = counts.reindex(index=claims["paper"].unique(), columns=list(VERDICTS), fill_value=0)
    counts["claims"] = counts.sum(axis=1)
    if len(counts) > 1:
        counts.loc["all"] = counts.sum()
    return counts.rename_axis(index="paper", columns=None)


def findings_table(papers: Iterable[Record]) -> pd.DataFrame:
    """The rows of findings.csv. `claims` holds ids of claims.csv, with spaces between them."""
    rows = []
    for record in papers:
        for name, finding in record.findings.items():
            claims = " ".join(f"{record.id}.{claim}" for claim in finding.claims)
            rows.append((f"{record.id}.{name}", record.id, finding.weight, finding.summary, claims))
    return pd.DataFrame(rows, columns=["id", "paper", "weight", "summary", "claims"])


def shown(computed: Value | str, printed: str) -> str:
    """A computed value to set beside the printed one: two more decimals, and ten digits at most."""
    if str(computed).lower() in ("true", "false", ""):
        return str(computed).lower()
    decimals = len(printed.partition(".")[2]) + 2
    whole_digits = len(f"{abs(float(computed)):.0f}")
    return f"{float(computed):z.{max(min(decimals, 11 - whole_digits), decimals - 2)}f}"


def _is_number(text: str) -> bool:
    try:
        return Decimal(text).is_finite()
    except InvalidOperation:
        return False


def _read(path: Path) -> Record:
    def build(kind: type, name: str, fields: dict[str, Any]) -> Any:
        try:
            return kind(**fields)
        except (TypeError, InputError) as error:
            raise InputError(f"{path.name}, {name}: {error}.") from None

    try:
        fields = tomllib.loads(path.read_text("utf-8"))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path.name}: {error}.") from None
    figures = {int(n): build(Exhibit, f"figure {n}", f) for n, f in fields["figures"].items()}
    claims = {name: build(Claim, f"claim {name}", c) for name, c in fields["claims"].items()}
    listed = fields["findings"] if "findings" in fields else _findings_from_notes(claims)
    for name, claim in claims.items():
        if fault := _fault_in_finding(claim, listed):
            raise InputError(f"{path.name}, claim {name}: {fault}.")
    if unknown := [name for name in fields.get("headline", []) if name not in claims]:
        raise InputError(f"{path.name}, headline: there is no claim {unknown[0]!r}.")
    findings = {}
    for name, each in listed.items():
        its_claims = [key for key, claim in claims.items() if claim.finding == name]
        refuted = any(claims[key].verdict == "erratum" for key in its_claims)
        derived = {"claims": its_claims, "refuted": refuted}
        findings[name] = build(Finding, f"finding {name}", each | derived)
    by_weight = sorted(findings.items(), key=lambda pair: list(WEIGHTS).index(pair[1].weight))
    defaults = {"id": path.stem, "short": path.stem, "constants": {}}
    parts = {"figures": figures, "claims": claims, "findings": dict(by_weight)}
    return build(Record, "its first lines", defaults | fields | parts)


def _fault_in_finding(claim: Claim, findings: dict[str, dict[str, Any]]) -> str | None:
    """A discrepancy needs a finding. A claim that holds can have only a remark."""
    if not claim.finding and claim.verdict not in DISCREPANCIES:
        return None
    if claim.finding not in findings:
        return f"its finding must be one of [findings], not {claim.finding!r}"
    is_in_doubt = claim.verdict in (*DISCREPANCIES, "untestable")
    if not is_in_doubt and findings[claim.finding].get("weight") != "remark":
        return "only an erratum or an unexplained or untestable claim has more than a remark"
    return None


def _findings_from_notes(claims: dict[str, Claim]) -> dict[str, dict[str, str]]:
    """For a file without findings: discrepancies that share a note become one, and are linked."""
    findings = {}
    name_of_note: dict[str, str] = {}
    for name, claim in claims.items():
        if claim.verdict not in DISCREPANCIES or claim.finding:
            continue
        if claim.note not in name_of_note:
            name_of_note[claim.note] = name
            findings[name] = {
                "weight": "result",
                "summary": f"{claim.location}, {claim.quantity}: {claim.note}",
                "printed": claim.printed,
                "right": claim.right,
                "evidence": claim.note,
            }
        claims[name] = replace(claim, finding=name_of_note[claim.note])
    return findings
