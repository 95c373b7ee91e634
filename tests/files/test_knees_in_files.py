"""Knees of the short or lopsided tables that users bring."""

from pathlib import Path

import numpy as np
import pytest

import explorer
from tests.oracles import lp_front

MISREAD = Path(__file__).with_name("misread")


def test_a_knee_one_step_from_an_end():
    front = explorer.read_front(MISREAD / "sharp_knee.csv")
    assert front.F[explorer.describe_front(front).knees].tolist() == [[2, 40]]


@pytest.mark.parametrize("p", [1, 2])
@pytest.mark.parametrize("count", [5, 8, 12])
def test_few_points_of_a_line_or_a_circle_have_no_knee(p, count):
    assert not len(explorer.describe_front(lp_front(p, 2, count)).knees)


def test_an_end_is_no_knee():
    front = explorer.read_front(MISREAD / "knee_at_the_end.csv")
    assert not len(explorer.describe_front(front).knees)
    assert np.allclose(front.F[explorer.choose(front)], 0.95, atol=0.02)
