"""What a file's names, units and comments say about its columns, and what stays a guess."""

import io
import json
import shlex
from pathlib import Path

import numpy as np
import pytest
import scipy.io

import explorer
from explorer.cli import main
from explorer.errors import InputError
from explorer.files.reader import FrontWarning, Reading

MISREAD = Path(__file__).with_name("misread")


def read(source, **options):
    is_name = isinstance(source, str) and "\n" not in source
    return Reading(**options).front(MISREAD / source if is_name else source)


def guesses(front):
    return {name: guess.option.value for name, guess in front.guesses.items()}


@pytest.mark.parametrize(
    ("source", "labels", "first", "best"),
    [
        ("desdeo_min_columns.csv", ("f_1 (max)", "f_2"), [2, 1], 4),
        ("unit_cells.csv", ("error", "latency (ms)"), [0.288, 3.1], 4),
        ("currency_cells.csv", ("cost ($)", "range (max)"), [1200.5, 210], 3),
        ("markdown_table.md", ("Error", "Latency (ms)"), [0.288, 3.1], 4),
        ("in_out_prefixes.csv", ("out:heating[kWh]", "out:lighting[kWh]"), [2100, 410], 4),
        ("input_prefix.csv", ("emissions [kt]", "cost [MEUR]"), [88, 41], 4),
        ("borg_header.set", ("f1", "f2"), [2, 9], 6),
        ("a;b ↑\n1,5 €;-2 %\n2 €;0\n3 €;4 %\n", ("a (€)", "b (%) (max)"), [1.5, -2], 3),
        ("m|a|b\n-|--:|--:\np|**1**|4\nq|2|**3**\n", ("a", "b"), [1, 4], 2),
        ("a,f1_macro,f2_macro\n1,1,1\n", ("a", "f1_macro", "f2_macro"), [1, 1, 1], 1),
        ("lr,batch_size,loss,time\n0.1,8,1,2\n0.2,16,2,1\n", ("loss", "time"), [1, 2], 2),
        ("a (kg),b (max)\nkg,km\n1,1\n2,2\n", ("a (kg)", "b (km) (max)"), [1, 1], 2),
        ("x1,a,b\n-,kg,-\n0,1,2\n0,2,1\n", ("a (kg)", "b"), [1, 2], 2),
        ("```csv\na,b\n1,2\n2,1\n```\n", ("a", "b"), [1, 2], 2),
        ('```json\n[{"a": 1, "b": 2}]\n```', ("a", "b"), [1, 2], 1),
        ("input_power,mass,time\n1,2,3\n", ("input_power", "mass", "time"), [1, 2, 3], 1),
        ("% function eval | 2 objectives\n1 7 7\n4 5 6\n9 2 2\n", ("f1", "f2"), [7, 7], 1),
        ("1 2\n-----\n2 1\n-----\n", ("f1", "f2"), [1, 2], 2),
    ],
)  # fmt: skip
def test_cues_leave_no_doubt(source, labels, first, best):
    front = read(source)
    assert (front.objectives.labels, front.F[0].tolist(), len(front.best)) == (labels, first, best)
    assert front.warnings == []


@pytest.mark.parametrize(
    ("name", "names", "first"),
    [
        ("percent_cells.csv", ["accuracy (%)", "size_mb", "latency_ms"], [71.2, 9.5, 3.1]),
        ("units_row.xlsx", ["Mass (kg)", "Cost (EUR)", "Stiffness (N/mm)"], [1, 9, 120]),
        ("f1_suffix.csv", ["f1_loss", "f2_cost"], [0.41, 210]),
    ],
)
def test_names_and_units(name, names, first):
    front = read(name)
    assert (front.names, front.F[0].tolist(), front.dropped) == (names, first, ())


def test_a_column_can_be_named_without_its_unit():
    assert read("percent_cells.csv", maximise="Accuracy").objectives.maximise[0]


