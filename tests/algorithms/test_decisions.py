"""What must hold for every generation of every algorithm's record."""

from functools import cache

import moocore
import numpy as np
import pytest

import explorer
from explorer.algorithms.age.chances import chances_before_each_draw
from explorer.algorithms.reasons import Reason
from explorer.analysis.what_if import Selection
from explorer.runs.explanation import explain_candidate
from tests import oracles

CASES = {
    "plain": {"problem": "dtlz2"},
    "constrained": {"problem": "welded-beam"},
    "tolerant": {"problem": "cf1", "epsilon_constraints": True},
}


@cache
def recorded(algorithm, case):
    return oracles.quick_run(
        algorithm, generations=60 if algorithm == "lmea" else 14, seed=3, **CASES[case]
    )


def generations(algorithm, case):
    run = recorded(algorithm, case)
    return [run.generation(number) for number in range(1, len(run) + 1)]


every_case = pytest.mark.parametrize("case", CASES)
every_algorithm = pytest.mark.parametrize("algorithm", oracles.EVERY_ALGORITHM)


@every_algorithm
@every_case
def test_the_table_accounts_for_every_candidate(algorithm, case):
    run, before = recorded(algorithm, case), set()
    for generation in generations(algorithm, case):
        table = run.explain(generation.number).set_index("id")
        born = set(np.flatnonzero(run.solutions.birth == generation.number))
        assert set(table.index[table.survived]) == set(generation.ids)
        size, one_a_vector = run.spec.real_pop_size, algorithm.startswith("rvea")
        assert len(generation.ids) <= size if one_a_vector else len(generation.ids) == size
        assert table.index.is_unique
        assert before | born <= set(table.index)
        assert set(table.reason) <= {reason.label for reason in Reason}
        F = run.solutions.F
        for solution, rival in table.rival[table.reason == "dominated"].items():
            assert oracles.dominates(F[rival], F[solution])
        for solution, rival in table.rival[table.reason == "duplicate"].items():
            assert np.array_equal(F[rival], F[solution])
        assert table.rival[table.reason == "crowded out"].notna().all()
        parents = set(run.solutions.parents[list(born)].ravel())
        assert parents <= before | born if before else parents == {-1}
        before = set(generation.ids)


@every_algorithm
@every_case
def test_every_candidate_has_a_sentence_with_real_numbers(algorithm, case):
    for generation in generations(algorithm, case):
        pool, decision = generation.pool, generation.decision
        for row, kept in enumerate(decision.survived):
            sentence = explain_candidate(pool, decision, row)
            assert sentence.startswith("Kept. " if kept else "Dropped. ")
            assert not any(word in sentence for word in ("nan", "#-1", " inf ")), sentence


@every_algorithm
@every_case
def test_a_pool_replayed_through_its_own_rule_has_the_same_fate(algorithm, case):
    run = recorded(algorithm, case)
    for number in range(1, len(run) + 1):
        selection = Selection.recorded(run, number)
        again = selection.again().decision
        assert again.reason.tolist() == selection.decision.reason.tolist()
        assert again.score == pytest.approx(selection.decision.score, nan_ok=True)


@pytest.mark.parametrize("algorithm", [a for a in oracles.EVERY_ALGORITHM if a != "ts-moea-epf"])
@every_case
def test_ranks_are_pareto_ranks_with_feasibility_first(algorithm, case):
    for generation in generations(algorithm, case):
        pool, rank = generation.pool, generation.decision.rank
        feasible = pool.violation == 0
        assert rank[feasible].tolist() == oracles.ranks(pool.F[feasible]).tolist()
        assert (np.diff(pool.violation[rank.argsort()]) >= 0).all()


@pytest.mark.parametrize(
    ("algorithm", "distance"),
    [("age-moea", oracles.lp), ("age-moea-ii", oracles.two_chords), ("age-moea++", oracles.lp)],
)
@every_case
def test_age_scores_by_brute_force(algorithm, distance, case):
    for generation in generations(algorithm, case):
        pool, decision, model = generation.pool, generation.decision, generation.decision.model
        feasible = pool.violation == 0
        first = np.flatnonzero(feasible & (decision.rank == 0))
        if len(first) < 2:
            continue
        points, p = (pool.F - pool.F[first].min(axis=0)) / model["scale"], float(model["p"])
        starts = [
            int(np.flatnonzero(pool.ids[first] == e)[0]) for e in dict.fromkeys(model["extremes"])
        ]
        if algorithm == "age-moea++":
            drawn = first[decision.order[first].argsort()]
            chances = chances_before_each_draw(pool, decision)
            for k in range(len(starts), len(drawn)):
                gap = min(distance(points[drawn[k]], points[j], p) for j in drawn[:k])
                assert decision.score[drawn[k]] == pytest.approx(
                    gap / oracles.norm(points[drawn[k]], p)
                )
                assert chances[k, drawn[k]] == pytest.approx(decision.parts["chance"][drawn[k]])
        else:
            _, scores = oracles.greedy(points[first], starts, 16, distance, p)
            # Exact copies tie, and may swap.
            assert np.sort(decision.score[first]) == pytest.approx(np.sort(scores), abs=1e-12)
        for row in np.flatnonzero(
            feasible & (decision.rank > 0) & (decision.reason != Reason.DOMINATED)
        ):
            assert decision.score[row] == pytest.approx(1 / oracles.norm(points[row], p))


