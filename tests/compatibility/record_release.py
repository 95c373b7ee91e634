"""Record what a release computes and stores: `python record_release.py FOLDER`.

Run it once, in a checkout of the release, with that checkout installed. What it wrote is never
written again.
"""

import inspect
import json
import re
import runpy
import shutil
import sys
import tempfile
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd
import typer

import explorer
from docs import make_api
from explorer import cli
from explorer.algorithms.catalogue import ALGORITHMS, NATIVE_ALGORITHMS
from explorer.problems.formulas import problem_from_toml
from explorer.runs.library import Library
from explorer.studies.study_file import parse_study

OWN = ("rules.py:roomy", "rules.py:lottery", "rules.py:Crowding", "rules.py:spea2")
# Short runs, so that another processor's last digits cannot grow into other solutions.
SETTINGS = {
    "dtlz2": {"pop_size": 12, "generations": 8, "seed": 3, "n_var": 5},
    "zdt3": {"pop_size": 10, "evaluations": 80, "eta_c": 10, "n_var": 4},
    "welded-beam": {"pop_size": 8, "generations": 8, "epsilon_constraints": True},
    "mixed.toml": {"pop_size": 8, "generations": 6},
    "weights.toml": {"pop_size": 8, "generations": 4, "initial": [[0.25] * 4, [1, 0, 0, 0]]},
}
EVERY_STAGE = {
    "ts-moea-epf": {"switch": 0.5, "training_iterations": 5},
    "lmea": {"probed_solutions": 1, "probes": 2, "trials": 1},
}
SAVED_GENERATIONS, MORE_GENERATIONS = 6, 2
FILES = {
    "study.toml": """format = 1
title = "Released"
seeds = 2
pop_size = 12
generations = 20
engine = "native"
algorithms = ["nsga-iii", "vaea", { name = "age-moea-ii", newton = { iterations = 1 } }]
problems = [{ name = "zdt1", n_var = 4 }, { file = "tin-can.toml" }]
""",
    "mixed.toml": """format = 2
name = "Lined can"

[variables]
r = [2, 6]
layers = { integer = [1, 9] }
lid = "binary"
density = { choice = { tin = 7.3, zinc = 7.1, steel = 7.9 } }

[objectives]
mass = "density * r^2 * (layers + lid)"
volume = { maximise = "r^3 * sqrt(layers + 2*lid)" }

[constraints]
strong = "r <= 2 + layers"
""",
    "rules.py": """import numpy as np
from moocore import pareto_rank
from pymoo.algorithms.moo.spea2 import SPEA2
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding
from scipy.spatial.distance import cdist

import explorer


def roomy(F, n):
    room = np.sort(cdist(F, F))[:, 1:3].sum(axis=1)
    return explorer.Kept(np.lexsort((-room, pareto_rank(F)))[:n], score=room)


def lottery(F, n, dice):
    return np.lexsort((dice.random(len(F)), pareto_rank(F)))[:n]


class Crowding(RankAndCrowding):
    pass


def spea2():
    return SPEA2(pop_size=8)
""",
}


def stable_sorting():
    """pymoo's quicksort orders ties as the processor's vector instructions happen to."""
    argsort = np.argsort
    return patch("numpy.argsort", lambda a, axis=-1, **_: argsort(a, axis, kind="stable"))


def file_name(algorithm):
    return re.sub(r"\W+", "-", algorithm.replace("++", "-pp"))


def run_case(folder, algorithm, problem, settings):
    """Files are those in `folder`."""
    if ":" in algorithm:
        file, name = algorithm.split(":")
        algorithm = runpy.run_path(str(folder / file))[name]
        algorithm = algorithm() if inspect.isclass(algorithm) else algorithm
    if problem.endswith(".toml"):
        problem = problem_from_toml((folder / problem).read_text())
    return explorer.run(algorithm, problem, **settings)


def every_algorithm():
    for algorithm in ALGORITHMS:
        yield algorithm, EVERY_STAGE.get(algorithm, {})
    for algorithm in NATIVE_ALGORITHMS:
        yield algorithm, {"engine": "native"}


def record_solutions(folder):
    cases, arrays = [], {}
    for algorithm, own in [*every_algorithm(), *((name, {}) for name in OWN)]:
        for problem, settings in SETTINGS.items():
            if algorithm.endswith("spea2") and problem != "welded-beam":
                continue  # it brings its own size and operators
            case = {"algorithm": algorithm, "problem": problem, "settings": settings | own}
            run = run_case(folder, **case)
            arrays[f"X{len(cases)}"], arrays[f"F{len(cases)}"] = run.solutions.X, run.solutions.F
            cases.append(case | {"last": run.last.ids.tolist()})
    np.savez_compressed(folder / "solutions.npz", **arrays)
    return cases


