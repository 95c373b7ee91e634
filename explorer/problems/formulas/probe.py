"""A first look at a problem: its values at random points within the bounds."""

from dataclasses import dataclass

import numpy as np

from explorer.arrays import Bools, Floats
from explorer.problems.base import ArrayProblem
from explorer.problems.domain import domain_of
from explorer.problems.feasibility import total_violation

POINTS = 256


@dataclass(frozen=True)
class Probe:
    """`feasible` ignores equality constraints, which no random point meets."""

    F: Floats
    defined: Bools
    feasible: Bools
    warnings: tuple[str, ...]


def probe(problem: ArrayProblem) -> Probe:
    X = np.random.default_rng(0).uniform(problem.xl, problem.xu, (POINTS, problem.n_var))
    X = domain_of(problem).snapped(X)
    F, G, _ = problem.values(X)
    none = np.empty((POINTS, 0))
    with np.errstate(over="ignore"):
        violation = total_violation(F, none if G is None else G, none)
    defined, feasible = np.isfinite(violation), violation == 0
    warnings = []
    if not defined.all():
        broken = [
            n
            for n, f in zip(problem.objectives.names, F.T, strict=True)
            if not np.isfinite(f).all()
        ]
        warnings.append(
            f"{' or '.join(broken) or 'A constraint'} has no finite value at {(~defined).sum()} of "
            f"{POINTS} random points. Such points count as infeasible."
        )
    if defined.any() and not feasible.any():
        warnings.append(f"None of {POINTS} random points meets the constraints. A run may still.")
    return Probe(F, defined, feasible, tuple(warnings))
