"""A study: algorithms × problems × seeds, and the cell that each combination stands for."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, Self

from explorer.algorithms.catalogue import find_algorithm
from explorer.algorithms.interface import PYMOO, AlgorithmEntry
from explorer.errors import InputError
from explorer.newton.settings import ITERATIONS
from explorer.problems.spec import ProblemSpec
from explorer.runs.spec import RunSpec
from explorer.studies.cells import Cell, Newton, Source, Stage

Statistic = Literal["median", "mean"]

# Evaluations set aside for each point and Newton iteration: a Jacobian (1.8), a Hessian (3) and
# two trials of the line search.
NEWTON_RESERVE = 7


class Override(NamedTuple):
    """Parameters for these catalogue problems, at these numbers of objectives. Empty means all."""

    problems: tuple[str, ...]
    n_obj: tuple[int, ...]
    parameters: dict[str, float]


@dataclass(frozen=True)
class AlgorithmConfig:
    """An algorithm with its settings.

    Attributes:
        newton: keywords of `explorer.refine`, or None for no refinement.
        newton_is_extra: Newton's cost comes on top of the budget, not out of it.
        own: the user's rule or algorithm, if it is not the catalogue's.
        archive: a second column measures the run's archive.
        swept: its values of the parameters that the study file gave as lists.
    """

    label: str
    algorithm: str
    parameters: dict[str, float] = field(default_factory=dict)
    newton: dict[str, float] | None = None
    newton_is_extra: bool = False
    own: AlgorithmEntry | None = None
    engine: str = PYMOO
    overrides: tuple[Override, ...] = ()
    archive: bool = False
    swept: dict[str, float | str] = field(default_factory=dict)

    def parameters_for(self, problem: ProblemSpec) -> dict[str, float]:
        """A later override wins over an earlier one."""
        parameters = dict(self.parameters)
        for names, counts, values in self.overrides:
            if problem.name in (names or [problem.name]) and problem.n_obj in (
                counts or [problem.n_obj]
            ):
                parameters |= values
        return parameters


@dataclass(frozen=True)
class Instance:
    """A problem at one size, with the budget that every algorithm gets on it: a table's row."""

    title: str
    problem: ProblemSpec
    pop_size: int
    evaluations: int
    epsilon_constraints: bool = False
    source: Source | None = None

    @property
    def label(self) -> str:
        return f"{self.title}, M = {self.problem.n_obj}"


class StudyColumn(NamedTuple):
    label: str
    config: AlgorithmConfig
    stage: Stage


class CellKey(NamedTuple):
    instance: Instance
    config: AlgorithmConfig
    seed: int


class Task(NamedTuple):
    """A place in a study, by its labels, and its cell, or else why it cannot be run."""

    instance: str
    config: str
    seed: int
    cell: Cell | None
    refusal: str = ""


@dataclass(frozen=True)
class Study:
    """Make one with `study_file.parse_study`, which checks it.

    Attributes:
        indicators, summary, against: the tables to show, and the column that the others are
            tested against. They do not affect the cells.
        notes: what every table says of where its results came from.
        graded: see `Cell`.
    """

    title: str
    configs: tuple[AlgorithmConfig, ...]
    instances: tuple[Instance, ...]
    seeds: tuple[int, ...]
    curves: tuple[str, ...]
    indicators: tuple[str, ...]
    summary: Statistic
    against: str
    notes: tuple[str, ...] = ()
    graded: bool = False

    def __len__(self) -> int:
        return len(self.configs) * len(self.instances) * len(self.seeds)

    @property
    def columns(self) -> list[StudyColumn]:
        return [column for config in self.configs for column in columns_of(config)]

    def places(self) -> Iterator[CellKey]:
        """Seed by seed, so that an unfinished study has an even sample everywhere."""
        for seed in self.seeds:
            for instance in self.instances:
                for config in self.configs:
                    yield CellKey(instance, config, seed)

    def has(self, place: CellKey) -> bool:
        instance, config, seed = place
        return config in self.configs and seed in self.seeds and instance in self.instances

    def cautions(self) -> list[str]:
        """What to know before it is run: for each algorithm the first, and on how many problems."""
        lines = []
        for config in self.configs:
            if config.own is None and find_algorithm(config.algorithm).caution:
                cells = ((i, self.task(i, config, self.seeds[0]).cell) for i in self.instances)
                found = [
                    (i.label, cell.spec.caution) for i, cell in cells if cell and cell.spec.caution
                ]
                more = f" and {len(found) - 1} more" * (len(found) > 1)
                lines += [f"On {label}{more}: {words}" for label, words in found[:1]]
        return lines

    def task(self, instance: Instance, config: AlgorithmConfig, seed: int) -> Task:
        place = instance.label, config.label, seed
        try:
            return Task(*place, self.cell(instance, config, seed))
        except InputError as refusal:
            return Task(*place, None, str(refusal))

    def cell(self, instance: Instance, config: AlgorithmConfig, seed: int) -> Cell:
        spec = RunSpec.plan(
            config.own or config.algorithm,
            instance.problem,
            pop_size=instance.pop_size,
            evaluations=instance.evaluations,
            seed=seed,
            parameters=config.parameters_for(instance.problem),
            epsilon_constraints=instance.epsilon_constraints,
            engine=config.engine,
        )
        newton = None if config.newton is None else Newton(config.newton, None)
        if newton is not None and not config.newton_is_extra:
            spec = _leaving_room_for(newton, spec, instance.evaluations)
            newton = Newton(newton.options, instance.evaluations - spec.planned_evaluations)
        flags = config.archive, self.graded
        return Cell(spec, self.curves, newton, instance.source, config.own, *flags)

    def only(
        self,
        *,
        algorithms: Collection[str] = (),
        problems: Collection[str] = (),
        n_obj: Collection[int] = (),
        seeds: int | None = None,
    ) -> Self:
        """A part of this study, by catalogue names and the first seeds. Empty means all."""
        configs = (c for c in self.configs if not algorithms or c.algorithm in algorithms)
        instances = (
            instance
            for instance in self.instances
            if (not problems or instance.problem.name in problems)
            and (not n_obj or instance.problem.n_obj in n_obj)
        )
        return replace(
            self, configs=tuple(configs), instances=tuple(instances), seeds=self.seeds[:seeds]
        )


def columns_of(config: AlgorithmConfig) -> list[StudyColumn]:
    """With Newton's cost on top, a second column shows the run going on for as long instead."""
    if config.newton is None:
        archive = StudyColumn(f"{config.label}, archive", config, "archive")
        return [*[archive] * config.archive, StudyColumn(config.label, config, "run")]
    refined = StudyColumn(config.label, config, "newton")
    if not config.newton_is_extra:
        return [refined]
    plain = config.label.removesuffix(" + Newton")
    return [StudyColumn(f"{plain}, run on", config, "run"), refined]


def _leaving_room_for(newton: Newton, spec: RunSpec, budget: int) -> RunSpec:
    iterations = newton.options.get("iterations", ITERATIONS.default) or 0
    generations = NEWTON_RESERVE * int(iterations)
    if spec.planned_generations <= generations:
        raise InputError(
            f"Newton's method costs as much as {generations} generations, which leaves none of "
            "this budget for the run. Raise the budget or lower its iterations."
        )
    return replace(spec, evaluations=budget - generations * spec.real_pop_size)
