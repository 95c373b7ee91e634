"""The right reading of each awkward file, and of others of its kind."""

import io
import json
from pathlib import Path

import numpy as np
import pytest
import scipy.io

import explorer
from explorer.cli import main
from explorer.errors import InputError
from explorer.files.reader import Reading

AWKWARD = Path(__file__).with_name("awkward")
THREE = [[1, 9], [5, 5], [9, 2]]


def read(source, **options):
    if isinstance(source, str):
        source = source if "\n" in source else AWKWARD / source
    return Reading(**options).front(source)


def warns(front, *words):
    return any(all(word in text for word in words) for text in front.warnings)


@pytest.mark.parametrize("name", ["optuna_constraints.csv", "feasible_flag.csv", "g1_violated.csv"])
def test_an_infeasible_row_stays_but_leaves_the_front(name):
    front = read(name)
    assert len(front.F) == 4
    assert front.lines[front.infeasible].tolist() == [3]
    assert front.best.tolist() == [[1, 9], [5, 5], [9, 1]]
    assert warns(front, "1 infeasible row (line 3)")
    assert explorer.describe_front(front).on_front.tolist() == [True, False, True, True]
    kept = read(name, keep_infeasible=True)
    assert kept.best.tolist() == [[0.5, 0.5]]
    assert kept.infeasible.sum() == 1


def test_the_sign_of_a_constraint_is_a_guess_that_can_be_corrected(capsys):
    assert warns(read("g1_violated.csv"), "'g1'", "negative", "--constraint-sign")
    other = read("g1_violated.csv", constraint_sign="positive")
    assert other.best.tolist() == [[0.5, 0.5]]
    assert not warns(other, "--constraint-sign")
    assert main(["fit", str(AWKWARD / "g1_violated.csv"), "--json"]) == 0
    record = json.loads(capsys.readouterr().out)
    assert (record["rows"], record["non_dominated"], record["infeasible"]) == (4, 3, 1)


@pytest.mark.parametrize(
    ("name", "good", "bad"),
    [
        ("CV", "0", "0.2"),
        ("constr_violation", "0", "-0.2"),
        ("is_feasible", "1", "0"),
        ("Infeasible", "no", "yes"),
        ("system_attrs_constraints", '"(-1e-05, 0.0)"', '"(-1.0, 2e-09)"'),
        ("system_attrs_constraints", "[-1.0]", ""),
        ("system_attrs_constraints:mass", "-1", "1"),
        ("h1", "0.00001", "-0.01"),
    ],
)
def test_each_way_to_mark_a_row_infeasible(name, good, bad):
    front = read(f"f1,f2,{name}\n1,2,{bad}\n1,2,{good}\n3,1,{good}\n")
    assert front.infeasible.tolist() == [True, False, False]
    assert front.best.tolist() == [[1, 2], [3, 1]]  # its feasible copy is no duplicate


def test_a_file_without_a_feasible_row_says_so(tmp_path, capsys):
    (tmp_path / "f.csv").write_text("f1,f2,g1\n1,2,1\n2,1,3\n")
    assert main(["fit", str(tmp_path / "f.csv")]) == 2
    assert "Every row is infeasible" in capsys.readouterr().err
    assert main(["fit", str(tmp_path / "f.csv"), "--constraint-sign", "positive"]) == 0


@pytest.mark.parametrize(
    "name",
    [
        "records.jsonl",
        "records_indented.json",
        "records_nested.json",
        "front.parquet",
        "struct_cost.mat",
        "sheet_named_pareto.xlsx",
    ],
)
def test_three_points_in_each_format(name):
    front = read(name)
    assert front.F.tolist() == THREE
    assert front.warnings == []


