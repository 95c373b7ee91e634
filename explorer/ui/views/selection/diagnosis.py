"""The Diagnosis view: the grade, what is missing, when it was lost, and what else was found."""

from functools import partial

import streamlit as st

from explorer.analysis.diagnosis.result import Diagnosis, diagnose_fully
from explorer.analysis.diagnosis.wording import PART_MEANINGS
from explorer.figures.selection.diagnosis import grade_figure, missing_figure
from explorer.files.front import Front
from explorer.runs.record import Run
from explorer.ui.components.run_status import rerun_at_rest
from explorer.ui.components.scene import fill, scene
from explorer.ui.layout import errors_shown, escape_markdown, finding
from explorer.ui.server.services import visitor
from explorer.ui.state import address, current_run
from explorer.ui.state.heavy_work import for_visitor
from explorer.ui.state.memo import memoised
from explorer.ui.views.selection.findings import other_findings
from explorer.ui.views.selection.loss import last_members, trace_panel
from explorer.ui.views.selection.source import SelectionSource, go_to, run_of

_LEAST_PART = 0.05


def diagnosis_view(source: SelectionSource) -> None:
    run, live = run_of(source), current_run.live_run()
    if live and live.growing:
        st.info("A run is diagnosed once it has come to rest. Stop it, or let it finish.")
        rerun_at_rest(live)
        return
    with st.container(), errors_shown():  # with nothing feasible there is no grade
        _grade(source, run)
    other_findings(source)


def _grade(source: SelectionSource, run: Run) -> None:
    reference = _choose_reference(run)
    identity = run, len(run), reference
    work = partial(for_visitor, "Grading the run", diagnose_fully, run.without_problem())
    with st.container():
        diagnosis = memoised("diagnosis", identity, lambda: work(reference and reference.best))
    finding(diagnosis.headline)
    picture, words = st.columns([5, 2] if source.space.has_parallel else [3, 2])
    with picture:
        label = "The result on its reference, with the missing regions painted"
        scene(missing_figure(source.space, diagnosis), "missing", label, height=fill(15))
    with words:
        remarks = list(map(escape_markdown, diagnosis.remarks))
        st.markdown("".join(remarks[:1]))
        trace = trace_panel(diagnosis, identity) if diagnosis.missing else None
        st.markdown(" ".join(remarks[1:]))
        _parts(diagnosis)
    if trace and trace.members:
        last_members(source, diagnosis, trace)
    st.subheader("Over the generations", anchor=False)
    figure = grade_figure(diagnosis, trace.generations if trace else None)
    label = "The IGD and the shares of its excess in each generation"
    scene(figure, "grade", label, height="24rem", on_pick=partial(go_to, source, "steps"))


def _choose_reference(run: Run) -> Front | None:
    front = visitor().front
    if front is None or front.objectives.maximise != run.objectives.maximise:
        return None
    own = "Its archive" if run.true_front is None else "The true front"
    with st.sidebar:
        options = {"own": own, "upload": "Your front"}
        return front if address.choice("Judge by", options, "judge") == "upload" else None


def _parts(diagnosis: Diagnosis) -> None:
    """In order of harm."""
    if diagnosis.ratio > 1:
        for part, share in sorted(diagnosis.parts.items(), key=lambda pair: -pair[1]):
            if share >= _LEAST_PART:
                st.progress(share, f"**{share:.0%}** of the excess: {PART_MEANINGS[part]}")
    st.caption(
        f"The IGD is {diagnosis.igd:.3g}, and the least found for {len(diagnosis.F):,} points is "
        f"{diagnosis.floor:.3g}. Each objective's range over the reference counts as 1."
    )
