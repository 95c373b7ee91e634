import numpy as np
import pytest

from explorer.figures.common.front_surface import level_lines


def test_the_level_lines_of_a_triangle_run_across_it_at_eighths():
    starts, ends = level_lines(np.eye(3), np.array([[0, 1, 2]]), [2])
    levels = np.arange(1, 8) / 8
    assert starts[:, 2] == pytest.approx(levels)
    assert ends[:, 2] == pytest.approx(levels)
    assert np.linalg.norm(starts - ends, axis=1) == pytest.approx(np.sqrt(2) * (1 - levels))
