"""From what a user typed, or what a record kept, to a problem."""

from functools import lru_cache
from pathlib import Path
from typing import Any

from pymoo.core.problem import Problem

from explorer.errors import InputError
from explorer.problems.catalogue import entry_of, find_problem, get_problem
from explorer.problems.domain import domain_of
from explorer.problems.external import load_python_problem
from explorer.problems.formulas import problem_from_toml
from explorer.problems.from_front import front_problem
from explorer.problems.spec import FrontSpec, ProblemSpec
from explorer.problems.variables import Variables


def rebuild(spec: ProblemSpec) -> Problem:
    if spec.external:
        raise InputError(
            f"{spec.name} is a Python object, which a saved run does not hold. Pass it again: "
            "explorer.load(path, problem=...), or --problem file.py:Name on the command line."
        )
    if isinstance(spec, FrontSpec):
        return front_problem(spec)
    if spec.formulas:
        return problem_from_toml(spec.formulas)
    return get_problem(spec.name, n_obj=spec.n_obj, n_var=spec.n_var, **spec.options)


def variables_of(spec: ProblemSpec) -> Variables:
    """Those of a Python problem are not in its spec, and are taken for real."""
    known = spec.formulas or entry_of(spec)
    return domain_of(rebuild(spec)).variables if known else Variables.numbered(spec.n_var)


@lru_cache(maxsize=32)
def has_equalities(formulas: str) -> bool:
    return bool(formulas) and problem_from_toml(formulas).n_eq_constr > 0


def named_problem(
    name: str, n_obj: int | None, n_var: int | None, settings: dict[str, Any]
) -> Problem:
    """A catalogue problem. Its own options are taken out of `settings`."""
    own = [option.name for option in find_problem(name).options if option.name in settings]
    return get_problem(name, n_obj=n_obj, n_var=n_var, **{key: settings.pop(key) for key in own})


def names_a_file(text: str) -> bool:
    return text.lower().endswith((".toml", ".py")) or ".py:" in text


def problem_from_file(reference: str) -> Problem:
    """The problem in `problem.toml` or `file.py:Name`. Never call it with a browser's text."""
    if not reference.lower().endswith(".toml"):
        return load_python_problem(reference)
    try:
        return problem_from_toml(Path(reference).read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise InputError(f"Cannot read {reference}: {error.strerror}.") from error
    except UnicodeDecodeError as error:
        raise InputError(f"{reference} is not UTF-8 text. Save it as UTF-8.") from error