@pytest.mark.parametrize("cells", [("3 ms", "4 s", "5 ms"), ("71%", "0.8", "90%")])
def test_cells_of_different_units_are_not_mixed(cells):
    front = read("a,b,c\n" + "".join(f"{k},{9 - k},{cell}\n" for k, cell in enumerate(cells)))
    assert front.names == ["a", "b"]
    assert "the same unit" in front.warnings[0]


@pytest.mark.parametrize(
    ("content", "best"),
    [
        ((MISREAD / "accuracy_latency.csv").read_text(), 6),
        ('"reach, $ km",price\n1,1\n2,3\n3,4\n4,9\n', 4),
        ("5 1\n6 3\n7 4\n", 3),
    ],
)
def test_the_option_in_a_warning_on_directions_can_be_pasted(tmp_path, capsys, content, best):
    (path := tmp_path / "front.csv").write_text(content)
    assert main(["fit", str(path)]) == 0
    out, err = capsys.readouterr()
    assert "Minimised: " in out
    assert "is a guess" in out
    assert main(["fit", str(path), "--json", *shlex.split(err[err.index("--maximise") :])]) == 0
    record = json.loads(capsys.readouterr().out)
    assert (record["non_dominated"], record["warnings"]) == (best, [])


def test_of_two_reversals_the_cost_is_the_less_likely():
    assert guesses(read("cost,reach\n1,1\n2,3\n3,4\n")) == {"maximise": ("reach",)}


def test_python_is_told_the_keyword():
    with pytest.warns(FrontWarning, match=r"maximise=\['accuracy'\]"):
        explorer.read_front(MISREAD / "accuracy_latency.csv")


@pytest.mark.parametrize(
    ("header", "sign", "doubted"),
    [
        ("valAccuracy,t", 1, ("valAccuracy",)),
        ("yield,t (max)", 1, ("yield", "t")),
        ("yield,t", -1, None),
        ("neg_accuracy,t", 1, None),
        ("1-accuracy,t", 1, None),
        ("yield (minimise),t", 1, None),
        ("acceleration,t", 1, None),
    ],
)
def test_which_names_suggest_maximising(header, sign, doubted):
    text = f"{header}\n{sign},2\n{2 * sign},1\n"
    assert guesses(read(text)).get("maximise") == doubted
    assert guesses(read(text, maximise=[])) == {}


def test_no_row_is_lost_for_a_guess():
    front = read("named_parameters.csv")
    assert (len(front.F), front.dropped) == (5, ())
    assert guesses(front)["objectives"] == ("accuracy", "inference_ms", "width_0")
    assert len(read("named_parameters.csv", objectives=["accuracy", "width_1"]).F) == 4


@pytest.mark.parametrize(
    ("source", "options"),
    [
        ("feasible_words.csv", {}),
        ("feasible_ok_fail.csv", {}),
        ("named_limit.csv", {"variables": ["Width (mm)"], "constraints": ["Stress (MPa) <= 250"]}),
        ("named_limit.csv", {"variables": "width", "constraints": ["stress≥120", "stress<410"]}),
        (
            "Design,a,b,status\nA,1,9,feasible\nB,2,2,Infeasible\nC,5,5,feasible\nD,9,1,feasible\n",
            {},
        ),
    ],
)
def test_the_infeasible_design_leaves_the_front(source, options):
    front = read(source, **options)
    assert front.other_columns["Design"][front.on_front].tolist() == ["A", "C", "D"]
    assert (len(front.names), len(front.sets), guesses(front)) == (2, 1, {})
    assert "1 infeasible row (line 3)" in front.warnings[0]


def test_limits_in_the_command_and_on_an_objective(capsys):
    limits = ["--constraint", "Stress <= 250", "--constraint", "Cost < 9"]
    fit = ["fit", str(MISREAD / "named_limit.csv"), "--json", "--objectives", "Mass,Cost"]
    assert main([*fit, *limits, "--variables", "Width"]) == 0
    record = json.loads(capsys.readouterr().out)
    assert (record["non_dominated"], record["infeasible"]) == (2, 2)


