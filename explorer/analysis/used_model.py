"""What a run's own rule believed and kept track of, whichever rule that was."""

import numpy as np

from explorer.algorithms.interface import Surface
from explorer.algorithms.outside.drawings import curves_in, layers_in
from explorer.algorithms.outside.observation import OWN
from explorer.arrays import Floats, Ints, NamedArrays
from explorer.geometry.models.base import Model
from explorer.geometry.normalisation import Normalisation
from explorer.runs.record import Run

JUMP = 1.3
_JUMP_STEPS, _JUMP_RANGE = 5, 0.1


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


def own_curves(run: Run) -> dict[str, Floats]:
    """Each single number of a user's rule by its name, with NaN where a generation has none."""
    given = list(map(curves_in, _own_models(run)))
    names = dict.fromkeys(name for numbers in given for name in numbers)
    return {name: np.array([numbers.get(name, np.nan) for numbers in given]) for name in names}


def own_layer_names(run: Run) -> list[str]:
    layers = (layers_in(model, len(run.objectives)) for model in _own_models(run))
    return list(dict.fromkeys(name for each in layers for name in each))


def _own_models(run: Run) -> list[NamedArrays]:
    count = len(run) if run.last.decision.rule.startswith(OWN) else 0
    return [run.generation(number).decision.model for number in range(1, count + 1)]


def jumps(values: Floats) -> Ints:
    """Where a curve changes JUMP-fold, by five of its median steps and by a tenth of its range.

    So a count that rises evenly does not jump, nor does noise. A row a jump, from and to an index.

    >>> jumps(np.array([np.nan, 1, 2, 3, 4, 5, 6, 40, 41, 42])).tolist()
    [[6, 7]]
    """
    known = np.flatnonzero(np.isfinite(values))
    if len(known) < 2:
        return np.empty((0, 2), int)
    steps, sizes = np.abs(np.diff(values[known])), np.abs(values[known])
    folded = steps > (JUMP - 1) * np.minimum(sizes[:-1], sizes[1:])
    unusual = steps > max(_JUMP_STEPS * np.median(steps), _JUMP_RANGE * np.ptp(values[known]))
    return np.column_stack([known[:-1], known[1:]])[folded & unusual]
