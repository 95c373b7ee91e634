"""What is understood of fronts made elsewhere: their algorithms, problems and runs."""

import re
from pathlib import Path

import pandas as pd
import pytest

import explorer
from explorer.cli import main
from explorer.errors import InputError
from explorer.files.generations import is_log
from explorer.files.origins import origin_of, origins_of
from explorer.files.reader import Reading
from explorer.studies.outside import overview
from explorer.studies.outside.collection import Collection
from explorer.ui.views.compare.uploaded_files import Uploads

END_OF_RUN = Path(__file__).parents[1] / "files" / "misread" / "end_of_run"
FRONT = b"0 1\n1 0\n"


def collect(files):
    files = files if isinstance(files, dict) else dict.fromkeys(files, FRONT)
    return Collection.of_files(files, files.__getitem__, Reading())


def held(collection):
    return [row[:3] for row in overview.holdings(collection)]


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("zdt1/mine/3.csv", ("mine", "zdt1", 3)),
        ("mine/zdt1.csv", ("mine", "zdt1", None)),
        ("mine/run_03.csv.gz", ("mine", "", 3)),
        ("mine/FUN.0.tsv", ("mine", "", 0)),
        ("NSGA2.csv", ("NSGA2", "", None)),
        ("NSGA2_7.csv", ("NSGA2", "", 7)),
        ("NSGA2-zdt1-seed0.csv", ("NSGA2", "zdt1", 0)),
        ("AGE-MOEA-II-C2-DTLZ2-4.txt", ("AGE-MOEA-II", "C2-DTLZ2", 4)),
        ("seed=2_zdt1_R2-EMOA.csv", ("R2-EMOA", "zdt1", 2)),
        ("NSGAII_DTLZ2_M3_D12_1.mat", ("NSGAII", "DTLZ2_M3_D12", 1)),
        ("FUN.NSGAII.ZDT2", ("NSGAII", "ZDT2", None)),
        ("FUN.NSGAII.beam", ("NSGAII", "beam", None)),
        ("SMS_EMOA_3.csv", ("SMS_EMOA", "", 3)),
        ("mine_0.5_beam_2_seed1.csv", ("mine_0.5", "beam_2", 1)),
        ("mine/beam/seed4/front.csv", ("mine", "beam", 4)),
        ("results/mine/run1.csv", ("mine", "", 1)),
        ("monday/mine/front_zdt1_5.csv", ("mine", "zdt1", 5)),
        ("mine/shifted_zdt1_5.csv", ("mine", "shifted_zdt1", 5)),
        ("front1.csv", ("front1", "", 1)),
    ],
)
def test_what_a_path_says(path, expected):
    assert origin_of(path) == expected


@pytest.mark.parametrize(
    "expected",
    [
        {"NSGA-II-beam-seed0.csv": ("NSGA-II", "beam"), "mine-beam-1.csv": ("mine", "beam")},
        {"NSGA-II-1.csv": ("NSGA-II", ""), "AGE-MOEA-II-1.csv": ("AGE-MOEA-II", "")},
        {"old/ga_zdt1.csv": ("old/ga", "zdt1"), "new/de_zdt1.csv": ("new/de", "zdt1")},
        {"my-ga.csv": ("my-ga", ""), "random-search.csv": ("random-search", "")},
    ],
)
def test_names_are_cut_further_only_where_a_problem_is_shared(expected):
    assert [origin[:2] for origin in origins_of(list(expected))] == list(expected.values())


def test_problems_are_not_pooled_as_seeds():
    pairs = [(problem, name) for problem in ("ZDT1", "ZDT2") for name in ("NSGAII", "SMPSO")]
    collection = collect(f"FUN.{name}.{problem}" for problem, name in pairs)
    assert held(collection) == [(*pair, 1) for pair in pairs]
    assert overview.mismatches(collection) == []


def test_the_end_of_each_run_is_a_run():
    assert held(Collection.in_folder(END_OF_RUN, Reading())) == [
        ("Line", "NSGAII", 4),
        ("Line", "SMPSO", 4),
    ]
    with pytest.raises(InputError, match="holds 4 runs"):
        explorer.read_run(END_OF_RUN / "NSGAII" / "Line.set")


@pytest.mark.parametrize(
    ("counts", "finals"),
    [
        ((980, 990, 1000), [2]),
        ((100, 100, 200, 200), [2]),
        ((3000, 3012, 3005), [0, 1, 2]),
        ((100, 200, 300, 100, 200), [2, 4]),
    ],
)
def test_sets_are_a_log_only_while_their_counts_rise(counts, finals):
    text = "".join(f"//NFE={n}\n{k} 9\n9 {k}\n#\n" for k, n in enumerate(counts)).encode()
    [fronts] = collect({"mine.set": text}).problems.values()
    assert [run.F.min() for run in fronts.runs["mine"].values()] == finals
    assert is_log(Reading().front(text)) == (finals != [0, 1, 2])


