"""A run as an animation: the population, generation by generation."""

from dataclasses import dataclass, replace
from types import MappingProxyType

import numpy as np
import plotly.graph_objects as go

from explorer.algorithms.age.model import LpModel
from explorer.algorithms.outside.observation import OWN
from explorer.algorithms.solutions import Solutions
from explorer.algorithms.wording import no_feasible_solution
from explorer.analysis.curves import Curves
from explorer.analysis.lp_model import fits_its_own_p, generation_shape
from explorer.analysis.used_model import surface_used
from explorer.arrays import Floats, Ints
from explorer.execution.live_run import LiveRun
from explorer.figures.animation.base import Frame
from explorer.figures.animation.live import LiveAnimation
from explorer.figures.common import style
from explorer.figures.common.axis_ranges import FollowingBox, home_box, steady_box
from explorer.figures.common.convergence import run_curves
from explorer.figures.common.layers import own_layers
from explorer.figures.common.space import Space, box_around, thinned
from explorer.figures.common.surfaces import lp_surface, radial_surface
from explorer.figures.common.true_front import true_front_traces
from explorer.geometry.dominance import front_rows, pareto_ranks
from explorer.geometry.lp.curvature import Status
from explorer.geometry.lp.surface import lp_norm
from explorer.geometry.shape.lp_faults import POOR_FIT
from explorer.indicators import Yardstick
from explorer.objectives import Objectives
from explorer.runs.generation import Generation
from explorer.runs.record import Run

LAYER_TITLES = MappingProxyType(
    {
        "offspring": "New",
        "casualties": "Dropped",
        "true front": "True front",
        "surface": "Surface",
        "archive": "Archive",
    }
)
"""By the names that addresses use. The titles are those of the legend."""
LAYERS = tuple(layer for layer in LAYER_TITLES if layer != "archive")
"""Those that are drawn unless others are chosen."""
_MOST_ARCHIVED = 2_000
_DROPPED = replace(style.DROPPED, colour=style.GREY, size=5)


@dataclass(frozen=True)
class View:
    """`axes` count objectives, or variables in the decision-space view.

    `hidden` names layers of a user's rule, which are drawn unless they are switched off.
    """

    layers: tuple[str, ...] = LAYERS
    axes: tuple[int, ...] = (0, 1, 2)
    follow: bool = False
    variables: bool = False
    against_overlay: bool = False
    hidden: tuple[str, ...] = ()


class RunAnimation(LiveAnimation):
    """`overlay` is a further front to draw, minimised like the run's."""

    def __init__(self, live: LiveRun, view: View, overlay: Floats | None = None) -> None:
        super().__init__(live)
        self._view = view
        self._overlay = [] if overlay is None or view.variables else [overlay]
        if view.variables:
            self._space = variable_space(live.run, view.axes)
        else:
            home = home_box(live.run, *self._overlay)
            self._following = FollowingBox(live.run, home)
            self._space = Space(live.run.objectives, view.axes, steady_box(live.run, home))
        self._curves = (
            Curves(live.run, Yardstick.shared(overlay))
            if view.against_overlay and overlay is not None
            else None
        )
        self._layers = set(view.layers) - ({"true front", "surface"} if view.variables else set())

    def curves(self) -> tuple[go.Figure | None, bool]:
        return run_curves(self._live, self._curves)

    def base_figure(self) -> go.Figure:
        return self._space.figure([] if self._rescales else self._fronts(self._space))

    @property
    def _rescales(self) -> bool:
        """Parallel axes that follow the population move every line, the fixed fronts' too."""
        return self._view.follow and self._space.has_parallel and not self._view.variables

    def _fronts(self, space: Space) -> list[style.Trace]:
        traces = []
        if "true front" in self._layers:
            traces += true_front_traces(space, self._run.true_front)
        for front in self._overlay:
            traces += space.points(front[thinned(len(front))], style.UPLOADED)
        return traces

    def frame(self, index: int) -> Frame:
        generation, space = self._run.generation(index + 1), self._space
        follow = self._view.follow and not self._view.variables
        if follow:
            space = replace(space, box=self._following.at(index + 1))
        population = _drawable(generation.population)
        model = generation_shape(generation) if not self._view.variables else None
        traces = self._fronts(space) if self._rescales else []
        archive = self._run.archive(generation=index + 1) if "archive" in self._layers else None
        if archive is not None:
            # By a hash of the id, so that the same points stay from frame to frame.
            drawn = archive[(archive.ids * 0.6180339887 % 1).argsort()[:_MOST_ARCHIVED]]
            marks = replace(space, parallel=False)
            traces += marks.points(self._place(drawn), style.ARCHIVE, drawn.ids)
        if not self._view.variables and generation.decision.rule.startswith(OWN):
            traces += own_layers(
                space, generation.pool, generation.decision.model, self._view.hidden
            )
        if "casualties" in self._layers:
            dropped = _drawable(generation.dropped)
            # Their lines would bury those of the population.
            marks = replace(space, parallel=False)
            traces += marks.points(self._place(dropped), _DROPPED, dropped.ids)
        ranks = pareto_ranks(population.F, population.violation)
        traces += self._population(space, population, ranks, generation.number)
        if "surface" in self._layers and (used := surface_used(self._run, index + 1)):
            look = style.MODEL.named(used.title)
            traces += radial_surface(space, used.frame, used.model.where_known, look, divisions=24)
        elif "surface" in self._layers:
            believed = fits_its_own_p(self._run)
            traces += _surface(space, model if believed or _fits(model, generation) else None)
        front_size = len(front_rows(population.F, population.violation))
        caption = describe_generation(self._run, generation, model, front_size)
        if archive is not None:
            part = f", of which {_MOST_ARCHIVED:,} are drawn" * (len(archive) > _MOST_ARCHIVED)
            caption += f" The archive has {len(archive):,}{part}."
        if outside := space.outside(self._place(population)):
            caption += f" {outside} out of view."
        return Frame(traces, caption, space.box_layout() if follow else {})

    def _place(self, solutions: Solutions) -> Floats:
        if not self._view.variables:
            return solutions.F
        return (
            solutions.X
            if solutions.X.shape[1] > 1
            else np.column_stack([solutions.X, solutions.F[:, 0]])
        )

    def _population(
        self, space: Space, population: Solutions, ranks: Ints, number: int
    ) -> list[style.Trace]:
        feasible = population.violation == 0
        new = feasible & (population.birth == number) & ("offspring" in self._layers) & (number > 1)
        groups = [
            (feasible & ~new & (ranks == 0), style.FRONT),
            (feasible & ~new & (ranks > 0), style.BEHIND),
        ]
        if "offspring" in self._layers:
            groups.append((new, style.OFFSPRING))
        if not feasible.all():
            groups.append((~feasible, style.INFEASIBLE))
        places, ids, traces = self._place(population), population.ids, []
        for chosen, look in groups:
            rows = chosen.nonzero()[0]
            plain = look is style.FRONT or look is style.INFEASIBLE
            text = None if plain else [f"front {r + 1}" for r in ranks[rows].tolist()]
            fading = (
                {"size": look.size * np.maximum(1.15 - 0.15 * ranks[rows], 0.5)}
                if look is style.BEHIND
                else {}
            )
            traces += space.points(places.take(rows, axis=0), look, ids[rows], text=text, **fading)
        return traces


