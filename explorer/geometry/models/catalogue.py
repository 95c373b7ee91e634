"""All the models of one front, each fitted when it is first asked for."""

from collections.abc import Mapping
from types import MappingProxyType

import numpy as np

from explorer.arrays import Floats
from explorer.geometry.lp.curvature import Formula, Status
from explorer.geometry.lp.fitting import fit_surface
from explorer.geometry.models.base import Model, power_model, regional_model
from explorer.geometry.models.power_surface import fit_power_surface
from explorer.geometry.models.regions import divide, fit_regions
from explorer.geometry.neural_front import fit_neural_front

_SAMPLE = 500  # points, to which the last three models are fitted
_REGIONS = 5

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
        self.F, self.fit = F, fit_surface(F)
        self.points = self.fit.frame.reduce(F)
        self._models: dict[str, Model] = {}

    def model(self, name: str) -> Model:
        if name not in self._models:
            self._models[name] = self._fit(name)
        return self._models[name]

    def _fit(self, name: str) -> Model:
        sample = self.points[:: 1 + (len(self.points) - 1) // _SAMPLE]
        match name:
            case "weighted":
                return power_model(*fit_power_surface(sample, weighted=True))
            case "local":
                box = self.points.max(axis=0)
                centres = divide(sample / box, _REGIONS, np.random.default_rng(0))
                return regional_model(centres, fit_regions(sample / box, centres), box)
            case "neural":
                network = fit_neural_front(sample, iterations=120)
                return Model("no exponent: a 20-40-30 network", network.project, network.covers)
        fit = fit_surface(self.F, name) if name in ("central", "newton") else self.fit  # type: ignore[arg-type]
        return Model(str(fit.curvature), fit.reach)


def exponent_of_each(points: Floats, formula: Formula) -> Floats:
    """The p that each normalised point would give; NaN for a stand-in or a bound."""
    curvatures = map(formula, points)
    return np.array([each.p if each.status == Status.FITTED else np.nan for each in curvatures])
