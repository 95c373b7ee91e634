"""The controls that choose a run."""

import math
from collections.abc import Callable, Iterable, Mapping
from types import MappingProxyType
from typing import Any

import streamlit as st

from explorer import limits
from explorer.algorithms.catalogue import ALGORITHMS
from explorer.algorithms.interface import NATIVE, PYMOO, AlgorithmEntry
from explorer.errors import InputError
from explorer.files.points_file import points_in
from explorer.parameters import ANY_SIZE, Parameter, as_given
from explorer.problems.catalogue import PROBLEMS, SUITES, get_problem
from explorer.problems.spec import FrontSpec, ProblemSpec
from explorer.runs.query import FORMULAS, FRONT, PARAMETERS, PYTHON, algorithm_word, problem_word
from explorer.runs.spec import MAX_SEED, RunSpec
from explorer.runs.starting_points import starting_points
from explorer.ui.components.uploads import file_input
from explorer.ui.layout import escape_markdown, show_error
from explorer.ui.server.services import services, visitor
from explorer.ui.state import address, current_run
from explorer.ui.state.heavy_work import for_visitor
from explorer.ui.state.run_address import (
    algorithm_in_version,
    algorithm_menu,
    algorithm_named,
    own_problem,
)

ENGINE_TITLES = MappingProxyType({NATIVE: "Native", PYMOO: "pymoo"})
ENGINE_HELP = (
    "The native baselines are far faster, and breed as the AGE family does. "
    "pymoo's give the very populations that pymoo itself gives."
)


@st.fragment
def run_form(shown: RunSpec) -> None:
    """Filled in from the run on screen. Nothing starts until Run is pressed."""
    key = f"form.{shown.key}"
    menu, shown_word = algorithm_menu(), algorithm_word(shown)
    if shown_word not in menu:
        st.caption(f"On screen is {escape_markdown(shown.title)}. This form starts another run.")
    word = _algorithm_field(menu, shown_word, f"{key}.algorithm")
    entry = algorithm_in_version(word)
    if entry.engine:
        on_pymoo = word == shown_word and not shown.native
        entry = algorithm_named(word, engine_field(PYMOO if on_pymoo else NATIVE, f"{key}.{word}"))
    make_problem = problem_fields(shown.problem, key)
    left, right = st.columns(2)
    pop_size = left.number_input(
        "Population", 2, limits.MAX_POPULATION, shown.pop_size, 10, key=f"{key}.size"
    )
    seed_place, button_place = st.columns(2, vertical_alignment="bottom")
    seed = seed_place.number_input("Seed", 0, MAX_SEED, max(shown.seed, 0), key=f"{key}.seed")
    pressed = button_place.button(
        "Run", type="primary", icon=":material/play_arrow:", width="stretch"
    )
    message_place = st.empty()
    with st.expander("Parameters"):
        units = ["generations", "evaluations"]
        unit = st.radio(
            "Budget in", units, int(not shown.generations), key=f"{key}.unit", horizontal=True
        )
        given = (
            shown.parameters
            if word == shown_word and (entry.engine == NATIVE) == shown.native
            else {}
        )
        parameters = parameter_fields(
            entry.parameters, given, f"{key}.{word}.{entry.engine}{entry.digest}"
        )
        epsilon = st.checkbox(
            "Adaptive ε-constraints",
            shown.epsilon_constraints,
            key=f"{key}.epsilon",
            help="Tolerate constraint violations at first, and less of them until half time.",
        )
        start = _choose_start(shown, key)
        st.caption(escape_markdown(entry.citation))
    usual = getattr(shown, unit) or getattr(shown, f"planned_{unit}")
    budget: dict[str, Any] = {
        unit: right.number_input(unit.capitalize(), 1, None, usual, 50, key=f"{key}.{unit}")
    }
    if not (pressed or entry.caution):
        return
    try:
        settings = {"pop_size": pop_size, "seed": seed, "epsilon_constraints": epsilon, **budget}
        problem = make_problem()
        if word.startswith(PYTHON):
            entry = algorithm_named(word)  # which says so if its file does not load now
        if not isinstance(start, tuple):
            start = starting_points(start, services().manager.problem(problem))
        spec = RunSpec.plan(entry, problem, parameters=parameters, initial=start, **settings)
        if spec.caution:
            message_place.warning(spec.caution)
        if pressed:
            current_run.open_run(spec)
            st.rerun()
    except InputError as error:
        with message_place:
            show_error(error)


