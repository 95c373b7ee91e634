"""`describe_front`, and the shape that it returns."""

from functools import cached_property
from typing import Protocol, Self, runtime_checkable

import moocore
import numpy as np
from numpy.typing import ArrayLike

from explorer.arrays import Bools, Floats, Ints, as_points, lexical_order
from explorer.brief import brief
from explorer.errors import InputError
from explorer.geometry.normalisation import by_ranges
from explorer.geometry.resistant import dominance_resistant
from explorer.geometry.shape.families import Family, FamilyFit
from explorer.geometry.shape.findings import Findings
from explorer.geometry.shape.heights import HeightSurface
from explorer.geometry.shape.landmarks import sample_rows
from explorer.geometry.shape.mesh import Mesh, mesh_of
from explorer.geometry.shape.paths import Paths
from explorer.geometry.shape.rates import rates_at
from explorer.geometry.shape.wording import LeftOut, sentence_for
from explorer.limits import MAX_OBJECTIVES, MIN_OBJECTIVES
from explorer.objectives import Objectives
from explorer.parameters import whole_number


@runtime_checkable
class NamedPoints(Protocol):
    """What `read_front` returns, as far as geometry needs it."""

    @property
    def objectives(self) -> Objectives: ...
    @property
    def minimised(self) -> Floats: ...
    @property
    def on_front(self) -> Bools: ...


def describe_front(F: ArrayLike | NamedPoints) -> "FrontShape":
    """The shape of any front, from minimised points or from what `read_front` returns.

    Results follow the rows of F, whose order changes nothing. Dominated rows are left out.

    >>> f1 = np.linspace(0, 1, 200)
    >>> shape = describe_front(np.column_stack([f1, 1 - np.sqrt(f1)]))
    >>> shape.family, shape.exponents.round(2).tolist(), shape.dimensions
    ('mixed-lp', [0.5, 1.0], (1,))
    """
    if isinstance(F, NamedPoints):
        return FrontShape(F.minimised, F.objectives, F.on_front)
    points = as_points(F)
    whole_number("The number of objectives", points.shape[1], MIN_OBJECTIVES, MAX_OBJECTIVES)
    return FrontShape(points, Objectives.numbered(points.shape[1]))


