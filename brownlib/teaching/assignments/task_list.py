"""The tasks that a lecturer chooses from, and their points."""

from typing import NamedTuple

from brownlib._base import checks
from brownlib._base.errors import InputError
from brownlib.teaching import spreadsheets


class Task(NamedTuple):
    """The fields of a `Problem` that a task needs, the numbers that it asks for, and whether it
    asks for words or working too.
    """

    inputs: tuple[str, ...]
    questions: tuple[str, ...]
    is_written: bool = True


# In the order of the worksheet, whose cells are tagged `task-NAME`.
TASKS = {
    "fit": Task(("weekly", "alpha"), ("sse", "best_alpha")),
    "wade": Task(("series", "alpha"), ("brown_forecast", "wade_forecast")),
    "roots": Task(("series",), ("smallest_root", "largest_root", "most_robust_root")),
    "region": Task(("series", "tolerances"), ("region_low", "region_high", "region_share"), False),
    "trend": Task(("series", "alpha"), ("holt_forecast",)),
    "season": Task(("series", "alpha"), ("theil_wage_forecast",), False),
    "naive": Task(("series", "alpha"), ("holt_mae", "naive_mae")),
    "interval": Task(("weekly", "alpha"), ("interval_low", "interval_high")),
}
# An answer is right if it is this close to the key's, which allows for work by hand.
TOLERANCE = 0.01

# The chosen tasks, each with its points.
Points = dict[str, float]

EVERY_TASK: Points = {name: float(len(task.questions)) for name, task in TASKS.items()}
FIRST_EDITION: Points = {
    name: EVERY_TASK[name] for name in ("wade", "roots", "region", "trend", "season", "naive")
}


def chosen(text: str, offered: Points) -> Points:
    """The tasks that `text` picks from those offered, as in "fit=4,trend" or "all,roots=6"."""
    picked: Points = {}
    for item in text.split(","):
        name, equals, worth = (part.strip() for part in item.partition("="))
        if name == "all" and not equals:
            picked = offered | picked
            continue
        checks.choice(name, "task", offered)
        picked[name] = _worth(name, worth) if equals else offered[name]
    return {name: picked[name] for name in offered if name in picked}


def _worth(name: str, text: str) -> float:
    points = spreadsheets.number(text)
    if not 0 <= points <= 1000:
        raise InputError(f"the points of {name} must be a number from 0 to 1,000, not {text!r}.")
    return points


def by_question(points: Points) -> dict[str, float]:
    """The points of each question: the numbers of a task share its points equally."""
    return {
        question: worth / len(TASKS[name].questions)
        for name, worth in points.items()
        for question in TASKS[name].questions
    }


def spelled(points: Points) -> str:
    """The choice as `--tasks` takes it."""
    return ",".join(f"{name}={worth:g}" for name, worth in points.items())
