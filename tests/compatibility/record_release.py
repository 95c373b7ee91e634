"""Record what a release computes and stores: `python record_release.py FOLDER`.

Run it once, in a checkout of the release, with that checkout installed. It uses only the released
interface. What it wrote is never written again.
"""

import json
import re
import shutil
import sys
import tempfile
from pathlib import Path
from unittest.mock import patch

import numpy as np

import explorer
from explorer.cli import main
from explorer.problems.formulas import problem_from_toml
from explorer.runs.library import Library
from explorer.studies.study_file import parse_study

ALGORITHMS = (
    *("age-moea", "age-moea-ii", "age-moea++", "ts-moea-epf"),
    *("nsga-ii", "nsga-iii", "moea/d", "sms-emoa"),
)
# Short runs, so that another processor's last digits cannot grow into other solutions.
SETTINGS = {
    "dtlz2": {"pop_size": 12, "generations": 8, "seed": 3, "n_var": 5},
    "zdt3": {"pop_size": 10, "evaluations": 80, "eta_c": 10, "n_var": 4},
    "welded-beam": {"pop_size": 8, "generations": 8, "epsilon_constraints": True},
}
BOTH_STAGES = {"switch": 0.5, "training_iterations": 5}
SAVED_GENERATIONS, MORE_GENERATIONS = 6, 2
STUDY = """format = 1
title = "Released"
seeds = 2
pop_size = 12
generations = 20
algorithms = ["age-moea++", { name = "age-moea-ii", newton = { iterations = 1 } }]
problems = [{ name = "zdt1", n_var = 4 }, { file = "tin-can.toml" }]
"""


def stable_sorting():
    """pymoo's quicksort orders ties as the processor's vector instructions happen to."""
    argsort = np.argsort
    return patch("numpy.argsort", lambda a, axis=-1, **_: argsort(a, axis, kind="stable"))


def file_name(algorithm):
    return re.sub(r"\W+", "-", algorithm.replace("++", "-pp"))


def record_solutions(folder):
    cases, arrays = [], {}
    for algorithm in ALGORITHMS:
        for problem, settings in SETTINGS.items():
            settings = settings | (BOTH_STAGES if algorithm == "ts-moea-epf" else {})
            run = explorer.run(algorithm, problem, **settings)
            arrays[f"X{len(cases)}"], arrays[f"F{len(cases)}"] = run.solutions.X, run.solutions.F
            last = run.last.ids.tolist()
            cases.append(
                {"algorithm": algorithm, "problem": problem, "settings": settings, "last": last}
            )
    np.savez_compressed(folder / "solutions.npz", **arrays)
    return cases


def record_runs(folder):
    (folder / "saved").mkdir()
    tin_can, expected = problem_from_toml((folder / "tin-can.toml").read_text()), {}
    for algorithm in ALGORITHMS:
        settings = BOTH_STAGES if algorithm == "ts-moea-epf" else {}
        run = explorer.run(
            algorithm, tin_can, pop_size=8, generations=SAVED_GENERATIONS, seed=2, **settings
        )
        run.save(folder / "saved" / f"{file_name(algorithm)}.npz")
        expected[file_name(algorithm)] = {
            "table": run.explain(SAVED_GENERATIONS).to_csv(index=False),
            "continued": explorer.continue_run(run, MORE_GENERATIONS).F.tolist(),
        }
    Library(folder / "home" / "runs").keep(run, "Cans, Δ = 2")
    return expected


def record_study(folder):
    (folder / "study.toml").write_text(STUDY)
    with tempfile.TemporaryDirectory() as out:
        cells = str(folder / "home" / "studies" / "cells")
        main(["study", str(folder / "study.toml"), "--cells", cells, "--out", out])
        return {name: Path(out, name).read_text() for name in ("hv.csv", "runs.csv")}


def record_manual(folder):
    """Every block of Python, and the TOML of a study and of a lesson."""
    examples = {}
    for page in [Path("README.md"), *sorted(Path("docs").glob("*.md"))]:
        blocks = re.findall(r"^```(python|toml)\n(.*?)^```", page.read_text(), re.S | re.M)
        examples[page.stem] = [{"language": language, "text": text} for language, text in blocks]
    (folder / "manual.json").write_text(json.dumps(examples, indent=1, ensure_ascii=False))
    (folder / "studies").mkdir()
    (folder / "studies" / "manual.toml").write_text(examples["studies"][0]["text"])
    (folder / "home" / "lessons" / "manual.toml").write_text(examples["classroom"][0]["text"])


def first_cells(study):
    """The key of each cell of the first seed."""
    return [study.task(*place).cell.key for place in study.only(seeds=1).places()]


def record(folder):
    shutil.copytree("assets/lessons", folder / "home" / "lessons")
    shutil.copy("assets/samples/tin-can.toml", folder)
    record_manual(folder)
    for paper in Path("assets/papers").iterdir():
        shutil.copy(paper / "study.toml", folder / "studies" / f"{paper.name}.toml")
    studies = {path.stem: parse_study(path.read_text()) for path in folder.glob("studies/*.toml")}
    expected = {
        "versions": explorer.run("age-moea", "zdt1", generations=1).spec.versions,
        "solutions": record_solutions(folder),
        "saved": record_runs(folder),
        "study": record_study(folder),
        "studies": {
            name: {"size": len(study), "cells": first_cells(study)[::7]}
            for name, study in sorted(studies.items())
        },
    }
    (folder / "expected.json").write_text(json.dumps(expected, indent=1))


if __name__ == "__main__":
    with stable_sorting():
        record(Path(sys.argv[1]).resolve())
