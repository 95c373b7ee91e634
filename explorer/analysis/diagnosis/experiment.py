"""When a region was lost, and whether by chance or by a habit of the rule: found by restarts."""

from collections.abc import Callable, Generator, Iterator
from dataclasses import replace
from functools import partial
from math import sqrt
from typing import NamedTuple

from pymoo.core.problem import Problem

from explorer.algorithms.outside.entries import has_own_operators
from explorer.analysis.diagnosis.occupancy import Occupancy
from explorer.analysis.diagnosis.restarts import restart, rivals_of, under_rival
from explorer.analysis.diagnosis.trace import LossTrace, recorded_trace
from explorer.arrays import Floats
from explorer.phrases import counted, listed
from explorer.runs.record import Run
from explorer.runs.spec import OWN_REPAIR

RESTARTS = 8  # from each generation that is tried
MOST_TRIED = 7  # generations, beside the new seeds
MOST_RESTARTS = (1 + MOST_TRIED) * RESTARTS
RARELY, MOSTLY = 0.25, 0.7


class TraceProgress(NamedTuple):
    """`share` is of the most restarts that a trace may need."""

    share: float
    activity: str


def why_no_restarts(run: Run) -> str:
    if run.is_logged:
        return "A log does not hold the algorithm, so it cannot be restarted."
    if run.algorithm is None:
        return f"The code of {run.spec.algorithm_title} is not at hand, so it cannot be restarted."
    if OWN_REPAIR in run.spec.versions and run.repair is None:
        return "The run's repair is not at hand, so it cannot be restarted."
    return ""


def calls_own_problem(run: Run) -> bool:
    """Its evaluations may be dear, so a trace must say their number before it starts."""
    return bool(run.spec.problem.external or run.spec.problem.formulas)


def cost(run: Run, restarts: int = RESTARTS) -> str:
    most = (1 + MOST_TRIED) * restarts
    return (
        f"The trace restarts the run up to {most} times, which takes up to "
        f"{most * run.evaluations:,} evaluations of {run.spec.problem_title}."
    )


