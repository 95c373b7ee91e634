import numpy as np
import pytest
from numba import njit

from explorer.algorithms.ts_moea_epf.archive import advantage, filter_archive
from explorer.geometry.angles import unit_rays
from explorer.geometry.diversity.neighbours import closest_pair, enter, leave, nobody_among


@njit
def let_each_enter(columns, table, order, size):
    for turn, row in enumerate(order):
        enter(table, row)
        if turn >= size:
            one, other = closest_pair(table)
            own = advantage(columns, table.present, one)
            leave(table, one if own < advantage(columns, table.present, other) else other)


def farthest_first(rays, picks, size):
    chords = np.sqrt(((rays[:, None] - rays) ** 2).sum(axis=2))
    while len(picks) < size:
        remoteness = chords[picks].min(axis=0)
        remoteness[picks] = -1
        picks = np.r_[picks, remoteness.argmax()]
    return picks


@pytest.mark.parametrize("levels", [4, 7, 12, 40])
def test_on_a_lattice_the_archive_is_that_of_the_table_of_neighbours(levels):
    rng = np.random.default_rng(levels)
    for _ in range(1500):
        points = rng.integers(0, levels, (rng.integers(8, 40), rng.integers(2, 4))).astype(float)
        rays, size = unit_rays(points), rng.integers(1, len(points))
        extremes = rng.permutation(len(points))[: rng.integers(size) + 1]
        founders = farthest_first(rays, extremes, size)
        order = np.r_[founders, np.setdiff1d(np.arange(len(points)), founders)]
        let_each_enter(points.T.copy(), table := nobody_among(rays), order, size)
        kept = filter_archive(points, extremes, size)
        assert kept.tolist() == np.flatnonzero(table.present).tolist()
