"""The final indicators of the report's runs, which come with the app for the Papers view."""

import json
from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from importlib.metadata import version
from typing import NamedTuple

from explorer.filesystem import bundled
from explorer.runs.spec import PACKAGE
from explorer.studies.cells import CellResult, Measurements
from explorer.studies.papers.catalogue import Paper, get_paper
from explorer.studies.papers.reproduction import Reproduction, reproduce
from explorer.studies.results import InstanceResults
from explorer.studies.study import Study

FILE, _SPENT = "stored.json", "evaluations"


class StoredFigures(NamedTuple):
    """`study` is the paper's, with only the problems and seeds that were run."""

    version: str
    study: Study
    result: Reproduction


def to_text(paper: Paper, rows: Iterable[InstanceResults]) -> str:
    """A line for each problem and column, with the indicators and the evaluations by seed."""
    lines = []
    for row in rows:
        for column in (each for each in paper.full.columns if row.runs(each)):
            scores = {name: row.scores(column, name).values() for name in paper.full.indicators}
            rounded = {n: [x and float(f"{x:.6g}") for x in xs] for n, xs in scores.items()}
            rounded[_SPENT] = list(row.evaluations(column))
            lines.append(
                f"{json.dumps(f'{row.instance.label}: {column.label}')}: {json.dumps(rounded)}"
            )
    return "{\n" + ",\n".join([f'"version": "{version(PACKAGE)}"', *lines]) + "\n}\n"


@cache
def stored_figures(name: str) -> StoredFigures:
    paper = get_paper(name)
    stored = json.loads((bundled("assets") / "papers" / name / FILE).read_text(encoding="utf-8"))
    rows: list[InstanceResults] = []
    for instance in paper.full.instances:
        outcomes: dict[str, dict[int, CellResult]] = {c.label: {} for c in paper.full.configs}
        for column in paper.full.columns:
            scores = stored.get(f"{instance.label}: {column.label}", {})
            for seed, values in enumerate(zip(*scores.values(), strict=True), start=1):
                cell = outcomes[column.config.label].setdefault(seed, CellResult(0.0, {}, {}))
                final = dict(zip(scores, values, strict=True))
                cell.readings[column.stage] = Measurements([final.pop(_SPENT)], final, {})
        rows += filter(len, [InstanceResults(instance, outcomes)])
    study = replace(
        paper.full, instances=tuple(row.instance for row in rows), seeds=paper.sample[0].seeds
    )
    return StoredFigures(stored["version"], study, reproduce(paper, rows))
