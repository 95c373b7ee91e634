"""A problem as its author typed it. Nothing here is checked yet."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Section = Literal["variables", "helpers", "objectives", "constraints"]


class Variable(NamedTuple):
    """One variable, or a range such as `x1..x30`. A bound is a constant formula, such as `2*pi`."""

    name: str
    lower: str
    upper: str


class Discrete(NamedTuple):
    """An "integer" between its bounds, a "binary" variable, or a "choice" among `options`.

    Options stand between commas: numbers, or labels with their values, as in `tin = 7.3`.
    """

    name: str
    kind: str
    lower: str = "0"
    upper: str = "1"
    options: str = ""


def split_options(options: str) -> list[tuple[str, str]]:
    """Each option's label and value. A bare number is its own label.

    >>> split_options("10, tin = 2*pi")
    [('10', '10'), ('tin', '2*pi')]
    """
    parts = (option.rpartition("=") for option in options.split(",") if option.strip())
    return [((label or value).strip(), value.strip()) for label, _, value in parts]


class Formula(NamedTuple):
    """A helper, an objective or a constraint. Only an objective can be maximised."""

    name: str
    text: str
    maximise: bool = False


@dataclass(frozen=True)
class Definition:
    name: str
    variables: tuple[Variable | Discrete, ...]
    objectives: tuple[Formula, ...]
    helpers: tuple[Formula, ...] = ()
    constraints: tuple[Formula, ...] = ()
