"""Problems that pymoo evaluates: four classics, MW and C-DTLZ.

pymoo downloads several of their fronts, so those are computed here or left unknown.
"""

from functools import lru_cache, partial
from typing import Any

import numpy as np
from pymoo.core.problem import Problem
from pymoo.problems import get_problem

from explorer.arrays import Floats
from explorer.problems.base import Values
from explorer.problems.entry import ProblemEntry
from explorer.problems.suites.fronts import (
    FRONT_SIZE,
    non_dominated,
    simplex_front,
    sphere_front,
    unit_interval,
)

_SLACK = 1e-9


@lru_cache(maxsize=64)
def _theirs(name: str, **sizes: int) -> Problem:
    return get_problem(name, **sizes)


@np.errstate(divide="ignore", invalid="ignore")  # such values count as infeasible
def _values(problem: Problem, X: Any) -> Values:
    out = problem.do(X, ["F", "G"])
    return Values(out["F"], out["G"] if problem.n_ieq_constr else None)


def _values_of_any_size(name: str, X: Any, **n_obj: int) -> Values:
    return _values(_theirs(name, n_var=X.shape[1], **n_obj), X)


def _best_of(name: str, X: Floats) -> Floats:
    F, G, _ = _values(_theirs(name), X)
    return non_dominated(F if G is None else F[(G <= _SLACK).all(axis=1)])


def _bnh_front() -> Floats:
    x = 5 * unit_interval()
    return _best_of("bnh", np.column_stack([x, np.minimum(x, 3)]))


def _tnk_front() -> Floats:
    """The front lies on the wavy circle that bounds the first constraint."""
    angle = np.pi / 2 * unit_interval()[1:-1]
    radius = np.sqrt(1 + 0.1 * np.cos(16 * angle))
    return _best_of("tnk", radius[:, None] * np.column_stack([np.sin(angle), np.cos(angle)]))


def _osy_front() -> Floats:
    """Five segments of (x1, x2, x3, x5), with x4 = x6 = 0 (Deb 2001, Table 33)."""
    ends = (
        ((5, 1, 1, 5), (5, 1, 5, 5)),
        ((5, 1, 1, 1), (5, 1, 5, 1)),
        ((4, 2 / 3, 1, 1), (5, 1, 1, 1)),
        ((0, 2, 1, 1), (0, 2, 5, 1)),
        ((0, 2, 1, 1), (1, 1, 1, 1)),
    )
    X = np.zeros((FRONT_SIZE, 6))
    X[:, [0, 1, 2, 4]] = np.vstack([np.linspace(a, b, FRONT_SIZE // 5) for a, b in ends])
    return _best_of("osy", X)


def _computed_by_pymoo(name: str, n_obj: int | None = None) -> Floats:
    if n_obj is None:
        x = unit_interval()
        with np.errstate(divide="ignore"):
            return non_dominated(_theirs(name)._calc_pareto_front(np.column_stack([x, 1 - x])))
    problem = _theirs(name, n_obj=n_obj, n_var=n_obj + 9)
    return problem._calc_pareto_front(simplex_front(n_obj))


def _c3_dtlz1_front(n_obj: int) -> Floats:
    """Where each ray meets the last of the planes f_j + Σ f = 1."""
    directions = simplex_front(n_obj)
    return directions / (1 + directions.min(axis=1, keepdims=True))


def fixed_size_entry(problem: Problem, **details: Any) -> ProblemEntry:
    return ProblemEntry(
        values=partial(_values, problem),
        bounds=(tuple(problem.xl), tuple(problem.xu)),
        n_obj_range=(problem.n_obj, problem.n_obj),
        n_var=problem.n_var,
        fixed_n_var=True,
        n_inequalities=problem.n_ieq_constr,
        **details,
    )


def _classic(title: str, description: str, front: Any, *tags: str) -> ProblemEntry:
    details = {"title": title, "description": description, "tags": tags, "front": front}
    return fixed_size_entry(_theirs(title.lower()), smooth=title != "Kursawe", **details)


def _scalable(
    title: str, description: str, *tags: str, front: Any = None, many: bool = False
) -> ProblemEntry:
    name = title.lower().replace("-", "")
    problem = _theirs(name)
    return ProblemEntry(
        title=title,
        description=description,
        tags=(*tags, "constrained"),
        values=partial(_values_of_any_size, name),
        front=partial(_computed_by_pymoo, name) if front is True else front,
        # pymoo's √2 squares to just over 2, where MW11 has no value.
        bounds=(problem.xl[0], np.nextafter(problem.xu[0], 0) if name == "mw11" else problem.xu[0]),
        n_obj_range=(2, 8) if many else (2, 2),
        n_var=None if many else problem.n_var,
        n_distance=problem.n_var - problem.n_obj + 1,
        n_inequalities=problem.n_ieq_constr,
        a_constraint_an_objective=name.startswith("c3"),
    )


CLASSICS = (
    _classic("Kursawe", "Three variables, and a front in separate pieces.", None, "disconnected"),
    _classic(
        "BNH",
        "Binh and Korn's convex curve, under two constraints.",
        _bnh_front,
        "convex",
        "constrained",
    ),
    _classic(
        "OSY", "Five segments, each along other constraints.", _osy_front, "mixed", "constrained"
    ),
    _classic(
        "TNK",
        "Pieces of a wavy circle, which a constraint draws.",
        _tnk_front,
        "disconnected",
        "constrained",
    ),
)
MW = (
    _scalable("MW1", "Pieces of a straight line.", "linear", "disconnected", front=True),
    _scalable("MW2", "A straight line behind narrow feasible bands.", "linear", front=True),
    _scalable(
        "MW3", "A line that partly gives way to a constraint's boundary.", "mixed", front=True
    ),
    _scalable("MW4", "A flat triangle behind feasible layers.", "linear", front=True, many=True),
    _scalable("MW5", "Isolated points of a circle, at the ends of narrow tunnels.", "disconnected"),
    _scalable("MW6", "Short arcs of a circle.", "concave", "disconnected", front=True),
    _scalable("MW7", "Arcs of a circle and of a constraint's boundary.", "disconnected"),
    _scalable("MW8", "Bands of the sphere.", "concave", "disconnected", front=True, many=True),
    _scalable("MW9", "A concave curve that lies on the constraint's boundary.", "concave"),
    _scalable("MW10", "Pieces at the edges of small feasible islands.", "disconnected"),
    _scalable("MW11", "Two boundaries of constraints, and an isolated point.", "disconnected"),
    _scalable("MW12", "A wavy line along a constraint's boundary.", "mixed", front=True),
    _scalable("MW13", "Separate pieces of a wavy curve.", "disconnected"),
    _scalable("MW14", "Separate patches, as in DTLZ7.", "disconnected", many=True),
)
C_DTLZ = (
    _scalable(
        "C1-DTLZ1", "DTLZ1, feasible only close to its front.", "linear", front=True, many=True
    ),
    _scalable(
        "C1-DTLZ3", "DTLZ3 behind an infeasible shell.", "concave", front=sphere_front, many=True
    ),
    _scalable("C2-DTLZ2", "Caps of the sphere.", "concave", "disconnected", front=True, many=True),
    _scalable(
        "C3-DTLZ1",
        "Planes of constraints, behind DTLZ1's front.",
        "linear",
        front=_c3_dtlz1_front,
        many=True,
    ),
    _scalable(
        "C3-DTLZ4",
        "Ellipsoids of constraints, behind DTLZ4's front.",
        "concave",
        front=True,
        many=True,
    ),
)
