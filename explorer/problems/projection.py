"""Moving points onto the equality constraints of a problem made of formulas.

No random step meets an equality, so a population would collapse on its first feasible point.
"""

import numpy as np
from autograd import make_vjp

from explorer.arrays import Floats, matvec
from explorer.problems.base import TRACING, ArrayProblem
from explorer.problems.feasibility import EQUALITY_TOLERANCE
from explorer.problems.variables import REAL

_MOST_STEPS = 20
_CLOSE = EQUALITY_TOLERANCE / 1000
_INSIDE = 1e-9  # a root has no slope at a bound


def project(problem: ArrayProblem, X: Floats) -> Floats:
    """Gauss–Newton steps of least length in the real variables, in widths of the box."""
    X, width = X.copy(), (problem.xu - problem.xl) * problem.variables.are(REAL)
    rows = np.arange(len(X))
    with np.errstate(all="ignore"):
        for _ in range(_MOST_STEPS):
            H = problem.values(X[rows]).H
            unmet = np.isfinite(H).all(axis=1) & (np.abs(H).max(axis=1) > _CLOSE)
            rows, H = rows[unmet], H[unmet]
            if not len(rows):
                break
            points, margin = X[rows], _INSIDE * width
            J = (
                _jacobians(problem, np.clip(points, problem.xl + margin, problem.xu - margin))
                * width
            )
            step = _least_step(J, H)
            held = np.where(step < 0, points <= problem.xl, points >= problem.xu)
            step = _least_step(J * ~held[:, None], H)
            X[rows] = np.clip(points + step * width, problem.xl, problem.xu)
    return X


def _jacobians(problem: ArrayProblem, X: Floats) -> Floats:
    with TRACING:
        pull_back, H = make_vjp(lambda points: problem.values(points).H + 0 * points[:, :1])(X)
        rows = [pull_back(np.tile(unit, (len(X), 1))) for unit in np.eye(H.shape[1])]
    return np.nan_to_num(np.stack(rows, axis=1), posinf=0.0, neginf=0.0)


def _least_step(J: Floats, H: Floats) -> Floats:
    return np.nan_to_num(-matvec(np.linalg.pinv(J).astype(float), H))
