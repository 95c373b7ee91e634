"""Checks find a planted fault and spare a sound rule; a diff and a branch compare two rules."""

from collections import Counter

import moocore
import numpy as np
import pytest
from pymoo.algorithms.moo.spea2 import SPEA2

import explorer
from explorer import InputError
from explorer.algorithms.catalogue import ALGORITHMS
from explorer.analysis.checks import KINDS, findings_of, not_tried
from explorer.analysis.what_if import same_copies
from explorer.cli import main
from explorer.geometry.diversity.clumps import largest_clump
from tests import oracles, rules
from tests.oracles import Toy, quick_run

PLANTED = {
    "kept-dominated": (rules.ignores_fronts, "zdt1"),
    "kept-infeasible": (rules.IgnoresConstraints(), "welded-beam"),
    "lost-best": (rules.forgets_the_ends, "dtlz2"),
    "kept-copies": (rules.likes_copies, Toy(lambda x, y: (x, 1 - x + y))),
    "kept-clump": (rules.never_updates, "dtlz2"),
    "shift-dependent": (rules.divides_by_the_maximum, "dtlz2"),
    "nan-score": (rules.divides_by_zero, "zdt1"),
    "order-dependent": (rules.takes_the_first, "dtlz2"),
    "scale-dependent": (rules.does_not_normalise, "dtlz2"),
    "not-repeatable": (rules.has_its_own_generator, "dtlz2"),
    "changed-input": (rules.normalises_in_place, "zdt1"),
}
SIZES = {"kept-clump": {"pop_size": 30}}  # beside the ends, 16 places leave too few for a clump
TIES = Toy(lambda x, y: (np.round(20 * x), np.round(20 * (1 - x + y))))


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_finds_the_rule_planted_with_it(kind):
    table = quick_run(*PLANTED[kind], generations=30, **SIZES.get(kind, {})).check()
    assert list(table.columns) == ["generation", "kind", "id", "sentence"]
    assert kind in set(table.kind)
    assert "by design" not in " ".join(table.sentence)


@pytest.mark.parametrize("problem", ["zdt1", "zdt3", "dtlz2", "dtlz7", "welded-beam", "re34"])
def test_sound_rules_raise_no_alarm(problem):
    for rule in (rules.sound_sample(), rules.nsga2, rules.scored_nsga2):
        assert quick_run(rule, problem, pop_size=40, generations=60).check().sentence.tolist() == []


@pytest.mark.parametrize(
    "problem",
    oracles.some_slow(["dtlz1", "zdt3", "dtlz4", "dtlz7", "re34", "shape-curve"], "dtlz1"),
)
def test_neither_sample_nor_age_moea_ii_has_a_clump_or_depends_on_the_origin(problem):
    for rule in (rules.sound_sample(), rules.load_algorithm(rules.FAULTY), "age-moea-ii"):
        kinds = set(quick_run(rule, problem, pop_size=40, generations=40).check().kind)
        assert not kinds & {"kept-clump", "shift-dependent"}


def test_a_state_moves_with_the_origin():
    assert "shift-dependent" not in set(quick_run(rules.learning, "dtlz2").check().kind)


def test_the_lead_of_a_clump_is_the_additive_epsilon_and_spares_an_outlier():
    line = np.linspace([0, 1], [1, 0], 101)
    kept, dropped = np.r_[0:30, 100], np.r_[30:100]
    clump = largest_clump(line, kept, dropped)
    assert clump.lead == pytest.approx(moocore.epsilon_additive(line[kept], ref=line[dropped]))
    assert clump.outsider in (64, 65)
    assert set(clump.members) == set(range(30))
    with_outlier = np.vstack([line, [-1e-4, 50]])
    assert len(largest_clump(with_outlier, np.arange(101), np.array([101])).members) == 1


@pytest.mark.parametrize("rule", [rules.nsga2, rules.does_not_normalise, "nsga-ii"])
def test_exact_ties_and_equal_points_are_no_dependence_on_order(rule):
    run = quick_run(rule, TIES, generations=30)
    assert len(np.unique(run.last.pool.F, axis=0)) < len(run.last.pool)
    assert "order-dependent" not in set(run.check().kind)


def test_tied_scores_and_random_draws_are_none_either():
    def tied(F, n):
        return explorer.Kept(rules.takes_the_first(F, n), score=rules.pareto_rank(F))

    for rule in (tied, rules.at_random_within_fronts):
        assert set(quick_run(rule, "dtlz2", generations=20).check().kind) <= {"lost-best"}


def test_the_findings_of_the_record_against_brute_force():
    run, expected = quick_run(lambda F, n, rng: rng.permutation(len(F))[:n], "dtlz2"), set()
    for number in range(1, len(run) + 1):
        pool, kept = run.generation(number).pool, run.generation(number).decision.survived
        for solution, point, survived in zip(pool.ids, pool.F, kept, strict=True):
            if survived and any(oracles.dominates(other, point) for other in pool.F[~kept]):
                expected.add((number, "kept-dominated", solution))
            if (
                not survived
                and ((point < pool.F[kept]).all(axis=0) & (point == pool.F.min(axis=0))).any()
            ):
                expected.add((number, "lost-best", solution))
    assert {row[:3] for row in run.check().itertuples(index=False)} == expected
    assert len({kind for _, kind, _ in expected}) == 2


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_all_that_the_catalogue_does_is_known_as_its_design(algorithm):
    runs = [quick_run(algorithm, problem, generations=25) for problem in ("dtlz2", "welded-beam")]
    findings = [each for run in runs for each in findings_of(run)]
    assert [each for each in findings if not each.by_design] == []
    assert algorithm != "moea/d" or "kept-dominated" in {each.kind for each in findings}


