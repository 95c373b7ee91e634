"""An impatient user, who moves on before a page has finished."""

import random
from functools import cache
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect

import explorer
from explorer.page_names import PAGES

MOVES, CHECK_EVERY = 200, 10
SIZES = {"pop_size": 16, "generations": 150}
# The text and the place of each match that can be clicked, for a click that waits for nothing.
_PLACES_OF = """(selector) => [...document.querySelectorAll(selector)].flatMap((each) => {
    const { x, y, width, height } = each.getBoundingClientRect();
    const middle = [x + width / 2, y + height / 2];
    return each.contains(document.elementFromPoint(...middle)) ? [[each.innerText, ...middle]] : [];
})"""
_LINKS, _VIEWS = "[data-testid=stTopNavLink]", "[class*=st-key-][class*=-view] [role=radio]"
_SHOWS_ITS_ADDRESS = """(titles) =>
    document.querySelector("h1")?.innerText === titles[location.pathname.slice(1) || "run"]"""
# The scenes that draw solutions in the objectives' own units.
_SOLUTIONS = """() => ["run", "selection", "shape", "surface"].flatMap((name) => {
    const plot = document.querySelector(`.scene[data-scene=${name}] .scene-plot`);
    const traces = (plot?._fullData ?? []).filter((t) => t.customdata && t.mode === "markers");
    return traces.flatMap((t) => Array.from(t.customdata, (id, k) => [id, t.x[k], t.y[k]]));
})"""
_REPORT_FAULTS = """new MutationObserver(() => {
    const alerts = document.querySelectorAll("[data-testid=stAlert], [data-testid=stException]");
    const fault = [...alerts].find((each) => /a fault of its own|address/.test(each.textContent));
    if (fault) throw new Error(fault.textContent);
}).observe(document, { childList: true, subtree: true })"""


@cache
def objectives_of(problem, seed):
    return explorer.run("age-moea-ii", problem, seed=seed, **SIZES).solutions.F


class ImpatientUser:
    """`title`, `view` and `seed` are what the user last asked for, or None after Back or reload."""

    def __init__(self, app, rng):
        self.app, self.page, self.rng = app, app.page, rng
        self.title = self.view = self.seed = None
        self.seeds, self.views_seen = iter(range(2, MOVES)), set()

    def open(self, problem):
        sizes = "&".join(f"{name}={value}" for name, value in SIZES.items())
        self.app.open(f"/?algorithm=age-moea-ii&problem={problem}&{sizes}")
        self.title, self.view, self.seed = "Run", None, 1

    def move(self):
        weights = {self.go: 9, self.look: 5, self.back: 3, self.reload: 1, self.run: 2}
        (move,) = self.rng.choices(list(weights), list(weights.values()))
        move(self.rng.random())  # always one number, so that every machine draws the same moves
        self.page.wait_for_timeout(self.rng.choice([0, 50, 200, 400, 800]))

    def click_one(self, selector, share):
        places = self.page.evaluate(_PLACES_OF, selector)
        if places:
            text, x, y = places[int(share * len(places))]
            self.page.mouse.click(x, y)
            return text.strip()
        return None

    def go(self, share):
        self.page.locator(_LINKS).locator("visible=true").first.wait_for()
        self.title, self.view = self.click_one(_LINKS, share), None

    def look(self, share):
        # The views of a page that is being left are still there, and a click on one stays there.
        if self.title is None or self.page.locator("h1").all_inner_texts() == [self.title]:
            self.view = self.click_one(_VIEWS, share) or self.view
            self.views_seen.add(self.view)

    def back(self, share):
        if self.page.evaluate("navigation.canGoBack && navigation.currentEntry.index > 0"):
            self.page.go_back(wait_until="commit")
            self.title = self.view = self.seed = None

    def reload(self, share):
        self.page.reload(wait_until="commit")
        self.title = self.view = self.seed = None

    def run(self, share):
        self.app.go("Run")
        self.title, self.view, self.seed = "Run", None, next(self.seeds)
        form = self.page.get_by_test_id("stSidebar")
        form.get_by_label("Seed", exact=True).fill(str(self.seed))
        form.get_by_role("button", name="Run").click()
        self.page.wait_for_url(f"**seed={self.seed}**", wait_until="commit")

    def check(self):
        """The page is the one asked for, and its points are those of the run in the address."""
        if self.title:
            expect(self.page.locator("h1")).to_have_text(self.title)
        self.page.wait_for_function(_SHOWS_ITS_ADDRESS, arg=dict(PAGES))
        self.app.settle()
        if self.title and self.view:
            expect(self.page.locator(f"{_VIEWS}[aria-checked=true]")).to_have_text(self.view)
        query = dict(parse_qsl(urlsplit(self.page.url).query))
        assert query["pop_size"] == str(SIZES["pop_size"]), "the run gave way to an example"
        assert self.seed in (None, int(query["seed"]))
        self.page.wait_for_function(
            "[...document.querySelectorAll('.scene')].every((scene) => scene.dataset.drawn)"
        )
        drawn = np.array(self.page.evaluate(_SOLUTIONS)).reshape(-1, 3)
        F = objectives_of(query["problem"], int(query["seed"]))
        assert np.allclose(drawn[:, 1:], F[drawn[:, 0].astype(int), :2], rtol=1e-4, atol=1e-6)
        return len(drawn) > 0


@pytest.mark.slow
def test_quick_random_moves_end_in_no_fault_and_show_no_other_runs_data(app):
    app.page.add_init_script(_REPORT_FAULTS)
    user, pictures = ImpatientUser(app, random.Random(1)), 0
    for problem, moves in (("zdt1", MOVES - 50), ("dtlz2", 50)):
        user.open(problem)
        for number in range(1, moves + 1):
            user.move()
            if number % CHECK_EVERY == 0:
                pictures += user.check()
    assert pictures >= 4 and len(user.views_seen) > 4
