"""LMEA (Zhang, Tian, Cheng and Jin 2018): learn what each variable does, then improve by kind.

The analysis is cut into generations of N evaluations, so it stops with the budget like the rest.
"""

from collections.abc import Mapping

import numpy as np

from explorer.algorithms.decision import Pool
from explorer.algorithms.generational import Generational, Members
from explorer.algorithms.interface import AlgorithmEntry, Outcome, Setup
from explorer.algorithms.rivals.lmea.analysis import Analysis
from explorer.algorithms.rivals.lmea.rules import ANALYSIS, CONVERGENCE, DIVERSITY, convergence_of
from explorer.algorithms.rivals.scheduled import ANGLES, VARIATION
from explorer.algorithms.solutions import Offspring, Solutions
from explorer.arrays import Floats, Ints, NamedArrays
from explorer.parameters import Parameter

PASSES = 10


class _Loop(Generational):
    """A cycle is PASSES passes over the groups, a step for each variable, and M diversity steps."""

    def __init__(self, setup: Setup) -> None:
        super().__init__(ANALYSIS, setup)
        self._analysis: Analysis | None = None
        self._probes: list[Solutions] = []
        self._subjects: list[Ints] = []
        self._step, self._group = 0, -1
        self._merit: Floats = np.empty(0)

    def ask(self) -> Offspring:
        n, analysis = self.setup.pop_size, self._analysis
        if analysis is None:
            return self.variation.sample(n)
        if not analysis.done:
            offspring, subjects = analysis.ask(n - sum(map(len, self._probes)))
            self._subjects.append(subjects)
            return offspring
        one_pass = [k for k, group in enumerate(analysis.groups) for _ in group]
        place = self._step % (PASSES * len(one_pass) + self.setup.problem.n_obj)
        converging = place < PASSES * len(one_pass)
        self.rule, self._step = CONVERGENCE if converging else DIVERSITY, self._step + 1
        self._group = one_pass[place % len(one_pass)] if converging else -1
        if not converging or place % len(one_pass) == 0:
            self._merit = -convergence_of(self.population.F, self._violation)[0]
        return (
            self._converge(analysis.groups[self._group])
            if converging
            else self._spread(analysis.spreading)
        )

    def _winners(self, count: int) -> Ints:
        return self.variation.tournament(count, np.zeros(len(self._merit), int), self._merit)

    def _converge(self, group: list[int]) -> Offspring:
        """A child for each place, which differs from its member in the group's variables."""
        members, n = self.population, self.setup.pop_size
        pairs, X = self._winners(2 * n), members.X.copy()
        X[:, group] = self.variation.children(members.X, pairs, 0.5 / len(group))[::2, group]
        return Offspring(X, np.column_stack([members.ids, members.ids[pairs[:, 0]]]))

    def _spread(self, variables: Ints) -> Offspring:
        """Copies of tournament winners, with diversity variables bred from any two members."""
        members, n = self.population, self.setup.pop_size
        bases, pairs = self._winners(n).ravel()[:n], self.variation.draw(n, n)
        X = members.X[bases]
        X[:, variables] = self.variation.children(members.X, pairs)[:n, variables]
        return Offspring(X, members.ids[np.column_stack([bases, pairs.ravel()[:n]])])

    def tell(self, born: Solutions, tolerance: float) -> Outcome | None:  # type: ignore[override]
        if self._analysis is not None and self.rule is not CONVERGENCE and not self._analysis.done:
            self._analysis.tell(born.F)
            self._probes.append(born)
            if sum(map(len, self._probes)) < self.setup.pop_size and not self._analysis.done:
                return None
            born, self._probes = Solutions.join(*self._probes), []
        outcome = super().tell(born, tolerance)
        self._violation = self.population.pool(0, tolerance).violation
        if self._analysis is None:
            self._analysis = Analysis(
                self.population, self.variation, self.setup.parameters, self.rng
            )
        return outcome

    def knowledge(self, candidates: Members, pool: Pool) -> NamedArrays:
        known = {} if self._analysis is None else self._analysis.to_arrays()
        subjects, self._subjects = np.vstack([np.empty((0, 2), np.int32), *self._subjects]), []
        return {**known, "subjects": subjects, "group": np.asarray(self._group)}

    def select(self, candidates: Members, pool: Pool) -> Outcome:
        decision = super().select(candidates, pool).decision
        if decision.rule == CONVERGENCE.name:  # each keeps its place, and its value for tournaments
            rows = self.kept[(self.kept % self.setup.pop_size).argsort()]
            self.population = self.carried = candidates.rows(rows)
            self._merit = -decision.score[rows]
        return Outcome(self.population.ids, decision)


def caution(parameters: Mapping[str, float], n_var: int, n_obj: int, size: int, budget: int) -> str:
    """The trials are counted for a separable problem with M − 1 position variables."""
    probes = size + int(n_var * parameters["probed_solutions"] * parameters["probes"])
    others = max(n_var - n_obj + 1, 0)
    total = probes + int(3 * parameters["trials"] * others * (others - 1) // 2)
    if total < budget:
        return ""
    verb = "will" if probes >= budget else "may"
    return (
        f"LMEA's analysis of the variables {verb} use up all {budget:,} evaluations, "
        f"and leave the random first population as the result. It takes at least {probes:,}, and "
        f"{total:,} if no variables interact. Raise the budget, or lower its probes and trials."
    )


LMEA = AlgorithmEntry(
    name=DIVERSITY.name,
    title=DIVERSITY.title,
    description="Sorts the variables by what they do, and improves one group of them at a time.",
    citation="Zhang, Tian, Cheng and Jin, IEEE TEVC 2018",
    start=_Loop,
    rules=(DIVERSITY, CONVERGENCE, ANALYSIS),
    parameters=(
        *VARIATION,
        Parameter("probed_solutions", "Solutions probed", 5, 1, 100, "nSel.", whole=True),
        Parameter("probes", "Probes of a variable on each", 50, 2, 1000, "nPer.", whole=True),
        Parameter("trials", "Most trials of a pair", 5, 1, 100, "nCor.", whole=True),
    ),
    normalises=False,
    family=ANGLES,
    caution=caution,
)
