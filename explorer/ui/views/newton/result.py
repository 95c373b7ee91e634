"""The Newton page's first view: before and after, beside what else the effort could have bought."""

import numpy as np
import streamlit as st

from explorer.errors import InputError
from explorer.execution.live_run import LiveRun, Subscription
from explorer.figures.common.space import Space
from explorer.figures.newton.result import before_and_after, score_bars
from explorer.indicators import INDICATORS
from explorer.newton.assessment import SAME, Assessment, ScoredSet
from explorer.runs.refinement import continued_baseline, equal_cost_generation
from explorer.ui.components.scene import fill, scene
from explorer.ui.layout import caption, finding, format_number, metric, small_table
from explorer.ui.server.services import services, visitor
from explorer.ui.state import address
from explorer.ui.state.memo import memoised
from explorer.ui.views.newton.controls import Refined

_OTHERS = {"before": "vs. before", "medoids": "vs. k-medoids alone", "going-on": "vs. going on"}
_LAYOUTS = {"overlaid": "Overlaid", "side-by-side": "Side by side"}
_SHORT_WAIT_SECONDS = 0.05


def show_result(live: LiveRun, refined: Refined, space: Space) -> None:
    assessment = memoised(
        "assessment", refined, lambda: Assessment.of(refined.refinement, refined.front)
    )
    with st.container():
        rival, excuse = _rival(live, refined, assessment)
        finding(assessment.verdict(rival))
    with st.container(horizontal=True):
        apart = address.choice("Layout", _LAYOUTS, "layout", kind="tabs") == "side-by-side"
        against = address.choice("Compare with", _OTHERS, "against", kind="tabs")
    others = {"before": assessment.before, "medoids": assessment.medoids, "going-on": rival}
    other = others[against] or assessment.before
    true_front = refined.run.true_front if refined.supplied is None else None
    sets = other, assessment.newton.F, true_front, refined.supplied
    start = refined.refinement.before
    infeasible = None if len(other.F) else start.F[np.isfinite(start.violation)]
    picture, bars = st.columns([3, 1])
    height = fill(19.5 + refined.notes_rem)
    with picture:
        label = f"{other.label} and the refined set"
        drawn = before_and_after(space, *sets, infeasible=infeasible, apart=apart)
        scene(drawn, "newton-result", label, height=height)
    with bars:
        label = "The refined set's indicator beside the alternatives'"
        scene(score_bars(assessment, rival), "newton-bars", label, height=height)
    _changes(assessment, other)
    small_table(assessment.table(rival))
    basis = assessment.basis(refined.run.objectives, supplied=refined.supplied is not None)
    caption(f"{basis} {_accounting(refined)} {excuse}")


def _changes(assessment: Assessment, other: ScoredSet) -> None:
    with st.container(horizontal=True):
        for name in assessment.measures:
            gain = assessment.gain(assessment.newton, other, name)
            larger_is_better = INDICATORS[name].larger_is_better
            change = None if gain is None else gain if larger_is_better else -gain
            slight = gain is None or abs(gain) < SAME
            metric(
                assessment.yardstick.label(name),
                format_number(assessment.newton.scores[name], 3),
                None
                if change is None
                else f"{change:+.1%} from {format_number(other.scores[name], 3)}",
                delta_color="off" if slight else "normal" if larger_is_better else "inverse",
                help=INDICATORS[name].meaning,
            )


def _accounting(refined: Refined) -> str:
    if refined.refinement.exact:
        return "A Jacobian counts as 1.836 evaluations and a Hessian as 3, as in the paper."
    return "Every evaluation that the finite differences took is counted."


def _rival(live: LiveRun, refined: Refined, assessment: Assessment) -> tuple[ScoredSet | None, str]:
    """What the run reaches at the same cost, once that is known; else why it is not."""
    until = equal_cost_generation(refined.run, refined.generation, refined.refinement)
    if until > len(live.run) and not live.growing:
        try:
            live = memoised("going on", (live, until), lambda: _continued(live, until)).live
        except InputError as error:
            return None, f"There is no comparison with going on. {error}"
        live.wait(_SHORT_WAIT_SECONDS)
    growing = live.growing  # before the length, or the last generations could be missed
    if until <= len(live.run):
        arguments = live.run, refined.generation, until, assessment
        return memoised("rival", refined, lambda: continued_baseline(*arguments)), ""
    if growing:
        _await(live, until)
        return None, f"A copy of the run is going on to generation {until:,}, for comparison."
    error_text = live.job.error if live.job else ""
    return None, f"The run could not go on for comparison. {error_text}"


def _continued(live: LiveRun, until: int) -> Subscription:
    """A longer copy in a worker. The current run stays what it is."""
    visitor().admit(live.run.spec.until(until))
    return services().manager.extend(live, until, visitor().id)


@st.fragment(run_every=0.3)
def _await(live: LiveRun, until: int) -> None:
    if until <= len(live.run) or not live.growing:
        st.rerun()
