"""Slides as one HTML file that works offline: an animation, a view, or a lesson's steps."""

import html
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from explorer.errors import InputError
from explorer.figures.animation.base import Animation, batch, to_json
from explorer.figures.animation.bundle import plotly_script, scene_script, scene_style
from explorer.figures.animation.thinned import Thinned

MOST_BYTES = 300 * 10**6
_MOST_FRAMES = 200
_MAILED_FRAME_BYTES = 3_500_000  # with plotly.js, which takes 5 MB, the file stays under 10 MB

Steps = Sequence[Mapping[str, Any]]
"""Each has an `opening` slide, and may have a `closing` one and a `card`: see standalone.js."""


def check_size(animation: Animation) -> None:
    """Refuse an animation whose file would be too large, judged by its last frame."""
    size = len(to_json(animation.frame(len(animation) - 1))) * len(animation)
    if size > MOST_BYTES:
        raise InputError(
            f"This animation would take {size / 1e6:,.0f} MB, past the limit of "
            f"{MOST_BYTES / 1e6:g} MB. Export a shorter or smaller run."
        )


def animation_as_html(animation: Animation, title: str) -> str:
    """Every frame so far, playing at once. `title` may be a user's text."""
    check_size(animation)
    picture = {"animation": animation, "index": 0, "play": True, "label": title}
    return _page(title, [{"opening": {"pictures": [picture]}}])


def slides_as_html(title: str, steps: Steps) -> str:
    """Small enough to mail: the animations share a fixed room, and leave out frames to fit it."""
    slides = [step[key] for step in steps for key in ("opening", "closing") if step.get(key)]
    count = sum("animation" in picture for slide in slides for picture in slide["pictures"])

    def thinned(picture: dict[str, Any]) -> dict[str, Any]:
        whole = picture["animation"]
        some = Thinned(whole, _MOST_FRAMES, _MAILED_FRAME_BYTES // count, picture["index"])
        return picture | {"animation": some, "index": some.kept, "frames": [len(some), len(whole)]}

    return _page(title, _with_animations(steps, thinned))


def _with_animations(steps: Steps, change: Callable[[dict[str, Any]], dict[str, Any]]) -> Steps:
    def changed(slide: dict[str, Any]) -> dict[str, Any]:
        pictures = [change(each) if "animation" in each else each for each in slide["pictures"]]
        return slide | {"pictures": pictures}

    return [
        {**step, **{key: changed(step[key]) for key in ("opening", "closing") if step.get(key)}}
        for step in steps
    ]


def _whole(animation: Animation) -> dict[str, Any]:
    curves, final = animation.curves()
    while not (final or animation.growing):
        curves, final = animation.curves()
    frames = batch(animation, 0, len(animation)) | {"growing": False, "planned": len(animation)}
    return frames | {"baseFigure": animation.base_figure(), "curves": curves}


def _page(title: str, steps: Steps) -> str:
    """Each animation is a block of its own, which the browser reads only when it is shown."""
    blocks: dict[str, str] = {}

    def set_apart(picture: dict[str, Any]) -> dict[str, Any]:
        name = blocks.setdefault(to_json(_whole(picture["animation"])), f"animation-{len(blocks)}")
        return picture | {"animation": name, "figure": None}

    blocks[to_json(_with_animations(steps, set_apart))] = "steps"
    data = "\n".join(
        f'<script id="{name}" type="application/json">{_inert(text)}</script>'
        for text, name in blocks.items()
    )
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{html.escape(title)}</title>
<style>{scene_style()}{scene_style("standalone.css")}</style>
<h1>{html.escape(title)}</h1>
<main><p class="waiting">This page needs JavaScript. If a preview shows only this line, save the
file and open it in a browser.</p></main>
{data}
<script>{plotly_script().read_text(encoding="utf-8")}</script>
<script type="module">{scene_script("standalone.js")}</script>
</html>
"""


def _inert(json: str) -> str:
    """So that a user's text cannot end its script element."""
    return json.replace("<", "\\u003c")