class Experiment:
    """Iterating it gives the progress before each restart, and at last the trace."""

    def __init__(self, occupancy: Occupancy, problem: Problem, restarts: int) -> None:
        self._occupancy, self._run, self._problem = occupancy, occupancy.run, problem
        self._restarts, self._made = restarts, 0

    def __iter__(self) -> Iterator[TraceProgress | LossTrace]:
        record, restarts, new_seeds = recorded_trace(self._occupancy), self._restarts, []

        def seeded(trial: int) -> Floats:
            new_seeds.append(restart(self._run, self._problem, 0, trial))
            return new_seeds[-1]

        found = {0: (yield from self._count("Other seeds", seeded))}
        if found[0] <= RARELY * restarts:
            trace = yield from self._against_rivals(record, found[0])
        else:
            trace = yield from self._by_chance(record, found)
            wanting = sum(map(self._occupancy.is_matched_by, new_seeds))
            if wanting > max(restarts / 2, restarts - found[0]):
                text = (
                    f" Only its place is chance, though: {wanting} of the {restarts} other seeds "
                    "miss a region of about its size, or more."
                )
                trace = replace(trace, sentence=trace.sentence + text)
        yield replace(trace, found=dict(sorted(found.items())), restarts=restarts)

    def _count(
        self, activity: str, future: Callable[[int], Floats]
    ) -> Generator[TraceProgress, None, int]:
        """How many of the futures find the region."""
        found = 0
        for trial in range(self._restarts):
            yield TraceProgress(self._made / ((1 + MOST_TRIED) * self._restarts), activity)
            found += self._occupancy.is_found_by(future(trial))
            self._made += 1
        return found

    def _by_chance(
        self, record: LossTrace, found: dict[int, int]
    ) -> Generator[TraceProgress, None, LossTrace]:
        """Other seeds find the region. Bisect for the generations in which that chance was lost."""
        count, emptied = self._restarts, self._occupancy.emptied
        seeds = f"{found[0]} of {count} other seeds find it"
        if emptied is None:
            cause = "bad luck" if record.cause == "not tried" else record.cause
            return replace(record, cause=cause, sentence=f"{record.sentence} But {seeds}.")
        while len(found) <= MOST_TRIED and (number := next_to_try(found, emptied)):
            future = partial(restart, self._run, self._problem, number)
            found[number] = yield from self._count(f"Restarts from generation {number}", future)
        before, last = window(found, emptied)
        first = min(before + 1, last)
        when = f"generation {last}" if first == last else f"generations {first} to {last}"
        tried = [number for number in sorted(found) if number and before <= number <= last]
        counts = [
            f"{found[number]}{f' of {count}' * (number == tried[0])} from generation {number}"
            for number in tried
        ]
        sentence = (
            f"It was lost in {when}, by bad luck: {seeds}. Restarts with other random numbers find "
            f"it in {listed(counts)}."
        )
        if last < emptied:
            sentence += f" Its last member lived until generation {emptied}."
        return replace(record, generations=(first, last), cause="bad luck", sentence=sentence)

    def _against_rivals(
        self, record: LossTrace, seeds_found: int
    ) -> Generator[TraceProgress, None, LossTrace]:
        """Other seeds miss the region too. Does another rule?"""
        run, count, scores = self._run, self._restarts, {}
        seeds = f"{count - seeds_found} of {count} other seeds miss it too"
        own = run.algorithm is not None and has_own_operators(run.algorithm)
        if own and not run.variables.all_real:
            text = f"{seeds}. No other rule was tried, as these variables need its own operators."
            return replace(record, cause="unclear", sentence=f"{record.sentence} {text}")
        for rival in rivals_of(run):
            future = partial(under_rival, run, self._problem, rival)
            scores[rival.title] = yield from self._count(f"Under {rival.title}", future)
            if scores[rival.title] >= MOSTLY * count:
                sentence = (
                    f"Missing it is a habit of {run.spec.algorithm_title}: {seeds}, while "
                    f"{rival.title} finds it from the same first population in "
                    f"{scores[rival.title]} of {counted(count, 'run')}. {record.sentence}"
                )
                return replace(record, cause="habit", sentence=sentence)
        others = listed([f"{title} finds it in {score}" for title, score in scores.items()])
        evidence = f"{seeds}. From the same first population, {others} of {counted(count, 'run')}"
        if seeds_found or any(scores.values()) or self._occupancy.was_reached:
            sentence = f"{record.sentence} {evidence}, so the rule alone is not to blame."
            return replace(record, cause="unclear", sentence=sentence)
        sentence = (
            f"The run never reached it, and {evidence}. It may take a larger budget, or lie "
            "beyond what the problem allows."
        )
        return LossTrace(None, "never reached", sentence)


def window(found: dict[int, int], emptied: int) -> tuple[int, int]:
    """The last generation that still had most of a new seed's chance, and the next with hardly any.

    >>> window({0: 8, 4: 7, 8: 5, 10: 2, 12: 0}, emptied=13)
    (4, 12)
    """
    before = max(number for number, count in found.items() if count >= MOSTLY * found[0])
    closed = [n for n, count in found.items() if n > before and count < RARELY * found[0]]
    return before, min(closed, default=emptied)


def next_to_try(found: dict[int, int], emptied: int) -> int | None:
    """The middle of the wider untried stretch at the window's ends. Early losses are the rule, so
    both are taken on a logarithmic scale.

    >>> next_to_try({0: 8}, 16), next_to_try({0: 8, 16: 0}, 16), next_to_try({0: 8, 16: 7}, 16)
    (16, 3, None)
    """
    if emptied not in found:
        return emptied
    before, last = window(found, emptied)
    tried = [number + 1 for number in sorted(found) if before <= number <= last]
    ends = [pair for pair in (tried[:2], tried[-2:]) if pair[-1] - pair[0] > 1]
    if not ends:
        return None
    low, high = max(ends, key=lambda pair: pair[1] / pair[0])
    return max(round(sqrt(low * high)), low + 1) - 1
