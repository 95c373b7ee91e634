import gzip
import json
from dataclasses import replace

import pytest

from explorer.errors import InputError
from explorer.ui.server.lecture import Lecture, Question, Slide

ASKED = Question("lesson/0", "A lesson", "Which?", ["one", "two"])


@pytest.fixture
def lecture():
    lecture = Lecture()
    lecture.lead(True)
    lecture.show(Slide(question=ASKED, query={"saved": "the exam"}))
    return lecture


def seen(lecture):
    return json.loads(gzip.decompress(lecture.packed))


def test_guests_see_the_tally_only_with_the_answer(lecture):
    for guest, option in [("a", 0), ("b", 0), ("a", 1), ("c", 1)]:
        lecture.predict(guest, ASKED.key, option)
    assert lecture.tally(ASKED) == [1, 2]
    assert seen(lecture)["tally"] is None
    assert "the exam" not in str(seen(lecture))
    lecture.show(Slide(question=replace(ASKED, answer="two")))
    assert seen(lecture)["tally"] == [1, 2]
    with pytest.raises(InputError, match="closed"):
        lecture.predict("b", ASKED.key, 1)


@pytest.mark.parametrize(("key", "option"), [("lesson/1", 0), (ASKED.key, 2), (ASKED.key, -1)])
def test_only_the_open_questions_options_count(lecture, key, option):
    with pytest.raises(InputError):
        lecture.predict("a", key, option)
    assert lecture.tally(ASKED) == [0, 0]


def test_an_unchanged_page_is_not_sent_again_and_a_new_class_starts_from_nothing(lecture):
    version = lecture.version
    lecture.show(replace(lecture.slide))
    assert lecture.version == version
    lecture.predict("a", ASKED.key, 0)
    lecture.lead(True)
    assert lecture.tally(ASKED) == [0, 0]


def test_an_answered_question_stays_closed_until_it_is_asked_again(lecture):
    lecture.predict("a", ASKED.key, 0)
    lecture.show(Slide(question=replace(ASKED, answer="two")))
    lecture.show(Slide(question=ASKED))
    with pytest.raises(InputError, match="closed"):
        lecture.predict("a", ASKED.key, 1)
    lecture.predict_finally("b", ASKED.key, 1)
    assert lecture.tally(ASKED) == [1, 0]
    lecture.ask_again(ASKED.key)
    lecture.predict("b", ASKED.key, 1)
    assert lecture.tally(ASKED) == [0, 1]


def test_a_guest_who_looks_ahead_is_held_to_the_first_prediction(lecture):
    later = replace(ASKED, key="lesson/1")
    for option in 0, 1:
        lecture.predict_finally("a", later.key, option)
    lecture.show(Slide(question=later))
    with pytest.raises(InputError, match="seen the answer"):
        lecture.predict("a", later.key, 1)
    assert lecture.tally(later) == [1, 0]
