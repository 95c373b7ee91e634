"""A step's own points, which open in the Sandbox."""

import numpy as np

from explorer.analysis.sandbox.address import from_query, to_query
from explorer.analysis.sandbox.state import Sandbox
from explorer.errors import InputError

NamedPoints = dict[str, list[float]]


def named_points(value: object) -> NamedPoints:
    """A check for a table such as `{ A = [1, 9], B = [4, 4] }`."""
    if not (isinstance(value, dict) and value):
        raise InputError(f"It must be a table such as {{ A = [1, 9], B = [4, 4] }}, not {value!r}.")
    for name, place in value.items():
        is_numbers = isinstance(place, list) and all(type(x) in (int, float) for x in place)
        if not is_numbers or len(place) < 2:
            raise InputError(f"{name} must be a list of two or more numbers, not {place!r}.")
    if len(set(map(len, value.values()))) > 1:
        raise InputError("Every point must have as many numbers as the others.")
    return value


def address_with(points: NamedPoints) -> dict[str, str]:
    if not points:
        return {}
    sandbox = Sandbox.of(np.array(list(points.values()), dtype=float), list(points))
    return {"source": "sandbox", "at": to_query(sandbox)["at"]}


def moved_in(query: dict[str, str], points: NamedPoints) -> dict[str, str]:
    """The address with these points moved or added. The axes stay if they can."""
    if not points:
        return query
    if query.get("source") != "sandbox":
        raise InputError("Only the Sandbox's points can be moved. Give the step its own points.")
    sandbox = from_query(query)
    if any(len(place) != len(sandbox.objectives) for place in points.values()):
        raise InputError(f"The step's points have {len(sandbox.objectives)} numbers each.")
    places = dict(zip(sandbox.names, sandbox.objectives.flip(sandbox.F).tolist(), strict=True))
    places |= points
    F = sandbox.objectives.flip(np.array(list(places.values()), dtype=float))
    rest = {name: value for name, value in query.items() if name != "box"}
    return rest | to_query(sandbox.with_points(F, list(places)))
