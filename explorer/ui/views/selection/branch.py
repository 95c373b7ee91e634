"""The Branch view: the run's future beside the one that another rule would have made."""

from functools import partial

import streamlit as st

from explorer.analysis.branching import plan_branch
from explorer.execution.live_run import LiveRun, Subscription
from explorer.figures.animation.race import Lane, RaceAnimation, RaceView
from explorer.ui.components.run_status import rerun_at_rest
from explorer.ui.components.scene import fill, player
from explorer.ui.layout import escape_markdown
from explorer.ui.server.services import services, visitor
from explorer.ui.state import address, current_run
from explorer.ui.state.memo import memoised
from explorer.ui.views.selection.other_rule import OtherRule, choose_other_rule
from explorer.ui.views.selection.source import SelectionSource, run_of


def branch_view(source: SelectionSource) -> None:
    run, live, fork = run_of(source), current_run.live_run(), source.generation
    other = choose_other_rule("Go on under", source)
    with st.sidebar:
        more = address.slider("For so many generations", "more", 1, 300, 50)
    if live is None or live.growing:
        st.info("A run can branch once it has come to rest. Stop it, or let it finish.")
        return
    identity = live, fork, more, other.identity
    is_new = st.session_state.get("branched") != hash(identity)
    held = memoised("branch", identity, partial(_futures, live, fork, more, other))
    lives = [each.live for each in held]
    lanes = [Lane(f"{run.spec.algorithm_title} (as run)", lives[0]), Lane(other.title, lives[1])]
    with st.container():
        for lane in lanes:
            if lane.live.job and lane.live.job.error:
                st.error(escape_markdown(f"{lane.title} failed. {lane.live.job.error}"))
    view = RaceView("hv" if run.true_front is None else "igd", source.space.axes)
    growing = any(each.growing for each in lives)
    player(
        partial(RaceAnimation, lanes, view),
        (identity, view, run.true_front is None and growing),
        "branch",
        "The two futures side by side",
        index=fork - 1 if is_new else None,
        play=is_new,
        height=fill(14),
    )
    st.session_state["branched"] = hash(identity)
    same = run.spec.parameters and (
        source.selection.rule.observed or "p" in source.selection.decision.model
    )
    st.caption(
        f"Both are the same up to generation {fork}, and then see the same pool. "
        + (
            "They differ in selection alone."
            if same
            else "The branch then breeds as the AGE family does, so variation may differ too."
        )
    )
    if growing:
        rerun_at_rest(*lives)


def _futures(live: LiveRun, fork: int, more: int, other: OtherRule) -> list[Subscription]:
    """The run itself up to the same generation, as far as it can go on; and the branch."""
    run, manager = live.run, services().manager
    spec, algorithm, _ = plan_branch(run, fork, other.entry, more, other.p)
    visitor().admit(spec)
    branch = manager.branch(run, fork, spec, algorithm, visitor().id)
    if run.algorithm is None:
        return [Subscription(LiveRun(run), visitor().id), branch]
    return [manager.extend(live, fork + more, visitor().id), branch]
