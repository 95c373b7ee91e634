"""The Problems view: type a problem, see it checked, and run it."""

import streamlit as st

from explorer.errors import InputError
from explorer.figures.common.space import Space
from explorer.figures.data import probe_figure
from explorer.files.text.decoding import decode
from explorer.filesystem import bundled
from explorer.phrases import counted
from explorer.problems.base import ArrayProblem
from explorer.problems.external import check_problem
from explorer.problems.formulas import (
    Definition,
    Formula,
    FormulaError,
    Variable,
    build_problem,
    from_toml,
)
from explorer.problems.formulas.operations import FUNCTIONS
from explorer.problems.formulas.probe import POINTS, probe
from explorer.problems.formulas.typesetting import problem_latex
from explorer.runs.spec import RunSpec
from explorer.ui.components.downloads import download
from explorer.ui.components.scene import scene
from explorer.ui.components.uploads import file_input
from explorer.ui.layout import errors_shown, escape_markdown, finding, show_error
from explorer.ui.navigation import page
from explorer.ui.server.services import visitor
from explorer.ui.state import current_run
from explorer.ui.state.callbacks import with_value
from explorer.ui.state.memo import memoised
from explorer.ui.state.run_address import algorithm_menu, algorithm_named
from explorer.ui.views.data.draft import ProblemDraft
from explorer.ui.views.data.problem_form import MOST_ROWS, Places, problem_form, show_fault

_SLOT = "draft"
_EXAMPLES = (("Example: tin can", "tin-can.toml"), ("Example: ZDT1", "zdt1.toml"))
_BLANK = Definition(
    "My problem",
    (Variable("x1", "0", "1"), Variable("x2", "0", "1")),
    (Formula("f1", ""), Formula("f2", "")),
)
_LANGUAGE = f"""
`+ - * / ^`, brackets, `pi` and `e`.

{", ".join(f"`{name}`" for name in FUNCTIONS)}.

`x2..x30` is a list, and operations act on each of its members: `sum((x2..x30 - 0.5)^2)`.

A choice is written `if(x1 > 0, a, b)`.
"""


def problems_view() -> None:
    draft = visitor().kept.get(_SLOT) or _start(_example("tin-can.toml"))
    with st.sidebar:
        name = st.text_input("Problem name", draft.name, key=f"{draft.key}.name", live=True)
        draft.name, actions = name, st.container()
        _starting_points(draft)
        st.expander("What a formula can hold").markdown(_LANGUAGE)
    form, preview = st.columns([6, 5], gap="medium")
    with form, st.container(gap="xsmall"):
        fits = sum(map(len, draft.rows.values())) <= MOST_ROWS
        places = problem_form(draft) if fits else {}
        if not fits:
            st.info(f"The form holds {MOST_ROWS} entries. To change this problem, edit its file.")
    with preview:
        with st.container():
            problem = _check(draft, places)
        if draft.last_valid:  # it stays while a formula is half typed, so the page holds still
            _preview(draft.last_valid, typeset=fits)
    with actions:
        _actions(problem)


def _check(draft: ProblemDraft, places: Places) -> ArrayProblem | None:
    """The draft's problem, with a sentence on it; or None, with the fault shown where it is."""
    definition = draft.definition()
    try:
        problem = draft.last_valid = memoised("problem", definition, lambda: _checked(definition))
    except InputError as error:
        if isinstance(error, FormulaError) and error.place and error.place[:2] in places:
            with places[error.place[:2]]:
                show_fault(error)
            finding(
                "Mend the marked entry."
                + " Below is the last valid version." * bool(draft.last_valid)
            )
        else:
            show_error(error)
        return None
    constraints = problem.n_ieq_constr + problem.n_eq_constr
    sizes = (problem.n_var, "variable"), (problem.n_obj, "objective"), (constraints, "constraint")
    counts = ", ".join(counted(*size) for size in sizes)
    finding(f"{counts}. {'Smooth' if problem.smooth else 'Not smooth, which can stall Newton'}.")
    return problem


def _checked(definition: Definition) -> ArrayProblem:
    problem = build_problem(definition)
    check_problem(problem)
    return problem


def _example(file: str) -> Definition:
    return from_toml((bundled("assets") / "samples" / file).read_text(encoding="utf-8"))


def _start(definition: Definition) -> ProblemDraft:
    draft = visitor().kept[_SLOT] = ProblemDraft.of(definition)
    return draft


def _starting_points(draft: ProblemDraft) -> None:
    own = {f"Yours: {name}": text for name, text in visitor().formulas.items()}
    examples, menu = dict(_EXAMPLES), f"{draft.key}.start"

    def start_from_menu(choice: str) -> None:
        if choice in own:
            _start(from_toml(own[choice]))
        else:
            _start(_example(examples[choice]) if choice in examples else _BLANK)

    def start_from_file(name: str, data: bytes) -> None:
        _start(from_toml(decode(data)[0]))

    st.selectbox(
        "Start again from",
        ["An empty form", *examples, *own],
        None,
        key=menu,
        on_change=with_value(menu, start_from_menu),
        placeholder="An empty form or an example",
    )
    file_input("Load a TOML file", "problem", start_from_file, 10**6)


def _preview(problem: ArrayProblem, *, typeset: bool) -> None:
    sample = memoised("probe", problem, lambda: probe(problem))
    with st.container():
        for warning in sample.warnings:
            st.warning(escape_markdown(warning))
    figure = probe_figure(Space(problem.objectives, parallel=False), sample)
    scene(figure, "probe", "The objectives at random points", height="22rem")
    caption = f"{POINTS} random points within the bounds"
    caption += ", in the first three objectives" * (problem.n_obj > 3)
    st.caption(caption + ", equality constraints aside" * bool(problem.n_eq_constr) + ".")
    if typeset:
        st.latex(problem_latex(from_toml(problem.spec.formulas)))


def _actions(problem: ArrayProblem | None) -> None:
    menu = algorithm_menu()
    word = st.selectbox(
        "Algorithm",
        list(menu),
        list(menu).index("age-moea-ii"),
        format_func=menu.__getitem__,
        key="draft.algorithm",
        persist_state="session",
    )
    with st.container(horizontal=True, gap="xsmall"):
        run = st.button(
            "Run it", type="primary", icon=":material/play_arrow:", disabled=not problem
        )
        text, stem = (problem.spec.formulas, problem.spec.name) if problem else ("", "")
        download("Save as TOML", lambda: text, stem, ".toml", disabled=not problem)
    offer = st.button(
        "Add to the problem menus",
        type="tertiary",
        icon=":material/playlist_add:",
        disabled=not problem,
        help="On Run and Compare, until the server stops. Running it adds it too.",
    )
    if problem and (run or offer):
        visitor().formulas[problem.spec.name] = text
        if offer:
            st.toast(f"{escape_markdown(stem)} is in the problem menus.")
            return
        with errors_shown():
            current_run.open_run(RunSpec.plan(algorithm_named(word), problem.spec))
            st.switch_page(page("run"))
