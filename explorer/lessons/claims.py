"""How a lesson speaks of facts: `{fit.p:.2f}` in a text, and `fit.p < 1` as a claim."""

import operator
import re
from collections.abc import Callable
from types import MappingProxyType

from explorer.errors import InputError
from explorer.toml_reader import texts

_RELATIONS = MappingProxyType(
    {"<=": operator.le, ">=": operator.ge, "==": operator.eq, "!=": operator.ne}
    | {"<": operator.lt, ">": operator.gt}
)
_CLAIM = re.compile(rf"\s*(-?[\w.]+)\s*({'|'.join(_RELATIONS)})\s*(-?[\w.]+)\s*")
_NUMBER = re.compile(r"-?\d+(\.\d+)?")
_PLACEHOLDER = re.compile(r"\{([a-z_]+(?:\.\w+)+)(?::([^{}]*))?\}")

ValueOf = Callable[[str], float]


def comparisons(value: object) -> list[str]:
    """A check for a file's list of claims."""
    claims = texts(value)
    for claim in claims:
        if not _CLAIM.fullmatch(claim):
            raise InputError(f"{claim!r} is not a comparison such as 'fit.p < 1'.")
    return claims


def holds(claim: str, value_of: ValueOf) -> bool:
    """
    >>> holds("fit.p > -1", {"fit.p": 2.0}.get)
    True
    """
    left, relation, right = _CLAIM.findall(claim)[0]
    sides = (float(side) if _NUMBER.fullmatch(side) else value_of(side) for side in (left, right))
    return bool(_RELATIONS[relation](*sides))


def filled(text: str, value_of: ValueOf) -> str:
    def number(placeholder: re.Match[str]) -> str:
        value = value_of(placeholder[1])
        try:
            return format(value, placeholder[2] or (".0f" if float(value).is_integer() else ".3g"))
        except ValueError as error:
            raise InputError(f"The lesson's {placeholder[0]} has no valid format.") from error

    return _PLACEHOLDER.sub(number, text)
