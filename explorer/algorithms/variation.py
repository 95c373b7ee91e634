"""Making offspring: tournaments, simulated binary crossover and polynomial mutation."""

from collections.abc import Mapping

import numpy as np
from pymoo.core.problem import Problem

from explorer.algorithms.solutions import NOBODY, Offspring, Solutions
from explorer.arrays import Floats, Ints
from explorer.kernels import kernel
from explorer.parameters import Parameter


def variation_parameters(*, eta_c: float, p_crossover: float = 1.0) -> tuple[Parameter, ...]:
    closer = "Larger values keep children closer to their parents."
    return (
        Parameter("eta_c", "Crossover index ηc", eta_c, 0, 1000, closer),
        Parameter("eta_m", "Mutation index ηm", 20, 0, 1000, closer),
        Parameter("p_crossover", "Crossover probability", p_crossover, 0, 1, "For each pair."),
        Parameter(
            "p_mutation", "Mutation probability", None, 0, 1, "For each variable; 1/n if empty."
        ),
    )


OWN_VARIATION = variation_parameters(eta_c=30)
"""For a user's rule: the AGE family's, so that a race with them differs in selection alone."""


class Variation:
    def __init__(
        self, problem: Problem, parameters: Mapping[str, float], rng: np.random.Generator
    ) -> None:
        self._lower = np.array(problem.xl, dtype=float)
        self._upper = np.array(problem.xu, dtype=float)
        self._rng = rng
        self._settings = (
            float(parameters["p_crossover"]),
            float(parameters["eta_c"]),
            float(parameters.get("p_mutation", 1 / problem.n_var)),
            float(parameters["eta_m"]),
        )

    def sample(self, count: int) -> Offspring:
        """Uniform random points in the box."""
        X = self._rng.uniform(self._lower, self._upper, (count, len(self._lower)))
        return Offspring(X, np.full((count, 2), NOBODY))

    def tournament(self, count: int, rank: Ints, score: Floats | None = None) -> Ints:
        """Pairs of rows, enough for `count` children. Lower rank wins, then higher score."""
        uniforms = self._rng.random((2, (count + 1) // 2, 2))
        scores = np.zeros(len(rank)) if score is None else score.astype(float)
        return _tournament(uniforms, rank.astype(np.int32), scores)

    def breed(self, population: Solutions, pairs: Ints, count: int) -> Offspring:
        """`count` children, two from each pair of rows."""
        X = _breed(population.X, pairs, self._lower, self._upper, self._rng, *self._settings)
        return Offspring(X[:count], population.ids[pairs].repeat(2, axis=0)[:count])


@kernel
def _tournament(uniforms: Floats, rank: Ints, score: Floats) -> Ints:
    winners = np.empty(uniforms.shape[1:], dtype=np.int64)
    for k in range(len(winners)):
        for side in range(2):
            one, other = (
                int(uniforms[0, k, side] * len(rank)),
                int(uniforms[1, k, side] * len(rank)),
            )
            upset = (
                score[other] > score[one] if rank[one] == rank[other] else rank[other] < rank[one]
            )
            winners[k, side] = other if upset else one
    return winners


@kernel
def _breed(
    X: Floats,
    pairs: Ints,
    lower: Floats,
    upper: Floats,
    rng: np.random.Generator,
    p_crossover: float,
    eta_c: float,
    p_mutation: float,
    eta_m: float,
) -> Floats:
    children = np.empty((2 * len(pairs), X.shape[1]))
    for k in range(len(pairs)):
        crossing = rng.random() < p_crossover
        for j in range(X.shape[1]):
            one, other = X[pairs[k, 0], j], X[pairs[k, 1], j]
            coin = rng.random()
            if crossing and coin < 0.5:
                middle, half = (one + other) / 2, _spread(rng.random(), eta_c) * (one - other) / 2
                half = half if coin < 0.25 else -half  # the children swap sides half the time
                one, other = middle + half, middle - half
            for child, value in ((2 * k, one), (2 * k + 1, other)):
                value = min(max(value, lower[j]), upper[j])
                if rng.random() < p_mutation and lower[j] < upper[j]:
                    value = _mutate(value, lower[j], upper[j], rng.random(), eta_m)
                children[child, j] = value
    return children


@kernel
def _spread(u: float, eta: float) -> float:
    """SBX's spread factor β (Deb and Agrawal 1995)."""
    return (2 * u if u <= 0.5 else 1 / (2 - 2 * u)) ** (1 / (eta + 1))


@kernel
def _mutate(value: float, lower: float, upper: float, u: float, eta: float) -> float:
    """Polynomial mutation that respects the bounds (Deb 2001)."""
    width = upper - lower
    room, tail, sign = (value - lower, 2 * u, -1) if u <= 0.5 else (upper - value, 2 - 2 * u, 1)
    step = 1 - (tail + (1 - tail) * (1 - room / width) ** (eta + 1)) ** (1 / (eta + 1))
    return min(max(value + sign * step * width, lower), upper)
