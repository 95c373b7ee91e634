"""One line of the problem catalogue: what a menu shows, and the functions behind it."""

from collections.abc import Callable
from dataclasses import dataclass

from numpy.typing import ArrayLike

from explorer.arrays import Floats
from explorer.limits import MAX_OBJECTIVES, MIN_OBJECTIVES
from explorer.objectives import Objectives
from explorer.parameters import Parameter
from explorer.problems.base import Values
from explorer.problems.variables import REAL

ANY_N_OBJ = (MIN_OBJECTIVES, MAX_OBJECTIVES)


@dataclass(frozen=True, kw_only=True)
class ProblemEntry:
    """A benchmark problem before its sizes are chosen.

    `values`, `front`, `repair` and a callable `exponent` receive the options by keyword, and
    `n_obj` too unless it is fixed. They are module-level functions, so that problems pickle.

    Attributes:
        tags: the shape of the front and what makes the problem hard.
        values: from X to `Values`, in `autograd.numpy`.
        front: a sample of the true front, or None if it is not known.
        front_note: where that sample is thinned, coarse or only conventional.
        exponent: p, where the normalised true front lies on one Lp surface.
        bounds: (lower, upper), or a function of (n_obj, n_var) that returns them.
        n_var: the default number of variables; if None, n_obj - 1 + `n_distance`.
        min_n_var: the fewest variables, where more are needed than objectives.
        check_sizes: raises InputError for an (n_obj, n_var) that the problem cannot have.
        kind: that of all its variables.
        front_needs_n_var: `front` receives `n_var` too, and may then return None.
    """

    title: str
    description: str
    tags: tuple[str, ...]
    values: Callable[..., Values]
    front: Callable[..., Floats | None] | None
    front_note: str = ""
    exponent: float | Callable[..., float | None] | None = None
    bounds: tuple[ArrayLike, ArrayLike] | Callable[[int, int], tuple[ArrayLike, ArrayLike]] = (0, 1)
    n_obj_range: tuple[int, int] = ANY_N_OBJ
    usual_n_obj: int = 3
    n_var: int | None = None
    n_distance: int = 10
    fixed_n_var: bool = False
    min_n_var: int = 0
    check_sizes: Callable[[int, int], None] | None = None
    n_inequalities: int = 0
    a_constraint_an_objective: bool = False
    n_equalities: int = 0
    options: tuple[Parameter, ...] = ()
    objectives: Objectives | None = None
    repair: Callable[..., Floats] | None = None
    smooth: bool = True
    kind: str = REAL
    front_needs_n_var: bool = False

    @property
    def name(self) -> str:
        return self.title.lower().replace(" ", "-")

    @property
    def fixed_n_obj(self) -> bool:
        return self.n_obj_range[0] == self.n_obj_range[1]

    @property
    def default_n_obj(self) -> int:
        return self.n_obj_range[0] if self.fixed_n_obj else self.usual_n_obj

    def default_n_var(self, n_obj: int) -> int:
        return self.n_var or n_obj - 1 + self.n_distance

    def fewest_n_var(self, n_obj: int) -> int:
        return self.default_n_var(n_obj) if self.fixed_n_var else max(self.min_n_var, n_obj)


def linear_for_two(n_obj: int) -> float | None:
    """The exponent of a front that is an Lp surface only as a straight line in the plane."""
    return 1.0 if n_obj == 2 else None


def circular_for_two(n_obj: int) -> float | None:
    """The exponent of a front that is an Lp surface only as a quarter circle in the plane."""
    return 2.0 if n_obj == 2 else None
