"""What a run's own rule believed and kept track of, whichever rule that was."""

import numpy as np

from explorer.algorithms.interface import Surface
from explorer.arrays import Floats
from explorer.geometry.models.base import Model
from explorer.geometry.normalisation import Normalisation
from explorer.runs.record import Run


def surface_used(run: Run, generation: int) -> Surface | None:
    """None also for the AGE family, whose Lp surface `LpModel` holds."""
    surface = run.rule_of(generation).surface
    return surface(run.generation(generation).decision.model) if surface else None


def seen_in(frame: Normalisation, surface: Surface) -> Model:
    """The surface for points that another frame has normalised."""

    def own(points: Floats) -> Floats:
        return np.maximum(surface.frame.apply(frame.restore(points)), 1e-12)

    def reach(points: Floats) -> Floats:
        return frame.reduce(surface.frame.restore(surface.model.reach(own(points))))

    def drawn(rays: Floats) -> Floats:
        return frame.reduce(surface.frame.restore(surface.model.where_known(own(rays))))

    return Model(surface.model.summary, reach, drawn=drawn)


def tracked_numbers(run: Run) -> dict[str, Floats]:
    """By title, a row a generation and a column a number; NaN where a generation has none."""
    tracked, series = run.rule_of(1).tracked, {}
    models = [run.generation(n).decision.model for n in range(1, len(run) + 1) if tracked]
    for title, name in tracked.items():
        if known := {k: np.ravel(model[name]) for k, model in enumerate(models) if name in model}:
            values = series[title] = np.full((len(models), len(known[min(known)])), np.nan)
            values[list(known)] = list(known.values())
    return series
