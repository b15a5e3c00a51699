"""Whether a row or a column is a total: by its label, or else by arithmetic."""

import re
from contextlib import suppress

import numpy as np
import pandas as pd

from brownlib._base.checks import Floats
from brownlib._base.dates.grid import Integers

_TOTAL = re.compile(
    r"(grand |sub-?)?totals?\b|(sum|average|mean|summe|gesamt|среднее|середнє|сумма|сума)\W*$"
    r"|(итого?|всего|всього|усього|разом)\b",
    re.I,
)
_SUM_IN_OTHER_LANGUAGES = "summe|gesamt|saldo|итого|всего|всього|усього|разом"
_TOTAL_OF_TRANSACTIONS = re.compile(
    r"((daily|day|weekly|monthly|grand|sub)[ -]?)?totals?:?"
    r"|((opening|closing) )?balance( \w+ forward)?"
    rf"|{_SUM_IN_OTHER_LANGUAGES}",
    re.I,
)
_WORD_OF_A_SUM = re.compile(rf"\b((sub)?totals?|balance|{_SUM_IN_OTHER_LANGUAGES})\b", re.I)

# A printed sum may have been taken before its terms were rounded.
_TOLERANCE = 1e-4
# Among a few small numbers one is often the sum of the others. So it must hold in most steps, and
# with several different sums or over many rows.
_SHARE_OF_STEPS, _FEWEST_SUMS, _MANY_ROWS = 0.8, 5, 20


def is_total(label: str) -> bool:
    """Whether a row or a column with this label sums up or averages the others."""
    return bool(_TOTAL.match(label))


def is_total_of_transactions(label: str) -> bool:
    """The same among transactions, where a balance is a total and "Total Energies" is a payee."""
    return bool(_TOTAL_OF_TRANSACTIONS.fullmatch(label))


def mentions_a_total(label: str) -> bool:
    return bool(_WORD_OF_A_SUM.search(label))


def is_total_among_times(label: str, at: int, values: list[str] | None) -> bool:
    """Whether the row `at`, whose `label` is no time, is a sum or the mean of a year beside it."""
    if _TOTAL.search(label):
        return True
    if values is None:
        return False
    with suppress(ValueError):
        mean = values[at].replace(",", ".")
        value, last_digit = float(mean), 10.0 ** -len(mean.partition(".")[2])
        for year in (values[max(at - 12, 0) : at], values[at + 1 : at + 13]):
            months = pd.to_numeric(pd.Series([c.replace(",", ".") for c in year]), "coerce")
            if len(year) == 12 and abs(value - months.mean()) < min(last_digit, months.std() / 3):
                return True
        return abs(float(values[at])) > 2 * abs(float(values[at - 1]))
    return False


def ends_in_its_sum(values: Floats) -> bool:
    """Whether the last value is the sum of the others, and stands out among them."""
    others, last = values[:-1], values[-1]
    return bool(np.isclose(last, others.sum(), atol=0) and abs(last) > 2 * np.abs(others).max())


def subtotals(steps: Integers, values: Floats) -> tuple[Integers, Integers]:
    """The positions of the subtotals, and of the largest rows of the steps that have none.

    Both are empty unless a step's largest row is, as a rule, the sum of its other rows.
    """
    rows = pd.DataFrame({"step": steps, "value": values, "magnitude": np.abs(values)})
    by_step = rows[rows["magnitude"] > 0].groupby("step")
    largest = by_step["magnitude"].idxmax().to_numpy(np.int64)
    others = by_step["value"].sum().to_numpy() - values[largest]
    is_sum = np.isclose(values[largest], others, rtol=_TOLERANCE, atol=0)
    # Two equal rows prove nothing, though they are a row and its sum if the other steps have sums.
    counts = by_step.size().to_numpy()
    telling = counts > 2
    shown = is_sum & telling
    is_the_rule = shown.sum() >= _SHARE_OF_STEPS * telling.sum()
    is_no_chance = len(set(others[shown])) >= _FEWEST_SUMS or (counts[shown] >= _MANY_ROWS).any()
    if not (is_the_rule and is_no_chance):
        return largest[:0], largest[:0]
    return np.sort(largest[is_sum]), np.sort(largest[~is_sum])
