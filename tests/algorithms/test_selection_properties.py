from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from explorer.algorithms.catalogue import NATIVE_ALGORITHMS, RULES
from explorer.algorithms.decision import Pool
from explorer.algorithms.interface import Context
from explorer.algorithms.reasons import Reason
from explorer.geometry.lp.curvature import Status
from tests import oracles

BOTH_ENGINES = {**RULES, **{f"{name} native": e.rules[0] for name, e in NATIVE_ALGORITHMS.items()}}
STANDALONE = [name for name, rule in BOTH_ENGINES.items() if not rule.needs]
ELITIST = [name for name in STANDALONE if "kept-dominated" not in BOTH_ENGINES[name].by_design]
AGE = ["age-moea", "age-moea-ii", "age-moea++"]


def decide(rule, pool, n):
    return BOTH_ENGINES[rule].decide(pool, n, Context(np.random.default_rng(0)))


@st.composite
def pools(draw):
    size, n_obj = draw(st.integers(2, 24)), draw(st.integers(2, 4))
    value = st.integers(0, 3).map(float) | st.floats(-100, 100).map(lambda x: round(x, 6))
    F = draw(arrays(float, (size, n_obj), elements=value)) * draw(st.sampled_from([1, 1e-13, 1e9]))
    violation = draw(arrays(float, size, elements=st.sampled_from([0, 0, 0, 0.5, 2, np.inf])))
    F[np.isinf(violation), 0] = np.nan
    return Pool(np.arange(size) + 100, F, violation, np.arange(size) % 2 == 1), draw(
        st.integers(1, size)
    )


@pytest.mark.parametrize("rule", STANDALONE)
@given(pools())
def test_n_survive_and_no_loser_beats_a_survivor(rule, case):
    pool, n = case
    before = pool.F.copy()
    kept = decide(rule, pool, n).survived
    assert kept.sum() == n
    assert np.array_equal(pool.F, before, equal_nan=True)
    assert pool.violation[kept].max() <= pool.violation[~kept].min(initial=np.inf)
    feasible = pool.violation == 0
    for loser in pool.F[~kept & feasible] if rule in ELITIST else ():
        assert not any(oracles.dominates(loser, winner) for winner in pool.F[kept & feasible])


@pytest.mark.parametrize("rule", AGE[:2])
@given(st.integers(0, 10**6), st.floats(0.4, 4), st.integers(2, 5))
def test_row_order_and_a_common_unit_do_not_matter(rule, seed, p, n_obj):
    rng = np.random.default_rng(seed)
    F = oracles.lp_front(p, n_obj, 30, seed) * rng.uniform(1, 1.3, (30, 1))
    shuffle = rng.permutation(30)
    kept = decide(rule, Pool.of_points(F), 12).survived
    assert (
        decide(rule, Pool.of_points(1024 * F[shuffle]), 12).survived.tolist()
        == kept[shuffle].tolist()
    )


@pytest.mark.parametrize("rule", AGE)
def test_the_front_that_is_cut_is_scored_too(rule):
    F = np.array([[0, 0], [1, 9], [5, 5], [9, 1], [5.1, 4.8]])
    for order in map(list, permutations(range(5))):
        decision = decide(rule, Pool.of_points(F[order]), 2)
        assert sorted(np.array(order)[decision.survived]) == [0, 4]


@pytest.mark.parametrize("rule", ELITIST)
def test_keeping_three_of_five_in_any_order_differs_only_in_exact_ties(rule):
    F = np.array([(0, 0), (1, 9), (5, 5), (9, 1), (5.1, 4.9)])
    outcomes = set()
    for order in map(list, permutations(range(5))):
        decision = decide(rule, Pool.of_points(F[order]), 3)
        assert decision.survived[order.index(0)]
        outcomes.add(
            tuple(np.sort(decision.score[decision.survived & (decision.rank == 1)]).round(9))
        )
    assert len(outcomes) == 1 or rule.startswith("nsga-iii")  # which draws lots among its niches


@pytest.mark.parametrize("rule", AGE)
def test_identical_points_give_no_p(rule):
    decision = decide(rule, Pool.of_points(np.ones((8, 3))), 3)
    assert decision.model["p_status"] == Status.NOT_ESTIMABLE
    assert (decision.reason[~decision.survived] == Reason.DUPLICATE).all()


@pytest.mark.parametrize("rule", AGE)
def test_the_corners_are_kept_and_p_is_found(rule):
    F = np.vstack([oracles.lp_front(2, 3, 40), np.full(3, 3**-0.5)]) * [1, 2, 3] + 7
    decision = decide(rule, Pool.of_points(F), 10)
    assert (decision.reason[:3] == Reason.EXTREME_POINT).all()
    assert decision.model["p"] == pytest.approx(2, abs=1e-3)
