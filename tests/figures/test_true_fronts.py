"""Every true front's picture, held against the points that sample it."""

from contextlib import suppress

import numpy as np
import pytest
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from explorer.errors import InputError
from explorer.figures.common.space import Space
from explorer.figures.common.true_front import true_front_traces
from explorer.objectives import Objectives
from explorer.problems.catalogue import PROBLEMS, get_problem, true_front
from tests.oracles import some_slow

NEAR = 0.05  # of the ranges. A sheet is drawn 0.02 under its points.


def fronts_of(name):
    for n_obj in (2, 3):
        with suppress(InputError):
            if (front := true_front(get_problem(name, n_obj=n_obj).spec)) is not None:
                yield front


def drawn(front):
    return true_front_traces(Space(Objectives.numbered(front.shape[1])), front)


def places_on(trace):
    points = np.column_stack([trace[axis] for axis in "xyz" if axis in trace])
    if trace["type"] == "mesh3d":
        cells = points[np.column_stack([trace[corner] for corner in "ijk"])]
    elif trace["mode"] == "lines":
        cells = points.reshape(-1, 3, points.shape[1])[:, :2]
    else:
        return points
    weights = np.random.default_rng(0).dirichlet(np.ones(cells.shape[1]), 12)
    return np.vstack([*cells, *(weights @ cells)])


@pytest.mark.parametrize(
    "name",
    some_slow([n for n, e in PROBLEMS.items() if e.front], "c2-dtlz2", "cf9", "dtlz2", "zdt3"),
)
def test_what_is_drawn_lies_on_the_points_and_reaches_them_all(name):
    for front in fronts_of(name):
        ranges = np.where(np.ptp(front, axis=0) > 0, np.ptp(front, axis=0), 1)
        points, places = front / ranges, np.vstack([*map(places_on, drawn(front))]) / ranges
        gaps, nearest = KDTree(points).query(places)
        spacing = KDTree(points).query(points, k=[3])[0][:, 0]
        assert (gaps <= NEAR + spacing[nearest] * (spacing[nearest] > NEAR / 2)).all()
        assert KDTree(places).query(points)[0].max() <= NEAR


def test_c2_dtlz2_has_four_caps():
    sheet = drawn(true_front(get_problem("c2-dtlz2", n_obj=3).spec))[0]
    links = np.r_[sheet["i"], sheet["j"]], np.r_[sheet["j"], sheet["k"]]
    graph = coo_array((np.ones(len(links[0])), links), shape=(len(sheet["x"]),) * 2)
    assert len(set(connected_components(graph, directed=False)[1][sheet["i"]])) == 4
