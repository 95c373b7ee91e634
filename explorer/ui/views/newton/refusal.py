"""What the Newton page shows when cleaning left too few points, and the ways on from there."""

import streamlit as st

from explorer.execution.live_run import LiveRun
from explorer.figures.common.space import Space
from explorer.figures.newton.stages import cleaning_figure
from explorer.newton import wording
from explorer.ui.components.run_status import rerun_at_rest
from explorer.ui.components.scene import fill, scene
from explorer.ui.layout import errors_shown, finding, show_error
from explorer.ui.state import address, current_run
from explorer.ui.views.newton.controls import MOST_POPULATIONS, Refined

_FEWEST_MORE = 100


def show_refusal(live: LiveRun, refined: Refined, space: Space) -> None:
    run, refinement = live.run, refined.refinement
    show_error(refinement.skipped)
    with st.container(horizontal=True):
        if live.growing:
            rerun_at_rest(live)
        elif refined.generation < len(run):
            last = len(run)
            st.button(
                f"Refine generation {last}",
                type="primary",
                on_click=current_run.set_generation,
                args=(last,),
            )
        elif run.algorithm:
            more = max(len(run), _FEWEST_MORE)
            st.button(
                f"Run {more:,} more generations",
                type="primary",
                on_click=_go_on,
                args=(len(run) + more,),
            )
        if refinement.settings.populations < MOST_POPULATIONS:
            most = "populations", MOST_POPULATIONS
            st.button(
                f"Merge {MOST_POPULATIONS} populations", on_click=address.set_choice, args=most
            )
    finding(wording.stage(refinement, "merge"))
    picture = cleaning_figure(space, refinement, refined.front)
    scene(picture, "cleaning", "What cleaning left of the merged populations", height=fill(19))


@errors_shown()
def _go_on(until: int) -> None:
    current_run.extend(until)
    current_run.set_generation(until)
