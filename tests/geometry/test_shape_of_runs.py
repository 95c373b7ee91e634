"""The shape of what optimisers and users really bring: far points, few points, uneven points."""

import re
import warnings

import numpy as np
import pytest
from scipy.spatial import KDTree

import explorer
from explorer import describe_front
from explorer.analysis.lp_model import fitted_shape
from explorer.geometry.lp.fitting import FarPointsWarning
from explorer.geometry.shape.trade_offs import trade_off_sentences
from explorer.indicators import Yardstick
from tests.oracles import lp_front

ANGLES = np.linspace(0, np.pi / 2, 100)
CIRCLE = np.column_stack([np.cos(ANGLES), np.sin(ANGLES)])


def shape_of(algorithm, problem, **settings):
    return describe_front(explorer.run(algorithm, problem, engine="native", **settings).F)


def test_two_far_points_leave_a_line_a_line():
    run = explorer.run("moea/d", "dtlz1", n_obj=2, pop_size=200, generations=300, engine="native")
    shape = describe_front(run.F)
    assert shape.far.tolist() == (run.F.max(axis=1) > 1).tolist()
    assert shape.sentence == (
        "p = 1.00: close to a straight line, with an error of 0.0%. "
        "Left out: 2 far points that gain next to nothing, (0, 16.4) and (164, 0)."
    )
    assert run.F[explorer.choose(run.F)] == pytest.approx([0.25, 0.25], abs=0.005)
    assert fitted_shape(run.generation(len(run))).curvature.p == pytest.approx(1, abs=0.01)


def test_a_far_point_has_no_piece_way_or_rate_and_is_never_picked():
    F = np.vstack([[0, 100], [0, 100], CIRCLE])
    shape = describe_front(F)
    assert F[explorer.choose(F)] == pytest.approx([0.5**0.5] * 2, abs=0.01)
    assert explorer.choose(F, weights=[1, 0]) == 101
    assert "close to a circle" in shape.sentence
    assert shape.sentence.endswith("1 far point that gains next to nothing, (0, 100).")
    assert shape.piece.tolist() == [-1, -1, *[0] * 100]
    assert shape.distances(0, np.arange(3)).tolist() == [0, 0, np.inf]
    assert (shape.distance(5, 0), len(shape.path(5, 0))) == (np.inf, 0)
    assert np.isnan(shape.trade_offs(0)).all()
    assert trade_off_sentences(shape, 0) == []


def test_a_far_point_is_named_and_drawn_apart_with_the_signs_of_its_file():
    rows = "\n".join(f"{cost},{-loss}" for cost, loss in [(0, 100), *CIRCLE])
    shape = describe_front(explorer.read_front("cost,gain (max)\n" + rows))
    figure = explorer.plot(shape)
    (far,) = (trace for trace in figure.data if trace.name.startswith("Far") and trace.marker.size)
    low, high = figure.layout.yaxis.range
    assert "(0, -100)" in shape.sentence
    assert -1.3 < low < far.y[0] < -1 < 0 < high


def test_fit_lp_keeps_its_numbers_and_warns():
    with pytest.warns(FarPointsWarning, match="1 point far beyond the rest.*row 100"):
        assert explorer.fit_lp(np.vstack([CIRCLE, [0, 100]])).error > 1
    with warnings.catch_warnings(action="error"):
        explorer.fit_lp(CIRCLE)


def test_a_far_point_stays_out_of_the_default_hypervolume_box():
    F = np.vstack([CIRCLE, [0, 100]])
    expected = 1 - np.pi / 4 / 1.1**2
    assert Yardstick.around(F).measure("hv", F) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("n_obj", [2, 3])
@pytest.mark.parametrize(("p", "knees"), [(0.6, 1), (1, 0), (2, 0)])
def test_one_point_ahead_changes_no_count_of_knees(p, knees, n_obj):
    for row in range(10, 100, 20):
        F = lp_front(p, n_obj, 100)
        F[row] *= 0.95
        assert len(describe_front(F).knees) == knees


