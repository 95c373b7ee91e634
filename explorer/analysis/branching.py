"""Going on from any generation of a run under another rule."""

from dataclasses import dataclass, replace
from functools import partial

from explorer.algorithms.decision import Pool
from explorer.algorithms.generational import Generational, Members
from explorer.algorithms.interface import (
    AlgorithmEntry,
    Outcome,
    Rule,
    Setup,
    recorded_rng,
)
from explorer.algorithms.learners import rule_for_any_run
from explorer.algorithms.outside.entries import AnyAlgorithm, entry_for
from explorer.algorithms.outside.observation import FOREIGN
from explorer.algorithms.solutions import Offspring, Solutions
from explorer.algorithms.variation import OWN_VARIATION
from explorer.analysis.what_if import checked_p, horizon_of, parameters_of
from explorer.errors import InputError
from explorer.parameters import whole_number
from explorer.runs.engine import execute
from explorer.runs.generation import Step
from explorer.runs.record import Run
from explorer.runs.spec import RunSpec, digest_of


@dataclass(frozen=True)
class Fork:
    """The generations that two futures share, and the recorded one after them if there is one."""

    shared: list[Step]
    following: Step | None


class _Branching:
    """It tells the record again up to the fork, and then becomes the generational loop.

    The first new selection gets the recorded pool and random numbers, so that under the run's own
    rule, with the same variation, the future is the recorded one. A rule that remembers sees the
    shared pools too, as it does in a `Replay`.
    """

    def __init__(self, fork: Fork, rule: Rule, p: float | None, setup: Setup) -> None:
        self._record = [*fork.shared, *filter(None, [fork.following])]
        self._solutions = Solutions.join(*(step.born for step in self._record))
        self._told, self._shared = 0, len(fork.shared)
        parameters = {**setup.parameters, **({} if p is None else {"fixed_p": p})}
        self.rng = recorded_rng(self._record[-1].decision)
        self._loop = Generational(rule, replace(setup, parameters=parameters), self.rng)

    def ask(self) -> Offspring:
        if self._told < len(self._record):
            born = self._record[self._told].born
            return Offspring(born.X, born.parents)
        return self._loop.ask()

    def tell(self, born: Solutions, tolerance: float) -> Outcome:
        self._told += 1
        if self._told > len(self._record):
            return self._loop.tell(born, tolerance)
        step = self._record[self._told - 1]
        self._loop.count(born)
        candidates = self._solutions[step.decision.ids]
        members, pool = Members.of(candidates), Pool.of(candidates, self._told, tolerance)
        if self._told > self._shared:
            return self._loop.select(members, pool)
        self._loop.follow(members, pool, step.decision)
        return Outcome(step.population, step.decision)


def _entry(
    fork: Fork, other: AlgorithmEntry, p: float | None, name: str, digest: str
) -> AlgorithmEntry:
    start = partial(_Branching, fork, rule_for_any_run(other), p)
    entry = AlgorithmEntry(name, name, "A branch.", "", start, other.rules[:1], OWN_VARIATION)
    retold = sum(len(step.born) for step in [*fork.shared, *filter(None, [fork.following])])
    rebuild = partial(_entry, fork, other, p, name, digest)
    return replace(entry, digest=digest, scheduled=other.scheduled, retold=retold, rebuild=rebuild)


def plan_branch(
    run: Run, generation: int, other: AlgorithmEntry, generations: int, p: float | None
) -> tuple[RunSpec, AlgorithmEntry, Solutions]:
    """The branch's spec and algorithm, and the solutions that it need not evaluate again."""
    generation, past = run.generation(generation).number, run.spec
    rule = rule_for_any_run(other)
    if run.generation(1).decision.rule == FOREIGN.name and not run.variables.all_real:
        raise InputError("A branch uses our operators, and this run's variables need its own.")
    p = checked_p(rule, p)
    last = min(generation + 1, len(run))
    shared = [run.step(number) for number in range(1, generation + 1)]
    fork = Fork(shared, run.step(last) if last > generation else None)
    title = other.title + ("" if p is None else f" with p = {p:g}")
    name = f"{past.algorithm_title}, then {title} after generation {generation}"
    digest = digest_of({"past": past.key, "rule": other.digest})[:16]
    longer = past.until(generation + whole_number("generations", generations, 1, 10**9))
    settings = parameters_of(run, other) if other.digest or other.learns_from_pools else {}
    spec = replace(
        longer,
        algorithm=name,
        pop_size=past.real_pop_size,
        seed=max(past.seed, 0),
        native=False,
        parameters={
            each.name: value
            for each in OWN_VARIATION
            if (value := past.parameters.get(each.name, each.default)) is not None
        }
        | dict(settings),
        horizon=horizon_of(run) if other.scheduled else longer.horizon,
    )
    entry = _entry(fork, other, p, name, digest)
    return spec.of_own_code(entry), entry, run.solutions[: run.generation(last).evaluations]


def branch(run: Run, generation: int, rule: AnyAlgorithm, generations: int, p: float | None) -> Run:
    spec, entry, known = plan_branch(
        run, generation, entry_for(rule, run.spec.engine), generations, p
    )
    return execute(spec, run.problem, entry, known, repair=run.repair)
