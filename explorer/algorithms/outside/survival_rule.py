"""A selection rule that is a pymoo Survival."""

import inspect
import warnings
from collections.abc import Callable
from dataclasses import replace
from math import ceil
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
from pymoo.core.population import Population
from pymoo.core.problem import Problem
from pymoo.core.survival import Survival

from explorer.algorithms.decision import Decision, Draft, Pool
from explorer.algorithms.interface import Context, Moment, Rule
from explorer.algorithms.outside.arguments import own_copy
from explorer.algorithms.outside.copying import copied
from explorer.algorithms.outside.drawings import Drawings
from explorer.algorithms.outside.failure import FailedCall, RuleError, as_source, guarded
from explorer.algorithms.outside.function_rule import checked_rows, object_of, own_decision
from explorer.algorithms.outside.observation import NumbersLeft, absent_rule
from explorer.arrays import Ints
from explorer.errors import InputError
from explorer.user_code import place_in_code


def survival_rule(survival: Survival, name: str) -> Rule:
    """It sees X, F, and each violation as one constraint. Each run calls a copy of its own."""
    template, pristine = absent_rule(name), copied(survival)
    code = inspect.unwrap(type(survival)._do).__code__
    takes_algorithm = _takes_algorithm(survival.do) and _takes_algorithm(survival._do)

    def select(pool: Pool, n: int, context: Context) -> Decision:
        rows = np.flatnonzero(np.isfinite(pool.violation))
        if len(rows) <= n:
            return Draft(pool, n).finish(template.name, {})
        dice, box = context.rng.bit_generator.state, _box(context.moment)
        X = {} if context.X is None else {"X": own_copy(context.X[rows])}
        pop = Population.new(F=own_copy(pool.F[rows]), G=pool.violation[rows, None], **X)
        problem = Problem(n_obj=pool.F.shape[1], n_ieq_constr=1, **box)
        algorithm, new = _algorithm(context.moment), pool.is_offspring[rows]
        algorithm.problem, algorithm.pop, algorithm.off = problem, pop[~new], pop[new]
        algorithm.random_state, algorithm.data = context.rng, context.state.setdefault("data", {})
        more = {"algorithm": algorithm} if takes_algorithm else {}
        row_of = {id(individual): row for row, individual in enumerate(pop)}
        try:
            with guarded(name), warnings.catch_warnings():  # some switch warnings off for good
                survivors = object_of(context.state, pristine).do(
                    problem, pop[np.arange(len(pop))], n_survive=n, random_state=context.rng, **more
                )
                found = [row_of.get(id(individual), -1) for individual in survivors]
            kept = checked(found, len(rows), n)
        except RuleError as error:
            error.call = replace(as_call(pool, n, context), rng_state=dice)
            raise
        numbers = Drawings(NumbersLeft().read(pop, rows.tolist()), {})
        picked = bool((np.diff(kept) < 0).any())  # `pop[mask]` says nothing of an order
        return own_decision(template.name, pool, rows, pop.get("F"), kept, numbers, in_order=picked)

    def as_call(pool: Pool, n: int, context: Context) -> FailedCall:
        rows, dice = np.flatnonzero(np.isfinite(pool.violation)), context.rng.bit_generator.state
        further = ({} if context.X is None else {"X": context.X[rows]}) | _box(context.moment)
        further |= {"algorithm": _algorithm(context.moment)} if takes_algorithm else {}
        file, violation = Path(code.co_filename).name, pool.violation[rows]
        return FailedCall(name, file, pool.F[rows], n, dice, violation, as_source(further))

    def checked(kept: list[int], size: int, n: int) -> Ints:
        try:
            if -1 in kept:
                raise InputError("an individual that was not among the candidates")
            return checked_rows(kept, size, n)
        except InputError as fault:
            where = place_in_code(code.co_filename, code.co_firstlineno)
            raise RuleError(f"{name} returned {fault} ({where}).") from None

    return replace(template, select=select, needs="", remembers=True, as_call=as_call)


def _takes_algorithm(method: Callable[..., Any]) -> bool:
    taken = inspect.signature(method).parameters.values()
    return any(each.name == "algorithm" or each.kind == each.VAR_KEYWORD for each in taken)


def _box(moment: Moment) -> dict[str, Any]:
    if moment.bounds is None:
        return {}
    lower, upper = moment.bounds.copy()
    return {"n_var": len(lower), "xl": lower, "xu": upper}


def _algorithm(moment: Moment) -> SimpleNamespace:
    """The clock as pymoo's algorithm has it during a survival: `perc` is a generation behind."""
    last = ceil(moment.horizon / moment.pop_size)
    share = min((moment.generation - 1) / last, 1.0)
    return SimpleNamespace(
        n_gen=moment.generation,
        n_iter=moment.generation,
        pop_size=moment.pop_size,
        evaluator=SimpleNamespace(n_eval=moment.spent),
        termination=SimpleNamespace(n_max_gen=last, n_max_evals=moment.horizon, perc=share),
    )
