"""Checking the names and variables of a definition."""

import re
import unicodedata
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from autograd.tracer import getval

from explorer.arrays import Floats
from explorer.limits import MAX_VARIABLES
from explorer.problems.formulas.definition import Discrete, Variable, split_options
from explorer.problems.formulas.faults import DefinitionEntry, FormulaError, Span, located
from explorer.problems.formulas.parser import parse
from explorer.problems.formulas.program import declared_names, link
from explorer.problems.formulas.tokens import NAME
from explorer.problems.variables import BINARY, CHOICE, INTEGER, REAL, Variables

MAX_NAME_LENGTH = 80
MAX_OPTIONS = 100
_LARGEST_INTEGER = 2**52
_JOINERS = "\u200c\u200d"  # within emoji, and in Persian and Indic words


def is_label(name: str) -> bool:
    """Any space will do, and so will a character that is newer than this Python."""
    shown = (
        c.isprintable() or c in _JOINERS or unicodedata.category(c) in ("Zs", "Cn") for c in name
    )
    return bool(name.strip()) and len(name) <= MAX_NAME_LENGTH and all(shown)


def check_symbol(name: str) -> None:
    if not (re.fullmatch(NAME, name) and is_label(name)):
        raise FormulaError("Give it a short name of letters, digits and _, with a letter first.")


@dataclass
class Declared:
    """By name: each variable's bounds and kind, and each choice's values by label."""

    bounds: dict[str, tuple[float, float]] = field(default_factory=dict)
    kinds: dict[str, str] = field(default_factory=dict)
    choices: dict[str, dict[Any, float]] = field(default_factory=dict)

    @property
    def variables(self) -> Variables:
        options = {name: list(values) for name, values in self.choices.items()}
        return Variables(tuple(self.kinds), options, tuple(self.kinds.values()))

    def values_at(self, X: Any) -> Any:
        """What the formulas see: whole numbers, and the value of each choice."""
        real = np.array([kind == REAL for kind in self.kinds.values()])
        fixed: Floats = np.where(real, 0.0, np.rint(getval(X)))
        for j, name in enumerate(self.kinds):
            if name in self.choices:
                values = np.array(list(self.choices[name].values()))
                fixed[:, j] = values.take(fixed[:, j].astype(int), mode="clip")
        return X * real + fixed


def declare(variables: tuple[Variable | Discrete, ...]) -> Declared:
    declared = Declared()
    for row, variable in enumerate(variables):
        place = DefinitionEntry("variables", row, variable.name)
        kind = variable.kind if isinstance(variable, Discrete) else REAL
        options = _options(variable, place)
        if kind in (BINARY, CHOICE):
            lower, upper = 0.0, max(len(options) - 1.0, kind == BINARY)
        else:
            lower, upper = (_bound(text, place) for text in (variable.lower, variable.upper))
        with located(place):
            if not 0 <= upper - lower < np.inf:
                raise FormulaError(f"It cannot run from {lower:g} to {upper:g}. Check its bounds.")
            if kind == INTEGER and any(x % 1 or abs(x) > _LARGEST_INTEGER for x in (lower, upper)):
                raise FormulaError("The bounds of an integer are whole numbers below 4.5e15.")
            for name in declared_names(variable.name):
                check_symbol(name)
                if name in declared.bounds:
                    raise FormulaError(f"{name} is already a variable. Choose another name.")
                declared.bounds[name], declared.kinds[name] = (lower, upper), kind
                declared.choices |= {name: options} if options else {}
            if len(declared.bounds) > MAX_VARIABLES:
                raise FormulaError(f"A problem has at most {MAX_VARIABLES:,} variables.")
    return declared


def _options(variable: Variable | Discrete, place: DefinitionEntry) -> dict[Any, float]:
    if not (isinstance(variable, Discrete) and variable.kind == CHOICE):
        return {}
    pairs, options = split_options(variable.options), dict[Any, float]()
    for label, text in pairs[: MAX_OPTIONS + 1]:
        value = _bound(
            text, place, "An option is a number, or a label with one, such as tin = 7.3."
        )
        options[label if label != text else int(value) if value % 1 == 0 else value] = value
    with located(place):
        if not 1 <= len(options) == len(pairs) <= MAX_OPTIONS:
            raise FormulaError(f"Give it 1 to {MAX_OPTIONS} different options, between commas.")
        if not all(is_label(str(label)) for label in options):
            raise FormulaError(f"A label has 1 to {MAX_NAME_LENGTH} characters.")
    return options


def _bound(
    text: str,
    place: DefinitionEntry,
    fault: str = "A bound must be a finite number, such as -5 or 2*pi.",
) -> float:
    with located(place, text):
        steps = parse(text)
        try:
            value = link(steps, {}, {}).constant
        except FormulaError:
            value = None
        if value is None or value.size != 1:
            raise FormulaError(fault, Span(0, len(text)))
    return float(value.item())
