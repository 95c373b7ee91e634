"""The views of the Neural gas page."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

from explorer.algorithms.catalogue import ALGORITHMS
from explorer.algorithms.ts_moea_epf import TS_MOEA_EPF
from explorer.algorithms.wording import no_feasible_solution
from explorer.analysis.gas_history import MOST_SIGNALS, FrontGas, GasHistory, RecordedGas, gas_of
from explorer.errors import InputError
from explorer.execution.live_run import LiveRun
from explorer.figures.animation.base import Animation
from explorer.figures.common.convergence import stage_switches
from explorer.figures.common.space import MOST_DRAWN, Space, box_around, thinned
from explorer.figures.common.style import make_figure
from explorer.figures.neural_gas import signals
from explorer.figures.neural_gas.comparisons import RivalsAnimation, VectorCoverage, vectors_figure
from explorer.figures.neural_gas.graph import Colouring
from explorer.figures.neural_gas.growth import GrowthAnimation, RunGrowthAnimation, describe_node
from explorer.figures.neural_gas.side_by_side import GasesAnimation
from explorer.figures.neural_gas.surface import Network, SurfaceAnimation, both_models
from explorer.geometry.directions import uniform_directions
from explorer.problems.catalogue import get_problem
from explorer.runs.spec import RunSpec
from explorer.ui import on_screen
from explorer.ui.components.run_status import require_a_generation
from explorer.ui.components.scene import fill, player, run_player, scene
from explorer.ui.components.sources import (
    Points,
    choose_generation,
    choose_run,
    choose_source,
    choose_space,
    generation_points,
    sandbox_points,
    uploaded_points,
)
from explorer.ui.layout import escape_markdown, finding, note_thinning, remark
from explorer.ui.state import address, current_run
from explorer.ui.state.memo import memoised
from explorer.ui.state.picking import Picked

_HEIGHT = fill(14.5)


@dataclass(frozen=True)
class GasSource:
    """A gas, and the run or else the fixed points that it belongs to."""

    gas: GasHistory
    space: Space
    live: LiveRun | None = None
    points: Points | None = None

    @property
    def is_observer(self) -> bool:
        return not isinstance(self.gas, RecordedGas)


def choose_gas() -> GasSource:
    if (source := choose_source(usual={"preset": "pieces"})) != "run":
        points = uploaded_points() if source == "upload" else sandbox_points()
        on_screen.set_names({})  # the ids in its pictures are those of nodes
        gas = memoised("gas", points.identity, lambda: FrontGas(points.F, points.ids))
        space = replace(choose_space(points.objectives), parallel=False)
        return GasSource(gas, space.facing(points.F), None, points)
    live = choose_run(algorithm="ts-moea-epf", problem="maf7")
    space = replace(choose_space(live.run.objectives), parallel=False)
    front = live.run.F if live.run.true_front is None else live.run.true_front
    return GasSource(memoised("gas", live, lambda: gas_of(live.run)), space.facing(front), live)


def caveats(source: GasSource) -> None:
    """One line on what the picture is not."""
    notes, space = [], source.space
    if source.live and source.is_observer:
        title = escape_markdown(source.live.run.spec.algorithm_title)
        notes.append(
            f"**Observer only:** {title} uses no gas or network; these just watch its run."
        )
    if source.points and len(source.points.F) > MOST_SIGNALS:
        notes.append(f"It learns from a random {MOST_SIGNALS} of {len(source.points.F):,} points.")
    if len(space.objectives) > 3:
        notes.append(
            f"**A projection:** the models work in all {len(space.objectives)} objectives."
        )
    if notes:
        st.caption(" ".join(notes))


def offer_runs(source: GasSource) -> None:
    """Buttons for the two runs that make the point, and for the real thing beside an observer."""
    if source.live is None:
        return
    problems = {"MaF1": get_problem("maf1").spec, "MaF7": get_problem("maf7").spec}
    if source.is_observer:
        problems["this problem"] = source.live.run.spec.problem
    st.sidebar.caption("Run TS-MOEA-EPF on")
    row = st.sidebar.container(horizontal=True, gap="xsmall")
    for label, problem in problems.items():
        if row.button(label):
            current_run.open_run(RunSpec.plan("ts-moea-epf", problem))
            st.rerun()


def growth_view(source: GasSource) -> None:
    gas, live, space = source.gas, source.live, source.space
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
        animation = partial(RunGrowthAnimation, live, gas, space, colouring, rays)
        run_player(live, animation, settings, *shown, **more)
        index = current_run.generation() - 1
    else:
        passes = partial(GrowthAnimation, gas, space, colouring, rays)
        index = _paced_player(passes, settings, *shown, name="pass", frames=len(gas), **more)
    if picked.last is not None:
        remark(describe_node(gas, index, picked.last))


def slow_view(source: GasSource) -> None:
    index = _choose_pass(source)
    snapshot = source.gas.at(index)
    starts = {"small": "A small gas on the same points", "own": "The real gas"}
    with st.sidebar:
        own = address.choice("Follow", starts, "follow") == "own"
        rules = {"modified": "Modified", "classic": "Classic"}
        classic = not own and address.choice("Rules", rules, "rules", horizontal=True) == "classic"
        flat = not source.space.flat and address.toggle("Lay the front flat", "flat", default=True)
    identity = source.gas, index, own, classic
    if own:
        settings = snapshot.settings or source.gas.settings
        make, classic = partial(signals.own_pass, snapshot, settings), settings.classic
    else:
        make = partial(signals.small_gas, snapshot, classic)
    steps = memoised("signals", identity, make)
    _paced_player(
        partial(signals.SignalAnimation, snapshot, steps, None if flat else source.space, classic),
        (identity, source.space.axes, flat),
        "signals",
        "What each signal does to the gas",
        name="signal",
        frames=len(steps),
        first=signals.first_disagreement(steps),
        height=_HEIGHT,
    )


def classic_view(source: GasSource) -> None:
    index = _choose_pass(source)
    with st.sidebar:
        nodes = address.slider("Nodes of each gas", "size", 4, 150, 40)
    identity = source.gas, index, nodes, source.space.axes
    animation = memoised(
        "rivals", identity, lambda: RivalsAnimation(source.gas.at(index), nodes, source.space)
    )
    shown = "rivals", "The classic and the modified gas on the same points"
    _paced_player(
        lambda: animation, identity, *shown, name="pass", frames=len(animation), height=_HEIGHT
    )


def gases_view(source: GasSource) -> None:
    """Every algorithm that has a gas, on the current run's problem and budget."""
    if source.live is None:
        raise InputError(
            "These gases grow with a run. Take the points from the run in the sidebar."
        )
    shown = source.live.run.spec
    settings: dict[str, Any] = {
        "pop_size": shown.pop_size,
        "generations": shown.planned_generations,
    }
    names = [name for name, entry in ALGORITHMS.items() if entry.has_gas]
    specs = [
        RunSpec.plan(name, shown.problem, seed=max(shown.seed, 0), **settings) for name in names
    ]
    lives = [current_run.beside(f"gas.{spec.algorithm}", spec) for spec in specs]
    for live in lives:
        require_a_generation(live)
    _paced_player(
        partial(GasesAnimation, lives, source.space),
        (tuple((live, live.job) for live in lives), source.space.axes),
        "gases",
        "The three gases on one problem",
        name="moment",
        frames=shown.planned_generations,
        height=_HEIGHT,
    )
    st.caption("RVEA-iGNG's gas lives on the simplex. It is drawn where its rays meet the front.")


