import io
import re
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest

from explorer.studies.cells import CellResult, Measurements
from explorer.studies.results import Results
from explorer.studies.study_file import parse_study
from explorer.studies.tables import exports
from explorer.studies.tables.latex import latex
from explorer.studies.tables.table import tabulate

LOW, HIGH, MIXED = [3, 1, 2, 5, 4], [13, 11, 12, 15, 20], [1.5, 2.5, 3.5, 4.5, 0.5]


def results(values, problems=("zdt1",), seeds=5):
    """`values` by label: a list over seeds, used as both HV and IGD on every problem."""
    algorithms = ", ".join(f"{{name = 'nsga2', label = '{label}'}}" for label in values)
    study = parse_study(f"algorithms = [{algorithms}]\nproblems = {[*problems]}\nseeds = {seeds}")

    def find(place):
        for value in values[place.config.label][place.seed - 1 : place.seed]:
            curves = {name: [None, value] for name in ("hv", "igd")}
            reading = Measurements([50, 100], {"hv": value, "igd": value}, curves)
            return CellResult(1.0, {"run": reading}, {})
        return None

    return Results(study, find)


def table(values, indicator="igd", problems=("zdt1",), seeds=5, **options):
    found = results(values, problems, seeds)
    return tabulate(found.study, found.rows(), indicator, **options)


def test_summaries_by_hand():
    entry = table({"a": HIGH}).lines[0].entries["a"]
    assert (entry.centre, entry.spread, entry.median_seed) == (13, 3, 1)
    entry = table({"a": HIGH}, "hv", summary="mean").lines[0].entries["a"]
    assert (entry.centre, entry.spread) == pytest.approx((14.2, np.sqrt(50.8 / 4)))


@pytest.mark.parametrize(
    ("indicator", "mark", "best"), [("igd", "−", "mixed"), ("hv", "+", "high")]
)
def test_marks_follow_the_indicators_direction(indicator, mark, best):
    made = table({"high": HIGH, "mixed": MIXED, "low": LOW}, indicator, ("zdt1", "zdt2"))
    entries = made.lines[0].entries
    assert [entry.mark for entry in entries.values()] == [mark, "≈", ""]
    assert entries["high"].p == pytest.approx(2 * 2 / 252)  # Holm doubles the smaller of two
    assert [label for label, entry in entries.items() if entry.best] == [best]
    assert made.tally("high") == ("2/0/0" if mark == "+" else "0/0/2")
    assert made.friedman.ranks == ([1, 3, 2] if mark == "+" else [3, 1, 2])
    assert made.verdict.startswith(f"{best} has the best mean rank")


def test_holm_can_take_a_mark_away():
    nearly = [4.5, 11, 12, 13, 14]
    assert table({"a": nearly, "z": LOW}).lines[0].entries["a"].mark == "−"
    crowd = {"a": nearly, "b": MIXED, "c": MIXED, "d": MIXED, "z": LOW}
    assert table(crowd).lines[0].entries["a"].mark == "≈"


def test_runs_without_a_result_count_against_their_algorithm():
    values = {"lucky": [0.1, None, None, None, None], "once": [1, 2, None, 3, 4], "steady": HIGH}
    made = table(values)
    lucky, once, _ = made.lines[0].entries.values()
    assert (lucky.centre, lucky.undefined, lucky.best, once.centre) == (None, 4, False, 3)
    assert table(values, summary="mean").lines[0].entries["once"].centre is None
    assert any("undefined for 4 of 5 runs" in note for note in made.notes)
    assert not re.search(r"\b(nan|inf)\b", exports.markdown(made) + latex(made))


def test_a_partial_study_has_a_table_and_too_few_seeds_are_pointed_out():
    made = table({"a": LOW[:1], "b": []}, seeds=3)
    assert "| ZDT1 | 2 | 3.000 | – |" in exports.markdown(made)
    assert made.notes == ["With 3 seeds no difference can be significant. Use at least 4."]
    assert "| – | – |" in exports.markdown(table({"a": [], "b": []}))


