"""The Newton page's second view: a stepper through the stages, and one point's history."""

import numpy as np
import pandas as pd
import streamlit as st

from explorer.figures.common.space import Space
from explorer.figures.newton.stages import NewtonAnimation, stages_of
from explorer.newton.wording import held_by
from explorer.ui.components.scene import fill, player
from explorer.ui.layout import format_number, remark, show_error
from explorer.ui.state import address
from explorer.ui.state.callbacks import with_value
from explorer.ui.state.picking import Picked
from explorer.ui.views.newton.controls import Refined

_STAGE, _TABS = "newton.stage", "newton.stage tabs"


def show_stages(refined: Refined, space: Space) -> None:
    stages = stages_of(refined.refinement)
    picked = Picked("newton", refined)
    with st.container():
        stage = _choose_stage(stages)
    player(
        lambda: NewtonAnimation(refined.refinement, space, refined.front),
        (refined, space.axes),
        "newton-stages",
        "Each stage of the refinement",
        index=stages.index(stage),
        selected=picked.ids,
        on_rest=lambda index: st.session_state.update(
            {_STAGE: stages[min(index, len(stages) - 1)]}
        ),
        on_pick=picked.add,
        height=fill(12 + refined.notes_rem + (0 if picked.last is None else 2.5)),
    )
    if picked.last is None:
        st.caption("From the starting points on, click a point for its steps and constraints.")
    else:
        _history(refined, picked.last)


def _choose_stage(stages: tuple[str, ...]) -> str:
    """The address, the animation's timeline and these tabs all set it."""
    asked = address.incoming("stage")
    if asked in stages:
        st.session_state[_STAGE] = asked
    elif asked is not None:
        show_error(f"The address has stage={asked}, which this refinement does not have.")
    elif address.taken_back("stage"):
        st.session_state.pop(_STAGE, None)
    stage = st.session_state.get(_STAGE, stages[0])
    if stage not in stages:
        stage = stages[-1] if stage.isdecimal() else "match"
    st.session_state[_TABS] = "1" if stage.isdecimal() else stage
    st.segmented_control(
        "Stage",
        stages[: stages.index("1") + 1],
        format_func=lambda name: "Iterate" if name == "1" else name.capitalize(),
        key=_TABS,
        required=True,
        label_visibility="collapsed",
        on_change=with_value(_TABS, lambda tab: st.session_state.update({_STAGE: tab})),
    )
    address.write({"stage": None if stage == stages[0] else stage})
    return stage


def _history(refined: Refined, row: int) -> None:
    refinement, objectives = refined.refinement, refined.run.objectives
    n_inequalities = refined.run.problem.n_ieq_constr
    history = [
        {
            "iteration": number,
            "step size": format_number(now.step_sizes[row], 3) if number else "",
            "active constraints": held_by(refinement, number, row, n_inequalities)
            if number
            else "",
            "distance to target": format_number(
                float(np.linalg.norm(now.F[row] - now.targets[row]))
            ),
            "objectives": ", ".join(map(format_number, objectives.flip(now.F[row]))),
        }
        for number, now in enumerate(refinement.iterates)
    ]
    sizes = ", ".join(str(step["step size"]) for step in history[1:])
    last = history[-1]["active constraints"]
    remark(f"Point #{row}:", f"step sizes {sizes}. Active in its last step: {last}.")
    st.dataframe(pd.DataFrame(history), hide_index=True)
