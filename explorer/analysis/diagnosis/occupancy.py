"""What the record says of a missing region: who was in it, and when they went."""

from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from explorer.arrays import Floats, Ints
from explorer.geometry.grading.grade import grade
from explorer.geometry.grading.reference import Reference, overreach
from explorer.geometry.grading.regions import MissingRegion
from explorer.runs.record import Run


class Occupancy:
    """A solution is in the region if the place on the front for which it is heading is.

    A region is often lost while the population is still far from the front. An objective in which
    the first, random population is far off then says little about that place, and counts less.
    """

    def __init__(self, run: Run, reference: Reference, region: MissingRegion) -> None:
        self.run, self.reference, self._core = run, reference, region.core
        self._share = region.share
        self._in_core = np.isin(np.arange(len(reference.F)), region.core)
        feasible = (self._feasible(number) for number in range(1, len(run) + 1))
        first = next(ids for ids in feasible if len(ids))
        self._weights = overreach(reference.scaled(run.solutions.F[first])) ** -2
        self._tree = KDTree(reference.points * self._weights)
        self._final_gaps = self._gaps(run.F)

    def is_matched_by(self, F: Floats) -> bool:
        """Whether another result misses at least half as much of the front, wherever that is."""
        voids = grade(self.reference, F).voids if len(F) else None
        return voids is None or sum(void.share for void in voids) >= self._share / 2

    def _feasible(self, number: int) -> Ints:
        generation = self.run.generation(number)
        return np.unique(generation.ids[generation.violation == 0])

    def _places(self, F: Floats) -> Ints:
        """For the points of one population, rows of the reference."""
        points = self.reference.scaled(F)
        return self._tree.query(points / overreach(points) * self._weights)[1]

    def _gaps(self, F: Floats) -> Floats:
        points = self.reference.points
        return KDTree(points[self._places(F)]).query(points[self._core])[0]

    def is_found_by(self, F: Floats) -> bool:
        """Whether another result comes at least twice as near to most of the region."""
        return bool(len(F)) and bool(np.mean(self._gaps(F) <= self._final_gaps / 2) > 0.5)

    @cached_property
    def members(self) -> list[Ints]:
        """For each generation, the ids of its population in the region."""
        populations = map(self._feasible, range(1, len(self.run) + 1))
        F = self.run.solutions.F
        return [
            ids[self._in_core[self._places(F[ids])]] if len(ids) else ids for ids in populations
        ]

    @cached_property
    def emptied(self) -> int | None:
        """The generation whose selection dropped the last member, if there was one and it went."""
        held = [number for number, ids in enumerate(self.members, 1) if len(ids)]
        return held[-1] + 1 if held and held[-1] < len(self.run) else None

    def dropped(self, number: int) -> Ints:
        """The members of the generation before that this one's selection dropped."""
        before = self.members[number - 2] if number > 1 else np.empty(0, dtype=int)
        return np.setdiff1d(before, self.run.generation(number).ids)

    @cached_property
    def was_reached(self) -> bool:
        """Whether any evaluated solution came twice as near to it as the result does."""
        found = self.reference.scaled(self.run.archive().F)
        gaps = KDTree(found).query(self.reference.points[self._core])[0]
        return bool((gaps < self._final_gaps / 2).any())
