"""Each equation on a case small enough to check by hand, and each kernel against plain loops."""

from itertools import combinations

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from explorer import InputError
from explorer.algorithms.decision import Pool
from explorer.algorithms.interface import Context
from explorer.algorithms.reasons import Reason
from explorer.algorithms.ts_moea_epf import PARAMETERS, stage_one, stage_two
from explorer.algorithms.ts_moea_epf.archive import advantage, filter_archive
from explorer.algorithms.ts_moea_epf.contest import scaled, shift_factor
from explorer.algorithms.ts_moea_epf.epsilon import cell_widths, epsilon_ranks, with_cells
from explorer.algorithms.ts_moea_epf.extremes import find_extremes
from explorer.geometry.directions import uniform_directions
from explorer.geometry.dominance import pareto_ranks
from explorer.geometry.neural_front import fit_neural_front
from explorer.parameters import resolve
from explorer.runs.explanation import explain_candidate


def decide(stage, F, n, memory, **parameters):
    pool = Pool.of_points(np.array(F, dtype=float))
    context = Context(np.random.default_rng(0), resolve(PARAMETERS, parameters, "it"), memory)
    decision = stage.select(pool, n, context)
    return decision, lambda row: explain_candidate(pool, decision, row)


def guided_by(vectors, progress=1.0):
    vectors = np.array(vectors, dtype=float)
    ideal = np.zeros(vectors.shape[1])
    return {"ideal": ideal, "directions": vectors, "progress": np.asarray(progress)}


@pytest.fixture(scope="module")
def line():
    """The surface f1 + f2 = 1, on which a point's projection is f / Σf."""
    return {**fit_neural_front(np.eye(2)).to_arrays(), "ideal": np.zeros(2), "scale": np.ones(2)}


def test_the_papers_example_of_eq_25():
    assert shift_factor(1.0, 0.5, 0.8) == 3
    values = scaled(np.array([1.0, 0.5, 0.0]), 0.8)
    assert_allclose(values, [1, (0.5 + 1.5) / (1 + 1.5), 1.5 / 2.5])
    assert values.mean() / values.max() == pytest.approx(0.8)


def test_eq_25_rounds_up_and_is_never_negative():
    assert shift_factor(1.0, 0.25, 0.6) == 4  # 3.5
    assert shift_factor(1.0, 1.0, 0.8) == shift_factor(1.0, -2.0, 0.8) == 0


@pytest.mark.parametrize("values", [[3, 1, 2], [1, -9, 0], [-1, -3, -2], [0, -2, -1]])
def test_eq_24_keeps_the_order_and_tops_out_at_one(values):
    result = scaled(np.array(values, dtype=float), 0.8)
    assert result[0] == 1 > result[2] > result[1]


def test_eq_10_narrows_the_cells_only_for_a_short_front():
    F = np.array([[0, 0.2], [50, 0], [90, 9]])  # the last is dominated
    assert_allclose(cell_widths(F, np.zeros(2), 0.01), [0.01, 0.002])


def test_cells_are_compared_first_and_points_only_within_a_cell():
    F = np.array([[0.15, 0.15], [0.11, 0.95], [0.16, 0.16], [0.12, 0.19], [0.95, 0.05]])
    assert epsilon_ranks(with_cells(F, np.full(2, 0.1))).tolist() == [0, 2, 1, 0, 0]


def test_without_cells_the_ranks_are_paretos():
    F = np.random.default_rng(0).integers(6, size=(150, 3)).astype(float)
    assert_array_equal(epsilon_ranks(with_cells(F, np.zeros(3))), pareto_ranks(F))


def test_algorithm_3_weighs_the_angle_by_the_largest_value():
    # Merits at first: 0.293 × 0.5, 0.226 × 1, 0, 0.219 × 0.9. Then row 0 is beside row 1.
    points = np.array([[0.5, 0], [1, 0.1], [0.6, 0.6], [0.1, 0.9]])
    assert find_extremes(points, np.arange(4)).tolist() == [1, 3]
    assert find_extremes(points, np.array([2])).tolist() == [2]


def test_eq_14_by_hand():
    points = np.array([[0, 1], [0.3, 0.6], [0.6, 0.2], [0.3, 0.61], [9, 0]])
    present = np.array([True, True, True, False, True])
    assert advantage(points.T.copy(), present, 1) == pytest.approx(0.4 * 0.5 + 0.3 * 0.5)


@pytest.mark.parametrize(("n_obj", "size"), [(2, 12), (3, 20), (6, 4)])
def test_the_archive_filter_is_algorithm_2(n_obj, size):
    points = np.random.default_rng(n_obj).random((40, n_obj))
    rays = points / np.linalg.norm(points, axis=1, keepdims=True)
    angle = np.arccos(np.clip(rays @ rays.T, -1, 1))
    apart = np.linalg.norm(points[:, None] - points, axis=2)

    def an(x):
        nearest = sorted(set(kept) - {x}, key=apart[x].__getitem__)[:n_obj]
        return sum((points[p] - points[x]).max() * apart[p, x] for p in nearest)

    extremes = find_extremes(points, np.arange(40))
    kept = extremes.tolist()[:size]
    while len(kept) < size:
        kept.append(max(set(range(40)) - set(kept), key=lambda x: angle[x, kept].min()))
    for q in sorted(set(range(40)) - set(kept)):
        kept.append(q)
        kept.remove(min(min(combinations(kept, 2), key=angle.__getitem__), key=an))
    assert filter_archive(points, extremes, size).tolist() == sorted(kept)


