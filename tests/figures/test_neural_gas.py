"""What the Neural gas page draws, and the histories that it draws from."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import explorer
from explorer.algorithms.reasons import Reason
from explorer.analysis.gas_history import FrontGas, ObserverGas, RecordedGas, gas_of
from explorer.execution.live_run import LiveRun
from explorer.figures.animation.base import to_json
from explorer.figures.common.space import Space
from explorer.figures.neural_gas import signals
from explorer.figures.neural_gas.comparisons import RivalsAnimation, VectorCoverage, vectors_figure
from explorer.figures.neural_gas.graph import Colouring
from explorer.figures.neural_gas.growth import GrowthAnimation, RunGrowthAnimation, describe_node
from explorer.figures.neural_gas.surface import (
    Network,
    SurfaceAnimation,
    both_models,
    network_panel,
)
from explorer.objectives import Objectives
from explorer.problems.formulas import problem_from_toml

BOX = "variables.x = [0, 1]\nvariables.y = [0, 1]\n"
AWKWARD = {
    "constant": 'objectives.a = "1 + 0*x"\nobjectives.b = "2 + 0*y"',
    "one constant": 'objectives.a = "x"\nobjectives.b = "1 - x + y"\nobjectives.c = "5 + 0*x"',
    "infeasible": 'objectives.a = "x"\nobjectives.b = "y"\nconstraints.c = "1 + y <= 0"',
    "undefined": 'objectives.a = "x"\nobjectives.b = "sqrt(x - 0.3) - 2*x + y"',
}


def short_run(problem, **settings):
    usual = {"pop_size": 24, "generations": 30, "training_iterations": 30}
    return explorer.run("ts-moea-epf", problem, **(usual | settings))


@pytest.fixture(scope="module")
def run():
    return short_run("maf1")


def space_of(run):
    return Space(run.objectives, parallel=False)


def drawn(traces, name, mode="markers"):
    (trace,) = (each for each in traces if (each["name"], each.get("mode")) == (name, mode))
    return np.column_stack([trace[axis] for axis in "xyz" if axis in trace])


def test_the_growth_animation_draws_the_recorded_graph_over_the_recorded_archive(run):
    animation = RunGrowthAnimation(
        LiveRun(run), gas_of(run), space_of(run), Colouring(), rays=False
    )
    model, earlier = (run.generation(n).decision.model for n in (3, 2))
    frame, nodes = animation.frame(2), model["ideal"] + model["gas_nodes"] * model["scale"]
    assert_allclose(drawn(frame.traces, "Nodes"), nodes)
    assert_allclose(drawn(frame.traces, "Archive"), run.solutions.F[model["archive"]])
    born = ~np.isin(model["gas_ids"], earlier["gas_ids"])
    assert born.any()
    assert_allclose(drawn(frame.traces, "Born"), nodes[born])
    assert sum(len(t["x"]) for t in frame.traces if t["mode"] == "lines") == 3 * len(
        model["gas_ages"]
    )
    assert frame.caption.startswith(f"{len(nodes)} nodes and {len(model['gas_ages'])} edges")
    assert "In stage two" in animation.frame(29).caption
    assert [shape.x0 for shape in animation.curves()[0].layout.shapes] == [28]


def test_a_node_names_the_survivors_of_its_niche(run):
    decision = run.generation(20).decision
    row = np.flatnonzero(decision.reason == Reason.WON_ITS_NICHE)[0]
    node = decision.model["gas_ids"][decision.parts["niche"][row]]
    assert f"#{decision.ids[row]}" in describe_node(gas_of(run), 19, node)
    assert describe_node(gas_of(run), 0, 999) == "Node 999 is not born yet."


def test_the_slow_mode_replays_the_runs_own_pass(run):
    gas = gas_of(run)
    assert (type(gas), gas.latest_pass(29)) == (RecordedGas, 26)
    steps = signals.own_pass(gas.at(5), gas.settings)
    assert_array_equal(steps[-1].after.nodes, run.generation(6).decision.model["gas_nodes"])


@pytest.mark.parametrize("classic", [False, True])
def test_the_slow_mode_tells_what_each_signal_did(run, classic):
    snapshot = gas_of(run).at(20)
    steps = signals.small_gas(snapshot, classic)
    animation = signals.SignalAnimation(snapshot, steps, space_of(run), classic)
    number = signals.first_disagreement(steps)
    signal = steps[number - 1]
    passed_over = signal.aligned if classic else signal.nearest
    assert f"Node {signal.winner} wins" in animation.frame(number - 1).caption
    assert f"would take {passed_over})" in animation.frame(number - 1).caption

    split = next(k for k, each in enumerate(steps) if each.after.totals[0] > each.before.totals[0])
    frame, after = animation.frame(split), steps[split].after
    one, other = sorted(set().union(*(e for e in after.links() if after.ids.max() in e)))[:2]
    assert f"Edge {one}–{other}" in frame.caption
    assert len(drawn(frame.traces, "Split", "lines")) == 3
    assert len({len(animation.frame(k).traces) for k in range(12)}) == 1


def test_an_observer_is_the_same_in_whatever_order_it_is_asked():
    run = explorer.run("age-moea-ii", "zdt3", pop_size=12, generations=260)
    leaping, walking = gas_of(run), gas_of(run)
    assert (type(leaping), leaping.stride) == (ObserverGas, 2)
    last = leaping.at(258)
    assert_array_equal([walking.at(k) for k in range(259)][-1].graph.nodes, last.graph.nodes)
    assert set(last.ids) == set(run.generation(259).front().ids)
    assert leaping.latest_pass(259) == 258


def test_a_fixed_front_is_drawn_in_its_own_signs_and_the_surface_only_where_it_lies():
    x = np.r_[np.linspace(0, 0.3, 30), np.linspace(0.7, 1, 30)]
    F, ids = np.column_stack([x, -1000 * x]), np.arange(60)
    space = Space(Objectives(("cost", "gain"), (False, True)))
    gas = FrontGas(F, ids)
    frame = GrowthAnimation(gas, space, Colouring("error", "hit-points"), True).frame(len(gas) - 1)
    nodes = drawn(frame.traces, "Nodes")
    assert_allclose(nodes[:, 1], 1000 * nodes[:, 0])
    assert "in 2 pieces" in frame.caption
    surface = drawn(network_panel(space, Network.observing(F), F).traces, "Fitted surface", "lines")
    known = surface[np.isfinite(surface[:, 0]), 0]
    assert known.min() < 0.01 and known.max() > 0.99
    assert not ((known > 0.35) & (known < 0.65)).any()


def test_the_stage_two_animation_projects_with_the_network_of_the_run(run):
    animation, last = SurfaceAnimation(LiveRun(run), space_of(run)), run.last
    assert "The network comes in generation 28" in animation.frame(3).caption
    feet = drawn([t for t in animation.frame(29).traces if "scene" not in t], "Projections")
    ideal, scale = last.decision.model["ideal"], last.decision.model["scale"]
    sums = [((points - ideal) / scale).sum(axis=1) for points in (last.front().F, feet)]
    recorded = last.decision.parts["convergence"][np.isin(last.decision.ids, last.front().ids)]
    assert_allclose(1 - sums[0] / (1.1 * np.abs((feet - ideal) / scale).sum(axis=1)), recorded)


@pytest.mark.parametrize("algorithm", ["ts-moea-epf", "age-moea-ii"])
@pytest.mark.parametrize("name", AWKWARD)
def test_every_view_of_an_awkward_run_can_be_sent_and_says_no_nan(name, algorithm):
    options = {"switch": 0.5, "training_iterations": 5} if algorithm == "ts-moea-epf" else {}
    problem = problem_from_toml(BOX + AWKWARD[name])
    run = explorer.run(algorithm, problem, pop_size=7, generations=4, **options)
    live, gas, space = LiveRun(run), gas_of(run), space_of(run)
    animations = [
        RunGrowthAnimation(live, gas, space, Colouring(), True),
        SurfaceAnimation(live, space),
    ]
    if (index := gas.latest_pass(3)) is None:
        assert all("No feasible solution" in animation.frame(3).caption for animation in animations)
    else:
        snapshot = gas.at(index)
        steps = signals.small_gas(snapshot, False)
        animations += (
            RivalsAnimation(snapshot, 10, space),
            signals.SignalAnimation(snapshot, steps, None, False),
        )
        aim = VectorCoverage.of(gas.niches(index).vectors, snapshot.signals)
        to_json(vectors_figure(space, snapshot.frame, snapshot.F, "front", aim, aim))
        assert (
            "nan"
            not in both_models(space, Network.observing(snapshot.F), snapshot.F, snapshot.ids)[2]
        )
    for animation in animations:
        frames = animation.frame(0), animation.frame(len(animation) - 1)
        to_json([animation.base_figure(), *frames])
        assert not any("nan" in frame.caption for frame in frames)
