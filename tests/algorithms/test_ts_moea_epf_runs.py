"""Whole runs of TS-MOEA-EPF: the record against plain loops, the schedule, and quality."""

from itertools import combinations
from math import ceil

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pymoo.optimize import minimize

import explorer
from explorer.algorithms.catalogue import RULES
from explorer.algorithms.interface import Context, recorded_rng
from explorer.algorithms.reasons import Reason
from explorer.algorithms.ts_moea_epf.extremes import find_extremes
from explorer.algorithms.ts_moea_epf.parameters import gas_settings
from explorer.geometry.gas import Graph, train
from explorer.geometry.neural_front import NeuralFront
from explorer.indicators import igd

N = 16
ONE, TWO = "ts-moea-epf", "ts-moea-epf/2"
CASES = {
    "maf1": {},
    "vnt2": {"epsilon": 0.02},
    "maf4": {"n_obj": 5},
    "cf4": {"epsilon_constraints": True, "switch": 0.3},
}


def short_run(problem, **settings):
    usual = {"pop_size": N, "generations": 16, "switch": 0.7, "training_iterations": 20}
    return explorer.run(ONE, problem, **(usual | settings))


@pytest.fixture(scope="module", params=CASES)
def run(request):
    return explorer.load(short_run(request.param, **CASES[request.param]).to_bytes())


def generations(run, rule=None):
    every = [run.generation(number) for number in range(1, len(run) + 1)]
    chosen = [each for each in every if rule in (None, each.decision.rule)]
    assert chosen
    return chosen


def dominates(a, b):
    return (a <= b).all() and (a < b).any()


def epsilon_fronts(F, rows, widths):
    cells = np.where(widths > 0, np.ceil(F / np.where(widths > 0, widths, 1)), F)
    beats = {
        (a, b): dominates(*(F if (cells[a] == cells[b]).all() else cells)[[a, b]])
        for a in rows
        for b in rows
    }
    fronts, left = [], list(rows)
    while left:
        fronts.append([b for b in left if not any(beats[a, b] for a in left)])
        left = [row for row in left if row not in fronts[-1]]
    return fronts


def angles(a, b):
    a, b = (each / np.linalg.norm(each, axis=1, keepdims=True) for each in (a, b))
    return np.arccos(np.clip(a @ b.T, -1, 1))


def test_every_saved_decision_replays_and_names_the_next_population(run):
    for generation in generations(run):
        decision = generation.decision
        context = Context(recorded_rng(decision), run.spec.parameters, decision.model)
        again = RULES[decision.rule].select(generation.pool, N, context)
        assert_array_equal(again.reason, decision.reason)
        assert_array_equal(again.score, decision.score)
        assert_array_equal(decision.ids[decision.survived], generation.ids)
        assert len(set(generation.ids)) == N


def test_stage_one_scores_and_picks_by_brute_force(run):
    for generation in generations(run, ONE):
        decision, model, F = generation.decision, generation.decision.model, generation.pool.F
        rows = np.flatnonzero(np.isfinite(decision.score))
        points, vectors = (F[rows] - model["ideal"]) / model["scale"], model["directions"]
        theta = angles(points, vectors)
        gamma = np.sort(angles(vectors, vectors))[:, 1 : F.shape[1] + 1].mean(axis=1)
        niche, progress = decision.parts["niche"][rows], generation.number / len(run)
        assert_allclose(theta[np.arange(len(rows)), niche], theta.min(axis=1), atol=1e-7)
        apd = (1 + progress * theta.min(axis=1) / gamma[niche]) * np.linalg.norm(points, axis=1)
        apd[np.isin(decision.ids[rows], model["extremes"])] = 0
        assert_allclose(decision.score[rows], apd, rtol=1e-5)

        place = np.array([(apd[niche == k] < d).sum() for k, d in zip(niche, apd, strict=True)])
        won, lost = (
            place[decision.reason[rows] == r] for r in (Reason.WON_ITS_NICHE, Reason.LOST_ITS_NICHE)
        )
        assert won.max(initial=0) <= lost.min(initial=N * 4)


