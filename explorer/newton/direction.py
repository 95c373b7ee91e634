"""Newton's direction for every point at once: the blocks of the KKT system (Eq. 16 and 20).

Each constraint involves one point only, so the term S that the paper leaves out is block
diagonal too, and is kept. Moves are in widths of the box.
"""

from typing import NamedTuple

import numpy as np

from explorer.arrays import Bools, Floats, matvec, vecmat

NEAR_BOUND = 1e-4
LEAST_CURVATURE = 1e-8
MOST_PASSES = 8


class Quadratic(NamedTuple):
    """For each point: minimise g·d + ½ dᵀWd where C + Ad ≤ 0 (or = 0) and low ≤ d ≤ high."""

    g: Floats
    W: Floats
    C: Floats
    A: Floats
    low: Floats
    high: Floats

    def take(self, rows: np.ndarray) -> "Quadratic":
        return Quadratic(*(part[rows] for part in self))


class Direction(NamedTuple):
    """`bounds` is -1 for a variable held at its lower bound, 1 at its upper, and else 0."""

    moves: Floats
    multipliers: Floats
    active: Bools
    bounds: np.ndarray


def held_bounds(gradient: Floats, low: Floats, high: Floats) -> np.ndarray:
    """The bounds that are near, and beyond which the gradient leads downhill."""
    lower = (low > -NEAR_BOUND) & ((gradient > 0) | (low == high))
    upper = (high < NEAR_BOUND) & (gradient < 0)
    return np.select([lower, upper], [-1, 1]).astype(np.int8)


def newton_direction(model: Quadratic, equalities: Bools, multipliers: Floats) -> Direction:
    """Solve with the equalities, then add what the linearised step breaks, worst first."""
    bounds = held_bounds(model.g + vecmat(multipliers, model.A), model.low, model.high)
    active = np.tile(equalities, (len(bounds), 1))
    moves, multipliers = solve_blocks(model, active, bounds)
    slopes = np.maximum(np.linalg.norm(model.A, axis=2), 1e-300)
    for _ in range(MOST_PASSES if len(equalities) else 0):
        inside = np.clip(moves, model.low, model.high)
        excess = np.where(active, 0, (model.C + matvec(model.A, inside)) / slopes)
        broken = excess.max(axis=1) > 0
        # Clipping a step would take it off its active constraints, so there bounds are held too.
        overshoot = np.sign(moves - inside).astype(np.int8) * active.any(axis=1, keepdims=True)
        rows = np.flatnonzero(broken | overshoot.any(axis=1))
        if not len(rows):
            break
        active[broken, excess[broken].argmax(axis=1)] = True
        bounds += overshoot
        moves[rows], multipliers[rows] = solve_blocks(model.take(rows), active[rows], bounds[rows])
    return Direction(moves, multipliers, active, bounds)


def solve_blocks(model: Quadratic, active: Bools, bounds: np.ndarray) -> tuple[Floats, Floats]:
    """Moves and multipliers with the active constraints as equalities, by the null-space method.

    Curvature along the constraints is taken by its absolute value, so that the move leads
    downhill. Where it is positive already, this is exactly the solution of the KKT system.
    """
    free = bounds == 0
    onto_bounds = np.select([bounds < 0, bounds > 0], [model.low, model.high], 0.0)
    W = model.W * free[:, :, None] * free[:, None, :]
    if not active.any():
        return onto_bounds + free * _downhill(W, model.g * free), np.zeros_like(model.C)
    A = model.A * active[:, :, None] * free[:, None, :]
    inverse = pseudo_inverse(A)
    along = np.eye(free.shape[1]) - inverse @ A
    across = onto_bounds - matvec(inverse, model.C + matvec(model.A, onto_bounds))
    pull = matvec(along, (model.g + matvec(model.W, across)) * free)
    moves = across + free * matvec(along, _downhill(along @ W @ along, pull))
    return moves, -vecmat(model.g + matvec(model.W, moves), inverse) * active


def pseudo_inverse(A: Floats) -> Floats:
    """With the rows brought to one length first, so that a constraint's units do not matter."""
    lengths = np.linalg.norm(A, axis=2, keepdims=True)
    shrink = np.divide(1, lengths, out=np.zeros_like(lengths), where=lengths > 1e-150)
    return np.linalg.pinv(A * shrink, rcond=1e-10) * shrink.mT * np.expand_dims(A.any(axis=1), 2)


def _downhill(W: Floats, gradient: Floats) -> Floats:
    curvatures, axes = np.linalg.eigh(W)
    along_axes = vecmat(gradient, axes) / np.maximum(np.abs(curvatures), LEAST_CURVATURE)
    return -matvec(axes, along_axes)
