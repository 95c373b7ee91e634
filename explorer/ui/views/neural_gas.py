"""The views of the Neural gas page."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

from explorer.algorithms.wording import no_feasible_solution
from explorer.analysis.gas_history import MOST_SIGNALS, FrontGas, GasHistory, RecordedGas, gas_of
from explorer.errors import InputError
from explorer.execution.live_run import LiveRun
from explorer.figures.animation.base import Film
from explorer.figures.common.convergence import stage_switches
from explorer.figures.common.space import MOST_DRAWN, Space, box_around, thinned
from explorer.figures.common.style import make_figure
from explorer.figures.neural_gas import signals
from explorer.figures.neural_gas.comparisons import Aim, RivalsFilm, vectors_figure
from explorer.figures.neural_gas.graph import Colouring
from explorer.figures.neural_gas.growth import GrowthFilm, RunGrowthFilm, describe_node
from explorer.figures.neural_gas.surface import Network, SurfaceFilm, both_models
from explorer.geometry.directions import uniform_directions
from explorer.problems.catalogue import get_problem
from explorer.runs.spec import RunSpec
from explorer.ui.components.scene import fill, player, run_player, scene
from explorer.ui.components.sources import (
    Points,
    choose_generation,
    choose_run,
    choose_source,
    choose_space,
    uploaded_points,
)
from explorer.ui.layout import escape_markdown, finding, note_thinning
from explorer.ui.state import address, current_run
from explorer.ui.state.memo import remembered
from explorer.ui.state.picking import Picked

_HEIGHT = fill(14.5)


@dataclass(frozen=True)
class Subject:
    """A gas, and the run or else the uploaded front that it belongs to."""

    gas: GasHistory
    space: Space
    live: LiveRun | None = None
    upload: Points | None = None

    @property
    def is_observer(self) -> bool:
        return not isinstance(self.gas, RecordedGas)


def choose_subject() -> Subject:
    if choose_source() == "upload":
        points = uploaded_points()
        gas = remembered("gas", points.identity, lambda: FrontGas(points.F, points.ids))
        return Subject(gas, replace(choose_space(points.objectives), parallel=False), None, points)
    live = choose_run(algorithm="ts-moea-epf", problem="maf7")
    space = replace(choose_space(live.run.objectives), parallel=False)
    return Subject(remembered("gas", live, lambda: gas_of(live.run)), space, live)


def caveats(subject: Subject) -> None:
    """One line on what the picture is not."""
    notes, space = [], subject.space
    if subject.live and subject.is_observer:
        title = escape_markdown(subject.live.run.spec.algorithm_title)
        notes.append(
            f"**Observer only:** {title} uses no gas or network; these just watch its run."
        )
    if subject.upload and len(subject.upload.F) > MOST_SIGNALS:
        notes.append(f"It learns from a random {MOST_SIGNALS} of {len(subject.upload.F):,} points.")
    if len(space.objectives) > 3:
        notes.append(
            f"**A projection:** the models work in all {len(space.objectives)} objectives."
        )
    if notes:
        st.caption(" ".join(notes))


def offer_runs(subject: Subject) -> None:
    """Buttons for the two runs that make the point, and for the real thing beside an observer."""
    if subject.live is None:
        return
    problems = {"MaF1": get_problem("maf1").spec, "MaF7": get_problem("maf7").spec}
    if subject.is_observer:
        problems["this problem"] = subject.live.run.spec.problem
    st.sidebar.caption("Run TS-MOEA-EPF on")
    row = st.sidebar.container(horizontal=True, gap="xsmall")
    for label, problem in problems.items():
        if row.button(label):
            current_run.open_run(RunSpec.plan("ts-moea-epf", problem))
            st.rerun()


def growth_view(subject: Subject) -> None:
    gas, live, space = subject.gas, subject.live, subject.space
    with st.sidebar:
        edges = {"age": "Age", "error": "Error"}
        nodes = {"piece": "Connected piece", "hit-points": "Hit points"}
        colouring = Colouring(
            address.choice("Colour edges by", edges, "edges", horizontal=True),
            address.choice("Colour nodes by", nodes, "nodes", horizontal=True),
        )
        rays = address.toggle("Reference vectors and their solutions", "rays")
    picked, settings = Picked("node", gas), (gas, space.axes, colouring, rays)
    shown = "gas", "The graph of the gas over its points"
    more: dict[str, Any] = {"selected": picked.ids, "on_pick": picked.add, "height": _HEIGHT}
    if live:
        film = partial(RunGrowthFilm, live, gas, space, colouring, rays)
        run_player(live, film, settings, *shown, **more)
        index = current_run.generation() - 1
    else:
        passes = partial(GrowthFilm, gas, space, colouring, rays)
        index = _paced_player(passes, settings, *shown, name="pass", frames=len(gas), **more)
    if picked.last is not None:
        finding(describe_node(gas, index, picked.last))


def slow_view(subject: Subject) -> None:
    index = _choose_pass(subject)
    moment = subject.gas.at(index)
    starts = {"small": "A small gas on the same points", "own": "The real gas"}
    with st.sidebar:
        own = address.choice("Follow", starts, "follow") == "own"
        rules = {"modified": "Modified", "classic": "Classic"}
        classic = not own and address.choice("Rules", rules, "rules", horizontal=True) == "classic"
        flat = not subject.space.flat and address.toggle("Lay the front flat", "flat", default=True)
    identity = subject.gas, index, own, classic
    if own:
        make = partial(signals.own_pass, moment, subject.gas.settings)
    else:
        make = partial(signals.small_gas, moment, classic)
    steps = remembered("signals", identity, make)
    _paced_player(
        partial(signals.SignalFilm, moment, steps, None if flat else subject.space, classic),
        (identity, subject.space.axes, flat),
        "signals",
        "What each signal does to the gas",
        name="signal",
        frames=len(steps),
        first=signals.first_disagreement(steps),
        height=_HEIGHT,
    )


def classic_view(subject: Subject) -> None:
    index = _choose_pass(subject)
    with st.sidebar:
        nodes = address.slider("Nodes of each gas", "size", 4, 150, 40)
    identity = subject.gas, index, nodes, subject.space.axes
    film = remembered(
        "rivals", identity, lambda: RivalsFilm(subject.gas.at(index), nodes, subject.space)
    )
    shown = "rivals", "The classic and the modified gas on the same points"
    _paced_player(lambda: film, identity, *shown, name="pass", frames=len(film), height=_HEIGHT)


def vectors_view(subject: Subject) -> None:
    index = _choose_pass(subject)
    moment, niches = subject.gas.at(index), subject.gas.niches(index)
    assert niches is not None
    front, name = moment.F, "Your front" if subject.upload else "The gas's points"
    if subject.live and (true_front := subject.live.run.true_front) is not None:
        fronts = {"true": "The true front", "points": name}
        with st.sidebar:
            if address.choice("Hold them against", fronts, "against") == "true":
                front, name = true_front, fronts["true"]
    points = moment.frame.apply(front)
    uniform = Aim.of(uniform_directions(subject.gas.places, front.shape[1]), points)
    learned = Aim.of(niches.vectors[: len(niches.expanded)], points)
    finding(
        f"{learned.meets.mean():.0%} of the learned vectors and {uniform.meets.mean():.0%} of the "
        f"uniform ones meet {name.lower()}, to within {uniform.tolerance:.2g}°."
    )
    picture = vectors_figure(subject.space, moment.frame, front, name, uniform, learned)
    scene(picture, "vectors", "Uniform and learned reference vectors", height=fill(17))


def surface_view(subject: Subject) -> None:
    live, label = subject.live, "The neural front beside the Lp fit"
    if len(subject.space.objectives) > 3:
        st.sidebar.caption("A surface is its slice where all other objectives are at their best.")
    switches = stage_switches(live.run) if live and not subject.is_observer else []
    for first, _ in switches:
        go = partial(current_run.set_generation, int(first))
        st.sidebar.button(f"Go to the switch, generation {first:g}", on_click=go)
    if live and (switches or (live.growing and not subject.is_observer)):
        film = partial(SurfaceFilm, live, subject.space)
        run_player(live, film, subject.space.axes, "surface", label, height=_HEIGHT)
        return
    points = subject.upload or _front_of_generation(subject)
    rows = thinned(len(points.F))
    F, space = points.F[rows], replace(subject.space, box=box_around(points.F))
    network = remembered("network", points.identity, lambda: Network.observing(points.F))
    traces, layout, sentence = both_models(space, network, F, points.ids[rows])
    unused = (
        "" if subject.is_observer else "The run has no stage two, so this network only observes. "
    )
    finding(unused + sentence)
    scene(make_figure(traces, **layout), "observed", label, height=fill(17))
    note_thinning(len(points.F), MOST_DRAWN)


def _front_of_generation(subject: Subject) -> Points:
    assert subject.live is not None
    run = subject.live.run
    generation = run.generation(choose_generation(run))
    front = generation.front()
    if not len(front):
        raise InputError(no_feasible_solution(generation.violation))
    return Points(front.F, front.ids, run.objectives, (run, generation.number))


def _choose_pass(subject: Subject) -> int:
    """The index of the gas's last pass, up to the generation chosen in the sidebar."""
    if subject.live is None:
        return len(subject.gas) - 1
    run = subject.live.run
    number = choose_generation(run)
    index = subject.gas.latest_pass(number - 1)
    if index is None:
        raise InputError(no_feasible_solution(run.generation(number).violation))
    if index + 1 < number:
        st.sidebar.caption(f"The gas last learned in generation {index + 1}, which is shown.")
    return index


def _paced_player(
    make_film: Callable[[], Film],
    identity: Hashable,
    key: str,
    label: str,
    *,
    name: str,
    frames: int,
    first: int | None = None,
    **more: Any,
) -> int:
    """A player whose frame stands in the address as `name`. It opens at `first`, or at the end."""
    slot = f"Neural gas.frame.{key}"  # under the page's title, so `address.reset_page` clears it
    text = address.incoming(name) or ""
    if text.isdecimal() and len(text) < 10:
        st.session_state[slot] = int(text)
    chosen = st.session_state.get(slot)
    number = max(min(chosen or first or frames, frames), 1)
    address.write({name: str(number) if chosen else None})

    def rest(index: int) -> None:
        st.session_state[slot] = index + 1

    player(make_film, identity, key, label, index=number - 1, on_rest=rest, **more)
    return number - 1
