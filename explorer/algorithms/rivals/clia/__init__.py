"""CLIA (Ge et al. 2019): clusters round the vectors in use, on a lattice that grows finer."""

from functools import partial
from math import ceil

import numpy as np

from explorer.algorithms.decision import Pool
from explorer.algorithms.generational import Members
from explorer.algorithms.interface import AlgorithmEntry, Context, Outcome, Rule, Setup
from explorer.algorithms.rivals.clia.adaptation import MOST_VECTORS, Lattice, Watch, archive_rows
from explorer.algorithms.rivals.clia.clustering import RESULT_RULE, RULE
from explorer.algorithms.rivals.scheduled import VARIATION, VECTORS, Scheduled
from explorer.arrays import Ints, NamedArrays
from explorer.parameters import Parameter


class _Loop(Scheduled):
    """The archive feeds the adaptation, and with `archive_result` the last selection."""

    def __init__(self, rule: Rule, setup: Setup) -> None:
        super().__init__(rule, setup)
        n, n_obj, parameters = setup.pop_size, setup.problem.n_obj, setup.parameters
        self._lattice = Lattice(n, n_obj, bool(parameters["normalise_first"]))
        self._watch = Watch.for_budget(setup.horizon, parameters.get("patience"))
        self._capacity = ceil(0.33 * n_obj * n)
        self._archive: Members | None = None

    def mates(self, count: int) -> Ints:
        violation = self.population.violation
        return self.variation.tournament(count, np.zeros(len(violation), int), -violation)

    def knowledge(self, candidates: Members, pool: Pool) -> NamedArrays:
        kept = {} if self._archive is None else {"archive": self._archive.ids.astype(np.int32)}
        return {**self._lattice.to_arrays(), **kept, "last": np.asarray(self._is_last)}

    @property
    def _is_last(self) -> bool:
        return self.generation == self.planned_generations

    def select(self, candidates: Members, pool: Pool) -> Outcome:
        parameters, lattice = self.setup.parameters, self._lattice
        if parameters["adapt"]:
            self._archive = archive = self._with_archive(candidates)
            if self.generation > 1:
                rows = archive_rows(archive.F, archive.violation, self._capacity, lattice)
                self._archive = archive.rows(rows)
        if self._is_last and parameters["archive_result"] and self.generation > 1:
            return self._result(self._with_archive(candidates), pool)
        outcome = super().select(candidates, pool)
        if self._archive is not None and self.generation > 1 and "active" in outcome.decision.model:
            self._adapt(outcome.decision.model["active"], self._archive)
        return outcome

    def _with_archive(self, candidates: Members) -> Members:
        both = candidates if self._archive is None else self._archive.joined(candidates)
        return both.rows(np.unique(both.ids, return_index=True)[1])

    def _result(self, candidates: Members, pool: Pool) -> Outcome:
        tolerance = candidates.violation[np.isin(candidates.ids, pool.ids[pool.violation == 0])]
        everyone = candidates.pool(pool.ids[pool.is_offspring][0], tolerance.max(initial=0))
        context = Context(self.rng, memory=self.knowledge(candidates, everyone))
        decision = RESULT_RULE.decide(everyone, self.setup.pop_size, context)
        return Outcome(self.adopt(candidates, decision).ids, decision)

    def _adapt(self, active: Ints, archive: Members) -> None:
        n, lattice, level = self.setup.pop_size, self._lattice, self._lattice.level
        if len(lattice.vectors) == n and len(active) > 0.95 * n:
            return
        stable = self._watch.is_stable(active, lattice.normalise)
        valid = archive.F[np.isfinite(archive.violation)]
        if stable and len(valid) >= 0.9 * self._capacity:
            if n < len(active) == len(lattice.vectors):
                lattice.coarsen()
            elif len(active) < 0.95 * n and lattice.size_at(level + 1) <= MOST_VECTORS:
                lattice.refine(valid)
        if lattice.level != level:
            self._watch.forget()


def _switch(name: str, label: str, default: int, hint: str) -> Parameter:
    return Parameter(name, label, default, 0, 1, hint, whole=True)


CLIA = AlgorithmEntry(
    name=RULE.name,
    title=RULE.title,
    description="Takes from clusters round its vectors in turn, and refines them by an SVM.",
    citation="Ge, Zhao, Sun, Wang, Tan, Zhang and Chen, IEEE TEVC 2019",
    start=partial(_Loop, RULE),
    rules=(RULE, RESULT_RULE),
    parameters=(
        *VARIATION,
        _switch("adapt", "Adapt the vectors", 1, "Otherwise there is no archive either."),
        _switch("normalise_first", "Normalise", 0, "Until the lattice has over 4 N vectors."),
        Parameter(
            "patience",
            "First patience",
            None,
            1,
            1000,
            "Generations with the same active vectors before they adapt; from the budget if empty.",
            whole=True,
        ),
        _switch("archive_result", "Result from the archive", 0, "Thinned by crowding distance."),
    ),
    scheduled=True,
    learns_from_pools=True,
    normalises=False,
    record_weight=1.5,
    family=VECTORS,
)
