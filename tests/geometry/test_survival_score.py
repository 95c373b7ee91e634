import numpy as np
import pytest

from explorer.geometry.diversity.survival_score import pick_by_sampling, pick_greedily
from explorer.geometry.lp.distances import Measure
from explorer.geometry.lp.surface import lp_norm
from tests import oracles

MEASURES = {
    Measure.CHORD: oracles.chord,
    Measure.LP: oracles.lp,
    Measure.TWO_CHORD: oracles.two_chords,
}


def noisy_front(p, n_obj):
    return oracles.lp_front(p, n_obj, 36) * np.random.default_rng(1).uniform(1, 1.2, (36, 1))


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("p", [0.3, 1, 2, 2.7, 20])
@pytest.mark.parametrize("n_obj", [2, 3, 9])
def test_the_greedy_kernel_picks_what_brute_force_picks(measure, p, n_obj):
    points, starts = noisy_front(min(p, 4), n_obj), np.arange(n_obj)
    picks = pick_greedily(points, lp_norm(points, p), starts, 22, measure, p)
    order, scores = oracles.greedy(points, starts.tolist(), 22, MEASURES[measure], p)
    assert picks.order[order].tolist() == list(range(22))
    assert (picks.order >= 0).sum() == 22
    assert picks.score == pytest.approx(scores)


def test_picking_by_the_geodesic_leaves_the_points_where_they_are():
    points = noisy_front(2, 3)
    given = points, lp_norm(points, 2), np.arange(3)
    pick_greedily(*given, 9, Measure.TWO_CHORD, 2)
    pick_by_sampling(*given, np.full(36, 0.5), Measure.TWO_CHORD, 2)
    assert (points == noisy_front(2, 3)).all()


@pytest.mark.parametrize("p", [0.5, 2, 6])
def test_the_sampling_kernel_follows_algorithm_4(p):
    points, uniforms = noisy_front(p, 3), np.random.default_rng(2).random(36)
    picks = pick_by_sampling(points, lp_norm(points, p), np.arange(3), uniforms, Measure.LP, p)
    drawn = [0, 1, 2]
    for step in range(3, 36):
        waiting = [i for i in range(36) if i not in drawn]
        gaps = np.array([min(oracles.lp(points[i], points[j], p) for j in drawn) for i in waiting])
        weights = np.ones(len(gaps)) / len(gaps) if step == 3 else gaps / gaps.sum()
        k = np.searchsorted(weights.cumsum(), uniforms[step], side="right")
        drawn.append(waiting[k])
        assert picks.order[waiting[k]] == step
        assert picks.chance[waiting[k]] == pytest.approx(weights[k])
        assert picks.score[waiting[k]] == pytest.approx(
            gaps[k] / oracles.norm(points[waiting[k]], p)
        )
