"""What the pages have workers do. A worker imports this, so it must not import Streamlit."""

from collections.abc import Callable, Iterator
from typing import Any

from explorer.algorithms.interface import AlgorithmEntry
from explorer.analysis.what_if import changes
from explorer.arrays import Ints
from explorer.files.reader import Reading
from explorer.files.unpacking import limited_to
from explorer.newton.method import refine_populations
from explorer.newton.result import Refinement
from explorer.problems.external import load_python_problem
from explorer.problems.rebuild import rebuild
from explorer.problems.spec import ProblemSpec
from explorer.runs.loading import load
from explorer.runs.record import Run
from explorer.studies.collection import Collection


def call(function: Callable[..., Any], max_file_bytes: int, *arguments: Any) -> Iterator[Any]:
    with limited_to(max_file_bytes):
        result = function(*arguments)
    yield result


def refinement(problem: ProblemSpec, reference: str | None, *inputs: Any) -> Refinement:
    return refine_populations(
        load_python_problem(reference) if reference else rebuild(problem), *inputs
    )


def diff(
    run: Run, entry: AlgorithmEntry | None, generation: int, rule: str, p: float | None
) -> Ints:
    """A rule travels as its algorithm. Without one it is that of the generation."""
    named = (each for each in (entry.rules if entry else ()) if each.name == rule)
    return changes(run, next(named, None) or run.rule_of(generation), p)


def loaded(data: bytes, max_bytes: int) -> Run:
    return load(data, max_bytes=max_bytes)


def collection(files: dict[str, bytes], reading: Reading) -> Collection:
    return Collection.of_files(files, files.__getitem__, reading)
