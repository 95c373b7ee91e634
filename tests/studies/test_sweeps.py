"""A list for a parameter makes a column each, and a chart of the indicator against it."""

import numpy as np
import pytest

from explorer import InputError
from explorer.cli import main
from explorer.figures.compare.study import sweep_chart
from explorer.studies.compute import compute
from explorer.studies.results import Results
from explorer.studies.study_file import parse_study
from explorer.studies.sweeps import swept_parameters

SMALL = 'problems = "zdt1"\nseeds = 3\npop_size = 8\ngenerations = 4\n'


def study_of(algorithms, **limits):
    return parse_study(f"{SMALL}algorithms = [{algorithms}]", **limits)


def test_lists_multiply_and_give_the_cells_of_single_values():
    study = study_of('{name = "age-moea", eta_c = [5, 30], eta_m = [1, 2], p_crossover = 0.5}')
    assert [column.label for column in study.columns] == [
        f"AGE-MOEA (p_crossover=0.5, eta_c={c}, eta_m={m})" for c in (5, 30) for m in (1, 2)
    ]
    single = study_of('{name = "age-moea", eta_m = 1, p_crossover = 0.5}')
    assert study.cell(*[*study.places()][2]).key == single.cell(*next(single.places())).key


def test_a_label_and_newtons_settings_are_swept_too():
    study = study_of('{name = "nsga2", label = "Mine", newton = {iterations = [1, 2]}}')
    assert [(each.label, each.newton) for each in study.configs] == [
        (f"Mine (newton.iterations={k})", {"iterations": k}) for k in (1, 2)
    ]


def test_a_choice_makes_columns_but_no_axis():
    study = study_of('{name = "moead", scalarisation = ["pbi", "weighted-sum"], eta_c = [1, 2]}')
    assert study.columns[-1].label == "MOEA/D (scalarisation=weighted-sum, eta_c=2)"
    assert swept_parameters(study) == ["eta_c"]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ("eta_c = []", r"algorithms\[1\].eta_c: The list is empty"),
        ("eta_c = [5, -1]", r"algorithms\[1\].eta_c: .* not -1"),
        ('eta_c = [5, "x"]', "not 'x'"),
        ("eta_c = [[5]]", r"not \[5\]"),
        ("eta_c = [5, 5.0]", "comes 2 times"),
        ("eta = [5, 6]", "Unknown key"),
        ("archive = [true, false]", "archive"),
        ('eta_c = [5, 6], on = [{problems = "zdt1", eta_c = 1}]', "eta_c is swept"),
        (f"eta_c = {[*range(40)]}, eta_m = {[*range(40)]}", "1,600 combinations"),
        (f"eta_c = {[*range(200)]}", "600 cells"),
    ],
)
def test_a_bad_list_names_its_key(settings, words):
    with pytest.raises(InputError, match=words):
        study_of(f'{{name = "nsga2", {settings}}}', max_cells=400)


@pytest.mark.parametrize("indicator", ["igd", "bc"])
def test_the_chart_has_the_medians_in_the_parameters_order(indicator):
    study = study_of('{name = "age-moea", eta_c = [30, 1, 5], eta_m = [1, 20]}, "age-moea-ii"')
    row = Results(study, lambda place: compute(study.cell(*place))).row(study.instances[0])
    median = {c.label: np.median([*row.scores(c, indicator).values()]) for c in study.columns}
    traces = {t.name: t for t in sweep_chart(row, study.columns, indicator, "eta_c").data}
    assert list(traces) == [
        "AGE-MOEA (eta_c, eta_m=1)",
        "AGE-MOEA (eta_c, eta_m=20)",
        "AGE-MOEA-II",
    ]
    line = traces["AGE-MOEA (eta_c, eta_m=20)"]
    assert list(line.x) == [1, 5, 30]
    assert list(line.y) == [median[f"AGE-MOEA (eta_c={c}, eta_m=20)"] for c in (1, 5, 30)]
    assert list(traces["AGE-MOEA-II"].y) == [median["AGE-MOEA-II"]] * 2


def test_the_command_sweeps_a_users_parameter_and_writes_the_figures(tmp_path, capsys):
    rule = "def mine(F, n, theta=2.0): return (F @ [1, theta]).argsort()[:n]"
    (tmp_path / "my.py").write_text(rule)
    plan = 'indicators = "igd"\nalgorithms = [{name = "my.py:mine", theta = [0.1, 2, 5]}]'
    (file := tmp_path / "study.toml").write_text(SMALL + plan)
    assert main(["study", str(file), "--workers", "1", "--out", str(tmp_path)]) == 0
    assert "| mine (theta=0.1) | mine (theta=2) | mine (theta=5) |" in capsys.readouterr().out
    figures = {path.name: path.read_bytes()[:4] for path in (tmp_path / "figures").iterdir()}
    names = (f"1-zdt1-m2-igd-{name}.pdf" for name in ("boxes", "convergence", "by-theta"))
    assert figures == dict.fromkeys(names, b"%PDF")
