"""The sentence that says what compared hypervolumes are measured against."""

from explorer.indicators import Yardstick
from explorer.objectives import Objectives
from explorer.ui.layout import format_number


def reference_point(yardstick: Yardstick, objectives: Objectives) -> str:
    corner = objectives.flip(yardstick.box(yardstick.worst[None])[1])
    basis = (
        "the best points that any run found" if yardstick.front is None else "the reference front"
    )
    place = f"just beyond {basis}" if yardstick.reference_point is None else "as you gave it"
    return (
        "Every run's HV has the reference point "
        f"({', '.join(map(format_number, corner.tolist()))}), in "
        f"the objectives' own units, {place}."
    )