def _algorithm_field(menu: Mapping[str, str], usual: str, key: str) -> str:
    """Streamlit's menus have no groups, so a family's heading stands for its first member."""
    titles, first_of = dict[str, str](), dict[str, str]()
    for word, title in menu.items():
        family = ALGORITHMS[word].family if word in ALGORITHMS else "Yours"
        first_of.setdefault(family, word)
        titles |= {family: f"— {family} —", word: title}

    if (heading := st.session_state.get(key)) in first_of:
        st.session_state[key] = first_of[heading]
    return st.selectbox(
        "Algorithm",
        list(titles),
        list(titles).index(usual if usual in menu else next(iter(menu))),
        format_func=titles.__getitem__,
        key=key,
        help="\n".join(f"- **{e.title}**: {e.description}" for e in ALGORITHMS.values()),
    )


def engine_field(usual: str, key: str) -> str:
    engines = list(ENGINE_TITLES)
    return st.radio(
        "Engine",
        engines,
        engines.index(usual),
        format_func=ENGINE_TITLES.__getitem__,
        key=f"{key}.engine",
        help=ENGINE_HELP,
        horizontal=True,
    )


def _choose_start(shown: RunSpec, key: str) -> Any:
    """The uploaded points, those of the run on screen, or none."""

    def take(name: str, data: bytes) -> None:
        visitor().kept["start"] = name, for_visitor("Reading the points", points_in, data)
        st.session_state[f"{key}.uploads"] = st.session_state.get(f"{key}.uploads", 0) + 1

    hint = "A row a point, with the variables under their names. Too few are filled up at random."
    file_input("Starting points", "start", take, visitor().max_file_bytes, help=hint)
    name, uploaded = visitor().kept.get("start", ("", None))
    ways = {"same": "This run's points"} if shown.initial else {}
    ways |= {"random": "Random points"} | ({"upload": name} if name else {})
    if len(ways) == 1:
        return ()
    # Each upload gets a new menu. A choice set in the old one is lost if a click comes meanwhile.
    uploads = st.session_state.get(f"{key}.uploads", 0)
    usual, menu = len(ways) - 1 if uploads else 0, f"{key}.start.{uploads}"
    way = st.selectbox("Start from", list(ways), usual, ways.__getitem__, key=menu)
    return {"same": shown.initial, "upload": uploaded}.get(way, ())


def problem_menu() -> dict[str, str]:
    """The problems on offer to this visitor: the word for each in an address, and its title."""
    own = {FORMULAS + name: f"{name} (your formulas)" for name in visitor().formulas}
    own |= {FRONT + name: f"{name} (your front)" for name in visitor().front_problems}
    python = {PYTHON + name: f"{name} (Python)" for name in services().manager.python_problems}
    return own | python | {name: entry.title for name, entry in PROBLEMS.items()}


def _groups() -> dict[str, list[str]]:
    """The catalogue's names by suite, and then by the shape of the front and other tags."""
    groups = {
        f"Suite: {suite}": [each.name for each in entries] for suite, entries in SUITES.items()
    }
    for tag in sorted({tag for entry in PROBLEMS.values() for tag in entry.tags}):
        groups[tag.capitalize()] = [name for name, entry in PROBLEMS.items() if tag in entry.tags]
    return groups