def test_eq_20_and_21_decide_within_a_niche():
    F = [[0, 1], [1, 0], [0.5, 0.5], [0.3, 0.6]]
    vectors = [[0, 1], [0.5, 0.5], [1, 0]]  # the middle one is 45° from both others
    off = np.degrees(np.arctan2(0.6, 0.3)) - 45
    late, explain = decide(stage_one, F, 3, guided_by(vectors, 1.0))
    assert_allclose(late.score, [0, 0, np.sqrt(0.5), (1 + off / 45) * np.sqrt(0.45)])
    assert late.survived.tolist() == [True, True, True, False]
    assert (late.reason[3], late.rival[3]) == (Reason.LOST_ITS_NICHE, 2)
    assert "18.4° off uniform reference vector 2" in explain(3)
    assert "0.946" in explain(3) and "#2 leads with 0.707" in explain(3)
    early, _ = decide(stage_one, F, 3, guided_by(vectors, 0.1))
    assert early.survived.tolist() == [True, True, False, True]


def test_the_survivors_do_not_depend_on_the_order_of_the_rows():
    F, memory = np.array([[0, 0], [1, 9], [5, 5], [9, 1], [5.1, 4.9]]), guided_by(np.eye(2))
    orders = [np.random.default_rng(seed).permutation(5) for seed in range(12)]
    kept = {frozenset(o[decide(stage_one, F[o], 3, memory)[0].survived]) for o in orders}
    assert len(kept) == 1


def test_dominated_nearly_dominated_and_copied_points_each_get_their_own_reason():
    F = [[0.0001, 1], [1, 0.0002], [9, 0.0001], [2, 2], [0.0001, 1], [2, 2]]
    decision, explain = decide(stage_one, F, 2, guided_by(np.eye(2)))
    assert [Reason(code).name for code in decision.reason[2:]] == [
        "EPSILON_DOMINATED",
        "DOMINATED",
        "DUPLICATE",
        "SET_ASIDE_AS_A_COPY",
    ]
    assert decision.rival[2:].tolist() == [1, 0, 0, 3]
    assert "#1 ε-dominates it" in explain(2)


def test_an_outlier_is_moved_back_and_does_not_stretch_the_normalisation():
    x = np.linspace(0.1, 1, 30)
    F, memory = [*np.column_stack([x, 1 - x]), [0, 1000]], guided_by(uniform_directions(20, 2))
    decision, explain = decide(stage_one, F, 20, memory)
    assert (decision.reason[-1], decision.rank[-1]) == (Reason.OUTLIER, 1)
    assert_allclose(decision.model["scale"], [1, 0.9])
    assert "30.3 times as far" in explain(30)
    assert decide(stage_one, F, 20, memory, outlier_factor=100)[0].survived[-1]


def test_figure_6a_and_6b_the_last_front_loses_its_least_converged(line):
    alone, _ = decide(stage_two, [[0, 1], [1, 0], [0.6, 0.6], [0.5, 0.5]], 3, line)
    assert (alone.reason[2], alone.rival[2]) == (Reason.DOMINATED, 3)
    F = [[0, 1], [1, 0], [0.6, 0.8], [0.7, 0.6], [0.5, 0.5]]
    several, explain = decide(stage_two, F, 4, line)
    assert several.survived.tolist() == [True, True, False, True, True]
    assert_allclose(several.parts["convergence"], 1 - np.sum(F, axis=1) / 1.1)  # Eq. 22
    assert "least convergence there: -0.273" in explain(2)


def test_figure_6c_the_closest_pair_loses_its_less_fit(line):
    x = np.array([0, 1, 0.3, 0.6, 0.35])
    decision, explain = decide(stage_two, np.column_stack([x, 1 - x]), 4, line)
    # Second nearest: 0.35, 0.65, 0.3, 0.3, 0.25 (× √2). Mean 0.37, so S = ⌈0.135⌉ = 1.
    assert (decision.reason[4], decision.rival[4]) == (Reason.CROWDED_OUT, 2)
    assert decision.parts["distance_2"][4] == pytest.approx(0.25 * np.sqrt(2))  # Eq. 23
    assert decision.score[4] == pytest.approx(1 + (0.25 + 0.37) / (0.65 + 0.37))  # Eq. 26
    assert "Its fitness was 1.61" in explain(4) and "That of #2 was 1.66" in explain(4)


def test_an_extreme_point_outlives_a_fitter_neighbour(line):
    decision, explain = decide(stage_two, [[0, 1.2], [1, 0], [0.5, 0.5], [0.01, 0.9]], 3, line)
    assert (decision.reason[3], decision.rival[3]) == (Reason.BESIDE_AN_EXTREME_POINT, 0)
    assert decision.score[3] > decision.parts["rival_score"][3]
    assert "#0 was an extreme point" in explain(3)


@pytest.mark.parametrize("stage", [stage_one, stage_two])
def test_a_rule_refuses_a_pool_whose_history_it_lacks(stage):
    with pytest.raises(InputError, match=stage.RULE.needs):
        decide(stage, np.eye(2), 1, {})


@pytest.mark.parametrize("n_obj", [2, 3, 6])
def test_cell_widths_ignore_every_dominated_point(n_obj):
    for seed in range(20):
        F = np.random.default_rng(seed).integers(9, size=(40, n_obj)) / 10
        front = [f for f in F if not ((f >= F).all(axis=1) & (f > F).any(axis=1)).any()]
        assert_array_equal(cell_widths(F, np.zeros(n_obj), 1.0), np.max(front, axis=0))
