"""The Race view: the current run against one or two others."""

import time
from functools import partial

import streamlit as st

from explorer.algorithms.interface import PYMOO
from explorer.errors import InputError
from explorer.execution.live_run import LiveRun, Subscription
from explorer.figures.animation.race import (
    Lane,
    RaceAnimation,
    RaceView,
    budget_of,
    common_yardstick,
)
from explorer.filesystem import bundled
from explorer.indicators import INDICATORS
from explorer.runs.query import given_parameters, problem_word
from explorer.runs.record import Run
from explorer.runs.spec import RunSpec
from explorer.studies.study_file import titled
from explorer.ui.components.run_form import (
    ENGINE_HELP,
    ENGINE_TITLES,
    addressed_parameters,
    problem_menu,
)
from explorer.ui.components.run_status import run_summary, run_warnings
from explorer.ui.components.scene import fill, player
from explorer.ui.components.sources import choose_run, choose_space
from explorer.ui.layout import errors_shown, escape_markdown, show_error
from explorer.ui.server.services import services, visitor
from explorer.ui.state import address, current_run
from explorer.ui.state.memo import memoised
from explorer.ui.state.run_address import algorithm_menu, algorithm_named
from explorer.ui.views.compare.hv_note import reference_point

_NOBODY, _SAVED = "none", "saved:"
_FIRST_PICTURE_SECONDS = 1.5


def show_race() -> None:
    first = choose_run(wait=False, algorithm="age-moea-ii", problem="dtlz2", generations=100)
    with st.container():
        specs, saved = _choose_rivals(first.run)
        subscriptions = [_subscription(number, spec) for number, spec in enumerate(specs)]
        lanes = _lanes([first, *(subscription.live for subscription in subscriptions), *saved])
    view = _choose_view(first.run)
    runs, lives = [lane.live.run for lane in lanes], [lane.live for lane in lanes]
    unsettled = runs[0].true_front is None and any(live.growing for live in lives)
    entrants = tuple(run.spec.key for run in runs)
    is_new = st.session_state.get("raced") != entrants
    st.html(bundled("assets") / "compare" / "race.css")
    player(
        partial(RaceAnimation, lanes, view),
        (tuple((live, live.job) for live in lives), view, unsettled),
        "race",
        "The populations side by side, at equal evaluations",
        index=0 if is_new else None,
        play=is_new,
        height=fill(11.5),
    )
    st.session_state["raced"] = entrants
    if any(subscription.live.growing for subscription in subscriptions):
        _progress(
            subscriptions, tuple(len(subscription.live.run) > 0 for subscription in subscriptions)
        )
    elif not all(subscription.live.complete for subscription in subscriptions):
        st.button("Resume the race", icon=":material/resume:", on_click=_forget_subscriptions)
    _footnotes(runs, view)


def _choose_rivals(run: Run) -> tuple[list[RunSpec], list[LiveRun]]:
    """The runs to start, and the saved ones. Without its problem a run can meet only those."""
    first = run.spec
    cards = [card for card in current_run.saved_runs() if card.id != current_run.saved_id()]
    titles = algorithm_menu() if problem_word(first.problem) in problem_menu() else {}
    titles |= {_SAVED + card.id: f"{card.name} (saved)" for card in cards}
    usual = "age-moea-ii" if first.algorithm == "nsga-ii" else "nsga-ii"
    if usual not in titles:
        st.caption("This run's problem is not at hand, so it can race only runs of the library.")
        titles, usual = {_NOBODY: "Nobody"} | titles, _NOBODY
    named_by_address = current_run.came_by_address() or address.incoming("rival") is not None
    with st.sidebar:
        names = {
            "rival": address.choice("Against", titles, "rival", kind="menu", default=usual),
            "third": address.choice(
                "And", {_NOBODY: ""} | titles | {_NOBODY: "No third"}, "third", kind="menu"
            ),
        }
        fold = st.expander("Their parameters")
        with fold:
            engine = _rivals_engine(named_by_address)
    specs, saved = [], []
    for lane, name in names.items():
        if name.startswith(_SAVED):
            with errors_shown():
                saved.append(_saved_rival(lane, name.removeprefix(_SAVED), run))
        entry = (
            None if name == _NOBODY or name.startswith(_SAVED) else algorithm_named(name, engine)
        )
        with fold:
            if entry:
                st.markdown(f"**{escape_markdown(entry.title)}**")
            parameters = addressed_parameters(lane, entry)
        if entry is None:
            continue
        try:
            spec = RunSpec.plan(
                entry,
                first.problem,
                pop_size=first.pop_size,
                evaluations=max(budget_of(run), first.pop_size),
                seed=max(first.seed, 0),
                parameters=parameters,
                epsilon_constraints=first.epsilon_constraints,
                initial=first.initial,
            )
            visitor().admit(spec)
        except InputError as error:
            show_error(f"{entry.title} cannot take part. {error}")
        else:
            specs.append(spec)
    return specs, saved


