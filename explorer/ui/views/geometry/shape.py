"""The Shape view: the front as it is, and what a step costs at one of its points."""

from dataclasses import replace

import numpy as np
import streamlit as st

from explorer.figures.geometry.shape import kinds_figure, trade_off_figure
from explorer.geometry.shape.choice import choose
from explorer.geometry.shape.description import FrontShape
from explorer.geometry.shape.trade_offs import trade_off_sentences
from explorer.ui import on_screen
from explorer.ui.components.scene import fill, scene
from explorer.ui.components.solution import design
from explorer.ui.components.sources import Points, choose_space, shape_of
from explorer.ui.layout import escape_markdown, finding, format_number
from explorer.ui.state import address
from explorer.ui.state.picking import Picked

_COLOURINGS = {"piece": "Piece", "bend": "Bend", "trade-off": "Trade-off"}
_MOST_SENTENCES = 4


def shape_view(points: Points) -> None:
    shape, picked = shape_of(points), Picked("shape", points.identity)
    space = replace(choose_space(points.objectives), parallel=False)
    row = points.row_of(picked.last)
    row = choose(shape) if row is None or shape.far[row] else row
    finding(shape.sentence)
    with st.sidebar:
        usual = "piece" if shape.outline.main_pieces > 1 else "bend"
        by = address.choice("Colour by", _COLOURINGS, "colour", default=usual, horizontal=True)
        if by == "trade-off":
            figure = trade_off_figure(space, shape, points.ids, _choose_pair(points), row)
        else:
            figure = kinds_figure(space, shape, points.ids, by, row)
    picture, words = st.columns([5, 2])
    with picture:
        label = "The front, with its pieces, bends and knees"
        scene(figure, "shape", label, height=fill(14.5), on_pick=picked.add)
    with words:
        _at_a_point(points, shape, row)
    notes = []
    if len(shape.landmarks) < len(shape.distinct):
        count = len(shape.landmarks)
        notes.append(f"{count:,} evenly spread points of the {len(shape.distinct):,} are drawn.")
    if len(points.objectives) > 3:
        notes.append("The shape is found in all objectives; the picture shows three of them.")
    if notes:
        st.caption(" ".join(notes))


def _choose_pair(points: Points) -> tuple[int, int]:
    names = {str(j + 1): escape_markdown(name) for j, name in enumerate(points.objectives.names)}
    gained = address.choice("For one unit of", names, "unit_of", kind="menu")
    others = {number: name for number, name in names.items() if number != gained}
    return int(address.choice("The cost in", others, "cost_in", kind="menu")) - 1, int(gained) - 1


def _at_a_point(points: Points, shape: FrontShape, row: int) -> None:
    knee = np.flatnonzero(shape.knees == row)
    title = on_screen.names().get(points.ids[row], f"#{points.ids[row]}")
    title += f", knee {knee[0] + 1}" if len(knee) else ""
    values = zip(points.objectives.labels, points.objectives.flip(points.F[row]), strict=True)
    sentences = trade_off_sentences(shape, row)
    on_screen.note("remarks", lambda: " ".join([f"Ringed: {title}.", *sentences[:1]]))
    with st.container(border=True):
        st.markdown(f"**{escape_markdown(title)}**")
        st.markdown(
            "  \n".join(escape_markdown(f"{name} = {format_number(x, 5)}") for name, x in values)
        )
        design(points.details(), row)
        if sentences:
            st.markdown("**Here**")
            st.markdown(
                "\n".join(f"- {escape_markdown(text)}" for text in sentences[:_MOST_SENTENCES])
            )
        else:
            st.markdown("No small step along the front trades one objective for another here.")
    st.caption("Click any point for its trade-offs.")
