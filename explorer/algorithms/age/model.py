"""What an AGE algorithm believes about the front in one generation."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from explorer.arrays import Ints, NamedArrays
from explorer.geometry.lp.curvature import Curvature, Status
from explorer.geometry.lp.distances import Measure
from explorer.geometry.normalisation import Normalisation


@dataclass(frozen=True)
class LpModel:
    """The normalisation, exponent and distance of one selection.

    `frame.extremes` and `reference`, the point that gave p (or -1), are solution ids.
    """

    frame: Normalisation
    curvature: Curvature
    reference: int
    measure: Measure

    @property
    def extremes(self) -> Ints:
        return self.frame.extremes

    def to_arrays(self) -> NamedArrays:
        return {
            **{name: np.asarray(value) for name, value in vars(self.frame).items()},
            "p": np.asarray(self.curvature.p),
            "p_status": np.asarray(int(self.curvature.status)),
            "p_iterates": np.array(self.curvature.iterates, dtype=float),
            "reference": np.asarray(self.reference),
            "measure": np.asarray(int(self.measure)),
        }

    @classmethod
    def recorded_in(cls, model: NamedArrays) -> Self | None:
        """None for another algorithm's model, or when nothing was feasible."""
        if "p" not in model:
            return None
        frame = Normalisation(
            model["ideal"],
            model["scale"],
            model["extremes"],
            model["varying"],
            bool(model["by_range"]),
        )
        status, iterates = Status(int(model["p_status"])), tuple(model["p_iterates"].tolist())
        curvature = Curvature(float(model["p"]), status, iterates)
        return cls(frame, curvature, int(model["reference"]), Measure(int(model["measure"])))
