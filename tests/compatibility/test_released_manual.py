"""Every import, example and command that the release's manual shows still works."""

import json
import shlex
import shutil
from functools import partial
from importlib import import_module

import numpy as np
import pymoo.optimize
import pytest
from pymoo.algorithms.moo.spea2 import SPEA2
from pymoo.problems import get_problem

import explorer
from explorer.algorithms.decision import Decision, Draft, Pool
from explorer.algorithms.generational import Generational
from explorer.algorithms.interface import AlgorithmEntry, Context, Rule, Setup
from explorer.algorithms.reasons import Reason
from explorer.algorithms.solutions import evaluate
from explorer.algorithms.variation import variation_parameters
from explorer.algorithms.wording import number
from explorer.cli import main
from explorer.lessons.lesson import RenderedStep, read_lesson
from explorer.parameters import resolve
from tests.compatibility.record_release import interface
from tests.compatibility.release import FIRST, SECOND, for_each
from tests.oracles import lp_front

MANUAL = json.loads((FIRST.folder / "manual.json").read_text())
IMPORTS = {
    "explorer": "InputError Run continue_run fit_lp geodesic_distance get_algorithm get_problem "
    "load read_front refine run",
    "explorer.problems.formulas": "problem_from_toml",
    "explorer.geometry.gas": "GasSettings Graph fit_gas trace",
    "explorer.geometry.neural_front": "NeuralFront fit_neural_front",
}
# Each page's examples run in order, and then the expression beside it must be true.
OUTCOMES = {
    "README": "abs(explorer.fit_lp(run.F).p - 2) < 0.1",
    "files": "front.names == ['price', 'mass', 'range'] and front.objectives.maximise[2]",
    "geometry": "abs(fit.p - 2) < 1e-6",
    "newton": "len(refined.F) == len(refined.X) > 50 and run.spec.epsilon_constraints",
    "problems": "problem.n_var == 100",
    "run-format": "size == 12",
    "running": "run.spec.algorithm == 'SPEA2' and len(result.F) > 50",
    "ts-moea-epf": "len(graph.nodes) > 20 and surface.covers([[1, 1, 1]]).shape == (1,)",
}
COMMANDS = """
list
run age-moea-ii wfg4 --n-var 100 --out run.npz
run nsga-ii dtlz2 --generations 40 --out run.npz
refine run.npz --out refined.csv
run age-moea-ii tin-can.toml --out front.csv
run age-moea zdt1 --n-obj 2 --pop-size 12 --evaluations 48 --seed 2 --set eta_c=20
fit front.csv --json
fit results.csv --objectives price,mass,range --maximise range
reproduce --help
"""


def python_of(page):
    return [block["text"] for block in MANUAL[page] if block["language"] == "python"]


@pytest.fixture
def users_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(FIRST.folder / "tin-can.toml", tmp_path)
    rows = lp_front(2, 3, 40) * [900, 20, -100]
    np.savetxt("results.csv", rows, delimiter=",", header="price,mass,range", comments="")
    explorer.run("age-moea", "zdt1", pop_size=12, generations=50).save("run.npz")


@pytest.mark.parametrize("module", IMPORTS)
def test_imports(module):
    assert [
        name for name in IMPORTS[module].split() if not hasattr(import_module(module), name)
    ] == []


def test_no_name_argument_or_flag_is_lost():
    today = interface()
    for name, released in SECOND.expected["interface"].items():
        kept = [each for each in today.get(name, ()) if each in released]
        assert kept == released if name.endswith("()") else {*kept} == {*released}, name


def test_no_page_of_examples_is_left_out():
    assert {page for page in MANUAL if python_of(page)} == {*OUTCOMES, "architecture"}


@pytest.mark.parametrize("page", OUTCOMES)
@pytest.mark.usefixtures("users_folder")
def test_examples(page):
    problem = get_problem("zdt1", n_var=4)
    names = {"explorer": explorer, "np": np, "pymoo": pymoo, "SPEA2": SPEA2}
    names |= {"F": lp_front(2, 3, 50), "problem": problem, "my_pymoo_problem": problem}
    for example in python_of(page):
        exec(example, names)
    assert eval(OUTCOMES[page], names)


def test_the_recipe_for_an_algorithm():
    used = AlgorithmEntry, Context, Decision, Draft, Generational, Pool, Reason, Rule
    names = {each.__name__: each for each in (*used, number, partial, variation_parameters)}
    exec(python_of("architecture")[0], names)
    entry, problem = names["LEAST_SUM"], explorer.get_problem("zdt1")
    optimiser = entry.start(Setup(problem, 6, 1, resolve(entry.parameters, {}, entry.title), 12))
    for generation in (1, 2):
        born = evaluate(problem, optimiser.ask(), 6 * (generation - 1), generation)
        population, decision = optimiser.tell(born, 0.0)
    assert (decision.rule, len(decision.ids), len(population)) == ("least-sum", 12, 6)


@pytest.mark.usefixtures("users_folder")
def test_commands(capsys):
    for line in COMMANDS.strip().splitlines():
        assert main(shlex.split(line)) == 0, (line, capsys.readouterr().err)
    capsys.readouterr()
    main(["fit", "results.csv", "--maximise", "range", "--json"])
    record = json.loads(capsys.readouterr().out)
    assert record["p"] == pytest.approx(2)
    assert record.keys() >= {
        *("p", "status", "error", "verdict", "faults", "n_obj", "objectives", "maximise", "rows"),
        *("non_dominated", "dominated", "duplicates", "sets", "set_names", "dropped", "warnings"),
    }


@for_each(lambda release: sorted(path.name for path in release.folder.glob("home/lessons/*")))
def test_lesson_files_open_and_their_claims_hold(release, case, finished_run):
    for step in read_lesson(release.folder / "home" / "lessons" / case).steps:
        reading = RenderedStep(step, finished_run)
        assert "{" not in reading.before(step.look) + reading.after(step.explanation)
        assert reading.broken_claims() == []
