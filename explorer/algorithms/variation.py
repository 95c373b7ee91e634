"""Making offspring: tournaments, simulated binary crossover and polynomial mutation."""

from collections.abc import Mapping
from typing import Protocol

import numpy as np
from pymoo.core.problem import Problem

from explorer.algorithms.solutions import NOBODY, Offspring
from explorer.arrays import Floats, Ints
from explorer.kernels import helper, kernel
from explorer.parameters import Parameter
from explorer.problems.domain import domain_of
from explorer.problems.variables import BINARY, CHOICE, REAL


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
"""The AGE family's. With it a user's or a native rule differs from them in selection alone."""


class Parents(Protocol):
    @property
    def ids(self) -> Ints: ...
    @property
    def X(self) -> Floats: ...


class Variation:
    def __init__(
        self, problem: Problem, parameters: Mapping[str, float], rng: np.random.Generator
    ) -> None:
        self._domain = domain = domain_of(problem)
        # Each whole number gets a stretch of the same length, the outermost too.
        reach = np.where(domain.variables.are(REAL), 0.0, 0.5)
        self._lower, self._upper = domain.lower - reach, domain.upper + reach
        self._all_real, self._unordered = (
            domain.variables.all_real,
            domain.variables.are(BINARY, CHOICE),
        )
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
        return Offspring(self._domain.snapped(X), np.full((count, 2), NOBODY))

    def values_of(self, variables: Ints) -> Floats:
        """A uniform value for each of these variables. The run rounds those that are discrete."""
        return self._rng.uniform(self._lower[variables], self._upper[variables])

    def tournament(self, count: int, rank: Ints, score: Floats | None = None) -> Ints:
        """Pairs of rows, enough for `count` children. Lower rank wins, then higher score."""
        one, other = (self._rng.random((2, (count + 1) // 2, 2)) * len(rank)).astype(np.int64)
        upset = rank[other] < rank[one]
        if score is not None:
            upset |= (rank[other] == rank[one]) & (score[other] > score[one])
        return np.where(upset, other, one)

    def draw(self, count: int, among: int) -> Ints:
        """Pairs of rows, enough for `count` children, by chance alone."""
        return self._rng.integers(among, size=((count + 1) // 2, 2))

    def breed(self, population: Parents, pairs: Ints, count: int) -> Offspring:
        """`count` children, two from each pair of rows."""
        X = self.children(population.X, pairs)
        return Offspring(X[:count], population.ids.take(pairs).repeat(2, axis=0)[:count])

    def children(self, X: Floats, pairs: Ints, p_mutation: float | None = None) -> Floats:
        """Integers are varied as reals, and rounded. Bits and choices have no order."""
        settings = self._settings
        if p_mutation is not None:
            settings = (*settings[:2], p_mutation, settings[3])
        children = _breed(X, pairs, self._lower, self._upper, self._rng, *settings)
        if self._all_real:
            return children
        children[:, self._unordered] = self._crossed_uniformly(
            X[:, self._unordered][pairs], settings[2]
        )
        return self._domain.snapped(children)

    def _crossed_uniformly(self, parents: Floats, p_mutation: float) -> Floats:
        """Of shape (pairs, 2, variables). A mutation takes any of the other values."""
        p_crossover, random = self._settings[0], self._rng.random
        count, _, width = parents.shape
        swapped = (random((count, 1, 1)) < p_crossover) & (random((count, 1, width)) < 0.5)
        children = np.where(swapped, parents[:, ::-1], parents).reshape(2 * count, width)
        values = self._domain.upper[self._unordered] + 1
        others = (children + 1 + np.floor(random(children.shape) * (values - 1))) % values
        return np.where(random(children.shape) < p_mutation, others, children)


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


@helper
def _spread(u: float, eta: float) -> float:
    """SBX's spread factor β (Deb and Agrawal 1995)."""
    return (2 * u if u <= 0.5 else 1 / (2 - 2 * u)) ** (1 / (eta + 1))


@helper
def _mutate(value: float, lower: float, upper: float, u: float, eta: float) -> float:
    """Polynomial mutation that respects the bounds (Deb 2001)."""
    width = upper - lower
    room, tail, sign = (value - lower, 2 * u, -1) if u <= 0.5 else (upper - value, 2 - 2 * u, 1)
    step = 1 - (tail + (1 - tail) * (1 - room / width) ** (eta + 1)) ** (1 / (eta + 1))
    return min(max(value + sign * step * width, lower), upper)
