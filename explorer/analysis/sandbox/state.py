"""The Sandbox's points and settings. An edit gives a new `Sandbox`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count, islice, product
from string import ascii_uppercase
from types import MappingProxyType
from typing import NamedTuple, Self

import numpy as np

from explorer.algorithms.decision import Decision, Pool
from explorer.algorithms.interface import Moment
from explorer.arrays import Floats
from explorer.errors import InputError, unknown
from explorer.geometry.scalarising import Scalarisation
from explorer.objectives import Objectives

MOST_POINTS, LONGEST_NAME, LARGEST_VALUE = 1000, 24, 1e15
LAYERS = MappingProxyType(
    {
        "fronts": "Fronts",
        "why": "Who survives",
        "hv": "Hypervolume",
        "igd": "IGD",
        "weight": "Weight",
        "fit": "Lp fit",
        "geodesic": "Geodesic",
    }
)
CONTOURS = MappingProxyType({kind.word: kind for kind in Scalarisation})
IGD_FRONTS = MappingProxyType({"convex": 0.5, "line": 1.0, "concave": 2.0})
"""Ready-made reference fronts: the exponent of each."""


class LpFront(NamedTuple):
    """The settings of a made-up front, by their names in an address. The noise is in percent."""

    true_p: float
    objectives: int
    points: int
    noise: float


@dataclass(frozen=True, eq=False)
class Origin:
    """What a rule had beside the objectives when it met these points in a run.

    Attributes:
        note: a sentence that says where they are from.
        state: pickled, as only a worker may load a user's objects. Empty for a fresh one.
    """

    note: str
    pool: Pool
    decision: Decision
    parameters: Mapping[str, float]
    X: Floats
    moment: Moment
    state: bytes = b""


@dataclass(frozen=True, eq=False)
class Sandbox:
    """Every coordinate is minimised. A point's id is its row.

    Attributes:
        box: the lowest and the highest values on the axes, as two rows. It stays while points move.
        rule: an algorithm's word in an address.
        keep: the number of places, if it was chosen; see `places`.
        layers: of LAYERS. None leaves them to the page.
        chosen: the names of the last two points that were touched, the latest last.
        hv_point: the hypervolume's reference point, if it was chosen; see `reference_point`.
        igd_front: IGD's reference front: points, or one of IGD_FRONTS, fitted into the box.
        weights: the first objective's share of each weight vector.
        contour: of CONTOURS.
        lp: what the points were made from, until they are edited.
        origin: of a run's pool, until a point is added or removed.
    """

    names: tuple[str, ...]
    F: Floats
    objectives: Objectives
    box: Floats
    rule: str = "nsga-ii"
    keep: int | None = None
    layers: tuple[str, ...] | None = None
    chosen: tuple[str, ...] = ()
    hv_point: Floats | None = None
    igd_front: Floats | str = "convex"
    weights: tuple[float, ...] = (0.5,)
    contour: str = "weighted-sum"
    lp: LpFront | None = None
    origin: Origin | None = None

    def __post_init__(self) -> None:
        if not 1 <= len(self.F) <= MOST_POINTS:
            raise InputError(f"The Sandbox holds 1 to {MOST_POINTS:,} points, not {len(self.F):,}.")
        if not (np.abs(self.F) <= LARGEST_VALUE).all():
            raise InputError(f"Every value must be a number within ±{LARGEST_VALUE:g}.")
        if odd := [name for name in self.names if not 0 < len(name) <= LONGEST_NAME]:
            raise InputError(f"A name has 1 to {LONGEST_NAME} characters, unlike {odd[0][:40]!r}.")
        if len(set(self.names)) < len(self.names):
            twice = next(name for name in self.names if self.names.count(name) > 1)
            raise InputError(f"Two points are called {twice}. Give each a name of its own.")

    @classmethod
    def of(cls, F: Floats, names: Sequence[str] = (), objectives: Objectives | None = None) -> Self:
        """Without names the points are called A, B, C and so on."""
        objectives = objectives or Objectives.numbered(F.shape[1])
        return cls(tuple(names) or free_names(len(F)), F, objectives, round_box(F))

    @property
    def places(self) -> int:
        return min(self.keep or max(len(self.F) // 2, 1), len(self.F))

    @property
    def reference_point(self) -> Floats:
        return self.box[1] if self.hv_point is None else self.hv_point

    @property
    def pool(self) -> Pool:
        return replace(self.origin.pool, F=self.F) if self.origin else Pool.of_points(self.F)

    @property
    def ideal(self) -> Floats:
        return self.F.min(axis=0)

    @property
    def scalarisation(self) -> Scalarisation:
        return CONTOURS[self.contour]

    @property
    def identity(self) -> tuple[object, ...]:
        """Changes whenever the points do."""
        return self.names, self.F.tobytes(), self.objectives, self.origin

    def row_of(self, name: str) -> int:
        if name not in self.names:
            raise unknown("point", name, self.names)
        return self.names.index(name)

    def with_points(self, F: Floats, names: Sequence[str]) -> Self:
        """Other points of the same objectives. The box changes only if one would lie outside."""
        chosen = tuple(name for name in self.chosen if name in names)
        origin = self.origin if len(F) == len(self.F) else None
        edited = replace(self, F=F, names=tuple(names), chosen=chosen, lp=None, origin=origin)
        fits = ((self.box[0] <= F) & (self.box[1] >= F)).all()
        return edited if fits else replace(edited, box=round_box(F))

    def choosing(self, name: str) -> Self:
        self.row_of(name)
        return replace(self, chosen=(*(each for each in self.chosen if each != name), name)[-2:])

    def moved(self, name: str, place: Floats) -> Self:
        F = self.F.copy()
        F[self.row_of(name)] = place
        return self.with_points(F, self.names).choosing(name)

    def added(self, place: Floats) -> Self:
        names = self.names + free_names(1, self.names)
        return self.with_points(np.vstack([self.F, place]), names).choosing(names[-1])

    def removed(self, name: str) -> Self:
        row = self.row_of(name)
        return self.with_points(np.delete(self.F, row, 0), self.names[:row] + self.names[row + 1 :])

    def renamed(self, name: str, new: str) -> Self:
        row = self.row_of(name)
        names = (*self.names[:row], new, *self.names[row + 1 :])
        return self.with_points(self.F, names).choosing(new)


def free_names(wanted: int, taken: Iterable[str] = ()) -> tuple[str, ...]:
    """The first of A to Z, AA, AB and so on that are not taken."""
    used = set(taken)
    words = ("".join(word) for size in count(1) for word in product(ascii_uppercase, repeat=size))
    return tuple(islice((word for word in words if word not in used), wanted))


def round_box(F: Floats) -> Floats:
    """Round limits with room beyond the worst values. They start at zero if that is near.

    >>> round_box(np.array([[1.0, 140.0], [9.0, 101.0]])).tolist()
    [[0.0, 100.0], [10.0, 150.0]]
    """
    F = np.nan_to_num(F).clip(-LARGEST_VALUE, LARGEST_VALUE)
    low, high = (F.min(axis=0), F.max(axis=0)) if len(F) else np.zeros((2, F.shape[1]))
    low = np.where((low >= 0) & (low <= high / 3), 0.0, low)
    span = np.where(high - low > 1e-9 * np.abs(high) + 1e-300, high - low, np.abs(high) + 1)
    step = 10 ** np.floor(np.log10(span / 2))
    box = np.array([np.floor(low / step), np.floor(high / step + 1e-9) + 1]) * step
    box = np.array([[float(f"{limit:.12g}") for limit in row] for row in box])
    return np.array([np.minimum(box[0], low), box[1]])
