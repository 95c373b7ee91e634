"""The runs in one file, each reduced to its final front."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from explorer.arrays import Floats, Ints
from explorer.files.columns.roles import REPETITION, SET
from explorer.files.front import Front
from explorer.files.generations import generation_of_rows, run_of_rows
from explorer.files.origins import FileOrigin
from explorer.geometry.dominance import front_rows


def runs_in(front: Front, origin: FileOrigin) -> Iterator[tuple[FileOrigin, Floats]]:
    """Blocks, and columns such as `run`, tell runs apart. Other text, such as a material, does not.

    Of a log, each run's last generation counts. What a column says comes before `origin`.
    """
    count, numbers = len(front.F), None if front.lists_trials else generation_of_rows(front)
    named = {} if front.lists_trials else front.other_columns

    def columns(pattern: str, text_pattern: str = "") -> list[list[Any]]:
        return [
            values.tolist()
            for name, values in named.items()
            if name not in front.variables
            if re.fullmatch(f"{pattern}|{text_pattern * (values.dtype == object)}", name, re.I)
        ]

    # In a file that its path calls one run, a method is more likely a variable.
    algorithms = columns("algorithm", "algo?|method" if origin.run is None else "")
    problems = columns("problem", "prob|instance|benchmark")
    repetitions = columns(REPETITION)
    blocks = front.set_of if front.blocks is None else front.blocks
    keys = zip(
        map(_label, next(iter(algorithms), [origin.algorithm] * count)),
        map(_label, next(iter(problems), [origin.problem] * count)),
        (blocks if numbers is None else run_of_rows(front, numbers)).tolist(),
        *(map(_label, values) for values in (*repetitions, *columns(SET))),
        strict=True,
    )
    groups: dict[tuple[Any, ...], list[int]] = {}
    for row, key in enumerate(keys):
        groups.setdefault(key, []).append(row)
    F, usable = front.minimised, ~front.infeasible | front.keep_infeasible
    for (algorithm, problem, *_), members in groups.items():
        rows: Ints = np.array(members)
        if numbers is not None:
            rows = rows[numbers[rows] == numbers[rows].max()]
        seeds = (int(label) for each in repetitions if (label := _label(each[rows[0]])).isdecimal())
        run = next(seeds, origin.run if len(groups) == 1 else None)
        points = F[rows[usable[rows]]]
        yield (
            FileOrigin(algorithm, problem, run),
            points[front_rows(points)] if len(points) else points,
        )


def _label(value: object) -> str:
    return f"{value:.15g}" if isinstance(value, float) else str(value)
