"""A server with its access code switched on, on loopback."""

import http.client
import signal
from contextlib import closing

import psutil
import pytest
from playwright.sync_api import expect
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from explorer.runs.library import Library
from tests.browser.driving import App, new_phone, new_window
from tests.oracles import quick_run
from tests.server import serving

TINY = "algorithm=age-moea-ii&problem=zdt1&pop_size=10&generations=5"


@pytest.fixture(scope="module")
def classroom(tmp_path_factory):
    home = tmp_path_factory.mktemp("classroom")
    card = Library(home / "runs").keep(quick_run("age-moea", "zdt2"), "The exam")
    with serving(home, "--share", "--workers", "2") as server:
        yield server, card


def ask(server, path, method="GET", cookie=""):
    with closing(http.client.HTTPConnection(server.url.removeprefix("http://"))) as connection:
        connection.request(method, path, headers={"Cookie": cookie})
        response = connection.getresponse()
        return response.status, response.getheader("Set-Cookie", "").partition(";")[0]


def test_without_the_code_nothing_is_served(classroom):
    server, _ = classroom
    _, cookie = ask(server, server.links[0].removeprefix(server.url))
    as_host = f"{cookie.partition('=')[0]}=host.{cookie.rpartition('.')[2]}"
    for wrong in ("", as_host):
        for path in (
            "/",
            "/geometry",
            "/?code=",
            "/?code=wrong",
            "/_stcore/health",
            "/media/a.csv",
            "/explorer/plotly.min.js",
            "/explorer/films/a/frames?start=0&count=1",
        ):
            assert ask(server, path, cookie=wrong) == (403, ""), path
        assert ask(server, "/_stcore/upload_file/a/b", "PUT", wrong)[0] == 403
    stream = server.url.replace("http", "ws") + "/_stcore/stream"
    with pytest.raises(InvalidStatus, match="403"):
        connect(stream, proxy=None).close()
    with connect(stream, proxy=None, additional_headers={"Cookie": cookie}) as admitted:
        assert admitted.response.status_code == 101
    assert ask(server, "/", cookie=cookie)[0] == 200


def test_each_visitors_work_is_their_own(classroom, browser):
    server, card = classroom
    with new_window(browser) as one, new_window(browser) as two, new_window(browser) as three:
        first, second, host = (App(context.new_page(), server.url) for context in (one, two, three))
        for app, link in ((first, 0), (second, 0), (host, 1)):
            app.open(f"/lessons?{server.links[link].partition('?')[2]}")
            assert "code" not in app.page.url
        host.open("/data?view=runs")
        host.expect_text("The exam")

        first.open("/data")
        first.upload("mine.csv", b"a,b\n0,1\n0.6,0.8\n0.8,0.6\n1,0\n")
        first.expect_text("4 non-dominated")
        first.open("/geometry?source=upload")
        first.expect_text("mine.csv: 4 non-dominated points")
        with first.page.expect_request("**/frames?*") as frames:
            first.open(f"/?{TINY}")
        assert one.request.get(frames.value.url).status == 200
        assert two.request.get(frames.value.url).status == 404

        second.open(f"/geometry?source=upload&{TINY}")
        second.scene("shape")
        expect(second.page.get_by_text("mine.csv")).to_have_count(0)
        second.open(f"/lessons?saved={card.id}")
        second.expect_text("not in this library")
        second.open("/lessons?problem=dtlz2&generations=2000")
        second.expect_text("limit is 100,000 evaluations")
    assert "Traceback" not in server.log.read_text()


def test_a_follower_is_counted_once_and_can_neither_lead_nor_peek(classroom, browser):
    server, _ = classroom
    guest_code, host_code = (link.partition("?")[2] for link in server.links)
    with new_window(browser) as window, new_phone(browser) as phone:
        host, guest = App(window.new_page(), server.url), App(phone.new_page(), server.url)
        host.open(f"/lessons?{host_code}")
        host.page.get_by_role("button", name="Join link").click()
        expect(host.page.get_by_role("dialog")).to_contain_text(server.links[0])
        expect(host.page.get_by_role("dialog").locator("img")).to_be_visible()
        host.page.keyboard.press("Escape")
        guest.open(f"/?{guest_code}")
        expect(guest.page.get_by_text("Lead", exact=True)).to_have_count(0)

        host.page.get_by_text("Lead", exact=True).click()
        host.settle()
        host.start_button("1-dominance").click()
        for option in ("About as many", "More than now", "None"):
            guest.page.get_by_role("button", name=option).tap()
            expect(guest.page.get_by_role("button", name=option, pressed=True)).to_be_visible()
        tally = host.page.locator(".st-key-tally")
        expect(tally).to_contain_text("None: 1")
        assert tally.inner_text().count(": 0") == 2
        guest.scene("lecture")

        early = phone.request.get(f"{server.url}/explorer/lecture").json()
        assert (early["tally"], early["question"]["answer"]) == (None, "")
        assert "Now all" not in str(early)

        host.page.get_by_role("button", name="Show the answer").click()
        host.expect_text("1 of 1 predicted it")
        guest.expect_text("✓ None · 1")
        late = {"question": early["question"]["key"], "option": 0}
        assert phone.request.post(f"{server.url}/explorer/lecture", params=late).status == 409

        guest.page.get_by_role("button", name="Break away").tap()
        guest.scene("run")
        assert "problem=lp" in guest.page.url
        host.page.get_by_text("Lead", exact=True).click()
        host.settle()
    assert host.faults + guest.faults == []
    assert "Traceback" not in server.log.read_text()


def test_ctrl_c_leaves_no_process_behind(classroom):
    server, _ = classroom
    workers = psutil.Process(server.process.pid).children(recursive=True)
    server.process.send_signal(signal.SIGINT)
    server.process.wait(60)
    assert workers
    assert psutil.wait_procs(workers, timeout=10)[1] == []
    assert "Traceback" not in server.log.read_text()
