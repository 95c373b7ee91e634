"""Comparing fronts made elsewhere, against pymoo's indicators, SciPy's tests and brute force."""

import itertools

import numpy as np
import pandas as pd
import pytest
from pymoo.indicators.hv import HV
from pymoo.indicators.igd import IGD
from scipy.stats import mannwhitneyu

import explorer
from explorer.cli import main
from explorer.errors import InputError
from explorer.files.reader import Reading
from explorer.studies.attainment import differences, surface
from explorer.studies.outside.collection import Collection
from explorer.studies.outside.comparison import compare
from explorer.studies.tables.table import tabulate

X = np.linspace(0, 1, 200)
REFERENCE = np.column_stack([X, 1 - np.sqrt(X)])


def front(offset, seed):
    x = np.sort(np.random.default_rng(seed).random(15))
    return np.column_stack([x, 1 - np.sqrt(x) + offset])


FRONTS = {
    name: [front(offset, seed) for seed in range(11)]
    for name, offset in (("Far", 0.2), ("Near", 0.01))
}


def lay_out(folder, pattern, problems=("beam",)):
    for (name, fronts), problem in itertools.product(FRONTS.items(), problems):
        for seed, F in enumerate(fronts):
            path = folder / pattern.format(name=name, problem=problem, seed=seed)
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("a") as file:
                np.savetxt(file, F)
                file.write("\n")
    return folder


def test_measure_agrees_with_pymoo():
    F = FRONTS["Near"][0]
    scores = explorer.measure(F, REFERENCE)
    assert scores["igd"] == pytest.approx(IGD(REFERENCE)(F))
    assert scores["hv"] == pytest.approx(HV(np.array([1.1, 1.1]))(F) / 1.21)
    with pytest.warns(UserWarning, match="cannot be compared"):
        assert list(explorer.measure(F)) == ["hv"]
    text = "a,b (max)\n" + "\n".join(f"{a},{-b}" for a, b in F)
    assert explorer.measure(explorer.read_front(text), REFERENCE) == scores
    for bad in ([1, 2], [[1, np.nan]], "front.csv", np.ones((2, 3))):
        with pytest.raises(InputError, match="F "):
            explorer.measure(bad, REFERENCE)


def test_dominated_rows_of_an_array_count_no_more_than_a_files():
    rows = [[0, 1], [0.5, 0.5], [1, 0], [2, 2], [3, 1], [1, 0]]
    file = explorer.read_front("".join(f"{a} {b}\n" for a, b in rows))
    assert explorer.measure(rows, REFERENCE) == explorer.measure(file, REFERENCE)
    assert explorer.measure(REFERENCE, rows) == explorer.measure(REFERENCE, file)
    assert explorer.measure(rows, rows)["hv"] == pytest.approx(0.46 / 1.21)


@pytest.mark.filterwarnings("error")
def test_hv_is_the_plain_volume_up_to_a_reference_point():
    F = FRONTS["Near"][0]
    scores = explorer.measure(F, REFERENCE, reference_point=[11, 7])
    assert scores == explorer.measure(F, REFERENCE) | {"hv": pytest.approx(HV([11, 7])(F))}
    assert explorer.measure(F, reference_point=2) == {"hv": pytest.approx(HV([2, 2])(F))}
    gains = explorer.read_front("a (max),b\n1,1\n2,2\n3,3\n")
    assert explorer.measure(gains, reference_point=[-1, 4]) == {"hv": 2 * 3 + 2 + 1}
    with pytest.warns(UserWarning, match="HV is 0"):
        assert explorer.measure(gains, reference_point=[4, 4]) == {"hv": 0}
    for bad in ([1, 2, 3], [1, np.inf], "far"):
        with pytest.raises(InputError, match="2 finite numbers"):
            explorer.measure(F, reference_point=bad)


def test_the_command_takes_a_reference_point(tmp_path, capsys):
    folder, out = lay_out(tmp_path / "results", "{name}/{problem}/{seed}.txt"), tmp_path / "out"
    assert main(["compare", str(folder), "--reference-point", "11,7", "--out", str(out)]) == 0
    assert "up to the reference point (11, 7)" in capsys.readouterr().out
    volumes = [HV([11, 7])(F) for fronts in FRONTS.values() for F in fronts]
    assert pd.read_csv(out / "runs.csv")["hv"].tolist() == pytest.approx(volumes)
    for bad, cause in (("1,2,3", "beam has 2 objectives"), ("far", "no reference point")):
        assert main(["compare", str(folder), "--reference-point", bad]) == 2
        assert cause in capsys.readouterr().err


