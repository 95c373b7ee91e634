import numpy as np
import pytest
from scipy.stats import kstest

from explorer.algorithms.solutions import Offspring, evaluate
from explorer.algorithms.variation import Variation
from tests.oracles import Toy

PROBLEM = Toy(lambda x, y: (x, y), lower=-100, upper=100)


def children(parents, **settings):
    settings = {"eta_c": 5, "eta_m": 20, "p_crossover": 1, "p_mutation": 0} | settings
    population = evaluate(PROBLEM, Offspring(np.array(parents), np.full((2, 2), -1)), 0, 1)
    variation = Variation(PROBLEM, settings, np.random.default_rng(0))
    return variation.breed(population, np.tile([0, 1], (4000, 1)), 8000).X


def test_crossover_keeps_the_mean_and_has_debs_spread():
    X = children([[-1.0, -1.0], [1.0, 1.0]])
    assert X[::2] + X[1::2] == pytest.approx(0)
    spread = np.abs(X[::2]).ravel()
    assert (spread != 1).mean() == pytest.approx(0.5, abs=0.02)
    assert (
        kstest(spread[spread != 1], lambda b: np.where(b <= 1, b**6 / 2, 1 - b**-6 / 2)).pvalue
        > 0.01
    )


def test_mutation_has_its_rate_and_its_polynomial_tail():
    steps = children(np.zeros((2, 2)), p_mutation=0.25).ravel() / 200
    assert (steps != 0).mean() == pytest.approx(0.25, abs=0.01)
    assert (steps[steps != 0] > 0).mean() == pytest.approx(0.5, abs=0.03)
    assert kstest(np.abs(steps[steps != 0]), lambda d: 1 - (1 - d) ** 21).pvalue > 0.01


@pytest.mark.parametrize("side", [-1, 1])
def test_near_a_bound_the_tail_is_cut_off_there_and_not_piled_up(side):
    room = 0.1  # of the width
    start = side * (100 - 200 * room)
    steps = side * (children(np.full((2, 2), start), p_mutation=1, eta_m=2).ravel() - start) / 200
    for length, most in ((steps[steps > 0], room), (-steps[steps < 0], 1 - room)):
        assert len(length) / len(steps) == pytest.approx(0.5, abs=0.02)
        shares = (1 - (1 - length) ** 3) / (1 - (1 - most) ** 3)  # Deb's density is (1 − δ)^η
        assert kstest(shares, "uniform").pvalue > 0.01


def test_children_stay_in_the_box():
    assert np.abs(children([[-100.0, 99], [100, -99]], eta_c=0, p_mutation=1)).max() == 100


def test_a_tournament_prefers_rank_then_score():
    variation = Variation(
        PROBLEM, {"eta_c": 5, "eta_m": 5, "p_crossover": 1}, np.random.default_rng(0)
    )
    winners = variation.tournament(30_000, np.array([0, 0, 1]), np.array([1.0, 2.0, 9.0]))
    assert np.bincount(winners.ravel()) / 30_000 == pytest.approx([3 / 9, 5 / 9, 1 / 9], abs=0.01)