def vectors_view(source: GasSource) -> None:
    index = _choose_pass(source)
    snapshot, niches = source.gas.at(index), source.gas.niches(index)
    if niches is None:
        raise InputError("No vector had a feasible point then. Choose a later generation.")
    front, name = snapshot.F, "Your front" if source.points else "The gas's points"
    if source.live and (true_front := source.live.run.true_front) is not None:
        fronts = {"true": "The true front", "points": name}
        with st.sidebar:
            if address.choice("Hold them against", fronts, "against") == "true":
                front, name = true_front, fronts["true"]
    points = snapshot.frame.apply(front)
    uniform = VectorCoverage.of(uniform_directions(source.gas.places, front.shape[1]), points)
    learned = VectorCoverage.of(niches.vectors[: len(niches.expanded)], points)
    finding(
        f"{learned.meets.mean():.0%} of the learned vectors and {uniform.meets.mean():.0%} of the "
        f"uniform ones meet {name.lower()}, to within {uniform.tolerance:.2g}°."
    )
    picture = vectors_figure(source.space, snapshot.frame, front, name, uniform, learned)
    scene(picture, "vectors", "Uniform and learned reference vectors", height=fill(17))


def surface_view(source: GasSource) -> None:
    live, label = source.live, "The neural front beside the Lp fit"
    if len(source.space.objectives) > 3:
        st.sidebar.caption("A surface is its slice where all other objectives are at their best.")
    two_stages = live is not None and live.run.spec.algorithm == TS_MOEA_EPF.name
    switches = stage_switches(live.run) if live and two_stages else []
    for first, _ in switches:
        go = partial(current_run.set_generation, int(first))
        st.sidebar.button(f"Go to the switch, generation {first:g}", on_click=go)
    if live and (switches or (live.growing and two_stages)):
        if address.view_was_just_opened():
            _open_in_stage_two(live, switches)
        animation = partial(SurfaceAnimation, live, source.space)
        run_player(live, animation, source.space.axes, "surface", label, height=_HEIGHT)
        return
    points = source.points or _front_of_generation(source)
    rows = thinned(len(points.F))
    F, space = points.F[rows], replace(source.space, box=box_around(points.F))
    network = memoised("network", points.identity, lambda: Network.observing(points.F))
    traces, layout, sentence = both_models(space, network, F, points.ids[rows])
    unused = (
        "" if source.is_observer else "The run has no stage two, so this network only observes. "
    )
    finding(unused + sentence)
    scene(make_figure(traces, **layout), "observed", label, height=fill(17))
    note_thinning(len(points.F), MOST_DRAWN)