def problem_fields(shown: ProblemSpec, key: str) -> Callable[[], ProblemSpec]:
    """A problem's menu and sizes. The function returned may raise InputError for those sizes."""
    menu, shown_word = problem_menu(), problem_word(shown)
    place, words = st.container(), list(menu)
    groups = _groups()
    group = st.selectbox(
        "Find by suite or shape",
        list(groups),
        None,
        key=f"{key}.group",
        placeholder="Any suite or shape",
        label_visibility="collapsed",
    )
    words = groups[group] if group else words
    index = next((words.index(each) for each in (shown_word, "dtlz2") if each in words), 0)
    word = place.selectbox(
        "Problem", words, index, format_func=menu.__getitem__, key=f"{key}.problem.{group}"
    )
    if own := own_problem(word):
        about = "Its true front is not known."
        if isinstance(own, FrontSpec):
            about = f"Every solution is one of the front's {len(own.front):,} points."
        st.caption(f"{own.n_obj} objectives, {own.n_var} variables. {about}")
        return lambda: own
    entry, same, key = PROBLEMS[word], word == shown_word, f"{key}.{word}"
    st.caption(f"{entry.description} *{', '.join(entry.tags)}*")
    left, right = st.columns(2)
    usual = shown.n_obj if same else entry.default_n_obj
    n_obj = left.number_input(
        "Objectives", *entry.n_obj_range, usual, key=f"{key}.n_obj", disabled=entry.fixed_n_obj
    )
    usual = shown.n_var if same and n_obj == shown.n_obj else entry.default_n_var(n_obj)
    sizes = entry.fewest_n_var(n_obj), limits.MAX_VARIABLES, usual
    n_var = right.number_input(
        "Variables", *sizes, key=f"{key}.{n_obj}", disabled=entry.fixed_n_var
    )
    options = parameter_fields(entry.options, shown.options if same else {}, key)
    return lambda: get_problem(word, n_obj=n_obj, n_var=n_var, **options).spec


def parameter_fields(
    parameters: Iterable[Parameter], given: Mapping[str, float], key: str
) -> dict[str, Any]:
    """A field for each parameter. One that is derived by default may stay empty."""
    return {
        each.name: _parameter_field(each, given.get(each.name, each.default), f"{key}.{each.name}")
        for each in parameters
    }


def addressed_parameters(prefix: str, entry: AlgorithmEntry | None) -> dict[str, Any]:
    """The fields of a further algorithm, whose values stand in the address as `prefix.name`."""
    parameters, key = (
        (entry.parameters, f"{prefix}.{entry.name}.{entry.engine}") if entry else ((), prefix)
    )
    given = st.session_state.setdefault(key, {})
    for each in parameters:
        name = f"{prefix}.{each.name}"
        text = address.incoming(name)
        if text is not None or address.taken_back(name):
            try:
                value = text if text is None or each.choices else float(text)
                given[each.name] = each.default if value is None else each.check(value)
                st.session_state[f"{key}.{each.name}"] = _for_field(each, given[each.name])
            except ValueError:
                address.reject(name, str(text))
    values = parameter_fields(parameters, given, key)
    differing = {
        p.name: values[p.name] for p in parameters if values[p.name] not in (None, p.default)
    }
    changed = {name: str(value) for name, value in as_given(parameters, differing).items()}
    names = st.session_state.setdefault(f"{prefix}.names", {*PARAMETERS})
    names |= values.keys()  # those of a user's rule must go again when another is chosen
    address.write({f"{prefix}.{name}": changed.get(name) for name in sorted(names)})
    return values


def _step(parameter: Parameter) -> float:
    if parameter.whole:
        return 1
    if parameter.high == ANY_SIZE:  # only the default tells what size is usual
        return 10 ** (math.ceil(math.log10(abs(parameter.default or 1))) - 1)
    return 1 if parameter.high > 20 else 0.1


def _for_field(parameter: Parameter, value: float | None) -> Any:
    """In the type that the parameter's field holds: a bool if it is a checkbox."""
    if parameter.whole and (parameter.low, parameter.high) == (0, 1):
        return bool(value)
    return None if value is None else int(value) if parameter.whole else float(value)


def _parameter_field(parameter: Parameter, value: float | None, key: str) -> float | None:
    hint, shown = parameter.help or None, _for_field(parameter, value)
    if words := parameter.choices:
        look: dict[str, Any] = {"key": key, "help": hint, "placeholder": "automatic"}
        # Only a menu that starts empty can be emptied again.
        st.session_state.setdefault(key, shown)
        return st.selectbox(parameter.label, range(len(words)), None, words.__getitem__, **look)
    if isinstance(shown, bool):
        return int(st.checkbox(parameter.label, shown, key=key, help=hint))
    kind: Any = int if parameter.whole else float
    return st.number_input(
        parameter.label,
        kind(parameter.low),
        kind(parameter.high),
        shown,
        step=kind(_step(parameter)),
        format="%d" if parameter.whole else "%g",
        key=key,
        help=hint,
        placeholder="automatic",
    )
