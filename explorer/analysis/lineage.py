"""One solution's life: where it came from, what it left, and how it ended."""

from dataclasses import dataclass

import numpy as np

from explorer.arrays import Ints
from explorer.parameters import whole_number
from explorer.runs.record import Run


@dataclass(frozen=True)
class Life:
    """`ancestors[k]` holds the ids first met k + 1 steps back: parents, grandparents, and so on.

    `last_judged` is the generation that dropped it for good, or the latest if it is `alive`.
    """

    solution: int
    birth: int
    ancestors: list[Ints]
    children: Ints
    last_judged: int
    alive: bool


def most_fertile(run: Run, generation: int) -> int:
    """The member of a generation with the most children in the whole run."""
    members, parents = run.generation(generation).ids, run.solutions.parents
    children = np.bincount(parents[parents >= 0], minlength=run.evaluations)
    return int(members[children[members].argmax()])


def life_of(run: Run, solution: int) -> Life:
    count, table = len(run), run.solutions
    solution = whole_number("solution", solution, 0, len(table) - 1)
    met, level, ancestors = np.zeros(len(table), dtype=bool), np.array([solution]), []
    while True:
        level = np.unique(table.parents[level])
        level = level[(level >= 0) & ~met[level]]
        if not len(level):
            break
        met[level] = True
        ancestors.append(level)
    last = birth = int(table.birth[solution])
    # An archive can bring a dropped solution back, so look on for as long as it is a candidate.
    for number in range(birth, count + 1):
        generation = run.generation(number)
        if solution not in generation.decision.ids:
            break
        if solution in generation.ids:
            last = min(number + 1, count)
    children = np.flatnonzero((table.parents == solution).any(axis=1))
    return Life(solution, birth, ancestors, children, last, solution in run.generation(last).ids)
