"""Each step of each rival against PlatEMO's, where chance was replaced by "the first"."""

from dataclasses import replace
from math import ceil

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from explorer.algorithms.decision import Pool
from explorer.algorithms.interface import Context
from explorer.algorithms.reasons import Reason
from explorer.algorithms.rivals import gfm_moea, lmpfe, peea, rvea, vaea
from explorer.algorithms.rivals.clia import adaptation, clustering
from explorer.algorithms.rivals.dea_gng import learning
from explorer.algorithms.rivals.dea_gng import selection as dea_gng
from explorer.algorithms.rivals.lmea import analysis, rules
from explorer.algorithms.rivals.rvea_igng import archive
from explorer.algorithms.rivals.rvea_igng import selection as igng
from explorer.algorithms.rivals.rvea_igng.learning import Learner
from explorer.geometry.dominance import tidy_front
from explorer.geometry.gas import Graph, train
from explorer.geometry.models.power_surface import fit_power_surface
from explorer.geometry.models.regions import divide, fit_regions
from explorer.geometry.normalisation import unit_box


class First:
    """A generator whose every draw is the first, and whose shuffles change nothing."""

    random, permutation = staticmethod(np.zeros), staticmethod(np.arange)

    def integers(self, _):
        return 0


def close(ours, theirs, tolerance=1e-6):
    known = ~np.isnan(theirs)
    assert np.asarray(ours)[known] == pytest.approx(np.asarray(theirs)[known], tolerance, tolerance)


def decide(select, given, n, **memory):
    pool = Pool.of_points(given.F)
    pool = replace(pool, violation=getattr(given, "violation", pool.violation).astype(float))
    return select(pool, n, Context(First(), {}, {k: np.asarray(v) for k, v in memory.items()}))


def survivors(decision):
    return np.flatnonzero(decision.survived)


def in_order(decision):
    rows = np.flatnonzero(decision.order >= 0)
    return rows[decision.order[rows].argsort()]


def graph_of(gas):
    graph, edges = Graph.of_nodes(gas.nodes), gas.edges.reshape(-1, 2).astype(np.int32)
    return replace(
        graph,
        hit_points=getattr(gas, "hit_points", graph.hit_points),
        node_errors=gas.errors.astype(float),
        edges=edges,
        ages=gas.ages.astype(int),
        edge_errors=np.zeros(len(edges)),
        totals=np.array([len(graph), getattr(gas, "signals_seen", 0)]),
    )


def assert_same_gas(ours, theirs):
    close(ours.nodes, theirs.nodes)
    close(ours.node_errors, theirs.errors)
    edges = np.column_stack([np.sort(ours.edges), ours.ages]).tolist()
    assert sorted(edges) == np.column_stack([theirs.edges, theirs.ages]).tolist()


def test_vaea(platemo):
    for given, expected in platemo("vaea"):
        decision = decide(vaea.select, given, given.n)
        assert_array_equal(survivors(decision), expected.survivors)
        swaps = [[e["enters"], e["leaves"]] for e in expected.events if "enters" in e]
        assert np.asarray(decision.model.get("swaps", [])).tolist() == swaps
        last = {event.get("pick", event.get("enters")): event["angle"] for event in expected.events}
        for row in set(last) & set(expected.survivors):
            assert np.radians(decision.score[row]) == pytest.approx(last[row], abs=1e-6)


def test_rvea(platemo):
    for given, expected in platemo("rvea"):
        penalty = given.F.shape[1] * given.progress**2
        decision = decide(rvea.select, given, 1, directions=given.vectors, penalty=penalty)
        assert_array_equal(survivors(decision), expected.survivors)
        assert_array_equal(decision.parts["niche"], expected.vector)
        close(decision.score, expected.apd)


def test_rvea_igngs_start(platemo):
    for given, expected in platemo("rvea-igng-start"):
        learner = Learner(given.n, given.F.shape[1], 100)
        close(learner.vectors, given.lattice, 1e-9)
        learner.start(given.F, None)
        assert_same_gas(learner.graph, expected.gas)
        assert_array_equal(learner.age_sums, expected.gas.age_sums)


def test_rvea_igngs_archive(platemo):
    for given, expected in platemo("rvea-igng-archive"):
        rows = tidy_front(given.F, np.arange(len(given.F)))
        thinning = archive.thin(given.F[rows], given.capacity)
        assert_array_equal(rows[thinning.removed], expected.removed)
        assert_array_equal(np.sort(rows[thinning.kept]), expected.kept)


