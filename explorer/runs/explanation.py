"""A recorded decision as a table, and one candidate's fate as a few sentences and as a drawing."""

from typing import TYPE_CHECKING, Any

import numpy as np

from explorer.algorithms.catalogue import rule_named
from explorer.algorithms.decision import Decision, Pool
from explorer.algorithms.drawing import Shape, dominating_region, linked, mark
from explorer.algorithms.interface import Rule
from explorer.algorithms.reasons import Reason
from explorer.algorithms.solutions import Solutions
from explorer.algorithms.wording import number
from explorer.arrays import Bools
from explorer.geometry.dominance import first_dominator
from explorer.objectives import Objectives
from explorer.phrases import counted

if TYPE_CHECKING:
    from pandas import DataFrame

_COLUMNS = [
    "id",
    "rank",
    "score",
    "survived",
    "reason",
    "rival",
    "order",
    "violation",
    "birth",
    "parent_1",
    "parent_2",
]
_BY_VIOLATION = Reason.INFEASIBLE, Reason.LEAST_VIOLATION, Reason.HOLDS_A_SUBPROBLEM
_ORDINALS = ("first", "second", "third", "fourth", "fifth")


def decision_table(
    pool: Pool, decision: Decision, objectives: Objectives, solutions: Solutions | None = None
) -> "DataFrame":
    """A row a candidate. Objectives have their original signs; ranks and orders count from 0."""
    import pandas as pd

    def optional(values: Any) -> Any:
        if values.dtype.kind == "i":
            return pd.arrays.IntegerArray(values.astype(np.int64), values < 0)
        return np.where(np.isinf(values), np.nan, values)

    observed = rule_named(decision.rule).observed
    labels = {int(reason): reason.label for reason in Reason}
    columns = {
        "rank": decision.rank,
        "score": decision.score,
        "survived": decision.survived,
        "reason": [labels[code] for code in decision.reason.tolist()],
        "rival": optional(decision.rival),
        "order": optional(decision.order),
        **{
            f"its {name}" if name in _COLUMNS else name: values if observed else optional(values)
            for name, values in decision.parts.items()
        },
        "violation": pool.violation,
    }
    if solutions is not None:
        parents = solutions.parents[pool.ids]
        columns["birth"] = solutions.birth[pool.ids]
        columns["parent_1"], columns["parent_2"] = map(optional, parents.T)
    taken = {"id", *columns}
    names = [f"{name} (objective)" if name in taken else name for name in objectives.names]
    values = dict(zip(names, objectives.flip(pool.F).T, strict=True))
    return pd.DataFrame({"id": pool.ids, **values, **columns})


def explain_candidate(pool: Pool, decision: Decision, row: int) -> str:
    """Why the candidate in `row` lived or died, with the numbers that the rule used."""
    verdict = "Kept." if decision.survived[row] else "Dropped."
    return " ".join([verdict, *_grounds(pool, decision, row)])


def draw_candidate(rule: Rule, pool: Pool, decision: Decision, row: int) -> list[Shape]:
    """The geometry of which `explain_candidate` speaks."""
    reason = decision.reason[row]
    rival = telling_rival(pool, decision, row) if rule.observed else decision.rival[row]
    marks = mark(pool, decision, rival)
    if pool.violation[row] > 0 or reason == Reason.DUPLICATE:
        return linked(pool, row, marks)
    own = [] if rule.observed or reason == Reason.DOMINATED else rule.draw(pool, decision, row)
    if own or not (marks or rule.by_fronts):
        return own
    return [dominating_region(pool.F[row]), *marks]


def telling_row(pool: Pool, decision: Decision, among: Bools | bool = True) -> int | None:
    """A candidate whose fate shows how the rule works, if one `among` them is feasible.

    At best the rule itself dropped it, from the best front, with a score that is large to draw.
    """
    rows = np.flatnonzero(among & (pool.violation == 0))
    says_little = np.isin(decision.reason, (Reason.DOMINATED, Reason.DUPLICATE))
    says_little |= decision.score == decision.parts.get("rival_score", np.nan)
    size = np.where(np.isfinite(decision.score), decision.score, -np.inf)
    keys = np.array([-size, decision.rank, says_little, decision.survived])[:, rows]
    return int(rows[np.lexsort(keys)[0]]) if len(rows) else None


