"""Other futures of a run: with other random numbers from some generation on, or another rule."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from pymoo.core.problem import Problem

from explorer.algorithms.catalogue import find_algorithm
from explorer.algorithms.interface import NATIVE, AlgorithmEntry, Optimiser, Outcome, Setup
from explorer.algorithms.solutions import Offspring, Solutions
from explorer.algorithms.variation import OWN_VARIATION
from explorer.arrays import Floats
from explorer.runs.engine import execute
from explorer.runs.loop import require_algorithm
from explorer.runs.record import Run
from explorer.runs.spec import MAX_SEED, RunSpec

_RIVALS = "nsga-ii", "age-moea-ii", "sms-emoa"


class _Reseeded:
    """An optimiser whose random numbers become others at the end of one generation."""

    def __init__(
        self, start: Callable[[Setup], Optimiser], generation: int, trial: int, setup: Setup
    ) -> None:
        self._optimiser, self._left = start(setup), generation
        self._other = np.random.PCG64([setup.seed, generation, trial])
        self.rng = self._optimiser.rng

    def ask(self) -> Offspring:
        return self._optimiser.ask()

    def tell(self, born: Solutions, tolerance: float) -> Outcome | None:
        if (outcome := self._optimiser.tell(born, tolerance)) is not None:
            self._left -= 1
            if not self._left:
                self.rng.bit_generator.state = self._other.state
        return outcome


def restart(run: Run, problem: Problem, generation: int, trial: int) -> Floats:
    """The front at the run's end, had the random numbers after `generation` been others.

    A replay brings the algorithm to its state without evaluating anything. 0 is a new seed.
    """
    spec = run.spec if len(run) == run.spec.planned_generations else run.spec.until(len(run))
    if not generation:
        spec = replace(spec, seed=_other_seed(run, trial))
        return execute(spec, problem, run.algorithm, repair=run.repair).F
    known = run.solutions[: run.generation(generation).evaluations]
    entry = require_algorithm(spec, run.algorithm)
    entry = replace(entry, start=partial(_Reseeded, entry.start, generation, trial))
    return execute(spec, problem, entry, known, repair=run.repair).F


def rivals_of(run: Run) -> list[AlgorithmEntry]:
    """Two rules that work in other ways than each other, and than the run's own."""
    return [find_algorithm(name, NATIVE) for name in _RIVALS if name != run.spec.algorithm][:2]


def under_rival(run: Run, problem: Problem, rival: AlgorithmEntry, trial: int) -> Floats:
    """The front that another rule makes of the same first population, with the same variation."""
    past, size = run.spec, run.spec.real_pop_size
    variation = {each.name: past.parameters.get(each.name) for each in OWN_VARIATION}
    spec = RunSpec.plan(
        rival,
        past.problem,
        pop_size=size,
        evaluations=max(run.evaluations, size),
        seed=_other_seed(run, trial),
        parameters={name: value for name, value in variation.items() if value is not None},
        epsilon_constraints=past.epsilon_constraints,
        initial=tuple(map(tuple, run.generation(1).X[:size].tolist())),
    )
    return execute(spec, problem, rival, repair=run.repair).F


def _other_seed(run: Run, trial: int) -> int:
    return (run.spec.seed + 1 + trial) % (MAX_SEED + 1)
