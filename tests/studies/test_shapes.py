"""The test on shapes sets planted bugs apart, and its stored grades are current."""

import json
from functools import cache

import numpy as np
import pytest

import explorer
from explorer import InputError
from explorer.algorithms.catalogue import ALGORITHMS
from explorer.algorithms.outside.entries import entry_for
from explorer.cli import main
from explorer.problems.from_front import front_spec
from explorer.studies.shapes import report
from explorer.studies.shapes.grades import ShapeGrade, run_here
from explorer.studies.shapes.plan import (
    OWN_FRONT,
    SHAPES,
    front_instance,
    shape_instances,
    shape_study,
)
from explorer.studies.shapes.stored import arithmetic, stored_grades, stored_path
from tests import rules
from tests.analysis.planted import sample

AGAIN = "Run: python -m explorer.studies.shapes.stored"


def graded(rule, *shapes):
    entry = entry_for(rule, "native")
    instances = [each for each in shape_instances() if each.title in shapes]
    return run_here(shape_study({"rule": entry}, instances))["rule"]


@cache
def sound():
    return graded(rules.greedy, "sphere", "shifted")


def test_scores_that_are_never_updated_are_set_apart():
    assert sound()["sphere"].most < 1.25
    assert graded(rules.never_updates, "sphere")["sphere"].least > 2


def test_dividing_by_the_maximum_is_set_apart_on_the_shifted_front_alone():
    line = graded(rules.divides_by_the_maximum, "sphere", "shifted")
    assert max(line["sphere"].most, sound()["shifted"].most) < 1.25
    assert line["shifted"].least > 1.5 * sound()["shifted"].most


@pytest.mark.slow
def test_the_table_has_both_bugs_on_every_shape_and_on_a_front_of_60_points():
    planted = [rules.greedy, rules.never_updates, rules.divides_by_the_maximum]
    table = explorer.benchmark_shapes(planted, front=sample("sphere", 60) * [1, 500, 0.01])
    assert list(table.columns) == ["rule", "shape", "ratio"]
    assert table["shape"].unique().tolist() == [*SHAPES, OWN_FRONT]
    ratio = table.pivot(index="shape", columns="rule", values="ratio")
    assert (ratio.never_updates > 1.5 * ratio.greedy).all()
    assert ratio.index[ratio.divides_by_the_maximum > 1.2 * ratio.greedy].tolist() == ["shifted"]


def test_a_grade_is_the_diagnosis_of_the_median_run():
    settings = {"pop_size": 55, "generations": 60}
    runs = [explorer.run("age-moea-ii", "shape-inverted", seed=s, **settings) for s in (1, 2, 3)]
    ratios = [explorer.diagnose(run).ratio for run in runs]
    grade = graded("age-moea-ii", "inverted")["inverted"]
    assert grade[:3] == pytest.approx(sorted(ratios))
    np.testing.assert_array_equal(grade.F, runs[grade.seed - 1].F)


@pytest.mark.parametrize(
    ("name", "shape"),
    [
        pytest.param(
            name, SHAPES[(k + turn) % 8], marks=[pytest.mark.slow] * (turn > 0 or k % 3 > 0)
        )
        for k, name in enumerate(ALGORITHMS)
        for turn in (0, 3)
    ],
)
def test_the_stored_grades_are_current(name, shape):
    stored, fresh = stored_grades()[ALGORITHMS[name].title][shape], graded(name, shape)[shape]
    if json.loads(stored_path().read_text())["made with"] == arithmetic():
        assert fresh[:4] == pytest.approx(stored[:4], abs=1e-4), AGAIN
        assert set(map(tuple, fresh.F)) == set(map(tuple, stored.F)), AGAIN
    else:  # another rounding may break a tie otherwise, which is as good as another seed
        assert stored.least / 1.2 < fresh.most, AGAIN
        assert fresh.least < 1.2 * stored.most, AGAIN


def test_the_stored_grades_cover_the_catalogue():
    expected = {entry.title: list(SHAPES) for entry in ALGORITHMS.values()}
    assert {rule: list(line) for rule, line in stored_grades().items()} == expected, AGAIN


def line_of(usual, spread=0.02, **ratios):
    every = dict.fromkeys(SHAPES, usual) | ratios
    return {k: ShapeGrade(r - spread, r, r + spread, 1, None) for k, r in every.items()}


def test_a_cause_is_named_only_if_all_runs_agree():
    assert "badly on every shape: 4.90× to 26.0×" in report.rule_verdict(
        "R", line_of(4.9, curve=26)
    )
    assert report.rule_verdict("R", line_of(1.2)).endswith(
        "within 1.20× the best IGD on all eight shapes."
    )
    assert report.rule_verdict("R", line_of(1.2, shifted=2.6)).endswith("where the origin lies.")
    assert report.rule_verdict("R", line_of(1.2, scaled=2.6)).endswith("the objectives' units.")
    assert "depends" not in report.rule_verdict("R", line_of(1.4, spread=0.2, shifted=1.9))


def test_a_winner_on_the_users_front_is_named_with_those_that_overlap():
    grades = {k: line_of(1, **{OWN_FRONT: r}) for k, r in {"A": 1.5, "B": 1.1, "C": 1.13}.items()}
    assert report.front_verdict(grades).startswith("On your front B comes first")
    assert report.front_verdict(grades).endswith("do not tell it apart from C.")


def test_a_small_front_gets_fewer_places_or_is_refused():
    assert front_instance(front_spec(sample("sphere", 60))).pop_size == 15
    with pytest.raises(InputError, match="at least 32 non-dominated points"):
        explorer.benchmark_shapes("nsga-ii", front=sample("sphere", 20))


def test_a_rule_that_fails_names_the_shape():
    with pytest.raises(explorer.RuleError, match="On shape-sphere, with seed 1: In generation 2"):
        explorer.benchmark_shapes([lambda F, n: 1 / 0])


def test_the_command_prints_the_rule_beside_the_catalogue(tmp_path, capsys):
    (file := tmp_path / "mine.py").write_text(
        "def largest_sum(F, n): return F.sum(1).argsort()[-n:]"
    )
    assert main(["check", "--algorithm", f"{file}:largest_sum", "--shapes"]) == 0
    _, _, head, own, beside, *_ = capsys.readouterr().out.splitlines()
    assert head.split() == ["rule", *SHAPES]
    assert float(own.split()[1]) > 2 > float(beside.split()[1])
    assert main(["check", "--shapes"]) == main(["check"]) == 2
