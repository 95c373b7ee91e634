"""A catalogue algorithm that learns as it runs, put to the pools of another run."""

from dataclasses import replace
from typing import cast

from pymoo.core.problem import Problem

from explorer.algorithms.decision import Decision, Pool
from explorer.algorithms.generational import Generational, Members
from explorer.algorithms.interface import AlgorithmEntry, Context, Rule, Setup, require_no_history
from explorer.parameters import resolve


def rule_for_any_run(entry: AlgorithmEntry) -> Rule:
    """The entry's rule, if it can judge the pools of a run that it did not make.

    One that `learns_from_pools` keeps its own loop as its state, and breeds nothing with it.
    """
    rule = entry.rules[0]
    if not entry.learns_from_pools:
        require_no_history(rule)
        return rule

    def select(pool: Pool, n: int, context: Context) -> Decision:
        if "loop" not in context.state:
            context.state["loop"] = _loop(entry, pool.F.shape[1], context)
        loop: Generational = context.state["loop"]

        def decide(pool: Pool, _: int, learned: Context) -> Decision:
            """The loop learns with random numbers of its own, so these repeat from the model."""
            return rule.select(pool, n, replace(learned, rng=context.rng))

        loop.rule, loop.spent = replace(rule, select=decide), context.moment.spent
        no_variables = pool.F[:, :0]
        return loop.select(Members(pool.ids, no_variables, pool.F, pool.violation), pool).decision

    return replace(rule, select=select, needs="", remembers=True)


def _loop(entry: AlgorithmEntry, n_obj: int, context: Context) -> Generational:
    given = {each.name: context.parameters.get(each.name) for each in entry.parameters}
    problem, moment = Problem(n_var=1, n_obj=n_obj, xl=0, xu=1), context.moment
    parameters = resolve(entry.parameters, given, entry.title)
    setup = Setup(problem, moment.pop_size, 0, parameters, moment.horizon)
    return cast(Generational, entry.start(setup))
