"""`pareto-explorer diagnose`, and `run --archive`."""

import numpy as np
import pytest

import explorer
from explorer.cli import main

SMALL = ["age-moea-ii", "zdt1", "--pop-size", "12", "--generations", "30"]
RULE = """from tests.analysis.planted import dropping
one_sided = dropping(lambda F: F[:, 0] > 0.6)
"""


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("words", "count"),
    [([*SMALL, "--archive"], None), (["--archive", *SMALL], None), (["--archive", "5", *SMALL], 5)],
)
def test_run_writes_the_archive(words, count, capsys):
    assert main(["run", *words, "--out", "a.csv"]) == 0
    run = explorer.run("age-moea-ii", "zdt1", pop_size=12, generations=30)
    assert np.loadtxt("a.csv", delimiter=",", skiprows=1) == pytest.approx(run.archive(count).F)
    assert f"The archive has {len(run.archive())} points" in capsys.readouterr().out


@pytest.mark.parametrize("more", [["--out", "a.npz"], ["0"], ["-3"], ["2.5"]])
def test_a_senseless_archive_is_refused_before_the_run(more, capsys):
    assert main(["run", *SMALL, "--archive", *more]) == 2
    assert capsys.readouterr().out == ""


def test_a_saved_run_of_a_users_rule_is_traced(tmp_path, capsys):
    (tmp_path / "rule.py").write_text(RULE)
    settings = ["--n-var", "5", "--pop-size", "30", "--generations", "40", "--out", "run.npz"]
    assert main(["run", "rule.py:one_sided", "zdt1", *settings]) == 0
    assert main(["diagnose", "run.npz"]) == 0
    assert "Missing: an end where f1 is above" in capsys.readouterr().out
    assert main(["diagnose", "run.npz", "--trace"]) == 2
    assert "--algorithm" in capsys.readouterr().err
    assert main(["diagnose", "run.npz", "--trace", "--algorithm", "rule.py:one_sided"]) == 0
    out, err = capsys.readouterr()
    assert "a habit of one_sided" in out
    assert "up to 76,800 evaluations" in err


def test_a_front_and_a_log_are_judged_by_a_reference(capsys):
    line = np.linspace([0, 1], [1, 0], 1001)
    log = [[n, *point] for n in range(1, 5) for point in line[: 1001 if n < 3 else 501 : 20]]
    files = {"ref": (line, "a,b"), "half": (line[:501:10], "a,b"), "log": (log, "generation,a,b")}
    for name, (rows, header) in files.items():
        np.savetxt(f"{name}.csv", rows, "%g", ",", header=header, comments="")
    assert main(["diagnose", "half.csv"]) == 2
    assert "--reference" in capsys.readouterr().err
    assert main(["diagnose", "half.csv", "--reference", "ref.csv"]) == 0
    assert "an end where a is above 0.5" in capsys.readouterr().out
    assert main(["diagnose", "log.csv", "--reference", "ref.csv"]) == 0
    assert "dropped in generation 3" in capsys.readouterr().out
