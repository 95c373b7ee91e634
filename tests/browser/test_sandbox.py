"""Moving the Sandbox's points, with a mouse and with a finger."""

import re
from urllib.parse import parse_qs, urlparse

import pytest
from playwright.sync_api import expect

from tests.browser.driving import App, new_phone

# By crowding distance the four places go to A, C, D and E.
EIGHT = "/selection?source=sandbox&preset=fronts"
PIXELS = """(plot, place) => {
  const { x, y } = plot.getBoundingClientRect(), { xaxis, yaxis } = plot._fullLayout;
  return [x + xaxis._offset + xaxis.d2p(place[0]), y + yaxis._offset + yaxis.d2p(place[1])];
}"""


class Mouse:
    def __init__(self, app):
        self.app = app

    def at(self, place):
        return self.app.plot("sandbox").evaluate(PIXELS, place)

    def press(self, place):
        self.app.page.mouse.move(*self.at(place))
        self.app.page.mouse.down()

    def move(self, *places):
        for place in places:
            self.app.page.mouse.move(*self.at(place), steps=3)

    def lift(self):
        self.app.page.mouse.up()

    def stroke(self, start, *path):
        self.press(start)
        self.move(*path)
        self.lift()
        expect(self.app.scene("sandbox")).to_have_attribute("data-unconfirmed", "0")


class Finger(Mouse):
    def __init__(self, app):
        super().__init__(app)
        self._browser = app.page.context.new_cdp_session(app.page)

    def _touch(self, kind, *places):
        points = [dict(zip("xy", self.at(place), strict=True)) for place in places]
        self._browser.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    def press(self, place):
        self.app.plot("sandbox").scroll_into_view_if_needed()
        self._touch("touchStart", place)

    def move(self, *places):
        for place in places:
            self._touch("touchMove", place)

    def lift(self):
        self._touch("touchEnd")


def in_address(app, name):
    return parse_qs(urlparse(app.page.url).query)[name][0]


def words(app):
    return app.scene("sandbox").locator(".sandbox-words")


@pytest.fixture
def phone(browser, server):
    with new_phone(browser) as context:
        app = App(context.new_page(), server.url)
        yield app
    assert app.faults == []


@pytest.mark.parametrize(("device", "kind"), [("app", Mouse), ("phone", Finger)])
def test_a_point_is_dragged_until_its_fate_changes(request, device, kind):
    app = request.getfixturevalue(device)
    app.open(EIGHT)
    hand = kind(app)
    expect(words(app)).to_contain_text("keeps A, C, D, E.")
    hand.press([7, 5])
    hand.move([6.5, 5], [6.2, 5])
    expect(words(app)).to_contain_text(re.compile("G: Dropped.*dominates it"))
    assert "G:7,5;" in in_address(app, "at")
    hand.move([4, 3], [2.5, 2])
    expect(words(app)).to_contain_text("G: Kept.")  # while it is still held
    hand.lift()
    expect(app.page).to_have_url(re.compile("G%3A2.5%2C2%3B"))
    assert app.plot("sandbox").evaluate("(plot) => plot.closest('.scene').view.plot.zoom") == {}
    app.page.reload()
    expect(words(app)).to_contain_text("keeps A, B, E, G.")


def test_points_are_added_named_removed_and_brought_back(app):
    app.open(f"{EIGHT}&show=fronts,hv,weight")
    mouse, scene = Mouse(app), app.scene("sandbox")
    app.button("Add").click()
    mouse.stroke([1, 1])
    expect(words(app)).to_contain_text("Front 1: I.")
    scene.get_by_label("Name of the chosen point").fill("Best; <b>")
    app.page.keyboard.press("Enter")
    expect(words(app)).to_contain_text("Front 1: Best; <b>.")
    scene.get_by_role("button", name="Move", exact=True).click()
    mouse.stroke([10, 10], [5, 6])
    expect(words(app)).to_contain_text("Hypervolume 20.")
    app.button("Remove").click()
    mouse.stroke([1, 1])
    expect(words(app)).to_contain_text("Front 1: A, B, C, D, E.")
    app.button("Undo").click()
    expect(words(app)).to_contain_text("Front 1: Best; <b>.")
    scene.get_by_role("button", name="H", exact=True).press("ArrowLeft")
    expect(app.page).to_have_url(re.compile("H%3A7.9%2C8"))
    app.page.go_back()
    expect(scene.get_by_role("button", name="H", exact=True)).to_have_attribute("title", "H (8, 8)")


def test_a_sketch_in_two_pieces_is_learned_and_run_on(app):
    app.open("/geometry?source=sandbox&preset=fronts")
    mouse = Mouse(app)
    app.button("Sketch").click()
    mouse.stroke([0.5, 9.5], [1.5, 7.5], [3, 6.5])
    mouse.stroke([6, 3.5], [8, 2.5], [9.5, 0.5])
    app.button("Let the gas learn this front").click()
    expect(app.scene("gas")).to_contain_text("2 pieces")
    app.page.get_by_text("Move the points").click()
    app.button("Run an algorithm on this front").click()
    expect(app.page).to_have_url(re.compile("problem=front%3ASandbox"))
    expect(app.page.locator("h1").first).to_contain_text("Run")