def variable_space(run: Run, axes: tuple[int, ...]) -> Space:
    """The box of the variables. A single variable is drawn against the first objective."""
    names = run.variables.names
    if len(names) == 1:
        return Space(
            Objectives((*names, run.objectives.names[0]), (False, run.objectives.maximise[0]))
        )
    known = np.isfinite(run.bounds).all()
    box = box_around(run.bounds if known else np.nan_to_num(run.solutions.X), margin=0.03)
    return Space(Objectives(names, (False,) * len(names)), axes, box, parallel=len(names) <= 40)


def _drawable(solutions: Solutions) -> Solutions:
    valid = np.isfinite(solutions.violation)
    return solutions if valid.all() else solutions[valid]


def _fits(model: LpModel | None, generation: Generation) -> bool:
    if model is None or model.curvature.status != Status.FITTED:
        return False
    norms = lp_norm(model.frame.reduce(generation.front().F), model.curvature.p)
    return bool(np.sqrt(np.mean((norms - 1) ** 2)) <= POOR_FIT)


def _surface(space: Space, model: LpModel | None) -> list[style.Trace]:
    if model is None or model.curvature.status == Status.NOT_ESTIMABLE:
        return []
    fitted = model.curvature.status in (Status.FITTED, Status.FORCED)
    name = "Lp surface" if fitted else f"Lp surface ({model.curvature.status.label})"
    look = replace(style.MODEL, name=name, colour=style.AMBER if fitted else style.GREY)
    return lp_surface(space, model.frame, model.curvature.p, look)


def describe_generation(run: Run, generation: Generation, model: LpModel | None, count: int) -> str:
    """What a generation with `count` points on its front shows, in a sentence or two."""
    if not count:
        return no_feasible_solution(generation.violation)
    text = f"{count} distinct non-dominated point{'s' * (count != 1)}."
    if count == 1 and not fits_its_own_p(run):
        return f"{text} From one point p is not estimable."
    rule = run.rule_of(generation.number)
    if rule.summarise:
        text = f"{text} {rule.summarise(generation.decision)}".strip()
    if rule.tracked and (used := surface_used(run, generation.number)):
        text += f" {used.title}: {used.model.brief(60)}."
    if model is None:
        return text
    curvature, varying = model.curvature, model.frame.varying
    if fits_its_own_p(run):
        text += f" {run.spec.algorithm_title} works with {curvature}."
    if count > 1 and not varying.all():
        constant = ", ".join(np.array(run.objectives.names)[~varying])
        text += f" Constant, so left out of the fit: {constant}."
    return text
