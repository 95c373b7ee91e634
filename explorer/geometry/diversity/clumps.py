"""Kept points that huddle together, while a point far from all of them was dropped."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from explorer.arrays import Floats, Ints
from explorer.geometry.normalisation import unit_box


class Clump(NamedTuple):
    """Lengths are in units of the kept points' range.

    Attributes:
        members: distinct kept rows, within half of `lead` of the first of them in every objective.
        outsider: a dropped row.
        lead: each kept point is worse than the outsider by this much, in some objective.
    """

    members: Ints
    outsider: int
    lead: float


def largest_clump(F: Floats, kept: Ints, dropped: Ints) -> Clump | None:
    """None if the kept points weakly dominate every dropped one.

    The lead is the additive ε-indicator (Zitzler et al. 2003). Unlike a distance, it stays small
    for an outlier that is far off and only just non-dominated, which a rule does well to drop.
    """
    if not (len(kept) and len(dropped)):
        return None
    points = unit_box(F[kept]).apply(F)
    leads = np.full((len(kept), len(dropped)), -np.inf)
    for column in points.T:
        np.maximum(leads, column[kept, None] - column[dropped], out=leads)
    best = leads.min(axis=0).argmax()
    if (lead := float(leads[:, best].min())) <= 0:
        return None
    distinct = kept[np.unique(F[kept], axis=0, return_index=True)[1]]
    tree = KDTree(points[distinct])
    centre = tree.query_ball_point(tree.data, lead / 2, p=np.inf, return_length=True).argmax()
    near = np.setdiff1d(tree.query_ball_point(tree.data[centre], lead / 2, p=np.inf), centre)
    return Clump(distinct[[centre, *near]], int(dropped[best]), lead)
