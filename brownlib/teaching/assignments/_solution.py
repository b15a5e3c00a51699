"""A student's worked steps, and the rubric of the written tasks, as Markdown with formulas."""

from collections.abc import Callable

import numpy as np

from brownlib import tuning
from brownlib._base.text import markdown_table
from brownlib.display import intervals, literal, number
from brownlib.forecasting.steps import worked_steps
from brownlib.teaching.assignments.assignment import Assignment, Student
from brownlib.teaching.assignments.problem import LEAD, REACH, Problem
from brownlib.teaching.assignments.task_list import TASKS


def worked_solution(assignment: Assignment, student: Student, seed: int) -> bytes:
    """Only the first edition names the seed, so any other may be handed to its student."""
    problem, statement = student.problem, student.problem.statement()
    sections: dict[str, list[str]] = {}
    for task in assignment.points:
        is_joint = assignment.edition == 1 and task in ("trend", "season")
        sections.setdefault("Trend and season" if is_joint else _STEPS[task][0], []).append(task)
    if assignment.edition == 1:
        statement = f"Seed {seed}. {statement}"
    parts = [f"# Key for {literal(student.name, code=False)}", statement]
    for place, (title, tasks) in enumerate(sections.items(), 1):
        results = [
            f"`{question}` = **{number(problem.answers[question])}**"
            for task in tasks
            for question in TASKS[task].questions
        ]
        parts.append(f"## {place}. {title}")
        parts += [step for task in tasks for step in _STEPS[task][1](problem)]
        parts.append(", ".join(results) + ".")
    return ("\n\n".join(parts) + "\n").encode()


def rubric(assignment: Assignment) -> bytes:
    """What to look for in the written answers. It holds for every student, and names no number."""
    criteria = [f"- `{task}`: {text}\n" for task, text in _RUBRIC if task in assignment.points]
    advice = "Give a point for each line. Judge by the student's own numbers, so a slip costs once."
    return f"# Rubric for the written tasks\n\n{advice}\n\n{''.join(criteria)}".encode()


def _table(headings: list[str], rows: list[tuple[float, ...]]) -> str:
    return markdown_table(headings, [map(number, row) for row in rows])


def _weeks(problem: Problem) -> str:
    smoothed = problem.smoothed(problem.alpha)
    weeks = range(2, len(problem.weekly) + 1)
    rows = zip(weeks, problem.weekly[1:], smoothed.fitted, smoothed.errors, strict=True)
    return _table(["Week", "Value", "Forecast", "Error"], list(rows))


def _fit(problem: Problem) -> list[str]:
    trials = [0.0, problem.best_alpha - 0.05, problem.best_alpha, problem.best_alpha + 0.05, 1.0]
    curve = _table(["α", "SSE"], [(alpha, problem.smoothed(alpha).sse) for alpha in trials])
    return [_weeks(problem), "The SSE is the sum of the squared errors. At other α it is:", curve]


def _wade(problem: Problem) -> list[str]:
    return [
        "Brown's sum, built up from a level of zero:",
        worked_steps(problem.fits["brown"]),
        f"The four weights sum to 1 − {1 - problem.alpha:g}⁴, and Wade divides by that.",
    ]


def _roots(problem: Problem) -> list[str]:
    slopes = np.asarray(tuning.sensitivity(problem.series, problem.roots))
    rows = zip(problem.roots, slopes, problem.robustness, strict=True)
    return [_table(["Root", "Slope F′", "Robustness r"], list(rows))]


def _region(problem: Problem) -> list[str]:
    y = problem.series
    sets = [
        f"- The error on y({len(y) - age}) is within {bound:g} on "
        f"{intervals(tuning.adequate_set(y[: len(y) - age], bound))}."
        for age, bound in enumerate(problem.tolerances)
    ]
    return ["\n".join(sets), f"Both hold on {intervals(problem.region)}."]


def _trend(problem: Problem) -> list[str]:
    return ["### Holt", worked_steps(problem.fits["holt"])]


def _season(problem: Problem) -> list[str]:
    return ["### Theil-Wage", worked_steps(problem.fits["theil-wage"])]


def _naive(problem: Problem) -> list[str]:
    y = problem.series

    def misses(forecasts: list[float]) -> str:
        return " + ".join(f"|{v:g} − {f:.4f}|" for v, f in zip(y[4:], forecasts, strict=True))

    holt = list(problem.fits["holt"].fitted[4:])
    return [f"- Holt: ({misses(holt)}) / 4\n- Naive: ({misses(y[3:-1])}) / 4"]


def _interval(problem: Problem) -> list[str]:
    smoothed = problem.smoothed(problem.alpha)
    return [
        _weeks(problem),
        f"- The forecast for every later week is {number(smoothed.forecast(1)[0])}.\n"
        f"- σ = √({number(smoothed.sse)} / {len(smoothed.errors)}) = {number(problem.sigma)}\n"
        f"- The interval reaches {REACH} σ √(1 + {LEAD - 1} · {problem.alpha}²) = "
        f"{number(problem.margin())} to each side.",
    ]


_STEPS: dict[str, tuple[str, Callable[[Problem], list[str]]]] = {
    "fit": ("Fitting α", _fit),
    "wade": ("Brown and Wade", _wade),
    "roots": ("Roots and robustness", _roots),
    "region": ("The adequacy region", _region),
    "trend": ("Trend", _trend),
    "season": ("Season", _season),
    "naive": ("Was it worth it?", _naive),
    "interval": ("An interval", _interval),
}
_RUBRIC = [
    ("fit", "A labelled plot of the SSE against α, whose lowest point is their best α."),
    ("fit", "Reads that α (small: noise; large: a moving level), or says that 12 values are few."),
    ("wade", "Shows the four weights, with the largest on the newest value."),
    ("wade", "Shows the sum of the weights, and divides by it."),
    ("roots", "A labelled plot of the error against α, in which the roots can be seen."),
    ("roots", "Argues from the area under the error: from the slope and each root's own range."),
    ("trend", "Shows the start, and a level and a trend for each step."),
    ("trend", "Updates the trend from the new level, and forecasts by level plus trend."),
    ("naive", "Names the method with the lower MAE."),
    ("naive", "Says how the swings or the trend of their series help or mislead each method."),
    ("interval", "Names a premise: independent, normal, unbiased or steady errors; known α and σ."),
    ("interval", "Tests it on their own errors, or says why eleven errors cannot test it."),
]
