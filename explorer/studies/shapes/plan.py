"""The test on shapes as a study."""

from collections.abc import Mapping, Sequence

from explorer.algorithms.interface import NATIVE, AlgorithmEntry
from explorer.errors import InputError
from explorer.problems.catalogue import get_problem
from explorer.problems.spec import FrontSpec
from explorer.problems.suites.front_shapes import ENTRIES, PREFIX
from explorer.studies.study import AlgorithmConfig, Instance, Study

SHAPES = tuple(entry.name.removeprefix(PREFIX) for entry in ENTRIES)
OWN_FRONT = "your front"
PLACES = 55  # a full set of NSGA-III's and MOEA/D's directions for three objectives
GENERATIONS = 60
SEEDS = 1, 2, 3
_POINTS_PER_PLACE, _FEWEST_PLACES = 4, 8  # with fewer, a rule has next to nothing to choose


def shape_instances() -> list[Instance]:
    problems = (get_problem(PREFIX + shape).spec for shape in SHAPES)
    return [
        Instance(shape, problem, PLACES, PLACES * GENERATIONS)
        for shape, problem in zip(SHAPES, problems, strict=True)
    ]


def front_instance(problem: FrontSpec) -> Instance:
    """A small front gets fewer places."""
    count, fewest = len(problem.front), _POINTS_PER_PLACE * max(_FEWEST_PLACES, problem.n_obj)
    if count < fewest:
        raise InputError(
            f"To tell rules apart, a front needs at least {fewest} non-dominated points, and "
            f"{problem.name} has {count}."
        )
    places = min(PLACES, count // _POINTS_PER_PLACE)
    return Instance(OWN_FRONT, problem, places, places * GENERATIONS)


def shape_study(rules: Mapping[str, AlgorithmEntry], instances: Sequence[Instance]) -> Study:
    """`rules` is by label. The baselines are the native ones, so that all breed alike."""
    configs = tuple(
        AlgorithmConfig(label, entry.name, own=entry if entry.digest else None, engine=NATIVE)
        for label, entry in rules.items()
    )
    return Study("Shapes", configs, tuple(instances), SEEDS, (), (), "median", "", graded=True)
