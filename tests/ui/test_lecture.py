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