@pytest.mark.parametrize(
    ("algorithm", "problem", "settings", "knees"),
    [
        ("age-moea-ii", "zdt1", {"pop_size": 200}, 1),
        ("age-moea-ii", "idtlz2", {"n_obj": 2}, 1),
        ("nsga-ii", "dtlz5", {}, 0),
    ],
)
def test_the_ends_of_a_smooth_front_are_no_knees(algorithm, problem, settings, knees):
    shape = shape_of(algorithm, problem, **settings)
    assert len(shape.knees) == knees
    assert "Uncertain" not in shape.sentence


@pytest.mark.parametrize("size", [50, 60, 70])
def test_few_points_show_the_five_pieces_of_zdt3(size):
    shape = shape_of("age-moea-ii", "zdt3", pop_size=size)
    assert shape.piece.tolist() == np.digitize(shape.F[:, 0], [0.1, 0.3, 0.5, 0.7]).tolist()
    assert re.match("5 separate curves.*5 knees", shape.sentence)


@pytest.mark.parametrize("seed", [1, 2])  # the run of seed 3 never crosses the gap
def test_nothing_is_painted_over_the_gap_of_re34(seed):
    shape = shape_of("age-moea-ii", "re34", seed=seed)
    intrusion = np.sort(shape.F[:, 2])
    beyond = shape.F[shape.landmarks, 2] > intrusion[np.diff(intrusion).argmax()]
    assert shape.sentence.startswith("2 separate sheets, in bands of f3")
    assert set(beyond[shape.mesh.triangles].sum(axis=1)) == {0, 3}


def test_the_bands_of_mw8_are_named():
    sentence = shape_of("age-moea-ii", "mw8").sentence
    assert re.match(r"3 separate sheets, in bands of f3.*one Lp surface, p = 2\.0", sentence)


def test_the_archive_of_re37_has_one_knee():
    archive = explorer.run("age-moea-ii", "re37", engine="native").archive()
    shape = describe_front(archive.F)
    assert (len(archive) > 2000, len(shape.knees), shape.dimensions) == (True, 1, (2,))


def test_a_count_that_hangs_on_a_threshold_is_given_as_a_range():
    def sentence(gap):
        x = np.append(np.arange(20), 19 + gap + np.arange(20))
        return describe_front(np.column_stack([x, -x])).sentence

    assert sentence(2).startswith("p = 1.00")
    assert "Uncertain" not in sentence(2) + sentence(5)
    assert "Uncertain: there may be 1 to 2 pieces" in sentence(3.1)
    assert sentence(5).startswith("2 separate curves")


def test_a_knee_that_hardly_stands_out_is_not_counted_with_confidence():
    def sentence(depth):
        x = np.linspace(0, 1, 201)
        return describe_front(
            np.column_stack([x, 1 - x]) - depth * (1 - abs(2 * x - 1))[:, None]
        ).sentence

    assert "1 knee" in sentence(0.1)
    assert any("may be 0 to 1 knees" in sentence(depth) for depth in np.arange(0.015, 0.04, 0.003))


@pytest.mark.parametrize(
    "F",
    [
        CIRCLE[::14],
        lp_front(14, 2, 200),
        np.random.default_rng(0).random((34, 2)),
        lp_front(2, 3, 8),
    ],
)
def test_no_talk_of_p_or_convergence_where_it_means_nothing(F):
    shape = describe_front(F)
    assert not re.search("p =|Lp|exponent|converge", shape.sentence), shape.sentence
    assert not shape.is_lp_surface


@pytest.mark.parametrize("p", [0.5, 2])
def test_the_steps_among_34_designs_stay_on_the_front(p):
    unit, ranges = lp_front(p, 3, 34), np.array([40, 1200, 1000])
    surface = KDTree(np.random.default_rng(1).dirichlet([0.5] * 3, 50_000) ** (1 / p))
    shape, steps = describe_front(unit * ranges), 0
    for row in range(34):
        for sentence in trade_off_sentences(shape, row):
            found = re.findall(r"([\d.,e-]*\d) (less|more) f(\d)", sentence)
            changes = [
                np.eye(3)[int(j) - 1] * float(x.replace(",", "")) * (-1 if way == "less" else 1)
                for x, way, j in found
            ]
            moves = (
                [changes[0] + cost for cost in changes[1:]]
                if ", or" in sentence
                else [sum(changes)]
            )
            for end in unit[row] + np.array(moves) / ranges:
                assert np.abs(end - 0.5).max() < 0.51
                assert surface.query(end)[0] < 0.03
                steps += 1
    assert steps > 68
