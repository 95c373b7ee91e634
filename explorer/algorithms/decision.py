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

    Attributes:
        first: the rows of the first feasible front.
        in_play: the rows of the feasible fronts that get at least one place, best front first.
    """

    def __init__(self, pool: Pool, n: int, rank: Ints | None = None) -> None:
        self.pool, self.feasible = pool, pool.violation == 0
        self.rank = pareto_ranks(pool.F, pool.violation) if rank is None else rank
        self.parts: dict[str, NDArray[Any]] = {}
        size = len(pool)
        self.score = np.full(size, np.nan)
        self.order, self.rival = np.full(size, -1, np.int32), np.full(size, NOBODY, np.int32)

        queue, whole, playing = self.rank.argsort(kind="stable"), size, size
        if n < size:
            cut_rank = self.rank[queue[n]]
            whole = int(np.count_nonzero(self.rank < cut_rank))
            playing = int(np.count_nonzero(self.rank <= cut_rank)) if whole < n else whole
        feasible = np.count_nonzero(self.feasible)  # they stand first in the queue
        self.in_play, self.places = queue[: min(playing, feasible)], n - whole
        self.first, self.contested = self.front(0), self.in_play[whole:]

        self.reason = np.full(size, Reason.INFEASIBLE.value, np.uint8)
        self.reason[queue[:n]] = Reason.LEAST_VIOLATION.value
        self.reason[queue[:feasible]] = Reason.DOMINATED.value
        self.reason[self.in_play[:whole]] = Reason.FRONT_FITS.value

    def front(self, rank: int) -> Ints:
        """The rows of the feasible candidates of one rank."""
        return ((self.rank == rank) & self.feasible).nonzero()[0]

    def fronts_in_play(self) -> list[Ints]:
        if len(self.first) == len(self.in_play):
            return [self.first] if len(self.first) else []
        return np.split(self.in_play, np.flatnonzero(np.diff(self.rank[self.in_play])) + 1)

    def settle(self, winners: Ints, kept: Reason, dropped: Reason) -> None:
        """Keep `winners` and drop the other contested rows."""
        self.reason[self.contested] = dropped.value
        self.reason[winners] = kept.value

    def note(self, name: str, rows: Ints, values: NDArray[Any]) -> None:
        """Fill rows of a part. The others hold NaN, or -1 in a column of integers."""
        if name not in self.parts:
            blank = np.int32(-1) if values.dtype.kind == "i" else np.nan
            self.parts[name] = np.full(len(self.score), blank)
        self.parts[name][rows] = values

    def note_neighbours(self, rows: Ints, nearest: Ints, distances: Floats) -> None:
        """A column for each neighbour, given as a place in `rows` or -1. The first is the rival."""
        ids = self.ids_of(np.where(nearest >= 0, rows[nearest], -1))
        for k in range(nearest.shape[1]):
            self.note(f"neighbour_{k + 1}", rows, ids[:, k])
            self.note(f"distance_{k + 1}", rows, distances[:, k])
        self.rival[rows] = ids[:, 0]

    def ids_of(self, rows: Ints) -> Ints:
        return np.where(rows >= 0, self.pool.ids[rows], NOBODY)

    def finish(self, rule: str, model: NamedArrays) -> Decision:
        """Name a dominator for each dominated candidate, and mark dropped copies of survivors."""
        F, ids = np.array(self.pool.F, order="C"), self.pool.ids.astype(np.int32)
        kept = self.reason < FIRST_DROP
        survivors, dropped = (self.feasible & kept).nonzero()[0], self.feasible & ~kept
        behind = self.rank > 0
        _name_rivals(F, ids, dropped, behind, survivors, self.front(0), self.reason, self.rival)
        columns = self.rank, self.score, self.order, self.rival, self.reason
        return Decision(rule, self.pool.ids, *columns, self.parts, model)


@kernel
def _name_rivals(
    F: Floats,
    ids: Ints,
    dropped: Bools,
    behind: Bools,
    survivors: Ints,
    first_front: Ints,
    reason: Ints,
    rival: Ints,
) -> None:
    for row in range(len(F)):
        if not dropped[row]:
            continue
        twin = -1 if reason[row] == Reason.DOMINATED.value else first_equal(F, row, survivors)
        if twin >= 0:
            reason[row], rival[row] = Reason.DUPLICATE.value, ids[twin]
        elif rival[row] == NOBODY and behind[row]:
            better = first_dominator(F, row, survivors)  # one that lives on is the better answer
            better = first_dominator(F, row, first_front) if better < 0 else better
            rival[row] = NOBODY if better < 0 else ids[better]
