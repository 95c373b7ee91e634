"""What the rivals do over a whole run."""

import numpy as np
import pytest

import explorer
from explorer.algorithms.reasons import Reason
from explorer.analysis.gas_history import gas_of
from explorer.analysis.used_model import surface_used
from explorer.analysis.variable_kinds import VariableKinds, evaluations_by_phase
from explorer.geometry.gas import train
from explorer.runs.cautions import RunWarning
from explorer.studies.compute import compute
from explorer.studies.papers.catalogue import get_paper
from explorer.studies.study_file import parse_study


@pytest.mark.parametrize(
    "name", ["rvea", "rvea-igng", "dea-gng", "clia", "gfm-moea", "lmpfe", "vaea"]
)
def test_forty_five_points_cover_the_sphere(name):
    """A perfect lattice of 45 has an IGD of 0.082."""
    run = explorer.run(name, "dtlz2", pop_size=45, generations=120)
    assert run.yardstick().measure("igd", run.F) < 0.1


def test_gfm_moea_finds_the_exponents_and_weights_of_an_ellipsoid():
    run = explorer.run("gfm-moea", "wfg4", n_var=4, pop_size=60, generations=100)
    model = run.last.decision.model
    assert model["exponents"] == pytest.approx([2, 2, 2], abs=0.1)
    assert model["coefficients"] == pytest.approx([1 / 4, 1 / 16, 1 / 36], rel=0.2)
    used = surface_used(run, 100)
    assert used.model.error(used.frame.apply(run.F)) < 0.02


@pytest.mark.parametrize("name", ["dea-gng", "rvea-igng"])
def test_a_recorded_pass_of_the_gas_can_be_made_again(name):
    gas = gas_of(explorer.run(name, "maf1", pop_size=28, generations=30))
    snapshot = gas.at(20)
    again = train(snapshot.before, snapshot.signals, snapshot.settings).by_birth()
    assert again.nodes == pytest.approx(snapshot.graph.nodes)
    assert len(again) > 5


def test_clia_refines_its_lattice_for_a_curve_and_can_end_on_its_archive():
    run = explorer.run("clia", "maf6", pop_size=20, generations=150, archive_result=1)
    first, late = (run.generation(n).decision.model for n in (1, 149))
    assert late["level"] > first["level"]
    assert late["samples"] > 0
    assert run.last.decision.rule == "clia/result"
    assert len(run.F) == len(run.last.ids) == 20


def test_clias_settings_by_name_live_in_the_study_file():
    study = get_paper("ts-moea-epf").full.only(
        algorithms=["clia"], problems=["maf5", "wfg4"], n_obj=[3]
    )
    wfg4, maf5 = (study.task(*place).cell.spec.parameters for place in study.only(seeds=1).places())
    assert (maf5["adapt"], maf5["normalise_first"], wfg4["adapt"], wfg4["normalise_first"]) == (
        0,
        1,
        1,
        0,
    )


def test_lmea_sorts_dtlz2s_variables_and_accounts_for_every_evaluation():
    run = explorer.run("lmea", "dtlz2", evaluations=6_000)
    assert VariableKinds.of(run).groups.tolist() == [-1, -1, *range(10)]
    # 12 × 5 × 50 probes, and 3 × 5 evaluations for each of the 45 pairs.
    assert list(evaluations_by_phase(run).values()) == [100, 3_000, 675, 2_200, 0]
    clouds = run.solutions.X[VariableKinds.of(run).clouds(7)]
    assert (np.ptp(clouds, axis=1) > 0).nonzero()[1].tolist() == [7] * 5


def test_lmea_warns_when_its_analysis_takes_the_whole_budget_and_stops_on_time():
    with pytest.warns(RunWarning, match="will use up all 1,000 evaluations"):
        run = explorer.run("lmea", "dtlz2", evaluations=1_000)
    assert run.evaluations == 1_000
    assert run.last.ids.tolist() == list(range(100))
    assert set(run.last.decision.reason) == {Reason.WAITS_FOR_THE_ANALYSIS, Reason.ONLY_A_PROBE}


def test_a_study_warns_of_that_too_and_keeps_lmea_within_its_budget():
    study = parse_study('algorithms = "lmea"\nproblems = ["dtlz2", "zdt1"]\nevaluations = 4000')
    (caution,) = study.cautions()
    assert caution.startswith("On ZDT1")
    result = compute(study.task(*next(study.places())).cell)
    assert result.readings["run"].evaluations[-1] == 3_975
