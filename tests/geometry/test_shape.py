"""`describe_front` against fronts whose shape is known in closed form."""

import re

import numpy as np
import pytest

import explorer
from explorer import InputError, describe_front
from explorer.geometry.shape.conflicts import conflicts_of
from explorer.geometry.shape.trade_offs import trade_off_sentences
from tests import oracles
from tests.oracles import lp_front


def disguised(F, seed=0):
    rng = np.random.default_rng(seed)
    return F * 10 ** rng.uniform(0, 6, F.shape[1]) + rng.uniform(-1e6, 1e6, F.shape[1])


def sample(problem, seed=0, **sizes):
    """600 points of a true front, shifted and scaled by up to a million."""
    F = explorer.get_problem(problem, **sizes).pareto_front()
    return disguised(np.random.default_rng(seed).permutation(F)[:600], seed)


def sphere(count, n_obj=3):
    points = np.abs(np.random.default_rng(0).normal(size=(count, n_obj)))
    return points / np.linalg.norm(points, axis=1, keepdims=True)


def polyline(*corners, count=600):
    """Random points along straight segments, and then the corners themselves."""
    corners, ends = np.array(corners, dtype=float), np.arange(len(corners))
    along = np.append(np.random.default_rng(0).uniform(0, ends[-1], count), ends)
    return np.column_stack([np.interp(along, ends, column) for column in corners.T])


@pytest.mark.parametrize("seed", [0, 1, 2])
@pytest.mark.parametrize(
    ("problem", "sizes", "dimensions"),
    [
        ("zdt3", {}, (1,) * 5),
        ("dtlz7", {}, (2,) * 4),
        ("zdt1", {}, (1,)),
        ("dtlz5", {}, (1,)),
        ("maf1", {}, (2,)),
        ("vnt2", {}, (2,)),
        *(("dtlz2", {"n_obj": n_obj}, (n_obj - 1,)) for n_obj in (2, 3, 4, 5)),
    ],
)
def test_pieces_and_their_dimensions(problem, sizes, dimensions, seed):
    shape = describe_front(sample(problem, seed, **sizes))
    assert shape.dimensions == dimensions
    assert set(shape.piece) - {-1} == set(range(len(dimensions)))


def test_each_row_gets_the_piece_that_it_lies_on():
    F = explorer.get_problem("zdt3").pareto_front()  # more points than landmarks
    assert np.array_equal(describe_front(F).piece, np.digitize(F[:, 0], [0.1, 0.3, 0.5, 0.7]))


def test_a_run_on_vnt2_is_one_piece():
    assert len(describe_front(explorer.run("nsga-ii", "vnt2").F).dimensions) == 1


def test_a_lone_point_is_a_piece_without_a_way_or_a_rate():
    F = np.vstack([polyline((0, 1), (0.1, 0.5), (0.4, 0.4)), [1, 0]])
    shape = describe_front(F)
    assert shape.dimensions == (1, 0)
    assert shape.sentence.startswith("One curve and 1 lone point")
    assert shape.distance(0, len(F) - 1) == np.inf
    assert np.isnan(shape.trade_offs(len(F) - 1)).all()


@pytest.mark.parametrize(
    ("problem", "family", "exponents"),
    [
        ("maf1", "inverted-lp", [1, 1, 1]),
        ("idtlz2", "inverted-lp", [2, 2, 2]),
        ("zdt1", "mixed-lp", [0.5, 1]),
        ("zdt2", "mixed-lp", [2, 1]),
        ("convex-dtlz2", "mixed-lp", [0.5, 0.5, 1]),
        ("dtlz1", "lp", [1, 1, 1]),
        ("wfg4", "lp", [2, 2, 2]),
    ],
)
def test_the_simplest_family(problem, family, exponents):
    shape = describe_front(sample(problem))
    assert shape.family == family
    assert shape.exponents == pytest.approx(exponents, rel=0.03)
    assert shape.error < 0.001


@pytest.mark.parametrize("problem", ["zdt3", "dtlz7", "dtlz5", "vnt2"])
def test_no_family_is_claimed_where_none_fits(problem):
    shape = describe_front(sample(problem))
    assert (shape.family, shape.exponents, shape.error) == (None, None, None)
    assert "no Lp formula fits" in shape.sentence


@pytest.mark.parametrize("n_obj", [2, 3, 4])
@pytest.mark.parametrize(("p", "sign"), [(0.6, -1), (1, 0), (2, 1)])
def test_bends(p, sign, n_obj):
    bend = describe_front(disguised(lp_front(p, n_obj, 600))).bend
    assert (bend == sign).mean() > 0.95


def test_bends_change_at_an_inflection_and_a_saddle_has_none():
    x = np.linspace(0, 1, 400)
    bend = describe_front(np.column_stack([x, 1 - x - 0.1 * np.sin(2 * np.pi * x)])).bend
    assert set(bend[abs(x - 0.25) < 0.2]) == {-1}
    assert set(bend[abs(x - 0.75) < 0.2]) == {1}
    a, b = np.random.default_rng(0).uniform(-1, 1, (2, 600))
    saddle = describe_front(np.column_stack([a, b, 0.3 * (a**2 - b**2) - a - b]))
    assert not saddle.bend.any()
    assert "saddle" in saddle.sentence


