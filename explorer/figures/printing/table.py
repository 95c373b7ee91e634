"""The numbers behind a figure, as CSV: a row for each point of each layer."""

import numpy as np
import pandas as pd

from explorer.errors import InputError
from explorer.figures.printing.values import Json, array, plain
from explorer.files.writing.tables import csv_bytes


def data_of(figure: Json) -> bytes:
    """A row without numbers separates two lines of one layer. A surface's shading is no data."""
    traces = [t for t in figure["data"] if len(array(t.get("x"))) and t.get("type") != "mesh3d"]
    tables = [_table(trace, figure["layout"]) for trace in traces]
    if not tables:
        raise InputError("This figure has no data.")
    return csv_bytes(pd.concat(tables))


def _table(trace: Json, layout: Json) -> pd.DataFrame:
    values = {axis: array(trace[axis]) for axis in "xyz" if axis in trace}
    if trace.get("type") == "heatmap":
        values["x"], values["y"] = np.meshgrid(values["x"], values["y"])
    columns: Json = {"layer": plain(trace.get("name") or trace.get("legendgroup"))}
    if panel := trace.get("scene", trace.get("xaxis")):
        columns["panel"] = panel.lstrip("scenx")
    if "customdata" in trace:
        columns["id"] = pd.array(array(trace["customdata"]), dtype="Int64")
    for axis, numbers in values.items():
        columns[_title(trace, layout, axis) or axis] = numbers.ravel()
    shades = trace.get("marker", {}).get("color", "")
    if not isinstance(shades, str) and array(shades).dtype.kind == "f":
        columns["value"] = array(shades)
    return pd.DataFrame(columns)


def _title(trace: Json, layout: Json, axis: str) -> str:
    if trace.get("type", "").endswith("3d"):
        return plain(
            layout.get(trace.get("scene", "scene"), {}).get(f"{axis}axis", {}).get("title")
        )
    settings = layout.get(f"{axis}axis{trace.get(f'{axis}axis', axis)[1:]}", {})
    # Stacked charts have their titles above them.
    top = settings.get("domain", (0, None))[1] if axis == "y" else None
    above = (note["text"] for note in layout.get("annotations", ()) if note.get("y") == top)
    return plain(settings.get("title")) or plain(next(above, ""))
