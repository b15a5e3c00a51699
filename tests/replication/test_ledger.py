import math

import pytest

from brownlib.replication import Paper
from brownlib.replication.ledger import Claim, ReplicationMovedError, agrees
from brownlib.replication.locations import CHECKOUT


@pytest.mark.parametrize(
    ("value", "printed", "expected"),
    [
        (515.0625, "515.063", True),
        (515.0624, "515.063", False),
        (0.6886, "0.68", False),
        (1.5904, "1.590", True),
        (1.5904, "1.5900", False),
        (-0.211, "0.211", False),
        (498.49, "498", True),
        (math.nan, "1", False),
        (None, "1", False),
        (True, "true", True),
        (1.0, "true", False),
        (True, "1", False),
    ],
)
def test_the_tolerance_is_half_a_unit_of_the_last_printed_digit(value, printed, expected):
    assert agrees(value, printed) is expected


def test_an_erratum_holds_only_with_its_cause_and_its_right_value():
    claim = Claim("Table 2", "S₁", "412.4", "erratum", "514.6", "The wrong β.")
    assert claim.movement(514.6, 412.4) is None
    assert "now unexplained" in claim.movement(514.6, None)
    assert "now reproduced" in claim.movement(412.4, 412.4)
    assert "right value 514.6, computed 514.7" in claim.movement(514.7, 412.4)


@pytest.mark.parametrize(
    "fields", [(1.5,), ("1,5",), ("1.5", "close"), ("1.5", "erratum"), ("1.5", "unexplained", "2")]
)
def test_a_faulty_record_is_refused(fields):
    with pytest.raises(ValueError):
        Claim("Table 1", "x", *fields)


def test_a_claim_or_figure_that_was_left_out_fails_the_run():
    with pytest.raises(ReplicationMovedError, match=r"(?s)never drawn.*wade.eq4 .*never computed"):
        Paper("wade").summary()


def test_other_constants_make_an_exploration_which_may_not_touch_the_figures():
    assert not Paper("wade", constants={"closeness": 0.5}).exploring
    assert "closeness" in Paper("wade", constants={"closeness": 1})._repr_markdown_()
    for folder in (CHECKOUT, CHECKOUT / "figures"):
        with pytest.raises(ValueError, match="may not write to figures/"):
            Paper("wade", output_dir=str(folder), constants={"closeness": 1})
