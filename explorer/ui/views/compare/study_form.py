"""The Study view: a form that writes a study file, or that file itself."""

import re
from typing import Any

import streamlit as st
import tomli_w

from explorer import limits
from explorer.algorithms.interface import NATIVE, AlgorithmEntry
from explorer.errors import InputError
from explorer.indicators import INDICATORS
from explorer.phrases import counted
from explorer.runs.query import FORMULAS, FRONT, PYTHON
from explorer.studies.study import Study
from explorer.studies.study_file import DEFAULT_INDICATORS, MAX_SEEDS
from explorer.ui.components.downloads import download
from explorer.ui.components.run_form import parameter_fields, problem_menu
from explorer.ui.components.uploads import file_input
from explorer.ui.layout import escape_markdown, finding, show_error
from explorer.ui.server.services import visitor
from explorer.ui.state import address
from explorer.ui.state.run_address import algorithm_menu, algorithm_named
from explorer.ui.views.compare import study_control

_EXAMPLE: dict[str, Any] = {
    "seeds": 7,
    "pop_size": 60,
    "generations": 80,
    "algorithms": ["nsga-ii", "age-moea", "age-moea-ii"],
    "problems": ["zdt1", "dtlz2", "wfg4"],
}
EXAMPLE = tomli_w.dumps({"title": "Example study", "engine": NATIVE, **_EXAMPLE})
_NEWTON = {"Without": [False], "With": [True], "Both": [False, True]}
_MOST_TEXT = 200_000
_KEPT: dict[str, Any] = {"persist_state": "session"}


def show_planning() -> None:
    with st.sidebar:
        ways = {"form": "Form", "file": "Study file"}
        way = address.choice("Plan with", ways, "plan", kind="tabs", width="stretch")
    text = _form() if way == "form" else _file()
    try:
        study = study_control.checked(text)
    except InputError as error:
        show_error(error)
        return
    finding(_size(study))
    for caution in study.cautions():
        st.warning(escape_markdown(caution))
    with st.container(horizontal=True):
        pressed = st.button("Start the study", type="primary", icon=":material/play_arrow:")
        hint = "Run it anywhere with: pareto-explorer study study.toml"
        download("Download the study file", lambda: text, "study", ".toml", help=hint)
    if (earlier := study_control.kept(study_control.OWN)) and earlier.busy:
        st.caption("This stops the study under way. Its finished runs stay stored.")
    if pressed:
        study_control.start_own(text)
        st.query_params.update(view="results", of=study_control.OWN)
        st.rerun()


def _size(study: Study) -> str:
    parts = len(study.configs), len(study.instances), len(study.seeds)
    product = " × ".join(map(counted, parts, ("algorithm", "problem", "seed")))
    return f"{product} = {counted(len(study), 'run')}. Runs that are stored are not run again."


def _form() -> str:
    not_in_a_file = PYTHON, FRONT
    menu = {word: t for word, t in problem_menu().items() if not word.startswith(not_in_a_file)}
    names = st.multiselect(
        "Algorithms",
        list(titles := algorithm_menu()),
        _EXAMPLE["algorithms"],
        format_func=titles.__getitem__,
        key="study.algorithms",
        help="The others are tested against the last one, unless you choose another later.",
        **_KEPT,
    )
    with st.container(horizontal=True):
        algorithms = [each for name in names for each in _variants(algorithm_named(name))]
    left, right = st.columns([2, 1])
    words = left.multiselect(
        "Problems",
        list(menu),
        _EXAMPLE["problems"],
        format_func=menu.__getitem__,
        key="study.problems",
        **_KEPT,
    )
    n_obj = right.multiselect(
        "Objectives",
        range(limits.MIN_OBJECTIVES, limits.MAX_OBJECTIVES + 1),
        placeholder="Each problem's usual",
        key="study.n_obj",
        help="For the problems that let the number vary.",
        **_KEPT,
    )
    problems = [
        {"formulas": visitor().formulas[word.removeprefix(FORMULAS)]}
        if word.startswith(FORMULAS)
        else word
        for word in words
    ]
    plan = (
        {"title": "Your study", "engine": NATIVE}
        | _budget()
        | ({"n_obj": sorted(n_obj)} if n_obj else {})
    )
    plan |= {"algorithms": algorithms, "problems": problems}
    text = st.session_state["study.form"] = tomli_w.dumps(plan, multiline_strings=True)
    return text


