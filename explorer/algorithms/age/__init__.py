"""The AGE-MOEA family: fit an Lp surface to the first front, then spread out along it."""

from functools import partial

from explorer.algorithms.age.describe import describe
from explorer.algorithms.age.draw import draw
from explorer.algorithms.age.selection import Variant
from explorer.algorithms.generational import Generational
from explorer.algorithms.interface import PAPERS, AlgorithmEntry, Rule
from explorer.algorithms.variation import variation_parameters
from explorer.geometry.lp.curvature import (
    HIGHEST_P,
    LOWEST_P,
    central_p,
    newton_p,
    squared_to_diagonal,
    squared_to_origin,
)
from explorer.geometry.lp.distances import Measure
from explorer.geometry.normalisation import least_achievement, nearest_to_axes
from explorer.parameters import Parameter

FIXED_P = Parameter(
    "fixed_p", "Fixed p", None, LOWEST_P, HIGHEST_P, "Fitted each generation if empty."
)
LARGEST_EXTREMES = Parameter(
    "largest_extremes",
    "Extreme points by Eq. 8",
    0,
    0,
    1,
    "The largest value of each objective, as printed. Otherwise they are the points nearest the "
    "axes, which give the paper's results.",
    whole=True,
)


_BY_DESIGN = {
    "lost-best": "It protects its extreme points, which need not be the best in any objective.",
    "scale-dependent": "It finds its extreme points before it scales the objectives.",
    "kept-copies": "It does not look for copies.",
}


def _entry(
    variant: Variant,
    description: str,
    citation: str,
    *aliases: str,
    own: tuple[Parameter, ...] = (),
) -> AlgorithmEntry:
    title = variant.name.upper()
    rule = Rule(
        variant.name,
        title,
        variant.select,
        describe,
        "survival score",
        by_design=_BY_DESIGN,
        draw=draw,
    )
    parameters = (*variation_parameters(eta_c=30), FIXED_P, *own)
    start = partial(Generational, rule)
    return AlgorithmEntry(
        variant.name,
        title,
        description,
        citation,
        start,
        (rule,),
        parameters,
        aliases,
        family=PAPERS,
    )


AGE_MOEA = _entry(
    Variant("age-moea", nearest_to_axes, squared_to_diagonal, central_p, Measure.LP),
    "Reads p off the central point and spreads solutions by Lp distance.",
    "Panichella, GECCO 2019",
    "age",
)
AGE_MOEA_II = _entry(
    Variant("age-moea-ii", least_achievement, squared_to_origin, newton_p, Measure.TWO_CHORD),
    "Finds p by Newton–Raphson and spreads solutions along geodesics.",
    "Panichella, GECCO 2022",
    "age-moea-2",
    "age-2",
)
AGE_MOEA_PLUS_PLUS = _entry(
    Variant("age-moea++", nearest_to_axes, squared_to_diagonal, central_p, Measure.LP, True),
    "AGE-MOEA with the order of picks drawn at random, as in k-means++.",
    "Benali et al., GECCO 2022",
    "age-moea-pp",
    "age-moea-plus-plus",
    own=(LARGEST_EXTREMES,),
)
