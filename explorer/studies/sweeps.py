"""Sweeps: a list for a parameter in a study file makes a column for each value."""

import re
from collections.abc import Iterable, Iterator
from itertools import product
from math import prod
from typing import Any

import numpy as np

from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.studies.results import InstanceResults, quartiles
from explorer.studies.study import Study, StudyColumn
from explorer.toml_reader import Section

MAX_COMBINATIONS = 1_000
NEWTON = "newton."
_NO_PARAMETERS = "name", "label", "archive", "engine", "on", "newton", "normalise", "budget"


def combinations(section: Section) -> int:
    """How many columns an entry of `algorithms` stands for."""
    count = prod(map(len, _lists(section).values()))
    if count > MAX_COMBINATIONS:
        raise InputError(
            f"{section.path}: Its lists make {count:,} combinations, past the limit of "
            f"{MAX_COMBINATIONS:,}."
        )
    return count


def expanded(section: Section) -> Iterator[tuple[Section, dict[str, Any]]]:
    """The entry with one value for each list, in every combination, and those values."""
    lists = _lists(section)
    for values in product(*lists.values()):
        chosen, entry = dict(zip(lists, values, strict=True)), dict(section.values)
        for key, value in chosen.items():
            if key.startswith(NEWTON):
                entry["newton"] = {**entry["newton"], key.removeprefix(NEWTON): value}
            else:
                entry[key] = value
        yield Section(section.path, entry), chosen


def _lists(section: Section) -> dict[str, list[Any]]:
    tables = {"": section}
    if isinstance(newton := section.values.get("newton"), dict):
        tables[NEWTON] = Section(section.name_of("newton"), newton)
    return {
        prefix + key: table.several(key, lambda value: value)
        for prefix, table in tables.items()
        for key, given in table.values.items()
        if isinstance(given, list) and key not in _NO_PARAMETERS
    }


def swept_parameters(study: Study) -> list[str]:
    """Those that have an order to draw them in, which a choice among words has not."""
    values = [pair for config in study.configs for pair in config.swept.items()]
    words = {name for name, value in values if isinstance(value, str)}
    return list(dict.fromkeys(name for name, _ in values if name not in words))


def sweep_lines(
    row: InstanceResults, columns: Iterable[StudyColumn], indicator: str, parameter: str
) -> dict[str, Floats]:
    """By label, four rows: the parameter's values in order, and the three quartiles at each.

    Columns that differ in nothing else share a line. One without that sweep has NaN as its value.
    """
    points: dict[str, list[tuple[float, ...]]] = {}
    setting = re.compile(rf"(?<=[( ]){re.escape(parameter)}=[^,)]+")
    for column in columns:
        if len(costs := row.costs(column, indicator)):
            value = float(column.config.swept.get(parameter, np.nan))
            label = column.label if np.isnan(value) else setting.sub(parameter, column.label)
            points.setdefault(label, []).append((value, *quartiles(costs, indicator)))
    return {label: np.array(sorted(line)).T for label, line in points.items()}
