"""Evaluating a user's pymoo problem, and checking what it returns.

pymoo reshapes whatever it gets, so objectives in rows instead of columns would silently belong to
other points. It also drops the results beside F, G and H.
"""

from typing import Any

import numpy as np
from pymoo.core.problem import Problem

from explorer.arrays import Floats, NamedArrays
from explorer.errors import InputError

MOST_OUTPUTS = 200
_PYMOOS_STEPS = "evaluate", "do", "_evaluate_elementwise", "_evaluate_vectorized", "_format_dict"


def call(problem: Problem, points: Any) -> tuple[list[Floats], NamedArrays]:
    """F, G and H, and each further output that is a number for every point."""
    count = len(points)
    widths = {"F": problem.n_obj, "G": problem.n_ieq_constr, "H": problem.n_eq_constr}
    if any(getattr(type(problem), name) is not getattr(Problem, name) for name in _PYMOOS_STEPS):
        out = problem.evaluate(points, return_values_of=list(widths), return_as_dictionary=True)
        tables = [np.reshape(out[n] if w else (), (count, w)) for n, w in widths.items()]
        return tables, _further(out, count)
    if problem.elementwise:
        results = list(
            problem.elementwise_runner(problem.elementwise_func(problem, (), {}), points)
        )
        keys = {key for each in results for key in each}
        out = {key: [each.get(key) for each in results] for key in keys}
        tables = [_of_rows(name, out.get(name), count, width) for name, width in widths.items()]
    else:
        out = dict.fromkeys(widths)
        problem._evaluate(points, out)
        tables = [_of_table(name, out[name], count, width) for name, width in widths.items()]
    if (stand_in := problem.replace_nan_values_by) is not None:
        tables = [np.where(np.isnan(table), stand_in, table) for table in tables]
    if problem.callback is not None:
        problem.callback(points, out | dict(zip(widths, tables, strict=True)))
    return tables, _further(out, count)


def _of_rows(name: str, rows: list[Any] | None, count: int, width: int) -> Floats:
    """A point without a value, as after a failed simulation, is infinitely bad."""
    table = np.full((count, width), np.inf)
    for row, values in enumerate(rows or ()):
        if values is not None:
            numbers = _numbers(name, values).ravel()
            if len(numbers) != width:
                raise InputError(f"The problem set {name} to {len(numbers)} values, not {width}.")
            table[row] = numbers
    return table


def _of_table(name: str, values: Any, count: int, width: int) -> Floats:
    if values is None:
        return np.full((count, width), np.inf)
    table = given = _numbers(name, values)
    if isinstance(values, list) and table.ndim > 1:  # pymoo takes a list for columns
        table = np.column_stack(list(table))
    if table.size != count * width or not (count == 1 or width <= 1 or len(table) == count):
        raise InputError(
            f"The problem set {name} to the shape {given.shape}, but {count} points need "
            f"{(count, width)}: an array with a row a point, or a list of {width} columns."
        )
    return table.reshape(count, width)


def _numbers(name: str, values: Any) -> Floats:
    try:
        return np.array(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"The problem set {name} to something else than numbers: {error}"
        ) from error


def _further(out: dict[str, Any], count: int) -> NamedArrays:
    columns = {}
    for key in sorted(out.keys() - set("FGH"), key=str):
        if str(key).startswith("__"):  # what pymoo's wrappers put aside
            continue
        values = out[key]
        try:
            if isinstance(values, list) and any(each is None for each in values):
                blank = np.full(np.shape(next((v for v in values if v is not None), 0)), np.nan)
                values = [blank if each is None else each for each in values]
            table = np.array(values, dtype=float)
        except (TypeError, ValueError):
            continue  # text and objects have no place in a record
        if table.ndim == 1 and len(table) == count:
            columns[str(key)] = table
        elif table.ndim == 2 and len(table) == count and table.shape[1] <= MOST_OUTPUTS:
            columns |= {f"{key} {j}": column for j, column in enumerate(table.T, start=1)}
    return dict(list(columns.items())[:MOST_OUTPUTS])