@oracles.both_engines("nsga-ii")
@every_case
def test_crowding_distances_by_brute_force(algorithm, case):
    for generation in generations(algorithm, case):
        pool, decision = generation.pool, generation.decision
        for row in np.flatnonzero(np.isfinite(decision.score)):
            front, f = pool.F[decision.rank == decision.rank[row]], pool.F[row]
            if (front == f).sum(axis=0).max() == 1:  # ties make the neighbours a matter of order
                gaps = [
                    (c[c > v].min() - c[c < v].max()) / np.ptp(c)
                    for c, v in zip(front.T, f, strict=True)
                ]
                assert decision.score[row] == pytest.approx(np.mean(gaps))


@oracles.both_engines("nsga-iii")
@every_case
def test_niches_by_brute_force(algorithm, case):
    for generation in generations(algorithm, case):
        decision, model = generation.decision, generation.decision.model
        for row in np.flatnonzero(np.isfinite(decision.score)):
            point = (generation.pool.F[row] - model["ideal"]) / model["scale"]
            apart = [np.linalg.norm(point - w * (point @ w) / (w @ w)) for w in model["directions"]]
            assert decision.score[row] == pytest.approx(min(apart), abs=1e-7)
            assert apart[decision.parts["niche"][row]] == pytest.approx(min(apart), abs=1e-7)


@oracles.both_engines("sms-emoa")
@every_case
def test_hypervolume_contributions_by_brute_force(algorithm, case):
    for generation in generations(algorithm, case):
        decision, model = generation.decision, generation.decision.model
        removed = np.flatnonzero(decision.order >= 0)
        left = list(np.flatnonzero(np.isfinite(decision.score)))
        for row in removed[decision.order[removed].argsort()]:
            points = (generation.pool.F[left] - model["ideal"]) / model["scale"]
            losses = [
                moocore.hypervolume(points, ref=11)
                - moocore.hypervolume(np.delete(points, k, 0), ref=11)
                for k in range(len(left))
            ]
            assert decision.score[row] == pytest.approx(losses[left.index(row)], abs=1e-9)
            assert decision.score[row] <= min(losses) + 1e-9
            left.remove(row)


@oracles.both_engines("moea/d")
@every_case
def test_scalarised_values_by_brute_force(algorithm, case):
    run = recorded(algorithm, case)
    for generation in generations(algorithm, case)[1:]:
        decision, pool, table = generation.decision, generation.pool, run.solutions
        for row in np.flatnonzero(pool.violation == 0):
            # The ideal point is that of the moment: the end, or the arrival of the deciding child.
            last = generation.evaluations - len(generation.ids) + decision.order[row]
            seen = table.F[: generation.evaluations if decision.survived[row] else last + 1]
            f = pool.F[row] - seen.min(axis=0)
            w = decision.model["directions"][decision.parts["subproblem"][row]]
            along = f @ w / np.linalg.norm(w)
            pbi = along + 5 * np.linalg.norm(f - along * w / np.linalg.norm(w))
            assert decision.score[row] == pytest.approx((f * w).max() if len(f) == 2 else pbi)


@pytest.mark.parametrize("as_printed", [0, 1])
def test_age_moea_plus_plus_has_both_readings_of_its_extreme_points(as_printed):
    run = explorer.run(
        "age-moea++", "dtlz2", pop_size=16, generations=8, largest_extremes=as_printed
    )
    for generation in map(run.generation, range(1, 9)):
        pool, first = generation.pool, generation.decision.rank == 0
        shifted = pool.F[first] - pool.F[first].min(axis=0)
        off_axis = [np.linalg.norm(np.delete(shifted, j, axis=1), axis=1) for j in range(3)]
        rows = shifted.argmax(axis=0) if as_printed else np.argmin(off_axis, axis=1)
        assert generation.decision.model["extremes"].tolist() == pool.ids[first][rows].tolist()
