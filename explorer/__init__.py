"""Pareto Explorer: run a multi-objective algorithm and see what it normally hides."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from explorer.errors import InputError

if TYPE_CHECKING:
    from explorer.algorithms.outside.failure import RuleError
    from explorer.algorithms.outside.function_rule import Kept
    from explorer.algorithms.pymoo_adapter import get_algorithm, get_survival
    from explorer.analysis.diagnosis.result import diagnose
    from explorer.display.exporting import export
    from explorer.display.plotting import plot
    from explorer.display.showing import show
    from explorer.files.logs import read_run, to_run
    from explorer.files.reader import read_front
    from explorer.geometry.lp.fitting import fit_lp
    from explorer.geometry.lp.geodesic import geodesic_distance
    from explorer.geometry.shape.choice import choose
    from explorer.geometry.shape.description import describe_front
    from explorer.problems.catalogue import get_problem
    from explorer.problems.from_front import problem_from_front
    from explorer.runs.engine import continue_run, run
    from explorer.runs.loading import load
    from explorer.runs.record import Run
    from explorer.runs.recorder import Recorder
    from explorer.runs.refinement import refine
    from explorer.studies.outside.measuring import measure
    from explorer.studies.shapes.grades import benchmark_shapes

__all__ = [
    "InputError",
    "Kept",
    "Recorder",
    "RuleError",
    "Run",
    "benchmark_shapes",
    "choose",
    "continue_run",
    "describe_front",
    "diagnose",
    "export",
    "fit_lp",
    "geodesic_distance",
    "get_algorithm",
    "get_problem",
    "get_survival",
    "load",
    "measure",
    "plot",
    "problem_from_front",
    "read_front",
    "read_run",
    "refine",
    "run",
    "show",
    "to_run",
]

# Loaded on first use, so that `--help` and the workers do not wait for all of SciPy.
_HOMES = (
    ("Kept", "algorithms.outside.function_rule"),
    ("Recorder", "runs.recorder"),
    ("RuleError", "algorithms.outside.failure"),
    ("Run", "runs.record"),
    ("benchmark_shapes", "studies.shapes.grades"),
    ("choose", "geometry.shape.choice"),
    ("continue_run", "runs.engine"),
    ("describe_front", "geometry.shape.description"),
    ("diagnose", "analysis.diagnosis.result"),
    ("export", "display.exporting"),
    ("fit_lp", "geometry.lp.fitting"),
    ("geodesic_distance", "geometry.lp.geodesic"),
    ("get_algorithm", "algorithms.pymoo_adapter"),
    ("get_problem", "problems.catalogue"),
    ("get_survival", "algorithms.pymoo_adapter"),
    ("load", "runs.loading"),
    ("measure", "studies.outside.measuring"),
    ("plot", "display.plotting"),
    ("problem_from_front", "problems.from_front"),
    ("read_front", "files.reader"),
    ("read_run", "files.logs"),
    ("refine", "runs.refinement"),
    ("run", "runs.engine"),
    ("show", "display.showing"),
    ("to_run", "files.logs"),
)


def __getattr__(name: str) -> Any:
    home = dict(_HOMES).get(name)
    if home is None:
        raise AttributeError(f"module 'explorer' has no attribute {name!r}")
    return getattr(import_module(f"explorer.{home}"), name)


def __dir__() -> list[str]:
    return list(__all__)
