from itertools import pairwise

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from explorer import InputError, get_problem
from explorer.geometry.angles import associate, nearest_rows
from explorer.geometry.directions import uniform_directions
from explorer.geometry.gas import GasSettings, Graph, fit_gas, trace, train
from explorer.geometry.gas.vectors import expand, meet_front, reference_vectors, spacing

STILL = GasSettings(max_hit_points=100, insert_every=10**6, error_decay=1.0)
BOTH = pytest.mark.parametrize("classic", [False, True], ids=["modified", "classic"])


def graph_of(nodes, edges, **columns):
    count, links = len(nodes), len(edges)
    columns = {
        "hit_points": np.full(count, 50),
        "node_errors": np.zeros(count),
        "ages": np.zeros(links, int),
        "edge_errors": np.zeros(links),
        **{name: np.array(values) for name, values in columns.items()},
    }
    shape = {"nodes": np.array(nodes, float), "ids": np.arange(count), "edges": np.array(edges)}
    return Graph(**shape, **columns, totals=np.array([count, 0]))


def by_link(graph, values):
    return {tuple(sorted(link)): v for link, v in zip(graph.links(), values.tolist(), strict=True)}


def normalised_front(name, count=None):
    F = get_problem(name).pareto_front()
    F = (F - F.min(axis=0)) / np.ptp(F, axis=0)
    return F if count is None else np.random.default_rng(0).permutation(F)[:count]


def test_the_classic_move_and_error_are_eq_3_and_4():
    graph = graph_of([[0, 0], [10, 0]], [[0, 1]])
    after = train(graph, [[1, 2]], STILL._replace(classic=True))
    assert_allclose(after.nodes, [[0.3, 0.6], [10 - 0.03 * 9, 0.06]])
    assert_allclose(after.node_errors, [5, 0])


def test_eq_15_and_16_average_a_pass_whatever_its_order():
    graph, signals = graph_of([[0, 0], [10, 0]], [[0, 1]]), np.array([[1, 2], [2, -1], [0, 2]])
    for order in (signals, signals[::-1]):
        after = train(graph, order, STILL)
        assert_allclose(after.nodes, [[0.3, 0.3], [10 + 0.03 * (1 - 10), 0.03]])


def test_at_full_rate_one_pass_puts_a_node_at_the_centre_of_its_points():
    graph, signals = graph_of([[0, 0], [10, 0]], [[0, 1]]), [[1, 2], [2, -1], [0, 2]]
    settings = STILL._replace(winner_rate=1.0, neighbour_rate=0.0)
    assert_allclose(train(graph, signals, settings).nodes[0], [1, 1])
    assert_allclose(train(graph, signals, settings._replace(classic=True)).nodes[0], [0, 2])


def test_eq_17_prefers_the_node_on_the_signals_side_among_the_next_m():
    # Node 1 is nearer but behind the winner. Node 3 is dead ahead, but not among the next two.
    graph = graph_of([[0, 0], [-1, 0], [2, 1], [9, 0]], [[0, 1], [1, 2], [2, 3]])
    (signal,) = trace(graph, [[0.4, 0]], STILL)
    assert (signal.winner, signal.nearest, signal.aligned) == (0, 1, 2)
    assert by_link(signal.after, signal.after.ages) == {(0, 1): 1, (1, 2): 0, (2, 3): 0, (0, 2): 0}
    classic = train(graph, [[0.4, 0]], STILL._replace(classic=True))
    assert by_link(classic, classic.ages) == {(0, 1): 0, (1, 2): 0, (2, 3): 0}


def test_eq_18_puts_both_distances_on_the_edge_and_errors_decay():
    graph = graph_of([[0, 0], [3, 12], [50, 50]], [[0, 1], [1, 2]], edge_errors=[1.0, 2.0])
    after = train(graph, [[3, 4]], STILL._replace(error_decay=0.5))
    assert_allclose(after.edge_errors, [(1 + 5 + 8) / 2, 1])


def test_the_modified_gas_splits_its_worst_edge():
    graph = graph_of([[0, 0], [1, 0], [9, 0], [9, 4]], [[0, 1], [2, 3]], edge_errors=[0.0, 8.0])
    after = train(graph, [[0, 0]], STILL._replace(insert_every=1))
    assert_allclose(after.nodes[after.row_of(4)], [9, 2])
    assert by_link(after, after.edge_errors) == {(0, 1): 1, (2, 4): 4, (3, 4): 4}


def test_the_classic_gas_splits_between_its_worst_node_and_that_nodes_worst_neighbour():
    nodes, edges = [[0, 0], [1, 0], [9, 0], [9, 4], [5, 5]], [[0, 1], [1, 2], [2, 3], [1, 4]]
    graph = graph_of(nodes, edges, node_errors=[0.0, 1.0, 8.0, 2.0, 7.9])
    after = train(graph, [[0, 0]], STILL._replace(insert_every=1, classic=True))
    assert_allclose(after.nodes[after.row_of(5)], [9, 2])
    assert_allclose(after.node_errors, [0, 1, 4, 1, 7.9, 4])
    assert set(by_link(after, after.ages)) == {(0, 1), (1, 2), (1, 4), (2, 5), (3, 5)}


