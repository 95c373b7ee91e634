"""RVEA-iGNG's archive, thinned by IBEA's additive ε-indicator (Zitzler and Künzli 2004)."""

from typing import NamedTuple

import numpy as np

from explorer.arrays import Bools, Floats, Ints
from explorer.geometry.normalisation import unit_box
from explorer.kernels import kernel

KAPPA = 0.05
OUTLIER_FACTOR = 10


class Thinning(NamedTuple):
    """For each of the rows `removed`, in order, its fitness then and who took most from it."""

    kept: Ints
    removed: Ints
    fitness: Floats
    rival: Ints


def are_outliers(shifted: Floats) -> Bools:
    lengths = np.linalg.norm(shifted, axis=1)
    return lengths > OUTLIER_FACTOR * lengths.mean()


def thin(F: Floats, capacity: int) -> Thinning:
    """F is distinct and non-dominated. A thinning is followed by the removal of outliers."""
    rows = np.arange(len(F))
    if len(F) <= capacity:
        return Thinning(rows, rows[:0], np.empty(0), rows[:0])
    lead = _indicators(np.array(unit_box(F).apply(F).T, order="C"))
    reach = KAPPA * np.maximum(np.abs(lead).max(axis=0), 1e-100)
    losses = np.exp(lead / -reach)
    np.fill_diagonal(losses, 0)
    removed, fitness = _remove(lead, reach, -losses.sum(axis=0), len(F) - capacity)
    kept = np.delete(rows, removed)
    kept = kept[~are_outliers(F[kept] - F[kept].min(axis=0))]
    return Thinning(kept, removed, fitness, losses[:, removed].argmax(axis=0))


@kernel
def _indicators(columns: Floats) -> Floats:
    """At (x, y), the most by which x is worse than y in any objective."""
    size = columns.shape[1]
    lead = np.full((size, size), -np.inf)
    for x in range(size):
        for j in range(len(columns)):
            own = columns[j, x]
            for y in range(size):
                lead[x, y] = max(lead[x, y], own - columns[j, y])
    return lead


@kernel
def _remove(lead: Floats, reach: Floats, fitness: Floats, count: int) -> tuple[Ints, Floats]:
    removed, last = np.empty(count, np.int64), np.empty(count)
    for turn in range(count):
        x = fitness.argmin()
        removed[turn], last[turn], fitness[x] = x, fitness[x], np.inf
        for y in range(len(fitness)):
            # PlatEMO divides by x's reach here and by y's in the sum, so this undoes it inexactly.
            fitness[y] += np.exp(min(-lead[x, y] / reach[x], 700.0))
    return removed, last
