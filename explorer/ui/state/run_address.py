"""The run that an address names, which may be on one of the visitor's own problems."""

from collections.abc import Mapping

from explorer.algorithms.catalogue import ALGORITHMS, find_algorithm
from explorer.algorithms.interface import NATIVE, AlgorithmEntry
from explorer.errors import InputError
from explorer.problems.external import spec_of
from explorer.problems.formulas import problem_from_toml
from explorer.problems.from_front import front_spec
from explorer.problems.spec import ProblemSpec
from explorer.runs.query import FORMULAS, FRONT, PYTHON, from_query, to_query
from explorer.runs.spec import OWN_CODE, RunSpec
from explorer.ui.server.services import services, visitor

CODE_VERSION = "code_version"
_NO_FRONT = "You do not have this run's front. Load the front, or the saved run, on the Data page."


def address_of(spec: RunSpec) -> dict[str, str]:
    """With the version of a rule's file, so that a reload after an edit shows the same run."""
    is_watched = not spec.entry and spec.algorithm in services().manager.own_algorithms
    return to_query(spec) | ({CODE_VERSION: spec.versions[OWN_CODE]} if is_watched else {})


def spec_in(query: Mapping[str, object]) -> RunSpec:
    word = str(query.get("algorithm", ""))
    version = str(query.get(CODE_VERSION, ""))
    own = algorithm_in_version(word, version) if word.startswith(PYTHON) else None
    initial = visitor().starts_by_digest.get(str(query["start"])) if "start" in query else ()
    if initial is None:
        raise InputError("You do not have this run's starting points. Upload them again.")
    if "digest" not in query:
        return from_query(query, own_problem(str(query.get("problem", ""))), own, initial)
    problem = visitor().problems_by_digest.get(str(query["digest"]))
    if problem is None and str(query.get("problem")).startswith(FRONT):
        problem = _uploaded_front(str(query["digest"]))
    if problem is None:
        raise InputError("You do not have this run's formulas. Type or load them on the Data page.")
    return from_query(query, problem, own, initial)


def _uploaded_front(digest: str) -> ProblemSpec:
    """After a restart, a run's front is at hand again once its file has been loaded."""
    front = visitor().front
    if front is None or (problem := front_spec(front)).digest != digest:
        raise InputError(_NO_FRONT)
    return problem


def algorithm_menu() -> dict[str, str]:
    """The algorithms on offer: the word for each in an address, and its title."""
    own = services().manager.own_algorithms
    yours = {PYTHON + name: f"{name} ({own.file_name(name)})" for name in own}
    return yours | {name: entry.title for name, entry in ALGORITHMS.items()}


def algorithm_named(word: str, engine: str = NATIVE) -> AlgorithmEntry:
    """One of the host's own is loaded from its file as that is now."""
    if word.startswith(PYTHON):
        return services().manager.own_algorithms.entry(word.removeprefix(PYTHON))
    return find_algorithm(word, engine)


def algorithm_in_version(word: str, version: str = "") -> AlgorithmEntry:
    """As `algorithm_named`, but an edit takes away no version that has loaded before.

    `code_changes` says so above the page whenever the file differs from the run's version.
    """
    if word.startswith(PYTHON):
        return services().manager.own_algorithms.in_version(word.removeprefix(PYTHON), version)
    return algorithm_named(word)


def own_problem(word: str) -> ProblemSpec | None:
    """The visitor's formulas or front, or the host's Python problem, if `word` names one."""
    name = word.partition(":")[2]
    if word.startswith(FORMULAS):
        if name not in visitor().formulas:
            raise InputError(
                f"You have no problem called {name}. Type or load it on the Data page."
            )
        return problem_from_toml(visitor().formulas[name]).spec
    if word.startswith(FRONT):
        if name not in visitor().front_problems:
            raise InputError(_NO_FRONT)
        return visitor().front_problems[name]
    if word.startswith(PYTHON):
        if name not in services().manager.python_problems:
            raise InputError(f"The server was not started with --problem file.py:{name}.")
        return spec_of(services().manager.python_problems[name])
    return None
