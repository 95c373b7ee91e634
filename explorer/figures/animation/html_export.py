"""An animation as one HTML file that plays offline."""

import html

from explorer.errors import InputError
from explorer.figures.animation.base import Animation, batch, to_json
from explorer.figures.animation.bundle import plotly_script, scene_script, scene_style

MOST_BYTES = 300 * 10**6


def check_size(animation: Animation) -> None:
    """Refuse an animation whose file would be too large, judged by its last frame."""
    size = len(to_json(animation.frame(len(animation) - 1))) * len(animation)
    if size > MOST_BYTES:
        raise InputError(
            f"This animation would take {size / 1e6:,.0f} MB, past the limit of "
            f"{MOST_BYTES / 1e6:g} MB. Export a shorter or smaller run."
        )


def animation_as_html(animation: Animation, title: str) -> str:
    """Every frame so far, with the player and plotly.js inside. `title` may be a user's text."""
    check_size(animation)
    curves, final = animation.curves()
    while not (final or animation.growing):
        curves, final = animation.curves()
    whole = batch(animation, 0, len(animation)) | {"growing": False, "planned": len(animation)}
    data = to_json(whole | {"baseFigure": animation.base_figure(), "curves": curves}).replace(
        "<", "\\u003c"
    )
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>{html.escape(title)}</title>
<style>
:root {{ color-scheme: light dark; font-family: system-ui, sans-serif; }}
.scene {{ --height: calc(100vh - 6rem); }}
body {{ margin: 1rem 2rem; }} h1 {{ font-size: 1.4rem; margin: 0 0 0.5rem; }}
{scene_style()}
</style>
<h1>{html.escape(title)}</h1>
<div class="scene"></div>
<script id="animation" type="application/json">{data}</script>
<script>{plotly_script().read_text(encoding="utf-8")}</script>
<script type="module">{scene_script("standalone.js")}</script>
</html>
"""
