"""A selection by code that is not ours. The record says what it can prove, and no more."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import repeat
from operator import attrgetter, is_
from typing import Any

import numpy as np

from explorer.algorithms.decision import Decision, Draft, Pool
from explorer.algorithms.interface import Context, Rule
from explorer.algorithms.outside.drawings import own_surface, summarise_own
from explorer.algorithms.reasons import FIRST_DROP, Reason
from explorer.algorithms.wording import number
from explorer.arrays import Bools, Floats, Ints, NamedArrays
from explorer.errors import InputError
from explorer.kernels import kernel
from explorer.phrases import listed

Attributes = dict[str, list[Any]]

OWN = "own:"
"""Starts the name of a user's rule in a decision."""
_MOST_NAMED = 8
_NUMBERS = (int, float, np.number, np.bool_)
_BOOKKEEPING = frozenset(("n_gen", "n_iter", "index"))


def observed_decision(
    rule: str,
    pool: Pool,
    kept: Bools,
    parts: NamedArrays,
    score: Floats | None = None,
    model: NamedArrays | None = None,
) -> Decision:
    """A reason is given only where it is a fact: a survivor dominates it, or its front was kept."""
    draft, own = Draft(pool, len(pool)), rule.startswith(OWN)
    feasible, rank = draft.feasible, draft.rank
    draft.reason[:] = (Reason.DROPPED_BY_THE_RULE if own else Reason.DROPPED_UNEXPLAINED).value
    draft.reason[kept] = (Reason.KEPT_BY_THE_RULE if own else Reason.KEPT_UNEXPLAINED).value
    whole = rank < rank[~kept].min(initial=len(pool))
    draft.reason[whole] = Reason.FRONT_FITS.value
    if not feasible.all():
        draft.reason[whole & ~feasible] = Reason.LEAST_VIOLATION
        draft.reason[~kept & ~feasible] = Reason.INFEASIBLE
    draft.parts.update(parts)
    if score is not None:
        draft.score = score
    decision = draft.finish(rule, model or {})
    _mark_dominated(pool.ids.astype(np.int32), decision.rival, decision.reason)
    return decision


@kernel
def _mark_dominated(ids: Ints, rival: Ints, reason: Ints) -> None:
    """`Draft.finish` names a surviving dominator wherever there is one."""
    for row in range(len(ids)):
        if rival[row] >= 0 and reason[row] != Reason.DUPLICATE.value:
            lives_on, better = 0, rival[row]
            for other in range(len(ids)):
                lives_on += (ids[other] == better) & (reason[other] < FIRST_DROP)
            if lives_on:
                reason[row] = Reason.DOMINATED.value


def attributes_of(individuals: Sequence[Any]) -> Attributes:
    """What the individuals carry now, by name; None where one lacks it."""
    data = list(map(attrgetter("data"), individuals))
    names = sorted({str(key) for key in set().union(*data)} - _BOOKKEEPING)
    return {name: list(map(dict.get, data, repeat(name))) for name in names}


class NumbersLeft:
    """The numbers that a pymoo algorithm writes on its individuals, such as `crowding`.

    pymoo never clears them, so those that a selection did not write anew are left out.
    """

    def __init__(self) -> None:
        self._before: dict[str, dict[int, Any]] = {}

    def read(self, individuals: Sequence[Any], ids: Sequence[int]) -> dict[str, Floats]:
        return self.among(attributes_of(individuals), ids)

    def among(self, attributes: Attributes, ids: Sequence[int]) -> dict[str, Floats]:
        """Selections must come in their order."""
        columns: dict[str, Floats] = {}
        stale, fresh = np.zeros(len(ids), dtype=bool), np.zeros(len(ids), dtype=bool)
        for name, values in attributes.items():
            kinds = set(map(type, values)) - {type(None)}
            if not (name.isidentifier() and kinds and all(issubclass(k, _NUMBERS) for k in kinds)):
                continue
            columns[name] = np.fromiter(values, float, len(values))  # None becomes NaN
            # A float that is written anew is a new object, whatever its value. An int need not be.
            if any(issubclass(kind, np.floating) for kind in kinds):
                before = self._before.get(name, {})
                same = np.frombuffer(bytes(map(is_, values, map(before.get, ids))), bool)
                known = ~np.isnan(columns[name])
                columns[name][same] = np.nan
                stale |= same & known
                fresh |= ~same & known
                self._before[name] = dict(zip(ids, values, strict=True))
        untouched = stale > fresh
        for column in columns.values():
            column[untouched] = np.nan
        return columns


def _numbers_of(decision: Decision, row: int) -> str:
    columns = {"score": decision.score, **decision.parts}
    found = [f"{name} {number(x[row])}" for name, x in columns.items() if not np.isnan(x[row])]
    return listed(found[:_MOST_NAMED])


def _describe_own(decision: Decision, row: int) -> str:
    numbers = _numbers_of(decision, row)
    if "called" not in decision.model:
        return "There were places for all feasible candidates, so the rule was not asked."
    if "scored" in decision.model and np.isnan(decision.score[row]):
        numbers = listed(list(filter(None, ["an undefined score", numbers])))
    return f"The rule gave it {numbers}." if numbers else "The rule returned no numbers for it."


def _describe_foreign(decision: Decision, row: int) -> str:
    numbers = _numbers_of(decision, row)
    left = f"The algorithm left {numbers} on it. " if numbers else ""
    return f"{left}Why it chose so is not known."


def _cannot_replay(pool: Pool, n: int, context: Context) -> Decision:
    raise InputError("The selection of a pymoo algorithm object cannot be replayed.")


FOREIGN = Rule(
    "foreign",
    "A pymoo algorithm",
    _cannot_replay,
    _describe_foreign,
    "score",
    needs="the algorithm object itself",
    by_fronts=False,
    score_chooses_parents=False,  # whether it is better high or low is not known
    observed=True,
)


def _describe_logged(decision: Decision, row: int) -> str:
    return "The source does not record why."


def _nothing_to_replay(pool: Pool, n: int, context: Context) -> Decision:
    raise InputError("This run was read from a log, which holds no rule to replay.")


LOGGED = replace(
    FOREIGN,
    name="logged",
    title="Made elsewhere",
    select=_nothing_to_replay,
    describe=_describe_logged,
    needs="the program that made it",
)


def absent_rule(title: str) -> Rule:
    """A user's rule without its code: it explains its decisions, but makes none."""

    def refuse(pool: Pool, n: int, context: Context) -> Decision:
        raise InputError(
            f"A saved run holds no code, so {title} cannot be replayed. Give it again, unchanged: "
            "explorer.load(path, algorithm=...), or --algorithm file.py:Name."
        )

    return replace(
        FOREIGN,
        name=OWN + title,
        title=title,
        select=refuse,
        describe=_describe_own,
        needs="its code",
        summarise=summarise_own,
        surface=own_surface,
    )
