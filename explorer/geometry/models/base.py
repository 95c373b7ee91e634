"""A common face for the models of a front, so that they can be drawn and compared alike."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from explorer.arrays import Bools, Floats, Ints
from explorer.geometry.angles import nearest_rows
from explorer.geometry.models.power_surface import exact_stretch


@dataclass(frozen=True)
class Model:
    """A surface in normalised space.

    Attributes:
        summary: its exponents, in words.
        reach: where the rays through points meet it.
        covers: along which rays it is known, if not along all.
        drawn: `reach` for mere directions, if it depends on how far out a point lies.
    """

    summary: str
    reach: Callable[[Floats], Floats]
    covers: Callable[[Floats], Bools] | None = None
    drawn: Callable[[Floats], Floats] | None = None

    def brief(self, letters: int) -> str:
        """The summary's first parts that fit into about so many letters."""
        parts = self.summary.split("; ")
        count = max(1, int((np.cumsum([len(part) + 2 for part in parts]) <= letters).sum()))
        return "; ".join(parts[:count]) + f" and {len(parts) - count} more" * (count < len(parts))

    def residuals(self, points: Floats) -> Floats:
        """How far beyond the surface each point lies, as a share of its ray."""
        return points.sum(axis=1) / self.reach(points).sum(axis=1) - 1

    def error(self, points: Floats) -> float:
        return float(np.sqrt(np.mean(self.residuals(points) ** 2)))

    def where_known(self, rays: Floats) -> Floats:
        """`reach`, with NaN where the model has seen no data."""
        reached = (self.drawn or self.reach)(rays)
        return np.where(self.covers(rays)[:, None], reached, np.nan) if self.covers else reached


def power_model(exponents: Floats, coefficients: Floats) -> Model:
    """Σ cⱼ xⱼ^pⱼ = 1, the model of GFM-MOEA (Tian et al. 2020)."""

    def reach(points: Floats) -> Floats:
        return points * exact_stretch(points, exponents, coefficients)[:, None]

    return Model(f"p = {_listed(exponents, '.2f')}; c = {_listed(coefficients, '.3g')}", reach)


def regional_model(centres: Floats, exponents: Floats, box: Floats | float = 1.0) -> Model:
    """Σ xⱼ^pⱼ = 1 round each centre, the model of LMPFE. x is a point over the `box`."""

    def onto(points: Floats, region: Ints) -> Floats:
        return points * exact_stretch(points / box, exponents[region], np.ones(1))[:, None]

    def reach(points: Floats) -> Floats:
        return onto(points, nearest_rows(points / box, centres)[0])

    def drawn(rays: Floats) -> Floats:
        """A ray has no region, so it gets the patch that it meets nearest to that one's centre."""
        patches = np.array([onto(rays, np.full(len(rays), k)) for k in range(len(centres))])
        nearest = np.abs(patches / box - centres[:, None]).clip(max=1e100) ** 2
        return patches[nearest.sum(axis=2).argmin(axis=0), np.arange(len(rays))]

    return Model("; ".join(_listed(row, ".2f") for row in exponents), reach, drawn=drawn)


def _listed(values: Floats, form: str) -> str:
    return f"({', '.join(format(value, form) for value in values)})"
