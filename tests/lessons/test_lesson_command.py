"""`pareto-explorer lesson` refuses a faulty lesson, and leaves an earlier file as it was."""

import subprocess
import sys

import pytest

from explorer.cli import main
from tests.lessons.test_tasks import EXAMPLE


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["1-dominanse"], "Did you mean '1-dominance'"),
        (["absent.toml"], "absent.toml cannot be read"),
        (["1-dominance", "--out", "lesson.toml"], "must end in .html"),
    ],
)
def test_a_bad_argument(capsys, arguments, message):
    assert main(["lesson", *arguments]) == 2
    assert message in capsys.readouterr().err


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("fit.p > 0.99", "fit.p > 5", "step[2].claims: fit.p > 5 does not hold."),
        ("true_p=2", "true_p=2&view=absent", "step[1].address: The address has view=absent"),
    ],
)
def test_a_fault_that_shows_only_in_drawing_names_its_line(tmp_path, old, new, message):
    (tmp_path / "mine.toml").write_text(EXAMPLE.replace(old, new), encoding="utf-8")
    (tmp_path / "mine.html").write_text("earlier")
    command = [sys.executable, "-m", "explorer", "lesson", "mine.toml"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    line = EXAMPLE[: EXAMPLE.index(old)].count("\n") + 1
    assert done.returncode == 2
    assert f"mine.toml, line {line}, {message}" in done.stderr.splitlines()[-1]
    assert (tmp_path / "mine.html").read_text() == "earlier"
