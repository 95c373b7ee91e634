"""The reference page, the reprs, and the names of classes."""

import ast
import inspect
from collections import Counter
from enum import Enum
from pathlib import Path

import pytest

import explorer
from docs import make_api
from explorer.algorithms.survival import RuleSurvival
from tests.oracles import lp_front, quick_run


def test_the_reference_page_is_current():
    assert make_api.PAGE.read_text(encoding="utf-8") == make_api.page(), "python -m docs.make_api"


def test_all_that_it_lists_has_a_docstring():
    things = make_api.documented()
    assert {"LpFit", "Generation", "Refinement", "Front"} <= {each.__name__ for each in things}
    assert [each for each in things if not ast.get_docstring(make_api.definition(each))] == []


def test_public_objects_have_a_short_repr():
    run = quick_run("age-moea-ii", "dtlz2", pop_size=40, generations=30)
    with pytest.warns(UserWarning, match="Dropped 1 row"):
        front = explorer.read_front("a b\n1 2\n2 1\n3 x\n0 5\n9 0", header=True)
    found = [run, run.last, run.yardstick(), run.problem, explorer.refine(run, iterations=1), front]
    found += [explorer.fit_lp(lp_front(2, 10, 300)), explorer.get_algorithm("nsga2")]
    found += [explorer.describe_front(run.F), explorer.Kept([0], rank=[1]), explorer.Recorder()]
    with pytest.raises(explorer.RuleError) as failure:
        quick_run(lambda F, n: [], "zdt1")
    found += [failure.value.call, explorer.get_survival("age")]
    lopsided = explorer.diagnose(run.F[run.F[:, 0] < 0.5], run.true_front)
    found += [lopsided, *lopsided.missing, explorer.diagnose(run).trace(0)]
    with pytest.warns(UserWarning, match="accuracy"):
        guessed = explorer.read_front("accuracy,latency\n0.9,5\n0.8,2\n0.7,1")
    found += [remark.option for remark in guessed.remarks if remark.option]
    classes = set(filter(inspect.isclass, make_api.documented()))
    seen = set()
    for each in found:
        seen.add(type(each))
        assert len(repr(each)) < 200, type(each)
        assert "\n" not in repr(each)
        assert " at 0x" not in repr(each)
        if isinstance(each, explorer.Recorder | RuleSurvival):
            continue  # they hold nothing until they are used
        for value in (getattr(each, name) for name, _ in make_api.members(type(each))):
            value = value[0] if type(value) is tuple and value else value
            if type(value) in classes - seen:
                found.append(value)
                seen.add(type(value))
    assert {each for each in classes - seen if not issubclass(each, Exception | Enum)} == set()


def test_no_two_classes_share_a_name():
    files = Path(explorer.__file__).parent.rglob("*.py")
    trees = (ast.parse(file.read_text(encoding="utf-8")) for file in files)
    names = Counter(n.name for tree in trees for n in tree.body if isinstance(n, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1 and name[0] != "_"] == []
    assert not names.keys() & {"Desk", "Workshop", "Ticket", "Sitting", "Campaign"}
