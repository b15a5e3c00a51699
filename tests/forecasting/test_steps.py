import re

import pytest
from pytest import approx

from brownlib import fit
from brownlib.forecasting.steps import worked_steps
from brownlib.models.catalogue import MODELS
from tests.samples import THEIL_WAGE, seasonal_walk


def arithmetic(latex):
    python = re.sub(
        r"\\frac\{(.*?)\}\{(.*?)\}", r"(\1)/(\2)", re.sub(r"\^\{(.*?)\}", r"**\1", latex)
    )
    return eval(python.replace(r"\cdot", "*"))


@pytest.mark.parametrize("name", MODELS)
def test_the_numbers_in_each_formula_give_its_result(name):
    constants = dict(zip(MODELS[name].constants, [0.3, 0.2, 0.4], strict=False))
    text = worked_steps(fit(seasonal_walk(10, 0), name, period=4, **constants), digits=12)
    assert_each_formula_holds(text)


def assert_each_formula_holds(text):
    steps = [
        step for step in re.findall(r"&= (.*) = (.*?)(?: \\\\)?\n", text) if "ell" not in step[0]
    ]
    assert len(steps) >= 10
    for formula, result in steps:
        assert arithmetic(formula) == approx(arithmetic(result), abs=1e-8)


def test_a_step_of_the_paper():
    start = {
        "initial_level": 7.0071,
        "initial_trend": -0.1905,
        "initial_seasonal": [0.1144, 0, 0, 0],
    }
    text = worked_steps(fit(THEIL_WAGE, "theil-wage", alpha=0.1, beta=0.3, gamma=0.4, **start))
    assert r"0.1 \cdot (7.2 - 0.1144) + 0.9 \cdot (7.0071 + (-0.1905)) = 6.8435" in text


def test_the_middle_of_a_long_series_is_left_out():
    text = worked_steps(fit(range(100), "simple", alpha=0.5), longest=4)
    assert re.findall(r"\*\*t = (\d+)", text) == ["1", "2", "99", "100", "101"]
    assert "Steps 3 to 98" in text


@pytest.mark.parametrize("shift", [0, -100], ids=["ratios", "differences"])
@pytest.mark.parametrize("period", [1, 4])
def test_the_mean_and_each_member_add_up(shift, period):
    text = worked_steps(fit(seasonal_walk(16, 0) + shift, period=period), longest=16, digits=12)
    assert re.findall(r"The member (\w+)", text) == ["theta", "holt", "damped"]
    assert_each_formula_holds(text)
    formula, result = re.search(r"y_\{17\} = (.*) = (.*)", text).groups()
    assert arithmetic(formula) == approx(arithmetic(result))