def test_a_flag_that_is_not_understood_is_named():
    assert "'maybe', which is neither" in read("a,b,feasible\n1,2,maybe\n2,1,hardly\n").warnings[0]


def test_vectors_beside_a_matrix():
    front = read("vectors_beside_variables.mat")
    saved = scipy.io.loadmat(MISREAD / "vectors_beside_variables.mat")
    assert np.array_equal(front.F, np.hstack([saved["loss_values"], saved["cost_values"]]))
    assert (front.names, len(front.variables)) == (["loss_values", "cost_values"], 3)
    assert "Passed over: 'chosen'" in front.remarks[0].text
    np.savez(file := io.BytesIO(), best=saved["best_vars"], a=front.F[:, 0], b=front.F[:, 1])
    assert np.array_equal(read(file.getvalue()).F, saved["best_vars"])
    assert guesses(read(file.getvalue()))["objectives"] == ("a", "b")
    chosen = read(file.getvalue(), objectives=["a", "b"], maximise=[])
    assert (chosen.F.tolist(), chosen.warnings) == (front.F.tolist(), [])


@pytest.mark.parametrize(
    ("source", "options", "cause"),
    [
        ("ax_snapshot.json", {}, "snapshot of Ax.*get_trials_data_frame"),
        ("deap_logbook.csv", {}, "statistics of each generation.*not solutions"),
        ("gen\tnevals\tavg\tmin\n0\t20\t0.5\t0.3\n1\t18\t0.4\t0.2\n", {}, "statistics"),
        ("log_one_objective.csv", {}, "one objective, 'f1'"),
        ('{\n"F": [[1, 2], // best\n[2, 1]]}', {}, "Line 2 has a comment"),
        ('/* mine */\n{"F": [[1, 2], [2, 1]]}', {}, "Line 1 has a comment"),
        ('[{"a": 1, "b": 2},\n]', {}, "a comma after the last item"),
        ('{"F":\u00a0[[1, 2]]}\n', {}, "a no-break space"),
        ("named_limit.csv", {"constraints": "Stress under 250"}, "no constraint"),
        ("named_limit.csv", {"constraints": "Design < 3"}, "holds text"),
    ],
)
def test_a_refusal_names_its_cause(source, options, cause):
    with pytest.raises(InputError, match=cause):
        read(source, **options)


@pytest.mark.parametrize(
    ("name", "count", "maximised"),
    [("CF1", 37, False), ("Osyczka2", 100, False), ("Kita", 80, True)],
)
def test_results_of_moea_framework(shared, name, count, maximised):
    front = read(shared / "moea-framework" / f"{name}.set")
    assert (len(front.best), front.objectives.maximise) == (count, (maximised,) * 2)
    assert front.warnings == []


@pytest.mark.parametrize(
    ("definition", "feasible"),
    [
        ("LessThanOrEqual(2.0,0.1)", [1, 1, 1, 0]),
        ("LessThan(2.0,0.1)", [1, 0, 0, 0]),
        ('GreaterThanOrEqual("load, kN",2.1,0.06)', [0, 0, 1, 1]),
        ("GreaterThan(2.0,1.0E-10)", [0, 0, 1, 1]),
        ("Equal(2.0,0.1)", [0, 1, 1, 0]),
        ("NotEqual(2.0,1.0E-10)", [1, 0, 1, 1]),
        ("Between(1.0,2.0,1.0E-10)", [1, 1, 0, 0]),
        ("Outside(1.0,2.0,1.0E-10)", [0, 0, 1, 1]),
    ],
)
def test_each_constraint_that_a_header_defines(definition, feasible):
    header = "# NumberOfVariables=1\n# NumberOfObjectives=2\n# Objective.2.Definition=Maximize\n"
    rows = "".join(f"0.5 {k} {k} {g}\n" for k, g in enumerate((1, 2, 2.05, 3)))
    front = read(f"{header}# Constraint.1.Definition={definition}\n{rows}")
    assert (~front.infeasible).tolist() == list(map(bool, feasible))
    assert (front.objectives.maximise, guesses(front)) == ((False, True), {})
