"""What each paper prints, and the verdict on each of its claims. See docs/contributing.md."""

import tomllib
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

VERDICTS = {
    "reproduced": "within half a unit of the last printed digit",
    "rounding": "comes out when the paper's own rounding is followed",
    "erratum": "wrong as printed, and the notebook shows how it arose",
    "unexplained": "differs, and no cause was found",
    "input": "used to recover the data, so it cannot count as reproduced",
}
DISCREPANCIES = ("erratum", "unexplained")
STATUSES = ("computed", "partial", "reconstructed", "schematic", "substitute")
COLUMNS = ["id", "paper", "location", "quantity", "printed", "computed", "verdict", "note"]
PROVENANCE = (
    "The claims are model-labelled: a language model transcribed them from text extracted from the "
    "papers, and a second one checked them. That text has no images, and a fault in it may not be "
    "in the printed paper."
)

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
    """A printed result, with the verdict that is expected and, if it is wrong, the right value."""

    location: str
    quantity: str
    printed: str
    verdict: str = "reproduced"
    right: str = ""
    note: str = ""

    def __post_init__(self) -> None:
        if self.verdict not in VERDICTS:
            raise ValueError(f"its verdict must be one of {', '.join(VERDICTS)}")
        if self.verdict in DISCREPANCIES and not (self.right and self.note):
            raise ValueError("a discrepancy needs its right value and a note")
        for value in (self.printed, self.right or "true"):
            if not isinstance(value, str) or (
                value not in ("true", "false") and not _is_number(value)
            ):
                raise ValueError(f'{value!r} must be a number or "true", in quotes')

    def judge(self, computed: Value, as_printed: Value | None) -> str:
        """The verdict that the values earn. The record only tells apart verdicts that they tie."""
        if agrees(computed, self.printed):
            return "input" if self.verdict == "input" else "reproduced"
        if agrees(as_printed, self.printed):
            return "erratum" if self.verdict == "erratum" else "rounding"
        return "unexplained"

    def movement(self, computed: Value, as_printed: Value | None) -> str | None:
        """How the values differ from the record, if they do."""
        verdict = self.judge(computed, as_printed)
        if verdict != self.verdict:
            followed = f", and {as_printed!r} the paper's way" * (as_printed is not None)
            return (
                f"expected {self.verdict} (printed {self.printed}), "
                f"now {verdict} (computed {computed!r}{followed})"
            )
        if self.right and not agrees(computed, self.right):
            return f"expected the right value {self.right}, computed {computed!r}"
        return None


@dataclass(frozen=True)
class Exhibit:
    """A numbered figure."""

    title: str
    status: str = "computed"
    note: str = ""

    def __post_init__(self) -> None:
        if self.status not in STATUSES:
            raise ValueError(f"its status must be one of {', '.join(STATUSES)}")


@dataclass(frozen=True)
class Record:
    """One file of `papers/`."""

    id: str
    title: str
    short: str
    citation: str
    notebook: str
    data: dict[str, Any]
    constants: dict[str, Any]
    figures: dict[int, Exhibit]
    claims: dict[str, Claim]


@cache
def records() -> dict[str, Record]:
    """Every paper by its id, in the order of the notebooks."""
    found = map(_read, (Path(__file__).parent / "papers").glob("*.toml"))
    return {record.id: record for record in sorted(found, key=lambda record: record.notebook)}


def verdict_counts(claims: pd.DataFrame) -> pd.DataFrame:
    """A row a paper and one for all, a column a verdict and one for all."""
    counts = pd.crosstab(claims["paper"], claims["verdict"])
    counts = counts.reindex(index=claims["paper"].unique(), columns=list(VERDICTS), fill_value=0)
    counts["claims"] = counts.sum(axis=1)
    if len(counts) > 1:
        counts.loc["all"] = counts.sum()
    return counts.rename_axis(index="paper", columns=None)


def shown(computed: Value | str, printed: str) -> str:
    """A computed value to set beside the printed one: two more decimals, and ten digits at most."""
    if str(computed).lower() in ("true", "false"):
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
        except (TypeError, ValueError) as error:
            raise ValueError(f"{path.name}, {name}: {error}.") from None

    fields = tomllib.loads(path.read_text("utf-8"))
    figures, claims = fields.pop("figures").items(), fields.pop("claims").items()
    fields["figures"] = {int(n): build(Exhibit, f"figure {n}", each) for n, each in figures}
    fields["claims"] = {name: build(Claim, f"claim {name}", each) for name, each in claims}
    defaults = {"id": path.stem, "short": path.stem, "constants": {}}
    return build(Record, "its first lines", defaults | fields)
