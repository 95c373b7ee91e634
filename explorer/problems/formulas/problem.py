"""Checking a whole definition, and making a problem of it."""

import graphlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from explorer.errors import InputError
from explorer.limits import MAX_OBJECTIVES, MIN_OBJECTIVES
from explorer.objectives import Objectives
from explorer.problems.base import ArrayProblem, Values
from explorer.problems.formulas.declarations import (
    MAX_NAME_LENGTH,
    Declared,
    check_symbol,
    declare,
    is_label,
)
from explorer.problems.formulas.definition import Definition, Formula, Section
from explorer.problems.formulas.faults import DefinitionEntry, FormulaError, Span, located
from explorer.problems.formulas.operations import side_by_side
from explorer.problems.formulas.parser import PostfixItem, Relation, Steps, parse, parse_constraint
from explorer.problems.formulas.program import MAX_VALUES, Program, link
from explorer.problems.formulas.toml_format import from_toml, to_toml
from explorer.problems.spec import ProblemSpec

MAX_FORMULAS = 200


@dataclass(frozen=True)
class FormulaValues:
    """The function of a problem made of formulas. `named` is in the order of evaluation."""

    named: dict[str, Program]
    objectives: list[Program]
    inequalities: list[Program]
    equalities: list[Program]
    discrete: Declared | None = None

    @property
    def programs(self) -> list[Program]:
        return [*self.named.values(), *self.objectives, *self.inequalities, *self.equalities]

    def __call__(self, X: Any) -> Values:
        known: dict[str, Any] = {}
        X = self.discrete.values_at(X) if self.discrete else X

        def matrix(programs: list[Program]) -> Any:
            values = [program(X, known) for program in programs]
            return side_by_side(values, rows=X.shape[0]) if values else None

        # Where a formula is undefined its value is NaN, which a run counts as infeasible.
        with np.errstate(all="ignore"):
            for name, program in self.named.items():
                known[name] = program(X, known)
            return Values(*map(matrix, (self.objectives, self.inequalities, self.equalities)))


def problem_from_toml(text: str) -> ArrayProblem:
    """The problem that a TOML text defines.

    >>> problem = problem_from_toml('''
    ...     variables.x = [0, 2]
    ...     objectives.cost = "x^2"
    ...     objectives.gain = { maximise = "1 + x" }
    ... ''')
    >>> problem.evaluate(np.array([[2.0]]))
    array([[ 4., -3.]])
    """
    return _problem(from_toml(text), text)


def build_problem(definition: Definition) -> ArrayProblem:
    """The problem of `definition`. A fault in one of its entries raises FormulaError."""
    return _problem(definition, to_toml(definition))


def _problem(definition: Definition, toml: str) -> ArrayProblem:
    _check_counts(definition)
    declared = declare(definition.variables)
    bounds, variables = declared.bounds, declared.variables
    columns = {name: column for column, name in enumerate(bounds)}
    _check_names(definition, columns)
    named = _named_programs(definition, columns)
    values = FormulaValues(
        named,
        list(_objectives(definition, columns, named)),
        *_constraints(definition, columns, named),
        discrete=None if variables.all_real else declared,
    )
    if sum(program.width for program in values.programs) > MAX_VALUES:
        raise InputError(
            f"The formulas give more than {MAX_VALUES:,} values at each point. Use fewer lists."
        )
    lower, upper = np.array(list(bounds.values())).T
    names, _, maximise = zip(*definition.objectives, strict=True)
    return ArrayProblem(
        ProblemSpec(definition.name, len(names), len(bounds), formulas=toml),
        values,
        lower=lower,
        upper=upper,
        n_inequalities=sum(program.width for program in values.inequalities),
        n_equalities=sum(program.width for program in values.equalities),
        objectives=Objectives(names, maximise),
        smooth=all(program.smooth for program in values.programs),
        variables=variables,
    )


def _entries(
    definition: Definition, *sections: Section
) -> Iterator[tuple[DefinitionEntry, Formula]]:
    for section in sections:
        for row, formula in enumerate(getattr(definition, section)):
            yield DefinitionEntry(section, row, formula.name), formula