def test_a_text_variable_parts_no_runs_and_exports_keep_the_seeds(tmp_path, capsys):
    rows = "".join(f"{k},{5 - k},{metal}\n" for k, metal in enumerate(["steel", "brass"] * 3))
    for name in ("NSGAII", "SMPSO"):
        (folder := tmp_path / "in" / name).mkdir(parents=True)
        for seed in range(3):
            (folder / f"seed{seed}.csv").write_text(f"f1,f2,material\n{rows}")
    assert main(["compare", str(tmp_path / "in"), "--out", str(tmp_path / "out")]) == 0
    assert pd.read_csv(tmp_path / "out" / "runs.csv")["seed"].tolist() == [0, 1, 2] * 2
    out, err = capsys.readouterr()
    assert "2 algorithms on 1 problem: 6 runs from 6 files. Minimised: f1 and f2." in out
    assert out.index("| SMPSO | 3 | SMPSO/seed0.csv, ") < out.index("HV, median")
    assert err == ""


def test_one_front_a_side_is_not_tested(tmp_path, capsys):
    for name, shift in (("far", 0.2), ("near", 0)):
        for problem in ("p", "q"):
            (tmp_path / f"{name}_{problem}.csv").write_text(f"{shift} 1\n1 {shift}\n")
    assert main(["compare", str(tmp_path)]) == 0
    out = capsys.readouterr().out
    assert "near has the best mean rank" in out
    assert not re.search(r"significan|rank-sum|≈|\?|too few|p =|median", out)


def test_a_note_says_when_every_run_lies_outside_the_box(tmp_path, capsys):
    for name, radius in (("far", 30), ("near", 2)):
        for seed in range(4):
            (tmp_path / f"{name}_dtlz3_{seed}.csv").write_text(f"0 {radius + seed}\n{radius} 0\n")
    assert main(["compare", str(tmp_path)]) == 0
    assert capsys.readouterr().out.count("every run of far and near lies outside") == 1
    assert main(["compare", str(tmp_path), "--reference-point", "11"]) == 0
    assert "every run of far lies outside" in capsys.readouterr().out


def test_columns_name_algorithms_problems_and_seeds():
    rows = "".join(f"{a},{p},{s},1,2\n" for a in "ab" for p in "pq" for s in (7, 42))
    collection = collect({"all.csv": f"method,instance,seed,f1,f2\n{rows}".encode()})
    assert held(collection) == [(p, a, 2) for p in "pq" for a in "ab"]
    assert list(collection.problems["q", 2].runs["b"]) == [7, 42]


@pytest.mark.parametrize(
    ("files", "warning"),
    [
        (["a/p/1.csv", "b/p/1.csv", "a/q/1.csv"], "q, with 2 objectives, has no run of b."),
        (["a/1.csv", "a/2.csv", "b/1.csv"], "differ: 2 of a and 1 of b."),
        (["a/p/archive1.csv", "a/p/parents1.csv"], "are pooled as runs of a on p"),
        (["a_p_50_1.csv", "a_p_50_2.csv", "a_p_90_1.csv"], "a_p_90_1.csv are pooled"),
        ({"a.csv": b"t,m\n" + FRONT.replace(b" ", b","), "b.csv": b"t c\n" + FRONT}, "(t, c) in b"),
    ],
)
def test_what_does_not_match_is_named(files, warning):
    [found] = overview.mismatches(collect(files))
    assert warning in found


def test_folders_are_added_to_and_removed_from_the_list():
    first, second = ({f"{name}/run{k}.csv": FRONT for k in (1, 2)} for name in ("NSGA2", "SPEA2"))
    one = Uploads().plus(first, 1000)
    both = one.plus(second, 1000).plus(second, 1000)
    assert [row[1:] for row in held(collect(one.files))] == [("NSGA2", 2)]
    assert [row[1:] for row in held(collect(both.files))] == [("NSGA2", 2), ("SPEA2", 2)]
    assert both.without(both.batches[0]).files == second
    whole = Uploads().plus({f"monday/{path}": FRONT for path in both.files}, 1000)
    assert whole.files == both.files
    with pytest.raises(InputError, match=r"another NSGA2/run1\.csv"):
        both.plus({"NSGA2/run1.csv": b"1 1\n"}, 1000)
    with pytest.raises(InputError, match="larger than"):
        one.plus(second, 3 * len(FRONT))