def test_a_generation_of_rvea_igng(platemo):
    for given, expected in platemo("rvea-igng"):
        n, (size, n_obj) = given.n, given.F.shape
        pool = Pool.of_points(np.vstack([given.F, given.archive]))
        memory = {
            "ideal": given.ideal,
            "parents": pool.ids[:size],
            "archive_before": pool.ids[size:],
        }
        screening = igng.screen(pool, n, memory)
        assert_array_equal(pool.F[screening.candidates], pool.F[expected.candidates])
        learner, rows = Learner(n, n_obj, ceil(given.budget / n)), screening.candidates
        learner.graph, learner.vectors, learner.frozen = (
            graph_of(given.gas),
            given.vectors,
            given.frozen,
        )
        learner.idle, learner.age_sums = given.gas.idle, given.gas.age_sums
        learner.scale = given.scale.astype(float)
        seen = rows, pool.F[rows], pool.F[screening.archive]
        learner.learn(*seen, given.ideal, ceil(given.evaluations / n))
        assert_same_gas(learner.graph, expected.gas)
        assert_array_equal(learner.idle, expected.gas.idle)
        assert learner.frozen == expected.frozen
        close(learner.vectors, expected.vectors)
        penalty = n_obj * (given.evaluations / given.budget) ** 2
        decision = igng.choose(
            screening, n, memory | {"directions": learner.vectors, "penalty": penalty}
        )
        kept = (np.unique(pool.F[rows], axis=0) for rows in (decision.survived, expected.survivors))
        assert_array_equal(*kept)


def test_dea_gngs_archive(platemo):
    for given, expected in platemo("dea-gng-archive"):
        vectors = (each.reshape(-1, len(given.ideal)) for each in (given.uniform, given.nodes))
        rows = learning.archive_rows(given.F, given.capacity, given.ideal, *vectors, First())
        assert_array_equal(np.sort(rows), expected.kept)


def test_dea_gngs_gas(platemo):
    for given, expected in platemo("dea-gng-gas"):
        signals = unit_box(given.archive).apply(given.archive)
        settings = learning.gas_settings(given.n, len(signals))
        graph = train(graph_of(given.gas), signals, settings).by_birth()
        assert_same_gas(graph, expected.gas)
        assert_array_equal(graph.hit_points, expected.gas.hit_points)
        close(learned := learning.stretched(graph, signals), expected.stretched)
        uniform = given.lattice[expected.uniform_kept.astype(int)]
        assert_array_equal(learning.uncovered(given.lattice, learned, graph), uniform)
        theta = np.nan_to_num(expected.theta, nan=np.inf)
        close(learning.penalties(learned, graph, given.epsilon), theta)


def test_dea_gngs_selection(platemo):
    for given, expected in platemo("dea-gng"):
        vectors = np.append(given.uniform, given.nodes).reshape(-1, len(given.ideal))
        theta = np.nan_to_num(np.append([np.nan] * len(given.uniform), given.theta), nan=np.inf)
        known = {"ideal": given.ideal, "directions": vectors, "penalties": theta}
        decision = decide(dea_gng.select, given, given.n, **known)
        assert_array_equal(survivors(decision), expected.survivors)
        close(decision.score, expected.g)
        close(decision.parts["niche_count"], expected.niche_count)


def test_clias_selection(platemo):
    for given, expected in platemo("clia"):
        known = {"directions": given.vectors, "normalise": given.normalise, "last": given.last}
        decision = decide(clustering.select, given, given.n, **known)
        assert_array_equal(survivors(decision), expected.survivors)
        assert_array_equal(decision.model["active"], expected.active)
        close(decision.score, expected.pdm)


def lattice_of(given, n):
    lattice = adaptation.Lattice(n, given.vectors.shape[1], given.normalise)
    lattice.vectors = given.vectors
    return lattice


def test_clias_archive(platemo):
    for given, expected in platemo("clia-archive"):
        violation = np.zeros(len(given.F))
        rows = adaptation.archive_rows(given.F, violation, given.capacity, lattice_of(given, 9))
        assert_array_equal(np.sort(rows), expected.kept)


def test_clias_watch(platemo):
    for given, expected in platemo("clia-watch"):
        watch = adaptation.Watch.for_budget(given.budget)
        stable = [watch.is_stable(np.array(active), given.normalise) for active in given.active]
        assert_array_equal(np.flatnonzero(stable), expected.stable)


