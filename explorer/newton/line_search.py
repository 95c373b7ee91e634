"""A step size for each point, by backtracking with Armijo's condition.

Every trial is first brought back to its constraints, so a feasible point stays feasible.
"""

from typing import Any

import numpy as np

from explorer.arrays import Floats, matvec
from explorer.newton.direction import pseudo_inverse
from explorer.newton.scaled_problem import EvaluatedPoints, ScaledProblem

ARMIJO = 1e-4
TRIALS = 10
NEGLIGIBLE = 1e-12  # a promised gain, relative to the squared miss, that rounding would hide
CORRECTIONS = 5
MARGIN = 1e-7  # how far inside an inequality a correction aims, in widths of the box
ON_EQUALITY = 1e-9


def search(
    problem: ScaledProblem,
    here: EvaluatedPoints,
    moves: Floats,
    gradients: Floats,
    targets: Floats,
) -> tuple[EvaluatedPoints, Floats]:
    """The points after their steps, and the step sizes: 0 where no trial was better."""

    def misses(points: EvaluatedPoints, rows: Any) -> Floats:
        return np.sum((problem.scale.apply(points.F) - targets[rows]) ** 2, axis=1)

    reached, sizes = _corrected(problem, here.copy()), np.zeros(len(moves))
    to_beat = misses(reached, slice(None))
    promising = np.abs(np.vecdot(gradients, moves)) > NEGLIGIBLE * to_beat
    rows = np.flatnonzero((promising | (reached.violation > 0)) & moves.any(axis=1))
    # Flat directions give moves of any length, which ten halvings would not bring into the box.
    longest = 1 / np.maximum(np.abs(moves).max(axis=1), 1)
    for halvings in range(TRIALS):
        if not len(rows):
            break
        X, size = here.X[rows], longest[rows] / 2**halvings
        move = np.clip(size[:, None] * moves[rows], *problem.room(X))
        trial = _corrected(problem, problem.evaluate(problem.moved(X, move)))
        promised = np.minimum(np.vecdot(gradients[rows], move), 0)
        nearer = misses(trial, rows) < to_beat[rows] + ARMIJO * promised
        accepted = (trial.violation < reached.violation[rows]) | (nearer & (trial.violation == 0))
        reached.put(rows[accepted], trial.take(accepted))
        sizes[rows[accepted]] = size[accepted]
        rows = rows[~accepted]
    return reached, sizes


def _corrected(problem: ScaledProblem, points: EvaluatedPoints) -> EvaluatedPoints:
    """The points after least-norm Newton steps towards the constraints they break (Eq. 66)."""
    equalities = problem.equalities
    broken = np.zeros(points.C.shape, dtype=bool)
    hopeful = np.isfinite(points.violation)
    for _ in range(CORRECTIONS):
        off = np.where(equalities, np.abs(points.C) > ON_EQUALITY, points.C > 0)
        rows = np.flatnonzero(off.any(axis=1) & hopeful)
        if not len(rows):
            break
        broken |= off | equalities
        X, A = points.X[rows], problem.jacobians(points.X[rows])[1]
        A = np.where(broken[rows, :, None] & np.isfinite(A), A, 0.0)
        excess = points.C[rows] + MARGIN * np.linalg.norm(A, axis=2) * ~equalities
        move = -matvec(pseudo_inverse(A), excess)
        low, high = problem.room(X)
        free = ~(((low == 0) & (move < 0)) | ((high == 0) & (move > 0)))
        move = -matvec(pseudo_inverse(A * free[:, None, :]), excess)
        nearer = problem.evaluate(problem.moved(X, np.nan_to_num(move)))
        hopeful[rows] = better = nearer.violation <= points.violation[rows]
        points.put(rows[better], nearer.take(better))
    return points
