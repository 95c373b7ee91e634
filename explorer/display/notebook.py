"""A run as the player, inside a notebook's output: it needs no server and no network."""

import html

from explorer.execution.live_run import LiveRun
from explorer.figures.animation.html_export import animation_as_html
from explorer.figures.animation.thinned import Thinned
from explorer.figures.common.axis_ranges import starts_far_away
from explorer.figures.run import RunAnimation, View
from explorer.runs.record import Run

MOST_FRAMES = 60
MOST_FRAME_BYTES = 3 * 10**6


def player_html(run: Run) -> str:
    """A frame keeps its scripts and styles apart from the notebook's."""
    whole = RunAnimation(LiveRun(run), View(follow=starts_far_away(run)))
    thinned = Thinned(whole, MOST_FRAMES, MOST_FRAME_BYTES)
    title = run.spec.title
    if len(thinned) < len(run):
        title += f" ({len(thinned)} of {len(run):,} generations)"
    page = animation_as_html(thinned, title).replace("&", "&amp;").replace('"', "&quot;")
    look = "width: 100%; height: 620px; border: 0"
    return f'<iframe title="{html.escape(title)}" style="{look}" srcdoc="{page}"></iframe>'
