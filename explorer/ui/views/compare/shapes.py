"""The Shapes view: rules by shapes as a coloured table, over a gallery of one rule's fronts."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from explorer.algorithms.catalogue import ALGORITHMS
from explorer.algorithms.interface import AlgorithmEntry
from explorer.figures.compare.shapes import GalleryPanel, gallery
from explorer.objectives import Objectives
from explorer.problems.catalogue import true_front
from explorer.problems.from_front import front_spec
from explorer.runs.query import PYTHON
from explorer.runs.spec import RunSpec
from explorer.studies.running.background import BackgroundStudy
from explorer.studies.shapes import report
from explorer.studies.shapes.grades import Grades, ShapeGrade, grades_of
from explorer.studies.shapes.plan import OWN_FRONT, front_instance, shape_instances, shape_study
from explorer.studies.shapes.stored import stored_grades
from explorer.studies.study import Instance, Study
from explorer.ui.components.scene import is_phone, scene
from explorer.ui.layout import errors_shown, escape_markdown, finding
from explorer.ui.navigation import page
from explorer.ui.server.services import visitor
from explorer.ui.state import address, current_run
from explorer.ui.state.memo import memoised
from explorer.ui.state.run_address import algorithm_in_version, algorithm_menu
from explorer.ui.views.compare import study_control
from explorer.ui.views.compare.table import show_links, show_sheet

_USUAL_RULE = "age-moea-ii"
_COLOURS = (
    f"Blue is below {report.GOOD:g}, light orange from {report.WEAK:g}, and dark orange with bold "
    f"figures from {report.POOR:g}."
)


@dataclass(frozen=True)
class _Test:
    """`rules` is by label, and `words` has each label's word in an address."""

    rules: dict[str, AlgorithmEntry]
    words: dict[str, str]
    instances: list[Instance]
    backgrounds: dict[str, BackgroundStudy]

    @property
    def shapes(self) -> list[str]:
        return [instance.title for instance in self.instances]


def show_shapes() -> None:
    words = {label: word for word, label in algorithm_menu().items()}
    rules = {label: algorithm_in_version(word) for label, word in words.items()}
    own = {label: rules[label] for label, word in words.items() if word not in ALGORITHMS}
    shapes, fronts = shape_instances(), _choose_front()
    # The catalogue on the eight shapes is stored, so only what is the user's has to be run.
    missing = {"own rules": shape_study(own, shapes), "own front": shape_study(rules, fronts)}
    backgrounds = {slot: _running(slot, study) for slot, study in missing.items() if len(study)}
    test = _Test(rules, words, fronts + shapes, backgrounds)
    with st.sidebar:
        st.caption(f"{report.METHOD} {_COLOURS}")
        for each in fronts:
            st.caption(f"On your front there are {each.pop_size} places.")
        if not own:
            st.caption("To test a rule of yours, start the app with `--algorithm file.py:name`.")
    unfinished = (slot for slot, each in backgrounds.items() if not each.progress.complete)
    busy = (slot for slot, each in backgrounds.items() if each.busy)
    if slot := next(busy, None) or next(unfinished, None):
        study_control.follow(slot, backgrounds[slot], partial(_show, test))
    else:
        _show(test)


def _choose_front() -> list[Instance]:
    front = visitor().front
    with st.sidebar, errors_shown():
        if front is None:
            st.page_link(page("data"), label=":blue[Load a front, to see which rule suits it]")
        elif address.toggle(f"Add {escape_markdown(front.name)}", "own"):
            return [front_instance(memoised("front problem", (front,), lambda: front_spec(front)))]
    return []


def _running(slot: str, study: Study) -> BackgroundStudy:
    """An edit of a rule's file, or another front, makes another study."""
    earlier = study_control.kept(slot)
    return earlier if earlier and earlier.study == study else study_control.start(slot, study)


def _grades(test: _Test) -> Grades:
    """The user's rules first, and the others from the best on their front or at their worst."""
    grades: Grades = {label: dict(stored_grades().get(label, {})) for label in test.rules}
    find = partial(study_control.store().read, fronts=True)
    for background in test.backgrounds.values():
        for label, line in grades_of(background.study, find).items():
            grades[label] |= line
    settled = OWN_FRONT in test.shapes and not any(each.busy for each in test.backgrounds.values())

    def place(label: str) -> float:
        if test.words[label].startswith(PYTHON):
            return -1.0
        if settled:
            return grades[label][OWN_FRONT].ratio if OWN_FRONT in grades[label] else np.inf
        return max(grade.ratio for grade in stored_grades()[label].values())

    return {label: grades[label] for label in sorted(grades, key=place)}


