"""A pool of candidates, and the record of what a selection rule did with it."""

from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from explorer.algorithms.reasons import FIRST_DROP, Reason
from explorer.algorithms.solutions import NOBODY, Solutions
from explorer.arrays import Bools, Floats, Ints, NamedArrays, first_row_of
from explorer.brief import brief
from explorer.geometry.dominance import first_dominator, first_equal, pareto_ranks
from explorer.kernels import kernel


@brief("F")
@dataclass(frozen=True)
class Pool:
    """The candidates of one selection. The F of an infeasible one may hold NaN."""

    ids: Ints
    F: Floats
    violation: Floats
    is_offspring: Bools

    @classmethod
    def of(cls, candidates: Solutions, generation: int, tolerance: float = 0.0) -> Self:
        """A violation up to `tolerance` counts as none (ε-constraint handling)."""
        violation = np.where(candidates.violation <= tolerance, 0.0, candidates.violation)
        return cls(candidates.ids, candidates.F, violation, candidates.birth == generation)

    @classmethod
    def of_points(cls, F: Floats) -> Self:
        """Points with no history, numbered by row."""
        return cls(np.arange(len(F)), F, np.zeros(len(F)), np.zeros(len(F), dtype=bool))

    def __len__(self) -> int:
        return len(self.ids)


@brief("rule", "ids")
@dataclass(frozen=True)
class Decision:
    """What a rule did with a pool. Every array but those of `model` has a row a candidate.

    Attributes:
        rule: the name of the `Rule`.
        rank: its front, from 0; infeasible candidates come last.
        score: the rule's own measure of it; NaN if the rule took none.
        order: its place among the one-at-a-time picks or removals, or -1.
        rival: the id of the solution that decided its fate, or -1.
        reason: a `Reason`, which also says whether it survived.
        parts: further columns. `neighbour_k` holds ids (or -1), `distance_k` how far they are.
        model: what the rule fitted or was given, as named arrays of at most three dimensions.
    """

    rule: str
    ids: Ints
    rank: Ints
    score: Floats
    order: Ints
    rival: Ints
    reason: Ints
    parts: NamedArrays = field(default_factory=dict)
    model: NamedArrays = field(default_factory=dict)

    @property
    def survived(self) -> Bools:
        return self.reason < FIRST_DROP

    def numbers(self) -> dict[str, Floats]:
        """The score and those parts that are measures and not ids, if any candidate has them."""
        columns = {"score": self.score, **self.parts}
        return {
            name: x for name, x in columns.items() if x.dtype.kind == "f" and np.isfinite(x).any()
        }

    def row_of(self, solution: int) -> int | None:
        return first_row_of(self.ids, solution)


class Draft:
    """A decision in the making. It starts with what every rank-based rule agrees on.

    Whole fronts are kept while they fit into `n` places; fronts that get no place are dominated;
    infeasible candidates fill what is left, least violation first. The rule itself must decide
    the rows in `contested`, the feasible front that is cut, of which it keeps `places`.
    """

    def __init__(self, pool: Pool, n: int, rank: Ints | None = None) -> None:
        self.pool = pool
        self.rank = pareto_ranks(pool.F, pool.violation) if rank is None else rank
        self.feasible = pool.violation == 0
        self.parts: dict[str, NDArray[Any]] = {}
        self.score, self.order, self.rival = _blank_columns(len(pool))
        self.reason, cut, self.places = _fill_by_rank(self.rank.astype(np.int32), n)
        self.contested = self.front(cut if self.places else -1)
        if pool.violation.any():
            infeasible = np.flatnonzero(~self.feasible)
            best_first = infeasible[self.rank[infeasible].argsort(kind="stable")]
            self.reason[infeasible] = Reason.INFEASIBLE
            self.reason[best_first[: max(n - self.feasible.sum(), 0)]] = Reason.LEAST_VIOLATION

    def front(self, rank: int) -> Ints:
        """The rows of the feasible candidates of one rank."""
        return ((self.rank == rank) & self.feasible).nonzero()[0]

    def in_play(self) -> Ints:
        """The rows of the feasible fronts that get at least one place, best front first."""
        kept = (self.reason == Reason.FRONT_FITS.value).nonzero()[0]
        return np.concatenate([kept[self.rank[kept].argsort(kind="stable")], self.contested])

    def settle(self, winners: Ints, kept: Reason, dropped: Reason) -> None:
        """Keep `winners` and drop the other contested rows."""
        self.reason[self.contested] = dropped.value
        self.reason[winners] = kept.value

    def note(self, name: str, rows: Ints, values: NDArray[Any]) -> None:
        """Fill rows of a part. The others hold NaN, or -1 in a column of integers."""
        if name not in self.parts:
            fractional, whole, _ = _blank_columns(len(self.pool))
            self.parts[name] = whole if values.dtype.kind == "i" else fractional
        self.parts[name][rows] = values

    def ids_of(self, rows: Ints) -> Ints:
        return np.where(rows >= 0, self.pool.ids[rows], NOBODY)

    def finish(self, rule: str, model: NamedArrays) -> Decision:
        """Name a dominator for each dominated candidate, and mark dropped copies of survivors."""
        F, ids = np.array(self.pool.F, order="C"), self.pool.ids.astype(np.int32)
        _name_rivals(F, ids, self.rank == 0, self.feasible, self.reason, self.rival)
        columns = self.rank, self.score, self.order, self.rival, self.reason
        return Decision(rule, self.pool.ids, *columns, self.parts, model)


@kernel
def _blank_columns(size: int) -> tuple[Floats, Ints, Ints]:
    return np.full(size, np.nan), np.full(size, -1, np.int32), np.full(size, NOBODY, np.int32)


@kernel
def _fill_by_rank(rank: Ints, n: int) -> tuple[Ints, int, int]:
    """Reasons for whole fronts, the rank of the first that does not fit, and the places left."""
    sizes, cut, places = np.bincount(rank), 0, n
    while cut < len(sizes) and sizes[cut] <= places:
        places -= sizes[cut]
        cut += 1
    reason = np.empty(len(rank), dtype=np.uint8)
    for row in range(len(rank)):
        reason[row] = Reason.FRONT_FITS.value if rank[row] < cut else Reason.DOMINATED.value
    return reason, cut, places


@kernel
def _name_rivals(
    F: Floats, ids: Ints, is_first: Bools, feasible: Bools, reason: Ints, rival: Ints
) -> None:
    survivors = np.flatnonzero(feasible & (reason < FIRST_DROP))
    first_front = np.flatnonzero(feasible & is_first)
    for row in range(len(F)):
        if reason[row] < FIRST_DROP or not feasible[row]:
            continue
        twin = -1 if reason[row] == Reason.DOMINATED.value else first_equal(F, row, survivors)
        if twin >= 0:
            reason[row], rival[row] = Reason.DUPLICATE.value, ids[twin]
        elif rival[row] == NOBODY and not is_first[row]:
            better = first_dominator(F, row, survivors)  # one that lives on is the better answer
            better = first_dominator(F, row, first_front) if better < 0 else better
            rival[row] = NOBODY if better < 0 else ids[better]
