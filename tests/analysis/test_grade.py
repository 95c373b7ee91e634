"""The grade, its parts and the missing regions, on sets whose faults are planted."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist

import explorer
from tests.analysis.planted import best, front, half_of, sample

SHAPES = "sphere", "inverted", "curve"
LINE = np.linspace([0, 1], [1, 0], 4001)
shapes = pytest.mark.parametrize("shape", SHAPES)


@pytest.mark.parametrize("count", [1, 7, 100])
def test_the_floor_of_a_line_is_a_quarter_of_the_spacing(count):
    diagnosis = explorer.diagnose(LINE[:count], LINE)
    assert diagnosis.floor == pytest.approx(2**0.5 / (4 * count), rel=0.02)
    assert diagnosis.igd == pytest.approx(cdist(LINE, LINE[:count]).min(axis=1).mean())


@shapes
def test_a_best_set_has_a_ratio_of_one_and_misses_nothing(shape):
    diagnosis = explorer.diagnose(best(shape), front(shape))
    assert diagnosis.ratio == pytest.approx(1, abs=0.05)
    assert diagnosis.missing == []
    assert diagnosis.beaten is None
    assert sum(diagnosis.parts.values()) == pytest.approx(1)


@shapes
@pytest.mark.parametrize(("factor", "shift"), [(1, 0.02), (1, 0.1), (1, 0.3), (1.2, 0), (30, 0)])
def test_a_best_set_off_the_front_is_distance(shape, factor, shift):
    diagnosis = explorer.diagnose(factor * best(shape) + shift, front(shape))
    assert diagnosis.parts["distance"] >= 0.8
    assert "missing" not in diagnosis.headline


@shapes
def test_a_best_set_on_half_of_the_front_misses_the_other(shape):
    diagnosis = explorer.diagnose(best(shape, half=True), front(shape))
    (region,) = diagnosis.missing
    assert diagnosis.parts["missing"] >= 0.8
    assert region.share == pytest.approx(0.5, abs=0.1)
    assert (region.points[:, 2] > half_of(shape)[:, 2].max()).mean() > 0.95
    assert "half of the front is missing" in diagnosis.sentence


@pytest.mark.parametrize("shape", SHAPES[:2])
def test_random_points_of_a_sheet_are_spacing(shape):
    for seed in range(1, 11):
        assert explorer.diagnose(sample(shape, 100, seed), front(shape)).parts["spacing"] > 0.5


@shapes
def test_units_shifts_and_row_order_change_nothing(shape):
    rng, F = np.random.default_rng(1), 1.02 * best(shape, half=True)
    plain = explorer.diagnose(F, front(shape))
    other = explorer.diagnose(
        *(rng.permutation(each * [1e-3, 7, 1e5] + [5, -300, 1e6]) for each in (F, front(shape)))
    )
    assert other.ratio == pytest.approx(plain.ratio, rel=1e-6)
    assert other.parts == pytest.approx(plain.parts, abs=1e-6)
    assert [each.share for each in other.missing] == [each.share for each in plain.missing]


@pytest.mark.parametrize(
    ("shape", "is_lost", "name"),
    [
        ("sphere", lambda F: F[:, 0] > 0.75, "a corner where f1 is above 0.7"),
        ("sphere", lambda F: F[:, 1] < 0.35, "an edge where f2 is below 0.3"),
        ("sphere", lambda F: np.linalg.norm(F - 3**-0.5, axis=1) < 0.3, "a hole around (0.5"),
        ("inverted", lambda F: F[:, 2] < 0.5, "a corner where f3 is below 0."),
        ("curve", lambda F: F[:, 0] < 0.3, "an end where f1 is below 0.3"),
        ("curve", lambda F: abs(F[:, 0] - 0.4) < 0.1, "a gap where f1 is between 0.3 and 0.5"),
    ],
)
def test_a_region_is_named_by_its_kind_and_place(shape, is_lost, name):
    (region,) = explorer.diagnose(best(shape)[~is_lost(best(shape))], front(shape)).missing
    assert region.name.startswith(name)


def test_the_bend_between_two_kept_ends_is_a_gap():
    x = np.geomspace(0.01, 1, 25)
    curve = np.column_stack([x, 0.01 / x])
    assert [each.kind for each in explorer.diagnose(curve[[0, 1, -1]], curve).missing] == ["gap"]


def test_a_place_has_the_names_and_signs_of_a_file():
    text = "cost,yield\n" + "\n".join(f"{1000 * x:.1f},{50 * x:.3f}" for x in LINE[:, 0])
    reference = explorer.read_front(text, maximise=["yield"])
    diagnosis = explorer.diagnose(reference.best[:2400:40], reference)
    assert diagnosis.missing[0].name == "an end where cost is above 590"


def test_a_reference_that_can_be_matched_exactly_gives_no_multiple():
    assert explorer.diagnose(LINE[::400], LINE[::400]).ratio == 1
    diagnosis = explorer.diagnose(LINE[::400] + 0.1, LINE[::400])
    assert diagnosis.ratio == np.inf
    assert diagnosis.sentence.startswith("An IGD of 0.14,")


def test_a_penalty_value_and_a_single_point_are_graded():
    with_penalty = explorer.diagnose([*LINE[20::40], [-1e-9, 1.7e308]], LINE)
    assert with_penalty.ratio == pytest.approx(1, abs=0.03)
    assert sum(each.share for each in explorer.diagnose(LINE[:1], LINE).missing) > 0.9
    assert explorer.diagnose(LINE[:1], LINE[:1]).sentence == "It has every point of the front."


@pytest.mark.parametrize(
    ("x", "reference", "words"),
    [
        (LINE, None, "need a reference"),
        (LINE, np.eye(3), "objectives' number"),
        (np.empty((0, 2)), LINE, "at least one point"),
        ([[0, np.nan]], LINE, "NaN"),
        (LINE, "front.csv", "table of numbers"),
    ],
)
def test_bad_input_is_named(x, reference, words):
    with pytest.raises(explorer.InputError, match=words):
        explorer.diagnose(x, reference)
