"""How the current run is doing, with Stop and Continue."""

import numpy as np
import streamlit as st

from explorer.execution.jobs import State
from explorer.execution.live_run import LiveRun
from explorer.limits import MAX_VALUE
from explorer.phrases import counted
from explorer.runs.cautions import cautions
from explorer.runs.logged import not_recorded
from explorer.runs.record import Run
from explorer.runs.spec import UNKNOWN_SEED
from explorer.ui.components.downloads import download
from explorer.ui.layout import errors_shown, escape_markdown
from explorer.ui.server.services import services
from explorer.ui.state import current_run

_GLANCE_SECONDS = 1.0
_UNEVEN_SCALES = 10


def require_a_generation(live: LiveRun) -> None:
    """Wait for something to draw. If the run ends without it, so does the script, saying why."""
    place = st.empty()
    if not live.begun.wait(_GLANCE_SECONDS):
        with place.container(horizontal=True, vertical_alignment="center"):
            bar = st.progress(0.0, _activity(live))
            _stop_button("stop.early")
        while not live.begun.wait(_GLANCE_SECONDS):
            bar.progress(0.0, _activity(live))  # which also lets a click interrupt the wait
        place.empty()
    if not len(live.run):
        run_status(live)
        st.stop()


def run_status(live: LiveRun) -> None:
    """One row: progress and Stop while the run grows, then its size and Continue."""
    if live.growing:
        # In a crowd, redrawing every bar would slow the runs that they all wait for.
        seconds = _GLANCE_SECONDS * (3 if services().pool.crowded else 1)
        st.fragment(_progress, run_every=seconds)(live)
        return
    run, planned = live.run, live.run.spec.planned_generations
    if live.job and live.state == State.FAILED:
        kept = f" It keeps the {counted(len(run), 'generation')} so far." if len(run) else ""
        st.error(f"The run failed. {escape_markdown(live.job.error)}{kept}")
        if call := live.failed_call:
            label = "Download the pool, with the lines that repeat the call"
            download(label, call.script, f"{call.name} failed call", ".py")
    with st.container(horizontal=True, vertical_alignment="center"):
        length = (
            f"{len(run):,} generations" if live.complete else f"stopped at {len(run)} of {planned}"
        )
        spent = run.last.spent if len(run) else 0
        st.caption(f"{run_summary(run)} · {length} · {spent:,} evaluations")
        if run.ending:
            st.caption(escape_markdown(run.ending))
        if run.is_logged:
            st.caption(not_recorded(run))
        more = min(100, planned) if live.complete else planned - len(run)
        if run.algorithm:
            label = f"Continue for {more:,} more"
            st.button(
                label,
                on_click=errors_shown()(current_run.extend),
                args=(len(run) + more,),
                icon=":material/resume:",
            )


def _progress(live: LiveRun) -> None:
    if not live.growing:
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.progress(min(len(live.run) / live.run.spec.planned_generations, 1.0), _activity(live))
        _stop_button("stop")


@st.fragment(run_every=0.5)
def rerun_at_rest(*lives: LiveRun) -> None:
    """For a page that has more to say once these runs have stopped growing."""
    if not any(live.growing for live in lives):
        st.rerun()


def _stop_button(key: str) -> None:
    if st.button("Stop", key, icon=":material/stop:") and not current_run.stop():
        st.toast("Others are watching this same run, so it goes on for them.")


def _activity(live: LiveRun) -> str:
    if delay := live.job and services().pool.delay(live.job):
        return delay
    if len(live.run):
        return f"Computing generation {len(live.run):,} of {live.run.spec.planned_generations:,}."
    return "Starting the run."


def run_summary(run: Run) -> str:
    """Markdown for what was run, with the population that it really has."""
    spec = run.spec
    size = f"population {spec.real_pop_size}"
    if spec.real_pop_size != spec.pop_size:
        size += f" (not {spec.pop_size}: one for each reference direction)"
    seed = "" if spec.seed == UNKNOWN_SEED else f" · seed {spec.seed}"
    engine = f" · {spec.engine} engine" if spec.entry and spec.entry.engine else ""
    return f"{escape_markdown(spec.title)}{engine} · {size}{seed}"


def run_warnings(run: Run) -> None:
    """What would mislead someone who only looked at the picture."""
    invalid = int(np.isinf(run.solutions.violation).sum())
    if invalid:
        st.warning(
            f"{invalid:,} of {run.evaluations:,} evaluations gave an undefined value, or one "
            f"beyond ±{MAX_VALUE:g}. They count as infeasible and are not drawn."
        )
    for caution in filter(None, [run.spec.caution, *cautions(run)]):
        st.warning(caution)
    entry, front = run.spec.entry, run.F if run.true_front is None else run.true_front
    if entry and not entry.normalises:
        F = run.generation(1).F
        spans = [
            np.ptp(points, axis=0)
            for points in (front, F[np.isfinite(F).all(axis=1)])
            if len(points)
        ]
        if any(span.max() > _UNEVEN_SCALES * span.min() > 0 for span in spans):
            st.warning(
                f"{entry.title} does not normalise, and these objectives differ widely in scale, "
                "so it may cover only part of the front."
            )
