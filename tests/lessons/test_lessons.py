import re

import pytest

from explorer import InputError
from explorer.filesystem import bundled
from explorer.lessons.lesson import RenderedStep, lesson_files, read_lesson

FILES = sorted((bundled("assets") / "lessons").glob("*.toml"))
OWN = """
title = "Mine"
summary = "A test."
[[step]]
page = "geometry"
address = "source=sandbox&true_p=3"
look = "p is {fit.p:.1f}"
question = "Next?"
options = ["up", "down"]
answer = "down"
then = "true_p=1"
explanation = "From {earlier.fit.p:.1f} to {fit.p:.1f}."
claims = ["fit.p < earlier.fit.p", "fit.p > 2"]
"""


def own_lesson(data_home, text):
    (data_home / "lessons").mkdir(parents=True)
    (data_home / "lessons" / "mine.toml").write_text(text)
    return read_lesson(lesson_files()[-1])


def test_the_basics_come_before_the_lessons_whose_addresses_are_released():
    assert sorted(lesson_files()) == FILES
    numbers = [path.stem.partition("-")[0] for path in lesson_files()]
    assert numbers == ["0a", "0b", "0c", "0d", *map(str, range(1, 11))]


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_every_claim_holds_and_every_number_is_computed(path, finished_run):
    for step in read_lesson(path).steps:
        reading = RenderedStep(step, finished_run)
        texts = [reading.text(key) for key in ("look", "question", "task", "explanation")]
        assert step.claims or not step.question
        assert len(reading.marked()) == len(step.mark)
        assert reading.broken_claims() == [], texts
        assert (reading.closing != reading.opening) == bool(step.question or step.task)
        if step.task:
            verdicts = reading.verdict(reading.opening), reading.verdict(reading.closing)
            assert [verdict.is_done for verdict in verdicts] == [False, True]
        assert not {"{", "}"} & set("".join([*texts, *reading.closing.values()]))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_a_question_marks_the_points_it_names_and_hides_curves_that_run_ahead(path):
    for step in read_lesson(path).steps:
        assert set(re.findall(r"#(\{.*?\})", step.look + step.question)) <= set(step.mark)
        if step.points:
            assert set(re.findall(r"\b[A-H]\b", step.question + step.task)) <= set(step.mark)
        plots_the_answer = step.page == "neural-gas" and step.then.startswith("generation=")
        if plots_the_answer or "view=stages" in step.address:
            assert "curves" in step.hide


def test_a_teachers_lesson_is_found_and_its_false_claim_is_caught(data_home, finished_run):
    reading = RenderedStep(own_lesson(data_home, OWN).steps[0], finished_run)
    assert reading.before(reading.step.look) == "p is 3.0"
    assert reading.after(reading.step.explanation) == "From 3.0 to 1.0."
    assert reading.broken_claims() == ["fit.p > 2"]
    with pytest.raises(InputError, match="Did you mean 'error'"):
        reading.before("{fit.eror}")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('answer = "down"', 'answer = "left"', "not one of its options"),
        ('page = "geometry"', 'page = "home"', "page 'home'"),
        ("look =", "looks =", "looks"),
        ("fit.p > 2", "fit.p is big", "fit.p is big"),
        ('title = "Mine"', 'title = "Mine"\nversion = 4', "newer"),
        ("look =", 'hide = ["axes"]\nlook =', "'axes'.*curves, sentences"),
        ('"A test."', "A test.", "line 3"),
    ],
)
def test_a_mistake_in_a_lesson_is_named(data_home, old, new, message):
    with pytest.raises(InputError, match=f"mine.toml.*{message}"):
        own_lesson(data_home, OWN.replace(old, new))
