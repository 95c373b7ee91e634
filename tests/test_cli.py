import errno
import io
import os
import socket
import sys
import tomllib
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

import explorer
from explorer.algorithms.catalogue import ALGORITHMS
from explorer.cli import main
from explorer.problems.catalogue import PROBLEMS
from tests.execution import tasks

SMALL = ["--pop-size", "10", "--generations", "5"]


def test_list_names_everything(capsys):
    assert main(["list"]) == 0
    assert {*ALGORITHMS, *PROBLEMS} <= set(capsys.readouterr().out.split())


def test_run_writes_the_front_or_the_whole_run(tmp_path, capsys):
    settings = ["--seed", "3", "--n-obj", "4", "--set", "eta_c=5", "--set", "p=3"]
    for name in ("front.csv", "run.npz"):
        assert (
            main(["run", "AGEMOEA2", "lp", *SMALL, *settings, "--out", str(tmp_path / name)]) == 0
        )
    expected = explorer.run(
        "age-moea-ii", "lp", n_obj=4, pop_size=10, generations=5, seed=3, eta_c=5, p=3
    )
    assert np.array_equal(np.loadtxt(tmp_path / "front.csv", delimiter=",", skiprows=1), expected.F)
    assert explorer.load(tmp_path / "run.npz").spec == expected.spec
    assert "reference point is (1.1, 1.1, 1.1, 1.1)" in capsys.readouterr().out


def test_a_problem_of_formulas_keeps_its_signs(tmp_path):
    problem, out = tmp_path / "problem.toml", tmp_path / "front.csv"
    problem.write_text(
        'variables.x = [1, 3]\nobjectives.gain = { maximise = "x" }\nobjectives.cost = "x"'
    )
    assert main(["run", "nsga2", str(problem), *SMALL, "--out", str(out)]) == 0
    front = explorer.read_front(out)
    assert front.objectives.maximise == (True, False)
    assert len(front.best) == 10
    assert np.array_equal(front.F[:, 0], front.F[:, 1])


def test_a_failing_problem_still_leaves_its_generations(tmp_path, capsys):
    out = tmp_path / "run.npz"
    assert main(["run", "age-moea", f"{tasks.__file__}:Fragile", *SMALL, "--out", str(out)]) == 2
    assert "after 3 generations: RuntimeError: the solver diverged" in capsys.readouterr().err
    assert len(explorer.load(out)) == 3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("run nsga9 zdt1", "Unknown algorithm"),
        ("run nsga2", "Missing argument"),
        ("run nsga2 zdt1 --pop-size many", "--pop-size"),
        ("run nsga2 zdt1 --n-obj 3", "n_obj=2"),
        ("run nsga2 zdt1 --out x.txt", "must end in .csv"),
        ("run nsga2 zdt1 --out no/such/x.csv", "no folder"),
        ("run nsga2 zdt1 --set eta_c", "NAME=NUMBER"),
        ("run nsga2 absent.toml", "Cannot read"),
        ("run nsga2 absent.py:Mine", "no file"),
        ("dance", "No such command"),
    ],
)
def test_an_error_is_one_line_with_status_2(arguments, message, capsys):
    assert main(arguments.split()) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line


def test_a_busy_port_is_named(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["--no-browser", "--port", str(taken.getsockname()[1])]) == 2
    assert "Choose another --port" in capsys.readouterr().err


def test_version(capsys):
    project = tomllib.loads(Path(__file__).parents[1].joinpath("pyproject.toml").read_text())
    assert main(["--version"]) == 0
    assert capsys.readouterr().out == f"pareto-explorer {project['project']['version']}\n"


class ClosedPipe(io.StringIO):
    def write(self, text):
        raise BrokenPipeError(errno.EPIPE, "Broken pipe")


def test_files_are_written_before_a_closed_pipe_ends_the_command(tmp_path, monkeypatch):
    study = tmp_path / "study.toml"
    study.write_text('algorithms = "nsga2"\nproblems = "dtlz2"\nseeds = 1\ngenerations = 2')
    commands = {
        "f.csv": ["run", "nsga2", "zdt1", *SMALL, "--out", str(tmp_path / "f.csv")],
        "runs.csv": ["study", str(study), "--workers", "1", "--out", str(tmp_path)],
    }
    for name, command in commands.items():
        monkeypatch.setattr(sys, "stdout", ClosedPipe())
        monkeypatch.setattr(sys, "stderr", sys.stderr)  # typer replaces both
        with suppress(SystemExit):
            main(command)
        assert (tmp_path / name).exists()


def test_a_run_goes_on_when_its_checkpoint_does_not_fit(tmp_path, monkeypatch, capsys):
    def with_little_room(file):
        if os.fstat(file).st_size > 2000:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", with_little_room)
    out = tmp_path / "f.csv"
    assert main(["run", "nsga2", "zdt1", *SMALL, "--checkpoint", "0", "--out", str(out)]) == 0
    said = capsys.readouterr()
    assert "5 generations" in said.out
    assert said.err.count("has no checkpoint") == said.err.count("No space left") == 1
    assert [path.name for path in tmp_path.iterdir()] == ["f.csv"]