def _variants(entry: AlgorithmEntry) -> list[dict[str, Any] | str]:
    key = f"study.{entry.name}"
    with st.popover(escape_markdown(entry.title), icon=":material/tune:"):
        newton = st.radio(
            "Newton's method at the end",
            list(_NEWTON),
            horizontal=True,
            key=f"{key}.newton",
            help="Its cost comes out of the budget, so the run before it is shorter.",
            **_KEPT,
        )
        archive = st.toggle(
            "Also measure its archive",
            key=f"{key}.archive",
            help="A second column, for as many points chosen from everything that it evaluated.",
            disabled=newton == "With",
            **_KEPT,
        )
        sweep = _sweep(entry, key)
        # Fields lose their values while another view is shown, so those are kept here.
        before = st.session_state.get(f"{key}.values", {})
        values = parameter_fields(entry.parameters, before, key)
    changed = {p.name: values[p.name] for p in entry.parameters if values[p.name] != p.default}
    changed = {name: value for name, value in changed.items() if value is not None}
    st.session_state[f"{key}.values"] = changed
    changed = changed | sweep
    plain = {"archive": True} if archive else {}
    settings = (changed | ({"newton": True} if refined else plain) for refined in _NEWTON[newton])
    name = f"{entry.citation}:{entry.name}" if entry.digest else entry.name
    return [{"name": name, **each} if each else name for each in settings]


def _sweep(entry: AlgorithmEntry, key: str) -> dict[str, list[float | str]]:
    """What is no number is left as it is, for the study file's check to name."""
    labels = {each.name: each.label for each in entry.parameters}
    hint = "Each value makes a column, and Results draws the indicator against them."
    name = st.selectbox(
        "Sweep", list(labels), None, labels.__getitem__, f"{key}.sweep", hint, **_KEPT
    )
    if name is None:
        return {}
    text = st.text_input("Its values", key=f"{key}.swept", placeholder="5, 10, 30", **_KEPT)
    values = list(map(_number, re.findall(r"[^\s,;\[\]]+", text)))
    return {name: values} if values else {}


def _number(word: str) -> float | str:
    try:
        return float(word)
    except ValueError:
        return word


def _budget() -> dict[str, Any]:
    fields = (
        ("seeds", "Seeds", 1, MAX_SEEDS),
        ("pop_size", "Population", 2, limits.MAX_POPULATION),
        ("generations", "Generations", 1, 10**6),
    )
    *places, last = st.columns([2, 2, 2, 3])
    plan: dict[str, Any] = {
        name: place.number_input(label, low, high, _EXAMPLE[name], key=f"study.{name}", **_KEPT)
        for place, (name, label, low, high) in zip(places, fields, strict=True)
    }
    plan["curves"] = last.multiselect(
        "Convergence curves",
        list(INDICATORS),
        DEFAULT_INDICATORS,
        format_func=lambda name: INDICATORS[name].label,
        key="study.curves",
        help="Every indicator is measured at the end. These are also measured along the way.",
        **_KEPT,
    )
    st.caption(
        f"Every algorithm gets {plan['pop_size'] * plan['generations']:,} evaluations a run."
    )
    return plan


def _file() -> str:
    def load(name: str, data: bytes) -> None:
        if len(data) > _MOST_TEXT:
            raise InputError(f"A study file may have up to {_MOST_TEXT:,} characters.")
        st.session_state["study.text"] = data.decode("utf-8-sig", "replace")

    def from_form() -> None:
        st.session_state["study.text"] = st.session_state.get("study.form", EXAMPLE)

    with st.sidebar:
        file_input("Open a study file", "study", load, 10**6, type="toml")
    st.sidebar.button("Fill in from the form", on_click=from_form)
    if "study.text" not in st.session_state:
        st.session_state["study.text"] = (
            st.session_state.get("study.form") or study_control.latest_text() or EXAMPLE
        )
    return st.text_area("Study file", height=400, max_chars=_MOST_TEXT, key="study.text", **_KEPT)
