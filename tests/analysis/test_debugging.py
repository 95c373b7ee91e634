"""What-ifs, lives and diagnoses."""

import numpy as np
import pytest

import explorer
from explorer.algorithms.catalogue import RULES
from explorer.algorithms.decision import Pool
from explorer.analysis.flags import selection_history
from explorer.analysis.lineage import life_of
from explorer.analysis.what_if import Selection
from explorer.figures.common.space import Space
from explorer.figures.selection.steps import SelectionAnimation
from explorer.geometry.lp.distances import Measure
from explorer.runs.explanation import explain_candidate
from tests import oracles


@pytest.fixture(scope="module")
def run():
    return explorer.run("age-moea-ii", "dtlz2", pop_size=20, generations=40)


def test_a_sentence_worked_by_hand():
    """On the line f1 + f2 = 1, x = 0.5 is picked. x = 0.6 is then 0.1√2 and 0.4√2 from picks."""
    x = np.array([0, 1, 0.5, 0.6])
    pool = Pool.of_points(np.column_stack([x, 1 - x]))
    selection = Selection.made(pool, 3, RULES["age-moea-ii"])
    dropped = int(np.flatnonzero(~selection.decision.survived)[0])
    kept, near = 5 - dropped, {3: (1, "0.566", "0.707"), 2: (0, "0.707", "0.849")}[dropped]
    assert explain_candidate(pool, selection.decision, dropped) == (
        "Dropped. It is on the first front, but 4 points competed for 3 places. Its nearest kept "
        f"neighbours, #{kept} and #{near[0]}, are 0.141 and {near[1]} away and its Lp norm is 1, "
        f"for a score of {near[2]}; the last point kept scored 1.41."
    )


def test_a_forced_p_and_another_distance_pick_what_brute_force_picks(run):
    recorded = Selection.recorded(run, 40)
    other = recorded.again(p=0.7, measure=Measure.CHORD).decision
    first, model = np.flatnonzero(other.rank == 0), recorded.decision.model
    points = (recorded.pool.F[first] - model["ideal"]) / model["scale"]
    starts = np.flatnonzero(np.isin(other.ids[first], model["extremes"])).tolist()
    picks, _ = oracles.greedy(points, starts, 20, oracles.chord, 0.7)
    assert len(first) > 20
    assert np.flatnonzero(other.survived).tolist() == sorted(first[picks])


@pytest.mark.parametrize("rule", ["moea/d", "ts-moea-epf"])
def test_a_rule_that_needs_a_history_says_so(run, rule):
    with pytest.raises(explorer.InputError, match="cannot judge this pool: it needs"):
        Selection.recorded(run, 5).again(RULES[rule])


def test_another_rule_keeps_as_many_as_moead_did():
    recorded = Selection.recorded(oracles.quick_run("moea/d", "dtlz2", generations=3), 3)
    kept = recorded.again(RULES["nsga-ii"]).decision.survived.sum()
    assert kept == recorded.decision.survived.sum() < recorded.places


def test_looking_never_changes_a_run(run):
    before = run.to_bytes()
    selection = Selection.recorded(run, 30)
    for rule in RULES.values():
        if not rule.needs:
            animation = SelectionAnimation(selection.again(rule), Space(run.objectives), 3)
            assert all(animation.frame(index).caption for index in range(len(animation)))
    selection_history(run), life_of(run, 500), run.explain(30)
    assert run.to_bytes() == before


@pytest.mark.parametrize("algorithm", ["age-moea-ii", "ts-moea-epf"])
def test_lives_match_the_populations(algorithm):
    run = oracles.quick_run(algorithm, "dtlz2", pop_size=20, generations=40)
    parents = run.solutions.parents
    for solution in range(0, run.evaluations, 13):
        life = life_of(run, solution)
        alive_in = [n for n in range(1, 41) if solution in run.generation(n).ids]
        assert life.alive == (40 in alive_in)
        assert life.last_judged == min(max(alive_in, default=life.birth - 1) + 1, 40)
        assert life.children.tolist() == [i for i, pair in enumerate(parents) if solution in pair]
        found = {solution}
        for each in range(solution, -1, -1):
            found |= set(parents[each]) if each in found else set()
        assert sorted(each for level in life.ancestors for each in level) == sorted(
            found - {solution, -1}
        )


def test_the_diagnosis_matches_the_tables(run):
    diagnosis = selection_history(run)
    for number in (2, 17, 40):
        table = run.explain(number)
        assert diagnosis.survival[number - 1] == table.survived[table.birth == number].mean()
        assert diagnosis.first_front[number - 1] == (table["rank"] == 0).sum()
    volumes = [run.yardstick().measure("hv", run.generation(n).F) for n in range(1, 41)]
    fell = [n + 1 for n in range(1, 40) if volumes[n] < 0.995 * volumes[n - 1]]
    assert [flag.generation for flag in diagnosis.flags if flag.kind == "indicator"] == fell != []


def test_an_outlier_that_stretches_the_normalisation_is_flagged():
    calls = []

    def objectives(x, y):
        calls.append(None)
        f1, f2 = x + 1, 2 - x + y
        if len(calls) == 6:  # the fifth generation, as Toy makes one call itself
            f1[0], f2[0] = 0.9, 50
        return f1, f2

    flags = selection_history(
        explorer.run("age-moea", oracles.Toy(objectives), pop_size=10, generations=6)
    ).flags
    (text,) = (f.text for f in flags if (f.generation, f.kind) == (5, "normalisation"))
    assert "scale of f2" in text
    assert "#40 lies farthest out" in text
