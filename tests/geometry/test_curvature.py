import numpy as np
import pytest

from explorer.geometry.lp.curvature import (
    Status,
    central_p,
    newton_p,
    reference_row,
    squared_to_origin,
)


def test_the_papers_points_on_the_circle():
    """Panichella 2022, §2.2 and §3.1.1. Each point follows from the p printed for Eq. 4."""
    for printed in (1.628072268133888, 1.305032304384445, 0.495074054167603):
        total = 2 ** (1 - 1 / printed)
        if total < 1:  # the paper's A would lie inside the simplex, so not on the circle
            assert central_p(np.full(2, total / 2)).p == pytest.approx(printed)
            continue
        point = (total + np.array([1, -1]) * np.sqrt(2 - total**2)) / 2
        assert central_p(point).p == pytest.approx(printed)
        assert newton_p(point).p == pytest.approx(2, abs=1e-4)
    assert central_p(np.full(2, 0.5**0.5)).p == pytest.approx(2)


def test_newtons_iterates():
    iterates = newton_p(np.array([0.6, 0.8])).iterates
    assert iterates == pytest.approx([1, 1.971240, 1.999976, 2], abs=1e-6)


@pytest.mark.parametrize(
    ("point", "status", "p"),
    [
        ((1.2, 0.3), Status.FALLBACK, 1),
        ((0.999999, 0.999999), Status.CLAMPED, 20),
        ((0.0, 0.0), Status.FALLBACK, 1),
        ((1e-9, 1e-9), Status.FALLBACK, 1),
        ((1.0, 0.01), Status.FALLBACK, 1),
        ((1.0, 1.0), Status.FALLBACK, 1),
    ],
)
def test_a_stand_in_is_never_shown_as_a_fit(point, status, p):
    curvature = newton_p(np.array(point))
    assert (curvature.status, curvature.p) == (status, p)
    assert status.label in str(curvature)


def test_the_reference_is_no_extreme_point_nor_a_copy_of_one():
    points = np.array([[0.0, 0.5], [0.0, 0.5], [1.0, 0.0], [0.6, 0.4]])
    assert reference_row(points, np.array([0, 2]), squared_to_origin) == 3
    assert reference_row(points[:3], np.array([0, 2]), squared_to_origin) == -1
