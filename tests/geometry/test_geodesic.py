import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from explorer import InputError, geodesic_distance
from explorer.geometry.comparison import DistanceTables, FrontMeasures
from explorer.geometry.directions import simplex_lattice
from explorer.geometry.lp.geodesic import geodesic_path, quick_geodesics
from tests import oracles


def on_surface(points, p):
    return points / ((points**p).sum(axis=-1, keepdims=True)) ** (1 / p)


def test_the_papers_quarter_circle():
    assert geodesic_distance([0, 1], [1, 0], 2) == pytest.approx(1.5307, abs=5e-5)
    assert geodesic_distance([0, 1], [1, 0], 2, exact=True) == pytest.approx(np.pi / 2, abs=1e-6)
    assert geodesic_distance([0, 7], [0.1, 0], 2) == geodesic_distance([0, 1], [1, 0], 2)


@pytest.mark.parametrize("n_obj", [3, 6, 20])
def test_great_circles_and_straight_lines(n_obj):
    points = oracles.lp_front(2, n_obj, n_obj + 6)[n_obj - 2 :]
    a, b = points, np.roll(points, 1, axis=0)
    straight = np.linalg.norm(on_surface(a, 1) - on_surface(b, 1), axis=1)
    assert geodesic_distance(a, b, 2, exact=True) == pytest.approx(
        np.arccos((a * b).sum(axis=1)), abs=1e-5
    )
    assert geodesic_distance(a, b, 1, exact=True) == pytest.approx(straight, abs=1e-9)


@pytest.mark.parametrize("p", [0.3, 0.5, 1.5, 4, 8, 20])
@pytest.mark.parametrize("ends", [(0, np.pi / 2), (0.3, 1.1)])
def test_quadrature_in_two_dimensions(p, ends):
    def speed(t):  # of (cos t, sin t)^(2/p)
        x, y = np.cos(t) ** (2 / p), np.sin(t) ** (2 / p)
        return 2 / p * np.hypot(x * np.tan(t), y / np.tan(t))

    def arc(x):  # above p = 2 that speed is singular at the axes, so use y(x) up to the diagonal
        return quad(lambda s: np.hypot(1, (s**p / (1 - s**p)) ** (1 - 1 / p)), x, 0.5 ** (1 / p))[0]

    a, b = (np.round([np.cos(t), np.sin(t)], 15) ** (2 / p) for t in ends)
    expected = quad(speed, *ends)[0] if p < 2 else arc(a[1]) + arc(b[0])
    assert geodesic_distance(a, b, p, exact=True) == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("p", [0.5, 0.7, 3, 8])
def test_shortest_paths_on_a_fine_mesh(p):
    """Links reach several cells, so that mesh paths can run in nearly any direction."""
    weights = simplex_lattice(3, 110)
    vertices = weights ** (1 / p) if p < 1 else on_surface(weights, p)
    tree, rng = KDTree(vertices), np.random.default_rng(0)
    links = tree.sparse_distance_matrix(tree, 0.05 if p < 1 else 0.1, output_type="coo_matrix")
    for start in (0, *rng.integers(len(vertices), size=2)):
        ends = rng.integers(len(vertices), size=8)
        on_mesh = dijkstra(links, indices=start)[ends]
        found = geodesic_distance(vertices[start], vertices[ends], p, exact=True)
        assert found == pytest.approx(on_mesh, rel=0.01, abs=1e-3)
        assert (found <= on_mesh + 2e-3).all()
        assert quick_geodesics(vertices[start], vertices[ends], p) == pytest.approx(found, rel=0.01)


def test_the_path_stays_on_the_surface_and_in_the_orthant():
    path = geodesic_path([1, 0, 0], [0, 1, 0.01], 0.5)
    assert path.min() >= 0
    assert np.sqrt(path).sum(axis=1) == pytest.approx(1, abs=1e-4)
    assert path[0].tolist() == [1, 0, 0]


@st.composite
def triangles(draw):
    coordinate = st.sampled_from([0.0, 1.0]) | st.floats(0.001, 1)
    n_obj = draw(st.integers(2, 5))
    point = st.lists(coordinate, min_size=n_obj, max_size=n_obj).filter(any)
    return np.array([draw(point) for _ in range(3)]), draw(st.floats(0.3, 8))


@given(triangles())
def test_it_is_a_metric_above_the_chord(case):
    (a, b, c), p = case
    ab, bc, ac = geodesic_distance([a, b, a], [b, c, c], p, exact=True)
    chord = np.linalg.norm(on_surface(a, p) - on_surface(b, p))
    assert ab == pytest.approx(geodesic_distance(b, a, p, exact=True), abs=1e-12)
    assert min(ab, geodesic_distance(a, b, p)) >= chord - 1e-9
    assert ac <= ab + bc + 1e-4
    assert geodesic_distance(a, b, p) == pytest.approx(oracles.two_chords(a, b, p), abs=1e-9)


@pytest.mark.parametrize(
    ("a", "b", "p", "message"),
    [
        ([0, 0], [1, 0], 2, "origin"),
        ([-1, 1], [1, 0], 2, "negative"),
        ([0, 1, 0], [1, 0], 2, "same number"),
        ([0, 1], [1, 0], 0, "p must be"),
    ],
)
def test_bad_input_is_refused(a, b, p, message):
    with pytest.raises(InputError, match=message):
        geodesic_distance(a, b, p)


def test_on_a_plane_only_the_lp_distance_misleads():
    points = oracles.lp_front(1, 3, 60)
    tables = DistanceTables(FrontMeasures.on_lp(points, 1.0))
    apart = np.abs(points[:, None] - points[None]) + 9 * np.eye(60)[:, :, None]
    differ = apart.sum(axis=2).argmin(axis=1) != (apart**2).sum(axis=2).argmin(axis=1)
    assert tables.misled("lp").tolist() == np.flatnonzero(differ).tolist() != []
    assert not len(tables.misled("chord"))
    picks, _ = oracles.greedy(points, [0, 1, 2], 12, oracles.chord, 1)
    assert tables.subset("geodesic", 12).rows.tolist() == sorted(picks)
