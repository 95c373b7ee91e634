import numpy as np
import pandas as pd
import pytest

import explorer
from explorer.cli import main
from explorer.problems.formulas import problem_from_toml

MAXIMISED = """
variables = { x = [0, 1], y = [0, 1] }
objectives = { cost = "x", gain = { maximise = "x - y" } }
"""


@pytest.fixture
def saved(tmp_path):
    path = tmp_path / "run.npz"
    explorer.run("age-moea-ii", problem_from_toml(MAXIMISED), pop_size=20, generations=10).save(
        path
    )
    return path


def test_it_writes_the_refined_set_with_original_signs_and_leaves_the_run(saved, capsys):
    before, out = saved.read_bytes(), saved.with_name("refined.csv")
    assert main(["refine", str(saved), "--out", str(out)]) == 0
    table = pd.read_csv(out, float_precision="round_trip")
    assert list(table.columns) == ["cost", "gain (max)", "x1", "x2"]
    np.testing.assert_array_equal(table[["x1", "x2"]], explorer.refine(explorer.load(saved)).X)
    np.testing.assert_array_equal(table["gain (max)"], table.x1 - table.x2)
    assert explorer.read_front(out, objectives=["cost", "gain"]).F.shape == (len(table), 2)
    printed = capsys.readouterr().out
    for words in ("k-medoids alone", "more generations", "No true front is known"):
        assert words in printed
    assert saved.read_bytes() == before


def test_a_reference_file_is_read_in_the_runs_own_signs(saved, capsys):
    reference, out = saved.with_name("wanted.csv"), saved.with_name("refined.csv")
    reference.write_text("cost,gain\n0.25,0.25\n0.75,0.75\n")
    options = ["--reference", str(reference), "--step", "gd", "--no-compare", "--out", str(out)]
    assert main(["refine", str(saved), *options]) == 0
    assert set(pd.read_csv(out)["gain (max)"].round(4)) == {0.25, 0.75}
    assert "more generations" not in capsys.readouterr().out


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--out", "refined.npz"], ".csv"),
        (["--generation", "11"], "from 1 to 10"),
        (["--step", "igd"], "needs a reference set"),
    ],
)
def test_a_mistake_is_one_line(saved, capsys, options, message):
    assert main(["refine", str(saved), *options]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
