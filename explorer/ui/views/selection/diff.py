"""The Diff view: every recorded pool through a second rule."""

from functools import partial

import numpy as np
import streamlit as st

from explorer.analysis.what_if import changes
from explorer.figures.selection.charts import changes_figure
from explorer.phrases import counted
from explorer.ui.components.scene import fill, scene
from explorer.ui.layout import finding
from explorer.ui.state.heavy_work import place_for
from explorer.ui.state.memo import memoised
from explorer.ui.views.selection.other_rule import choose_other_rule
from explorer.ui.views.selection.source import SelectionSource, go_to, run_of


def diff_view(source: SelectionSource) -> None:
    run, other = run_of(source), choose_other_rule("Set it against", source)
    arguments = changes, run.without_problem(), other.entry, other.p
    work = partial(place_for(other.entry), "Selecting in every generation", *arguments)
    with st.container():
        changed = memoised("diff", (run, len(run), other.identity), work)
    differing, length = np.flatnonzero(changed) + 1, counted(len(changed), "generation")
    with st.container(horizontal=True, vertical_alignment="center"):
        if len(differing):
            finding(f"{other.title} would keep other survivors in {len(differing):,} of {length}.")
            first = int(differing[0])
            st.button(
                f"Go to the first, generation {first}",
                on_click=go_to,
                args=(source, "what-if", first),
            )
        else:
            finding(f"{other.title} would keep the same survivors in all {length}.")
    label, jump = "Survivors that differ in each generation", partial(go_to, source, "what-if")
    scene(changes_figure(changed), "diff", label, height=fill(17), on_pick=jump)
    st.caption(
        "Each pool is the recorded one, with its random numbers, so a difference does not add up. "
        "Copies count as one survivor. Rules that break an exact tie differently do differ. "
        "A rule that remembers has seen all the earlier pools."
    )
