"""LMPFE (Tian, Si, Zhang, Tan and Jin 2023): a surface for each region of the front."""

from functools import partial
from math import exp

import numpy as np

from explorer.algorithms.decision import Decision, Draft, Pool
from explorer.algorithms.generational import Members
from explorer.algorithms.interface import AlgorithmEntry, Context, Rule, Setup, Surface
from explorer.algorithms.rivals import thinning
from explorer.algorithms.rivals.scheduled import MODELS, VARIATION, Scheduled
from explorer.arrays import Floats, Ints, NamedArrays
from explorer.geometry.angles import nearest_rows
from explorer.geometry.diversity.neighbours import nobody_among
from explorer.geometry.dominance import pareto_ranks
from explorer.geometry.models.base import regional_model
from explorer.geometry.models.power_surface import descend_to_surface, fit_power_surface
from explorer.geometry.models.regions import divide, fit_regions
from explorer.geometry.normalisation import plain_frame, unit_box
from explorer.parameters import Parameter

FIRST_WEIGHT = 0.2  # of convergence, 1 − θ
_MOST_CHANGE = 50.0


def select(pool: Pool, n: int, context: Context) -> Decision:
    """The centres and exponents are plain numbers, applied in the unit box of those in play."""
    draft, model = Draft(pool, n), context.memory
    if not len(rows := np.sort(draft.in_play)):
        return draft.finish(RULE.name, {})
    box = unit_box(pool.F[rows])
    points = box.apply(pool.F[rows])
    region, projections = nearest_rows(points, model["centres"])[0], points.copy()
    for k in np.unique(region):
        patch = points[region == k], model["exponents"][k], np.ones(points.shape[1])
        projections[region == k] = descend_to_surface(*patch, first_step=0.002, growth=1.002)
    draft.note("region", rows, region)
    table, convergence = (
        nobody_among(projections, max_norm=True),
        (projections - points).min(axis=1),
    )
    extremes = thinning.thin(draft, rows, table, convergence, float(model["weight"]), pool.F[rows])
    frame = {"ideal": box.ideal, "scale": box.scale, "extremes": extremes}
    return draft.finish(RULE.name, {**model, **frame})


def survivors_means(decision: Decision) -> Floats:
    """Of convergence and of crowding."""
    kept = decision.survived & ~np.isnan(decision.score)
    return np.array([decision.parts[name][kept].mean() for name in ("convergence", "crowding")])


def next_weight(before: Floats, now: Floats) -> float:
    """Convergence loses weight while it changes faster than crowding does."""
    convergence, crowding = (
        abs(new - old) / abs(old) if old else _MOST_CHANGE * (new != old)
        for old, new in zip(before.tolist(), now.tolist(), strict=True)
    )
    return exp(-exp(min(convergence - crowding, _MOST_CHANGE)))


def surface(model: NamedArrays) -> Surface | None:
    if "exponents" not in model:
        return None
    patches = regional_model(model["centres"], model["exponents"])
    return Surface("LMPFE's patches", plain_frame(model["ideal"], model["scale"]), patches)


class _Loop(Scheduled):
    def __init__(self, rule: Rule, setup: Setup) -> None:
        super().__init__(rule, setup)
        self._regions: NamedArrays = {}
        self._weight = FIRST_WEIGHT
        self._means: Floats | None = None

    def mates(self, count: int) -> Ints:
        """By the scores under the new weight."""
        parts, kept, score = self.decision.parts, self.kept, None
        if parts:
            score = (
                self._weight * parts["convergence"][kept]
                + (1 - self._weight) * parts["crowding"][kept]
            )
        return self.variation.tournament(count, self.decision.rank[kept], score)

    def knowledge(self, candidates: Members, pool: Pool) -> NamedArrays:
        feasible, count = pool.violation == 0, int(self.setup.parameters["regions"])
        refit = bool(self._regions) and self.is_due(self.setup.parameters["refit_share"])
        F = pool.F[feasible & ~pool.is_offspring if refit else feasible]
        if len(F) and (refit or not self._regions):
            points = unit_box(F).apply(F)
            centres = divide(points, count, self.rng)
            exponents = np.ones(centres.shape)
            if refit and count == 1:
                exponents[0] = fit_power_surface(points[pareto_ranks(F) == 0], weighted=False)[0]
            elif refit:
                exponents = fit_regions(points, centres)
            self._regions = {"centres": centres, "exponents": exponents}
        return {**self._regions, "weight": np.asarray(self._weight)}

    def adopt(self, candidates: Members, decision: Decision) -> Members:
        if decision.parts:
            before, self._means = self._means, survivors_means(decision)
            self._weight = self._weight if before is None else next_weight(before, self._means)
        return super().adopt(candidates, decision)


RULE = Rule(
    "lmpfe",
    "LMPFE",
    select,
    thinning.describe,
    "score",
    "removals",
    needs="the regions that it fitted in an earlier generation",
    by_design=thinning.BY_DESIGN,
    surface=surface,
    tracked={"Weight of convergence, 1 − θ": "weight"},
)

LMPFE = AlgorithmEntry(
    name=RULE.name,
    title=RULE.title,
    description="Divides the front into regions, and fits exponents to each of them.",
    citation="Tian, Si, Zhang, Tan and Jin, IEEE Transactions on SMC: Systems 2023",
    start=partial(_Loop, RULE),
    rules=(RULE,),
    parameters=(
        *VARIATION,
        Parameter("regions", "Regions K", 5, 1, 100, whole=True),
        thinning.REFIT_SHARE,
    ),
    scheduled=True,
    learns_from_pools=True,
    family=MODELS,
)
