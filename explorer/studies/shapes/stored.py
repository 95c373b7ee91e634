"""The catalogue's grades on the eight shapes, which come with the app.

`python -m explorer.studies.shapes.stored` makes them again.
"""

import json
import platform
from functools import cache
from pathlib import Path

import numpy as np
from scipy.spatial import KDTree

from explorer.algorithms.catalogue import ALGORITHMS
from explorer.filesystem import atomic_write, bundled
from explorer.problems.catalogue import true_front
from explorer.runs.spec import PACKAGE, installed_versions
from explorer.studies.shapes.grades import Grades, ShapeGrade, run_here
from explorer.studies.shapes.plan import shape_instances, shape_study
from explorer.studies.study import Study


def catalogue_study() -> Study:
    return shape_study({entry.title: entry for entry in ALGORITHMS.values()}, shape_instances())


def stored_path() -> Path:
    return bundled("assets") / "shapes" / "stored.json"


def arithmetic() -> str:
    """What decides the last digits here, and through them the ties of a run."""
    libraries = (f"{k} {version}" for k, version in installed_versions().items() if k != PACKAGE)
    instructions = np.show_config("dicts").get("SIMD Extensions", {}).get("found", [])
    return ", ".join([*libraries, platform.system(), platform.machine(), *instructions])


@cache
def stored_grades() -> Grades:
    stored = json.loads(stored_path().read_text(encoding="utf-8"))
    grades: Grades = {}
    for instance in shape_instances():
        front = np.asarray(true_front(instance.problem))
        for label, (least, ratio, most, seed, rows) in stored[instance.title].items():
            grade = ShapeGrade(least, ratio, most, seed, front[rows])
            grades.setdefault(label, {})[instance.title] = grade
    return grades


def to_text(grades: Grades) -> str:
    """A line for each shape and rule: its `ShapeGrade`, with rows of the front in place of F."""
    parts = [f'"made with": {json.dumps(arithmetic())}']
    for instance in shape_instances():
        tree, lines = KDTree(true_front(instance.problem)), []
        for label, line in grades.items():
            *ratios, seed, F = line[instance.title]
            values = [*np.round(ratios, 4).tolist(), seed, sorted(tree.query(F)[1].tolist())]
            lines.append(f"{json.dumps(label)}: {json.dumps(values, separators=(',', ':'))}")
        parts.append(f'"{instance.title}": {{\n' + ",\n".join(lines) + "\n}")
    return "{\n" + ",\n".join(parts) + "\n}\n"


if __name__ == "__main__":
    text = to_text(run_here(catalogue_study()))
    with atomic_write(stored_path()) as file:
        file.write(text.encode())
