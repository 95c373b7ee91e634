"""What follows from the Sandbox's points. Its picture and a lesson's facts both read it here."""

import pickle

import numpy as np

from explorer.algorithms.catalogue import find_algorithm, rule_named
from explorer.algorithms.decision import Decision
from explorer.algorithms.interface import NATIVE, AlgorithmEntry
from explorer.analysis.sandbox.state import IGD_FRONTS, Sandbox
from explorer.analysis.what_if import Selection
from explorer.arrays import Floats, Ints
from explorer.geometry.directions import uniform_directions
from explorer.geometry.dominance import pareto_ranks
from explorer.geometry.lp.surface import spread_over_surface
from explorer.geometry.scalarising import scalarised

_REFERENCE_POINTS = 21


def ranks(sandbox: Sandbox) -> Ints:
    """Each point's front, from 0."""
    return pareto_ranks(sandbox.F, sandbox.pool.violation)


def decision(sandbox: Sandbox, entry: AlgorithmEntry) -> Decision:
    """The rule that met these points in a run gets all else that it had there."""
    origin, rule = sandbox.origin, entry.rules[0]
    if origin is None or rule.needs or rule.name != origin.decision.rule:
        return Selection.made(sandbox.pool, sandbox.places, rule).decision
    then = origin.decision, rule, origin.parameters, origin.X, origin.moment
    state = pickle.loads(origin.state) if origin.state else None
    return Selection(sandbox.pool, sandbox.places, *then).again(state=state).decision


def selection(sandbox: Sandbox, decided: Decision | None = None) -> Selection:
    """Without a decision that was made elsewhere, the rule must be one of the catalogue."""
    decided = decided or decision(sandbox, find_algorithm(sandbox.rule, NATIVE))
    return Selection(sandbox.pool, sandbox.places, decided, rule_named(decided.rule))


def scalarised_values(sandbox: Sandbox) -> Floats:
    """A row for each weight, and a column for each point."""
    vectors = (np.array([weight, 1 - weight]) for weight in sandbox.weights)
    kind = sandbox.scalarisation
    return np.array([scalarised(kind, sandbox.F, vector, sandbox.ideal) for vector in vectors])


def winners(values: Floats) -> Ints:
    """Where one weight's values are least. Points may tie."""
    return np.flatnonzero(values - values.min() <= 1e-9 * np.ptp(values))


def reference_front(sandbox: Sandbox) -> Floats:
    """IGD's. A ready-made one spans the box, but for a tenth at each side."""
    if not isinstance(sandbox.igd_front, str):
        return sandbox.igd_front
    low, high = sandbox.box
    directions = uniform_directions(_REFERENCE_POINTS, len(low))
    unit = spread_over_surface(directions, IGD_FRONTS[sandbox.igd_front])
    return low + (0.1 + 0.8 * unit) * (high - low)
