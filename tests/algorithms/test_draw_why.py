"""What is drawn of a decision measures what was recorded of it, on random small pools."""

from dataclasses import replace

import numpy as np
import pytest

import explorer
from explorer.algorithms.catalogue import ALGORITHMS, find_algorithm
from explorer.algorithms.decision import Pool
from explorer.algorithms.drawing import Boxes, Contour, Mark, Polyline, Ray
from explorer.algorithms.reasons import Reason
from explorer.analysis.what_if import Selection
from explorer.figures.common.space import Space, box_around
from explorer.figures.common.why import shapes_of, why_traces
from explorer.figures.selection.close_up import close_up
from explorer.geometry.scalarising import Scalarisation, scalarised
from explorer.objectives import Objectives
from explorer.runs.explanation import telling_row

ENGINES = pytest.mark.parametrize("engine", ["native", "pymoo"])
SIZES = pytest.mark.parametrize("n_obj", [2, 3])


def decided(name, n_obj, engine="native"):
    """Each candidate that the rule scored. Every other pool is on a grid, and so has ties."""
    rule, rng, found = find_algorithm(name, engine).rules[0], np.random.default_rng(n_obj), []
    for turn in range(16):
        F = rng.dirichlet(np.ones(n_obj), rng.integers(6, 14))
        F = F * rng.uniform(1, 1 + turn % 3 / 2, (len(F), 1))
        F = (F.round(1) if turn % 2 else F) * [1, 30, 0.2][:n_obj] - 5
        selection = Selection.made(Pool.of_points(F), int(rng.integers(n_obj, len(F))), rule)
        decision = selection.decision
        rows = np.flatnonzero(~np.isnan(decision.score) & (decision.reason != Reason.DUPLICATE))
        found += [(selection, row) for row in rows.tolist()]
    assert len(found) > 40
    return found


def only(kind, selection, row):
    return [shape for shape in shapes_of(selection, row) if isinstance(shape, kind)]


def drawn(selection, row, title):
    """The corners of the trace on screen, in a picture that cuts nothing off."""
    F = selection.pool.F
    space = Space(Objectives.numbered(F.shape[1]), box=box_around(F, margin=20))
    traces = [each for each in why_traces(space, selection, row) if each["name"].startswith(title)]
    corners = [np.column_stack([t[axis] for axis in "xyz"[: F.shape[1]]]) for t in traces[:1]]
    return (corners[0], traces[0]) if traces else (None, None)


def content(corners, trace, origin):
    """The area within an outline by the shoelace formula, or the volume within a mesh of boxes."""
    if corners.shape[1] == 2:
        x, y = (corners - origin).T
        return abs(x[:-1] @ y[1:] - y[:-1] @ x[1:]) / 2
    assert len(trace["i"]) == len(corners) // 2
    return np.ptp(corners.reshape(-1, 24, 3), axis=1).prod(axis=1).sum()


@SIZES
@ENGINES
def test_the_sides_of_the_crowding_box_give_the_crowding_distance(n_obj, engine):
    for selection, row in decided("nsga-ii", n_obj, engine):
        decision, F = selection.decision, selection.pool.F
        spans = np.ptp(F[decision.rank == decision.rank[row]], axis=0)
        if np.isfinite(decision.score[row]):
            sides = np.ptp(drawn(selection, row, "Its crowding box")[0], axis=0)
            shares = sides[spans > 0] / spans[spans > 0]
            assert shares.sum() / n_obj == pytest.approx(decision.score[row])
        elif spans.any():
            assert np.isinf(only(Boxes, selection, row)[0][1:]).any()


@SIZES
@ENGINES
def test_the_exclusive_area_or_volume_is_the_contribution(n_obj, engine):
    for selection, row in decided("sms-emoa", n_obj, engine):
        corners, trace = drawn(selection, row, "Area" if n_obj == 2 else "Volume")
        size = 0 if corners is None else content(corners, trace, selection.pool.F[row])
        unit = selection.decision.model["scale"].prod()
        assert size / unit == pytest.approx(selection.decision.score[row], abs=1e-9)


@SIZES
@ENGINES
def test_the_perpendicular_ends_on_the_ray_and_is_as_long_as_the_score(n_obj, engine):
    for selection, row in decided("nsga-iii", n_obj, engine):
        model, (ray,) = selection.decision.model, only(Ray, selection, row)
        point, foot = (drawn(selection, row, "Its distance")[0] - ray.origin) / model["scale"]
        direction = model["directions"][selection.decision.parts["niche"][row]]
        assert ray.step / model["scale"] == pytest.approx(direction)
        assert foot == pytest.approx(direction * foot.sum(), rel=1e-6, abs=1e-9)
        score = selection.decision.score[row]
        assert np.linalg.norm(point - foot) == pytest.approx(score, rel=1e-6, abs=1e-6)


