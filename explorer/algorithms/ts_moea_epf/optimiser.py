"""The main loop of TS-MOEA-EPF (Algorithm 1), as ask and tell."""

import numpy as np

from explorer.algorithms.decision import Decision, Pool
from explorer.algorithms.generational import Members
from explorer.algorithms.interface import Outcome, Setup
from explorer.algorithms.solutions import Offspring, Solutions
from explorer.algorithms.ts_moea_epf.archive import filter_archive
from explorer.algorithms.ts_moea_epf.parameters import gas_settings
from explorer.algorithms.ts_moea_epf.ranking import Ranking, normalised, rank_pool, scale_of
from explorer.algorithms.ts_moea_epf.stage_one import choose
from explorer.algorithms.ts_moea_epf.stage_two import Round
from explorer.algorithms.variation import Variation
from explorer.arrays import Floats, Ints, NamedArrays
from explorer.geometry.directions import uniform_directions
from explorer.geometry.gas import Graph, train
from explorer.geometry.gas.vectors import expand, reference_vectors
from explorer.geometry.neural_front import fit_neural_front


class TwoStages:
    """Stage one until its share of the budget is spent and something is feasible; then two."""

    def __init__(self, setup: Setup) -> None:
        self._setup = setup
        self.rng = rng = np.random.default_rng(setup.seed)
        self._variation = Variation(setup.problem, setup.parameters, rng)
        self._stage: GasStage | SurfaceStage = GasStage(setup, self._variation, rng)

    def ask(self) -> Offspring:
        stage = self._stage
        if isinstance(stage, GasStage) and stage.is_over():
            self._stage = SurfaceStage(self._setup, self._variation, stage)
        return self._stage.ask()

    def tell(self, born: Solutions, tolerance: float) -> Outcome | None:
        return self._stage.tell(born, tolerance)


class GasStage:
    """Lines 2 to 19. The pool of a generation is its population, archive and children."""

    population: Members

    def __init__(self, setup: Setup, variation: Variation, rng: np.random.Generator) -> None:
        self._setup, self._variation, self._rng = setup, variation, rng
        n_obj = setup.problem.n_obj
        self._uniform = uniform_directions(setup.pop_size, n_obj)
        self._settings = gas_settings(setup.parameters, setup.pop_size)
        self._graph = Graph.empty(n_obj)
        self._best_feasible = np.full(n_obj, np.inf)
        self._carried: Members | None = None
        self._spent = 0
        self.gas: NamedArrays = self._graph.to_arrays()

    def is_over(self) -> bool:
        share = self._setup.parameters["switch"]
        due = self._spent > 0 and share < 1 and self._spent >= share * self._setup.horizon
        return due and "ideal" in self.decision.model

    def ask(self) -> Offspring:
        n = self._setup.pop_size
        if not self._spent:
            return self._variation.sample(n)
        pairs = self._variation.tournament(n, self.decision.rank[self.decision.survived])
        return self._variation.breed(self.population, pairs, n)

    def tell(self, born: Solutions, tolerance: float) -> Outcome:
        self._spent += len(born)
        children = Members.of(born)
        candidates = children if self._carried is None else self._carried.joined(children)
        pool = candidates.pool(born.ids[0], tolerance)
        ranking = self._rank(pool, born)
        archive, learned = (np.empty(0, int), {}) if ranking is None else self._learn(ranking)
        memory = {**self.gas, **learned, "archive": pool.ids[archive].astype(np.int32)}
        self.decision: Decision = choose(pool, self._setup.pop_size, ranking, memory)
        kept = np.flatnonzero(self.decision.survived)
        carried = self.decision.survived
        carried[archive] = True
        self.population, self._carried = (
            candidates.rows(kept),
            candidates.rows(carried.nonzero()[0]),
        )
        return Outcome(self.population.ids, self.decision)

    def _rank(self, pool: Pool, born: Solutions) -> Ranking | None:
        # A violation that is tolerated for now must not hold the ideal point for ever.
        self._best_feasible = _best_of(born.F, born.violation, self._best_feasible)
        if pool.violation.all():
            return None
        ideal = _best_of(pool.F, pool.violation, self._best_feasible)
        return rank_pool(pool, ideal, self._setup.parameters)

    def _learn(self, ranking: Ranking) -> tuple[Ints, NamedArrays]:
        """Lines 14 to 17: the archive's rows in the order that the gas saw them; its vectors."""
        n, parameters, first = self._setup.pop_size, self._setup.parameters, ranking.first
        extremes = (first == ranking.extremes[:, None]).argmax(axis=1)
        size = int(parameters.get("archive_size", 2 * n))
        kept = filter_archive(ranking.points.take(first, axis=0), extremes, size)
        archive = self._rng.permutation(first[kept])
        self._graph = train(self._graph, ranking.points.take(archive, axis=0), self._settings)
        frame = {"gas_ideal": ranking.ideal, "gas_scale": ranking.scale}
        self.gas = {**self._graph.to_arrays(), **frame}
        expanded = expand(self._graph.nodes, parameters["expansion"])
        return archive, {
            "directions": reference_vectors(expanded, self._uniform, n),
            "progress": np.asarray(min(self._spent / self._setup.horizon, 1.0)),
        }


