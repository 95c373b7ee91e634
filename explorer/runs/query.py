"""A run's spec as query parameters, and back."""

from collections.abc import Mapping
from typing import Any

from explorer.algorithms.catalogue import ALGORITHMS
from explorer.algorithms.interface import PYMOO, AlgorithmEntry
from explorer.errors import InputError
from explorer.page_names import is_control
from explorer.parameters import as_given
from explorer.problems.catalogue import PROBLEMS, find_problem, get_problem
from explorer.problems.spec import FrontSpec, ProblemSpec, digest
from explorer.runs.spec import Points, RunSpec

FORMULAS, PYTHON, FRONT = "formulas:", "python:", "front:"
_SIZES = "n_obj", "n_var"
_BUDGET = "pop_size", "generations", "evaluations", "seed", "horizon"
PARAMETERS = tuple({p.name: p for entry in ALGORITHMS.values() for p in entry.parameters})
CHOICES = frozenset(p.name for entry in ALGORITHMS.values() for p in entry.parameters if p.choices)
"""The parameters that are given as words."""
_OPTIONS = tuple({option.name: option for entry in PROBLEMS.values() for option in entry.options})
_RUN = "algorithm", "problem", "digest", "start", *_SIZES, *_BUDGET, "epsilon_constraints", "engine"
NAMES = (*_RUN, *PARAMETERS, *_OPTIONS)
"""Those that do not depend on a user's rule."""


def algorithm_word(spec: RunSpec) -> str:
    return spec.algorithm if spec.entry else PYTHON + spec.algorithm


def problem_word(problem: ProblemSpec) -> str:
    if isinstance(problem, FrontSpec):
        return FRONT + problem.name
    return (FORMULAS if problem.formulas else PYTHON if problem.external else "") + problem.name


def parameter_word(name: str, problem: str) -> str:
    """A user's parameter may have any name. One that is taken gets a prefix."""
    options = PROBLEMS[problem].options if problem in PROBLEMS else ()
    taken = is_control(name) or name in (*_RUN, *(option.name for option in options))
    return f"algorithm.{name}" if taken else name


def given_parameters(spec: RunSpec) -> dict[str, float | str]:
    """Those that differ from their defaults, as a user writes them."""
    return as_given(spec.entry.parameters if spec.entry else (), spec.changed_parameters)


def to_query(spec: RunSpec) -> dict[str, str]:
    """Sizes and budget in full; of the rest, what differs from the defaults."""
    problem = spec.problem
    query: dict[str, object] = {"algorithm": algorithm_word(spec), "problem": problem_word(problem)}
    if problem.digest:
        query["digest"] = problem.digest
    elif not problem.external:
        usual = find_problem(problem.name).default_n_var(problem.n_obj)
        query |= {
            "n_obj": problem.n_obj,
            "n_var": None if problem.n_var == usual else problem.n_var,
        }
        query |= problem.options
    query |= {name: getattr(spec, name) for name in _BUDGET}
    query["epsilon_constraints"] = 1 if spec.epsilon_constraints else None
    query["engine"] = spec.engine if spec.native else None
    query["start"] = digest(str(spec.initial)) if spec.initial else None
    query |= {parameter_word(k, problem.name): v for k, v in given_parameters(spec).items()}
    return {name: str(value) for name, value in query.items() if value is not None}


def from_query(
    query: Mapping[str, object],
    problem: ProblemSpec | None = None,
    own: AlgorithmEntry | None = None,
    initial: Points = (),
) -> RunSpec:
    """`problem` and `own` stand in for the query's, which only the catalogue could resolve."""

    def numbers(names: tuple[str, ...]) -> dict[str, Any]:
        return {name: _value(name, query[name]) for name in names if name in query}

    # An unescaped + in an address reads as a space.
    algorithm = str(query.get("algorithm", "age-moea-ii")).replace("  ", "++")
    word = str(query.get("problem", "dtlz2"))
    name = problem.name if problem else find_problem(word).name
    own_words = {parameter_word(p.name, name): p.name for p in (own.parameters if own else ())}
    options = tuple(option for option in _OPTIONS if option not in own_words)
    problem = problem or get_problem(word, **numbers((*_SIZES, *options))).spec
    settings = numbers((*PARAMETERS, *own_words))
    return RunSpec.plan(
        own or algorithm,
        problem,
        **numbers(_BUDGET),
        parameters={own_words.get(key, key): value for key, value in settings.items()},
        epsilon_constraints=str(query.get("epsilon_constraints", 0)).lower() in ("1", "true"),
        initial=initial,
        engine=str(query.get("engine", PYMOO)),
    )


def _value(name: str, text: object) -> object:
    try:
        value = float(str(text))
    except ValueError:
        if name in CHOICES:
            return text
        raise InputError(f"In the address, {name} must be a number, not {text!r}.") from None
    return int(value) if value.is_integer() else value
