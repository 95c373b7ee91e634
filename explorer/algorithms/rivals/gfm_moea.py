"""GFM-MOEA (Tian, Zhang, Cheng, He and Jin 2020): one surface, with an exponent an objective."""

from functools import partial

import numpy as np

from explorer.algorithms.decision import Decision, Draft, Pool
from explorer.algorithms.generational import Members
from explorer.algorithms.interface import AlgorithmEntry, Context, Rule, Setup, Surface
from explorer.algorithms.rivals import thinning
from explorer.algorithms.rivals.scheduled import MODELS, VARIATION, Scheduled
from explorer.arrays import NamedArrays
from explorer.geometry.diversity.neighbours import nobody_among
from explorer.geometry.models.base import power_model
from explorer.geometry.models.power_surface import descend_to_surface, fit_power_surface
from explorer.geometry.normalisation import plain_frame
from explorer.parameters import Parameter

project = partial(descend_to_surface, first_step=0.1, growth=1.1)


def select(pool: Pool, n: int, context: Context) -> Decision:
    """All work is on the objectives minus the ideal point. Nothing is scaled."""
    draft, model = Draft(pool, n), context.memory
    if not len(rows := np.sort(draft.in_play)):
        return draft.finish(RULE.name, {})
    points = pool.F[rows] - model["ideal"]
    projections = project(points, model["exponents"], model["coefficients"])
    convergence = np.linalg.norm(projections, axis=1) - np.linalg.norm(points, axis=1)
    table, weight = nobody_among(projections), float(model["weight"])
    extremes = thinning.thin(draft, rows, table, convergence, weight, points)
    return draft.finish(RULE.name, {**model, "extremes": extremes})


def surface(model: NamedArrays) -> Surface | None:
    if "exponents" not in model:
        return None
    frame = plain_frame(model["ideal"], np.ones(len(model["ideal"])))
    return Surface(
        "GFM-MOEA's surface", frame, power_model(model["exponents"], model["coefficients"])
    )


class _Loop(Scheduled):
    def __init__(self, rule: Rule, setup: Setup) -> None:
        super().__init__(rule, setup)
        self._exponents = self._coefficients = np.ones(setup.problem.n_obj)

    def knowledge(self, candidates: Members, pool: Pool) -> NamedArrays:
        ideal, parameters = self.ideal_point(candidates, pool), self.setup.parameters
        if self.is_due(parameters["refit_share"]):
            leading = self.population.ids[self.decision.rank[self.kept] == 0]
            first = np.isin(pool.ids, leading) & (pool.violation == 0)
            if first.any():
                fit = fit_power_surface(pool.F[first] - ideal, weighted=True)
                self._exponents, self._coefficients = fit
        return {
            "ideal": ideal,
            "exponents": self._exponents,
            "coefficients": self._coefficients,
            "weight": np.asarray(parameters["convergence_weight"]),
        }


RULE = Rule(
    "gfm-moea",
    "GFM-MOEA",
    select,
    thinning.describe,
    "score",
    "removals",
    needs="the surface that it fitted in an earlier generation",
    by_design=thinning.BY_DESIGN,
    surface=surface,
    tracked={"Exponents": "exponents"},
)

GFM_MOEA = AlgorithmEntry(
    name=RULE.name,
    title=RULE.title,
    description="Fits one surface with an exponent for each objective, and spreads points over it.",
    citation="Tian, Zhang, Cheng, He and Jin, IEEE Transactions on Cybernetics 2020",
    start=partial(_Loop, RULE),
    rules=(RULE,),
    parameters=(
        *VARIATION,
        Parameter("convergence_weight", "Weight of convergence θ", 0.2, 0, 1),
        thinning.REFIT_SHARE,
    ),
    aliases=("gfm",),
    scheduled=True,
    learns_from_pools=True,
    normalises=False,
    family=MODELS,
)
