"""The one component that shows figures. Unlike `st.plotly_chart` it keeps the camera and zoom."""

import secrets
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from explorer.execution.live_run import LiveRun
from explorer.figures.animation.base import Animation, batch, to_json
from explorer.figures.animation.bundle import scene_script, scene_style
from explorer.figures.common.naming import named_figure
from explorer.ui import on_screen
from explorer.ui.server.routes import ANIMATIONS
from explorer.ui.server.services import services, visitor
from explorer.ui.state import current_run
from explorer.ui.state.callbacks import with_value

PRESENTATION_SCALE = 1.35


def is_phone() -> bool:
    """Guessed from the browser's name, until the browser has said how wide its screen is."""
    narrow = st.session_state.setdefault(
        "narrow", "Mobi" in st.context.headers.get("User-Agent", "")
    )
    mount_unseen(
        "screen-width",
        {"narrow": narrow},
        "screen_width.js",
        lambda event: st.session_state.update(narrow=bool(event["narrow"])),
    )
    return narrow


def watch(key: str, digests: dict[str, str]) -> None:
    """Run the page again once one of these routes answers with another text than it has here."""
    mount_unseen(f"{key}-watch", {"digests": digests}, "watch.js")


def fill(reserved_rem: float = 13) -> str:
    """A height that takes the whole window but for so much room for what is above and below."""
    return f"max(20rem, 100vh - {reserved_rem}rem)"


LARGE = fill()


def scene(
    figure: go.Figure,
    key: str,
    label: str,
    *,
    height: str = LARGE,
    on_pick: Callable[[int], object] | None = None,
) -> None:
    """Show a still figure. `label` describes it to a screen reader.

    A click on a point calls `on_pick` with its `customdata`, before the page runs again.
    """

    def on_event(event: dict[str, Any]) -> None:
        if on_pick:
            on_pick(int(event["id"]))

    text = to_json(named_figure(figure, on_screen.names()))
    # Only a figure with a `uirevision` says that its next version has the same axes.
    subject = _subject(key) if figure.layout.uirevision else str(hash(text))
    shown = {"figure": text, "label": label, "subject": subject}
    on_screen.note("pictures", lambda: shown | {"name": key, "height": height})
    mount(key, shown | {"height": height}, on_event)


def _subject(key: str) -> str:
    """Changes when a scene's points come from elsewhere, which ends the user's zoom."""
    return f"{key} {st.query_params.get('source')} {current_run.token()} {id(visitor().front)}"


@dataclass
class _Showing:
    identity: Hashable
    animation: Animation
    data: dict[str, str]
    index: int = -1
    cue: str = ""
    play: bool = False
    cued_index: int = 0


def player(
    make_animation: Callable[[], Animation],
    identity: Hashable,
    key: str,
    label: str,
    *,
    index: int | None = None,
    play: bool = False,
    selected: Sequence[int] = (),
    height: str = LARGE,
    on_rest: Callable[[int], object] | None = None,
    on_pick: Callable[[int], object] | None = None,
) -> None:
    """Show an animation, which must have a frame already, with its timeline.

    Args:
        make_animation: called again only when `identity` changes.
        index: the frame to be at. It jumps only when this differs from where it last rested.
        play: start playing now.
        selected: ids to draw a ring around.
        on_rest: called with the frame at which the user pauses, steps or clicks.
    """
    slot = f"animation.{key}"
    before: _Showing | None = st.session_state.get(slot)
    if before and before.identity == identity:
        showing = before
    else:
        showing = st.session_state[slot] = _load(make_animation(), identity, index or 0, before)
    returned = f"scene.{key}" not in st.session_state  # Streamlit drops a widget that was not shown
    moved = index is not None and index != showing.index
    if play or moved or returned or before is None:
        showing.index = showing.cued_index = max(showing.index, 0) if index is None else index
        showing.cue, showing.play = secrets.token_hex(4), play

    def on_event(event: dict[str, Any]) -> None:
        rested = st.session_state.get(slot, showing).index = max(int(event["index"]), 0)
        if on_rest:
            on_rest(rested)
        if on_pick and "id" in event:
            on_pick(int(event["id"]))

    position: dict[str, object] = {
        "cue": showing.cue,
        "index": showing.cued_index,
        "play": showing.play,
    }
    position["rested"] = showing.index
    look = {"label": label, "height": height, "selected": [int(each) for each in selected]}
    look["subject"] = _subject(key)
    whole = {"name": key, "figure": showing.data["figure"], "animation": showing.animation}
    on_screen.note("pictures", lambda: whole | look | {"index": showing.index})
    mount(key, showing.data | position | look, on_event)


def run_player(
    live: LiveRun,
    make_animation: Callable[[], Animation],
    settings: Hashable,
    key: str,
    label: str,
    **more: Any,
) -> None:
    """A `player` with a frame a generation, tied to the current generation of the current run."""
    play = current_run.unplayed()
    chosen = current_run.chosen_generation()
    index = None if chosen is None else chosen - 1
    if chosen is None and (play or f"scene.{key}" not in st.session_state):
        index = 0 if play else len(live.run) - 1
    player(
        make_animation,
        (live, live.job, settings),
        key,
        label,
        index=index,
        play=play,
        on_rest=lambda index: current_run.set_generation(index + 1),
        **more,
    )
    if play:  # only now, since a click can break off the script at any line above
        current_run.mark_played()


def _load(
    animation: Animation, identity: Hashable, index: int, before: _Showing | None
) -> _Showing:
    token, animation.names = secrets.token_urlsafe(12), on_screen.names()
    services().animations[visitor().id, token] = animation
    opening = batch(animation, min(index, len(animation) - 1), 1) | {"url": f"{ANIMATIONS}/{token}"}
    data = {"figure": to_json(animation.base_figure()), "animation": to_json(opening)}
    if before is None:
        return _Showing(identity, animation, data)
    return replace(before, identity=identity, animation=animation, data=data)


def mount_unseen(
    key: str, data: dict[str, Any], script: str, on_event: Callable[[dict[str, Any]], object] = id
) -> None:
    """A script that draws nothing, and takes no room."""
    with st.container(key=f"unseen-{key}"):
        mount(key, data, on_event, script=script)


def mount(
    key: str,
    data: dict[str, Any],
    on_event: Callable[[dict[str, Any]], object],
    *,
    script: str = "component.js",
) -> None:
    """Hand data to a script of assets/scene, which reports back through `on_event`."""
    # Registered on every use: a registration belongs to one Streamlit runtime.
    component = st.components.v2.component(
        f"explorer_{script.removesuffix('.js')}",
        js=scene_script(script),
        css=scene_style(),
        isolate_styles=False,
    )
    scale = PRESENTATION_SCALE if st.session_state.get("presenting") else 1
    widget = f"scene.{key}"

    def on_change(state: dict[str, Any]) -> None:
        event, run = state.get("event"), current_run.token()
        if event and event.get("run", run) == run:  # else it is about the run before
            on_event(event)

    common = {"name": key, "scale": scale, "run": current_run.token(), **on_screen.cues()._asdict()}
    common["screen"] = on_screen.screen().token
    component(key=widget, data=data | common, on_event_change=with_value(widget, on_change))
