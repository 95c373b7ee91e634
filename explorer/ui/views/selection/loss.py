"""The Diagnosis view's trace: the experiment, and the last members of the lost region."""

from collections.abc import Hashable

import numpy as np
import streamlit as st

from explorer.analysis.diagnosis.experiment import (
    MOST_RESTARTS,
    TraceProgress,
    calls_own_problem,
    cost,
    why_no_restarts,
)
from explorer.analysis.diagnosis.result import Diagnosis
from explorer.analysis.diagnosis.trace import LossTrace, why_dropped
from explorer.analysis.what_if import Selection
from explorer.execution.trace_job import TraceJob
from explorer.figures.selection.diagnosis import last_members_figure
from explorer.runs.record import Run
from explorer.ui.components.scene import fill, scene
from explorer.ui.layout import errors_shown, escape_markdown, finding, remark
from explorer.ui.server.services import services, visitor
from explorer.ui.state import address
from explorer.ui.state.memo import memoised
from explorer.ui.views.selection.source import SelectionSource, go_to, run_of

_MOST_REASONS = 3


def trace_panel(diagnosis: Diagnosis, identity: Hashable) -> LossTrace:
    """What the record says, until the restarts have said more."""
    run, held = diagnosis.run, memoised("trace", identity, list[TraceJob])
    assert run is not None
    # A link may start the restarts, but never those that call a user's own problem.
    if address.incoming("trace") == "1" and not (held or calls_own_problem(run)):
        _start(held, diagnosis, run)
    latest = held[0].latest if held else None
    trace = latest if isinstance(latest, LossTrace) else diagnosis.trace(restarts=0)
    address.write({"trace": "1" if held else None})
    with st.container(border=True):
        if diagnosis.missing[1:]:
            st.caption(escape_markdown(f"The largest region is {diagnosis.missing[0].name}."))
        verdict, _, evidence = trace.sentence.partition(". ")
        finding(verdict + "." * bool(evidence))
        if evidence:
            st.markdown(escape_markdown(evidence))
        if held and not held[0].job.ended.is_set():
            st.fragment(_progress, run_every=0.5)(held)
        elif not trace.restarts:
            if held and held[0].job.error:
                st.error(escape_markdown(f"The restarts failed. {held[0].job.error}"))
            _offer(held, diagnosis, run)
    return trace


def _why_not(run: Run) -> str:
    if run.spec.problem.external and not services().manager.reference_of(run.spec.problem):
        return why_no_restarts(run) or "To restart it, start the app with its --problem."
    return why_no_restarts(run)


def _offer(held: list[TraceJob], diagnosis: Diagnosis, run: Run) -> None:
    if reason := _why_not(run):
        st.caption(escape_markdown(f"Restarts were not tried. {reason}"))
        return
    st.button(
        "Bad luck or a habit? Try restarts",
        on_click=_start,
        args=(held, diagnosis, run),
        type="primary",
        icon=":material/replay:",
    )
    st.caption(escape_markdown(cost(run)))


@errors_shown()
def _start(held: list[TraceJob], diagnosis: Diagnosis, run: Run) -> None:
    """A second click finds the first one's job under way."""
    if not _why_not(run) and (not held or held[0].job.error):
        visitor().admit(run.spec, MOST_RESTARTS)
        problem = services().manager.reference_of(run.spec.problem)
        held[:] = [TraceJob(services().pool, visitor().id, diagnosis, problem)]


def _progress(held: list[TraceJob]) -> None:
    if (
        not held
        or held[0].job.ended.is_set()
        or not isinstance(step := held[0].latest, TraceProgress)
    ):
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.progress(step.share, services().pool.delay(held[0].job) or f"{step.activity} …")
        st.button("Stop", "stop.trace", on_click=held.clear, icon=":material/stop:")


def last_members(source: SelectionSource, diagnosis: Diagnosis, trace: LossTrace) -> None:
    run, occupancy = run_of(source), diagnosis.occupancy
    numbers = {str(number): str(number) for number, _ in trace.members}
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("Its last members, in generation", anchor=False, width="content")
        end = trace.generations[1] if trace.generations else len(run)
        last = str(max((n for n, _ in trace.members if n <= end), default=trace.members[0][0]))
        number = int(address.choice("Generation", numbers, "lost_in", kind="tabs", default=last))
    dropped, kept = occupancy.dropped(number), occupancy.members[number - 1]
    picture, words = st.columns([3, 2])
    with picture:
        figure = last_members_figure(source.space, Selection.recorded(run, number), dropped, kept)
        scene(
            figure,
            "last-members",
            "That selection, with a ring around each member of the region that it dropped",
            height=fill(15),
            on_pick=lambda solution: go_to(source, "steps", number, solution),
        )
    with words:
        for member in np.sort(dropped)[::-1][:_MOST_REASONS].tolist():
            with st.container(border=True, gap=None):
                remark(f"#{member}: Dropped.", why_dropped(run, number, member))
                st.button(
                    f"See #{member} step by step",
                    on_click=go_to,
                    args=(source, "steps", number, member),
                    type="tertiary",
                    icon=":material/arrow_forward:",
                )
        more = f"{len(dropped) - _MOST_REASONS:,} more went; click any for its reason. "
        st.caption(f"{more * (len(dropped) > _MOST_REASONS)}Left in the region: {len(kept):,}.")
