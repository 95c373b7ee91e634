import numpy as np

import explorer
from explorer.files.summary import summarise
from explorer.files.writing.run_tables import solutions_table
from explorer.files.writing.tables import csv_bytes
from explorer.filesystem import bundled
from explorer.problems.formulas import problem_from_toml

SAMPLES = bundled("assets") / "samples"


def test_an_exported_front_has_its_own_signs_and_reads_back_the_same():
    problem = problem_from_toml((SAMPLES / "tin-can.toml").read_text())
    run = explorer.run("nsga-ii", problem, pop_size=12, generations=3)
    table = solutions_table(run, run.last.front())
    volume = np.pi * table["x1 (r)"] ** 2 * table["x2 (h)"]
    np.testing.assert_allclose(table["volume (max)"], volume)
    front = explorer.read_front(csv_bytes(table))
    assert (front.objectives, front.warnings) == (run.objectives, [])
    np.testing.assert_array_equal(front.minimised, run.F)


def test_the_sample_has_the_shape_that_its_title_claims(recwarn):
    summary = summarise(explorer.read_front(SAMPLES / "bicycles.csv"))
    assert abs(summary.fit.p - 0.7) < 0.01
    assert "line 61" in str(recwarn.pop().message)