@pytest.mark.parametrize("joint", [(0.2, 0.2), (0.1, 0.6), (0.8, 0.02), (0.42, 0.42)])
def test_two_segments_have_their_knee_at_the_joint(joint):
    assert describe_front(disguised(polyline((0, 1), joint, (1, 0)))).knees.tolist() == [601]


def test_a_corner_is_a_knee_though_it_is_not_the_lowest_point():
    knees = describe_front(polyline((0, 1), (0.02, 0.6), (0.3, 0.1), (1, 0))).knees
    assert knees.tolist() == [602, 601]


def test_flat_and_concave_fronts_have_no_knee():
    fronts = [lp_front(1, 2, 600), lp_front(1, 3, 600), sphere(600), sphere(600, 5)]
    fronts += [polyline((0, 1), (0.8, 0.7), (1, 0)), sample("dtlz5"), sample("maf1")]
    fronts += [sphere(300) * np.random.default_rng(1).uniform(1, 1.04, (300, 1))]
    assert [len(describe_front(disguised(F)).knees) for F in fronts] == [0] * len(fronts)


def test_trade_offs_are_the_gradient_in_the_objectives_own_units():
    unit, scales = sphere(600), np.array([1e6, 1, 1e3])
    shape = describe_front(unit * scales + 1e6)
    for row in np.flatnonzero(unit.min(axis=1) > 0.3)[:40]:
        normal = unit[row] / scales
        expected = np.where(np.eye(3), 1, -normal / normal[:, None])
        np.testing.assert_allclose(shape.trade_offs(row), expected, rtol=0.02)
    F = explorer.get_problem("zdt1").pareto_front()
    assert describe_front(F).trade_offs(2500)[1, 0] == pytest.approx(-0.5 / F[2500, 0] ** 0.5, 1e-3)


def test_on_a_curve_all_objectives_change_together():
    t = np.linspace(1, 2, 300)
    rates = describe_front(np.column_stack([t, t**2, -(t**3), np.ones(300)])).trade_offs(150)
    assert rates[:, 0] == pytest.approx([1, 2 * t[150], -3 * t[150] ** 2, 0], rel=1e-3)
    assert np.isnan(rates[:, 3]).all()


def test_a_file_keeps_its_names_units_and_signs():
    rows = (f"{mass},{2000 - 40 * mass},{3 * mass}" for mass in np.linspace(10, 30, 50))
    front = explorer.read_front("mass (kg),price in EUR,range (max)\n" + "\n".join(rows))
    shape = describe_front(front)
    assert shape.trade_offs(20)[:, 0] == pytest.approx([1, -40, 3])
    assert trade_off_sentences(shape, 20)[0] == (
        "1 kg less mass costs 40 EUR more price and 3 less range."
    )


def test_distances_against_great_circles():
    F = sphere(1500)
    shape, errors = describe_front(disguised(F)), []
    for row in range(15):
        arcs = np.arccos(np.clip(F @ F[row], -1, 1))
        far = np.flatnonzero(arcs > 0.5)
        errors += list(np.abs(shape.distances(row, far) / arcs[far] - 1))
    assert np.median(errors) <= 0.01
    assert shape.distance(0, 1) == pytest.approx(shape.distance(1, 0))
    assert shape.distance(7, 7) == 0


def test_distances_follow_a_curve_between_any_rows():
    angles = np.linspace(0, np.pi / 2, 30_000)
    shape = describe_front(np.column_stack([np.cos(angles), np.sin(angles)]))
    for i, j in [(0, 29_999), (123, 4567), (20_000, 20_001)]:
        assert shape.distance(i, j) == pytest.approx(angles[j] - angles[i], rel=1e-3)


def test_the_surface_and_the_way_go_round_a_hole():
    F = lp_front(1, 3, 2000)
    F = F[np.linalg.norm(F - 1 / 3, axis=1) > 0.25]
    shape, sides = describe_front(F), 1 / 3 + 0.26 * np.outer([1, -1], [1, -1, 0]) / 2**0.5
    i, j = (np.linalg.norm(F - side, axis=1).argmin() for side in sides)
    assert shape.distance(i, j) == pytest.approx(np.pi * 0.25, rel=0.08)
    assert np.linalg.norm(shape.path(i, j) - 1 / 3, axis=1).min() > 0.25
    a, b, c = F[shape.landmarks][shape.mesh.triangles].transpose(1, 0, 2)
    area = np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2
    assert area == pytest.approx(3**0.5 / 2 - np.pi * 0.25**2, rel=0.07)


def test_offsets_are_signed_lengths_along_the_diagonal():
    F, scales = lp_front(2, 3, 600), np.array([1, 1e3, 1e6])
    others = sphere(200)[sphere(200).min(axis=1) > 0.25]
    steps = np.linspace(-0.1, 0.1, len(others))
    moved = others + steps[:, None] / 3**0.5
    assert describe_front(F * scales).offset(moved * scales) == pytest.approx(steps, abs=0.004)
    assert describe_front(F).offset(F) == pytest.approx(0, abs=1e-9)


