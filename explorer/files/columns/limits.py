"""A limit on the values of a column, such as "Stress <= 250"."""

import math
import re
from typing import NamedTuple, Self

import numpy as np

from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.problems.feasibility import EQUALITY_TOLERANCE

_RELATION = re.compile(r"(.+?)(<=|>=|!=|==|[<>=≤≥≠])([^<>=]+)")
_SPELLINGS = (("≤", "<="), ("≥", ">="), ("≠", "!="), ("=", "=="))


class Limit(NamedTuple):
    """Values must lie from `lower` to `upper`, ends included; or else they must not."""

    lower: float
    upper: float
    inside: bool = True

    @classmethod
    def of_relation(cls, relation: str, threshold: float, tolerance: float = 0.0) -> Self:
        """Values within `tolerance` of the threshold count as equal to it."""
        lower = -math.inf if relation in ("<=", ">") else threshold - tolerance
        upper = math.inf if relation in (">=", "<") else threshold + tolerance
        return cls(lower, upper, inside=relation in ("<=", ">=", "=="))

    def violation(self, values: Floats) -> Floats:
        """0 where the limit holds, and NaN where there is no value.

        >>> Limit.of_relation("<=", 250).violation(np.array([240, 250, 410])).tolist()
        [0.0, 0.0, 160.0]
        """
        with np.errstate(over="ignore", invalid="ignore"):
            beyond = np.maximum(self.lower - values, values - self.upper)
        if self.inside:
            return np.maximum(beyond, 0.0)
        return np.where(beyond > 0, 0.0, np.finfo(float).tiny - beyond)


def parse_limit(text: object) -> tuple[str, Limit]:
    """The column's name, and its limit.

    >>> parse_limit("Stress (MPa) ≤ 250")
    ('Stress (MPa)', Limit(lower=-inf, upper=250.0, inside=True))
    """
    parts = _RELATION.fullmatch(text) if isinstance(text, str) else None
    try:
        threshold = float(parts[3].replace("−", "-")) if parts else math.nan
    except ValueError:
        threshold = math.nan
    if not (parts and math.isfinite(threshold)):
        raise InputError(
            f"{text!r} is no constraint. Write a column, a relation and a number with a decimal "
            "point, as in 'Stress <= 250'."
        )
    relation = dict(_SPELLINGS).get(parts[2], parts[2])
    tolerance = EQUALITY_TOLERANCE if relation == "==" else 0.0
    return parts[1].strip(), Limit.of_relation(relation, threshold, tolerance)
