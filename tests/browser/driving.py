"""Driving the app in Chromium as a user would."""

import os
import re
import shutil
from contextlib import suppress

from playwright.sync_api import TimeoutError as TimedOut
from playwright.sync_api import expect

PATIENCE_MS = 90_000
_ONE_TRY_MS = 5_000
FLAGS = (
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-gpu-compositing",  # or SwiftShader would draw the whole page, not just the scenes
)

# Where a point of a trace is on the screen, in 2-D or 3-D.
PLACES = """(plot, name) => {
  const trace = plot._fullData.find((each) => each.name === name && each.customdata);
  const box = plot.getBoundingClientRect();
  const times = (m, v) =>
    [0, 1, 2, 3].map((r) => v.reduce((sum, x, c) => sum + m[4 * c + r] * x, 0));
  return Array.from(trace?.customdata ?? [], (id, k) => {
    if (trace.type !== "scatter3d") {
      const [x, y] = [trace.xaxis, trace.yaxis]
        .map((axis) => plot._fullLayout[axis[0] + "axis" + axis.slice(1)]);
      return [id, box.x + x._offset + x.d2p(trace.x[k]), box.y + y._offset + y.d2p(trace.y[k])];
    }
    const scene = plot._fullLayout[trace.scene]._scene;
    const { model, view, projection } = scene.glplot.cameraParams;
    const point = [...["x", "y", "z"].map((axis, j) => trace[axis][k] * scene.dataScale[j]), 1];
    const [x, y, , w] = times(projection, times(view, times(model, point)));
    const area = scene.container.getBoundingClientRect();
    return [id, area.x + (area.width * (1 + x / w)) / 2, area.y + (area.height * (1 - y / w)) / 2];
  });
}"""


def chromium_path():
    names = os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"
    return next(filter(None, map(shutil.which, names)), None)


def launch(playwright):
    expect.set_options(timeout=PATIENCE_MS)
    return playwright.chromium.launch(executable_path=chromium_path(), args=list(FLAGS))


def new_window(browser):
    """A projector's size, drawn with a quarter of its pixels to spare the processor."""
    return browser.new_context(viewport={"width": 1280, "height": 720}, device_scale_factor=0.5)


def new_phone(browser):
    size = {"width": 390, "height": 780}
    return browser.new_context(viewport=size, has_touch=True, is_mobile=True)


class App:
    """One tab. `page` is Playwright's; `faults` collects script errors and outside requests."""

    def __init__(self, page, url):
        self.page, self.url, self.faults = page, url, []
        page.set_default_timeout(PATIENCE_MS)
        page.on("pageerror", lambda error: self.faults.append(f"{error.message} {error.stack}"))
        page.on("request", self._check_request)

    def _check_request(self, request):
        if not request.url.startswith((self.url, "data:", "blob:", "file:")):
            self.faults.append(f"fetched {request.url}")

    def open(self, address):
        self.page.goto(self.url + address)
        expect(self.page.locator("h1").first).to_be_visible()
        self.settle()

    def settle(self):
        """Wait until the script has run."""
        idle = "[data-testid=stApp][data-test-script-state=notRunning]"
        self.page.wait_for_selector(idle)
        expect(self.page.locator("[data-stale=true]")).to_have_count(0)

    def go(self, title):
        """Change page through the navigation bar."""
        self.page.get_by_test_id("stTopNavLink").filter(has_text=title).locator(
            "visible=true"
        ).first.click()
        expect(self.page.locator("h1").first).to_contain_text(title)
        self.settle()

    def scene(self, key):
        """A scene, once it has drawn. For an animation, `data-drawn` holds the frame, from 1."""
        scene = self.page.locator(f'.scene[data-scene="{key}"][data-drawn]')
        expect(scene).to_be_visible()
        return scene

    def plot(self, key):
        return self.scene(key).locator(".scene-plot").first

    def seek(self, key, frame):
        """Drag an animation's timeline to a frame, counted from 1."""
        self.scene(key).get_by_label("Timeline").fill(str(frame))
        expect(self.scene(key)).to_have_attribute("data-drawn", str(frame))

    def click_point(self, key, trace, *, skip=()):
        """Click a point of the named trace that nothing hides, and return its id."""
        plot = self.plot(key)
        plot.scroll_into_view_if_needed()
        hovered = """(plot) => { const view = plot.closest('.scene').view;
                                 return (view.plot ?? view).hovered ?? null; }"""
        for _ in range(3):
            for solution, x, y in plot.evaluate(PLACES, trace)[:25]:
                if solution in skip:
                    continue
                self.page.mouse.move(x, y, steps=2)
                self.page.evaluate(
                    "new Promise((go) => setTimeout(() => requestAnimationFrame(go), 120))"
                )
                if plot.evaluate(hovered) == solution:
                    self.page.mouse.down()
                    self.page.mouse.up()
                    return solution
        raise AssertionError(f"No point of {trace!r} could be hovered.")

    def drag(self, area, start, *path):
        """Through places given as shares of the area's width and height."""
        area.scroll_into_view_if_needed()
        box, mouse = area.bounding_box(), self.page.mouse
        mouse.move(box["x"] + start[0] * box["width"], box["y"] + start[1] * box["height"])
        mouse.down()
        for x, y in path:
            mouse.move(box["x"] + x * box["width"], box["y"] + y * box["height"], steps=5)
        mouse.up()

    def tap_point(self, key, trace):
        """Touch the named trace's first point."""
        plot = self.plot(key)
        plot.scroll_into_view_if_needed()
        _, x, y = plot.evaluate(PLACES, trace)[0]
        self.page.touchscreen.tap(x, y)

    def export(self, key, choice, of="This picture"):
        """The bytes of the file that a scene's Export menu saves."""
        self.scene(key).get_by_role("button", name="Export").click()
        with self.page.expect_download() as download:
            self.page.get_by_role("group", name=of).get_by_role("menuitem", name=choice).click()
        return download.value.path().read_bytes()

    def choose(self, label, option):
        """Pick from a menu. Any scrolling closes it, as while a fold opens, so it is reopened."""
        menu = self.page.get_by_role("combobox", name=label).first
        for _ in range(PATIENCE_MS // _ONE_TRY_MS):
            menu.click()
            menu.fill(option)
            with suppress(TimedOut):
                self.page.get_by_role("option", name=option, exact=True).click(timeout=_ONE_TRY_MS)
                return self.settle()
        raise AssertionError(f"The menu {label!r} does not offer {option!r}.")

    def button(self, name):
        """A button of the page itself. The header has a Stop, and the sidebar's tags a Remove."""
        return self.page.get_by_test_id("stMainBlockContainer").get_by_role("button", name=name)

    def start_button(self, lesson):
        """On the Lessons page, by the name of the lesson's file."""
        return self.page.locator(f"[class*=st-key-start-{lesson}-] button").first

    def upload(self, name, content):
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
        self.page.locator("input[type=file]:not([data-testid=stExpander] *)").set_input_files(file)

    def remove_upload(self):
        """Tests share the server's one visitor, so each leaves the Data page as it found it."""
        self.open("/data")
        self.button(re.compile("Remove|Back to the sample")).click()
        self.expect_text("A sample with made-up data")

    def expect_text(self, text):
        expect(self.page.get_by_text(text).first).to_be_visible()
