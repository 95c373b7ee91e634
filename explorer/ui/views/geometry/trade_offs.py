"""The Trade-offs view: linked pictures and a table to brush, and ways to pick one solution."""

from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from explorer.arrays import Ints
from explorer.figures.animation.base import to_json
from explorer.figures.common.space import thinned
from explorer.figures.geometry.trade_offs import parallel_figure, projection_figure
from explorer.files.writing.tables import csv_records
from explorer.geometry.shape.choice import choose
from explorer.geometry.shape.conflicts import conflicts_of
from explorer.geometry.shape.description import FrontShape
from explorer.geometry.shape.wording import far_points_sentence
from explorer.ui import on_screen
from explorer.ui.components.scene import fill, mount
from explorer.ui.components.sources import Points, shape_of
from explorer.ui.layout import caption, escape_markdown, finding, format_number, remark
from explorer.ui.state import address
from explorer.ui.state.memo import memoised
from explorer.ui.state.picking import Picked

_WAYS = {"knee": "Knee", "weights": "Weights", "aspiration": "Aspiration"}
_MOST_ROWS, _MOST_VALUES = 5_000, 300_000


def trade_offs_view(points: Points) -> None:
    shape = shape_of(points)
    way, wishes = _choose_wishes(points, shape)
    picked = Picked("trade-offs", (*points.identity, str(wishes)))
    clicked = points.row_of(picked.last)
    row = choose(shape, **wishes) if clicked is None else clicked
    finding(memoised("conflicts", points.identity, lambda: conflicts_of(shape).sentence))
    remark(*_why(points, shape, row, way if clicked is None else "click"))
    sample, details = memoised("trade-off rows", points.identity, lambda: _sample(points, shape))
    rows = np.union1d(sample, [row])
    identity = *points.identity, None if len(rows) == len(sample) else row
    data = memoised("trade-offs", identity, lambda: _linked(points, shape, rows, details))
    shown = {"linked": data, "picked": int(points.ids[row]), "height": f"max(31rem, {fill(16)})"}
    mount("trade-offs", shown, lambda event: picked.add(int(event["id"])), script="trade_offs.js")
    on_screen.note("pictures", lambda: shown | {"name": "trade-offs"})
    on_screen.note("clicks", lambda: _at_a_click(points, shape, rows))
    count = (shape.on_front & ~shape.far).sum()
    if shape.far.any():
        caption(far_points_sentence(shape.F[shape.far], points.objectives))
    part = f" A random {len(rows):,} of the {count:,} points are shown and can be downloaded."
    caption(
        "Lower is better on every axis. Drag along one to select, and drag its name to move it. "
        "The matrix shows the first four axes. "
        f"Click a point or a row to pick it.{part * int(len(rows) < count)}"
    )


def _choose_wishes(points: Points, shape: FrontShape) -> tuple[str, dict[str, Any]]:
    """The way to pick, and the arguments that it gives `choose`."""
    labels = [escape_markdown(label) for label in points.objectives.labels]
    with st.sidebar:
        way = address.choice("Pick by", _WAYS, "pick", horizontal=True)
        if way == "weights":
            weights = [
                address.slider(label, f"weight_{j + 1}", 0, 10, 5) for j, label in enumerate(labels)
            ]
            if any(weights):
                return way, {"weights": weights}
            st.caption("Until a weight is above 0, all count alike.")
            return way, {"weights": [1] * len(labels)}
        if way == "aspiration":
            best, ranges = points.objectives.flip(shape.frame.ideal), shape.frame.scale
            levels = [
                address.number(
                    label, f"aspiration_{j + 1}", float(best[j]), **_stepping(best[j], ranges[j])
                )
                for j, label in enumerate(labels)
            ]
            return way, {"aspiration": levels}
    return way, {}


def _stepping(start: float, span: float) -> dict[str, Any]:
    """About twenty round steps across the front, and digits enough for a small part of one."""
    digits = 5 + int(np.log10(max(abs(start), span) / span))
    return {"step": float(f"{span / 20:.1g}"), "format": f"%.{min(digits, 15)}g"}


def _why(points: Points, shape: FrontShape, row: int, way: str) -> tuple[str, str]:
    reason = {
        "knee": "the strongest knee"
        if len(shape.knees)
        else "the best compromise, as there is no knee",
        "weights": "the best under your weights",
        "aspiration": "the nearest to your aspiration",
        "click": "your click",
    }[way]
    values = zip(points.objectives.names, points.objectives.flip(points.F[row]), strict=True)
    listed = ", ".join(f"{name} = {format_number(value, 5)}" for name, value in values)
    return f"Picked #{points.ids[row]},", f"{reason}: {listed}."


def _at_a_click(points: Points, shape: FrontShape, rows: Ints) -> dict[int, str]:
    return {int(points.ids[row]): " ".join(_why(points, shape, row, "click")) for row in rows}


def _sample(points: Points, shape: FrontShape) -> tuple[Ints, pd.DataFrame]:
    details, rows = pd.DataFrame(points.details()), np.flatnonzero(shape.on_front & ~shape.far)
    most = min(_MOST_ROWS, _MOST_VALUES // (len(points.objectives) + details.shape[1]))
    return rows[thinned(len(rows), most)], details


def _linked(points: Points, shape: FrontShape, rows: Ints, details: pd.DataFrame) -> str:
    objectives, F, ids = points.objectives, points.F[rows], points.ids[rows]
    table = pd.DataFrame(objectives.flip(F), columns=objectives.labels)
    table.insert(0, "#", ids, allow_duplicates=True)
    if len(details):
        table = pd.concat([table, details.iloc[rows].reset_index(drop=True)], axis=1)
    names = np.array(objectives.names)[shape.frame.varying].tolist()
    head, *records = csv_records(table)
    return to_json(
        {
            "parallel": parallel_figure(F, objectives),
            "projection": projection_figure(shape.normalised(F), names, ids),
            "names": list(table.columns),
            "rows": table.astype(object)
            .where(table.notna() & ~table.isin([np.inf, -np.inf]), None)
            .to_numpy()
            .tolist(),
            "csv": {"head": head, "records": records},
        }
    )
