"""The native baselines pick what a plain version picks, and `engine` reaches them."""

import moocore
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from pymoo.optimize import minimize

import explorer
from explorer.algorithms.catalogue import NATIVE_ALGORITHMS
from explorer.algorithms.interface import recorded_rng
from explorer.cli import main
from explorer.geometry.diversity.contributions import remove_lazily
from explorer.geometry.dominance import pareto_ranks
from explorer.runs.query import from_query, to_query
from explorer.studies.study_file import parse_study
from tests import oracles

PROBLEMS = pytest.mark.parametrize("problem", ["zdt3", "dtlz2", "re61"])


def selections(name, problem):
    """Each generation with its pool's F, the rows of its whole fronts and of the cut one."""
    run = explorer.run(name, problem, pop_size=15, generations=12, engine="native")
    for generation in map(run.generation, range(2, 13)):
        F, n = generation.pool.F, run.spec.real_pop_size
        rank = oracles.ranks(F)
        cut = np.sort(rank)[n - 1]
        whole, contested = np.flatnonzero(rank < cut).tolist(), np.flatnonzero(rank == cut).tolist()
        yield generation, F, whole, contested, n - len(whole)


def survivors(generation):
    return np.flatnonzero(generation.decision.survived).tolist()


@PROBLEMS
def test_nsga2(problem):
    for generation, F, whole, front, places in selections("nsga-ii", problem):
        room = dict.fromkeys(front, 0.0)
        for values in F.T:
            line = sorted(front, key=values.__getitem__)
            if span := values[line[-1]] - values[line[0]]:
                room[line[0]] = room[line[-1]] = np.inf
                for before, row, after in zip(line, line[1:], line[2:], strict=False):
                    room[row] += (values[after] - values[before]) / span
        kept = sorted(front, key=lambda row: -room[row])[:places]
        assert survivors(generation) == sorted(whole + kept)


@PROBLEMS
def test_nsga3(problem):
    for generation, F, kept, front, places in selections("nsga-iii", problem):
        model = generation.decision.model
        lines = model["directions"] / np.linalg.norm(model["directions"], axis=1)[:, None]
        points = (F - model["ideal"]) / model["scale"]
        apart = np.array([[np.linalg.norm(x - x @ w * w) for w in lines] for x in points])
        niche = apart.argmin(axis=1)
        for which_niche, which_point in recorded_rng(generation.decision).random((places, 2)):
            counts = {k: list(niche[kept]).count(k) for k in sorted(set(niche[front]))}
            emptiest = [k for k in counts if counts[k] == min(counts.values())]
            k = emptiest[int(which_niche * len(emptiest))]
            members = [row for row in front if niche[row] == k]
            nearest = min(members, key=lambda row: apart[row, k])
            kept.append(members[int(which_point * len(members))] if counts[k] else nearest)
            front.remove(kept[-1])
        assert survivors(generation) == sorted(kept)


def test_nsga3_finds_the_intercepts_of_a_scaled_sphere():
    run = explorer.run("nsga-iii", "wfg4", n_var=4, engine="native")
    assert run.last.decision.model["scale"] == pytest.approx([2, 4, 6], rel=0.02)


def plain_removals(points, reference, count):
    left, removed = list(range(len(points))), []
    for _ in range(count):
        rest = [[k for k in left if k != row] for row in left]
        volumes = np.array([moocore.hypervolume(points[rows], ref=reference) for rows in rest])
        removed.append(left.pop(int((volumes > volumes.max() - 1e-11).argmax())))
    return removed


@pytest.mark.parametrize("problem", ["zdt3", "dtlz2"])
def test_sms_emoa(problem):
    for generation, F, whole, front, places in selections("sms-emoa", problem):
        if (
            model := generation.decision.model.get("scale") is not None
            and generation.decision.model
        ):
            points = (F[front] - model["ideal"]) / model["scale"]
            front = np.delete(front, plain_removals(points, 11, len(front) - places)).tolist()
        assert survivors(generation) == sorted(whole + front)


@given(st.integers(2, 3).flatmap(lambda m: arrays(float, (25, m), elements=st.integers(0, 6))))
def test_removal_by_hypervolume_with_ties_copies_and_points_past_the_reference(F):
    F[:, -1] = 6 * F.shape[1] // 2 - F[:, :-1].sum(axis=1) + 1  # a plane: none dominates another
    removals = remove_lazily(F, 6, 20)
    assert removals.removed.tolist() == plain_removals(F, 6, 20)


@PROBLEMS
def test_moead_is_steady_state(problem):
    """One child after the other: its parents hold their places at its own turn."""
    run = explorer.run(
        "moea/d", problem, pop_size=30, generations=8, engine="native", neighbours=4, p_neighbour=1
    )
    table, holders = run.solutions, run.generation(1).ids.copy()
    for generation in map(run.generation, range(2, 9)):
        model = generation.decision.model
        assert sorted(model["targets"]) == list(range(len(holders)))
        for child, target in enumerate(model["targets"], generation.evaluations - len(holders)):
            near, ideal = model["neighbourhoods"][target], table.F[: child + 1].min(axis=0)
            assert set(table.parents[child]) <= set(holders[near])
            for k in near:
                f, w = table.F[[child, holders[k]]] - ideal, model["directions"][k]
                along = f @ w / np.linalg.norm(w)
                across = np.linalg.norm(f - np.outer(along, w) / np.linalg.norm(w), axis=1)
                new, old = (f * w).max(axis=1) if len(w) == 2 else along + 5 * across
                holders[k] = child if new < old else holders[k]
        assert generation.ids.tolist() == holders.tolist()


@given(st.integers(1, 5).flatmap(lambda m: arrays(float, (30, m), elements=st.integers(0, 3))))
def test_ranks_with_ties_and_copies(F):
    assert pareto_ranks(F).tolist() == oracles.ranks(F).tolist()


@pytest.mark.parametrize("name", NATIVE_ALGORITHMS)
def test_every_way_in_gives_the_same_run(name, tmp_path):
    run = explorer.run(name, "zdt1", pop_size=12, generations=5, engine="native")
    assert not np.array_equal(run.F, explorer.run(name, "zdt1", pop_size=12, generations=5).F)
    sizes = ["--pop-size", "12", "--generations", "5", "--engine", "native"]
    assert main(["run", name, "zdt1", *sizes, "--out", str(tmp_path / "run.npz")]) == 0
    loaded = explorer.load(tmp_path / "run.npz")
    assert loaded.spec == run.spec == from_query(to_query(run.spec))
    assert not loaded.diff(name).changed.any()
    algorithm = explorer.get_algorithm(name, pop_size=12, engine="native")
    result = minimize(run.problem, algorithm, ("n_gen", 5), seed=1)
    assert np.array_equal(result.pop.get("F"), loaded.last.F)


def test_the_engine_matters_only_to_baselines_and_must_exist():
    one, other = (
        explorer.run("age-moea", "zdt1", generations=1, engine=e) for e in ("pymoo", "native")
    )
    assert one.spec.key == other.spec.key
    with pytest.raises(explorer.InputError, match="Unknown engine"):
        explorer.run("nsga-ii", "zdt1", engine="rust")


def test_a_study_can_set_the_engines_side_by_side():
    algorithms = 'algorithms = ["nsga2", {name = "nsga2", engine = "pymoo"}]'
    study = parse_study(f'engine = "native"\nproblems = "zdt1"\n{algorithms}')
    assert [config.label for config in study.configs] == ["NSGA-II", "NSGA-II, pymoo"]
    assert [study.task(*place).cell.spec.native for place in study.only(seeds=1).places()] == [
        True,
        False,
    ]
