"""Each rule's grade on each shape, and `explorer.benchmark_shapes`."""

from collections.abc import Callable, Iterable, Mapping
from itertools import count
from typing import TYPE_CHECKING, Any, NamedTuple

from explorer.algorithms.interface import NATIVE, AlgorithmEntry
from explorer.algorithms.outside.entries import AnyAlgorithm, entry_for
from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.problems.from_front import front_spec
from explorer.studies.cells import RATIO, Cell, CellResult
from explorer.studies.compute import compute
from explorer.studies.shapes.plan import front_instance, shape_instances, shape_study
from explorer.studies.study import Study

if TYPE_CHECKING:
    from pandas import DataFrame


class ShapeGrade(NamedTuple):
    """One rule on one front. `ratio`, `seed` and the final points F are the median run's."""

    least: float
    ratio: float
    most: float
    seed: int
    F: Floats


Grades = dict[str, dict[str, ShapeGrade]]
"""By a rule's label, and then by shape."""


def grades_of(study: Study, find: Callable[[Cell], CellResult | None]) -> Grades:
    """Those for which every seed's cell is found, with its front."""
    grades: Grades = {config.label: {} for config in study.configs}
    for config in study.configs:
        for instance in study.instances:
            cells = {seed: study.task(instance, config, seed).cell for seed in study.seeds}
            runs = {seed: run for seed, cell in cells.items() if cell and (run := find(cell))}
            if len(runs) == len(cells):
                grades[config.label][instance.title] = _median_of(runs)
    return grades


def _median_of(runs: Mapping[int, CellResult]) -> ShapeGrade:
    ranked = sorted((run.readings["run"].scores[RATIO] or 0.0, s) for s, run in runs.items())
    ratio, seed = ranked[(len(ranked) - 1) // 2]
    return ShapeGrade(ranked[0][0], ratio, ranked[-1][0], seed, runs[seed].fronts["run"][-1])


def run_here(study: Study) -> Grades:
    """In this process, since a rule that is only in memory can reach no worker."""

    def computed(cell: Cell) -> CellResult:
        try:
            return compute(cell)
        except InputError as error:
            error.args = (f"On {cell.spec.problem.name}, with seed {cell.spec.seed}: {error}",)
            raise

    for place in study.only(seeds=1).places():
        study.cell(*place)  # which raises what `grades_of` would pass over
    return grades_of(study, computed)


def benchmark_shapes(
    rules: Iterable[AnyAlgorithm] | Mapping[str, AnyAlgorithm], *, front: Any = None
) -> "DataFrame":
    """How well each `rule` spreads its points over a front of each `shape`, as a `ratio`.

    The shapes are `sphere`, `plane`, `convex`, `inverted`, `disconnected`, `curve`, `scaled` and
    `shifted`, with three objectives. Every solution lies on the front, so only selection counts.
    The ratio is the final IGD ÷ the least found for as many points as there are places: the median
    of three runs with 55 places and 60 generations. Near 1 is best.

    Args:
        rules: catalogue names or rules of your own, in a list, or in a dictionary by label.
        front: a further shape, `your front`, in any form that `problem_from_front` takes.
    """
    from pandas import DataFrame

    own = [] if front is None else [front_instance(front_spec(front))]
    grades = run_here(shape_study(_labelled(rules), [*shape_instances(), *own]))
    rows = [(rule, shape, g.ratio) for rule, line in grades.items() for shape, g in line.items()]
    return DataFrame(rows, columns=["rule", "shape", "ratio"])


def _labelled(rules: Any) -> dict[str, AlgorithmEntry]:
    if isinstance(rules, Mapping):
        return {str(label): entry_for(rule, NATIVE) for label, rule in rules.items()}
    labelled: dict[str, AlgorithmEntry] = {}
    for rule in [rules] if isinstance(rules, str) or not isinstance(rules, Iterable) else rules:
        entry = entry_for(rule, NATIVE)
        labels = (entry.name + f" ({k})" * (k > 1) for k in count(1))
        labelled[next(label for label in labels if label not in labelled)] = entry
    return labelled