def _rivals_engine(named_by_address: bool) -> str:
    """An address that names a race but no engine is from before there were two."""
    if named_by_address and "rivals_engine" not in st.query_params:
        st.query_params["rivals_engine"] = PYMOO
    engine = address.choice("Engine", ENGINE_TITLES, "rivals_engine", kind="tabs", help=ENGINE_HELP)
    address.write({"rivals_engine": engine})
    return engine


def _saved_rival(lane: str, card_id: str, first: Run) -> LiveRun:
    live = memoised(f"saved.{lane}", card_id, lambda: LiveRun(current_run.saved_run(card_id)))
    rival = live.run
    if rival.objectives.maximise != first.objectives.maximise:
        raise InputError(f"{rival.spec.title} has other objectives, so it cannot take part.")
    ours, theirs = first.spec.problem, rival.spec.problem
    if ours.name != theirs.name and not (ours.external or theirs.external):
        raise InputError(f"{rival.spec.title} is a run on another problem.")
    return live


def _subscription(number: int, spec: RunSpec) -> Subscription:
    resumed = st.session_state.get("resumed", 0)
    start = partial(services().manager.open, spec, visitor().id, resume=resumed > 0)
    return memoised(f"rival.{number}", (spec.key, resumed), start)


def _forget_subscriptions() -> None:
    st.session_state["resumed"] = st.session_state.get("resumed", 0) + 1


def _lanes(lives: list[LiveRun]) -> list[Lane]:
    """Those that have begun. Each failure and warning is shown."""
    deadline, lanes = time.monotonic() + _FIRST_PICTURE_SECONDS, list[Lane]()
    for live in lives:
        live.begun.wait(max(deadline - time.monotonic(), 0))
        title = _title(live.run.spec)
        if live.job and live.job.error:
            st.error(escape_markdown(f"{title} failed. {live.job.error}"))
        if len(live.run):
            run_warnings(live.run)
            taken = any(lane.title == title for lane in lanes)
            lanes.append(Lane(f"{title}, lane {len(lanes) + 1}" if taken else title, live))
    return lanes


def _title(spec: RunSpec) -> str:
    return titled(spec.algorithm_title, given_parameters(spec))


def _choose_view(run: Run) -> RaceView:
    names = ["hv"] if run.true_front is None else INDICATORS
    labels = {name: INDICATORS[name].label for name in names}
    default = "igd" if "igd" in labels else "hv"
    with st.sidebar:
        indicator = address.choice("Indicator", labels, "indicator", kind="menu", default=default)
        ways = {"parallel": "Parallel", "axes": "Three axes"}
        if len(run.objectives) <= 3 or address.choice("As", ways, "as", kind="tabs") == "parallel":
            return RaceView(indicator)
    return RaceView(indicator, choose_space(run.objectives).axes, parallel=False)


@st.fragment(run_every=0.5)
def _progress(subscriptions: list[Subscription], begun: tuple[bool, ...]) -> None:
    runs = [subscription.live.run for subscription in subscriptions if subscription.live.growing]
    if not runs or begun != tuple(len(subscription.live.run) > 0 for subscription in subscriptions):
        st.rerun()
    last = min(runs, key=lambda run: run.evaluations)
    budget = last.spec.planned_evaluations
    words = f"{last.spec.algorithm_title} is at {last.evaluations:,} of {budget:,} evaluations."
    with st.container(horizontal=True, vertical_alignment="center"):
        st.progress(min(last.evaluations / budget, 1.0), words)
        if st.button("Stop the race", icon=":material/stop:"):
            stopped = [current_run.stop(), *map(services().manager.stop, subscriptions)]
            if not all(stopped):
                st.toast("Others are watching one of these runs, so it goes on for them.")


def _footnotes(runs: list[Run], view: RaceView) -> None:
    entries = ((run, run.spec.entry) for run in runs)
    notable = (r for r, e in entries if (e and e.engine) or r.spec.real_pop_size != r.spec.pop_size)
    notes = [f"{run_summary(run)}." for run in notable]
    logs = (run for run in runs if run.is_logged and not run.last.decision.model.get("counted"))
    notes += [
        f"For {escape_markdown(run.spec.title)} each row counts as an evaluation." for run in logs
    ]
    notes.append("Filled marks are non-dominated, open circles dominated, grey squares infeasible.")
    if view.indicator == "hv" and (yardstick := common_yardstick(runs)):
        notes.append(reference_point(yardstick, runs[0].objectives))
    st.caption(" ".join(notes))