def test_held_out_points_of_real_fronts(shared):
    errors = []
    for path in sorted((shared / "real-fronts").glob("*.csv")):
        F = np.random.default_rng(0).permutation(np.loadtxt(path, delimiter=","))
        held_out, known = np.split(F, [len(F) // 5])
        errors.append(np.sqrt(np.mean(describe_front(known).offset(held_out) ** 2)))
    assert len(errors) == 16
    assert sum(error <= 0.01 for error in errors) >= 13


@pytest.mark.parametrize("problem", ["dtlz7", "zdt1"])
def test_row_order_duplicates_and_dominated_rows_change_nothing(problem):
    F = sample(problem)
    order = np.random.default_rng(1).permutation(np.append(np.arange(600), np.arange(50)))
    shape, other = describe_front(F), describe_front(np.vstack([F[order], F[:9] + 1e7]))
    assert (other.sentence, other.dimensions) == (shape.sentence, shape.dimensions)
    assert other.piece.tolist() == [*shape.piece[order], *[-1] * 9]
    assert other.bend.tolist() == [*shape.bend[order], *[0] * 9]
    assert order[other.knees].tolist() == shape.knees.tolist()
    assert other.distance(0, 1) == shape.distance(order[0], order[1])
    with pytest.raises(InputError, match="Row 650 is not on the front"):
        other.trade_offs(650)


@pytest.mark.parametrize(
    ("F", "words"),
    [
        (np.ones((5, 3)), "A single point"),
        ([[0, 1], [1, 0]], "2 points are too few"),
        (np.eye(3), "3 points are too few"),
        (np.insert(lp_front(2, 2, 50), 0, 7, axis=1), "a circle.*left out of the fit: f1"),
        (lp_front(2, 20, 300), "p = 2.00: close to a sphere"),
        (lp_front(1, 20, 25), "too few"),
        (sphere(400) * np.random.default_rng(1).uniform(1, 1.06, (400, 1)), "scatter by 1"),
        (np.random.default_rng(0).random((200, 2)), "of the 200 points are dominated"),
    ],
)
def test_awkward_fronts_get_a_sentence_and_every_answer(F, words):
    shape = describe_front(F)
    assert re.search(words, shape.sentence), shape.sentence
    assert not re.search(r"\b(nan|inf)\b", shape.sentence + conflicts_of(shape).sentence)
    row = explorer.choose(F)
    assert (shape.piece[row], shape.distance(row, row)) >= (0, 0)
    assert shape.trade_offs(row).shape == (len(F[0]),) * 2
    assert np.isfinite(shape.offset(F)).all()


@pytest.mark.parametrize(
    ("F", "message"),
    [(np.empty((0, 2)), "no feasible point"), ([[1], [2]], "from 2 to 20"), ([[1, np.nan]], "NaN")],
)
def test_bad_input_is_named(F, message):
    with pytest.raises(InputError, match=message):
        describe_front(F)


def test_choosing_against_brute_force():
    rng = np.random.default_rng(0)
    F = np.vstack([lp_front(2, 3, 200), 2 + rng.random((5, 3))]) * [1, 100, 1e4]
    unit = F / [1, 100, 1e4]
    assert explorer.choose(F) == unit.max(axis=1).argmin()
    for weights, hoped in rng.random((10, 2, 3)):
        assert explorer.choose(F, weights) == (unit * weights).max(axis=1).argmin()
        row = explorer.choose(F, weights, hoped * [1, 100, 1e4])
        assert row == ((unit - hoped) * weights).max(axis=1).argmin()
        assert not any(oracles.dominates(other, F[row]) for other in F)
    assert explorer.choose(polyline((0, 1), (0.1, 0.6), (1, 0))) == 601
    for bad in ([1, 1], [1, -1, 1], [0, 0, 0], "heavy"):
        with pytest.raises(InputError, match="weights"):
            explorer.choose(F, bad)


def test_an_aspiration_has_the_signs_of_the_file():
    front = explorer.read_front("cost,gain\n1,10\n2,50\n3,60\n9,70", maximise="gain")
    assert explorer.choose(front, aspiration=[3, 60]) == 2


def test_conflicting_and_redundant_objectives():
    x = np.linspace(0, 1, 100)
    conflicts = conflicts_of(describe_front(np.column_stack([x, 1 - x, x**3, 0 * x])))
    assert (conflicts.pairs, conflicts.redundant) == ([(0, 1), (1, 2)], {2: 0, 3: None})
    assert conflicts.sentence.endswith("Redundant: f3 (it follows f1) and f4 (constant).")
    assert conflicts_of(describe_front(sphere(100, 10))).redundant == {}


def test_the_sentences_at_a_knee_use_the_side_that_is_gained():
    shape = describe_front(polyline((0, 100), (2, 20), (10, 0)))
    assert trade_off_sentences(shape, 601) == [
        "1 less f1 costs 40 more f2.",
        "10 less f2 costs 4 more f1.",
    ]
    assert trade_off_sentences(shape, 600) == ["10 less f2 costs 0.25 more f1."]
