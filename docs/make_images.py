"""Take the manual's pictures from the real app: `python -m docs.make_images [NAME ...]`."""

import io
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect, sync_playwright

from tests.browser.driving import App, launch, new_phone
from tests.rules import FAULTY
from tests.server import serving

IMAGES = Path(__file__).with_name("images")
DTLZ2 = "algorithm=age-moea-ii&problem=dtlz2"
PICTURES = {
    "geometry": f"/geometry?{DTLZ2}&generation=18&rays=1",
    "shape": "/geometry?problem=re34&pop_size=600",
    "trade-offs": "/geometry?problem=re61&pop_size=300&view=trade-offs",
    "models": "/geometry?problem=convex-dtlz2&view=models",
    "distances": f"/distances?{DTLZ2}",
    "selection": f"/selection?{DTLZ2}&generation=74&solution=6091",
    "diagnosis": "/selection?algorithm=age-moea-ii&problem=dtlz7&view=diagnosis&trace=1",
    "checks": "/selection?algorithm=python:crowded&problem=zdt1&generations=60&view=checks",
    "neural-gas": "/neural-gas?algorithm=ts-moea-epf&problem=maf7&generation=150",
    "newton": "/newton?algorithm=nsga-ii&problem=dtlz2&generations=40",
    "compare": f"/compare?{DTLZ2}&generations=60&generation=60",
    "data": "/data",
    "lessons": "/?lesson=1-dominance",
}
GENERATIONS = (1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 17, 20, 24, 28, 34, 40, 50, 60)
_CURVES_MS = 3000  # they fill in behind the picture


def show(app: App, address: str) -> None:
    app.open(address)
    app.page.wait_for_selector(".scene[data-drawn]")
    expect(app.button("Stop")).to_have_count(0)
    expect(app.page.get_by_role("button", name="Pause")).to_have_count(0)
    app.settle()
    app.page.wait_for_timeout(_CURVES_MS)


def screenshot(app: App) -> Image.Image:
    return Image.open(io.BytesIO(app.page.screenshot())).convert("RGB")


def animation(app: App) -> None:
    show(app, f"/?{DTLZ2}&generations=60&generation=60")
    frames = []
    for generation in GENERATIONS:
        app.seek("run", generation)
        app.scene("run").get_by_label("Timeline").blur()
        app.page.wait_for_url(f"**generation={generation}*")
        app.settle()
        frames.append(screenshot(app))
    palette = frames[len(frames) // 2].quantize(255, Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    pauses = [250] * len(rest) + [2000]
    first.save(IMAGES / "run.gif", save_all=True, append_images=rest, duration=pauses, loop=0)


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as home,
        serving(Path(home), "--workers", "2", "--algorithm", FAULTY) as server,
        sync_playwright() as playwright,
    ):
        browser = launch(playwright)
        tab = browser.new_page(viewport={"width": 1280, "height": 720})
        app = App(tab, server.url)
        if not sys.argv[1:]:
            animation(app)
            phone = App(new_phone(browser).new_page(), server.url)
            phone.page.goto(f"{server.url}/?lesson=3-chord-and-geodesic")
            phone.page.wait_for_selector(".scene[data-drawn]")
            phone.page.wait_for_timeout(_CURVES_MS)
            screenshot(phone).save(IMAGES / "phone.png", optimize=True)
            phone.page.close()
        for name in sys.argv[1:] or PICTURES:
            show(app, PICTURES[name])
            screenshot(app).save(IMAGES / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main()
