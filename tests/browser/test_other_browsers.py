import os
import time

import pytest

import explorer
from tests.browser.driving import PLACES
from tests.browser.other_browsers import Firefox, WebKit, wait_for

SCENE = "document.querySelector('.scene')"


@pytest.fixture(params=[Firefox, WebKit])
def other(request, tmp_path):
    if missing := request.param.missing():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{missing[0]} is not installed")
    with request.param() as browser:
        browser.start(tmp_path)
        yield browser


def hovered_point(browser):
    """Move the mouse to a point of the first front that nothing hides, and return its id."""
    places = browser.evaluate(f"({PLACES})({SCENE}.querySelector('.scene-plot'), 'First front')")
    for solution, x, y in places:
        browser.hover(x, y)
        time.sleep(0.3)
        if browser.evaluate(f"{SCENE}.view.plot.hovered") == solution:
            return [solution]
    return None


@pytest.mark.slow
def test_run_plays_in_3d_and_a_point_can_be_picked(other, server):
    run = explorer.run("age-moea-ii", "dtlz2", pop_size=20, generations=60)
    other.open(f"{server.url}/?algorithm=age-moea-ii&problem=dtlz2&pop_size=20&generations=60")
    wait_for(lambda: other.evaluate(f"{SCENE}?.dataset.drawn") == "60", "the last generation")
    # Only a player that has played to its end, and come to rest, puts a generation there.
    wait_for(lambda: "generation=60" in other.evaluate("location.search"), "the address")
    (solution,) = wait_for(lambda: hovered_point(other), "a point under the mouse")
    other.click()
    details = f"Solution #{solution}: f1 = {run.solutions.F[solution, 0]:.5g}"
    wait_for(lambda: details in other.evaluate("document.body.innerText"), details)