def test_the_command_reads_the_record_and_tries_the_rule_if_given(tmp_path, capsys):
    (file := tmp_path / "mine.py").write_text("def first(F, n): return range(n)")
    saved = str(tmp_path / "run.npz")
    main(["run", f"{file}:first", "zdt1", "--pop-size", "10", "--generations", "9", "--out", saved])
    capsys.readouterr()
    assert main(["check", saved]) == 0
    alone = capsys.readouterr().out
    assert "kept-dominated" in alone
    assert "order-dependent (" not in alone
    assert "Not tried: order-dependent" in alone
    assert "the rule would need its code" in alone
    assert main(["check", saved, "--algorithm", f"{file}:first"]) == 0
    assert "order-dependent (8)" in capsys.readouterr().out


@pytest.mark.parametrize("problem", ["zdt1", "dtlz2", "welded-beam"])
def test_nsga2_as_a_function_differs_only_by_exact_ties(problem):
    run = explorer.run("nsga-ii", problem, pop_size=40, generations=60)
    table = run.diff(rules.nsga2)
    assert table.generation.tolist() == list(range(1, 61))
    assert (table.changed > 0).mean() < 0.1
    for number in table.generation[table.changed > 0]:
        ours, theirs = run.explain(number), run.what_if(number, rules.nsga2)
        assert ours.score[ours.survived != theirs.survived].nunique() == 1


def test_a_diff_counts_what_the_what_if_shows():
    run = quick_run(SPEA2(16), "dtlz2")
    changed = run.diff("age-moea-ii").changed.tolist()
    lost = [
        (run.explain(n).survived & ~run.what_if(n, "age-moea-ii").survived).sum()
        for n in range(1, 9)
    ]
    assert changed == lost
    assert any(changed)
    assert not quick_run("age-moea++", "dtlz2").diff("age-moea++").changed.any()
    with pytest.raises(explorer.RuleError, match="In generation 2, lambda returned 0 rows"):
        run.diff(lambda F, n: [])


@pytest.mark.parametrize("rule", ["age-moea-ii", "age-moea++", rules.at_random_within_fronts])
def test_a_branch_under_the_runs_own_rule_is_its_future(rule):
    run = quick_run(rule, "welded-beam", generations=20, eta_c=10)
    assert np.array_equal(run.branch(7, rule, generations=13).solutions.X, run.solutions.X)


@pytest.mark.parametrize("algorithm", ["age-moea", "moea/d", "ts-moea-epf", SPEA2(16)])
@pytest.mark.parametrize("fork", [5, 8])
def test_a_branch_shares_the_past_and_then_obeys_the_other_rule(algorithm, fork):
    run = quick_run(algorithm, "zdt1")
    branch = run.branch(fork, rules.does_not_normalise, generations=6)
    assert (len(run), len(branch)) == (8, fork + 6)
    assert all(branch.explain(n).equals(run.explain(n)) for n in range(1, fork + 1))
    changed = branch.diff(rules.does_not_normalise).changed
    assert changed[:fork].any()
    assert not changed[fork:].any()
    assert explorer.load(branch.to_bytes()).explain(fork + 6).equals(branch.explain(fork + 6))
    longer = run.branch(fork, rules.does_not_normalise, generations=8)
    assert np.array_equal(explorer.continue_run(branch, 2).F, longer.F)


def test_a_branch_with_a_forced_p():
    run = quick_run("age-moea-ii", "dtlz2")
    branch = run.branch(4, "age-moea-ii", generations=3, p=3)
    assert [branch.generation(n).decision.model["p"] == 3 for n in (4, 5, 7)] == [False, True, True]
    assert branch.what_if(6, "age-moea-ii").equals(branch.explain(6))
    with pytest.raises(InputError, match="no p to force"):
        run.branch(4, "nsga-ii", p=3)
    with pytest.raises(InputError, match="cannot judge"):
        run.branch(4, "moea/d")


def test_what_could_not_have_been_found_is_not_tried():
    with pytest.raises(explorer.RuleError) as failure:
        quick_run(lambda F, n: 1 / 0, "zdt1")
    assert not_tried(failure.value.run).keys() == KINDS.keys()
    assert not_tried(quick_run(rules.scored_nsga2, "zdt1")) == {}
    assert not_tried(quick_run(rules.nsga2, "zdt1")) == {"nan-score": "The rule returned no score."}
    assert not_tried(quick_run("nsga-ii", "zdt1")).keys() == {"nan-score", "changed-input"}


@pytest.mark.parametrize("engine", ["pymoo", "native"])
def test_copies_in_moead_count_as_one_survivor(engine):
    run = quick_run("moea/d", TIES, generations=15, engine=engine)
    assert not run.diff("moea/d").changed.any()
    swapped = 0
    for number, changed in run.diff("nsga-ii").itertuples(index=False):
        F, was = run.generation(number).pool.F, run.explain(number).survived.to_numpy()
        would = run.what_if(number, "nsga-ii").survived.to_numpy()
        lost = Counter(map(tuple, F[was])) - Counter(map(tuple, F[would]))
        assert (was & ~same_copies(F, was, would)).sum() == lost.total() == changed
        swapped += (was & ~would).sum() - changed
    assert swapped
