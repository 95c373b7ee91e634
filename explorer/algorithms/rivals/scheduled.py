"""The loop of an algorithm that learns by the clock of its budget."""

from math import ceil

import numpy as np

from explorer.algorithms.decision import Pool
from explorer.algorithms.generational import Generational, Members
from explorer.algorithms.interface import Rule, Setup
from explorer.algorithms.variation import variation_parameters
from explorer.arrays import Floats

VARIATION = variation_parameters(eta_c=20)
VECTORS, MODELS, ANGLES = "Adaptive vectors", "Front models", "Angles and variables"


class Scheduled(Generational):
    """The clock includes the children that are about to be selected."""

    def __init__(self, rule: Rule, setup: Setup) -> None:
        super().__init__(rule, setup)
        self.planned_generations = max(ceil(setup.horizon / setup.pop_size), 1)
        self._best_feasible = np.full(setup.problem.n_obj, np.inf)

    @property
    def generation(self) -> int:
        return ceil(self.spent / self.setup.pop_size)

    @property
    def progress(self) -> float:
        return min(self.spent / max(self.setup.horizon, 1), 1.0)

    def is_due(self, share: float) -> bool:
        """Whether another such share of the budget has just been spent."""
        every = max(ceil(share * self.planned_generations - 1e-9), 1)
        return self.generation > 1 and self.generation % every == 0

    def ideal_point(self, candidates: Members, pool: Pool) -> Floats:
        """The best feasible values so far. A tolerated violation counts only while it is."""
        best = candidates.F[candidates.violation == 0].min(axis=0, initial=np.inf)
        self._best_feasible = np.minimum(self._best_feasible, best)
        accepted = pool.F[pool.violation == 0].min(axis=0, initial=np.inf)
        return np.minimum(self._best_feasible, accepted)
