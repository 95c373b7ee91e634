"""Steps with their own points, tasks, and mistakes that name their line."""

import re
from pathlib import Path

import pytest

import explorer
from explorer import InputError
from explorer.lessons.facts import Facts
from explorer.lessons.lesson import RenderedStep, read_lesson

MANUAL = (Path(__file__).parents[2] / "docs" / "teaching.md").read_text(encoding="utf-8")
EXAMPLE = re.search(r"```toml\n(.*?)```", MANUAL, re.DOTALL)[1]


def readings(tmp_path, text=EXAMPLE):
    (path := tmp_path / "mine.toml").write_text(text, encoding="utf-8")
    return [RenderedStep(step, None) for step in read_lesson(path).steps]


def test_a_step_needs_no_question_and_the_next_one_stays_there(tmp_path):
    plain, asking, _ = readings(tmp_path)
    assert (plain.step.question, plain.broken_claims(), plain.closing) == ("", [], plain.opening)
    assert (asking.step.page, asking.opening) == ("geometry", plain.opening)
    assert asking.text("explanation") == "From 2 to 1."


@pytest.mark.parametrize(
    ("change", "is_done", "text"),
    [
        ({}, False, "C is on front 2."),
        ({"at": "A:1,9;B:4,4;C:9.5,9.5;D:9,1;E:5,5"}, False, "C is on front 3."),
        ({"at": "A:1,9;B:4,4;C:0.5,9.5;D:9,1"}, True, "C is now on the first front."),
        ({"keep": "4"}, False, "C is on front 2."),
        ({"at": "A:1,9;B:4,4;D:9,1"}, False, "Unknown point 'C'"),
        ({"source": "upload"}, False, "point.C.survives is about the Sandbox"),
    ],
)
def test_a_task_is_judged_on_the_students_picture(tmp_path, change, is_done, text):
    task = readings(tmp_path)[2]
    verdict = task.verdict(task.opening | change)
    assert verdict.is_done == is_done
    assert verdict.text.startswith(text)


def test_a_solution_moves_only_its_points_and_a_false_one_is_caught(tmp_path):
    task = readings(tmp_path)[2]
    assert task.closing["at"] == "A:1,9;B:4,4;C:3,3;D:9,1"
    assert task.broken_claims() == []
    wrong = readings(tmp_path, EXAMPLE.replace("C = [3, 3]", "C = [5, 5]"))[2]
    assert wrong.broken_claims() == ["point.C.survives == 1"]


def test_facts_about_points_equal_areas_worked_out_on_paper():
    query = {"at": "A:1,9;B:4,4;C:6,6;D:9,1", "hv_point": "10,10", "igd_front": "1,8;4,1"}
    facts = Facts({"source": "sandbox", **query}, None)
    assert facts["population.hv"] == 3 * 1 + 5 * 6 + 1 * 9
    assert facts["population.igd"] == (1 + 3) / 2
    assert [facts[f"point.{name}.contribution"] for name in "ABCD"] == [3, 25 - 9, 0, 3]
    assert (facts["point.C.dominated_by"], facts["point.A.f2"], facts.id_of("D")) == (1, 9, 3)


def test_a_runs_hypervolume_is_the_one_that_it_reports(finished_run):
    facts = Facts(
        {"problem": "zdt1", "n_var": "3", "pop_size": "12", "generations": "9"}, finished_run
    )
    run = facts._run
    assert (
        0 < facts["population.hv"] == pytest.approx(explorer.measure(run.F, run.true_front)["hv"])
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("goal =", "goals =", "goals: Unknown key"),
        ("B = [4, 4]", 'B = "4, 4"', "points: B must be a list"),
        ("B = [4, 4]", "B = [4, 4, 4]", "points: Every point"),
        ("B = [4, 4]", "B = [4, nan]", "points: Every value must be a number"),
        ("{ C = [3, 3] }", "{ C = [3, 3, 3] }", "then_points: The step's points have 2"),
        ("keep=3", "keep=many", "address: The address has keep=many"),
        ("point.C.survives", "point.Z.survives", "goal: Unknown point 'Z'"),
        ("{point.C.front}", "{point.C.frnt}", "hint: .*Did you mean 'front'"),
        ("{fit.p:.2f}", "{fit.q}", "look: Unknown fact"),
        ("fit.p > 0.99", "fit.q > 0.99", "claims: Unknown fact"),
        ('look = "The exponent', 'hint = "The exponent', "hint: It needs a task"),
        ('task = "Move', 'task = "Or?"\nquestion = "Move', "task: A step has a question or a task"),
    ],
)
def test_a_mistake_names_its_line(tmp_path, old, new, message):
    line = EXAMPLE[: EXAMPLE.index(old)].count("\n") + 1
    with pytest.raises(InputError, match=rf"mine.toml.* line {line}, step\[\d\].{message}"):
        for reading in readings(tmp_path, EXAMPLE.replace(old, new)):
            reading.text("look")
            reading.broken_claims()
            reading.verdict(reading.opening)


def test_a_missing_key_names_the_line_of_its_step(tmp_path):
    with pytest.raises(InputError, match=r"line 10, step\[2\].answer: This key is missing"):
        readings(tmp_path, EXAMPLE.replace('answer = "1"', ""))
