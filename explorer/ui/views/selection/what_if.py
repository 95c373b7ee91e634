"""The same pool under another rule."""

from dataclasses import replace

import numpy as np
import pandas as pd
import streamlit as st

from explorer.algorithms.catalogue import rule_named
from explorer.algorithms.decision import Decision
from explorer.analysis.what_if import Selection, decision_under, same_copies, thinned_by
from explorer.figures.selection.charts import what_if_figure
from explorer.geometry.dominance import front_rows
from explorer.geometry.lp.distances import Measure
from explorer.indicators import Yardstick
from explorer.ui.components.scene import fill, scene
from explorer.ui.layout import caption, finding, format_number, small_table
from explorer.ui.state import address
from explorer.ui.state.heavy_work import in_worker, place_for
from explorer.ui.state.memo import memoised
from explorer.ui.views.selection.other_rule import OtherRule, choose_other_rule
from explorer.ui.views.selection.source import SelectionSource
from explorer.ui.views.selection.steps import explanation

_DISTANCES = {"own": None, "chord": Measure.CHORD, "lp": Measure.LP, "two-chord": Measure.TWO_CHORD}


def what_if_view(source: SelectionSource) -> None:
    recorded = source.selection
    chosen = choose_other_rule("What if the rule were", source)
    measure = _choose_distance() if chosen.entry.fits_p else None
    identity = source.identity, chosen.identity, measure
    with st.container():
        decision = memoised("what-if", identity, lambda: _decision(source, chosen, measure))
    other = replace(recorded, decision=decision, rule=rule_named(decision.rule))
    was = recorded.decision.survived
    would = same_copies(recorded.pool.F, was, decision.survived)
    finding(
        f"{(was & would).sum()} survive under both, {(was & ~would).sum()} only as recorded, and "
        f"{(~was & would).sum()} only under {chosen.entry.title} as set here."
    )
    picture, numbers = st.columns([3, 2])
    with picture:
        drawn = what_if_figure(source.space, recorded, would)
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
            small_table(table)
        caption(basis)
        if (would != decision.survived).any():
            st.caption(
                "The two keep different copies of a point. That counts as the same survivor."
            )
        if decision.rule == "nsga-iii" != recorded.decision.rule:
            st.caption(
                "NSGA-III would remember earlier ideal and extreme "
                "points; here it has only this pool."
            )


def _decision(source: SelectionSource, other: OtherRule, measure: Measure | None) -> Decision:
    """One selection by a rule of ours is too quick to be worth a worker."""
    recorded, entry, run = source.selection, other.entry, source.run
    if run is None and entry.digest:
        return in_worker("Selecting", thinned_by, entry, recorded.pool, recorded.places)
    if run is None:
        return recorded.again(entry.rules[0], p=other.p, measure=measure).decision
    arguments = run.without_problem(), entry, source.generation, other.p, measure
    if entry.digest or entry.learns_from_pools:
        return place_for(entry)("Selecting", decision_under, *arguments)
    return decision_under(*arguments)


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
