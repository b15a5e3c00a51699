"""What a paper's notebook shows is what its formula cells compute."""

import json
import re
from functools import cache

import pandas as pd
import pytest

from brownlib.replication import Paper, ledger
from brownlib.replication.ledger import ReplicationMovedError
from brownlib.replication.locations import NOTEBOOKS
from tests.cells import run_cells

# For each function of a formula cell: a small edit, and the figures and variables that must follow.
EDITS = {
    "robustness": {
        "F": ("+ (1 - alpha) * forecast", "+ (0.999 - alpha) * forecast", [5, 6, 8, 9, "chosen"]),
        "S": ("1 - (1 - alpha) ** n", "1 - (1 - alpha) ** (n + 1)", [1]),
        "S_mirrored": ("abs(1 - alpha) ** n", "abs(1 - alpha) ** (n + 1)", [2]),
        "close_range": ("1 + gap ** (1 / n)", "1 + gap ** (2 / n)", [3]),
        "roots_of": ("alpha) - A[-1])", "alpha) - A[-1] - 0.1)", [5, 9, "roots"]),
        "slope": ("/ (2 * h)", "/ h", ["slopes", "table1"]),
        "least_sensitive": ("slope(A, roots)).argmin()", "slope(A, roots)).argmax()", ["chosen"]),
        "eps_F": ("0.01 * min(root, 2 - root)", "0.01", [5, 6, 9, "robustness"]),
        "r": ("return 1 / area", "return 2 / area", ["robustness", "table1"]),
        "most_robust": ("return max(roots", "return min(roots", [6, "chosen"]),
        "beta_star": ("- 1 / r(A, second, beta)", "- 1.1 / r(A, second, beta)", ["equal_at"]),
    },
    "adequacy": {
        "e": ("forecast - y[t - 1]", "forecast - y[t - 1] - 0.01", [2, 4, 5, "table3", "table2"]),
        "sse": ("age, alpha) ** 2", "age, alpha) ** 4", [5, "alpha", "table2"]),
        "minima_of": ("sse(y, m, alpha))", "sse(y, m, alpha), (0, 1))", ["alpha"]),
        "adequate_sets": ("-xi[t], xi[t]", "0, xi[t]", ["sets"]),
        "region_of": ("*sets.values()", "*list(sets.values())[:2]", ["region"]),
    },
    "wade": {
        "brown": ("forecast = 0", "forecast = y[0]", [5, "optima"]),
        "weight_sum": ("- (1 - alpha) ** n", "- (1 - alpha) ** (n - 1)", [2, 5, "forecasts_apart"]),
        "wade": ("/ weight_sum(alpha, len(y))\n\n\nsteady", "\n\n\nsteady", [5, "optima"]),
        "similarity": ("abs(1 - alpha) ** n", "abs(1 - alpha) ** (n + 1)", [3]),
        "alike_range": ("1 + gap ** (1 / n)", "1 + gap ** (2 / n)", [4, "high"]),
        "sse": ("error**2", "abs(error)", [5, "optima"]),
        "ratio": ("return sse(wade,", "return 2 * sse(wade,", ["sse_apart"]),
    },
    "adaptive": {
        "procedure_1": ("append(alpha * y_t", "append(0.9 * alpha * y_t", ["one_series"]),
        "mse": ("(y - y_hat) ** 2", "abs(y - y_hat)", ["table4"]),
        "procedure_2": ("y[1] - y[0]", "0", ["with_trend", "one_series"]),
        "procedure_3": ("gamma * (y[x] - level)", "gamma * (y[x] - before)", ["one_series"]),
        "exponential_mean": ("S.append(alpha * x_t", "S.append(alpha * (x_t + 1)", [1, 2, 5, 8]),
        "scored": ("** 2 / divisor", "** 2", [1, 4, 7, "table1"]),
        "order_0": ("x.head(5)", "x.head(4)", [1, 2, "table1"]),
        "procedure_4": ('tau)["error"].sum()', 'tau)["error"].mean()', [1, 4, 7]),
        "order_1": ("(2 + alpha / beta * tau)", "(2 + alpha * tau)", [4, 5, "table3"]),
        "order_2": ("2 * (5 - 4 * alpha)", "(5 - 4 * alpha)", [7, 8]),
        "order_2_repaired": ("a2, 2 * a3", "a2, 3 * a3", [7, "table4"]),
        "procedure_5": ("stack().idxmin()", "stack().idxmax()", ["best_alpha", "table4"]),
        "winters": ("alpha2 * x_t / a1[t]", "alpha2 * x_t / a1[t - 1]", [10, "table4"]),
        "winters_start": ("period).mean()\n\n\nwinters_l", "period).max()\n\n\nwinters_l", [10]),
        "theil_wage": ("(x_t - a1[t])", "(x_t - a1[t - 1])", [11, "table4"]),
    },
}  # fmt: skip


