"""Eight fronts with nothing to search for, on which a selection rule is tested."""

from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np

from explorer.arrays import Floats
from explorer.geometry.normalisation import unit_box
from explorer.problems.base import Values
from explorer.problems.entry import ProblemEntry
from explorer.problems.from_front import NearestOnFront
from explorer.problems.suites.dtlz import convex_front, patches_front
from explorer.problems.suites.fronts import arc_front, simplex_front, sphere_front

Sampler = Callable[[int], Floats]
PREFIX = "shape-"


def _inverted_front(n_obj: int) -> Floats:
    return 1 - simplex_front(n_obj)


def _disconnected_front(n_obj: int) -> Floats:
    """In the unit box, so that it tests neither scales nor the origin."""
    front = patches_front(n_obj)
    return unit_box(front).apply(front)


def _scaled_front(n_obj: int) -> Floats:
    return sphere_front(n_obj) * np.geomspace(1, 100, n_obj)


def _shifted_front(n_obj: int) -> Floats:
    """Unequal offsets, as equal ones would keep all ratios of distances after a wrong scaling."""
    return sphere_front(n_obj) + np.linspace(100, 0, n_obj) * (-1.0) ** np.arange(n_obj)


@lru_cache(maxsize=16)
def _nearest(sample: Sampler, n_obj: int) -> NearestOnFront:
    return NearestOnFront(sample(n_obj))


def _values(sample: Sampler, X: Floats, n_obj: int) -> Values:
    return _nearest(sample, n_obj).values(X)


def _repair(sample: Sampler, X: Floats, rng: np.random.Generator, n_obj: int) -> Floats:
    return _nearest(sample, n_obj).repair(X, rng)


def _entry(
    shape: str, sample: Sampler, tag: str, what: str, p: float | None = None
) -> ProblemEntry:
    return ProblemEntry(
        title=(PREFIX + shape).capitalize(),
        description=f"Every solution lies on {what}.",
        tags=(tag, "selection only"),
        values=partial(_values, sample),
        repair=partial(_repair, sample),
        front=sample,
        exponent=p,
        n_distance=1,
        fixed_n_var=True,
        smooth=False,
    )


ENTRIES = (
    _entry("sphere", sphere_front, "concave", "the positive part of the unit sphere", 2.0),
    _entry("plane", simplex_front, "linear", "a flat triangle", 1.0),
    _entry("convex", convex_front, "convex", "the front of Convex DTLZ2"),
    _entry("inverted", _inverted_front, "inverted", "a flat triangle that is upside down"),
    _entry("disconnected", _disconnected_front, "disconnected", "the patches of DTLZ7"),
    _entry("curve", arc_front, "degenerate", "a quarter circle"),
    _entry("scaled", _scaled_front, "scaled", "the sphere, with ranges from 1 to 100", 2.0),
    _entry("shifted", _shifted_front, "concave", "the sphere, moved far from the origin", 2.0),
)