def test_vectors_and_matrices_in_json():
    front = read("dict_of_matrices.json")
    assert front.F.tolist() == [[1, 9, 3], [5, 5, 2], [9, 2, 1]]
    assert [front.other_columns[x].tolist() for x in front.variables] == [
        [0.1, 0.5, 0.9],
        [0.2, 0.6, 0.8],
    ]
    front = read("records_arrays4.jsonl")
    assert front.F.tolist() == [[1, 9, 3, 6.5], [5, 5, 2, 4.5], [9, 2, 1, 2.5]]
    assert front.warnings == []
    assert read("struct_cost.mat").variables == ("Position",)


def test_points_in_columns():
    front = read("points_in_columns.mat")
    assert np.array_equal(front.F, scipy.io.loadmat(AWKWARD / "points_in_columns.mat")["pareto"].T)
    assert front.F.shape == (25, 2)
    assert warns(front, "transposed")
    assert read("points_in_columns.mat", objectives=[0, 1]).F.shape == (2, 2)
    named = read("cost,1,5,9\nmass,9,5,2\n", transpose=True)
    assert (named.names, named.F.tolist()) == (["cost", "mass"], THREE)
    assert warns(read("1 2 3 4 5\n5 4 3 2 1\n"), "transposed")


def test_labelled_blocks_and_debs_comment():
    front = read("gen_lines_100.out")
    assert (front.F.shape, len(front.sets), front.warnings) == ((300, 3), 100, [])
    assert len(explorer.read_run(AWKWARD / "gen_lines_100.out")) == 100
    front = read("deb_final_pop.out")
    assert (front.F.tolist(), front.variables, front.warnings) == (THREE, ("x1",), [])


@pytest.mark.parametrize(
    ("name", "objectives", "rows", "best"),
    [
        ("trial_number.csv", ["error", "latency"], 3, 3),
        ("solutionid_camel.csv", ["cost", "mass"], 3, 3),
        ("rank_crowding.csv", ["cost", "mass"], 4, 3),
        ("optional_parameter.csv", ["error", "latency"], 4, 4),
    ],
)
def test_bookkeeping_is_no_objective(name, objectives, rows, best):
    front = read(name)
    assert (front.names, len(front.F), len(front.best)) == (objectives, rows, best)


def test_four_named_columns_are_a_guess():
    assert warns(read("named_variables.csv"), "4 were taken as objectives")
    assert not warns(read("named_variables.csv", objectives=["cost", "mass"]), "taken")


def test_a_stream_that_never_ends_is_refused():
    with pytest.raises(InputError, match=r"\.mat file is damaged"):
        read("damaged.mat")


@pytest.mark.parametrize(
    ("variables", "expected"),
    [
        ("0.1 0.2\n0.3 0.4\n0.5 0.6\n", [0.1, 0.3, 0.5]),
        ("0.5\n1\n2\n", [0.5, 1, 2]),
        ("011\n100\n101\n", ["011", "100", "101"]),
    ],
)
def test_jmetals_var_file_gives_the_variables(tmp_path, variables, expected):
    np.savetxt(tmp_path / "FUN3.tsv", THREE)
    (tmp_path / "VAR3.tsv").write_text(variables)
    front = read(tmp_path / "FUN3.tsv")
    assert (front.F.tolist(), front.other_columns["x1"].tolist()) == (THREE, expected)
    (tmp_path / "VAR3.tsv").write_text("1 2\n")
    assert warns(read(tmp_path / "FUN3.tsv"), "VAR3.tsv", "1 rows, not 3")


@pytest.mark.parametrize("save", [lambda f, a: np.savez(f, **a), scipy.io.savemat])
def test_the_arrays_beside_f_belong_to_it(save):
    file, X = io.BytesIO(), np.arange(6.0).reshape(3, 2)
    save(file, {"X": X, "F": np.array(THREE), "CV": np.array([[0.0], [1.0], [0.0]])})
    front = read(file.getvalue())
    assert (front.F.tolist(), front.infeasible.tolist()) == (THREE, [False, True, False])
    assert front.other_columns["x2"].tolist() == X[:, 1].tolist()
    assert read(file.getvalue(), sheet="X").F.tolist() == X.tolist()
