"""A selection rule that is a pymoo Survival."""

import copy
import inspect
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
from pymoo.core.population import Population
from pymoo.core.problem import Problem
from pymoo.core.survival import Survival

from explorer.algorithms.decision import Decision, Draft, Pool
from explorer.algorithms.interface import Context, Rule
from explorer.algorithms.outside.failure import FailedCall, RuleError, guarded
from explorer.algorithms.outside.function_rule import by_pool_row, checked_rows
from explorer.algorithms.outside.observation import NumbersLeft, absent_rule, observed_decision
from explorer.errors import InputError
from explorer.user_code import place_in_code


def survival_rule(survival: Survival, name: str, *, remembers: bool = False) -> Rule:
    """It sees F, and each violation as one constraint. The user's object stays as it is.

    One that `remembers` keeps its state from call to call, as it must within a run.
    """
    template, own = absent_rule(name), copy.deepcopy(survival)
    code = inspect.unwrap(type(survival)._do).__code__

    def select(pool: Pool, n: int, context: Context) -> Decision:
        rows = np.flatnonzero(np.isfinite(pool.violation))
        if len(rows) <= n:
            return Draft(pool, n).finish(template.name, {})
        F, violation, state = pool.F[rows], pool.violation[rows], context.rng.bit_generator.state
        individuals = Population.new(F=F, G=violation[:, None])
        row_of = {id(individual): row for row, individual in enumerate(individuals)}
        problem, given = Problem(n_obj=F.shape[1], n_ieq_constr=1), individuals[np.arange(len(F))]
        try:
            with guarded(name), warnings.catch_warnings():  # some switch warnings off for good
                chosen = own if remembers else copy.deepcopy(own)
                survivors = chosen.do(problem, given, n_survive=n, random_state=context.rng)
                kept = [row_of.get(id(individual), -1) for individual in survivors]
            _check(kept, len(rows), n)
        except RuleError as error:
            file = Path(code.co_filename).name
            error.call = FailedCall(name, file, pool.F[rows], n, state, violation)
            raise
        flags = {
            "called": True,
            "changed_input": not np.array_equal(individuals.get("F"), pool.F[rows]),
        }
        numbers = NumbersLeft().read(individuals, rows.tolist())
        return observed_decision(
            template.name,
            pool,
            np.isin(np.arange(len(pool)), rows[kept]),
            {key: by_pool_row(values, rows, len(pool)) for key, values in numbers.items()},
            model={flag: np.asarray(True) for flag, holds in flags.items() if holds},
        )

    def _check(kept: list[int], size: int, n: int) -> None:
        try:
            if -1 in kept:
                raise InputError("an individual that was not among the candidates")
            checked_rows(kept, size, n)
        except InputError as fault:
            where = place_in_code(code.co_filename, code.co_firstlineno)
            raise RuleError(f"{name} returned {fault} ({where}).") from None

    return replace(template, select=select, needs="")
