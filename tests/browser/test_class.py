"""A lecturer and a phone on a shared server, with what goes wrong in a real room."""

from contextlib import ExitStack

import pytest
from playwright.sync_api import expect

from explorer.runs.library import Library
from tests.browser.driving import App, new_phone, new_window
from tests.oracles import quick_run
from tests.server import serving

CONNECTION = "data-test-connection-state"
OPTIONS = "--share", "--workers", "1"
SANDBOX_LESSON = "/lessons?lesson=2-what-p-means"


class Room:
    """The server can be restarted on its port."""

    def __init__(self, home):
        self.home, self.running = home, ExitStack()
        self.server = self.running.enter_context(serving(home, *OPTIONS))

    def restart(self, *options):
        self.running.close()
        port = int(self.server.url.rpartition(":")[2])
        self.server = self.running.enter_context(serving(self.home, *OPTIONS, *options, port=port))


@pytest.fixture(scope="module")
def room(browser, tmp_path_factory):
    room = Room(tmp_path_factory.mktemp("room"))
    yield room
    room.running.close()


@pytest.fixture(scope="module")
def people(browser, room):
    """A host who leads, and a guest who came before that. Each test leaves the guest following."""
    with new_window(browser) as window, new_phone(browser) as phone:
        host, guest = (App(each.new_page(), room.server.url) for each in (window, phone))
        guest_code, host_code = (link.partition("?")[2] for link in room.server.links)
        guest.open(f"/lessons?{guest_code}")
        host.open(f"/lessons?{host_code}")
        switch_lead(host)
        guest.button("Follow the lecturer").tap()
        guest.expect_text("You are following")
        yield host, guest
    assert host.faults + guest.faults == []
    assert "Traceback" not in room.server.log.read_text()


def lead(app):
    return app.page.get_by_role("switch", name="Lead")


def switch_lead(app):
    app.page.get_by_text("Lead", exact=True).first.click()
    app.settle()


def press(app, name):
    app.page.get_by_role("button", name=name).click()


def test_a_question_is_answered_once_and_one_tab_leads(people):
    host, guest = people
    host.open(SANDBOX_LESSON)
    guest.expect_text("What will p = 0.5 look like?")
    guest.page.context.set_offline(True)
    press(guest, "A straight line")
    guest.expect_text("“A straight line” is not counted. There is no connection.")
    guest.page.context.set_offline(False)
    guest.expect_text("Counted.")

    press(guest, "Break away")
    guest.page.get_by_text("Nearly a square corner").tap()
    press(guest, "Show the answer")
    guest.expect_text("You said: Nearly")
    press(guest, "Follow the lecturer")
    guest.scene("lecture")
    press(guest, "Bent in towards the origin")
    guest.expect_text("You have seen the answer")

    second = App(host.page.context.new_page(), host.url)
    second.open("/data")
    second.expect_text("follows another tab")
    press(host, "Show the answer")
    host.expect_text("0 of 1 predicted it")
    guest.expect_text("Nearly a square corner · 1")
    guest.expect_text("What will p = 0.5 look like?")
    host.page.reload()
    host.expect_text("0 of 1 predicted it")
    expect(lead(host)).to_be_checked()

    switch_lead(second)
    expect(guest.page.locator(".slide-card")).to_have_text("Data")
    second.page.close()
    guest.expect_text("Nearly a square corner · 1")
    press(host, "Ask again")
    press(guest, "Bent in towards the origin")
    expect(host.page.locator(".st-key-tally")).to_contain_text("origin: 1")


def test_a_guest_sees_and_gets_the_lecturers_very_picture(people, room):
    host, guest = people
    card = Library(room.home / "runs").keep(quick_run("age-moea", "zdt2"), "Mine")
    host.open(f"/?saved={card.id}&generation=2")
    solution = host.click_point("run", "First front")
    guest.expect_text(f"Solution #{solution}: f1 =")
    guest.expect_text("Generation 2 of")
    press(guest, "Break away")
    expect(guest.scene("run")).to_have_attribute("data-drawn", "2")
    guest.expect_text(f"Solution #{solution}:")
    press(guest, "Follow the lecturer")

    host.open("/data")
    host.upload("mine.csv", b"a,b\n0,1\n0.6,0.8\n0.8,0.6\n1,0\n")
    host.expect_text("4 non-dominated")
    host.open("/geometry?source=upload&view=surface")
    expect(guest.page.locator(".slide-card")).to_have_text("Geometry")
    press(guest, "Break away")
    drawn = guest.plot("surface").evaluate("(plot) => [...plot._fullData.at(-1).x]")
    assert sorted(drawn) == [0, 0.6, 0.8, 1]
    press(guest, "Follow the lecturer")

    host.open("/lessons?lesson=1-dominance")
    press(host, "Show the answer")
    guest.expect_text("Generation 80 of 80")
    press(guest, "Break away")
    expect(guest.scene("run")).to_have_attribute("data-drawn", "80")
    guest.expect_text("The answer: None.")
    press(guest, "Follow the lecturer")


def test_the_class_goes_on_after_a_restart_unless_the_codes_are_new(people, room):
    host, guest = people
    links = room.server.links
    host.open(SANDBOX_LESSON)
    press(guest, "A straight line")
    guest.expect_text("Counted.")
    room.restart()
    assert room.server.links == links
    expect(host.page.get_by_test_id("stApp")).to_have_attribute(CONNECTION, "CONNECTED")
    host.settle()
    press(host, "Show the answer")
    guest.expect_text("A straight line · 1")
    host.page.goto(links[1])
    host.expect_text("0 of 1 predicted it")
    room.restart("--new-codes")
    guest.expect_text("Scan the lecturer's QR code again")
