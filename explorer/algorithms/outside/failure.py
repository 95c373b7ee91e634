"""A user's code that failed, and the call that made it fail."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Self

from explorer.algorithms.outside.time_limit import VARIABLE, TimeIsUp, allowed_seconds, time_limit
from explorer.arrays import Floats
from explorer.brief import brief
from explorer.errors import InputError
from explorer.user_code import describe_exception, users_line


@brief("name", "F", "n")
@dataclass(frozen=True)
class FailedCall:
    """What a rule was given when it failed.

    Attributes:
        file: the name of the rule's file, without its folder.
        rng_state: that of the generator before the call; None if the rule takes none.
        violation: for a pymoo Survival, which also sees infeasible candidates; else None.
    """

    name: str
    file: str
    F: Floats
    n: int
    rng_state: Mapping[str, Any] | None
    violation: Floats | None = None

    def script(self) -> str:
        """A Python file that holds the pool and repeats the call. Run it beside the rule's file."""
        lines = ["import runpy", "import numpy as np", ""]
        lines += [f"rule = runpy.run_path({self.file!r})[{self.name!r}]", f"n = {self.n}"]
        lines += ["F = np.array([", *(f"    {row!r}," for row in self.F.tolist()), "])"]
        if self.rng_state:
            lines += [
                "rng = np.random.default_rng()",
                f"rng.bit_generator.state = {self.rng_state}",
            ]
        if self.violation is None:
            call = f"rule(F, n{', rng' if self.rng_state else ''})"
        else:
            lines[2:2] = [
                "from pymoo.core.population import Population",
                "from pymoo.core.problem import Problem",
            ]
            lines += [
                f"pool = Population.new(F=F, G=np.c_[{self.violation.tolist()}])",
                "problem = Problem(n_obj=F.shape[1], n_ieq_constr=1)",
                "rule = rule() if not hasattr(rule, 'filter_infeasible') else rule",
            ]
            call = "rule.do(problem, pool, n_survive=n, random_state=rng)"
        return "\n".join([*lines, f"print({call})", ""])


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
        raise RuleError(
            f"{name} did not return within {allowed_seconds():g} s ({users_line(error)}). "
            f"If that is no endless loop, set {VARIABLE} to allow more."
        ) from None
    except RuleError:
        raise
    except (Exception, SystemExit) as error:
        raise RuleError(f"{name} raised {describe_exception(error)}.") from error