def _open_in_stage_two(live: LiveRun, switches: list[tuple[float, str]]) -> None:
    """At the run's end, unless a link names a generation or a later one is already chosen."""
    chosen = current_run.chosen_generation()
    if not (chosen and (current_run.came_by_address() or any(chosen >= at for at, _ in switches))):
        current_run.set_generation(live.run.spec.planned_generations)
        current_run.mark_played()


def _front_of_generation(source: GasSource) -> Points:
    assert source.live is not None
    run = source.live.run
    points = generation_points(run, choose_generation(run))
    if not len(points.F):
        raise InputError(no_feasible_solution(run.generation(points.generation).violation))
    return points


def _choose_pass(source: GasSource) -> int:
    """The index of the gas's last pass, up to the generation chosen in the sidebar."""
    if source.live is None:
        return len(source.gas) - 1
    run = source.live.run
    number = choose_generation(run)
    index = source.gas.latest_pass(number - 1)
    if index is None and len(run.generation(number).front()):
        raise InputError(f"The gas has not learned yet in generation {number}. Choose a later one.")
    if index is None:
        raise InputError(no_feasible_solution(run.generation(number).violation))
    if index + 1 < number:
        st.sidebar.caption(f"The gas last learned in generation {index + 1}, which is shown.")
    return index


def _paced_player(
    make_animation: Callable[[], Animation],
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
    elif address.taken_back(name):
        st.session_state.pop(slot, None)
    chosen = st.session_state.get(slot)
    number = max(min(chosen or first or frames, frames), 1)
    address.write({name: str(number) if chosen else None})

    def rest(index: int) -> None:
        st.session_state[slot] = index + 1

    player(make_animation, identity, key, label, index=number - 1, on_rest=rest, **more)
    return number - 1
