"""The numbers behind a figure, as CSV: a row for each point of each layer."""

import numpy as np
import pandas as pd

from explorer.errors import InputError
from explorer.figures.printing.panels import axis_settings, place_of, title_of
from explorer.figures.printing.values import Json, array, plain
from explorer.files.writing.tables import csv_bytes


def data_of(figure: Json) -> bytes:
    """A row without numbers separates two lines of one layer. A surface's shading is no data."""
    traces = [t for t in figure["data"] if len(array(t.get("x"))) and t.get("type") != "mesh3d"]
    layout, tables = figure["layout"], []
    for trace in traces:
        if not (columns := _columns(trace, layout)):
            continue
        names = {"layer": plain(trace.get("name") or trace.get("legendgroup"))}
        if title := title_of(layout, place_of(trace)):
            names["panel"] = plain(title["text"]).splitlines()[0]
        elif number := trace.get("scene", trace.get("xaxis", "")).lstrip("scenx"):
            names["panel"] = number
        tables.append(pd.DataFrame(names | columns))
    if not tables:
        raise InputError("This figure has no data.")
    return csv_bytes(pd.concat(tables))


def _columns(trace: Json, layout: Json) -> Json:
    """The trace's coordinates and colours, unless it says what they stand for: see `stands_for`."""
    if "columns" in trace.get("meta", {}):
        columns = {plain(name): array(values) for name, values in trace["meta"]["columns"]}
    else:
        values = {axis: array(trace[axis]) for axis in "xyz" if axis in trace}
        if trace.get("type") == "heatmap":
            values["x"], values["y"] = np.meshgrid(values["x"], values["y"])
        columns = {"id": array(trace["customdata"])} if "customdata" in trace else {}
        columns |= {_title(trace, layout, a) or a: each.ravel() for a, each in values.items()}
        shades = trace.get("marker", {}).get("color", "")
        if not isinstance(shades, str) and array(shades).dtype.kind == "f":
            columns["value"] = array(shades)
    for name in columns.keys() & {"id", "seed"}:
        if (columns[name] % 1 == 0).all():
            columns[name] = pd.array(columns[name], dtype="Int64")
    return columns


def _title(trace: Json, layout: Json, axis: str) -> str:
    if len(place := place_of(trace)) == 1:
        return plain(layout.get(place[0], {}).get(f"{axis}axis", {}).get("title"))
    settings = axis_settings(layout, trace.get(f"{axis}axis", axis))
    settings = axis_settings(layout, settings["matches"]) if "matches" in settings else settings
    # Stacked charts have their titles above them.
    top = settings.get("domain", (0, None))[1] if axis == "y" else None
    above = (note["text"] for note in layout.get("annotations", ()) if note.get("y") == top)
    return plain(settings.get("title")) or plain(next(above, ""))
