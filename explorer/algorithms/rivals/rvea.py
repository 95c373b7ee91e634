"""RVEA (Cheng, Jin, Olhofer and Sendhoff 2016): each vector keeps its point of least APD."""

from functools import partial

import numpy as np

from explorer.algorithms.decision import Decision, Draft, Pool
from explorer.algorithms.generational import Members
from explorer.algorithms.interface import AlgorithmEntry, Context, Rule, Setup
from explorer.algorithms.reasons import Reason
from explorer.algorithms.rivals.scheduled import VARIATION, VECTORS, Scheduled
from explorer.algorithms.wording import against_rival, degrees, number
from explorer.arrays import Floats, Ints, NamedArrays
from explorer.geometry.angles import associate, nearest_angles
from explorer.geometry.directions import off_the_faces, one_for_each_direction, uniform_directions
from explorer.geometry.normalisation import unit_box
from explorer.parameters import Parameter

PENALTY_RATE = Parameter(
    "penalty_rate", "Growth of the penalty α", 2, 0, 100, "The angle counts with (progress)^α."
)
_LEAST_SPACING = 1e-12  # vectors can coincide


def hold_niches(draft: Draft, rows: Ints, model: NamedArrays) -> Ints:
    """Let `rows` compete for the model's `directions`, and return the winners, by vector.

    The model also gives the `ideal` point and the `penalty`, M × progress^α.
    """
    pool, vectors = draft.pool, model["directions"]
    shifted = pool.F[rows] - model["ideal"]
    niche, angle = associate(shifted, vectors)
    spacing = nearest_angles(vectors, 1)[niche, 0].clip(_LEAST_SPACING, np.pi / 2)
    norm = np.sqrt(np.einsum("ij,ij->i", shifted, shifted))
    draft.score[rows] = apd = (1 + model["penalty"] * angle / spacing) * norm
    for name, values in {"niche": niche, "angle": angle, "spacing": spacing, "norm": norm}.items():
        draft.note(name, rows, values)

    violation = pool.violation[rows]
    order = np.lexsort((np.where(violation > 0, 0, apd), violation, niche))
    queue, head = rows[order], niche[order].searchsorted(niche[order])
    wins, feasible = head == np.arange(len(rows)), draft.feasible[queue]
    kept = np.where(feasible, Reason.WON_ITS_NICHE, Reason.LEAST_VIOLATION)
    lost = np.where(feasible, Reason.LOST_ITS_NICHE, Reason.INFEASIBLE)
    draft.reason[queue] = np.where(wins, kept, lost)
    runner_up = np.where(np.append(~wins[1:], False), np.roll(queue, -1), -1)
    draft.rival[queue] = draft.ids_of(np.where(wins, runner_up, queue[head]))
    return queue[wins]


def select(pool: Pool, n: int, context: Context) -> Decision:
    """The first population is kept whole, and so is judged without vectors."""
    draft, memory = Draft(pool, n), context.memory
    valid = np.flatnonzero(np.isfinite(pool.violation))
    if "directions" not in memory or not len(valid):
        return draft.finish(RULE.name, {})
    model = {**memory, "ideal": pool.F[valid].min(axis=0)}
    draft.reason[:] = Reason.INFEASIBLE
    winners = hold_niches(draft, valid, model)
    draft.order[winners] = np.arange(len(winners))
    return draft.finish(RULE.name, model | {"occupied": np.asarray(len(winners))})


def describe(decision: Decision, row: int) -> str:
    parts, rival = decision.parts, int(decision.rival[row])
    score, rivals = against_rival(decision, row)
    own = (
        f"It lies {number(parts['norm'][row])} from the ideal point and "
        f"{degrees(parts['angle'][row])} from vector {parts['niche'][row] + 1}, whose nearest "
        f"neighbour is {degrees(parts['spacing'][row])} away, for an angle-penalised distance of "
        f"{score}."
    )
    if decision.reason[row] != Reason.LOST_ITS_NICHE:
        if not (others := (parts["niche"] == parts["niche"][row]).sum() - 1):
            return f"{own} It is alone on that vector."
        return f"{own} That vector keeps it before {others} other{'s' * int(others > 1)}."
    nearer = parts["norm"][row] < parts["norm"][decision.row_of(rival)]
    cause = "It is nearer the ideal point, so it lost on its angle." if nearer else ""
    return f"{own} #{rival} won that vector with {rivals}. {cause}".strip()


def summarise(decision: Decision) -> str:
    if "occupied" not in decision.model:
        return ""
    model = decision.model
    return f"{model['occupied']} of {len(model['directions'])} vectors have a point."


class _Loop(Scheduled):
    def __init__(self, rule: Rule, setup: Setup) -> None:
        super().__init__(rule, setup)
        self._lattice = off_the_faces(uniform_directions(setup.pop_size, setup.problem.n_obj))
        self._vectors: Floats = self._lattice

    def mates(self, count: int) -> Ints:
        return self.variation.draw(count, len(self.population.ids))

    def knowledge(self, candidates: Members, pool: Pool) -> NamedArrays:
        if self.generation == 1:
            return {}
        return {"directions": self._vectors, "penalty": penalty_of(self)}

    def adopt(self, candidates: Members, decision: Decision) -> Members:
        population = super().adopt(candidates, decision)
        F = population.F[np.isfinite(population.violation)]
        if self.is_due(self.setup.parameters["rescale_share"]) and len(F):
            self._vectors = self._lattice * unit_box(F).scale
        return population


def penalty_of(loop: Scheduled) -> Floats:
    rate = loop.setup.parameters[PENALTY_RATE.name]
    return np.asarray(loop.setup.problem.n_obj * loop.progress**rate)


_ONE_A_VECTOR = "A point competes only with those on its own vector."
RULE = Rule(
    "rvea",
    "RVEA",
    select,
    describe,
    "angle-penalised distance",
    needs="its vectors, and how much of its budget is spent",
    by_fronts=False,
    score_chooses_parents=False,
    by_design=dict.fromkeys(("kept-dominated", "kept-infeasible", "lost-best"), _ONE_A_VECTOR),
    summarise=summarise,
    tracked={"Vectors with a point": "occupied"},
)

RVEA = AlgorithmEntry(
    name=RULE.name,
    title=RULE.title,
    description="Keeps one point a vector: at first the nearest, later the best aligned.",
    citation="Cheng, Jin, Olhofer and Sendhoff, IEEE TEVC 2016",
    start=partial(_Loop, RULE),
    rules=(RULE,),
    parameters=(
        *VARIATION,
        PENALTY_RATE,
        Parameter("rescale_share", "Share of the run between rescalings", 0.1, 0, 1),
    ),
    real_size=one_for_each_direction,
    scheduled=True,
    learns_from_pools=True,
    family=VECTORS,
)
