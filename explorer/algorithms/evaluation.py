"""Evaluating the points of a run, none of them needlessly."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from pymoo.core.problem import Problem

from explorer.algorithms.novelty import key_of
from explorer.arrays import Floats
from explorer.problems.base import ArrayProblem
from explorer.problems.calling import call
from explorer.problems.domain import as_expected, domain_of

Known = Mapping[int, Sequence[Floats]]


class Evaluator:
    """With `remember`, a copy of an earlier point gets that point's values.

    Attributes:
        output_names: the problem's further outputs, as its first evaluation shows them.
        calls: how many points the problem has been given.
    """

    def __init__(self, problem: Problem, *, remember: bool = False) -> None:
        self._problem, self._variables = problem, domain_of(problem).variables
        self._widths = problem.n_obj, problem.n_ieq_constr, problem.n_eq_constr
        self._memory: dict[bytes, Floats] | None = {} if remember else None
        self._n_outputs: int | None = None
        self.output_names: tuple[str, ...] = ()
        self.calls = 0

    def recall(self, X: Floats, F: Floats, G: Floats, H: Floats, outputs: Floats) -> None:
        """Take in solutions that an earlier record holds."""
        self._n_outputs, before = outputs.shape[1], len(self._memory or ())
        if self._memory is not None:
            self._memory.update(zip(map(key_of, X), np.hstack([F, G, H, outputs]), strict=True))
        self.calls += len(X) if self._memory is None else len(self._memory) - before

    def __call__(self, X: Floats, typed: Any, known: Known | None) -> list[Floats]:
        """F, G, H and the further outputs. The arguments are those of `Offspring`."""
        if self._memory is None and not known:
            return self._values(X, typed, slice(None))
        return np.split(self._rows(X, typed, known or {}), np.cumsum(self._widths), axis=1)

    def _rows(self, X: Floats, typed: Any, known: Known) -> Floats:
        memory = {} if self._memory is None else self._memory
        keys = [b"%d" % k if self._memory is None else key_of(x) for k, x in enumerate(X)]
        given = {keys[row]: np.concatenate(parts) for row, parts in known.items()}
        wanted = {
            key: row for row, key in enumerate(keys) if key not in memory and key not in given
        }
        if wanted:
            values = np.hstack(self._values(X, typed, np.array(list(wanted.values()))))
            memory.update(zip(wanted, values, strict=True))
        self._n_outputs = self._n_outputs or 0
        memory.update({k: np.r_[row, np.full(self._n_outputs, np.nan)] for k, row in given.items()})
        return np.array([memory[key] for key in keys])

    @np.errstate(all="ignore")  # NaN and infinity are results: they count as infeasible
    def _values(self, X: Floats, typed: Any, rows: slice | np.ndarray) -> list[Floats]:
        problem, X = self._problem, X[rows]
        self.calls += len(X)
        if isinstance(problem, ArrayProblem):  # pymoo's wrapping costs as much as DTLZ2 itself
            none = np.empty((len(X), 0))
            F, G, H = problem.values(X.copy())
            return [F, none if G is None else G, none if H is None else H, none]
        if typed is None:
            tables, further = call(problem, as_expected(problem, self._variables, X))
        else:
            tables, further = call(problem, typed[rows].copy())
        if self._n_outputs in (None, len(further)) and not self.output_names:
            self.output_names, self._n_outputs = tuple(further), len(further)
        outputs = np.full((len(X), self._n_outputs or 0), np.nan)
        for j, name in enumerate(self.output_names):
            outputs[:, j] = further.get(name, np.nan)
        return [*tables, outputs]
