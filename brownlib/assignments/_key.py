"""The lecturer's key: all answers as CSV, and each student's worked steps as Markdown."""

import pandas as pd

from brownlib import files, tuning
from brownlib.assignments._problem import Problem
from brownlib.display import intervals, literal, number
from brownlib.worked_steps import worked_steps


def answers_csv(problems: dict[str, Problem], file_names: dict[str, str]) -> bytes:
    rows = [
        {"student": files.spreadsheet_text(student), "worksheet": f"{file_names[student]}.ipynb"}
        | problem.answers()
        for student, problem in problems.items()
    ]
    text = pd.DataFrame(rows).to_csv(index=False, float_format="%.6f", lineterminator="\n")
    # Without the mark, Excel garbles names in other scripts.
    return text.encode("utf-8-sig")


def worked_solution(student: str, seed: int, problem: Problem) -> bytes:
    y, fits, choice, answers = problem.series, problem.fits, problem.choice, problem.answers()

    def result(*names: str) -> str:
        return ", ".join(f"`{name}` = **{number(answers[name])}**" for name in names) + "."

    def mean_miss(forecasts: list[float]) -> str:
        return " + ".join(f"|{v:g} − {f:.4f}|" for v, f in zip(y[4:], forecasts, strict=True))

    roots = zip(choice.roots, choice.sensitivities, choice.robustness, strict=True)
    sets = [
        f"- The error on y({len(y) - age}) is within {bound:g} on "
        f"{intervals(tuning.adequate_set(y[: len(y) - age], bound))}."
        for age, bound in enumerate(problem.tolerances)
    ]
    parts = [
        f"# Key for {literal(student, code=False)}",
        f"Seed {seed}. {problem.statement()}",
        "## 1. Brown and Wade",
        "Brown's sum, built up from a level of zero:",
        worked_steps(fits["brown"]),
        f"The four weights sum to 1 − {1 - problem.alpha:g}⁴, and Wade divides by that.",
        result("brown_forecast", "wade_forecast"),
        "## 2. Roots and robustness",
        "| Root | Slope F′ | Robustness r |\n|---|---|---|\n"
        + "\n".join(f"| {' | '.join(map(number, row))} |" for row in roots),
        result("smallest_root", "largest_root", "most_robust_root"),
        "## 3. The adequacy region",
        "\n".join(sets),
        f"Both hold on {intervals(problem.region)}.",
        result("region_low", "region_high", "region_share"),
        "## 4. Trend and season",
        "### Holt",
        worked_steps(fits["holt"]),
        "### Theil-Wage",
        worked_steps(fits["theil-wage"]),
        result("holt_forecast", "theil_wage_forecast"),
        "## 5. Was it worth it?",
        f"- Holt: ({mean_miss(fits['holt'].fitted[4:])}) / 4\n- Naive: ({mean_miss(y[3:-1])}) / 4",
        result("holt_mae", "naive_mae"),
    ]
    return ("\n\n".join(parts) + "\n").encode()
