"""Stage two: the neural front beside the Lp fit of the same points."""

from dataclasses import dataclass, replace
from typing import Any, Self

import plotly.graph_objects as go

from explorer.algorithms.wording import no_feasible_solution
from explorer.analysis.gas_history import MOST_SIGNALS, frame_around
from explorer.arrays import Floats, Ints, NamedArrays
from explorer.errors import InputError
from explorer.execution.live_run import LiveRun
from explorer.figures.animation.base import Frame
from explorer.figures.animation.live import LiveAnimation
from explorer.figures.common import style
from explorer.figures.common.axis_ranges import FollowingBox, home_box
from explorer.figures.common.convergence import run_curves, stage_switches
from explorer.figures.common.panels import panel_layout, panel_traces
from explorer.figures.common.space import Space, thinned
from explorer.figures.common.style import Style, Trace, make_figure
from explorer.figures.common.surfaces import lp_surface, radial_surface
from explorer.geometry import normalisation
from explorer.geometry.lp.fitting import fit_surface
from explorer.geometry.models.base import Model
from explorer.geometry.neural_front import NeuralFront, fit_neural_front
from explorer.geometry.normalisation import plain_frame

SURFACE = replace(style.MODEL, opacity=0.45)
PROJECTIONS = Style("Projections", style.INK, size=4, width=1.2)
_QUICK_TRAINING = 150


@dataclass(frozen=True)
class Network:
    """A neural front, and the normalisation that it works in."""

    front: NeuralFront
    frame: normalisation.Normalisation

    @classmethod
    def recorded_in(cls, model: NamedArrays) -> Self | None:
        front = NeuralFront.recorded_in(model)
        return cls(front, plain_frame(model["ideal"], model["scale"])) if front else None

    @classmethod
    def observing(cls, F: Floats) -> Self:
        frame = frame_around(F)
        sample = frame.apply(F[thinned(len(F), MOST_SIGNALS)])
        return cls(fit_neural_front(sample, iterations=_QUICK_TRAINING), frame)


@dataclass(frozen=True)
class Panel:
    """One model of some points. `error` is the root mean square of their residuals along the
    rays, as a share of the surface's distance; None if there is no model."""

    title: str
    traces: list[Trace]
    error: float | None = None


def network_panel(space: Space, network: Network | None, F: Floats) -> Panel:
    if network is None or not len(F):
        return Panel("<b>Neural front</b>: none yet", [])
    model = Model("a network", network.front.project, network.front.covers)
    points = network.frame.apply(F)
    feet, error = model.reach(points), model.error(points)
    traces = radial_surface(space, network.frame, model.where_known, SURFACE)
    traces += _projections(space, F, network.frame.restore(feet))
    return Panel(f"<b>Neural front</b>: error {error:.2%}", traces, error)


def lp_panel(space: Space, F: Floats) -> Panel:
    try:
        fit = fit_surface(F)
    except InputError:
        return Panel("<b>Lp fit</b>: p is not estimable", [])
    traces = lp_surface(space, fit.frame, fit.p, SURFACE, radius=fit.radius)
    traces += _projections(space, F, fit.frame.restore(fit.reach(fit.frame.reduce(F))))
    return Panel(f"<b>Lp</b>, {fit.curvature}: error {fit.error:.2%}", traces, fit.error)


def _projections(space: Space, F: Floats, feet: Floats) -> list[Trace]:
    ties = [trace | {"showlegend": False} for trace in space.segments(F, feet, PROJECTIONS)]
    return ties + space.points(feet, PROJECTIONS)


def both_models(
    space: Space, network: Network | None, F: Floats, ids: Ints
) -> tuple[list[Trace], dict[str, Any], str]:
    """The traces and layout of the two panels, and a sentence on their errors."""
    neural, lp = network_panel(space, network, F), lp_panel(space, F)
    points = space.points(F, replace(style.FRONT, size=7), ids)
    traces = panel_traces(space, neural.traces + points, lp.traces + points)
    errors = [
        f"{panel.error:.2%} off {name}"
        for name, panel in (("the neural front", neural), ("the best Lp surface", lp))
        if panel.error is not None
    ]
    sentence = f"The points lie {' and '.join(errors)}." if errors else ""
    return traces, panel_layout(space, (neural.title, lp.title)), sentence


class SurfaceAnimation(LiveAnimation):
    """The network that each generation of a run used, on the run's own timeline."""

    rate = 5.0

    def __init__(self, live: LiveRun, space: Space) -> None:
        super().__init__(live)
        self._space, self._following = space, FollowingBox(live.run, home_box(live.run))

    def curves(self) -> tuple[go.Figure | None, bool]:
        return run_curves(self._live)

    def base_figure(self) -> go.Figure:
        return make_figure([], **panel_layout(self._space))

    def frame(self, index: int) -> Frame:
        generation = self._run.generation(index + 1)
        front, network = generation.front(), Network.recorded_in(generation.decision.model)
        space = replace(self._space, box=self._following.at(index + 1))
        traces, layout, caption = both_models(space, network, front.F, front.ids)
        if not len(front):
            caption = no_feasible_solution(generation.violation)
        elif network is None:
            switch = "".join(f" in generation {at:g}" for at, _ in stage_switches(self._run))
            caption = f"This is stage one. The network comes{switch or ' later'}. {caption}"
        return Frame(traces, caption, layout)
