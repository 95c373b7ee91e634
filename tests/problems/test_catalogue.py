import copy
import pickle
import re
from pathlib import Path

import moocore
import numpy as np
import pytest
from autograd import make_vjp
from pymoo.problems import get_problem as pymoo_problem
from pymoo.problems.many import wfg as pymoo_wfg
from scipy.spatial import KDTree

from explorer.errors import InputError
from explorer.problems.catalogue import PROBLEMS, find_problem, get_problem, true_front, true_p
from explorer.problems.spec import ProblemSpec
from explorer.problems.suites import polygon
from explorer.problems.suites.shapes import nested_products


def random_points(problem, count=40):
    return np.random.default_rng(0).uniform(problem.xl, problem.xu, (count, problem.n_var))


def some_sizes(entry):
    low, high = entry.n_obj_range
    return sorted({low, entry.default_n_obj, high})


@pytest.mark.parametrize("name", PROBLEMS)
def test_every_size_evaluates_and_survives_copying(name):
    entry = PROBLEMS[name]
    for n_obj in some_sizes(entry):
        fewest = entry.fewest_n_var(n_obj) + bool(entry.check_sizes)
        for n_var in (None, fewest):
            problem = get_problem(name, n_obj=n_obj, n_var=n_var)
            X = np.vstack([problem.xl, problem.xu, random_points(problem)])
            X.flags.writeable = False
            F, G, H = problem.values(X)
            assert F.shape == (len(X), n_obj)
            assert np.isfinite(F[1:] if name == "truss" else F).all()
            assert (0 if G is None else G.shape[1]) == problem.n_ieq_constr
            assert (0 if H is None else H.shape[1]) == problem.n_eq_constr
            np.testing.assert_allclose(problem.values(X[5:6]).F, F[5:6], rtol=1e-12)
    for twin in (copy.deepcopy(problem), pickle.loads(pickle.dumps(problem))):
        np.testing.assert_array_equal(twin.evaluate(X, return_values_of=["F"]), F)


@pytest.mark.parametrize(
    ("ours", "theirs", "sizes"),
    [(f"zdt{i}", f"zdt{i}", {"n_var": 9}) for i in (1, 2, 3, 4, 6)]
    + [(f"dtlz{i}", f"dtlz{i}", {"n_obj": m, "n_var": 13}) for i in range(1, 8) for m in (2, 5)]
    + [
        ("convex-dtlz2", "convex_dtlz2", {"n_obj": 4, "n_var": 9}),
        ("idtlz1", "dtlz1^-1", {"n_obj": 4, "n_var": 9}),
    ],
)
def test_values_agree_with_pymoo(ours, theirs, sizes):
    problem, other = get_problem(ours, **sizes), pymoo_problem(theirs, **sizes)
    X = random_points(problem)
    np.testing.assert_allclose(problem.evaluate(X), other.evaluate(X), rtol=1e-11)
    np.testing.assert_array_equal(problem.bounds(), other.bounds())


@pytest.mark.parametrize("number", range(1, 10))
def test_wfg_agrees_with_pymoo(number):
    problem = get_problem(f"wfg{number}", n_obj=5, n_var=100)
    other = getattr(pymoo_wfg, f"WFG{number}")(n_var=100, n_obj=5, k=4)
    X = random_points(problem)
    rounding = 1e-2 if number == 1 else 1e-9
    np.testing.assert_allclose(problem.evaluate(X), other.evaluate(X), rtol=rounding)


@pytest.mark.parametrize("name", ["wfg1", "wfg2", "wfg3", "wfg4", "wfg7"])
@pytest.mark.parametrize("n_obj", [2, 3])
def test_wfg_optima_lie_on_the_front_and_cover_it(name, n_obj):
    problem = get_problem(name, n_obj=n_obj)
    unit = np.full((20_000, problem.n_var), 0.35)
    position = np.random.default_rng(1).random((len(unit), n_obj - 1))
    unit[:, : n_obj - 1] = position ** {"wfg1": 50, "wfg7": 1.4}.get(name, 1)
    F = problem.evaluate(unit * problem.xu)
    F, front = F[moocore.is_nondominated(F)], true_front(problem.spec)
    F, front = F / front.max(axis=0), front / front.max(axis=0)
    twice_the_spacing = 2 / min(len(F), len(front)) ** (1 / (n_obj - 1))
    assert np.median(KDTree(front).query(F)[0]) < twice_the_spacing
    assert np.median(KDTree(F).query(front)[0]) < twice_the_spacing


