"""The Lp surface of a generation, whichever algorithm made it."""

from dataclasses import replace

import numpy as np

from explorer.algorithms.age.model import LpModel
from explorer.errors import InputError
from explorer.geometry.lp.curvature import NOT_ESTIMABLE, Curvature
from explorer.geometry.lp.distances import Measure
from explorer.geometry.lp.fitting import fit_surface, fitting_frame
from explorer.geometry.resistant import dominance_resistant
from explorer.runs.generation import Generation
from explorer.runs.record import Run


def fits_its_own_p(run: Run) -> bool:
    return run.spec.entry is not None and run.spec.entry.fits_p


def generation_shape(generation: Generation) -> LpModel | None:
    """The model that an AGE algorithm used; for any other, an onlooker's least-squares fit.

    None if nothing is feasible.
    """
    if not (generation.violation == 0).any():  # a model may rest on tolerated violations
        return None
    return LpModel.recorded_in(generation.decision.model) or fitted_shape(generation)


def fitted_shape(generation: Generation) -> LpModel | None:
    F = generation.front().F
    if not len(F):
        return None
    rows = np.flatnonzero(~dominance_resistant(F))
    try:
        fit = fit_surface(F[rows])
    except InputError:  # too few distinct points, which the status says
        return LpModel(fitting_frame(F), NOT_ESTIMABLE, -1, Measure.CHORD)
    frame = replace(
        fit.frame, scale=fit.frame.scale * fit.radius, extremes=rows[fit.frame.extremes]
    )
    return LpModel(frame, Curvature(fit.p, fit.status), -1, Measure.CHORD)
