"""The choice between a generation's front and everything that the run had found by then."""

from dataclasses import replace

import streamlit as st

from explorer.ui.components.sources import Points
from explorer.ui.state import address
from explorer.ui.state.memo import memoised

_SETS = {"population": "Population", "archive": "Archive"}


def choose_archive(points: Points, *, usual: bool = False) -> Points:
    """The points as they are, or the archive up to their generation.

    A lesson's numbers are those of the population, unless its address asks for the archive.
    """
    run = points.run
    if run is None:
        return points
    default = "archive" if usual and "lesson" not in st.query_params else "population"
    with st.sidebar:
        word = address.choice(
            "Solutions", _SETS, "set", kind="tabs", default=default, width="stretch"
        )
    if word == "population":
        return points
    identity = *points.identity, word
    found = memoised("archive", identity, lambda: run.archive(generation=points.generation))
    st.sidebar.caption(f"The {len(found):,} non-dominated points of all evaluated so far.")
    return replace(
        points,
        F=found.F,
        ids=found.ids,
        identity=identity,
        behind=found.F[:0],
        details=lambda: run.details(found),
    )
