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
from explorer.kernels import kernel, lean_kernel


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
        size = len(pool.ids)
        self.score, self.reason = np.empty(size), np.empty(size, np.uint8)
        self.order, self.rival = np.empty(size, np.int32), np.empty(size, np.int32)
        columns, queue = (self.score, self.order, self.rival, self.reason), np.empty(size, np.int64)
        starts = np.zeros(size + 3, np.int64)  # a rule's own ranks may leave a front empty
        self._levels = np.asarray(self.rank, np.int32)
        first, whole, playing, self.places = _fill_by_rank(
            self._levels, self.feasible, n, *columns, queue, starts
        )
        self.first, self.contested = queue[:first], queue[whole:playing]
        self.in_play = queue[:playing]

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

    def ids_of(self, rows: Ints) -> Ints:
        return np.where(rows >= 0, self.pool.ids[rows], NOBODY)

    def finish(self, rule: str, model: NamedArrays) -> Decision:
        """Name a dominator for each dominated candidate, and mark dropped copies of survivors."""
        F, ids = np.array(self.pool.F, order="C"), self.pool.ids.astype(np.int32)
        _name_rivals(F, ids, self._levels, self.feasible, self.reason, self.rival)
        columns = self.rank, self.score, self.order, self.rival, self.reason
        return Decision(rule, self.pool.ids, *columns, self.parts, model)


@lean_kernel
def _fill_by_rank(
    rank: Ints,
    feasible: Bools,
    n: int,
    score: Floats,
    order: Ints,
    rival: Ints,
    reason: Ints,
    queue: Ints,
    starts: Ints,
) -> tuple[int, int, int, int]:
    """Fill the blank columns, and `queue` with the rows by rank.

    Return where in it the first front, the whole fronts and the cut front end, and the places left.
    """
    for row in range(len(rank)):
        starts[rank[row] + 1] += 1
    for level in range(1, len(starts)):
        starts[level] += starts[level - 1]
    cut = 0
    while cut < len(starts) - 2 and starts[cut + 1] <= n:
        cut += 1
    first, whole, count = starts[1], starts[cut], 0
    playing = starts[cut + 1] if whole < n else whole
    for row in range(len(rank)):
        place = starts[rank[row]]
        starts[rank[row]] += 1
        queue[place], score[row], order[row], rival[row] = row, np.nan, -1, NOBODY
        count += feasible[row]
        if feasible[row]:
            reason[row] = Reason.FRONT_FITS.value if place < whole else Reason.DOMINATED.value
        else:
            reason[row] = Reason.LEAST_VIOLATION.value if place < n else Reason.INFEASIBLE.value
    return min(first, count), min(whole, count), min(playing, count), n - whole


@kernel
def _name_rivals(
    F: Floats, ids: Ints, rank: Ints, feasible: Bools, reason: Ints, rival: Ints
) -> None:
    survivors, first_front = np.empty(len(F), np.int64), np.empty(len(F), np.int64)
    keys, kept, leading = np.empty(len(F)), 0, 0
    for row in range(len(F)):
        survivors[kept], keys[kept], first_front[leading] = row, F[row, 0], row
        kept += feasible[row] and reason[row] < FIRST_DROP
        leading += feasible[row] and rank[row] == 0
    survivors, first_front = survivors[:kept], first_front[:leading]
    for row in range(len(F)):
        if reason[row] < FIRST_DROP or not feasible[row]:
            continue
        alike, key = 0, F[row, 0]  # this loop vectorises, and rules out nearly every twin
        for k in range(kept if reason[row] != Reason.DOMINATED.value else 0):
            alike += keys[k] == key
        twin = first_equal(F, row, survivors) if alike else -1
        if twin >= 0:
            reason[row], rival[row] = Reason.DUPLICATE.value, ids[twin]
        elif rival[row] == NOBODY and rank[row] > 0:
            better = first_dominator(F, row, survivors)  # one that lives on is the better answer
            better = first_dominator(F, row, first_front) if better < 0 else better
            rival[row] = NOBODY if better < 0 else ids[better]