@SIZES
@pytest.mark.parametrize("name", ["age-moea", "age-moea-ii", "age-moea++"])
def test_the_paths_to_the_neighbours_give_the_survival_score(n_obj, name):
    for selection, row in decided(name, n_obj):
        decision = selection.decision
        if np.isinf(decision.score[row]):
            continue
        p, on_first = float(decision.model["p"]), decision.rank[row] == 0
        paths = [line.points for line in only(Polyline, selection, row) if line.title]
        steps = np.abs(np.vstack([np.diff(path, axis=0) for path in paths]))
        power = 2 if name == "age-moea-ii" and on_first else p
        length = (((steps / decision.model["scale"]) ** power).sum(axis=1) ** (1 / power)).sum()
        score = length / decision.parts["norm"][row] if on_first else 1 / length
        assert score == pytest.approx(decision.score[row], rel=1e-6, abs=1e-9)


@ENGINES
@pytest.mark.parametrize("kind", list(Scalarisation))
@pytest.mark.parametrize("problem", ["zdt1", "dtlz2"])
def test_contours_pass_through_winner_and_loser_at_their_recorded_values(problem, kind, engine):
    settings = {"pop_size": 10, "generations": 6, "engine": engine, "scalarisation": kind.word}
    run, moved = explorer.run("moead", problem, **settings), 0
    for selection in (Selection.recorded(run, generation) for generation in range(1, 7)):
        decision, F = selection.decision, selection.pool.F
        for row in range(len(F)):
            contours = only(Contour, selection, row)
            rows = [*(mark.row for mark in only(Mark, selection, row)), row]
            recorded = [decision.parts["rival_score"][row], decision.score[row]][-len(rows) :]
            weights, ideal = contours[0].weights, contours[0].ideal
            assert scalarised(kind, F[rows], weights, ideal) == pytest.approx(recorded)
            corners = drawn(selection, row, contours[0].title)[0]
            corners = corners[np.isfinite(corners[:, 0])]
            assert scalarised(kind, corners, weights, ideal) == pytest.approx(recorded[0], abs=1e-9)
            moved += (ideal != decision.model["ideal"]).any()
    assert moved  # some were judged from an ideal point that a later child improved


@SIZES
def test_the_dominating_region_holds_the_dominators_and_no_other(n_obj):
    F = np.random.default_rng(0).random((30, n_obj))
    selection = Selection.made(Pool.of_points(F), 3, find_algorithm("nsga-ii").rules[0])
    rows = np.flatnonzero(selection.decision.reason == Reason.DOMINATED)
    assert len(rows) > 10
    for row in rows:
        corners = drawn(selection, row, "Region that dominates")[0]
        inside = ((corners.min(axis=0) <= F) & (corners.max(axis=0) >= F)).all(axis=1)
        assert inside.tolist() == [all(f <= F[row]) for f in F]
        (dominator,) = only(Mark, selection, row)
        assert inside[dominator.row]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:LMEA")
@pytest.mark.parametrize("problem", ["welded-beam", "dtlz7", "re61"])
@pytest.mark.parametrize("name", list(ALGORITHMS))
def test_every_fate_under_every_rule_can_be_drawn(name, problem):
    run = explorer.run(name, problem, pop_size=12, generations=4, engine="native")
    for generation in (1, 4):
        selection = Selection.recorded(run, generation)
        space = replace(Space(run.objectives), box=box_around(selection.pool.F))
        for row in np.flatnonzero(np.isfinite(selection.pool.violation)):
            for trace in why_traces(space, selection, row):
                assert not np.isinf(trace["x"]).any()
            if len(run.objectives) == 2:
                low, high = close_up(space, selection, row).layout.xaxis.range
                assert low < selection.pool.F[row, 0] < high


def test_the_opening_decision_is_the_rules_own_closest_call():
    F = np.array([[0, 9], [1, 8.5], [2, 8], [4, 5], [9, 0], [9, 9.0]])
    pool, rule = Pool.of_points(F), find_algorithm("nsga-ii").rules[0]
    decision = Selection.made(pool, 3, rule).decision
    assert np.flatnonzero(~decision.survived).tolist() == [1, 2, 5]
    assert telling_row(pool, decision) == 2
    assert telling_row(pool, decision, np.arange(6) > 2) == 5
    assert telling_row(pool, decision, np.zeros(6, bool)) is None


def test_a_close_up_is_twice_as_wide_as_the_drawing():
    first, rule = np.linspace(0, 1, 101), find_algorithm("nsga-ii").rules[0]
    selection = Selection.made(Pool.of_points(np.column_stack([first, 1 - first])), 50, rule)
    figure = close_up(Space(Objectives.numbered(2)), selection, 20)
    assert figure.layout.xaxis.range == pytest.approx((0.18, 0.22), abs=1e-3)
