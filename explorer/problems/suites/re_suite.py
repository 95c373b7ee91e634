"""Four design problems of the RE suite (Tanabe and Ishibuchi, Applied Soft Computing 89, 2020).

They follow the authors' corrections up to May 2021. No true front is known.
"""

from math import prod, sqrt
from typing import Any

import autograd.numpy as anp

from explorer.objectives import Objectives
from explorer.problems.base import Values
from explorer.problems.entry import ProblemEntry

# RE37: for each term, a product of variables, its coefficient in the three objectives.
_INJECTOR = (
    ("", 0.692, 0.153, 0.370),
    ("a", 0.477, -0.322, -0.205),
    ("h", -0.687, 0.396, 0.0307),
    ("o", -0.080, 0.424, 0.108),
    ("t", -0.0650, 0.0226, 1.019),
    ("aa", -0.167, 0.175, -0.135),
    ("ah", -0.0129, 0.0185, 0.0141),
    ("hh", 0.0796, -0.0701, 0.0998),
    ("ao", -0.0634, -0.251, 0.208),
    ("ho", -0.0257, 0.179, -0.0301),
    ("oo", 0.0877, 0.0150, -0.226),
    ("at", -0.0521, 0.0134, 0.353),
    ("ht", 0.00156, 0.0296, 0),
    ("ot", 0.00198, 0.0752, -0.0497),
    ("tt", 0.0184, 0.0192, -0.423),
    ("aah", 0, 0, 0.202),
    ("aao", 0, 0, -0.281),
    ("ahh", 0, 0, -0.342),
    ("hho", 0, 0, -0.245),
    ("hoo", 0, 0, 0.281),
    ("att", 0, 0, -0.184),
    ("aho", 0, 0, -0.281),
)


def _columns(X: Any) -> list[Any]:
    return [X[:, j] for j in range(X.shape[1])]


def _four_bar_truss(X: Any) -> Values:
    x1, x2, x3, x4 = _columns(X)
    volume = 200 * (2 * x1 + sqrt(2) * x2 + anp.sqrt(x3) + x4)
    displacement = 0.02 * (1 / x1 + sqrt(2) / x2 - sqrt(2) / x3 + 1 / x4)
    return Values(anp.stack([volume, displacement], axis=1))


def _crashworthiness(X: Any) -> Values:
    x1, x2, x3, x4, x5 = _columns(X)
    mass = 1640.2823 + X @ anp.array([2.3573285, 2.3220035, 4.5688768, 7.7213633, 4.4559504])
    deceleration = (
        (6.5856 + 1.15 * x1 - 1.0427 * x2 + 0.9738 * x3 + 0.8364 * x4)
        + (-0.3695 * x1 * x4 + 0.0861 * x1 * x5 + 0.3628 * x2 * x4)
        + (-0.1106 * x1**2 - 0.3437 * x3**2 + 0.1764 * x4**2)
    )
    intrusion = (
        (-0.0551 + 0.0181 * x1 + 0.1024 * x2 + 0.0421 * x3)
        + (-0.0073 * x1 * x2 + 0.024 * x2 * x3 - 0.0118 * x2 * x4)
        + (-0.0204 * x3 * x4 - 0.008 * x3 * x5 - 0.0241 * x2**2 + 0.0109 * x4**2)
    )
    return Values(anp.stack([mass, deceleration, intrusion], axis=1))


def _rocket_injector(X: Any) -> Values:
    variables, one = dict(zip("ahot", _columns(X), strict=True)), anp.ones(len(X))
    terms = [prod((variables[letter] for letter in term), start=one) for term, *_ in _INJECTOR]
    return Values(anp.stack(terms, axis=1) @ anp.array([row[1:] for row in _INJECTOR]))


def _water_planning(X: Any) -> Values:
    x1, x2, x3 = _columns(X)
    q = x1 * x2
    excesses = (
        0.00139 / q + 4.94 * x3 - 0.08 - 1,
        0.000306 / q + 1.082 * x3 - 0.0986 - 1,
        12.307 / q + 49408.24 * x3 + 4051.02 - 50000,
        2.098 / q + 8046.33 * x3 - 696.71 - 16000,
        2.138 / q + 7883.39 * x3 - 705.04 - 10000,
        0.417 * q + 1721.26 * x3 - 136.54 - 2000,
        0.164 / q + 631.13 * x3 - 54.48 - 550,
    )
    objectives = [
        106780.37 * (x2 + x3) + 61704.67,
        3000 * x1,
        305700 * 2289 * x2 / (0.06 * 2289) ** 0.65,
        250 * 2289 * anp.exp(-39.75 * x2 + 9.9 * x3 + 2.74),
        25 * (1.39 / q + 4940 * x3 - 80),
        sum(anp.maximum(excess, 0) for excess in excesses),
    ]
    return Values(anp.stack(objectives, axis=1))


def _entry(names: tuple[str, ...], n_var: int, *tags: str, **details: Any) -> ProblemEntry:
    return ProblemEntry(
        n_obj_range=(len(names), len(names)),
        n_var=n_var,
        fixed_n_var=True,
        objectives=Objectives(names, (False,) * len(names)),
        tags=(*tags, "scaled", "engineering"),
        front=None,
        **details,
    )


ENTRIES = (
    _entry(
        ("volume", "displacement"),
        4,
        "convex",
        title="RE21",
        description="A four-bar truss: its volume against how far its joint gives way.",
        values=_four_bar_truss,
        bounds=((1, sqrt(2), sqrt(2), 1), 3),
    ),
    _entry(
        ("mass", "deceleration", "intrusion"),
        5,
        "disconnected",
        title="RE34",
        description="A car's front: its mass against two measures of a crash.",
        values=_crashworthiness,
        bounds=(1, 3),
    ),
    _entry(
        ("face temperature", "combustion length", "tip temperature"),
        4,
        title="RE37",
        description="A rocket injector: two temperatures against the length of the combustion.",
        values=_rocket_injector,
    ),
    _entry(
        (
            "drainage cost",
            "storage cost",
            "treatment cost",
            "flood damage",
            "economic loss",
            "total violation",
        ),
        3,
        "degenerate",
        title="RE61",
        description="A storm drain: five costs, and the summed violation of seven limits.",
        values=_water_planning,
        bounds=(0.01, (0.45, 0.1, 0.1)),
        smooth=False,
    ),
)