def notebook(paper):
    return NOTEBOOKS / ledger.records()[paper].notebook


def run(paper, edit=None, **parameters):
    """The run, with the plotted numbers of each figure among its names."""
    plotted, draw = {}, Paper.figure

    def keeping(self, number, figure, data=None, **options):
        plotted[number] = data
        draw(self, number, figure, data, **options)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Paper, "figure", keeping)
        result = run_cells(notebook(paper), edit, may_fail=True, **parameters)
    result.names.update(plotted)
    return result


unedited = cache(run)


def as_text(value):
    return value.to_csv() if isinstance(value, pd.DataFrame) else repr(value)


@pytest.mark.parametrize("paper", EDITS)
def test_every_function_of_an_open_cell_has_an_edit_here(paper):
    cells = json.loads(notebook(paper).read_text("utf-8"))["cells"]
    shown = [c for c in cells if c["cell_type"] == "code" and not c["metadata"].get("tags")]
    code = "\n".join("".join(cell["source"]) for cell in shown)
    assert set(re.findall(r"^def (\w+)", code, re.MULTILINE)) == set(EDITS[paper])
    assert unedited(paper).error is None


@pytest.mark.parametrize(
    ("paper", "function"), [(paper, function) for paper in EDITS for function in EDITS[paper]]
)
def test_an_edited_formula_moves_its_results_and_fails_the_audit(paper, function):
    old, new, results = EDITS[paper][function]
    edited, before = run(paper, (old, new)), unedited(paper)
    assert isinstance(edited.error, ReplicationMovedError), edited.error
    for result in results:
        assert as_text(edited.names[result]) != as_text(before.names[result]), result


# What the text of "Things to try" promises, for an edit of the code.
ABSOLUTE = ("e(y, len(y) - age, alpha) ** 2", "abs(e(y, len(y) - age, alpha))")
DIVIDED = ("return forecast -", "return forecast / (1 - (1 - alpha) ** (t - 1)) -")
UNSQUARED = ('(x - rows["forecast"]) ** 2 / divisor', 'abs(x - rows["forecast"]) / divisor')
TRIES = [
    ("robustness", ("0.01 * min(root, 2 - root)", "0.01"), "robustness[0]", "0.0572"),
    ("robustness", ("forecast = 0", "forecast = A[0]"), "roots.item()", "1.1192"),
    ("adequacy", ABSOLUTE, "alpha", "1.664"),
    ("adequacy", DIVIDED, "np.ravel(region)[1:].item()", "1.382"),
    ("wade", ("error**2", "abs(error)"), "best['wade', 3]", "1.408"),
    ("wade", ("error**2", "abs(error)"), "best['wade', 2]", "1.481"),
    ("wade", ("forecast = 0", "forecast = y[0]"), "best['brown', 3]", "1.358"),
    ("adaptive", UNSQUARED, "E0.idxmin()", "0.3"),
    ("adaptive", ("2 * (5 - 4 * alpha)", "(5 - 4 * alpha)"), "E2[0.25]", "10,250"),
]


@pytest.mark.parametrize(("paper", "edit", "result", "promised"), TRIES, ids=[t[3] for t in TRIES])
def test_a_thing_to_try_gives_what_it_promises(paper, edit, result, promised):
    advice = notebook(paper).read_text("utf-8").partition("## Things to try")[2]
    assert promised in advice.partition("## Audit")[0]
    assert ledger.agrees(eval(result, run(paper, edit).names), promised.replace(",", ""))


def test_a_caption_judges_the_value_that_is_shown():
    assert "its own rounding explains 5" in unedited("robustness").text
    edited = run("robustness", ("0.01 * min(root, 2 - root)", "0.01")).text
    assert "<mark>0.0572</mark>" in edited
    assert "rounding explains 3; <mark>3 differ" in edited
    assert "differs on" in run("wade", ("error**2", "abs(error)")).text


def test_after_an_edit_no_title_or_finding_passes_for_a_result_of_the_run():
    before, edited = unedited("adaptive").text, run("adaptive", UNSQUARED).text
    assert "least at α = 0.4" in before
    assert "least at α = 0.4" not in edited
    assert "departed from the record" in edited
    assert not any("departed from the record" in unedited(paper).text for paper in EDITS)
