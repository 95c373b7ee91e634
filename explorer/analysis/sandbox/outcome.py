"""What follows from the Sandbox's points. Its picture and a lesson's facts both read it here."""

from explorer.algorithms.catalogue import find_algorithm
from explorer.algorithms.interface import NATIVE
from explorer.analysis.sandbox.state import IGD_FRONTS, Sandbox
from explorer.analysis.what_if import Selection
from explorer.arrays import Floats, Ints
from explorer.geometry.directions import uniform_directions
from explorer.geometry.dominance import pareto_ranks
from explorer.geometry.lp.surface import spread_over_surface

_REFERENCE_POINTS = 21


def ranks(sandbox: Sandbox) -> Ints:
    """Each point's front, from 0."""
    return pareto_ranks(sandbox.F)


def selection(sandbox: Sandbox) -> Selection:
    """Under a rule of the catalogue."""
    return Selection.made(
        sandbox.pool, sandbox.places, find_algorithm(sandbox.rule, NATIVE).rules[0]
    )


def reference_front(sandbox: Sandbox) -> Floats:
    """IGD's. A ready-made one spans the box, but for a tenth at each side."""
    if not isinstance(sandbox.igd_front, str):
        return sandbox.igd_front
    low, high = sandbox.box
    directions = uniform_directions(_REFERENCE_POINTS, len(low))
    unit = spread_over_surface(directions, IGD_FRONTS[sandbox.igd_front])
    return low + (0.1 + 0.8 * unit) * (high - low)