def _check_counts(definition: Definition) -> None:
    if not is_label(definition.name):
        raise InputError(f"Give the problem a name of 1 to {MAX_NAME_LENGTH} characters.")
    if not definition.variables:
        raise InputError("The problem has no variables. Add one, with its bounds.")
    if not MIN_OBJECTIVES <= len(definition.objectives) <= MAX_OBJECTIVES:
        raise InputError(
            f"A problem needs {MIN_OBJECTIVES} to {MAX_OBJECTIVES} objectives, "
            f"and this one has {len(definition.objectives)}."
        )
    if len(definition.helpers) + len(definition.constraints) > MAX_FORMULAS:
        raise InputError(
            f"A problem has at most {MAX_FORMULAS} helpers and constraints. "
            "Combine alike ones with ranges such as x1..x30."
        )


def _check_names(definition: Definition, columns: Mapping[str, int]) -> None:
    taken = {("helpers", name) for name in columns}
    for place, _ in _entries(definition, "helpers", "objectives", "constraints"):
        with located(place):
            if place.section == "helpers":
                check_symbol(place.name)
            elif not is_label(place.name):
                raise FormulaError(f"Give it a name of 1 to {MAX_NAME_LENGTH} characters.")
            if (place.section, place.name) in taken:
                raise FormulaError("This name is taken. Choose another.")
        taken.add((place.section, place.name))


def _named_programs(definition: Definition, columns: Mapping[str, int]) -> dict[str, Program]:
    """The helpers, and the objectives whose names are free, each after those that it uses."""
    entries: dict[str, tuple[DefinitionEntry, str, Steps]] = {}
    for place, formula in _entries(definition, "helpers", "objectives"):
        if formula.name not in entries and formula.name not in columns:
            with located(place, formula.text):
                entries[formula.name] = place, formula.text, parse(formula.text)
    uses = {
        name: {
            step.text: step.span for step in steps if step.kind == "name" and step.text in entries
        }
        for name, (_, _, steps) in entries.items()
    }
    try:
        order = list(graphlib.TopologicalSorter(uses).static_order())
    except graphlib.CycleError as error:
        cycle = error.args[1][::-1]
        with located(*entries[cycle[0]][:2]):
            raise FormulaError(
                f"It depends on itself: {' → '.join(cycle)}. Break the circle.",
                uses[cycle[0]][cycle[1]],
            ) from None
    named: dict[str, Program] = {}
    for name in order:
        place, text, steps = entries[name]
        with located(place, text):
            named[name] = link(steps, columns, named)
    return named


def _objectives(
    definition: Definition, columns: Mapping[str, int], named: Mapping[str, Program]
) -> Iterator[Program]:
    shadowed = {*columns, *(helper.name for helper in definition.helpers)}
    for place, formula in _entries(definition, "objectives"):
        whole = Span(0, len(formula.text))
        with located(place, formula.text):
            steps = (
                parse(formula.text)
                if formula.name in shadowed
                else (PostfixItem("name", formula.name, whole),)
            )
            if formula.maximise:
                steps = (*steps, PostfixItem("operation", "negate", whole, 1))
            program = link(steps, columns, named)
            if program.width != 1:
                raise FormulaError(
                    f"This is a list of {program.width} values. Reduce it with sum, mean or max.",
                    whole,
                )
        yield program


def _constraints(
    definition: Definition, columns: Mapping[str, int], named: Mapping[str, Program]
) -> tuple[list[Program], list[Program]]:
    """The programs of G ≤ 0 and of H = 0."""
    inequalities: list[Program] = []
    equalities: list[Program] = []
    for place, formula in _entries(definition, "constraints"):
        with located(place, formula.text):
            for relation in parse_constraint(formula.text):
                group = equalities if relation.sign.kind == "=" else inequalities
                group.append(link(_excess(relation), columns, named))
    return inequalities, equalities


def _excess(relation: Relation) -> Steps:
    """The side that should be smaller, less the other."""
    left, sign, right = relation
    smaller, larger = (right, left) if sign.kind.startswith(">") else (left, right)
    return (*smaller, *larger, PostfixItem("operation", "-", sign.span, 2))