def test_clias_refinement(platemo):
    for given, expected in platemo("clia-refine"):
        lattice = lattice_of(given, given.n)
        lattice.level = given.level
        if len(given.labels):
            lattice.classifier.learn(given.samples, given.labels)
        lattice.refine(given.archive)
        assert lattice.normalise == expected.normalise
        assert len(lattice.classifier.labels) == len(given.labels) + len(expected.new_labels)
        # The cases' own vectors are rounded, so one may stand beside its exact twin.
        close(*(np.unique(each.vectors.round(8), axis=0) for each in (lattice, expected)))


def test_gfm_moeas_fit_and_projection(platemo):
    for given, expected in platemo("gfm-moea/fit"):
        found = fit_power_surface(given.points, weighted=True)
        close(found, np.array([expected.exponents, expected.coefficients]), 1e-5)
    for given, expected in platemo("gfm-moea/projection"):
        surface = given.exponents.astype(float), given.coefficients
        close(gfm_moea.project(given.points, *surface), expected.projections)


def assert_same_thinning(decision, expected):
    assert_array_equal(survivors(decision), expected.survivors)
    assert_array_equal(in_order(decision), expected.removed)
    assert_array_equal(decision.model["extremes"], expected.extremes)
    close(decision.score[in_order(decision)], expected.removed_score, 1e-7)
    close(decision.parts["crowding"][decision.survived], expected.crowding, 1e-7)


def test_gfm_moeas_selection(platemo):
    for given, expected in platemo("gfm-moea/selection"):
        known = {k: getattr(given, k).astype(float) for k in ("ideal", "exponents", "coefficients")}
        assert_same_thinning(
            decide(gfm_moea.select, given, given.n, weight=given.theta, **known), expected
        )


def test_lmpfes_regions(platemo):
    for given, expected in platemo("lmpfe/division"):
        close(divide(unit_box(given.F).apply(given.F), given.K, First()), expected.centres)
    for given, expected in platemo("lmpfe/fit"):
        close(
            fit_regions(unit_box(given.F).apply(given.F), given.centres), expected.exponents, 1e-5
        )


def test_lmpfes_selection(platemo):
    for given, expected in platemo("lmpfe/selection"):
        known = {"centres": given.centres, "exponents": given.exponents.astype(float)}
        decision = decide(lmpfe.select, given, given.n, weight=1 - given.theta, **known)
        assert_same_thinning(decision, expected)
        weight = lmpfe.next_weight(given.previous_means, lmpfe.survivors_means(decision))
        assert 1 - weight == pytest.approx(expected.next_theta, abs=1e-6)


def test_peea(platemo):
    for given, expected in platemo("peea/selection"):
        decision = decide(peea.select, given, given.n)
        assert_array_equal(survivors(decision), expected.survivors)
        assert_array_equal(in_order(decision), expected.removed)
        assert_array_equal(decision.rival[expected.removed], expected.rival)
        close(decision.score, expected.fitness, 1e-7)
        assert decision.model["q"] == pytest.approx(expected.q)


def test_lmeas_kinds_of_variable(platemo):
    for given, expected in platemo("lmea/variables"):
        front = given.F[tidy_front(given.F, np.arange(len(given.F)))]
        angles, residuals = analysis.measure_clouds(given.probes, front)
        close(angles, expected.angles, 1e-5)
        close(residuals, expected.residuals, 1e-7)
        kinds = analysis.converging(angles, residuals, expected.cluster)
        assert_array_equal(np.flatnonzero(kinds), expected.convergence_variables)


def test_lmeas_groups(platemo):
    for given, expected in platemo("lmea/grouping"):
        grouping, evaluations = analysis.Grouping(given.variables.tolist(), given.n_cor), 0
        interacting = set(map(frozenset, given.interacting_pairs.tolist()))
        while pairs := grouping.pairs():
            evaluations += 3 * len(pairs)
            grouping.tell([frozenset(pair) in interacting for pair in pairs])
        assert grouping.groups == list(map(list, expected.groups))
        assert evaluations == expected.evaluations


def test_lmeas_steps(platemo):
    for given, expected in platemo("lmea/replacement"):
        given.F, n = np.vstack([given.parents, given.children]), len(given.parents)
        decision = decide(rules.replace_in_place, given, n)
        close(decision.score, expected.convergence, 1e-7)
        assert_array_equal(np.flatnonzero(decision.survived[n:]), expected.replaced)
    for given, expected in platemo("lmea/selection"):
        decision = decide(rules.spread_by_angle, given, given.n)
        assert_array_equal(survivors(decision), expected.survivors)
        picked = [row for row in in_order(decision) if decision.reason[row] == Reason.WELL_SPREAD]
        assert_array_equal(picked, expected.picked)
