"""Recording a run that pymoo's own `minimize` drives."""

from collections.abc import Callable
from dataclasses import replace
from itertools import count, filterfalse
from operator import attrgetter
from typing import Any, NamedTuple, Self

import numpy as np
from pymoo.core.algorithm import Algorithm
from pymoo.core.callback import Callback

from explorer.algorithms.decision import Pool
from explorer.algorithms.driver import kept_by
from explorer.algorithms.outside.observation import (
    FOREIGN,
    Attributes,
    NumbersLeft,
    attributes_of,
    observed_decision,
)
from explorer.algorithms.solutions import Solutions
from explorer.arrays import Floats, Ints
from explorer.errors import InputError
from explorer.runs.generation import Step
from explorer.runs.logged import pool_of
from explorer.runs.pymoo_objects import empty_run, solutions_of
from explorer.runs.record import Run

_OBJECTIVES = attrgetter("_F")  # the property costs a call for each individual
_BATCH = 25  # generations are written together, which keeps that code in the processor's cache


class _Observation(NamedTuple):
    """What must be read from pymoo's individuals before the next generation changes them."""

    born: Solutions
    candidates: list[int]
    kept: list[int]
    attributes: Attributes


class Recorder(Callback):
    """A callback for `pymoo.optimize.minimize`. It only looks, so it changes no result.

    Variables that are numbers are kept as they are, a `Choice` as its place among the options, and
    anything else as NaN. Parents are not recorded.

    >>> from pymoo.algorithms.moo.nsga2 import NSGA2
    >>> from pymoo.optimize import minimize
    >>> from pymoo.problems import get_problem
    >>> recorder = Recorder()
    >>> _ = minimize(get_problem("zdt1"), NSGA2(20), ("n_gen", 5), seed=1, callback=recorder)
    >>> recorder.run
    <Run: NSGA2 on ZDT1, 5 generations>
    """

    def __init__(self) -> None:
        super().__init__()
        self._run: Run | None = None
        self._evaluated: list[Any] = []
        self._parents: dict[int, Any] = {}
        self._ids: dict[int, int] = {}
        self._held: list[Floats] = []  # so that their identities are not used again
        self._numbers, self._evaluations = NumbersLeft(), 0
        self._waiting: list[_Observation] = []
        self._survivors: tuple[Ints, Floats, Floats] | None = None

    def __repr__(self) -> str:
        return f"<Recorder: {len(self._run or ()) + len(self._waiting)} generations>"

    def __deepcopy__(self, memo: object) -> Self:
        return self  # `minimize` copies an algorithm, and with it a callback that it holds

    @property
    def run(self) -> Run:
        """The generations so far. Ask again for later ones."""
        if self._run is None:
            raise InputError("Nothing was recorded. Pass the recorder to minimize as callback=.")
        self._write(self._run)
        self._run.spec = replace(self._run.spec, generations=len(self._run))
        return self._run

    def _update(self, algorithm: Algorithm) -> None:
        """Not `notify`, which a CallbackCollection does not pass on."""
        evaluator = algorithm.evaluator
        while hasattr(evaluator, "wrapped"):  # as by adaptive constraint handling
            evaluator = evaluator.wrapped
        if self._run is None:
            self._run = empty_run(algorithm)
            self._evaluated += [] if algorithm.off is None else list(algorithm.off)
            evaluator.callback = _Listener(self._evaluated, evaluator.callback)
        elif getattr(evaluator.callback, "heard", None) is not self._evaluated:
            raise InputError("A Recorder records one run. Make a new one for each minimize.")
        self._waiting.append(self._observe(self._run, algorithm))
        self._evaluated.clear()
        if len(self._waiting) == _BATCH:
            self._write(self._run)

    def _observe(self, run: Run, algorithm: Algorithm) -> _Observation:
        """The dictionaries are keyed by `_keys`."""
        population, ids, start = kept_by(algorithm), self._ids, self._evaluations
        held = list(map(_OBJECTIVES, population))
        keys = list(map(id, held))
        members = dict(zip(keys, population, strict=True))
        new = dict(zip(_keys(self._evaluated), self._evaluated, strict=True))
        for key in list(filter(ids.__contains__, new)):
            del new[key]
        everyone = self._parents | new
        strangers = list(filterfalse(everyone.__contains__, members))
        for key in strangers:
            self._write(run)
            if (solution := _find(members[key], run, list(new.values()))) is None:
                new[key] = members[key]
            else:
                ids[key] = solution
        ids.update(zip(new, count(start)))
        generation = len(run) + len(self._waiting) + 1
        born = solutions_of(algorithm.problem, run.variables, list(new.values()), start, generation)
        everyone.update(new | members if strangers else members)
        candidates = dict(zip(map(ids.__getitem__, everyone), everyone.values(), strict=True))
        kept, pool = list(map(ids.__getitem__, keys)), list(candidates)
        self._parents, self._ids = members, dict(zip(keys, kept, strict=True))
        self._held, self._evaluations = held, start + len(new)
        return _Observation(born, pool, kept, attributes_of(list(candidates.values())))

    def _write(self, run: Run) -> None:
        for born, candidates, kept, attributes in self._waiting:
            pool, population = self._pool(np.array(candidates), run, born), np.array(kept)
            order, survived = pool.ids.argsort(), np.zeros(len(pool), dtype=bool)
            rows = order[pool.ids.searchsorted(population, sorter=order)]
            survived[rows] = True
            self._survivors = population, pool.F.take(rows, axis=0), pool.violation[rows]
            numbers = self._numbers.among(attributes, candidates)
            decision = observed_decision(FOREIGN.name, pool, survived, numbers)
            run.add(Step(born, population, decision, 0.0))
        self._waiting.clear()

    def _pool(self, ids: Ints, run: Run, born: Solutions) -> Pool:
        """Mostly the last pool's survivors and then the newborn, which spares reading the run."""
        known = [] if self._survivors is None else [self._survivors]
        parts = zip(*known, (born.ids, born.F, born.violation), strict=True)
        usual, F, violation = map(np.concatenate, parts)
        if usual.tobytes() == ids.tobytes():
            return Pool(ids, F, violation, ids >= run.evaluations)
        return pool_of(ids, run, born)


def _keys(individuals: list[Any]) -> list[int]:
    """The identity of each one's F, which copies share and a new evaluation replaces."""
    return list(map(id, map(_OBJECTIVES, individuals)))


class _Listener:
    """The evaluator's callback, which hears of offspring that a steady-state algorithm drops."""

    def __init__(self, heard: list[Any], earlier: Callable[[Any], object] | None) -> None:
        self.heard, self._earlier = heard, earlier

    def __call__(self, individuals: Any) -> None:
        self.heard += individuals.tolist()
        if self._earlier:
            self._earlier(individuals)

    def __deepcopy__(self, memo: object) -> object:
        return self._earlier  # a copy in pymoo's history is not recorded


def _find(individual: Any, run: Run, new: list[Any]) -> int | None:
    """A deep copy, or a solution back from an archive: the latest with the same objectives."""
    earlier = run.solutions.F if len(run) else np.empty((0, len(run.objectives)))
    for start, F in ((len(earlier), np.array([each._F for each in new])), (0, earlier)):
        if len(F) and len(rows := np.flatnonzero((individual._F == F).all(axis=1))):
            return start + int(rows[-1])
    return None