@pytest.mark.parametrize("name", [name for name, entry in PROBLEMS.items() if entry.front])
def test_fronts_are_bounded_non_dominated_and_on_the_stated_lp_surface(name):
    for n_obj in some_sizes(PROBLEMS[name]):
        spec = get_problem(name, n_obj=n_obj).spec
        front = true_front(spec)
        assert front.shape[1] == n_obj
        assert (1 if name == "knapsack" else 20) < len(front) <= 20_000
        assert np.isfinite(front).all()
        sample = front[:: 1 + len(front) // 150]
        assert not (sample[:, None] < sample - 1e-9).all(axis=2).any()
        if (p := true_p(spec)) is not None:
            unit = (front - front.min(axis=0)) / np.ptp(front, axis=0)
            np.testing.assert_allclose((unit**p).sum(axis=1), 1, atol=1e-7)


@pytest.mark.parametrize("n_obj", range(2, 21))
def test_the_patches_of_dtlz7_keep_their_extent_when_thinned(n_obj):
    front = true_front(get_problem("dtlz7", n_obj=n_obj).spec)
    assert 10_000 <= len(front) <= 20_000
    np.testing.assert_allclose(np.ptp(front[:, :-1], axis=0), 0.859401)
    assert front[:, -1].max() == 2 * n_obj


@pytest.mark.parametrize("p", [0.1, 0.5, 1, 3, 10])
def test_lp_reaches_the_surface_that_was_asked_for(p):
    problem = get_problem("lp", n_obj=4, p=p)
    X = random_points(problem)
    assert ((problem.evaluate(X) ** p).sum(axis=1) > 1).all()
    X[:, 3:] = 0.5
    np.testing.assert_allclose((problem.evaluate(X) ** p).sum(axis=1), 1)
    assert true_p(problem.spec) == p


def test_eq_sphere_is_solved_by_the_positive_part_of_the_sphere():
    problem = get_problem("eq-sphere", n_obj=3, n_var=4)
    front = true_front(problem.spec)
    F, H = problem.evaluate(np.column_stack([1 - front, np.zeros(len(front))]))
    np.testing.assert_allclose(F, front, atol=1e-12)
    np.testing.assert_allclose(H, 0, atol=1e-12)


def test_no_feasible_truss_beats_its_front_and_some_come_close():
    problem = get_problem("truss")
    F, G = problem.evaluate(random_points(problem, 50_000))
    volume, stress = F[G[:, 0] <= 0].T
    front = problem.pareto_front()[::-1]
    excess = volume / np.interp(stress, front[:, 1], front[:, 0])
    assert 1 - 1e-6 < excess.min() < 1.001
    assert stress.min() >= front[0, 1]


def test_maf9_redraws_only_forbidden_points():
    problem = get_problem("maf9", n_obj=6)
    # The edges beside the one facing (1, 0) meet at (√3, 0), the middle of a forbidden rectangle.
    X = np.array([[0.0, 0.0], [1.7, 0.0], [2.5, 0.45], [2.7, 0.0], [1.7, 0.55]])
    repaired = problem.repair(X, np.random.default_rng(0))
    assert (repaired != X).any(axis=1).tolist() == [False, True, True, False, False]
    assert not polygon.forbidden(repaired, 6).any()


def test_a_front_is_the_same_every_time_and_cannot_be_spoilt():
    problem = get_problem("wfg4")
    np.testing.assert_array_equal(problem.pareto_front(), true_front(problem.spec))
    with pytest.raises(ValueError, match="read-only"):
        true_front(problem.spec)[0, 0] = 1


@pytest.mark.parametrize(
    "spec",
    [
        get_problem("welded-beam").spec,
        ProblemSpec("dtlz2", 3, 12, external=True),
        ProblemSpec("zdt1", 2, 30, formulas="..."),
    ],
)
def test_an_unknown_front_is_none(spec):
    assert true_front(spec) is None
    assert true_p(spec) is None


@pytest.mark.parametrize(
    ("spelling", "name"),
    [
        ("DTLZ-2", "dtlz2"),
        ("Welded Beam", "welded-beam"),
        ("carside", "car-side-impact"),
        ("truss2d", "truss"),
        ("Viennet3", "vnt3"),
        ("inverted_dtlz1", "idtlz1"),
        ("CONV4_2F", "conv4-2f"),
    ],
)
def test_common_spellings(spelling, name):
    assert find_problem(spelling).name == get_problem(spelling).spec.name == name


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("dtzl2", {}, "Did you mean 'dtlz2'"),
        ("dtlz2", {"n_obj": 21}, "from 2 to 20"),
        ("dtlz2", {"n_obj": 2.5}, "whole number"),
        ("dtlz2", {"n_obj": 5, "n_var": 4}, "from 5 to 5,000"),
        ("dtlz2", {"n_var": 5001}, "to 5,000"),
        ("dtlz2", {"p": 2}, "none to set"),
        ("zdt1", {"n_obj": 3}, "always has n_obj=2"),
        ("vnt1", {"n_var": 3}, "always has n_var=2"),
        ("maf8", {"n_obj": 2}, "from 3 to 20"),
        ("wfg2", {"n_obj": 6, "n_var": 100}, "use n_var=101"),
        ("wfg3", {"n_obj": 2, "n_var": 5000}, "use n_var=4999"),
        ("lp", {"p": 0}, "from 0.1 to 10"),
    ],
)
def test_bad_requests_name_the_remedy(name, arguments, message):
    with pytest.raises(InputError, match=message):
        get_problem(name, **arguments)


def test_the_manual_lists_every_problem():
    manual = (Path(__file__).parents[2] / "docs" / "problems.md").read_text(encoding="utf-8")
    assert set(PROBLEMS) <= set(re.findall(r"`([\w-]+)`", manual))


@pytest.mark.parametrize("width", [1, 2, 9])
def test_nested_products_are_the_same_compiled_and_differentiated(width):
    a, b = np.random.default_rng(1).random((2, 7, width))
    products = np.cumprod(np.c_[np.ones(7), a], axis=1) * np.c_[b, np.ones(7)]
    _, traced = make_vjp(nested_products)(a, b)
    assert nested_products(a, b).tolist() == traced.tolist() == products[:, ::-1].tolist()
