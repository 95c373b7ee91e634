"""A picture must not hide its subject."""

from itertools import product

import numpy as np
import pytest

import explorer
from explorer.figures.common.camera import Camera
from explorer.figures.common.space import Space
from explorer.figures.common.style import KNEE
from explorer.objectives import Objectives
from explorer.problems.catalogue import get_problem

HALF_HEIGHT = np.tan(np.radians(45 / 2))  # plotly's field of view


def front_of(name):
    return explorer.run("nsga-ii", get_problem(name), pop_size=4, generations=1).true_front


@pytest.mark.parametrize("maximise", list(product((False, True), repeat=3)))
def test_the_camera_sees_the_whole_box_and_can_face_a_front(maximise):
    F, space = front_of("maf7"), Space(Objectives(("a", "b", "c"), maximise))
    for each in (space, space.facing(F)):
        camera = Camera.of(each.layout()["scene"])
        heights = camera.project(np.array(list(product((-0.5, 0.5), repeat=3))))[0][:, 1]
        assert 0.85 * HALF_HEIGHT < np.abs(heights).max() < HALF_HEIGHT
    seen = space.objectives.flip(F)
    normal = np.linalg.svd((seen - seen.mean(axis=0)) / np.ptp(seen, axis=0), False)[2][-1]
    assert abs(normal @ camera.basis[2]) > np.cos(np.radians(20))


def test_the_points_of_a_shape_show_through_its_sheet():
    figure = explorer.plot(explorer.describe_front(front_of("idtlz2")[::20]))
    (sheet,) = (trace for trace in figure.data if trace.type == "mesh3d")
    assert sheet.opacity < 0.4


def test_labels_turn_away_from_the_edges_and_from_each_other():
    def sides(*points):
        space = Space(Objectives.numbered(2), box=(np.zeros(2), np.ones(2)))
        return space.labels(np.array(points), ["#1234: 0.0609"] * len(points), KNEE)[0][
            "textposition"
        ]

    assert sides((0.5, 0.5), (0.98, 0.1), (0.1, 0.99)) == ["top right", "top left", "bottom right"]
    left, right = sides((0.5, 0.5), (0.53, 0.51))
    assert left.endswith("left") or left.startswith("bottom")
    assert right.endswith("right")