def record_runs(folder):
    (folder / "saved").mkdir()
    expected, budget = {}, {"pop_size": 8, "generations": SAVED_GENERATIONS, "seed": 2}
    for algorithm, own in [(OWN[0], {}), *every_algorithm()]:
        run = run_case(folder, algorithm, "mixed.toml", budget | own)
        name = file_name(algorithm) + ("-native" if "engine" in own else "")
        run.save(folder / "saved" / f"{name}.npz")
        expected[name] = {
            "table": run.explain(SAVED_GENERATIONS).to_csv(index=False),
            "continued": explorer.continue_run(run, MORE_GENERATIONS).F.tolist(),
            "labels": run.objectives.labels,
            "designs": pd.DataFrame(run.details(run.solutions)).to_csv(index=False),
        }
    Library(folder / "home" / "runs").keep(run, "Cans, Δ = 2")
    return expected


def record_log(folder):
    source = explorer.run("age-moea", "zdt1", pop_size=8, generations=4, n_var=2)
    rows = [
        [number, *x, *f]
        for number in range(1, 5)
        for x, f in zip(source.generation(number).X, source.generation(number).F, strict=True)
    ]
    header = "generation,x1,x2,f1,f2"
    np.savetxt(folder / "log.csv", rows, "%.6g", ",", header=header, comments="")
    run = explorer.read_run(folder / "log.csv")
    run.save(folder / "log.npz")
    return [run.generation(number).F.tolist() for number in range(1, 5)]


def interface():
    """Each public function's arguments, each public class's members, and each command's flags."""
    found = {}
    for thing in make_api.documented():
        functions = {thing.__name__: thing}
        if inspect.isclass(thing):
            found[thing.__name__] = members = [name for name, _ in make_api.members(thing)]
            functions = {f"{thing.__name__}.{m}": getattr(thing, m, None) for m in members}
        for name, function in functions.items():
            if inspect.isfunction(function) or inspect.ismethod(function):
                found[f"{name}()"] = list(inspect.signature(function).parameters)
    program = typer.main.get_command(cli._app())
    for name, command in {"": program, **program.commands}.items():
        flags = (flag for each in command.params for flag in each.opts + each.secondary_opts)
        found[f"pareto-explorer {name}"] = [flag for flag in flags if flag.startswith("-")]
    return found


def record_study(folder):
    with tempfile.TemporaryDirectory() as out:
        cells = str(folder / "home" / "studies" / "cells")
        cli.main(["study", str(folder / "study.toml"), "--cells", cells, "--out", out])
        return {name: Path(out, name).read_text() for name in ("hv.csv", "runs.csv")}


def record_manual(folder):
    """The manual's study and lesson."""
    (folder / "studies").mkdir()
    for page, place in {"studies": "studies", "teaching": "home/lessons"}.items():
        text = Path("docs", f"{page}.md").read_text()
        (folder / place / "manual.toml").write_text(re.search(r"```toml\n(.*?)```", text, re.S)[1])


def first_cells(study):
    """The key of each cell of the first seed."""
    return [study.task(*place).cell.key for place in study.only(seeds=1).places()]


def record(folder):
    shutil.copytree("assets/lessons", folder / "home" / "lessons")
    shutil.copy("assets/samples/tin-can.toml", folder)
    shutil.copy("tests/files/awkward/weights.toml", folder)
    for name, text in FILES.items():
        (folder / name).write_text(text)
    record_manual(folder)
    for paper in Path("assets/papers").iterdir():
        shutil.copy(paper / "study.toml", folder / "studies" / f"{paper.name}.toml")
    studies = {path.stem: parse_study(path.read_text()) for path in folder.glob("studies/*.toml")}
    expected = {
        "versions": explorer.run("age-moea", "zdt1", generations=1).spec.versions,
        "solutions": record_solutions(folder),
        "saved": record_runs(folder),
        "log": record_log(folder),
        "interface": interface(),
        "study": record_study(folder),
        "studies": {
            name: {"size": len(study), "cells": first_cells(study)[::7]}
            for name, study in sorted(studies.items())
        },
    }
    (folder / "expected.json").write_text(json.dumps(expected) + "\n")


if __name__ == "__main__":
    with stable_sorting():
        record(Path(sys.argv[1]).resolve())
