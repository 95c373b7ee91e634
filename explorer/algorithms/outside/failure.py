"""A user's code that failed, and the call that made it fail."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from types import SimpleNamespace
from typing import Any, Self

import numpy as np

from explorer.algorithms.outside.time_limit import VARIABLE, TimeIsUp, allowed_seconds, time_limit
from explorer.arrays import Floats
from explorer.brief import brief
from explorer.errors import InputError
from explorer.user_code import describe_exception, users_line

_DEEPEST = 8  # a rule's state may hold itself
UNWRITABLE = "which cannot be written here"


@brief("name", "F", "n")
@dataclass(frozen=True)
class FailedCall:
    """What a rule was given when it failed, or when a check found a fault.

    Attributes:
        file: the name of the rule's file, without its folder.
        rng_state: that of the generator before the call; None if the rule takes none.
        violation: for a pymoo Survival, which also sees infeasible candidates; else None.
        further: what else it was given, by name and as Python source.
    """

    name: str
    file: str
    F: Floats
    n: int
    rng_state: Mapping[str, Any] | None
    violation: Floats | None = None
    further: Mapping[str, str] = field(default_factory=dict)

    def script(self) -> str:
        """A Python file that holds the pool and repeats the call. Run it beside the rule's file.

        `state` is as the failed call left it. An object that keeps state on itself starts afresh.
        """
        lines = [*self.definitions(repr(self.file)), "rng = np.random.default_rng()"]
        lines += [f"rng.bit_generator.state = {self.rng_state}"] * bool(self.rng_state)
        return "\n".join([*lines, f"print({self.expression('F', 'rng')})", ""])

    def definitions(self, path: str) -> list[str]:
        """The lines that import what `expression` needs, and define F, n and `load_rule`."""
        imports, is_maker = ["import runpy", "", "import numpy as np"], "isinstance(rule, type)"
        if self.violation is not None:
            is_maker = "not hasattr(rule, 'filter_infeasible')"
            imports.insert(1, "from types import SimpleNamespace as namespace")
            imports += [
                f"from pymoo.core.{k.lower()} import {k}" for k in ("Population", "Problem")
            ]
        return [
            *(*imports, "from numpy import inf, nan", "", f"n = {self.n}"),
            *("F = np.array([", *(f"    {row!r}," for row in self.F.tolist()), "])", "", ""),
            "def load_rule():",
            f"    rule = runpy.run_path({path})[{self.name!r}]",
            *(f"    return rule() if {is_maker} else rule", "", ""),
        ]

    def expression(self, F: str, rng: str, rule: str = "load_rule()") -> str:
        """The call as Python source, from that of its parts. A Survival too returns rows."""
        named = {k: f"{k}={rng if k == 'rng' else source}" for k, source in self.further.items()}
        if self.violation is None:
            third = [rng] if self.rng_state and "rng" not in named else []
            return f"{rule}({', '.join([F, 'n', *third, *named.values()])})"
        X, algorithm = (f", {named.pop(k)}" if k in named else "" for k in ("X", "algorithm"))
        pool = f"Population.new(F={F}, G=np.c_[{self.violation.tolist()}]{X})"
        problem = f"Problem({', '.join(['n_obj=F.shape[1]', 'n_ieq_constr=1', *named.values()])})"
        rest = f"n_survive=n, random_state={rng}, return_indices=True{algorithm}"
        return f"{rule}.do({problem}, {pool}, {rest})"


def as_source(values: Mapping[str, Any]) -> dict[str, str]:
    """Each value as it would be typed."""
    return {name: _source(value) for name, value in values.items()}


def _source(value: Any, depth: int = 0) -> str:
    """What is not plain data becomes a string that names its type."""
    inner = partial(_source, depth=depth + 1)
    match value if depth < _DEEPEST else object():
        case np.random.Generator():
            return "rng"
        case np.ndarray() if value.dtype.kind in "biuf":
            return f"np.array({value.tolist()}, {value.dtype.name!r}).reshape({value.shape})"
        case np.number() | np.bool_():
            return repr(value.item())
        case None | int() | float() | str():
            return repr(value)
        case SimpleNamespace():
            return f"namespace(**{inner(vars(value))})"
        case dict():
            return "{" + ", ".join(f"{inner(k)}: {inner(v)}" for k, v in value.items()) + "}"
        case list():
            return f"[{', '.join(map(inner, value))}]"
        case tuple() | set():
            return f"{'set' if isinstance(value, set) else 'tuple'}({inner(list(value))})"
    return repr(f"a {type(value).__name__}, {UNWRITABLE}")


class RuleError(InputError):
    """A user's rule or algorithm raised an exception, did not return, or returned no selection.

    Attributes:
        call: the `FailedCall`, if it was a rule.
        run: the `Run` up to the generation before, if `explorer.run` was making one.
    """

    call: FailedCall | None = None
    run: Any = None

    def in_generation(self, number: int) -> Self:
        self.args = (f"In generation {number}, {self}",)
        return self


@contextmanager
def guarded(name: str) -> Iterator[None]:
    """Whatever the user's code does wrong becomes a RuleError that names their line."""
    try:
        with time_limit():
            yield
    except TimeIsUp as error:
        where = f" ({line})" if (line := users_line(error)) else ""
        raise RuleError(
            f"{name} did not return within {allowed_seconds():g} s{where}. "
            f"If that is no endless loop, set {VARIABLE} to allow more."
        ) from None
    except RuleError:
        raise
    except (Exception, SystemExit) as error:
        raise RuleError(f"{name} raised {describe_exception(error)}.") from error