@BOTH
def test_an_edge_past_its_age_goes_and_takes_a_lonely_node_along(classic):
    settings = STILL._replace(max_age=3, classic=classic)
    for age, ids in ((2, [0, 1, 2]), (3, [0, 1])):
        graph = graph_of([[0, 0], [1, 0], [-9, 0]], [[0, 1], [0, 2]], ages=[0, age])
        assert train(graph, [[0.2, 0]], settings).ids.tolist() == ids


def test_the_winner_is_healed_the_second_spared_and_the_others_lose_a_hit_point():
    nodes, edges = [[0, 0], [1, 0], [5, 5], [6, 6]], [[0, 1], [1, 2], [2, 3]]
    graph = graph_of(nodes, edges, hit_points=[1, 1, 2, 1])
    after = train(graph, [[0.2, 0]], STILL)
    assert (after.ids.tolist(), after.hit_points.tolist()) == ([0, 1, 2], [100, 1, 1])
    assert len(train(graph, [[0.2, 0]], STILL._replace(classic=True))) == 4


@BOTH
def test_a_trace_is_the_same_pass_and_the_graph_stays_sound(classic):
    points = normalised_front("maf7", 300)
    settings = GasSettings(25, max_age=4, max_hit_points=60, classic=classic)
    signals = list(trace(Graph.empty(3), points, settings))
    whole = train(Graph.empty(3), points, settings)
    for name, column in vars(whole).items():
        assert_array_equal(getattr(signals[-1].after, name), column)
    assert classic or whole.totals[0] > len(whole), "some nodes should have died"
    for earlier, signal in pairwise(signals[1:]):
        before, after = signal.before, signal.after
        nearest = before.ids[np.linalg.norm(before.nodes - signal.point, axis=1).argsort()]
        assert before is earlier.after
        assert [signal.winner, signal.nearest] == nearest[:2].tolist()
        assert len(after) <= 25
        assert len(set(after.links())) == len(after.edges)
        assert {len(link) for link in after.links()} == {2}
        assert set().union(*after.links()) == set(after.ids.tolist())


@pytest.mark.parametrize("seed", range(5))
def test_a_gas_on_maf7_ends_with_no_edge_between_its_four_patches(seed):
    points = normalised_front("maf7", 400)
    graph = fit_gas(points, seed=seed)
    patch = (graph.nodes[:, :2] > 0.5) @ [1, 2]
    assert len(graph) >= 98
    assert set(patch) == {0, 1, 2, 3}
    assert_array_equal(*patch[graph.edges.T])
    assert len(set(zip(patch, graph.components(), strict=True))) == graph.components().max() + 1


def test_identical_points_give_one_node_and_inputs_are_left_alone():
    points = np.ones((9, 3))
    points.flags.writeable = False
    graph = fit_gas(points)
    assert (graph.nodes.tolist(), graph.components().tolist()) == ([[1, 1, 1]], [0])
    train(graph, [[0, 0, 0], [0, 1, 0]], GasSettings())
    assert graph.nodes.tolist() == [[1, 1, 1]]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fit_gas(np.empty((0, 2))), "at least one point"),
        (lambda: fit_gas([[0, np.nan]]), "NaN"),
        (lambda: fit_gas([[0, 1]], GasSettings(max_nodes=1)), "max_nodes"),
        (lambda: fit_gas([[0, 1]], GasSettings(insert_every=0)), "insert_every"),
        (lambda: train(Graph.empty(3), [[0, 1]], STILL), "3 objectives"),
        (
            lambda: train(graph_of([[0, 0], [1, 1]], [[0, 7]]), [[0, 1]], STILL),
            "node that it lacks",
        ),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_eq_19_steps_away_from_the_nearest_node_by_a_share_of_the_mean_gap():
    nodes = np.array([[0.0, 0], [1, 0], [1, 4]])  # gaps of 1, 1 and 4
    assert_allclose(expand(nodes), [[-0.04, 0], [1.04, 0], [1, 4.04]], atol=1e-6)


def test_spare_places_go_to_the_uniform_vectors_farthest_from_the_nodes():
    vectors = reference_vectors(np.array([[2.0, -0.01]]), uniform_directions(5, 2), 3)
    assert vectors.tolist() == [[1, 0], [0, 1], [0.25, 0.75]]


def test_angles_to_and_between_vectors():
    turns = np.radians([0, 10, 30, 90])
    vectors = np.column_stack([np.cos(turns), np.sin(turns)])
    assert_allclose(np.degrees(spacing(vectors)), [20, 15, 25, 70])
    nearest, angles = associate(np.array([[5.0, 5], [3, 3e-9]]), vectors)
    assert nearest.tolist() == [2, 0]
    assert_allclose(angles, [np.radians(15), 1e-9])


def test_points_with_no_coordinate_all_coincide():
    nearest, distances = nearest_rows(np.empty((3, 0)), np.empty((2, 0)))
    assert (nearest.tolist(), distances.tolist()) == ([0] * 3, [0.0] * 3)


def test_on_maf1_the_vectors_that_meet_the_front_are_those_with_no_entry_above_a_half():
    uniform = uniform_directions(105, 3)
    meets, tolerance = meet_front(uniform, normalised_front("maf1"))
    assert_array_equal(meets, uniform.max(axis=1) <= 0.5)
    assert np.degrees(tolerance) == pytest.approx(1)
    learned = fit_gas(normalised_front("maf1", 200)).nodes
    assert meet_front(learned, normalised_front("maf1"))[0].all()
