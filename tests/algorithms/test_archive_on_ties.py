import numpy as np
import pytest
from numba import njit

from explorer.algorithms.ts_moea_epf.archive import advantage, filter_archive
from explorer.geometry.angles import unit_rays
from explorer.geometry.neighbours import closest_pair, enter, leave, nobody_among


@njit
def let_each_enter(columns, table, order, size):
    for turn, row in enumerate(order):
        enter(table, row)
        if turn >= size:
            one, other = closest_pair(table)
            upset = advantage(columns, table.present, one) < advantage(
                columns, table.present, other
            )
            leave(table, one if upset else other)


@pytest.mark.parametrize("levels", [4, 7, 12, 40])
def test_turning_a_newcomer_away_keeps_the_archive_that_its_entering_would(levels):
    rng = np.random.default_rng(levels)
    for _ in range(1500):
        points = rng.integers(0, levels, (rng.integers(8, 40), rng.integers(2, 4))).astype(float)
        founders = rng.permutation(len(points))[: rng.integers(1, len(points))]
        order = np.r_[founders, np.setdiff1d(np.arange(len(points)), founders)]
        table = nobody_among(unit_rays(points))
        let_each_enter(points.T.copy(), table, order, len(founders))
        kept = filter_archive(points, founders, len(founders))
        assert kept.tolist() == np.flatnonzero(table.present).tolist()
