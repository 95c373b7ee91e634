"""The Diagnosis view's lower part: what the checks found, and every selection in numbers."""

from functools import partial

import streamlit as st

from explorer.analysis.checks import KINDS, Finding, by_kind
from explorer.analysis.flags import Flag, selection_history
from explorer.figures.common.convergence import tracked_charts
from explorer.figures.selection.charts import history_figure
from explorer.phrases import counted
from explorer.ui.components.scene import fill, scene
from explorer.ui.layout import escape_markdown
from explorer.ui.state import address
from explorer.ui.state.memo import memoised
from explorer.ui.views.selection.checks import findings_in
from explorer.ui.views.selection.source import SelectionSource, go_to, run_of

_MOST_BUTTONS = 40
_FOLD = "every selection"


def follow_released_address() -> None:
    """`view=run` was the view of every selection in numbers."""
    if st.query_params.get("view") == "run":
        st.query_params["view"] = "diagnosis"
        st.session_state[_FOLD] = True


def other_findings(source: SelectionSource) -> None:
    """A line for each kind, in order of harm, with a way to its worst case."""
    st.subheader("In its selections", anchor=False)
    findings = findings_in(run_of(source))
    serious, minor = ([each for each in findings if each.is_minor == k] for k in (False, True))
    if not serious:
        st.markdown("The checks found nothing of consequence.")
    _kinds(source, serious, "serious")
    if minor:
        with st.expander(f"By design or of no consequence · {len(minor):,}"):
            _kinds(source, minor, "minor")
    if address.incoming("flags"):
        st.session_state[_FOLD] = True
    fold = st.expander("Every selection in numbers", key=_FOLD, on_change="rerun")
    if fold.open:
        with fold:
            _every_selection(source)


def _kinds(source: SelectionSource, findings: list[Finding], key: str) -> None:
    for kind, group in by_kind(findings).items():
        worst = max(group, key=lambda each: each.harm)
        st.button(
            f"**{KINDS[kind]}**, {counted(len(group), 'time')}. Generation {worst.generation}: "
            + escape_markdown(worst.sentence),
            f"{key}.{kind}",
            on_click=go_to,
            args=(source, "steps", worst.generation, worst.id),
            type="tertiary",
            icon=":material/arrow_forward:",
        )


def _every_selection(source: SelectionSource) -> None:
    run = run_of(source)
    with st.spinner("Reading every generation"):
        history = memoised("selection history", (run, len(run)), lambda: selection_history(run))
    flagged = len({flag.generation for flag in history.flags})
    st.markdown(
        f"{flagged} of {len(run)} generations are flagged. Click a flag or a curve to go there."
    )
    charts, flags = st.columns([3, 2])
    with charts:
        scene(
            history_figure(history, tracked_charts(run)),
            "diagnosis",
            "The run's selections",
            height=fill(13),
            on_pick=partial(go_to, source, "steps"),
        )
    with flags:
        _flag_buttons(source, history.flags)


def _flag_buttons(source: SelectionSource, flags: list[Flag]) -> None:
    kinds = {"all": "All", "indicator": "HV fell", "p": "p", "normalisation": "Scale"}
    kind = address.choice("Kind of flag", kinds, "flags", kind="tabs")
    shown = [flag for flag in reversed(flags) if kind in ("all", flag.kind)]
    shown.sort(key=lambda flag: -flag.harm)
    with st.container(height=400, border=False, gap=None):
        for flag in shown[:_MOST_BUTTONS]:
            label = f"**{flag.generation}** · {escape_markdown(flag.text)}"
            st.button(
                label,
                f"flag.{flag.generation}.{flag.kind}",
                on_click=go_to,
                args=(source, "steps", flag.generation),
                type="tertiary",
            )
        if len(shown) > _MOST_BUTTONS or not shown:
            st.caption(
                f"{_MOST_BUTTONS} of {len(shown)}, the worst and latest first; the curves mark all."
                if shown
                else "None."
            )
