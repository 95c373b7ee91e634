"""A record made from another program's log, which lists populations but gives no reasons."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from explorer.algorithms.decision import Pool
from explorer.algorithms.outside.observation import LOGGED, observed_decision
from explorer.algorithms.solutions import Solutions
from explorer.arrays import Ints
from explorer.errors import InputError
from explorer.limits import MAX_POPULATION
from explorer.runs.generation import Step
from explorer.runs.record import Run


class Snapshot(NamedTuple):
    """One generation of a log. The ids and births in its tables mean nothing yet.

    Attributes:
        tried: all that the generation evaluated, kept or not; None if the log does not say.
        spent: the evaluations so far; None if the log does not say.
    """

    population: Solutions
    tried: Solutions | None = None
    spent: int | None = None


def fill(run: Run, snapshots: Iterable[Snapshot]) -> Run:
    """Add the generations to an empty run. Equal rows in two generations are one solution."""
    before: dict[tuple[bytes, int], int] = {}
    spent = 0
    for number, (population, tried, counted) in enumerate(snapshots, start=1):
        if not 0 < len(population) <= MAX_POPULATION:
            raise InputError(
                f"Generation {number} has {len(population):,} rows, and a population has 1 to "
                f"{MAX_POPULATION:,}. Check which columns tell the generations apart."
            )
        rows = population if tried is None else Solutions.join(population, tried)
        members = _keys(population)
        first_rows: dict[tuple[bytes, int], int] = {}
        for row, key in enumerate([*members, *([] if tried is None else _keys(tried))]):
            if key not in before:
                first_rows.setdefault(key, row)
        new = np.arange(len(first_rows)) + run.evaluations
        ids = before | dict(zip(first_rows, new.tolist(), strict=True))
        born = rows[np.array(list(first_rows.values()), dtype=int)]
        born = replace(born, ids=new, birth=np.full(len(new), number))
        kept, pool = (
            np.array([ids[k] for k in members]),
            pool_of(np.array([*ids.values()]), run, born),
        )
        spent = spent + len(population) if counted is None else counted
        known = {"spent": spent, "counted": counted is not None, "tried": tried is not None}
        model = {name: np.array(float(value)) for name, value in known.items()}
        decision = observed_decision(LOGGED.name, pool, np.isin(pool.ids, kept), {}, model=model)
        run.add(Step(born, kept, decision, 0.0))
        before = {key: ids[key] for key in members}
    size = max(len(run.generation(number + 1).ids) for number in range(len(run)))
    run.spec = replace(run.spec, pop_size=max(size, 2), generations=len(run)).checked()
    return run


def _keys(table: Solutions) -> list[tuple[bytes, int]]:
    """A row's numbers, and how many equal rows stand above it."""
    seen, keys = Counter[bytes](), []
    for row in map(bytes, np.column_stack([table.F, table.X, table.violation])):
        keys.append((row, seen[row]))
        seen[row] += 1
    return keys


def pool_of(ids: Ints, run: Run, born: Solutions) -> Pool:
    """The candidates with these ids, of which those in `born` are not yet in the run."""
    start = run.evaluations
    new, rows = ids >= start, np.maximum(ids - start, 0)
    if new.all():
        return Pool(ids, born.F[rows], born.violation[rows], new)
    table = run.solutions
    F, violation = table.F.take(ids, axis=0, mode="clip"), table.violation.take(ids, mode="clip")
    F[new], violation[new] = born.F.take(rows[new], axis=0), born.violation[rows[new]]
    return Pool(ids, F, violation, new)


def not_recorded(run: Run) -> str:
    """A sentence on what the source of a logged run leaves out."""
    model = run.last.decision.model
    gaps = {
        "reasons": True,
        "parents": True,
        "offspring that were dropped at once": not model.get("tried"),
        "variables": not np.isfinite(run.last.X).any(),
        "evaluations (each row counts as one)": not model.get("counted"),
    }
    *missing, last = (gap for gap, holds in gaps.items() if holds)
    return f"The source does not record {', '.join(missing)} or {last}."
