"""What a shared server keeps for a restart."""

import json
import os
import time

import pytest

from explorer.cli import main
from explorer.errors import InputError
from explorer.ui.server.auth import Authenticator
from explorer.ui.server.class_file import ClassKeeper, class_path
from explorer.ui.server.lecture import Question, Slide

ASKED = Question("lesson/1", "A lesson", "Which?", ["one", "two"])
FORMAT_1 = """{"version": 1, "join_code": "join", "host_code": "host", "lecture": {"is_led": true,
 "slide": {"title": "Run", "page": "run", "query": {"generation": "3"}, "findings": [],
  "pictures": [], "position": "", "remarks": [], "marked": [], "question": {"key": "lesson/1",
  "title": "A lesson", "text": "Which?", "options": ["one", "two"], "answer": "",
  "explanation": ""}},
 "polls": {"lesson/0": {"predictions": {}, "final": [], "closed": true},
  "lesson/1": {"predictions": {"a": 1, "b": 1}, "final": ["b"], "closed": false}}}}"""


@pytest.fixture
def start(monkeypatch):
    """The command, up to where it would serve. It returns the server's settings."""
    served = []
    monkeypatch.setattr("explorer.ui.server.workers.prepare_first_worker", id)
    monkeypatch.setattr("explorer.ui.server.app.serve", lambda *given, **_: served.append(given[2]))

    def start(*options):
        assert main(["--share", *options]) == 0
        return served[-1]

    return start


def store(text):
    class_path(8501).parent.mkdir(parents=True)
    class_path(8501).write_text(text)


def test_codes_cookies_and_predictions_outlast_a_restart(start):
    keeper = ClassKeeper(before := start())
    keeper.lecture.lead(True)
    keeper.lecture.show(Slide(question=ASKED))
    keeper.lecture.predict("a", ASKED.key, 1)
    keeper.close()
    if os.name == "posix":
        assert class_path(8501).stat().st_mode & 0o777 == 0o600
    old = Authenticator(before)
    cookies = {old.cookie_name: old.cookie_for("a")}
    for options, goes_on in ((), True), (("--port", "8502"), False), (("--new-codes",), False):
        keeper = ClassKeeper(after := start(*options))
        keeper.close()
        assert (after.join_code == before.join_code) == goes_on
        assert (Authenticator(after).visitor_of(cookies) == "a") == goes_on
        assert (keeper.lecture.is_led, keeper.lecture.tally(ASKED)) == (goes_on, [0, goes_on])


@pytest.mark.parametrize(("hours", "kept"), [(11.9, True), (12.1, False)])
def test_a_class_is_kept_for_twelve_hours(start, hours, kept):
    store(FORMAT_1)
    os.utime(class_path(8501), (time.time() - 3600 * hours,) * 2)
    assert (start().join_code == "join") == kept


def test_format_1_opens_whole(start):
    store(FORMAT_1)
    keeper = ClassKeeper(start())
    keeper.close()
    lecture = keeper.lecture
    assert lecture.slide == Slide("Run", "run", {"generation": "3"}, question=ASKED)
    assert (lecture.is_closed("lesson/0"), lecture.tally(ASKED)) == (True, [0, 2])
    with pytest.raises(InputError, match="seen the answer"):
        lecture.predict("b", ASKED.key, 0)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (FORMAT_1[:90], "damaged"),
        ("[]", "damaged"),
        (FORMAT_1.replace('"join"', '""'), "damaged"),
        (json.dumps({"version": 2}), "newer"),
    ],
    ids=["cut", "list", "no code", "newer"],
)
def test_a_file_that_cannot_be_used_is_named_and_the_codes_are_new(start, capsys, text, cause):
    store(text)
    assert len(start().join_code) == 10
    said = capsys.readouterr().err
    assert all(words in said for words in ("8501.json", cause, "scan again"))
