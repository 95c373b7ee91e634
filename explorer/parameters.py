"""Numeric settings that describe themselves, so one definition serves checks, forms and help."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import TypeGuard

from explorer.errors import InputError, unknown

ANY_SIZE = 10**15
"""The bound of a parameter that has none of its own. A browser's numbers hold it exactly."""


@dataclass(frozen=True)
class Parameter:
    """A number between `low` and `high`, both included.

    A `default` of None means that the value is derived from the problem, as `help` explains.
    One with `choices` is given as one of those words, and holds that word's place among them.
    """

    name: str
    label: str
    default: float | None
    low: float
    high: float
    help: str = ""
    whole: bool = False
    choices: tuple[str, ...] = ()

    def check(self, value: object) -> float:
        if self.choices and not (_is_number(value) and value in range(len(self.choices))):
            if value not in self.choices:
                raise unknown(self.name, value, self.choices)
            return self.choices.index(value)
        if self.whole and self.high == ANY_SIZE and _is_number(value) and value % 1:
            raise InputError(f"{self.name} must be a whole number, not {value!r}. {self.help}")
        if self.whole:
            return whole_number(self.name, value, int(self.low), int(self.high))
        if not (_is_number(value) and self.low <= value <= self.high):
            raise InputError(
                f"{self.name} must be a number from {self.low:g} to {self.high:g}, not {value!r}."
            )
        return float(value)


def whole_number(name: str, value: object, low: int, high: int) -> int:
    """`value` as an int, if it is a whole number from `low` to `high`."""
    if _is_number(value) and low <= value <= high and value == int(value):
        return int(value)
    raise InputError(f"{name} must be a whole number from {low:,} to {high:,}, not {value!r}.")


def resolve(
    parameters: Iterable[Parameter], given: Mapping[str, object], owner: str
) -> dict[str, float]:
    """The checked `given` values over the defaults. Derived values that are not given stay out."""
    known = {parameter.name: parameter for parameter in parameters}
    for name in given:
        if name not in known:
            raise unknown(f"parameter of {owner}", name, known)
    values = {}
    for name, parameter in known.items():
        value = parameter.default if given.get(name) is None else given[name]
        if value is not None:
            values[name] = parameter.check(value)
    return values


def as_given(
    parameters: Iterable[Parameter], values: Mapping[str, float]
) -> dict[str, float | str]:
    """The values as a user writes them, with each choice as its word."""
    words = {parameter.name: parameter.choices for parameter in parameters if parameter.choices}
    return {name: words[name][int(x)] if name in words else x for name, x in values.items()}


def _is_number(value: object) -> TypeGuard[float]:
    # Asking an abstract class is slow, so the usual types come first.
    return isinstance(value, (float, int, Real)) and not isinstance(value, bool)
