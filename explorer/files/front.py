"""A front that came from a file."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from explorer.arrays import Bools, Floats, Ints, NamedArrays, lexical_order
from explorer.errors import InputError
from explorer.files.sheet import Dropped, Remark
from explorer.geometry.large_fronts import are_dominated
from explorer.objectives import Objectives

KINDS = ("non-dominated", "dominated", "duplicate", "infeasible")


@dataclass(frozen=True, eq=False, repr=False)
class Front:
    """Points in objective space, in the file's order.

    Attributes:
        name: the file's name. Like all names here it is the user's text: escape it for display.
        F: all usable rows, with the signs of the file.
        objectives: the names of the columns of F, and which are maximised.
        columns: their positions in the file, from 0.
        set_of: for each row the number of its set, from 0.
        lines: for each row its line in the file, from 1.
        dropped: the rows that were left out, by reason.
        remarks: how the file was read.
        other_columns: the variables and all else in the file, by name, with a value a row.
        variables: the names of those that are known to be variables.
        violation: for each row 0 if it is feasible. None if the file has no constraints.
        keep_infeasible: whether infeasible rows may be on the front all the same.
        lists_trials: whether each row is one evaluation, as in Optuna, and not a population's.
        blocks: for each row a number that rises after a blank line or a comment.
    """

    name: str
    F: Floats
    objectives: Objectives
    columns: tuple[int, ...]
    set_of: Ints
    set_names: tuple[str, ...]
    lines: Ints
    dropped: tuple[Dropped, ...] = ()
    remarks: tuple[Remark, ...] = ()
    other_columns: NamedArrays = field(default_factory=dict)
    variables: tuple[str, ...] = ()
    violation: Floats | None = None
    keep_infeasible: bool = False
    lists_trials: bool = False
    blocks: Ints | None = None

    def __repr__(self) -> str:
        counts = f"rows={len(self.F)}, sets={len(self.set_names)}"
        return f"Front({self.name!r}, {counts}, objectives={list(self.objectives.labels)})"

    @property
    def names(self) -> list[str]:
        return list(self.objectives.names)

    @cached_property
    def point_names(self) -> dict[int, str]:
        """By line, from the first column of texts that tells all rows apart. Empty without one."""
        for values in self.other_columns.values():
            if values.dtype.kind in "OUT" and len(set(values.tolist()) - {""}) == len(values):
                return dict(zip(self.lines.tolist(), map(str, values.tolist()), strict=True))
        return {}

    @cached_property
    def sets(self) -> list[Floats]:
        """The rows of F, set by set."""
        order = np.argsort(self.set_of, kind="stable")
        return np.split(self.F[order], np.cumsum(np.bincount(self.set_of))[:-1])

    @property
    def minimised(self) -> Floats:
        """F with the maximised objectives negated."""
        return self.objectives.flip(self.F)

    @property
    def infeasible(self) -> Bools:
        """The rows that break a constraint."""
        return np.zeros(len(self.F), dtype=bool) if self.violation is None else self.violation > 0

    @property
    def _left_out(self) -> Bools:
        return self.infeasible & (not self.keep_infeasible)

    @cached_property
    def _first_copy(self) -> Ints:
        """For each row the first that equals it. Infeasible rows take no part."""
        first, rows = np.arange(len(self.F)), np.flatnonzero(~self._left_out)
        order = rows[lexical_order(self.F[rows])]
        ordered, is_new = self.F[order], np.ones(len(order), dtype=bool)
        is_new[1:] = (ordered[1:] != ordered[:-1]).any(axis=1)
        first[order] = order[is_new][np.cumsum(is_new) - 1]
        return first

    @cached_property
    def duplicate(self) -> Bools:
        """The rows that repeat an earlier one."""
        return self._first_copy != np.arange(len(self.F))

    @cached_property
    def dominated(self) -> Bools:
        """The rows that another row dominates, whatever its set. Infeasible rows take no part."""
        rows, dominated = ~(self._left_out | self.duplicate), np.zeros(len(self.F), dtype=bool)
        dominated[rows] = are_dominated(self.minimised[rows])
        return dominated[self._first_copy]

    @property
    def on_front(self) -> Bools:
        """The rows that are neither dominated nor infeasible, duplicates included."""
        return ~(self.dominated | self._left_out)

    @cached_property
    def kinds(self) -> Ints:
        """For each row its index in KINDS. A duplicate counts as that alone, dominated or not."""
        return np.select([self._left_out, self.duplicate], [3, 2], self.dominated.astype(int))

    @cached_property
    def best(self) -> Floats:
        """The distinct feasible non-dominated points, with every objective minimised."""
        return self.minimised[self.kinds == 0]

    @property
    def doubts(self) -> list[Remark]:
        """What the user must be told: guesses, and rows that were dropped."""
        losses = [Remark(str(dropped), doubtful=True) for dropped in self.dropped]
        return [remark for remark in self.remarks if remark.doubtful] + losses

    @property
    def guesses(self) -> dict[str, Remark]:
        """The doubts on which every conclusion depends, by the option that settles each."""
        return {remark.option.name: remark for remark in self.remarks if remark.option}

    @property
    def warnings(self) -> list[str]:
        """The doubts as sentences, each with the command's option that settles it."""
        return [doubt.worded() for doubt in self.doubts]

    def only(self, sets: Iterable[int]) -> Self:
        """The front of just these sets, given by number."""
        wanted = sorted(set(sets))
        if not wanted or wanted[0] < 0 or wanted[-1] >= len(self.set_names):
            raise InputError(f"Choose one or more of the sets 0 to {len(self.set_names) - 1}.")
        rows = np.isin(self.set_of, wanted)
        return replace(
            self,
            F=self.F[rows],
            set_of=np.searchsorted(wanted, self.set_of[rows]),
            set_names=tuple(self.set_names[number] for number in wanted),
            lines=self.lines[rows],
            other_columns={name: values[rows] for name, values in self.other_columns.items()},
            violation=None if self.violation is None else self.violation[rows],
            blocks=None if self.blocks is None else self.blocks[rows],
        )
