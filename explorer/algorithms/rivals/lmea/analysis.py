"""LMEA's analysis: which variables lead towards the front, and which of those interact."""

from collections.abc import Mapping

import numpy as np

from explorer.algorithms.generational import Members
from explorer.algorithms.solutions import Offspring
from explorer.algorithms.variation import Variation
from explorer.arrays import Bools, Floats, Ints, NamedArrays
from explorer.geometry.dominance import front_rows

STRAIGHT = 0.01
SPREADS, UNGROUPED = -1, -2
"""In `variable_groups`: a diversity variable, and a convergence variable not yet tried."""


def measure_clouds(probes: Floats, front: Floats) -> tuple[Floats, Floats]:
    """Each cloud's angle to the diagonal, in degrees, and its distance from a straight line.

    `probes` holds objectives by variable, solution, probe and objective.
    """
    ranges = np.ptp(front, axis=0) if len(front) else np.zeros(1)
    defined = np.isfinite(probes).all(axis=3, keepdims=True)
    clouds = np.where(defined, probes, 0.0) / (ranges if ranges.all() else 1.0)
    counts = defined.sum(axis=2, keepdims=True)
    clouds = (clouds - clouds.sum(axis=2, keepdims=True) / np.maximum(counts, 1)) * defined
    _, lengths, directions = np.linalg.svd(clouds, full_matrices=False)
    along = np.where(lengths[..., 0] > 0, np.abs(directions[..., 0, :].sum(axis=-1)), 1.0)
    angles = np.degrees(np.arccos(np.minimum(along / np.sqrt(probes.shape[3]), 1)))
    residuals = np.linalg.norm(lengths[..., 1:], axis=-1)
    return angles, np.where(counts[..., 0, 0] < 2, np.inf, residuals)


def two_clusters(angles: Floats, rng: np.random.Generator) -> Ints:
    from sklearn.cluster import KMeans

    if not np.ptp(angles, axis=0).max() > 1e-9:
        return np.zeros(len(angles), dtype=int)
    return KMeans(2, n_init=1, random_state=int(rng.integers(2**31))).fit_predict(angles)


def converging(angles: Floats, residuals: Floats, cluster: Ints) -> Bools:
    """The straight variables; if both clusters have some, those nearer the diagonal."""
    straight = residuals.mean(axis=1) < STRAIGHT
    one, other = (straight & (cluster == k) for k in range(2))
    if one.any() and other.any():
        return one if angles[one].mean() <= angles[other].mean() else other
    return straight


class Grouping:
    """Each new variable is tried against every group so far, with one trial for each at a time."""

    def __init__(self, variables: list[int], trials: int) -> None:
        self._waiting, self._trials = variables[::-1], trials
        self.groups: list[list[int]] = []
        self._undecided: list[int] = []
        self._joined: list[int] = []
        self._turn = 0
        self._advance()

    def pairs(self) -> list[tuple[int, int]]:
        """Those to try next. There are none once the groups are complete."""
        member = self._turn // self._trials
        return [(self._waiting[-1], self.groups[k][member]) for k in self._undecided]

    def tell(self, interact: list[bool]) -> None:
        self._turn += 1
        outcomes = list(zip(self._undecided, interact, strict=True))
        self._joined += [k for k, found in outcomes if found]
        member = self._turn // self._trials
        self._undecided = [k for k, found in outcomes if not found and member < len(self.groups[k])]
        self._advance()

    def _advance(self) -> None:
        while self._waiting and not self._undecided:
            merged = [each for k in sorted(self._joined) for each in self.groups[k]]
            rest = [group for k, group in enumerate(self.groups) if k not in self._joined]
            self.groups, self._joined, self._turn = [*rest, [*merged, self._waiting.pop()]], [], 0
            self._undecided = list(range(len(self.groups))) if self._waiting else []


class Analysis:
    """It asks for probes, and then for trials, in pieces of any size. None joins the population."""

    def __init__(
        self,
        population: Members,
        variation: Variation,
        parameters: Mapping[str, float],
        rng: np.random.Generator,
    ) -> None:
        self._population, self._variation, self._rng = population, variation, rng
        self._trials = int(parameters["trials"])
        self._probed = rng.integers(len(population.ids), size=int(parameters["probed_solutions"]))
        self._shape = population.X.shape[1], len(self._probed), int(parameters["probes"])
        variable, solution, _ = np.indices(self._shape, dtype=np.int32).reshape(3, -1)
        self._plan(self._probed[solution], np.column_stack([variable, np.full_like(variable, -1)]))
        self._grouping: Grouping | None = None
        self._measures: NamedArrays = {}
        self.done = False

    def _plan(self, bases: Ints, subjects: Ints) -> None:
        """Points that each differ from a member in the one or two variables of `subjects`."""
        self._bases, self._subjects, self._told = bases, subjects, 0
        self._values = self._variation.values_of(np.maximum(subjects, 0))
        self._results = np.empty((len(bases), self._population.F.shape[1]))

    def ask(self, most: int) -> tuple[Offspring, Ints]:
        rows = slice(self._told, self._told + most)
        bases, subjects = self._bases[rows], self._subjects[rows]
        X, (point, side) = self._population.X[bases], np.nonzero(subjects >= 0)
        X[point, subjects[point, side]] = self._values[rows][point, side]
        return Offspring(X, self._population.ids[bases, None].repeat(2, axis=1)), subjects

    def tell(self, F: Floats) -> None:
        self._results[self._told : self._told + len(F)] = F
        self._told += len(F)
        if self._told < len(self._results):
            return
        if self._grouping is None:
            self._grouping = self._sort_variables()
        else:
            one, other, both = self._results.reshape(-1, 3, F.shape[1]).swapaxes(0, 1)
            with np.errstate(all="ignore"):  # an undefined trial finds nothing
                product = (one - self._population.F[self._bases[::3]]) * (both - other)
            self._grouping.tell([bool(row.any()) for row in (product < 0) & np.isfinite(product)])
        pairs = np.array(self._grouping.pairs(), dtype=np.int32)
        self.done = not len(pairs)
        if len(pairs):
            bases = self._rng.integers(len(self._population.ids), size=len(pairs))
            changes = np.where([[True, False], [False, True], [True, True]], pairs[:, None], -1)
            self._plan(bases.repeat(3), changes.reshape(-1, 2))
            self._values = self._values[2::3].repeat(3, axis=0)  # one pair of values for all three

    def _sort_variables(self) -> Grouping:
        F, violation = self._population.F, self._population.violation
        defined = F[np.isfinite(violation)]
        probes = self._results.reshape(*self._shape, -1)
        angles, residuals = measure_clouds(probes, defined[front_rows(defined)])
        kinds = converging(angles, residuals, two_clusters(angles, self._rng))
        self._measures = {"variable_angles": angles, "variable_residuals": residuals}
        self.spreading, self._kinds = np.flatnonzero(~kinds), kinds
        return Grouping(np.flatnonzero(kinds).tolist(), self._trials)

    @property
    def groups(self) -> list[list[int]]:
        return self._grouping.groups if self._grouping else []

    def to_arrays(self) -> NamedArrays:
        known = {"probe_shape": np.array(self._shape), **self._measures}
        if self._grouping:
            groups = np.where(self._kinds, UNGROUPED, SPREADS).astype(np.int32)
            for k, group in enumerate(self.groups):
                groups[group] = k
            known["variable_groups"] = groups
        return known
