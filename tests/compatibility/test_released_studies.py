"""The release's study files run, and its finished cells are found again."""

import pandas as pd
import pytest

from explorer.cli import main
from explorer.runs import spec
from explorer.studies.running.runners import LocalRunner
from explorer.studies.store import Store
from explorer.studies.study_file import read_study
from tests.compatibility.record_release import first_cells
from tests.compatibility.release import each_release, for_each

pytestmark = pytest.mark.usefixtures("released_libraries")


@each_release
def test_a_finished_study_shows_its_results_without_running(
    release, released_home, tmp_path, monkeypatch
):
    monkeypatch.setattr(LocalRunner, "start", lambda *_: pytest.fail("A stored cell was run."))
    assert main(["study", str(release.folder / "study.toml"), "--out", str(tmp_path)]) == 0
    for name, text in release.expected["study"].items():
        (tmp_path / "released.csv").write_text(text)
        # The releases called two seeds "similar", though no test of so few can say anything else.
        released = pd.read_csv(tmp_path / "released.csv").replace("similar", "too few runs")
        pd.testing.assert_frame_equal(pd.read_csv(tmp_path / name)[released.columns], released)


@each_release
def test_a_study_file_runs_to_the_same_results(release, tmp_path):
    assert main(["study", str(release.folder / "study.toml"), "--workers", "1"]) == 0
    study = read_study(release.folder / "study.toml")
    for place in study.places():
        cell = study.task(*place).cell
        now, then = (
            Store.under(home).read(cell, fronts=True)
            for home in (tmp_path / "home", release.folder / "home")
        )
        for stage, reading in then.readings.items():
            assert now.readings[stage].evaluations == reading.evaluations
            assert now.fronts[stage][-1] == pytest.approx(
                then.fronts[stage][-1], rel=1e-5, abs=1e-7
            )


@for_each(lambda release: release.expected["studies"])
def test_a_study_file_means_the_same_cells(release, case):
    study = read_study(release.folder / "studies" / f"{case}.toml")
    assert {"size": len(study), "cells": first_cells(study)[::7]} == release.expected["studies"][
        case
    ]


@each_release
def test_cells_are_run_again_once_results_change(release, monkeypatch):
    study = read_study(release.folder / "study.toml")
    before = first_cells(study)
    today = spec.installed_versions()[spec.PACKAGE]
    monkeypatch.setattr(spec, "RESULTS_CHANGED_IN", (*spec.RESULTS_CHANGED_IN, today))
    assert not set(before) & set(first_cells(study))