def _grounds(pool: Pool, decision: Decision, row: int) -> list[str]:
    reason, rival, rule = decision.reason[row], decision.rival[row], rule_named(decision.rule)
    if rule.observed:
        return [*_facts(pool, decision, row), rule.describe(decision, row)]
    if pool.violation[row] > 0 and reason not in _BY_VIOLATION:
        return [_standing(pool, decision, row), rule.describe(decision, row)]
    if pool.violation[row] > 0:
        return [_standing(pool, decision, row), _infeasible_fate(pool, decision, row)]
    if reason == Reason.DUPLICATE:
        return [f"It has the very same objectives as #{rival}, which was kept."]
    if reason == Reason.DOMINATED:
        return [_standing(pool, decision, row), rule.why_dominated_go]
    if reason == Reason.FRONT_FITS:
        where = f"It is on {_front_name(decision, row)}, which fitted whole."
        return [where] if np.isnan(decision.score[row]) else [where, rule.describe(decision, row)]
    own_numbers = rule.describe(decision, row)
    return [_contest(decision, row), own_numbers] if rule.by_fronts else [own_numbers]


def telling_rival(pool: Pool, decision: Decision, row: int) -> int:
    """The id of its kept copy or of a dominator, at best one of the opposite fate; or -1."""
    feasible, kept = pool.violation == 0, decision.survived
    if decision.reason[row] == Reason.DUPLICATE or not feasible[row]:
        return int(decision.rival[row])
    for among in (kept != kept[row], kept == kept[row]):
        if (
            better := first_dominator(np.array(pool.F), row, np.flatnonzero(among & feasible))
        ) >= 0:
            return int(pool.ids[better])
    return -1


def _facts(pool: Pool, decision: Decision, row: int) -> list[str]:
    """What the record proves of a selection whose causes are not known."""
    feasible, kept = pool.violation == 0, decision.survived
    if not feasible[row]:
        passed_over = (~kept & feasible).sum() * kept[row]
        odd = [f"Yet {counted(passed_over, 'feasible candidate')} went."] if passed_over else []
        return [_standing(pool, decision, row), *odd]
    where, rival = f"It is on {_front_name(decision, row)}", telling_rival(pool, decision, row)
    if decision.reason[row] == Reason.DUPLICATE:
        return [f"{where}, with the very same objectives as #{rival}, which was kept."]
    if (other := decision.row_of(rival)) is not None:
        return [f"{where}: #{rival} dominates it, and was {'kept' if kept[other] else 'dropped'}."]
    front = decision.rank == decision.rank[row]
    return [f"{where}, of whose {counted(front.sum(), 'point')} {(front & kept).sum()} survived."]


def _standing(pool: Pool, decision: Decision, row: int) -> str:
    violation, rival = pool.violation[row], decision.rival[row]
    if np.isinf(violation):
        return (
            "Its evaluation gave an undefined, infinite or huge value, which counts as infeasible."
        )
    if violation > 0:
        return f"It is infeasible, with a total constraint violation of {number(violation)}."
    if decision.rank[row] > 0 and rival >= 0:
        return f"It is on {_front_name(decision, row)}: #{rival} dominates it."
    return f"It is on {_front_name(decision, row)}."


def _infeasible_fate(pool: Pool, decision: Decision, row: int) -> str:
    if decision.survived[row] and not rule_named(decision.rule).by_fronts:
        return "Nothing that it had to compete with had less violation."
    if decision.survived[row]:
        return "No solution with less violation was there to take its place."
    worst_kept = pool.violation[decision.survived].max()
    if worst_kept == 0:
        return "Feasible solutions took every place."
    return "It lost its place to a solution with no more violation."


def _contest(decision: Decision, row: int) -> str:
    front = decision.rank == decision.rank[row]
    size, places = int(front.sum()), int((front & decision.survived).sum())
    where = f"It is on {_front_name(decision, row)}"
    if places == size:
        return f"{where}, which fitted whole."
    if not places:
        return f"{where}, which got no place."
    joint = "where" if decision.survived[row] else "but"
    return f"{where}, {joint} {size} points competed for {places} place{'s' * (places != 1)}."


def _front_name(decision: Decision, row: int) -> str:
    rank = int(decision.rank[row])
    return f"the {_ORDINALS[rank]} front" if rank < len(_ORDINALS) else f"front {rank + 1}"
