"""The Run page's controls for what the animation shows, and the numbers under it."""

from functools import partial

import numpy as np
import streamlit as st

from explorer.algorithms.outside.drawings import curves_in
from explorer.analysis.diagnosis.result import headline_of
from explorer.analysis.lp_model import fits_its_own_p, generation_shape
from explorer.analysis.used_model import own_layer_names
from explorer.arrays import Floats
from explorer.figures.common.axis_ranges import is_better_followed
from explorer.figures.run import LAYER_TITLES, LAYERS, View
from explorer.geometry.shape.description import shape_sentence
from explorer.indicators import INDICATORS, Yardstick
from explorer.objectives import Objectives
from explorer.problems.catalogue import entry_of
from explorer.runs.record import Run
from explorer.ui.components.own_layers import choose_hidden_layers
from explorer.ui.components.sources import choose_space, generation_points
from explorer.ui.layout import escape_markdown, finding, format_number
from explorer.ui.navigation import page
from explorer.ui.server.services import visitor
from explorer.ui.state import address
from explorer.ui.state.heavy_work import for_visitor
from explorer.ui.state.memo import memoised


def choose_view(run: Run) -> View:
    with st.sidebar:
        spaces = {"objectives": "Objectives", "variables": "Variables"}
        variables = np.isfinite(run.generation(1).X).any() and (
            address.choice("Space", spaces, "space", kind="tabs", width="stretch") == "variables"
        )
        words = {layer.replace(" ", "-"): title for layer, title in LAYER_TITLES.items()}
        chosen = address.choices(
            "Layers", words, "layers", [layer.replace(" ", "-") for layer in LAYERS]
        )
        layers = [word.replace("-", " ") for word in chosen]
        if variables:
            names = run.variables.names
            axes = choose_space(Objectives(names, (False,) * len(names))).axes
            return View(tuple(layers), axes, variables=True)
        hidden = choose_hidden_layers(own_layer_names(run))
        far = is_better_followed(run)
        ways = {
            "auto": f"Automatic: {'follow' if far else 'steady'}",
            "steady": "Steady",
            "follow": "Follow the population",
        }
        way = address.choice("Axes", ways, "axes", kind="menu")
    follow = far if way == "auto" else way == "follow"
    return View(tuple(layers), choose_space(run.objectives).axes, follow, hidden=hidden)


def choose_overlay(run: Run) -> tuple[Floats | None, bool]:
    """The visitor's front if it is to be laid over the run, and whether it is the reference."""
    front = visitor().front
    if front is None:
        return None, False
    name = escape_markdown(front.name)
    if front.objectives.maximise != run.objectives.maximise:
        same_size = len(front.objectives) == len(run.objectives)
        difference = (
            "maximises other objectives" if same_size else f"has {len(front.objectives)} objectives"
        )
        st.sidebar.caption(f"{name} {difference}, so it cannot be laid over this run.")
        return None, False
    uses = {
        "hidden": "Not shown",
        "overlay": "Laid over the run",
        "reference": "As the reference front",
    }
    with st.sidebar:
        use = address.choice(f"Your front, {name}", uses, "upload", kind="menu")
    return (None if use == "hidden" else front.best), use == "reference"


def grade_line(run: Run, reference: Floats | None) -> None:
    """The grade of the run's result, and the way to its diagnosis."""
    if not len(run.F):
        return
    work = partial(for_visitor, "Grading it", headline_of, run.without_problem(), reference)
    identity = run, len(run), reference is not None and visitor().front
    headline, is_good = memoised("headline", identity, work)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        with st.container(width="content"):
            finding(f"At the end, {headline[0].lower()}{headline[1:]}")
        st.page_link(
            page("selection"),
            label=f":blue[{'See the diagnosis' if is_good else 'Find out why'} →]",
            query_params={"view": "diagnosis"} | ({} if reference is None else {"judge": "upload"}),
        )


def shape_line(run: Run, number: int) -> None:
    points = generation_points(run, number)
    if len(points.F):
        front = points.F, points.objectives, points.behind
        describe = partial(for_visitor, "Finding its shape", shape_sentence, *front)
        sentence = memoised("shape sentence", points.identity, describe)
        finding(f"The front of generation {number}: {sentence}")
        if "p = " in sentence and (own := _own_p(run, number)):
            st.caption(escape_markdown(f"This p is fitted to the whole front afterwards. {own}"))


def _own_p(run: Run, number: int) -> str:
    if "p" in curves_in(run.generation(number).decision.model):
        return "The curve shows the p that the rule itself gave."
    model = generation_shape(run.generation(number)) if fits_its_own_p(run) else None
    if model is None:
        return ""
    return (
        f"The curve shows the estimate that {run.spec.algorithm_title} itself selected with: "
        f"{model.curvature}."
    )


def indicator_row(run: Run, number: int, reference: Floats | None) -> None:
    """Every indicator of a generation, against the visitor's front or else the run's yardstick."""
    own_front = reference is not None
    yardstick = run.yardstick() if reference is None else Yardstick.shared(reference)
    F = run.generation(number).front().F
    if yardstick is None or not len(F):
        st.caption(f"Generation {number} has no feasible solution, so it has no indicators.")
        return
    identity = run, number, len(run), own_front and visitor().front
    values = memoised("indicators", identity, lambda: yardstick.measure_all(F, samples=2**15))
    with st.container(horizontal=True):
        st.metric("Generation", number)
        for name, value in values.items():
            st.metric(yardstick.label(name), format_number(value), help=INDICATORS[name].meaning)
    corner = run.objectives.flip(yardstick.box(F)[1])
    point = ", ".join(map(format_number, np.asarray(corner).tolist()))
    st.caption(
        f"{_basis(run, own_front)} HV's reference point is ({point}), in the objectives' own units."
    )


def _basis(run: Run, own_front: bool) -> str:
    if own_front:
        return "Measured against your front."
    if run.true_front is None:
        return "No true front is known, so HV alone is shown, in a box around the latest front."
    entry = entry_of(run.spec.problem)
    note = entry.front_note if entry else ""
    return f"Measured against {len(run.true_front):,} points of the true front. {note}"
