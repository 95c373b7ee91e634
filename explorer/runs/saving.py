"""Writing a run file: a NumPy .npz archive without pickles, as in docs/run-format.md."""

import json
import zipfile
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any, BinaryIO

import numpy as np
from numpy.lib import format as npy

from explorer.algorithms.solutions import Solutions
from explorer.arrays import Floats, NamedArrays
from explorer.objectives import Objectives
from explorer.problems.spec import FrontSpec
from explorer.runs.generation import Generation
from explorer.runs.packing import pack
from explorer.runs.spec import RunSpec

FORMAT = "pareto-explorer-run"
VERSION = 3
_WITHOUT_A_FRONT = 2  # such a file needs nothing newer, so earlier releases may open it
_COLUMNS = "ids", "rank", "score", "order", "rival", "reason"


def write_run(
    file: BinaryIO,
    spec: RunSpec,
    objectives: Objectives,
    bounds: Floats,
    solutions: Solutions,
    generations: Sequence[Generation],
    about: Mapping[str, Any] | None = None,
) -> None:
    header = {
        "format": FORMAT,
        "version": VERSION if isinstance(spec.problem, FrontSpec) else _WITHOUT_A_FRONT,
        "spec": asdict(spec),
        "objectives": asdict(objectives),
        "rules": [generation.decision.rule for generation in generations],
        **(about or {}),
    }
    arrays = {
        "header": np.frombuffer(json.dumps(header).encode(), dtype=np.uint8),
        "bounds": bounds,
        "evaluations": np.array([generation.evaluations for generation in generations]),
        "tolerance": np.array([generation.tolerance for generation in generations]),
        **{f"solutions.{name}": column for name, column in solutions.columns().items()},
        **pack([_flattened(generation) for generation in generations]),
    }
    # Floating-point numbers hardly shrink, so the lightest compression will do.
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                npy.write_array(member, array, allow_pickle=False)


def _flattened(generation: Generation) -> NamedArrays:
    decision = generation.decision
    return {
        "population": generation.ids,
        **{f"decision.{name}": getattr(decision, name) for name in _COLUMNS},
        **{f"parts.{name}": values for name, values in decision.parts.items()},
        **{f"model.{name}": values for name, values in decision.model.items()},
    }
