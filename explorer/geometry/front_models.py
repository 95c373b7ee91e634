"""All the models of one front, each fitted when it is first asked for."""

from collections.abc import Mapping
from types import MappingProxyType

import numpy as np

from explorer.arrays import Floats
from explorer.geometry import models
from explorer.geometry.curvature import Formula, Status
from explorer.geometry.fitting import fit_lp
from explorer.geometry.models import Model

MODELS: Mapping[str, str] = MappingProxyType(
    {
        "least-squares": "Least squares",
        "central": "Central point (Eq. 4)",
        "newton": "Newton–Raphson (Eq. 9)",
        "weighted": "Weighted (GFM)",
        "local": "Local (LMPFE)",
        "neural": "Neural front",
    }
)


class FrontModels:
    """`fit` is the least-squares fit of F, and `points` is F in its frame."""

    def __init__(self, F: Floats) -> None:
        self.F, self.fit = F, fit_lp(F)
        self.points = self.fit.frame.reduce(F)
        self._models: dict[str, Model] = {}

    def model(self, name: str) -> Model:
        if name not in self._models:
            self._models[name] = self._fit(name)
        return self._models[name]

    def _fit(self, name: str) -> Model:
        match name:
            case "weighted":
                return models.fit_weighted(self.points, self.fit.p).model()
            case "local":
                return models.fit_local(self.points, self.fit.p).model()
            case "neural":
                return models.neural(self.points)
            case "central" | "newton":
                return models.single_exponent(fit_lp(self.F, name))
        return models.single_exponent(self.fit)


def exponent_of_each(points: Floats, formula: Formula) -> Floats:
    """The p that each normalised point would give; NaN for a stand-in or a bound."""
    curvatures = map(formula, points)
    return np.array([each.p if each.status == Status.FITTED else np.nan for each in curvatures])
