"""What a refinement found, with every stage on the way. Points are in the problem's units."""

from dataclasses import dataclass

from explorer.arrays import Floats, Ints
from explorer.brief import brief
from explorer.geometry.dominance import front_rows
from explorer.newton.iteration import Iterate
from explorer.newton.merging import Merged, Population
from explorer.newton.settings import Settings
from explorer.objectives import Objectives
from explorer.problems.variables import Variables


@brief("F", "targets")
@dataclass(frozen=True)
class Component:
    """A connected piece of the known front, and the targets made for it.

    Attributes:
        F: its points.
        cells: the polyline's segments or the triangulation's simplices, as rows of indices into F.
        filled: the points spread over those cells (Y).
        targets: their k-means centres (T), as many as there are starting points on this piece.
        shift: the vector tη that is added to each of them.
    """

    F: Floats
    cells: Ints
    filled: Floats
    targets: Floats
    shift: Floats


@dataclass(frozen=True)
class Refinement:
    """The result of the Δp-Newton method. All objectives are minimised.

    Attributes:
        before: the population that was refined.
        merged: the merged populations, and what cleaning did with each point.
        components: empty if the user supplied the reference set.
        reference: the shifted reference set (Z).
        iterates: the k-medoids of the cleaned points, then one for each iteration.
        exact: whether the derivatives came from autograd, not finite differences.
        skipped: why the method was not applied, or "". X and F are then those of `before`.
        notes: sentences on anything that the reader should know before trusting the result.
        objectives: their names and directions, if it came from a run.
        variables: what the numbers in X stand for.
    """

    settings: Settings
    before: Population
    merged: Merged
    components: tuple[Component, ...] = ()
    reference: Floats | None = None
    iterates: tuple[Iterate, ...] = ()
    exact: bool = True
    skipped: str = ""
    notes: tuple[str, ...] = ()
    objectives: Objectives | None = None
    variables: Variables | None = None

    @property
    def X(self) -> Floats:
        """The variables of the refined set: the last iterate's feasible non-dominated points."""
        return front_of(self._last).X

    @property
    def F(self) -> Floats:
        return front_of(self._last).F

    @property
    def evaluations(self) -> int:
        """The cost, with derivatives at the paper's price in evaluations."""
        return round(self.iterates[-1].evaluations) if self.iterates else 0

    @property
    def _last(self) -> Iterate | Population:
        return self.iterates[-1] if self.iterates else self.before

    def __repr__(self) -> str:
        outcome = self.skipped or f"{self.settings.iterations} iterations"
        return f"<Refinement of {len(self.F)} points: {outcome}>"


def front_of(points: Iterate | Population) -> Population:
    rows = front_rows(points.F, points.violation)
    return Population(points.X[rows], points.F[rows], points.violation[rows])
