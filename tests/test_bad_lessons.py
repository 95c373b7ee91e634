"""A teacher's mistake in a lesson file is named."""

import pytest
import tomli_w

from explorer.errors import InputError
from explorer.lessons.lesson import RenderedStep, read_lesson

STEP = {
    "page": "geometry",
    "address": "source=sandbox",
    "look": "p = {fit.p}",
    "question": "And now?",
    "options": ["a", "b"],
    "answer": "a",
    "explanation": "So.",
    "claims": [],
}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"look": 5}, r"step\[1\].look: It must be a text"),
        ({"options": "ab"}, "options: It must be a list"),
        ({"mark": ["{fit.p:.1f}"]}, "marks '2.0', which is not a point's id"),
        ({"claims": [1]}, "claims: It must be a list"),
        ({"address": "source=sandbox&true_p=abc"}, "true_p=abc, not a number from 0.3 to 8"),
        ({"address": "source=sandbox&true_p=nan"}, "true_p=nan"),
        ({"address": "source=sandbox&points=1e9"}, "points=1e9, not a number from 12 to 1000"),
        ({"address": "problem=zdt1&pop_size=8&generations=2&generation=x"}, "generation=x"),
    ],
)
def test_a_bad_value(tmp_path, finished_run, change, message):
    path = tmp_path / "mine.toml"
    path.write_text(tomli_w.dumps({"title": "T", "summary": "S", "step": [STEP | change]}))
    with pytest.raises(InputError, match=message):
        step = read_lesson(path).steps[0]
        reading = RenderedStep(step, finished_run)
        reading.before(step.look)
        reading.marked()
