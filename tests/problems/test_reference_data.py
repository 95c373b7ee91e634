"""The catalogue against values and fronts computed by PlatEMO and by the problems' authors.

The two JSON files beside this one hold numbers that those programs computed; each record of
reference-values.json names its source. PlatEMO is by Tian, Cheng, Zhang and Jin (2017). The whole
set, and the fronts themselves, are in the reference material.
"""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial import KDTree

from explorer.problems.catalogue import PROBLEMS, SUITES, get_problem, true_front
from explorer.problems.suites import polygon
from explorer.problems.suites.from_pymoo import C_DTLZ, CLASSICS, MW

HERE = Path(__file__).parent
# No other program's values are at hand for these. test_catalogue.py holds them to closed forms.
WITHOUT_REFERENCE = {"convex-dtlz2", "lp", "eq-sphere", "welded-beam", "car-side-impact", "truss"}
# pymoo itself evaluates these, and test_from_pymoo.py checks the fronts.
WITHOUT_REFERENCE |= {entry.name for entry in (*CLASSICS, *MW, *C_DTLZ)} | {"knapsack"}
# These only look up points of a front, as test_from_front.py checks.
WITHOUT_REFERENCE |= {entry.name for entry in SUITES["Shapes"]}


@pytest.fixture(scope="module", params=["copied", "all"])
def records(request):
    if request.param == "copied":
        return json.loads((HERE / "reference-values.json").read_text())
    found = json.loads((request.getfixturevalue("shared") / "problems" / "values.json").read_text())
    assert len(found) > 90
    return found


def test_every_benchmark_has_reference_values():
    copied = json.loads((HERE / "reference-values.json").read_text())
    assert PROBLEMS.keys() - {record["problem"] for record in copied} == WITHOUT_REFERENCE


def test_the_ideal_and_nadir_points_of_the_fronts():
    records = json.loads((HERE / "reference-front-bounds.json").read_text())
    assert len(records) > 50
    for record in records:
        front = true_front(get_problem(record["problem"], n_obj=record["n_obj"]).spec)
        ends = np.array([record["ideal"], record["nadir"]])
        gaps = np.abs([front.min(axis=0), front.max(axis=0)] - ends) / np.ptp(ends, axis=0)
        # Ties on PlatEMO's grid decide which rim points of VNT1 and VNT3 it keeps.
        assert gaps.max() < (0.05 if record["problem"] in ("vnt1", "vnt3") else 0.01), record[
            "problem"
        ]


def test_values_and_bounds(records):
    for record in records:
        name = record["problem"]
        problem = get_problem(name, n_obj=record["n_obj"], n_var=record["n_var"])
        expected = record["alt"] if record.get("offset", 1) != 1 else record
        F, G, _ = problem.values(np.array(record["X"]))
        np.testing.assert_allclose(F, expected["F"], rtol=1e-9, atol=1e-12, err_msg=name)
        if record["G"] is None:
            assert G is None
        else:
            np.testing.assert_allclose(G, record["G"], rtol=1e-9, atol=1e-12, err_msg=name)
        if name != "conv4-2f":  # we keep the paper's box, which is smaller than its code's
            np.testing.assert_allclose(problem.bounds(), [record["xl"], record["xu"]], err_msg=name)


def test_maf9_forbids_the_same_points(records):
    for record in (record for record in records if record["problem"] == "maf9"):
        found = polygon.forbidden(np.array(record["repair"]["X"]), record["n_obj"])
        assert found.tolist() == [bool(flag) for flag in record["repair"]["invalid"]]


def test_fronts(shared):
    # PlatEMO finds the fronts of WFG1 and WFG2 on a coarser grid; ties decide VNT's few points.
    looser = {"wfg1": 1e-3, "wfg2": 3e-3, "vnt1": 1e-3, "vnt3": 1e-3, "cf9": 1e-4, "cf10": 1e-4}
    files = sorted((shared / "problems" / "fronts").glob("*.npy"))
    assert len(files) > 50
    for file in files:
        name, n_obj = file.stem.split("_m")
        theirs = np.load(file).astype(float)
        ours = true_front(get_problem(name, n_obj=int(n_obj)).spec)
        extent = np.ptp(theirs, axis=0)
        for one, other in ((ours, theirs), (theirs, ours)):
            gaps, _ = KDTree(one / extent).query(other / extent)
            assert gaps.mean() < looser.get(name, 1e-5), file.name
        assert len(ours) == pytest.approx(len(theirs), rel=0.06), file.name