def _show(test: _Test) -> None:
    state = tuple((each, each.finished, each.busy) for each in test.backgrounds.values())
    grades = memoised("shape grades", state, partial(_grades, test))
    labels, shapes = list(grades), test.shapes
    headline, table = st.container(), st.container()
    with st.container(horizontal=True, vertical_alignment="center"):
        label = _choose_rule(test)
        opened = _show_opened(test, label, grades[label])
    with headline:
        sentences = report.front_verdict(grades), report.rule_verdict(label, grades[label])
        is_busy = any(each.busy for each in test.backgrounds.values())
        if sentence := " ".join(filter(None, sentences[is_busy:])):
            finding(sentence)
    tints = {
        (row, column): _tint(round(grades[rule][shape].ratio, 2))
        for row, rule in enumerate(labels)
        for column, shape in enumerate(shapes, start=1)
        if shape in grades[rule]
    }
    with table:
        show_sheet(
            report.sheet_of(grades, shapes),
            "shapes",
            "Each rule's IGD on each shape, as a multiple of the best",
            height="max(14rem, 100vh - 30rem)",
            pickable=list(tints),
            picked=(labels.index(label), 1 + shapes.index(opened)) if opened else None,
            tints=tints,
            on_pick=lambda spot: _open(test, grades, labels[spot[0]], shapes[spot[1] - 1]),
        )
    across = 3 if is_phone() else len(shapes)
    scene(
        memoised("gallery", (state, label, across), partial(_gallery, test, grades[label], across)),
        "gallery",
        "Each front, with the points that this rule kept on it",
        height="30rem" if across < len(shapes) else "max(13rem, 16vw)",
        on_pick=lambda number: _open(test, grades, label, shapes[number]),
    )


def _choose_rule(test: _Test) -> str:
    labels = {word: label for label, word in test.words.items()}
    usual = next((word for word in labels if word.startswith(PYTHON)), _USUAL_RULE)
    look = {"label_visibility": "collapsed", "width": 240}
    return labels[address.choice("Rule", labels, "rule", kind="menu", default=usual, **look)]


def _tint(ratio: float) -> str:
    if ratio < report.WEAK:
        return "good" if ratio < report.GOOD else ""
    return "weak" if ratio < report.POOR else "poor"


def _gallery(test: _Test, line: Mapping[str, ShapeGrade], across: int) -> go.Figure:
    panels = []
    for instance in test.instances:
        problem, grade = instance.problem, line.get(instance.title)
        front = np.asarray(true_front(problem))
        objectives = getattr(problem, "objectives", Objectives.numbered(problem.n_obj))
        words, kept = (f"{report.ratio_text(grade.ratio)}×", grade.F) if grade else ("–", front[:0])
        panels.append(GalleryPanel(instance.title, words, objectives, front, kept))
    return gallery(panels, across)


def _median_run(test: _Test, label: str, shape: str, grade: ShapeGrade) -> RunSpec:
    instance = test.instances[test.shapes.index(shape)]
    study = shape_study({label: test.rules[label]}, [instance])
    return study.cell(instance, study.configs[0], grade.seed).spec


def _open(test: _Test, grades: Grades, label: str, shape: str) -> None:
    address.set_choice("rule", test.words[label])
    if grade := grades[label].get(shape):
        current_run.open_run(_median_run(test, label, shape, grade))


def _show_opened(test: _Test, label: str, line: Mapping[str, ShapeGrade]) -> str | None:
    """The shape on which this rule's median run is the current run, if any."""
    live = current_run.live_run()
    for shape, grade in line.items():
        if live and live.run.spec == _median_run(test, label, shape, grade):
            st.markdown(f"Its median run on **{shape}** is open on:", width="content")
            show_links("run", "selection", "geometry")
            return shape
    st.markdown("Click a figure or a picture to open that run.")
    return None
