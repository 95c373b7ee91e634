"""The Checks view: what looks like a fault, by kind, each a click from its point."""

from functools import partial

import streamlit as st

from explorer.analysis.checks import (
    KINDS,
    Finding,
    by_kind,
    by_reason,
    findings_of,
    not_tried,
    summary,
)
from explorer.analysis.shrinking import NO_TEST, shrink_first
from explorer.figures.selection.charts import findings_figure
from explorer.figures.selection.small_pool import small_pool_figure
from explorer.phrases import counted
from explorer.runs.record import Run
from explorer.ui.components.downloads import download
from explorer.ui.components.scene import scene
from explorer.ui.layout import errors_shown, escape_markdown, finding
from explorer.ui.state import address
from explorer.ui.state.heavy_work import place_for
from explorer.ui.state.memo import memoised
from explorer.ui.views.selection.source import SelectionSource, go_to, open_in_sandbox, run_of

_MOST_BUTTONS = 6


def findings_in(run: Run) -> list[Finding]:
    work = partial(
        place_for(run.algorithm), "Checking every generation", findings_of, run.without_problem()
    )
    with st.container():
        return memoised("findings", (run, len(run)), work)


def checks_view(source: SelectionSource) -> None:
    run = run_of(source)
    findings = findings_in(run)
    untried = memoised("untried", (run, len(run)), lambda: not_tried(run))
    groups, length = by_kind(findings), counted(len(run), "generation")
    suspect = [each for each in findings if not each.is_minor]
    if suspect:
        finding(f"{summary(findings, len(run))} Click one to see its point.")
    elif findings:
        finding(f"Nothing in {length} but what is by design or of no consequence.")
    elif len(untried) == len(KINDS):
        finding(f"Nothing could be checked in {length}.")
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
        _group(source, kind, group, opened=not (number or group[0].is_minor))
    with st.container(), errors_shown():
        _smallest_pool(source, groups)
    if passed := [kind for kind in KINDS if kind not in groups and kind not in untried]:
        st.info(f"Not found: {_in_words(passed)}.", icon=":material/check_circle:")
    for why, kinds in by_reason(untried).items():
        words = f"{escape_markdown(why)} **Not tried:** {_in_words(kinds)}."
        st.info(words, icon=":material/remove:")
    st.caption("A finding is an observation, which a rule may intend.")


def _smallest_pool(source: SelectionSource, groups: dict[str, list[Finding]]) -> None:
    run = run_of(source)
    kinds = {
        kind: KINDS[kind]
        for kind, (first, *_) in groups.items()
        if not (first.is_minor or run.rule_of(first.generation).needs)
    }
    if not kinds:
        return
    st.subheader("The fewest points that show it", anchor=False)
    kind = address.choice("Finding", kinds, "shrunk", kind="menu", label_visibility="collapsed")
    work = partial(place_for(run.algorithm), "Shrinking the pool", shrink_first)
    with st.container():
        small = memoised(
            "small pool", (run, kind), partial(work, run.without_problem(), groups[kind])
        )
    st.markdown(escape_markdown(small.sentence))
    label = "The candidates of the small pool, kept or dropped"
    scene(small_pool_figure(run.objectives, small), "small-pool", label, height="max(20rem, 55vh)")
    open_in_sandbox(source, small)
    if small.pytest_case:
        hint = "Put it beside the rule's file. It fails until the rule is mended."
        stem, _, rest = small.file_name.partition("_")  # pytest needs the underscores as they are
        download(
            "Download as a pytest case", lambda: small.pytest_case, stem, f"_{rest}", help=hint
        )
        st.expander("The test").code(small.pytest_case)
    elif run.rule_of(small.generation).observed:
        st.caption(NO_TEST)


def _in_words(kinds: list[str]) -> str:
    return "; ".join(KINDS[kind][0].lower() + KINDS[kind][1:] for kind in kinds)


def _group(source: SelectionSource, kind: str, group: list[Finding], *, opened: bool) -> None:
    """The first finding of each of the first generations, where a fault has spread least."""
    firsts: dict[int, Finding] = {}
    for each in group:
        firsts.setdefault(each.generation, each)
    known = {each.by_design for each in group}
    title = f"**{KINDS[kind]}** · {len(group):,} in {counted(len(firsts), 'generation')}"
    title += " · by design" if all(known) else " · of no consequence" * group[0].is_minor
    with st.expander(title, expanded=opened), st.container(gap=None):
        for why in filter(None, known):
            st.caption(why)
        for each in list(firsts.values())[:_MOST_BUTTONS]:
            st.button(
                f"**Generation {each.generation}** · {escape_markdown(each.text)}",
                f"finding.{kind}.{each.generation}",
                on_click=go_to,
                args=(source, "steps", each.generation, each.id),
                type="tertiary",
                icon=":material/arrow_forward:",
            )
