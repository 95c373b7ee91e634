"""Which panel of a figure a trace is in, where that lies, and what it is called."""

from explorer.figures.printing.values import Json

Place = tuple[str, ...]
"""The name of a 3-D scene, or the names of two axes."""
Domain = tuple[tuple[float, ...], tuple[float, ...]]


def place_of(trace: Json) -> Place:
    if trace.get("type", "").endswith("3d"):
        return (trace.get("scene", "scene"),)
    return tuple(trace.get(f"{axis}axis", axis) for axis in "xy")


def axis_settings(layout: Json, axis: str) -> Json:
    return layout.get(f"{axis[0]}axis{axis[1:]}", {})


def panel_domain(layout: Json, place: Place) -> Domain:
    """From left to right and from bottom to top, as shares of the figure."""
    if len(place) == 1:
        x, y = (layout.get(place[0], {}).get("domain", {}).get(axis) for axis in "xy")
    else:
        x, y = (axis_settings(layout, axis).get("domain") for axis in place)
    return tuple(x or (0, 1)), tuple(y or (0, 1))


def title_of(layout: Json, place: Place) -> Json | None:
    """The note that is centred just above a panel, if there is one."""
    (left, right), (_, top) = panel_domain(layout, place)
    above = (
        note
        for note in layout.get("annotations", ())
        if (note.get("xref"), note.get("xanchor")) == ("paper", "center")
        and left < note["x"] < right
        and note["y"] >= top
    )
    return min(above, key=lambda note: note["y"], default=None)
