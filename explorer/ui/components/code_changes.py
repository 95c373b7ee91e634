"""Above every page: the file of the current run's rule was saved, and what that changed."""

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from explorer.analysis.checks import findings_of
from explorer.execution.live_run import LiveRun
from explorer.indicators import Yardstick
from explorer.runs.record import Run
from explorer.runs.spec import OWN_CODE, RunSpec
from explorer.ui.components.run_status import rerun_at_rest
from explorer.ui.components.scene import watch
from explorer.ui.layout import errors_shown, escape_markdown, format_number
from explorer.ui.server.routes import CODE
from explorer.ui.server.services import services, visitor
from explorer.ui.state import current_run
from explorer.ui.state.heavy_work import in_worker
from explorer.ui.state.memo import memoised

_SETTINGS = "pop_size", "generations", "evaluations", "seed", "epsilon_constraints", "horizon"
_EDITED = "edited"  # the run before the edit, and the key of the one after it


def code_changes() -> None:
    live, own = current_run.live_run(), services().manager.own_algorithms
    shown = live.run.spec.algorithm if live and not live.run.spec.entry else None
    # The host may be using any of the rules, as a rival or in a what-if.
    digests = {name: own.digest(name) for name in own if name == shown or visitor().is_host}
    if not digests:
        return
    watch("code", {f"{CODE}/{name}": digest for name, digest in digests.items()})
    if live and shown in digests:
        _compare_with_file(live, digests[shown])


def _compare_with_file(live: LiveRun, digest: str) -> None:
    own, name = services().manager.own_algorithms, live.run.spec.algorithm
    before, key = st.session_state.get(_EDITED, (None, ""))
    file = escape_markdown(own.file_name(name))
    if digest != live.run.spec.versions.get(OWN_CODE):
        with _strip(), errors_shown():
            st.markdown(f":material/edit: **{file} has changed** since this run.")
            own.entry(name)  # if the file does not load, the reason stands in the button's place
            st.button("Run it again", on_click=_run_again, args=(live,), type="primary")
    elif key == live.run.spec.key and live.growing:
        rerun_at_rest(live)
    elif key == live.run.spec.key and live.complete and len(before):
        _what_changed(before, live.run)


def _strip() -> DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="center", key="code-strip")


@errors_shown()
def _run_again(live: LiveRun) -> None:
    """The same spec with the new code, at the generation that is on screen."""
    spec = live.run.spec
    entry = services().manager.own_algorithms.entry(spec.algorithm)
    known = {parameter.name for parameter in entry.parameters}
    spec = RunSpec.plan(
        entry,
        spec.problem,
        **{name: getattr(spec, name) for name in _SETTINGS},
        parameters={name: value for name, value in spec.parameters.items() if name in known},
    )
    current_run.open_run(spec, current_run.chosen_generation())
    # After an edit that failed, the last run that finished is the one to compare with.
    earlier, key = st.session_state.get(_EDITED, (None, ""))
    failed = key == live.run.spec.key and not live.complete
    st.session_state[_EDITED] = earlier if failed else live.run, spec.key


def _what_changed(before: Run, after: Run) -> None:
    with _strip(), errors_shown():
        sentence = memoised("edit", (before, after), lambda: _comparison(before, after))
        st.markdown(f"**Since the edit:** {escape_markdown(sentence)}")
        if visitor().is_host and before.algorithm and after.algorithm:
            with st.popover("The edit"):
                own = services().manager.own_algorithms
                st.code(own.edits(before.algorithm, after.algorithm), "diff")
        st.button("Dismiss", on_click=st.session_state.pop, args=(_EDITED, None), type="tertiary")


def _comparison(before: Run, after: Run) -> str:
    shared = range(1, min(len(before), len(after)) + 1)
    first = next(
        (
            n
            for n in shared
            if not np.array_equal(before.generation(n).ids, after.generation(n).ids)
        ),
        None,
    )
    parts = [
        f"the survivors first differ in generation {first}"
        if first
        else "the survivors are the same"
    ]
    front = after.true_front
    yardstick = (
        Yardstick.around_best([before.F, after.F]) if front is None else Yardstick.shared(front)
    )
    if yardstick:
        old, new = (
            format_number(yardstick.measure("hv", run.F, samples=2**14)) for run in (before, after)
        )
        parts.append(f"HV {old} → {new}")
    counts = [
        len(in_worker("Checking both runs", findings_of, run.without_problem()))
        for run in (before, after)
    ]
    return "; ".join([*parts, f"findings {counts[0]:,} → {counts[1]:,}."])
