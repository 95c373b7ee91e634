"""The same pool under another rule."""

import numpy as np
import pandas as pd
import streamlit as st

from explorer.analysis.what_if import Selection
from explorer.figures.selection.charts import what_if_figure
from explorer.geometry.dominance import front_rows
from explorer.geometry.lp.distances import Measure
from explorer.indicators import Yardstick
from explorer.ui.components.scene import fill, scene
from explorer.ui.layout import finding, format_number
from explorer.ui.state import address
from explorer.ui.state.memo import memoised
from explorer.ui.views.selection.other_rule import choose_other_rule
from explorer.ui.views.selection.source import SelectionSource
from explorer.ui.views.selection.steps import explanation

_DISTANCES = {"own": None, "chord": Measure.CHORD, "lp": Measure.LP, "two-chord": Measure.TWO_CHORD}


def what_if_view(source: SelectionSource) -> None:
    recorded = source.selection
    chosen = choose_other_rule("What if the rule were", recorded)
    measure = _choose_distance() if chosen.fits_p else None
    identity = source.identity, chosen.rule, chosen.p, measure
    other = memoised(
        "what-if", identity, lambda: recorded.again(chosen.rule, p=chosen.p, measure=measure)
    )
    was, would = recorded.decision.survived, other.decision.survived
    finding(
        f"{(was & would).sum()} survive under both, {(was & ~would).sum()} only as recorded, and "
        f"{(~was & would).sum()} only under {other.rule.title} as set here."
    )
    picture, numbers = st.columns([3, 2])
    with picture:
        drawn = what_if_figure(source.space, recorded, other)
        scene(
            drawn,
            "what-if",
            "Who survives under each rule",
            height=fill(13),
            on_pick=source.picked.add,
        )
    with numbers:
        if source.row is not None:
            explanation(recorded, source.row, "As recorded, ")
            explanation(other, source.row, "In the what-if, ")
        table, basis = memoised("outcomes", identity, lambda: _outcomes(source, other))
        if len(table):
            st.table(table)
        st.caption(basis)
        if chosen.rule.name == "nsga-iii" != recorded.decision.rule:
            st.caption(
                "NSGA-III would remember earlier ideal and extreme "
                "points; here it has only this pool."
            )


def _choose_distance() -> Measure | None:
    labels = {word: "Its own" if each is None else each.label for word, each in _DISTANCES.items()}
    with st.sidebar:
        return _DISTANCES[address.choice("Distance", labels, "distance", kind="menu")]


def _outcomes(source: SelectionSource, other: Selection) -> tuple[pd.DataFrame, str]:
    """Both outcomes against one yardstick: the true front, or else the pool's own."""
    pool = other.pool
    front = source.run.true_front if source.run else None
    own = pool.F[front_rows(pool.F, pool.violation)]
    if not len(own):
        return pd.DataFrame(), "No candidate is feasible, so there are no indicators."
    yardstick = Yardstick.shared(own if front is None else front)
    columns = {
        title: yardstick.measure_all(selection.surviving_front(), samples=2**14)
        for title, selection in (("As recorded", source.selection), ("What if", other))
    }
    labels = [
        f"{yardstick.label(i.name)} {'↑' if i.larger_is_better else '↓'}"
        for i in yardstick.indicators
    ]
    table = pd.DataFrame(
        {title: list(map(format_number, values.values())) for title, values in columns.items()},
        index=labels,
    )
    corner = ", ".join(
        map(format_number, np.asarray(source.space.objectives.flip(yardstick.box(own)[1])).tolist())
    )
    against = (
        "the pool's own first front, as no true front is known"
        if front is None
        else "the true front"
    )
    return table, f"Against {against}. HV's reference point is ({corner})."
