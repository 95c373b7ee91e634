"""Run an algorithm and watch its front form."""

from dataclasses import replace

import streamlit as st

from explorer.figures.run import RunAnimation
from explorer.ui.components.run_form import run_form
from explorer.ui.components.run_status import require_a_generation, run_status, run_warnings
from explorer.ui.components.scene import fill, run_player
from explorer.ui.components.solution import solution_details
from explorer.ui.layout import heading
from explorer.ui.server.services import visitor
from explorer.ui.state import current_run
from explorer.ui.state.picking import Picked
from explorer.ui.views.run import choose_overlay, choose_view, grade_line, indicator_row, shape_line

heading("Run", "Watch the population close in on the front and spread out. Click any point.")
live = current_run.live_run_or(algorithm="age-moea-ii", problem="dtlz2")
run = live.run
with st.sidebar:
    run_form(run.spec)
require_a_generation(live)

view = choose_view(run)
overlay, is_reference = choose_overlay(run)
view = replace(view, against_overlay=is_reference)
picked = Picked("solution", run)
with st.container():
    run_warnings(run)
run_player(
    live,
    lambda: RunAnimation(live, view, overlay),
    (view, overlay is not None and visitor().front, run.true_front is None and live.growing),
    "run",
    "The population in each generation",
    selected=picked.ids,
    on_pick=picked.add,
    height=fill(12.5),
)
grade = st.container()
if picked.last is not None and picked.last < run.evaluations:
    solution_details(run, picked.last)
run_status(live)
if not live.growing:
    sentence = st.container()  # both are filled last, as they may have to wait for a worker
    indicator_row(run, current_run.generation(), overlay if is_reference else None)
    with grade:
        grade_line(run, overlay if is_reference else None)
    with sentence:
        shape_line(run, current_run.generation())