@pytest.mark.parametrize(
    "pattern",
    [
        "{name}/{problem}/run{seed}.txt",
        "data/{name}/{problem}/FUN{seed}.tsv",
        "{name}/{problem}.dat",
        "{name}/{name}_{problem}_{seed}.csv",
        "{name}_{problem}_seed{seed}.csv",
    ],
)
def test_the_command_gives_a_studys_tables_in_each_layout(tmp_path, capsys, pattern):
    folder, out = lay_out(tmp_path / "results", pattern), tmp_path / "out"
    if "FUN" in pattern:
        for other in (
            "data/Far/beam/VAR0.tsv",
            "data/Far/beam/HV",
            "data/Far/beam/BEST_HV_FUN.tsv",
            "Summary.csv",
        ):
            (folder / other).write_text("1 2\n" * 15)
    np.savetxt(tmp_path / "reference.pf", REFERENCE)
    assert (
        main(
            [
                "compare",
                str(folder),
                "--reference",
                str(tmp_path / "reference.pf"),
                "--out",
                str(out),
            ]
        )
        == 0
    )
    assert "the reference front that was given" in capsys.readouterr().out
    table = pd.read_csv(out / "igd.csv").set_index("algorithm")
    igd = {name: [IGD(REFERENCE)(F) for F in fronts] for name, fronts in FRONTS.items()}
    assert table["problem"].tolist() == ["beam", "beam"]
    assert table["median"].to_dict() == pytest.approx({k: np.median(v) for k, v in igd.items()})
    assert table["runs"].tolist() == [11, 11]
    assert table["evaluations"].isna().all()
    assert table.loc["Far", "result"] == "worse"
    assert table.loc["Far", "p_holm"] == pytest.approx(
        mannwhitneyu(igd["Far"], igd["Near"]).pvalue, abs=1e-4
    )
    assert "Near" in (out / "hv.tex").read_text()
    assert "heatmap" in (out / "attainment.html").read_text(encoding="utf-8")


def test_the_shared_reference_is_the_true_front_or_the_best_of_all(tmp_path):
    lay_out(tmp_path, "{name}/{problem}/{seed}.txt", ("beam", "ZDT1"))
    comparison = compare(Collection.in_folder(tmp_path, Reading()), "test", {})
    by_title = {row.instance.title: row.yardstick.front for row in comparison.rows()}
    assert np.allclose(by_title["ZDT1"][:, 1], 1 - np.sqrt(by_title["ZDT1"][:, 0]))
    assert {*map(tuple, by_title["beam"])} == {*map(tuple, np.vstack(FRONTS["Near"]))}
    table = tabulate(comparison.study, comparison.rows(), "igd")
    assert "Near has the best mean rank" in table.verdict
    assert (
        "beam: measured against the non-dominated points of all its runs together." in table.notes
    )


def test_beside_our_runs(tmp_path, capsys):
    folder = lay_out(tmp_path / "results", "{name}/{problem}/{seed}.txt", ("ZDT1",))
    study = tmp_path / "study.toml"
    study.write_text(
        'algorithms = ["nsga-ii"]\nproblems = ["zdt1"]\nseeds = 2\npop_size = 12\ngenerations = 5\n'
    )
    shared = ["--workers", "1", "--cells", str(tmp_path / "cells")]
    assert main(["study", str(study), "--out", str(tmp_path / "alone"), *shared]) == 0
    assert (
        main(
            [
                "compare",
                str(folder),
                "--study",
                str(study),
                "--out",
                str(tmp_path / "both"),
                *shared,
            ]
        )
        == 0
    )
    alone, both = (pd.read_csv(tmp_path / name / "runs.csv") for name in ("alone", "both"))
    assert set(both["algorithm"]) == {"Far", "Near", "NSGA-II"}
    assert both[both["algorithm"] == "NSGA-II"]["igd"].tolist() == alone["igd"].tolist()
    assert (tmp_path / "alone" / "attainment.html").exists()


def test_a_table_of_runs_and_generations_gives_each_runs_last_feasible_front(tmp_path):
    rows = [
        "algorithm,run,gen,f1,f2,cv",
        "a,1,1,9,9,0",
        "a,1,2,1,2,0",
        "a,1,2,0,0,1",
        "a,2,1,3,3,0",
        "b,1,1,4,4,1",
    ]
    (tmp_path / "all.csv").write_text("\n".join(rows))
    [fronts] = Collection.in_folder(tmp_path, Reading()).problems.values()
    found = {name: [run.F.tolist() for run in runs.values()] for name, runs in fronts.runs.items()}
    assert found == {"a": [[[1, 2]], [[3, 3]]], "b": [[]]}


def test_a_bad_file_is_named(tmp_path, capsys):
    (lay_out(tmp_path, "{name}/{problem}/{seed}.txt") / "Far/beam/3.txt").write_text("")
    assert main(["compare", str(tmp_path)]) == 2
    assert "Far/beam/3.txt: The file is empty" in capsys.readouterr().err


def attaining(fronts, point):
    return sum(bool((point >= F).all(axis=1).any()) for F in fronts)


@pytest.mark.parametrize("seed", range(4))
def test_attainment_by_brute_force(seed):
    random = np.random.default_rng(seed)
    one, other = (
        [random.integers(0, 9, (size, 2)) * 1.0 for size in sizes]
        for sizes in ((4, 0, 5, 1, 3), (2, 6, 3))
    )
    axis = np.arange(-0.5, 9.5, 0.5)
    shares = differences(one, other, axis, axis)
    for (i, y), (j, x) in itertools.product(enumerate(axis), repeat=2):
        count = attaining(one, (x, y))
        assert shares[i, j] == pytest.approx(count / 5 - attaining(other, (x, y)) / 3)
        for share, needed in ((0, 1), (0.5, 3), (0.8, 4), (1, 5)):
            assert attaining([surface(one, share)], (x, y)) == (count >= needed)
