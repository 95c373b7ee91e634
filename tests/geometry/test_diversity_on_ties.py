"""On a lattice many gaps are equal, and the earliest row must win each tie."""

import numpy as np
import pytest

from explorer.geometry.diversity.farthest import pick_farthest
from explorer.geometry.diversity.neighbours import enter_all, leave, nobody_among


def lattice(seed):
    return np.random.default_rng(seed).integers(0, 4, (60, 3)).astype(float)


@pytest.mark.parametrize("max_norm", [False, True])
def test_the_table_of_neighbours_is_brute_forces_as_points_leave(max_norm):
    points, staying = lattice(1), np.arange(60)
    apart = np.linalg.norm(points[:, None] - points, np.inf if max_norm else 2, axis=2)
    np.fill_diagonal(apart, np.inf)
    enter_all(table := nobody_among(points, max_norm=max_norm))
    for row in range(0, 60, 3):
        leave(table, row)
        apart[:, row], staying = np.inf, staying[staying != row]
        assert (table.nearest == apart.argsort(kind="stable")[:, :2])[staying].all()
        assert table.gaps[staying] == pytest.approx(np.sort(apart)[staying, :2])


@pytest.mark.parametrize("squared", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_farthest_points_are_brute_forces(squared, seed):
    points, picks = lattice(seed) / 7, [3, 1]
    squares = ((points[:, None] - points) ** 2).sum(axis=2)
    while len(picks) < 40:
        remoteness = (squares if squared else np.sqrt(squares))[picks].min(axis=0)
        remoteness[picks] = -1
        picks.append(remoteness.argmax())
    assert pick_farthest(points, np.array([3, 1]), 40, squared=squared).picks.tolist() == picks
