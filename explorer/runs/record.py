"""A run is a record: every solution once, and for each generation its decision."""

import copy
import io
from dataclasses import asdict
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, NamedTuple

from pymoo.core.problem import Problem

from explorer.algorithms.catalogue import rule_named
from explorer.algorithms.decision import Decision
from explorer.algorithms.interface import AlgorithmEntry, Rule
from explorer.algorithms.outside.entries import AnyAlgorithm
from explorer.algorithms.outside.observation import LOGGED
from explorer.algorithms.preparation import OwnRepair
from explorer.algorithms.solutions import Solutions
from explorer.arrays import Floats, Ints, NamedArrays
from explorer.errors import InputError
from explorer.filesystem import atomic_write
from explorer.indicators import Yardstick
from explorer.objectives import Objectives
from explorer.parameters import whole_number
from explorer.problems.catalogue import true_front
from explorer.problems.domain import domain_of
from explorer.problems.external import objectives_of
from explorer.problems.rebuild import rebuild, variables_of
from explorer.problems.variables import Variables
from explorer.runs.archive import archive_of, representatives
from explorer.runs.generation import Generation, Step
from explorer.runs.saving import write_run
from explorer.runs.solution_table import SolutionTable
from explorer.runs.spec import RunSpec

if TYPE_CHECKING:
    from pandas import DataFrame

    from explorer.analysis.shrinking import SmallPool


_MOST_RESERVED = 200_000  # rows; an open-ended run plans far more than it will make


class _Entry(NamedTuple):
    evaluations: int
    population: Ints
    decision: Decision
    tolerance: float

    def read_only(self) -> "_Entry":
        """Looking must not change a run. The arrays are locked when they are first handed out."""
        decision = self.decision
        if decision.reason.flags.writeable or self.population.flags.writeable:
            columns = decision.ids, decision.rank, decision.score, decision.order, decision.rival
            named = *decision.parts.values(), *decision.model.values()
            for array in (*columns, *named, self.population, decision.reason):
                array.flags.writeable = False
        return self


