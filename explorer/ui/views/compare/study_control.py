"""The visitor's studies: starting, stopping and finding them again, and their progress."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import streamlit as st

from explorer.errors import InputError
from explorer.filesystem import atomic_write
from explorer.studies.running.background import BackgroundStudy
from explorer.studies.running.runners import LocalRunner
from explorer.studies.store import Store
from explorer.studies.study import Study
from explorer.studies.study_file import parse_study
from explorer.ui.layout import escape_markdown, show_error
from explorer.ui.server.services import services, visitor
from explorer.ui.server.visitors import GUEST_STUDY_CELLS

OWN, PAPER = "study", "paper"
MOST_CELLS = 20_000  # the page keeps every cell's indicators in memory
_GLANCE_SECONDS = 0.2  # enough to gather a small study that is stored
_REFRESH_SECONDS = 1.0
_MOST_FAILURES = 5


def store() -> Store:
    return Store.under(visitor().folder)


def kept(slot: str) -> BackgroundStudy | None:
    return visitor().kept.get(slot)


def admit(study: Study) -> None:
    """Refuse a study that is too large for the page, or for a guest."""
    if len(study) > MOST_CELLS:
        raise InputError(
            f"The page takes up to {MOST_CELLS:,} runs, not {len(study):,}. "
            "Run this study with the command pareto-explorer study."
        )
    if not visitor().is_host:
        for place in study.only(seeds=1).places():
            if cell := study.task(*place).cell:
                visitor().admit(cell.spec, len(study))


def start(slot: str, study: Study) -> BackgroundStudy:
    """Run a study in the background, in place of the one in that slot."""
    admit(study)
    if earlier := kept(slot):
        earlier.stop()
    background = BackgroundStudy(study, store(), LocalRunner(services().pool, visitor().id))
    visitor().kept[slot] = background
    background.wait(_GLANCE_SECONDS)
    return background


def look_at(study: Study) -> BackgroundStudy:
    """What is stored of a study. Nothing is run."""
    background = BackgroundStudy(study, store())
    background.wait(_GLANCE_SECONDS)
    return background


def checked(text: str) -> Study:
    """The study in a visitor's text, if it may be run here."""
    most = MOST_CELLS if visitor().is_host else GUEST_STUDY_CELLS
    study = parse_study(text, offered=services().manager.own_algorithms, max_cells=most)
    if not visitor().is_host and any(each.newton_is_extra for each in study.configs):
        raise InputError("On a shared server Newton's cost must be within the budget, not extra.")
    admit(study)
    return study


def start_own(text: str) -> BackgroundStudy:
    """Start the study in a text, and note it down so that it outlives the server."""
    study = checked(text)
    store().prepare()
    with atomic_write(_latest()) as file:
        file.write(text.encode())
    return start(OWN, study)


def own() -> BackgroundStudy | None:
    """The visitor's study, also if it was started before the server was."""
    if kept(OWN) is None and (text := latest_text()):
        try:
            visitor().kept[OWN] = look_at(checked(text))
        except InputError as error:
            show_error(f"Your last study cannot be opened. {error}")
    return kept(OWN)


def latest_text() -> str:
    with suppress(OSError):
        return _latest().read_text(encoding="utf-8", errors="replace")
    return ""


def _latest() -> Path:
    return store().folder.parent / "latest.toml"


def follow(slot: str, background: BackgroundStudy, show: Callable[[], None]) -> None:
    """The progress, then `show()`; both are drawn anew for as long as results come in."""
    was_busy = background.busy

    @st.fragment(run_every=_REFRESH_SECONDS if was_busy else None)
    def view() -> None:
        if background.busy != was_busy:
            st.rerun()
        with st.container():
            _progress(slot, background, was_busy)
            _troubles(background)
        show()

    view()


def _progress(slot: str, background: BackgroundStudy, busy: bool) -> None:
    progress = background.progress
    if progress.complete and not busy:
        return
    words = progress.describe(running=busy and background.runs_cells)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.progress(min(progress.settled / progress.total, 1.0), words)
        if busy and background.runs_cells:
            if st.button("Stop", icon=":material/stop:"):
                background.stop()
                background.wait(5 * _GLANCE_SECONDS)
                st.rerun()
            return
        label = "Try again" if progress.settled == progress.total else "Resume"
        pressed = st.button(
            label if progress.settled else "Start", type="primary", icon=":material/play_arrow:"
        )
    if pressed:
        try:
            start(slot, background.study)
        except InputError as error:
            show_error(error)
        else:
            st.rerun()


def _troubles(background: BackgroundStudy) -> None:
    if background.error:
        st.error(f"The study broke off. {escape_markdown(background.error)}")
    if failures := background.progress.failures():
        more = len(failures) - _MOST_FAILURES
        lines = failures[:_MOST_FAILURES] + ([f"And {more} more."] if more > 0 else [])
        st.warning("  \n".join(map(escape_markdown, lines)))
