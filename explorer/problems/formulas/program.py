"""From parsed steps to a program: names resolved, lengths checked and constants worked out."""

import difflib
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from explorer.arrays import Floats
from explorer.limits import MAX_VARIABLES
from explorer.problems.formulas.faults import FormulaError, Span
from explorer.problems.formulas.operations import CONSTANTS, FUNCTIONS, OPERATIONS
from explorer.problems.formulas.parser import PostfixItem, Steps

MAX_VALUES = 20_000  # at one point, where a list counts as its length

_RANGE = re.compile(r"(?P<stem>\w*?)(0|[1-9][0-9]{0,8})\s*\.\.\s*(?P=stem)(0|[1-9][0-9]{0,8})")


class Instruction(NamedTuple):
    """Push a constant, some columns of X or a named value, or apply an operation."""

    kind: Literal["constant", "columns", "named", "operation"]
    operand: Any
    arity: int = 0


@dataclass(frozen=True)
class Program:
    """A formula that is ready to run. Its value has `width` columns."""

    instructions: tuple[Instruction, ...]
    width: int = 1

    @property
    def constant(self) -> Floats | None:
        """The value, if it does not depend on the variables."""
        last = self.instructions[-1]
        return last.operand if last.kind == "constant" else None

    @property
    def smooth(self) -> bool:
        return all(
            OPERATIONS[operand].smooth
            for kind, operand, _ in self.instructions
            if kind == "operation"
        )

    def __call__(self, X: Any, named: Mapping[str, Any]) -> Any:
        stack: list[Any] = []
        for kind, operand, arity in self.instructions:
            if kind == "operation":
                stack[-arity:] = [OPERATIONS[operand].apply(*stack[-arity:])]
            elif kind == "columns":
                stack.append(X[:, operand])
            else:
                stack.append(named[operand] if kind == "named" else operand)
        return stack[0]


def link(steps: Steps, columns: Mapping[str, int], named: Mapping[str, Program]) -> Program:
    """The program of `steps`, given each variable's column and the formulas it may refer to."""
    stack: list[Program] = []
    for step in steps:
        if step.kind == "operation":
            stack[-step.arity :] = [_applied(step, stack[-step.arity :])]
        elif step.kind == "number":
            stack.append(_constant(np.array([[float(step.text)]]), step))
        elif step.kind == "range":
            stack.append(_range(step, columns))
        else:
            stack.append(_name(step, columns, named))
    return stack[0]


def range_members(text: str, span: Span | None = None) -> list[str]:
    """What a range stands for.

    >>> range_members("x9..x11")
    ['x9', 'x10', 'x11']
    """
    match = _RANGE.fullmatch(text)
    if not match or int(match[2]) > int(match[3]):
        raise FormulaError("A range counts upwards under one name, as x2..x30 or 2..30 do.", span)
    numbers = range(int(match[2]), int(match[3]) + 1)
    if len(numbers) > MAX_VARIABLES:
        raise FormulaError(f"A range has at most {MAX_VARIABLES:,} members. Shorten it.", span)
    return [f"{match['stem']}{number}" for number in numbers]


def declared_names(text: str) -> list[str]:
    """The variables that a name or a range declares."""
    return range_members(text) if ".." in text else [text]


def _constant(value: Floats, step: PostfixItem) -> Program:
    if np.isnan(value).any():
        raise FormulaError("This has no real value. Check its signs and brackets.", step.span)
    if np.isinf(value).any():
        raise FormulaError("This is infinite or too large. Keep numbers below 1e308.", step.span)
    return Program((Instruction("constant", value),), value.shape[1])


def _variables(positions: list[int]) -> Program:
    adjacent = positions == list(range(positions[0], positions[-1] + 1))
    index = slice(positions[0], positions[-1] + 1) if adjacent else np.array(positions)
    return Program((Instruction("columns", index),), len(positions))


def _range(step: PostfixItem, columns: Mapping[str, int]) -> Program:
    members = range_members(step.text, step.span)
    if members[0].isdecimal():
        return _constant(np.array([members], dtype=np.float64), step)
    for member in members:
        if member not in columns:
            raise FormulaError(f"{member} is not a variable. Shorten the range.", step.span)
    return _variables([columns[member] for member in members])


def _name(step: PostfixItem, columns: Mapping[str, int], named: Mapping[str, Program]) -> Program:
    name = step.text
    if name in columns:
        return _variables([columns[name]])
    if name in named:
        formula = named[name]
        if formula.constant is not None:
            return formula
        return Program((Instruction("named", name),), formula.width)
    if name in CONSTANTS:
        return _constant(np.array([[CONSTANTS[name]]]), step)
    if name in FUNCTIONS:
        raise FormulaError(f"{name} is a function. Write {name}(...).", step.span)
    known = {other.lower(): other for other in (*CONSTANTS, *named, *columns)}
    nearest = difflib.get_close_matches(name.lower(), known, n=1)
    remedy = (
        f"Did you mean {known[nearest[0]]!r}?" if nearest else "Add it as a variable or helper."
    )
    raise FormulaError(f"Unknown name {name!r}. {remedy}", step.span)


def _applied(step: PostfixItem, arguments: list[Program]) -> Program:
    operation = OPERATIONS[step.text]
    lengths = sorted({argument.width for argument in arguments} - {1})
    if operation.arity is not None and len(lengths) > 1:
        raise FormulaError(
            f"This combines lists of {lengths[0]} and {lengths[1]} values. Make them equally long.",
            step.span,
        )
    if sum(argument.width for argument in arguments) > MAX_VALUES:
        raise FormulaError(f"This takes over {MAX_VALUES:,} values. Use fewer lists.", step.span)
    constants = [argument.constant for argument in arguments]
    if step.text == "/" and constants[1] is not None and not constants[1].all():
        raise FormulaError("This divides by zero. Change the divisor.", step.span)
    if all(constant is not None for constant in constants):
        with np.errstate(all="ignore"):
            return _constant(operation.apply(*constants).astype(np.float64), step)
    instructions = [one for argument in arguments for one in argument.instructions]
    instructions.append(Instruction("operation", step.text, step.arity))
    return Program(tuple(instructions), lengths[0] if lengths and operation.arity else 1)
