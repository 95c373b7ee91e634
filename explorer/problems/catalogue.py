"""Every benchmark problem by name, and what is known of its front."""

import re
from collections.abc import Mapping
from functools import lru_cache, partial
from types import MappingProxyType

import numpy as np

from explorer.arrays import Floats
from explorer.errors import InputError, unknown
from explorer.limits import MAX_VARIABLES
from explorer.parameters import resolve, whole_number
from explorer.problems.base import ArrayProblem
from explorer.problems.entry import ProblemEntry
from explorer.problems.spec import FrontSpec, ProblemSpec
from explorer.problems.suites import (
    cf,
    conv,
    dtlz,
    engineering,
    from_pymoo,
    front_shapes,
    idtlz,
    knapsack,
    maf,
    re_suite,
    smop,
    teaching,
    vnt,
    wfg,
    zdt,
)
from explorer.problems.variables import Variables

__all__ = [
    "PROBLEMS",
    "SUITES",
    "ProblemEntry",
    "find_problem",
    "get_problem",
    "true_front",
    "true_p",
]

SUITES: Mapping[str, tuple[ProblemEntry, ...]] = MappingProxyType(
    {
        "DTLZ": dtlz.ENTRIES,
        "Teaching": (*teaching.ENTRIES, *knapsack.ENTRIES),
        "ZDT": zdt.ENTRIES,
        "WFG": wfg.ENTRIES,
        "MaF": maf.ENTRIES,
        "VNT": vnt.ENTRIES,
        "Inverted DTLZ": idtlz.ENTRIES,
        "SMOP": smop.ENTRIES,
        "CF": cf.ENTRIES,
        "MW": from_pymoo.MW,
        "C-DTLZ": from_pymoo.C_DTLZ,
        "Classics": (*from_pymoo.CLASSICS, *conv.ENTRIES),
        "Engineering": (*engineering.ENTRIES, *re_suite.ENTRIES),
        "Shapes": front_shapes.ENTRIES,
    }
)
PROBLEMS: Mapping[str, ProblemEntry] = MappingProxyType(
    {entry.name: entry for suite in SUITES.values() for entry in suite}
)
_OTHER_SPELLINGS = (
    (r"^viennet", "vnt"),
    (r"^inverted(?=dtlz)", "i"),
    (r"^dtlz2convex$", "convexdtlz2"),
    (r"^carside$", "carsideimpact"),
    (r"^(truss2d|twobartruss)$", "truss"),
)


def find_problem(name: str) -> ProblemEntry:
    """The catalogue's entry for `name`, whatever its case, spaces, hyphens and underscores.

    >>> find_problem("Convex_DTLZ2").name
    'convex-dtlz2'
    """
    wanted = _bare(str(name))
    for spelling, ours in _OTHER_SPELLINGS:
        wanted = re.sub(spelling, ours, wanted)
    for known, entry in PROBLEMS.items():
        if _bare(known) == wanted:
            return entry
    raise unknown("problem", name, PROBLEMS)


def get_problem(
    name: str, *, n_obj: int | None = None, n_var: int | None = None, **options: float
) -> ArrayProblem:
    """A benchmark as a pymoo Problem. Sizes that are not given take their usual values.

    >>> problem = get_problem("lp", n_obj=2, p=0.5)
    >>> problem.n_var, problem.spec.options
    (11, {'p': 0.5})
    """
    entry = find_problem(name)
    n_obj, n_var = _sizes(entry, n_obj, n_var)
    spec = ProblemSpec(entry.name, n_obj, n_var, resolve(entry.options, options, entry.title))
    arguments = _arguments(entry, spec)
    lower, upper = entry.bounds(n_obj, n_var) if callable(entry.bounds) else entry.bounds
    return ArrayProblem(
        spec,
        partial(entry.values, **arguments),
        lower=lower,
        upper=upper,
        n_inequalities=n_obj if entry.a_constraint_an_objective else entry.n_inequalities,
        n_equalities=entry.n_equalities,
        front=partial(entry.front, **_front_arguments(entry, spec)) if entry.front else None,
        objectives=entry.objectives,
        repair=partial(entry.repair, **arguments) if entry.repair else None,
        smooth=entry.smooth,
        variables=Variables.numbered(n_var, entry.kind),
    )


def entry_of(spec: ProblemSpec) -> ProblemEntry | None:
    """None for a problem that is not the catalogue's."""
    return None if spec.is_own else PROBLEMS.get(spec.name)


def true_front(spec: ProblemSpec) -> Floats | None:
    """About 10,000 points of the true front, read-only, or None if it is not known."""
    if isinstance(spec, FrontSpec):
        return spec.front
    entry = entry_of(spec)
    return _sample_front(entry.name, **_front_arguments(entry, spec)) if entry else None


def true_p(spec: ProblemSpec) -> float | None:
    """The exponent of the Lp surface on which the normalised true front lies, if there is one."""
    entry = entry_of(spec)
    if entry is None:
        return None
    return entry.exponent(**_arguments(entry, spec)) if callable(entry.exponent) else entry.exponent


@lru_cache(maxsize=32)
def _sample_front(name: str, **arguments: float) -> Floats | None:
    sample = PROBLEMS[name].front
    if sample is None or (points := sample(**arguments)) is None:
        return None
    front = np.ascontiguousarray(points)
    front.flags.writeable = False
    return front


def _bare(name: str) -> str:
    return re.sub(r"[\s_-]", "", name.lower())


def _arguments(entry: ProblemEntry, spec: ProblemSpec) -> dict[str, float]:
    options = resolve(entry.options, spec.options, entry.title)
    return options if entry.fixed_n_obj else {"n_obj": spec.n_obj, **options}


def _front_arguments(entry: ProblemEntry, spec: ProblemSpec) -> dict[str, float]:
    return _arguments(entry, spec) | ({"n_var": spec.n_var} if entry.front_needs_n_var else {})


def _sizes(entry: ProblemEntry, n_obj: int | None, n_var: int | None) -> tuple[int, int]:
    n_obj = _size(entry, "n_obj", n_obj, entry.default_n_obj, *entry.n_obj_range)
    usual = entry.default_n_var(n_obj)
    most = usual if entry.fixed_n_var else MAX_VARIABLES
    n_var = _size(entry, "n_var", n_var, usual, entry.fewest_n_var(n_obj), most)
    if entry.check_sizes:
        entry.check_sizes(n_obj, n_var)
    return n_obj, n_var


def _size(entry: ProblemEntry, name: str, given: object, usual: int, low: int, high: int) -> int:
    if given is None:
        return usual
    if low == high and given != low:
        raise InputError(f"{entry.title} always has {name}={low}, not {given!r}. Leave {name} out.")
    return whole_number(f"{name} of {entry.title}", given, low, high)