@brief("dimensions", "family", "knees")
class FrontShape:
    """What `describe_front` finds. Each part is computed when it is first asked for.

    Lengths are in units in which each objective's range over the front is 1.

    Attributes:
        F: the points, all minimised.
        on_front: the rows that are neither dominated nor infeasible.
        far: those of them that lie far beyond the rest for a negligible gain (dominance-resistant
            solutions). They count for neither the ranges nor the shape.
    """

    F: Floats
    objectives: Objectives
    on_front: Bools
    far: Bools

    def __init__(self, F: Floats, objectives: Objectives, on_front: Bools | None = None) -> None:
        if not len(F) or (on_front is not None and not on_front.any()):
            raise InputError("There is no feasible point, so there is no front to describe.")
        self.F, self.objectives = F, objectives
        self.on_front = (
            moocore.is_nondominated(F, keep_weakly=True) if on_front is None else on_front
        )
        rows = np.flatnonzero(self.on_front)
        rows = rows[lexical_order(F[rows])]  # one order, whatever that of the rows
        front = F.take(rows, axis=0)
        is_new = np.append(True, (front[1:] != front[:-1]).any(axis=1))
        is_far = dominance_resistant(front[is_new])[is_new.cumsum() - 1]
        self.far = np.zeros(len(F), dtype=bool)
        self.far[rows] = is_far
        self.distinct, front = rows[is_new & ~is_far], front[is_new & ~is_far]
        self.frame = by_ranges(front)
        self._sampled = self.distinct[sample_rows(self.normalised(front))]
        self._findings = Findings(self.normalised(F[self._sampled]))
        self.landmarks = self._sampled[self._findings.landmarks]
        self.outline = self._findings.outline

    @classmethod
    def of_all(cls, F: Floats, objectives: Objectives, behind: Floats | None = None) -> Self:
        """Every row of F counts as part of the front. Those of `behind` follow, and do not."""
        both = F if behind is None else np.vstack([F, behind])
        return cls(both, objectives, np.arange(len(both)) < len(F))

    def normalised(self, F: Floats) -> Floats:
        """Minimised points from 0 to 1 over the front, without the constant objectives."""
        return self.frame.reduce(F) if self.frame.varying.any() else np.zeros((len(F), 1))

    @cached_property
    def sentence(self) -> str:
        """What shape it has, and what is uncertain."""
        left_out = LeftOut(
            self.objectives,
            self.frame.varying,
            self.F[self.far],
            int((~self.on_front).sum()),
            len(self.F),
        )
        return sentence_for(self._findings, left_out)

    @cached_property
    def piece(self) -> Ints:
        """A label a row, from 0 in the order of the first objective; -1 if dominated or far."""
        return self._by_row(self.outline.piece, -1)

    @property
    def dimensions(self) -> tuple[int, ...]:
        """One a piece: 0 for a lone point, 1 for a curve, 2 for a sheet, and so on."""
        return self.outline.dimensions

    @property
    def noise(self) -> float:
        """How far a typical point lies from the smooth surface through its neighbours."""
        return self.outline.noise

    @property
    def _formula(self) -> FamilyFit | None:
        return self._findings.formula

    @property
    def degenerate(self) -> bool:
        """Whether it clearly has fewer dimensions than its objectives allow."""
        return self._findings.degenerate

    @property
    def family(self) -> Family | None:
        """The simplest formula that fits: "lp", "inverted-lp", "mixed-lp", or None."""
        return self._formula.family if self._formula else None

    @property
    def exponents(self) -> Floats | None:
        """The family's, one an objective; NaN for a constant one. None without a family."""
        if self._formula is None:
            return None
        exponents = np.full(len(self.objectives), np.nan)
        exponents[self.frame.varying] = self._formula.exponents
        return exponents

    @property
    def error(self) -> float | None:
        """The root mean square distance from the family's surface, along the diagonal."""
        return self._formula.error if self._formula else None

    @property
    def is_lp_surface(self) -> bool:
        """Whether one Lp surface is the whole of it, as the AGE algorithms assume."""
        return self._findings.is_lp_surface

    @property
    def lp_formula(self) -> FamilyFit | None:
        """The Lp surface that the sentence names, whether the front is all of it or pieces."""
        formula = self._findings.telling_formula
        return formula if formula and formula.family == "lp" else None

    @cached_property
    def bend(self) -> Ints:
        """A row: -1 convex, +1 concave, and 0 if flat, a saddle, unclear or dominated."""
        return self._by_row(self.outline.bends.sign, 0)

    @cached_property
    def knees(self) -> Ints:
        """Rows, the strongest first. A flat or concave front has none."""
        return self._sampled[self._findings.knees.rows]

    def offset(self, G: ArrayLike) -> Floats:
        """How far minimised points lie behind (+) or before (-) the front, along the diagonal.

        Beyond the front's edges and over its gaps, the nearest part of it is carried on straight.
        """
        points = as_points(np.atleast_2d(G), "G")
        if points.shape[1] != len(self.objectives):
            raise InputError(f"G needs {len(self.objectives)} objectives, not {points.shape[1]}.")
        return self._surface.offset(self.normalised(points))

    def distance(self, i: int, j: int) -> float:
        """Along the front between two rows; infinite between pieces."""
        return float(self.distances(i, np.array([self._row(j)]))[0])

    def distances(self, i: int, rows: Ints) -> Floats:
        """`distance` from one row to many rows of the front at once."""
        lengths = np.where((self.F[rows] == self.F[self._row(i)]).all(axis=1), 0.0, np.inf)
        if not self.far[i] and (near := ~self.far[rows]).any():
            lengths[near] = self._paths.lengths(self._point(i), self.normalised(self.F[rows][near]))
        return lengths

    def path(self, i: int, j: int) -> Floats:
        """The minimised points on the way between two rows; no rows between pieces."""
        if self.far[[self._row(i), self._row(j)]].any():
            return self.F[:0]
        way = self._paths.path(self._point(i), self._point(j))
        return self.frame.restore(way[:, : self.frame.varying.sum()])

    def trade_offs(self, i: int) -> Floats:
        """M × M: entry [a, b] is the change in objective a for one unit more of b, at row i.

        Units and signs are the objectives' own. Where the front has all M − 1 dimensions, the
        other objectives stay as they are. Where it has fewer they cannot, and the move is the
        shortest along it. An entry is NaN where b cannot change so, as at a lone point.
        """
        return self.trade_offs_at(np.array([self._row(i)]))[0]

    def trade_offs_at(self, rows: Ints) -> Floats:
        """`trade_offs` for many rows of the front at once."""
        varying, count = np.flatnonzero(self.frame.varying), len(self.objectives)
        rates = np.full((len(rows), count, count), np.nan)
        rates[..., varying] = 0.0
        if len(varying):
            near = np.flatnonzero(~self.far[rows])
            found = rates_at(self.outline, self.normalised(self.F[rows][near]))
            rates[np.ix_(near, varying, varying)] = found
        rates[self.far[rows]] = np.nan
        units = self.objectives.flip(self.frame.scale)
        return rates * units[:, None] / units

    @cached_property
    def mesh(self) -> Mesh:
        """The surface for drawing, as triangles and lines between the rows in `landmarks`."""
        return mesh_of(self.outline)

    @cached_property
    def _surface(self) -> HeightSurface:
        return HeightSurface(self.normalised(self.F[self.distinct]))

    @cached_property
    def _paths(self) -> Paths:
        return Paths(self.outline)

    @cached_property
    def _nearest_landmark(self) -> Ints:
        return self.outline.nearest(self.normalised(self.F[self.on_front & ~self.far]))

    def _by_row(self, values: Ints, elsewhere: int) -> Ints:
        rows = np.full(len(self.F), elsewhere)
        rows[self.on_front & ~self.far] = values[self._nearest_landmark]
        return rows

    def _row(self, row: int) -> int:
        row = whole_number("A row", row, 0, len(self.F) - 1)
        if not self.on_front[row]:
            raise InputError(f"Row {row} is not on the front. Choose one whose piece is not -1.")
        return row

    def _point(self, row: int) -> Floats:
        return self.normalised(self.F[[row]])[0]


def shape_sentence(F: Floats, objectives: Objectives, behind: Floats | None = None) -> str:
    """The sentence alone, for a worker to send back."""
    return FrontShape.of_all(F, objectives, behind).sentence
