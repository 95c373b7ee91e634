"""Three design problems, evaluated by pymoo's implementations."""

from typing import Any

import numpy as np
from pymoo.core.problem import Problem
from pymoo.problems.multi.carside import Carside
from pymoo.problems.multi.truss2d import Truss2D
from pymoo.problems.multi.welded_beam import WeldedBeam

from explorer.arrays import Floats
from explorer.objectives import Objectives
from explorer.problems.entry import ProblemEntry
from explorer.problems.suites.from_pymoo import fixed_size_entry
from explorer.problems.suites.fronts import FRONT_SIZE


def _truss_front() -> Floats:
    """Both bars carry the same stress S, so that the volume at height y is 100 (4 + y²) / (y S).

    That is least at y = 2, until the short bar reaches its greatest area and y must grow to 3.
    """
    area, greatest_stress = 0.01, 1e5
    rising = np.linspace(2, 3, FRONT_SIZE // 10)
    limited = 80 * np.sqrt(1 + rising**2) / (rising * area)
    free = np.geomspace(greatest_stress, limited[0], FRONT_SIZE - len(rising), endpoint=False)
    y, stress = np.append(np.full(len(free), 2.0), rising), np.append(free, limited)
    return np.column_stack([100 * (4 + y**2) / (y * stress), stress])


def _entry(problem: Problem, names: tuple[str, ...], **details: Any) -> ProblemEntry:
    return fixed_size_entry(problem, objectives=Objectives(names, (False,) * len(names)), **details)


ENTRIES = (
    _entry(
        WeldedBeam(),
        ("cost", "deflection"),
        title="Welded beam",
        description="A beam's cost against its deflection, under limits on stress and buckling.",
        tags=("convex", "constrained", "scaled", "engineering"),
        front=None,
    ),
    _entry(
        Carside(),
        ("weight", "pubic force", "pillar velocity"),
        title="Car side impact",
        description="A car's weight against two measures of a side crash, under ten safety limits.",
        tags=("constrained", "scaled", "engineering"),
        front=None,
    ),
    _entry(
        Truss2D(),
        ("volume", "stress"),
        title="Truss",
        description="The volume of a two-bar truss against its stress, in units a million apart.",
        tags=("convex", "constrained", "scaled", "engineering"),
        front=_truss_front,
        smooth=False,
    ),
)