def test_stage_two_removes_what_algorithm_5_written_out_removes(run):
    def scale(values, c):
        shift = max(ceil((c * values.max() - values.mean()) / (values.mean() * (1 - c))), 0)
        lift = shift * values.mean()
        return (values + lift) / (values.max() + lift)

    for generation in generations(run, TWO)[:3]:
        decision, model, pool = generation.decision, generation.decision.model, generation.pool
        points = (pool.F - model["ideal"]) / model["scale"]
        feet = NeuralFront.recorded_in(model).project(points)
        apart = np.linalg.norm(feet[:, None] - feet, axis=2)
        con = 1 - points.sum(axis=1) / (1.1 * np.abs(feet).sum(axis=1))
        alive = list(range(N))
        for turn in range(N):
            alive.append(N + turn)
            fronts = epsilon_fronts(pool.F, alive, model["cell_widths"])
            if pool.violation[alive].any():
                worst = max(reversed(alive), key=pool.violation.__getitem__)
            elif len(fronts) > 1:
                worst = min(reversed(fronts[-1]), key=con.__getitem__)
                assert decision.rank[worst] == len(fronts) - 1
            else:
                div = np.sort(apart[np.ix_(alive, alive)])[:, 2]
                fit = dict(zip(alive, scale(con[alive], 0.8) + scale(div, 0.6), strict=True))
                p, q = min(combinations(alive, 2), key=apart.__getitem__)
                free = {p, q} - set(find_extremes(points, np.array(alive))) or {q}
                worst = min(sorted(free, reverse=True), key=fit.__getitem__)
                assert decision.score[worst] == pytest.approx(fit[worst])
            assert decision.order[worst] == turn
            alive.remove(worst)


def test_the_gas_is_one_pass_over_the_recorded_archive_and_rests_in_stage_two(run):
    graph, settings = Graph.empty(len(run.objectives)), gas_settings(run.spec.parameters, N)
    for generation in generations(run):
        decision, model = generation.decision, generation.decision.model
        if decision.rule == ONE:
            archive = model["archive"]
            assert 0 < len(archive) <= 2 * N
            assert set(archive) <= set(decision.ids[decision.rank == 0])
            signals = (run.solutions.F[archive] - model["ideal"]) / model["scale"]
            graph = train(graph, signals, settings)
        assert_array_equal(Graph.recorded_in(model).nodes, graph.nodes)
        assert_array_equal(Graph.recorded_in(model).edges, graph.edges)


def test_the_archive_comes_back_into_the_next_pool():
    run = short_run("maf1", generations=30, switch=1)
    archive, before = set(run.generation(29).decision.model["archive"]), run.generation(29)
    assert archive - set(before.ids)
    assert set(run.last.decision.ids) == archive | set(before.ids) | set(range(29 * N, 30 * N))


@pytest.mark.parametrize(("switch", "in_stage_one"), [(0, 1), (0.5, 5), (0.9, 9), (1, 12)])
def test_the_switch_follows_the_first_budget_when_a_run_is_continued(switch, in_stage_one):
    first = short_run("maf1", generations=10, switch=switch)
    longer = explorer.continue_run(first, 2)
    rules = [each.decision.rule for each in generations(longer)]
    assert rules == [ONE] * in_stage_one + [TWO] * (12 - in_stage_one)
    assert_array_equal(longer.generation(10).X, first.last.X)


def test_stage_two_waits_for_a_feasible_solution():
    run = short_run("cf10", switch=0, generations=4)
    assert (run.solutions.violation > 0).all()
    assert run.last.decision.rule == ONE


def test_a_run_that_outgrows_its_network_fits_another():
    def overshoot(**settings):
        last = short_run("zdt1", n_var=10, generations=60, switch=0.1, **settings).last
        return ((last.decision.model["ideal"] - last.F) / last.decision.model["scale"]).max()

    assert overshoot() < 0.2 < overshoot(refit_beyond=10**6)


def test_pymoos_minimize_gives_the_same_run():
    algorithm = explorer.get_algorithm(ONE, pop_size=N, switch=0.7, training_iterations=20)
    result = minimize(explorer.get_problem("maf1"), algorithm, ("n_gen", 16), seed=1)
    assert_array_equal(result.pop.get("X"), short_run("maf1").last.X)


def test_on_vnt2_it_nears_the_papers_igd_and_stage_two_is_what_gets_it_there():
    run = explorer.run(ONE, "vnt2", pop_size=105, evaluations=20_000)
    before, after = (igd(run.generation(n).front().F, run.true_front) for n in (171, 190))
    assert after < 0.015114 + 3 * 0.00153  # the mean and deviation of Table 5
    assert after < 0.8 * before
