import json

import numpy as np
import pytest

from explorer.cli import main

X = np.linspace(0, 1, 21)


@pytest.fixture
def file(tmp_path):
    """Two sets, on Lp curves with p = 3 and p = 0.5, with the second objective negated."""
    rows = [f"{x};{-((1 - x**p) ** (1 / p))};{p};7" for p in (3, 0.5) for x in X]
    path = tmp_path / "front.csv"
    path.write_text("\n".join(["cost, total;gain;p;other", *rows, "1;failed;3;7"]))
    return str(path)


@pytest.mark.parametrize(("number", "p"), [("1", 3), ("2", 0.5)])
def test_json_has_the_p_of_the_chosen_columns_and_set(file, number, p, capsys):
    options = ["--objectives", '"cost, total",1', "--maximise", "gain", "--group-by", "p"]
    assert main(["fit", file, *options, "--set", number, "--json"]) == 0
    out, err = capsys.readouterr()
    record = json.loads(out)
    assert record["p"] == pytest.approx(p, rel=1e-4)
    assert (record["rows"], record["maximise"], record["status"]) == (21, [False, True], "fitted")
    assert record["dropped"] == [{"reason": "'gain' is not a finite number", "lines": [44]}]
    assert "warning: Dropped 1 row (line 44)" in err


def test_the_report_counts_the_rows_and_gives_the_shape(file, capsys):
    assert main(["fit", file, "--objectives", "0,1", "--maximize", "1"]) == 0
    out = capsys.readouterr().out
    assert "42 rows: 21 non-dominated, 19 dominated, 2 duplicates" in out
    assert "Objectives: cost, total, gain (max)" in out
    assert "p = 0.50" in out


def test_a_single_point_has_no_p(tmp_path, capsys):
    (tmp_path / "one").write_text("1 2\n3 4\n")
    assert main(["fit", str(tmp_path / "one"), "--json"]) == 0
    record = json.loads(capsys.readouterr().out)
    assert (record["p"], record["status"], record["dominated"]) == (None, "not estimable", 1)


@pytest.mark.parametrize("options", [["--set", "9"], ["--objectives", "a,b"], ["--sheet", "F"]])
def test_an_error_is_one_line_with_status_2(file, options, capsys):
    assert main(["fit", file, *options]) == 2
    out, err = capsys.readouterr()
    assert (out, len(err.splitlines())) == ("", 1)


def test_the_shape_is_reported(tmp_path, capsys):
    corners = np.array([[0, 10], [1, 2], [10, 0]])
    F = np.column_stack([np.interp(np.linspace(0, 2, 101), range(3), each) for each in corners.T])
    np.savetxt(path := tmp_path / "bent.csv", F, delimiter=",", header="cost,mass", comments="")
    assert main(["fit", str(path)]) == 0
    assert "Knee on line 52: cost = 1, mass = 2" in capsys.readouterr().out
    assert main(["fit", str(path), "--json"]) == 0
    record = json.loads(capsys.readouterr().out)
    assert record["knees"] == [{"line": 52, "values": [1, 2]}]
    assert (record["pieces"], record["dimensions"], record["family"]) == (1, [1], None)
    assert (record["conflicts"], record["redundant"]) == ([["cost", "mass"]], [])
