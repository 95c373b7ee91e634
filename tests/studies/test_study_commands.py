import pytest

from explorer.cli import main

STUDY = """
algorithms = ["age-moea", {name = "age-moea-ii", newton = true}]
problems = "vnt2"
indicators = "igd+"
seeds = 2
pop_size = 8
generations = 3
"""


@pytest.fixture
def study(tmp_path):
    (path := tmp_path / "study.toml").write_text(STUDY)
    return str(path)


def test_study_writes_its_tables_reports_failures_and_resumes(study, tmp_path, capsys):
    command = ["study", study, "--workers", "1", "--out", str(out := tmp_path / "new" / "out")]
    assert main(command) == 1
    first = capsys.readouterr()
    assert "AGE-MOEA-II + Newton on VNT2, M = 3 failed for 2 seeds" in first.err
    files = {path.name for path in out.iterdir()}
    assert files == {"igd+.csv", "igd+.md", "igd+.tex", "runs.csv", "figures"}
    assert (out / "igd+.md").read_text("utf-8").strip() == first.out.strip()
    assert len((out / "runs.csv").read_text().splitlines()) == 3

    main(command)
    second = capsys.readouterr()
    assert second.out == first.out
    assert "2 of 4 runs done, 2 of them already stored, 2 failed" in second.err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["study", "FILE", "--workers", "0"], "--workers must be"),
        (["study", "FILE", "--workers", "2", "--scheduler", "x"], "Leave it out"),
        (["study", "FILE", "--out", "FILE"], "Cannot make"),
        (["study", "FILE", "--cells", "FILE"], "Cannot make"),
        (["reproduce", "age-moea-3"], "Unknown paper"),
        (["reproduce", "--form", "slow"], "Unknown form"),
        (["reproduce", "--out", "."], "is a folder"),
    ],
)
def test_bad_arguments_are_refused_before_anything_runs(arguments, words, study, capsys, data_home):
    assert main([study if word == "FILE" else word for word in arguments]) == 2
    (line,) = capsys.readouterr().err.strip().splitlines()  # rich 13 adds an empty one
    assert words in line
    assert not list(data_home.rglob("*.npz"))
