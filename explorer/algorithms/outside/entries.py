"""Whatever a user names as an algorithm or a rule, as an entry like the catalogue's."""

import inspect
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

from pymoo.core.algorithm import Algorithm
from pymoo.core.survival import Survival
from pymoo.termination.default import DefaultTermination

from explorer.algorithms.catalogue import find_algorithm
from explorer.algorithms.generational import Generational
from explorer.algorithms.interface import ENGINES, PYMOO, AlgorithmEntry, Rule
from explorer.algorithms.outside.arguments import Arguments
from explorer.algorithms.outside.failure import guarded
from explorer.algorithms.outside.function_rule import function_rule
from explorer.algorithms.outside.observation import FOREIGN
from explorer.algorithms.outside.pymoo_algorithm import ObservedAlgorithm
from explorer.algorithms.outside.survival_rule import survival_rule
from explorer.algorithms.variation import OWN_VARIATION
from explorer.errors import InputError, unknown
from explorer.parameters import Parameter
from explorer.user_code import digest_of_sources, load_object, load_version, split_reference

AnyAlgorithm: TypeAlias = str | Callable[..., Any] | Survival | Algorithm | AlgorithmEntry
IN_MEMORY = "in memory"  # the digest of code that did not come from a file
_USUAL_SIZE = 100


def entry_for(algorithm: AnyAlgorithm, engine: str = PYMOO) -> AlgorithmEntry:
    """A catalogue name, a rule, a pymoo Survival or algorithm, or a function that makes one."""
    if isinstance(algorithm, str):
        return find_algorithm(algorithm, engine)
    if engine not in ENGINES:
        raise unknown("engine", engine, ENGINES)
    return algorithm if isinstance(algorithm, AlgorithmEntry) else _own_entry(algorithm)


def require_settable(entry: AlgorithmEntry, pop_size: int | None, parameters: object) -> None:
    if has_own_operators(entry) and (parameters or pop_size not in (None, entry.real_size(0, 0))):
        raise InputError("Set pop_size and other parameters on the pymoo algorithm object itself.")


def has_own_operators(entry: AlgorithmEntry) -> bool:
    return entry.rules == (FOREIGN,)


def names_code(text: str) -> bool:
    return text.endswith(".py") or ".py:" in text


def load_algorithm(reference: str, digest: str = "") -> AlgorithmEntry:
    """The entry for `file.py:Name`. With a `digest`, the code must still be that version.

    This runs the file. Only the command line may supply `reference`.
    """
    path, name = split_reference(reference)
    found, files = load_object(reference)
    now = digest_of_sources(files)
    if digest not in ("", now):
        raise InputError(f"{path.name} has changed since this run was planned. Start it again.")
    rebuild = partial(load_algorithm, f"{path}:{name}", now)
    return replace(_own_entry(found, name), digest=now, citation=path.name, rebuild=rebuild)


def algorithm_in(path: Path, name: str, files: dict[Path, bytes]) -> AlgorithmEntry:
    """`load_algorithm` for given `sources`, whatever is on the disk now."""
    entry = _own_entry(load_version(path, name, files), name)
    return replace(entry, digest=digest_of_sources(files), citation=path.name)


def _own_entry(thing: Any, name_in_file: str = "") -> AlgorithmEntry:
    if not isinstance(thing, Survival | Algorithm) and _takes_nothing(thing):
        with guarded(name_in_file or _name_of(thing)):
            thing = thing()
    name = name_in_file or _name_of(thing)
    if isinstance(thing, Algorithm):
        size = getattr(thing, "pop_size", None) or _USUAL_SIZE
        # An object that is passed in Python raises its exceptions as it would under `minimize`.
        guard = partial(guarded, name) if name_in_file else nullcontext
        start = partial(ObservedAlgorithm, thing, guard)
        entry = AlgorithmEntry(name, name, "Your pymoo algorithm.", "", start, (FOREIGN,), ())
        terminates = not isinstance(thing.termination, DefaultTermination | None)
        return replace(entry, real_size=lambda *_: size, digest=IN_MEMORY, terminates=terminates)
    if not (isinstance(thing, Survival) or callable(thing)):
        raise InputError(
            "The algorithm must be a name, a function of (F, n), a pymoo Survival or a pymoo "
            f"algorithm object, not {type(thing).__name__}."
        )
    if isinstance(thing, Survival):
        return _rule_entry(survival_rule(thing, name), (), scheduled=True)
    arguments = Arguments(thing, name)
    rule = function_rule(thing, arguments)
    return _rule_entry(rule, arguments.parameters, scheduled="progress" in arguments.asked)


def _rule_entry(rule: Rule, own: tuple[Parameter, ...], *, scheduled: bool) -> AlgorithmEntry:
    return AlgorithmEntry(
        name=rule.title,
        title=rule.title,
        description="Your selection rule, with the variation of the AGE family.",
        citation="",
        start=partial(Generational, rule),
        rules=(rule,),
        parameters=(*own, *OWN_VARIATION),
        scheduled=scheduled,
        digest=IN_MEMORY,
    )


def _name_of(thing: Any) -> str:
    return getattr(getattr(thing, "func", thing), "__name__", type(thing).__name__).strip("<>")


def _takes_nothing(thing: Any) -> bool:
    """Whether it is a class or a function that makes the algorithm, and not a rule itself."""
    try:
        inspect.signature(thing).bind()
    except (TypeError, ValueError):
        return False
    kinds = {each.kind for each in inspect.signature(thing).parameters.values()}
    return inspect.isclass(thing) or inspect.Parameter.VAR_POSITIONAL not in kinds
