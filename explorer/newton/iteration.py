"""The Newton iterations (Algorithms 3 and 4), with a record of each."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from explorer.arrays import Bools, Floats, vecmat
from explorer.brief import brief
from explorer.newton.direction import Quadratic, held_bounds, newton_direction
from explorer.newton.line_search import search
from explorer.newton.scaled_problem import EvaluatedPoints, ScaledProblem
from explorer.newton.targets import Aims

REACHED = 1e-4  # tol_y
BATCH_ENTRIES = 200_000  # of Hessians at a time, which bounds the memory that autograd holds


@brief("F", "evaluations")
@dataclass(frozen=True)
class Iterate:
    """The points after an iteration, and how each got there. Iterate 0 has taken no step.

    Attributes:
        targets: what each point aimed at, in the problem's units.
        step: "matched", "gd" or "igd".
        step_sizes: the share of Newton's step that was taken; 0 for a point that stayed.
        active: the constraints that the step held as equalities: inequalities, then equalities.
        bounds: -1 for a variable held at its lower bound, 1 at its upper, and else 0.
        unusable: the point stayed because its derivatives were not finite.
        residual: the norm of the KKT residual R(X, λ) for these targets, in working units.
        evaluations: the cost so far, with derivatives at their price in evaluations.
    """

    X: Floats
    F: Floats
    violation: Floats
    targets: Floats
    step: str
    step_sizes: Floats
    active: Bools
    bounds: np.ndarray
    unusable: Bools
    residual: float
    evaluations: float


class _Steps(NamedTuple):
    moves: Floats
    multipliers: Floats
    active: Bools
    bounds: np.ndarray
    gradients: Floats
    unusable: Bools


def moving_targets(targets: Floats, shifts: Floats) -> Callable[[Floats], Aims]:
    """Matched targets, each of which moves on by its shift whenever its point reaches it."""
    current = targets.copy()

    def aim(points: Floats) -> Aims:
        reached = np.linalg.norm(points - current, axis=1) < REACHED
        current[reached] += shifts[reached]
        return Aims(current.copy(), np.ones(len(current)), "matched")

    return aim


def iterate(
    problem: ScaledProblem, X: Floats, aim: Callable[[Floats], Aims], iterations: int
) -> Iterator[Iterate]:
    """Iterate 0 and then `iterations` more. `aim` gives the targets for the scaled objectives."""
    here = problem.evaluate(X)
    problem.evaluations = 0.0  # the run has paid for these points already
    aims = aim(problem.scale.apply(here.F))
    steps, sizes = _standing_still(here), np.zeros(len(X))
    multipliers = steps.multipliers
    for number in range(iterations + 1):
        spent = problem.evaluations
        J, A = problem.jacobians(here.X)
        yield Iterate(
            *(
                here.X,
                here.F,
                here.violation,
                problem.scale.restore(aims.targets),
                aims.step,
            ),
            *(sizes, steps.active, steps.bounds, steps.unusable),
            residual=_residual(problem, here, aims, J, A, multipliers),
            evaluations=spent,
        )
        if number == iterations:
            break
        if number:
            aims = aim(problem.scale.apply(here.F))
        steps = _newton_steps(problem, here, aims, J, A, multipliers)
        here, sizes = search(problem, here, steps.moves, steps.gradients, aims.targets)
        multipliers = multipliers + sizes[:, None] * (steps.multipliers - multipliers)


def _standing_still(here: EvaluatedPoints) -> _Steps:
    return _Steps(
        moves=np.zeros(here.X.shape),
        multipliers=np.zeros(here.C.shape),
        active=np.zeros(here.C.shape, dtype=bool),
        bounds=np.zeros(here.X.shape, dtype=np.int8),
        gradients=np.zeros(here.X.shape),
        unusable=np.zeros(len(here.X), dtype=bool),
    )


def _newton_steps(
    problem: ScaledProblem,
    here: EvaluatedPoints,
    aims: Aims,
    J: Floats,
    A: Floats,
    multipliers: Floats,
) -> _Steps:
    """A point's weight scales its whole block, so it matters only when it is zero (Eq. 65)."""
    count, n_var = here.X.shape
    steps = _standing_still(here)
    misses = problem.scale.apply(here.F) - aims.targets
    batch = max(BATCH_ENTRIES // n_var**2, 1)
    for rows in np.split(np.arange(count), range(batch, count, batch)):
        curvature = problem.hessians(here.X[rows], 2 * misses[rows], multipliers[rows])
        W = 2 * J[rows].mT @ J[rows] + (curvature + curvature.mT) / 2
        W[aims.weights[rows] == 0] = np.eye(n_var)
        g = 2 * vecmat(misses[rows], J[rows])
        model = Quadratic(g, W, here.C[rows], A[rows], *problem.room(here.X[rows]))
        usable = np.all([_moderate(part) for part in model], axis=0)
        direction = newton_direction(
            model.take(usable), problem.equalities, multipliers[rows[usable]]
        )
        for column, found in zip(steps, (*direction, g[usable]), strict=False):
            column[rows[usable]] = found
        steps.unusable[rows] = ~usable
    return steps


def _moderate(part: Floats) -> Bools:
    """Finite, and far enough from overflow to be multiplied."""
    return np.asarray((np.abs(part) < 1e100).all(axis=tuple(range(1, part.ndim))))


def _residual(
    problem: ScaledProblem,
    here: EvaluatedPoints,
    aims: Aims,
    J: Floats,
    A: Floats,
    multipliers: Floats,
) -> float:
    """Eq. 13, less the slopes that bounds hold and the points that have none."""
    misses = problem.scale.apply(here.F) - aims.targets
    slopes = 2 * vecmat(misses, J) + vecmat(multipliers, A)
    free = held_bounds(slopes, *problem.room(here.X)) == 0
    broken = np.where(problem.equalities, here.C, np.maximum(here.C, 0))
    rows = np.hstack([aims.weights[:, None] * slopes * free, broken])
    return float(np.linalg.norm(rows[_moderate(rows)]))