class Run:
    """The record of a run. One thread may add to it while others read it.

    `len(run)` is the number of generations so far. Objectives are all minimised, as in pymoo;
    `objectives.flip` gives a maximised one its own sign back.

    Attributes:
        bounds: the variables' lower and upper bounds, as two rows.
        algorithm: None if it is a user's whose code is not at hand, as after loading.
        output_names: the problem's further outputs, as the columns of `solutions.outputs`.
        repair: the user's own, if the run has one and its code is at hand.
        ending: why the run ended before its budget was spent, or "".
    """

    spec: RunSpec
    objectives: Objectives
    bounds: Floats

    def __init__(
        self,
        spec: RunSpec,
        objectives: Objectives,
        bounds: Floats,
        problem: Problem | None = None,
        algorithm: AlgorithmEntry | None = None,
    ) -> None:
        self.spec, self.objectives, self.bounds = spec, objectives, bounds
        self._problem, self.algorithm = problem, algorithm or spec.entry
        self._entries: list[_Entry] = []
        self._table = SolutionTable()
        self.output_names: tuple[str, ...] = ()
        self.repair: OwnRepair | None = None
        self.ending = ""

    @classmethod
    def empty(
        cls, spec: RunSpec, problem: Problem, algorithm: AlgorithmEntry | None = None
    ) -> "Run":
        domain = domain_of(problem)
        run = cls(spec, objectives_of(problem), domain.bounds, problem, algorithm)
        run.variables = domain.variables
        return run

    def __len__(self) -> int:
        return len(self._entries)

    def __repr__(self) -> str:
        return f"<Run: {self.spec.title}, {len(self)} generations>"

    def without_problem(self) -> "Run":
        """A shallow copy that can be sent to a worker, as a problem need not pickle."""
        light = copy.copy(self)
        light._problem, light._entries = None, list(self._entries)
        return light

    def _repr_html_(self) -> str | None:
        """In a notebook, the player."""
        from explorer.display.notebook import player_html

        return player_html(self) if len(self) else None

    def add(self, step: Step) -> None:
        planned = 0 if self._entries else min(self.spec.planned_evaluations, _MOST_RESERVED)
        self._table.add(step.born, planned)
        self.output_names = self.output_names or step.output_names
        if step.variables:
            self.variables = step.variables
        end = self.evaluations + len(step.born)
        self._entries.append(_Entry(end, step.population, step.decision, step.tolerance))

    def step(self, number: int) -> Step:
        """What generation `number` added."""
        start = self._entries[number - 2].evaluations if number > 1 else 0
        end, population, decision, tolerance = self._entries[number - 1].read_only()
        born = self._table.rows()[start:end]
        return Step(born, population, decision, tolerance, self.variables, self.output_names)

    @property
    def evaluations(self) -> int:
        return self._entries[-1].evaluations if self._entries else 0

    @property
    def solutions(self) -> Solutions:
        """Everything evaluated, read-only. A solution's id is its row."""
        self._require_generations()
        end = self.evaluations  # before `_table`, which a growing run may replace
        view = self._table.rows()[:end]
        for column in view.columns().values():
            column.flags.writeable = False
        return view

    def generation(self, number: int) -> Generation:
        """Generation `number`; the first, the random population, is 1."""
        self._require_generations()
        number = whole_number("generation", number, 1, len(self))
        return Generation(number, *self._entries[number - 1].read_only(), self._table.rows())

    @property
    def last(self) -> Generation:
        return self.generation(len(self))

    def _require_generations(self) -> None:
        if not self._entries:
            raise InputError("This run has no generation yet.")

    @property
    def F(self) -> Floats:
        """The final feasible non-dominated set; zero rows if nothing is feasible."""
        return self.last.front().F

    @property
    def X(self) -> Any:
        """Its variables in their own type: reals, integers, bits, or objects for choices."""
        return self.variables.typed(self.last.front().X)

    def archive(self, count: int | None = None, *, generation: int | None = None) -> Solutions:
        """The distinct feasible non-dominated solutions of all that were evaluated.

        With `count`, so many of them, or all if there are fewer, chosen to cover the rest as
        closely as possible. With `generation`, of those evaluated up to it.
        """
        end = (self.last if generation is None else self.generation(generation)).evaluations
        found = archive_of(self.solutions[:end])
        if count is None:
            return found
        return found[representatives(found.F, whole_number("count", count, 1, 10**9))]

    def details(self, solutions: Solutions) -> NamedArrays:
        """The true values of their variables, and the problem's further outputs, by name."""
        outputs = dict(zip(self.output_names, solutions.outputs.T, strict=False))
        return dict(self.variables.columns(solutions.X)) | {
            f"{name} (output)" if name in self.variables.names else name: x
            for name, x in outputs.items()
        }

    @property
    def problem(self) -> Problem:
        if self._problem is None:
            if self.is_logged and self.spec.problem.external:
                raise InputError(
                    "This run was read from a log, which does not hold its problem. "
                    "Name it: explorer.read_run(path, problem=...)."
                )
            self._problem = rebuild(self.spec.problem)
        return self._problem

    @property
    def is_logged(self) -> bool:
        """Whether it was read from another program's log."""
        return bool(self._entries) and self._entries[0].decision.rule == LOGGED.name

    @cached_property
    def variables(self) -> Variables:
        """Their names and kinds, and the labels of those that are choices."""
        return variables_of(self.spec.problem)

    @cached_property
    def true_front(self) -> Floats | None:
        return true_front(self.spec.problem)

    def yardstick(self) -> Yardstick | None:
        """The true front, or else the box of the latest front; None if there is neither."""
        if self.true_front is not None:
            return Yardstick.of_front(self.true_front)
        F = self.F
        return Yardstick.around(F) if len(F) else None

    def explain(self, generation: int) -> "DataFrame":
        """A row for each candidate of a generation, with what decided its fate."""
        from explorer.runs.explanation import decision_table

        view = self.generation(generation)
        return decision_table(view.pool, view.decision, self.objectives, self.solutions)

    def rule_of(self, generation: int) -> Rule:
        """The rule that decided a generation, with its code if that is at hand."""
        name = self.generation(generation).decision.rule
        at_hand = self.algorithm.rules if self.algorithm else ()
        return next((rule for rule in at_hand if rule.name == name), None) or rule_named(name)

    def what_if(
        self, generation: int, rule: AnyAlgorithm, *, p: float | None = None
    ) -> "DataFrame":
        """`explain` under another rule: a name, a function or a Survival.

        It gets the same pool and the same random numbers. `p` forces an AGE rule's exponent.
        """
        from explorer.analysis.what_if import what_if

        return what_if(self, generation, rule, p)

    def diff(self, rule: AnyAlgorithm) -> "DataFrame":
        """For each `generation`, how many survivors would have `changed` under another rule.

        Every pool is the recorded one. Copies of a point count as the same survivor.
        """
        from explorer.analysis.what_if import diff

        return diff(self, rule)

    def check(self) -> "DataFrame":
        """What looks like a fault of the selection: `generation`, `kind`, `id` and `sentence`."""
        from explorer.analysis.checks import check_table

        return check_table(self)

    def shrink(self, kind: str) -> "SmallPool":
        """The few points that still show the first finding of this kind, and a pytest case."""
        from explorer.analysis.shrinking import shrink

        return shrink(self, kind)

    def branch(
        self, generation: int, rule: AnyAlgorithm, *, generations: int = 100, p: float | None = None
    ) -> "Run":
        """A new run: this one up to `generation`, and then so many more under another rule."""
        from explorer.analysis.branching import branch

        return branch(self, generation, rule, generations, p)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the whole record to `path`, atomically. `explorer.load` reads it."""
        with atomic_write(Path(path)) as file:
            self._write(file)

    def to_bytes(self) -> bytes:
        """The content of the file that `save` writes."""
        buffer = io.BytesIO()
        self._write(buffer)
        return buffer.getvalue()

    def _write(self, file: BinaryIO) -> None:
        self._require_generations()
        generations = [self.generation(number) for number in range(1, len(self) + 1)]
        solutions = self.solutions[: generations[-1].evaluations]  # the run may have grown since
        about = {
            "variables": asdict(self.variables),
            "outputs": self.output_names,
            "ending": self.ending,
        }
        write_run(file, self.spec, self.objectives, self.bounds, solutions, generations, about)