def _best_of(F: Floats, violation: Floats, before: Floats) -> Floats:
    """Each objective's least feasible value so far. NumPy is quicker along a row."""
    columns = F.T.compress(violation == 0, axis=1)
    return np.minimum(before, columns.min(axis=1, initial=np.inf))


class SurfaceStage:
    """Lines 20 to 26. The gas rests, and the network's normalisation stays as it was fitted."""

    def __init__(self, setup: Setup, variation: Variation, before: GasStage) -> None:
        self._setup, self._variation, self._gas = setup, variation, before.gas
        self._adopt(before.population, before.decision.rank[before.decision.survived])
        self._fit(before.population.F[self._rank == 0], before.decision.model["ideal"])

    def _adopt(self, population: Members, rank: Ints) -> None:
        self._population, self._rank = population, rank
        self._seen = population.joined(population)  # the second half is for the children
        self._round: Round | None = None

    def _fit(self, front: Floats, ideal: Floats) -> None:
        ideal = np.minimum(ideal, front.min(axis=0))
        scale = scale_of(front, front, ideal)
        surface = fit_neural_front(
            normalised(front, ideal, scale),
            iterations=int(self._setup.parameters["training_iterations"]),
            seed=self._setup.seed,
        )
        self._memory = {**self._gas, **surface.to_arrays(), "ideal": ideal, "scale": scale}

    def ask(self) -> Offspring:
        if self._round is None:
            pair = self._variation.tournament(1, self._rank)
        else:
            rows, rank, violation = self._round.standings()
            pair = rows.take(self._variation.tournament(1, rank, -violation))
        return self._variation.breed(self._seen, pair, 1)

    def tell(self, born: Solutions, tolerance: float) -> Outcome | None:
        if self._round is None:
            self._round = self._open(self._population.pool(born.ids[0], tolerance))
        seen, row = self._seen, self._round.admitted
        seen.ids[row], seen.violation[row] = born.ids[0], born.violation[0]
        seen.X[row], seen.F[row] = born.X, born.F
        self._round.offer(born.F, born.violation if born.violation[0] > tolerance else np.zeros(1))
        if self._round.admitted < len(seen.ids):
            return None
        decision = self._round.decision(seen.pool(seen.ids[len(self._rank)], tolerance))
        self._adopt(seen.rows(decision.survived.nonzero()[0]), decision.rank[decision.survived])
        return Outcome(self._population.ids, decision)

    def _open(self, parents: Pool) -> Round:
        """A run that goes on converging leaves the network behind, which is then fitted anew."""
        parameters, ideal = self._setup.parameters, self._memory["ideal"]
        front = parents.F[(self._rank == 0) & (parents.violation == 0)]
        overshoot = -normalised(front, ideal, self._memory["scale"]).min(initial=0)
        if overshoot > parameters["refit_beyond"]:
            self._fit(front, ideal)
        return Round(parents.F, parents.violation, len(parents), parameters, self._memory)
