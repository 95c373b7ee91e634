"""MOEA/D's three scalarisations: their values, their contours, and how one is chosen."""

import numpy as np
import pytest
from pymoo.decomposition.pbi import PBI
from pymoo.decomposition.tchebicheff import Tchebicheff
from pymoo.decomposition.weighted_sum import WeightedSum

import explorer
from explorer.analysis.what_if import Selection
from explorer.cli import main
from explorer.geometry.scalarising import Scalarisation, contour, scalarised, search_direction
from explorer.runs.query import from_query, to_query
from explorer.studies.study_file import parse_study

KINDS = pytest.mark.parametrize("kind", list(Scalarisation))
WEIGHTS = [[0.3, 0.7], [1.0, 0.0], [0.2, 0.3, 0.5], [0.5, 0.0, 0.5], [0.0, 1.0, 0.0]]


@KINDS
@pytest.mark.parametrize("weights", [np.array(each) for each in WEIGHTS])
def test_values_are_pymoos_and_constant_along_a_contour(kind, weights):
    ideal = np.arange(len(weights)) - 1.0
    F = ideal + np.random.default_rng(0).random((20, len(weights)))
    theirs = (WeightedSum, Tchebicheff, PBI)[kind]().do(F, weights, ideal_point=ideal)
    values = scalarised(kind, F, weights, ideal)
    assert values == pytest.approx(theirs.ravel())
    corners = np.vstack(contour(kind, weights, ideal, values[0], ideal + 1))
    assert scalarised(kind, corners, weights, ideal) == pytest.approx(values[0])


@pytest.mark.parametrize("kind", [Scalarisation.TCHEBYCHEFF, Scalarisation.PBI])
def test_the_winner_on_a_concave_front_lies_in_the_search_direction(kind):
    angles, weights = np.linspace(0, np.pi / 2, 2001), np.array([0.2, 0.8])
    front = np.column_stack([np.cos(angles), np.sin(angles)])
    direction = search_direction(kind, weights)
    winner = front[scalarised(kind, front, weights, np.zeros(2)).argmin()]
    assert winner == pytest.approx(direction / np.linalg.norm(direction), abs=1e-3)


@KINDS
@pytest.mark.parametrize("engine", ["native", "pymoo"])
def test_a_run_scores_by_the_one_chosen_and_replays(kind, engine):
    settings = {"pop_size": 10, "generations": 3, "engine": engine, "scalarisation": kind.word}
    selection = Selection.recorded(explorer.run("moead", "dtlz2", **settings), 3)
    decision, model = selection.decision, selection.decision.model
    for row in np.flatnonzero(decision.survived):
        weights = model["directions"][decision.parts["subproblem"][row]]
        value = scalarised(kind, selection.pool.F[row], weights, model["ideal"])
        assert decision.score[row] == pytest.approx(value)
    assert selection.again().decision.score == pytest.approx(decision.score)


def test_a_weighted_sum_misses_the_middle_of_zdt2():
    def in_the_middle(**chosen):
        settings = {"n_var": 4, "pop_size": 30, "generations": 150, "engine": "native"}
        first = explorer.run("moead", "zdt2", **settings, **chosen).F[:, 0]
        return ((first > 0.05) & (first < 0.95)).sum()

    assert in_the_middle(scalarisation="weighted-sum") == 0
    assert in_the_middle() > 20


def test_it_is_a_word_in_an_address_a_command_and_a_study(tmp_path):
    query = {"algorithm": "moea/d", "problem": "zdt2", "engine": "native"}
    assert "scalarisation" not in from_query(query).parameters  # or stored keys would change
    spec = from_query(query | {"scalarisation": "weighted-sum"})
    assert to_query(spec)["scalarisation"] == "weighted-sum"
    with pytest.raises(explorer.InputError, match="tchebycheff"):
        from_query(query | {"scalarisation": "chebycheff"})

    command = "run moead zdt2 --engine native --generations 2 --set scalarisation=pbi --out"
    assert main([*command.split(), str(tmp_path / "run.npz")]) == 0
    assert explorer.load(tmp_path / "run.npz").spec.parameters["scalarisation"] == Scalarisation.PBI

    study = 'algorithms = [{name = "moead", scalarisation = "pbi"}]\nproblems = ["zdt2"]'
    assert parse_study(study).configs[0].label == "MOEA/D (scalarisation=pbi)"
