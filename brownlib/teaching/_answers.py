"""Checking a student's answer against answers.toml."""

import math
import tomllib
from pathlib import Path
from typing import Any

from brownlib import checks
from brownlib.display import say


def check(exercise: str, answer: Any) -> None:
    """Say whether `answer` is right, and give a hint if not. `None` means not answered yet."""
    key = tomllib.loads(Path(__file__).with_name("answers.toml").read_text("utf-8"))
    checks.choice(exercise, "exercise", key)
    say(f"**Exercise {exercise}.** {_feedback(key[exercise], answer)}")


def _feedback(entry: dict[str, Any], answer: Any) -> str:
    if answer is None or answer is Ellipsis:
        return "Not answered yet. Put your number in place of `None`, and run the cell."
    try:
        value = float(answer)
    except (TypeError, ValueError, OverflowError):
        value = math.nan
    if not math.isfinite(value):
        return "Give one number, with a decimal point and not a comma."

    def near(target: float, slack: float = 1) -> bool:
        return abs(value - target) <= slack * entry["within"]

    if near(entry["answer"]):
        return "Correct."
    for mistake, hint in entry["mistakes"]:
        if near(mistake):
            return f"Not yet. {hint}"
    if near(entry["answer"], slack=10):
        return "Close. Keep more digits, and round only at the end."
    return f"Not yet. {entry['hint']}"
