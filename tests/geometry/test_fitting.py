import numpy as np
import pytest

import explorer
from explorer.geometry.lp.curvature import Status
from explorer.geometry.lp.sandbox import sandbox_front
from explorer.geometry.models.catalogue import MODELS, FrontModels
from explorer.geometry.models.power_surface import fit_power_surface
from explorer.geometry.shape.description import FrontShape
from explorer.geometry.shape.lp_faults import lp_faults
from explorer.objectives import Objectives
from tests.oracles import lp_front


@pytest.mark.parametrize("method", ["least-squares", "newton"])
@pytest.mark.parametrize("p", [0.3, 0.5, 1, 2, 4, 8])
@pytest.mark.parametrize("n_obj", [2, 3, 5, 10])
def test_p_is_recovered_from_a_shifted_and_scaled_front(method, p, n_obj):
    F = lp_front(p, n_obj, 100) * np.geomspace(1, 1e6, n_obj) + np.linspace(-50, 1000, n_obj)
    before = F.copy()
    fit = explorer.fit_lp(F, method=method)
    assert fit.status == Status.FITTED
    assert fit.p == pytest.approx(p, rel=0.01)
    assert np.array_equal(F, before)


@pytest.mark.parametrize("p", [0.5, 1, 2, 3, 4])
def test_least_squares_withstands_one_percent_of_noise(p):
    for seed in range(20):
        noise = 1 + 0.01 * np.random.default_rng(100 + seed).standard_normal((300, 1))
        assert explorer.fit_lp(lp_front(p, 3, 300, seed) * noise).p == pytest.approx(p, rel=0.05)


def test_a_front_of_tiny_values_is_fitted():
    assert explorer.fit_lp(1e-13 * lp_front(2, 3, 30)).p == pytest.approx(2)


def test_the_central_formula_is_exact_only_on_the_diagonal():
    F = np.array([[0, 1], [1, 0], [0.6, 0.8], [0.5**0.5, 0.5**0.5]])
    assert explorer.fit_lp(F, "central").p == pytest.approx(2)
    assert explorer.fit_lp(F, "central", reference=2).p == pytest.approx(1.943358)
    with pytest.raises(explorer.InputError, match="extreme point"):
        explorer.fit_lp(F, "central", reference=0)


def test_a_constant_objective_is_named_and_left_out():
    models = FrontModels(np.insert(lp_front(3, 2, 30), 1, 5.0, axis=1))
    shape = FrontShape(models.F, Objectives(("cost", "mass", "time"), (False,) * 3))
    assert models.fit.p == pytest.approx(3)
    assert shape.sentence.endswith("left out of the fit: mass.")
    assert all(models.model(name).error(models.points) < 0.02 for name in MODELS)


@pytest.mark.parametrize(
    ("F", "message"),
    [
        (np.empty((0, 3)), "no points"),
        (np.ones((9, 3)), "all the points are the same"),
        (np.eye(3), "at least 4"),
        (np.tile(np.eye(3), (500, 1)), "3 distinct points"),
        ([[1, 5], [2, 5], [3, 5]], "only one objective varies"),
        ([[0, 0], [1, 2], [2, 1], [3, 3]], "dominated"),
        ([[0, 1], [np.nan, 0.5], [1, 0]], "row 1"),
        ([1, 2, 3], "one point a row"),
    ],
)
def test_what_cannot_be_fitted_gets_a_sentence(F, message):
    with pytest.raises(explorer.InputError, match=message):
        explorer.fit_lp(F)


def test_gfms_form_recovers_a_weight_and_an_exponent_for_each_objective():
    exponents, weights = np.array([0.7, 1.7, 3.0]), np.array([0.5, 1.0, 3.0])
    found = fit_power_surface((lp_front(1, 3, 60) / weights) ** (1 / exponents), weighted=True)
    assert np.array(found) == pytest.approx(np.array([exponents, weights]))


def test_lmpfes_five_regions_each_recover_the_exponents():
    points = lp_front(1, 3, 200) ** (1 / np.array([0.5, 0.5, 1.0]))  # convex DTLZ2
    model = FrontModels(points).model("local")
    assert model.summary == "; ".join(["(0.50, 0.50, 1.00)"] * 5)
    assert model.where_known(2 * points) == pytest.approx(points, abs=1e-6)


@pytest.mark.parametrize(
    ("problem", "fault"),
    [
        ("dtlz7", "disconnected"),
        ("zdt3", "disconnected"),
        ("dtlz5", "degenerate"),
        ("maf1", "inverted"),
        ("idtlz2", "inverted"),
        ("convex-dtlz2", "scattered"),
    ],
)
def test_the_verdict_names_why_no_surface_fits(problem, fault):
    F = explorer.get_problem(problem).pareto_front()
    shape = explorer.describe_front(F)
    assert lp_faults(shape, explorer.fit_lp(F)) == (fault,)
    assert not shape.is_lp_surface
    assert not shape.sentence.startswith("p = ")


@pytest.mark.parametrize("p", [0.3, 1, 2, 8])
@pytest.mark.parametrize("n_obj", [2, 3, 10])
def test_the_verdict_finds_no_fault_with_an_lp_front(p, n_obj):
    for count in (12, 120, 1000):
        F = sandbox_front(p, n_obj, count, noise=0.005)
        assert lp_faults(FrontShape.of_all(F, Objectives.numbered(n_obj)), explorer.fit_lp(F)) == ()
