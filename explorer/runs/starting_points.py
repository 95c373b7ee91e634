"""The points that a user wants a run to start from."""

from typing import Any

import numpy as np
from pymoo.core.population import Population
from pymoo.core.problem import Problem

from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.problems.domain import Domain, domain_of
from explorer.runs.record import Run
from explorer.runs.spec import Points

Known = dict[int, tuple[Floats, Floats, Floats]]

_MOST_NAMED = 5


def starting_points(initial: Any, problem: Problem) -> Points:
    """From an array, dictionaries, a Population, a Run, or a table or front with the variables."""
    if initial is None:
        return ()
    domain = domain_of(problem)
    names, rows = domain.variables.names, _rows(initial, domain.variables.names)
    lengths = {len(row) if np.ndim(row) == 1 or isinstance(row, dict) else None for row in rows}
    if lengths != {len(names)} or any(isinstance(r, dict) and r.keys() != set(names) for r in rows):
        raise InputError(
            f"Starting points need a row a point, with the problem's {len(names)} variables: "
            f"{', '.join(names[:_MOST_NAMED])}{', …' * (len(names) > _MOST_NAMED)}."
        )
    X = np.vstack([domain.variables.numbers([row]) for row in rows])
    _check(X, domain)
    return tuple(map(tuple, X.tolist()))


def known_values(initial: Any) -> Known:
    """Of the individuals of a Population that pymoo has already evaluated."""
    if not isinstance(initial, Population):
        return {}
    evaluated = ((row, each) for row, each in enumerate(initial) if "F" in each.evaluated)
    return {row: (each.F, each.G, each.H) for row, each in evaluated}


def _rows(initial: Any, names: tuple[str, ...]) -> list[Any]:
    if isinstance(initial, Run):
        return list(initial.variables.typed(initial.last.X))
    if isinstance(initial, Population):
        return [individual.X for individual in initial]
    columns = getattr(initial, "other_columns", initial)  # of a Front
    if not hasattr(columns, "keys"):
        return list(initial) if np.iterable(initial) and not isinstance(initial, str) else []
    chosen = []
    for j, name in enumerate(names, start=1):
        spellings = name, f"x{j} ({name})", f"params_{name}", f"x{j}"
        chosen += [np.asarray(columns[key]).tolist() for key in spellings if key in columns][:1]
    return list(zip(*chosen, strict=True))


def _check(X: Floats, domain: Domain) -> None:
    variables, lower, upper = domain
    faults = np.isnan(X) | (lower > X) | (upper < X) | (domain.snapped(X) != X)
    words = []
    for row, j in np.argwhere(faults)[:_MOST_NAMED]:
        name = variables.names[j]
        allowed = f"{variables.kinds[j]} from {lower[j]:g} to {upper[j]:g}"
        if name in variables.options:
            allowed = f"one of {', '.join(map(str, variables.options[name]))}"
        value = "" if np.isnan(X[row, j]) else f" is {X[row, j]:g}, but"
        words.append(f"in point {row + 1}, {name}{value} must be {allowed}")
    if words:
        words += [f"and {faults.sum() - len(words)} more"] * bool(faults.sum() > len(words))
        raise InputError(f"Starting points are out of bounds: {'; '.join(words)}.")