@pytest.mark.parametrize("indicator", ["hv", "igd"])
def test_a_band_is_the_quartiles_at_each_checkpoint(indicator):
    found = results({"a": HIGH})
    band = next(found.rows()).band(found.study.columns[0], indicator)
    assert np.array_equal(band, [[50, 100], [np.nan, 12], [np.nan, 13], [np.nan, 15]], True)


def test_without_a_true_front_all_runs_share_the_box_of_their_best_points():
    study = parse_study('algorithms = ["nsga2", "nsga3"]\nproblems = "welded-beam"\nseeds = 1')
    fronts = {"NSGA-II": [[2, 30], [4, 10]], "NSGA-III": [[3, 20], [99, 15]]}

    def find(place):
        F = np.array(fronts[place.config.label], dtype=float)
        return CellResult(1.0, {"run": Measurements([1, 2], {}, {})}, {"run": [F[:0], F]})

    row = next(Results(study, find).rows())
    ends, middle = (row.scores(column, "hv")[1] for column in study.columns)
    assert (ends, middle) == pytest.approx((0.21 / 1.21, 0.36 / 1.21))
    assert row.band(study.columns[1], "hv").median[-1] == middle
    assert "no known true front" in tabulate(study, [row], "igd").notes[-1]


def test_csv_files_read_back_to_the_same_numbers():
    values = {"=a": [value / 7 for value in HIGH], "b": LOW}
    found = results(values)
    written = io.BytesIO(exports.runs_csv(found.study, found.rows()))
    runs = pd.read_csv(written, float_precision="round_trip")
    assert runs["igd"].tolist() == [*values["=a"], *LOW]
    summary = pd.read_csv(io.BytesIO(exports.table_csv(table(values))))
    assert summary["algorithm"].tolist() == ["'=a", "b"]
    assert summary["median"].tolist() == pytest.approx([13 / 7, 3])


def test_labels_cannot_break_markdown_or_latex():
    made = table({r"[a]|&_%#$^~\{ Δ中": LOW, "b": HIGH}, problems=("zdt1", "zdt2"))
    rows = [line for line in exports.markdown(made).splitlines() if line.startswith("|")]
    assert {len(re.findall(r"(?<!\\)\|", row)) for row in rows} == {5}
    text = latex(made)
    assert text.isascii()
    bare = re.sub(r"\\[&%$#_{}]", "", text)
    assert bare.count("{") == bare.count("}")
    assert not set(bare) & set("%#^~_")
    assert [line.count("&") for line in bare.splitlines() if "&" in line] == [3] * 5


def test_a_stopped_study_says_too_few_runs_in_every_export():
    made = table({"a": HIGH[:2], "b": LOW[:2]}, seeds=11)
    for text in (exports.markdown(made), latex(made)):
        assert "12.00 (1.0) ?" in text
        assert "? stands for too few runs" in text
        assert "0/0/0" not in text
    assert pd.read_csv(io.BytesIO(exports.table_csv(made))).result[0] == "too few runs"
    marks = [
        table({**dict.fromkeys(labels, HIGH[:4]), "z": LOW[:4]}).lines[0].entries["a"].mark
        for labels in ("a", "ab")
    ]
    assert marks == ["−", "?"]  # 2 / C(8, 4) = 0.029, which Holm's correction doubles


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_pdflatex_compiles_a_table_whatever_its_labels(tmp_path):
    labels = r"[a]|&_%#$^~\{ Δ中", "*é ß <β> “q” Ω₂ × –", "x" * 40
    made = table(dict(zip(labels, (LOW, [1, None], HIGH), strict=True)), problems=("zdt1", "zdt2"))
    (tmp_path / "table.tex").write_text(latex(made))
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "table.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-2000:]
    assert "Overfull" not in done.stdout
    assert "Missing character" not in (tmp_path / "table.log").read_text(errors="replace")
