"""Whether labels say when, and which part of a time they give."""

import re

from brownlib._base.dates.words import TIME_NAMES
from brownlib._base.text import folded


def role_by_name(name: str) -> str | None:
    """The key of `TIME_NAMES` that a column's name falls under, if any."""
    text = folded(name)
    if re.fullmatch(r"unnamed: \d+|№ ?[пз]/п|row (id|no|number)\.?", text):
        return "row"
    # "Fiscal year", "Week no." and "Year (AD)" say when; "Sales per year" does not.
    text = re.sub(
        r"^(fiscal|calendar|iso|mmwr|epi|номер) | (no|number|num|id|index|of year|\(.*\))\.?$",
        "",
        text,
    )
    return next((role for role, names in TIME_NAMES.items() if text.rstrip(".") in names), None)
