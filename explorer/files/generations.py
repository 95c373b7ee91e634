"""The generations in a table: by a column or heading that numbers them, or else set by set."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from explorer.algorithms.solutions import NOBODY, Solutions
from explorer.arrays import Floats, Ints
from explorer.errors import InputError
from explorer.files.columns.roles import GENERATION, REPETITION
from explorer.files.front import Front
from explorer.geometry.dominance import pareto_ranks
from explorer.problems.variables import Variables
from explorer.runs.logged import Snapshot

_SPENT = r"nfe|n_evals?|evaluations"
_FEWEST_TRIALS, _MOST_BATCHES = 10, 100


def column_named(front: Front, pattern: str) -> Any:
    """The first of the other columns whose name fits, or None."""
    columns = front.other_columns.items()
    return next((values for name, values in columns if re.fullmatch(pattern, name, re.I)), None)


def _counter(front: Front, pattern: str) -> Floats | None:
    values = column_named(front, pattern)
    usable = values is not None and values.dtype.kind == "f" and np.isfinite(values).all()
    return values if usable else None


def generation_of_rows(front: Front) -> Floats | None:
    """A number for each row that rises with its generation; None if the file has none."""
    numbers = _counter(front, GENERATION)
    if numbers is None and (spent := _counter(front, _SPENT)) is not None:
        return spent if len(np.unique(spent)) < len(spent) else None
    return numbers


def run_of_rows(front: Front, numbers: Floats) -> Ints:
    """Each row's run, from 0, going by the generation `numbers` of the file's blocks.

    Blocks are generations of one run while their numbers rise. If those stay about the same, each
    block is the end of a run.
    """
    blocks = np.zeros(len(numbers)) if front.blocks is None else front.blocks
    starts, steps = np.diff(blocks) != 0, np.diff(numbers)
    about_equal = numbers.max() < 2 * numbers.min() or not steps.any()
    if not (about_equal and (steps[starts] <= 0).any()):
        starts &= steps < 0
    return np.r_[0, np.cumsum(starts)]


def is_log(front: Front) -> bool:
    numbers = generation_of_rows(front)
    if front.lists_trials or numbers is None:
        return front.lists_trials
    return bool(np.diff(numbers)[np.diff(run_of_rows(front, numbers)) == 0].any())


def rows_by_generation(front: Front, cumulative: bool) -> list[Ints]:
    numbers, rows = generation_of_rows(front), np.arange(len(front.F))
    marks = [column_named(front, pattern) for pattern in (REPETITION, "algorithm", "problem")]
    marks += [] if numbers is None else [run_of_rows(front, numbers)]
    for values in [] if front.lists_trials else marks:
        if values is not None and (count := len(set(map(str, values.tolist())))) > 1:
            raise InputError(
                f"{front.name} holds {count:,} runs, not one. Compare them with pareto-explorer "
                "compare, or choose the sets of one run."
            )
    if numbers is None and cumulative and len(front.set_names) == 1:
        size = max(_FEWEST_TRIALS, -(-len(rows) // _MOST_BATCHES))
        numbers = (rows // size).astype(float)
    keys = front.set_of if numbers is None else numbers
    order = np.argsort(keys, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(keys[order])) + 1)


def variables_of(fronts: Sequence[Front]) -> Variables:
    names, options = fronts[0].variables, {}
    for name in names:
        columns = [front.other_columns[name] for front in fronts]
        if any(column.dtype.kind != "f" for column in columns):
            options[name] = sorted({str(x) for column in columns for x in column} - {"", "nan"})
    return Variables(names, options)


def table_of(front: Front, variables: Variables) -> Solutions:
    """Its rows as solutions. A variable that the file does not have is NaN."""
    count = len(front.F)
    X = np.full((count, len(variables.names)), np.nan)
    for j, name in enumerate(variables.names if front.variables else ()):
        values = front.other_columns[name]
        places = {label: k for k, label in enumerate(variables.options.get(name, ()))}
        X[:, j] = [places.get(str(x), np.nan) for x in values] if places else values
    violation = np.zeros(count)
    if front.violation is not None and not front.keep_infeasible:
        violation = front.violation
    none, ids = np.empty((count, 0)), np.arange(count)
    parents = np.full((count, 2), NOBODY)
    return Solutions(ids, X, front.minimised, none, none, violation, np.ones_like(ids), parents)


def snapshots_of(front: Front, variables: Variables, groups: Sequence[Ints]) -> Iterator[Snapshot]:
    table, spent = table_of(front, variables), _counter(front, _SPENT)
    for rows in groups:
        yield Snapshot(table[rows], spent=None if spent is None else int(spent[rows].max()))


def accumulated(batches: Iterator[Snapshot]) -> Iterator[Snapshot]:
    """For a log of evaluations: a population is the latest batch, and the best of all so far."""
    best, count = None, 0
    for batch, _, spent in batches:
        count += len(batch)
        everyone = batch if best is None else Solutions.join(best, batch)
        first = pareto_ranks(everyone.F, everyone.violation) == 0
        is_new = np.arange(len(everyone)) >= len(everyone) - len(batch)
        yield Snapshot(everyone[first | is_new], batch, spent or count)
        best = everyone.front() if (everyone.violation == 0).any() else everyone[first][:1]
