"""The Checks view: what looks like a fault, by kind, each a click from its point."""

from functools import partial

import streamlit as st

from explorer.analysis.checks import (
    KINDS,
    NEED_THE_RULE,
    Finding,
    by_kind,
    findings_of,
    what_was_not_tried,
)
from explorer.figures.selection.charts import findings_figure
from explorer.phrases import counted
from explorer.ui.components.scene import scene
from explorer.ui.layout import escape_markdown, finding
from explorer.ui.state.heavy_work import for_visitor
from explorer.ui.state.memo import memoised
from explorer.ui.views.selection.source import SelectionSource, go_to, run_of

_MOST_BUTTONS = 6


def checks_view(source: SelectionSource) -> None:
    run = run_of(source)
    work = partial(for_visitor, "Checking every generation", findings_of, run.without_problem())
    with st.container():
        findings = memoised("findings", (run, len(run)), work)
    groups, length = by_kind(findings), counted(len(run), "generation")
    suspect = [each for each in findings if not each.by_design]
    if suspect:
        finding(f"{counted(len(suspect), 'finding')} in {length}. Click one to see its point.")
    elif findings:
        finding(f"Nothing in {length} but what this rule is known to do by design.")
    else:
        finding(f"No finding in {length}.")

    def jump(generation: int) -> None:
        first = next(
            (each.id for each in (*suspect, *findings) if each.generation == generation), None
        )
        go_to(source, "steps", generation, first)

    if groups:
        label, height = (
            "The generations with a finding of each kind",
            f"{6.5 + 1.8 * len(groups)}rem",
        )
        scene(findings_figure(groups, len(run)), "findings", label, height=height, on_pick=jump)
    for number, (kind, group) in enumerate(groups.items()):
        _group(source, kind, group, opened=not number)
    untried = what_was_not_tried(run)
    passed = [
        kind for kind in KINDS if kind not in groups and not (untried and kind in NEED_THE_RULE)
    ]
    if passed:
        words = "; ".join(KINDS[kind][0].lower() + KINDS[kind][1:] for kind in passed)
        st.info(f"Not found: {words}.", icon=":material/check_circle:")
    st.caption(escape_markdown(f"A finding is an observation, which a rule may intend. {untried}"))


def _group(source: SelectionSource, kind: str, group: list[Finding], *, opened: bool) -> None:
    """The first finding of each of the first generations, where a fault has spread least."""
    firsts = list({each.generation: each for each in reversed(group)}.values())[::-1]
    known = {each.by_design for each in group}
    title = f"**{KINDS[kind]}** · {len(group):,} in {counted(len(firsts), 'generation')}"
    with st.expander(title + " · by design" * all(known), expanded=opened), st.container(gap=None):
        for why in filter(None, known):
            st.caption(why)
        for each in firsts[:_MOST_BUTTONS]:
            st.button(
                f"**Generation {each.generation}** · {escape_markdown(each.text)}",
                f"finding.{kind}.{each.generation}",
                on_click=go_to,
                args=(source, "steps", each.generation, each.id),
                type="tertiary",
                icon=":material/arrow_forward:",
            )
