"""Reading a run file, which may be damaged or hostile. docs/run-format.md describes it."""

import io
import json
import zipfile
from contextlib import AbstractContextManager, nullcontext
from os import PathLike
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray
from pymoo.core.problem import Problem

from explorer.algorithms.catalogue import rule_named
from explorer.algorithms.decision import Decision
from explorer.algorithms.interface import AlgorithmEntry
from explorer.algorithms.outside.entries import IN_MEMORY, AnyAlgorithm, entry_for
from explorer.algorithms.preparation import OwnRepair
from explorer.algorithms.reasons import Reason
from explorer.algorithms.solutions import NOBODY, Solutions
from explorer.arrays import NamedArrays
from explorer.errors import InputError
from explorer.limits import MAX_RECORD_BYTES
from explorer.objectives import Objectives
from explorer.problems.external import spec_of
from explorer.problems.variables import CHOICE, Variables, label_of
from explorer.runs.generation import Step
from explorer.runs.npz import open_archive, read_array
from explorer.runs.packing import unpack
from explorer.runs.record import Run
from explorer.runs.saving import FORMAT, VERSION
from explorer.runs.spec import OWN_CODE, RunSpec

MAX_UNPACKED_BYTES = 2 * MAX_RECORD_BYTES  # the limit on records is held against an estimate


def load(
    source: str | PathLike[str] | bytes,
    *,
    problem: Problem | None = None,
    algorithm: AnyAlgorithm | None = None,
    repair: OwnRepair | None = None,
    max_bytes: int = MAX_UNPACKED_BYTES,
) -> Run:
    """Read a run from a path or from a file's bytes.

    A file holds no code. To refine or continue the run of a problem that was a Python object,
    pass that `problem` again. To replay or continue a rule of your own, pass it as `algorithm`,
    and likewise your `repair`.
    """
    name = "This file" if isinstance(source, bytes) else str(source)
    try:
        with _opened(source) as file, open_archive(file) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
            if unpacked > max_bytes:
                raise InputError(
                    f"{name} unpacks to {unpacked / 1e6:,.0f} MB, past the limit of "
                    f"{max_bytes / 1e6:,.0f} MB."
                )
            header = _read_header(archive, name)
            members = archive.infolist()
            arrays = {m.filename.removesuffix(".npy"): read_array(archive, m) for m in members}
        run = _assemble(header, arrays, problem)
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"Cannot read {name}: {error.strerror or error}.") from error
    except Exception as error:  # zipfile and NumPy raise a dozen kinds, and document few
        raise InputError(
            f"{name} is truncated, damaged or not a Pareto Explorer run ({error}). "
            "Save or download it again."
        ) from error
    run.repair = repair
    if algorithm is not None:
        run.algorithm = _the_same(run.spec, entry_for(algorithm, run.spec.engine))
    return run


def _opened(source: Any) -> AbstractContextManager[IO[bytes]]:
    if isinstance(source, bytes):
        return io.BytesIO(source)
    return nullcontext(source) if hasattr(source, "read") else Path(source).open("rb")


def _the_same(spec: RunSpec, entry: AlgorithmEntry) -> AlgorithmEntry:
    """Code from a file must be unchanged. Of other code only the name is known."""
    if entry.name != spec.algorithm:
        raise InputError(f"This run was made by {spec.algorithm}, not by {entry.name}.")
    digests = spec.versions.get(OWN_CODE, IN_MEMORY), entry.digest
    if not spec.entry and IN_MEMORY not in digests and not spec.was_planned_with(entry):
        raise InputError(f"{entry.citation} has changed since this run was made. Run it anew.")
    return entry


def _read_header(archive: zipfile.ZipFile, name: str) -> dict[str, Any]:
    header = {}
    if "header.npy" in archive.namelist():
        header = json.loads(read_array(archive, archive.getinfo("header.npy")).tobytes())
    if header.get("format") != FORMAT:
        raise InputError(f"{name} is not a Pareto Explorer run. For a front, use read_front.")
    if header["version"] > VERSION:
        raise InputError(
            f"{name} has run format {header['version']}, newer than this version's {VERSION}. "
            "Upgrade Pareto Explorer."
        )
    return header


def _assemble(header: dict[str, Any], arrays: NamedArrays, problem: Problem | None) -> Run:
    spec = RunSpec.from_dict(header["spec"]).checked()
    sizes = spec.problem.n_obj, spec.problem.n_var
    if problem is not None and (spec_of(problem).n_obj, problem.n_var) != sizes:
        raise InputError(f"The run's problem has {sizes[0]} objectives and {sizes[1]} variables.")
    objectives = Objectives(*(tuple(header["objectives"][key]) for key in ("names", "maximise")))
    stored = {
        name.removeprefix("solutions."): x
        for name, x in arrays.items()
        if name.startswith("solutions.")
    }
    table = Solutions(**stored)
    ends, rules = arrays["evaluations"].tolist(), header["rules"]
    _require(len(objectives) == sizes[0] and arrays["bounds"].shape == (2, sizes[1]), "wrong sizes")
    _require(
        (table.F.shape[1], table.X.shape[1]) == sizes and ends[-1] == len(table), "wrong sizes"
    )
    _require(np.array_equal(table.ids, np.arange(len(table))), "solutions out of order")
    _require(_within(table.parents, NOBODY, len(table)), "unknown parents")

    run = Run(spec, objectives, arrays["bounds"], problem)
    if "variables" in header:  # format 2
        run.variables, run.ending = (
            _variables(sizes[1], **header["variables"]),
            str(header["ending"]),
        )
        run.output_names = tuple(map(str, header["outputs"]))
        _require(table.outputs.ndim == 2 and len(table.outputs) == len(table), "wrong sizes")
    tolerances = arrays["tolerance"].tolist()
    for end, rule, tolerance, flat in zip(
        ends, rules, tolerances, unpack(arrays, len(ends)), strict=True
    ):
        decision = _decision(rule, flat, end)
        _require(_within(flat["population"], 0, end), "an unknown member of a population")
        run.add(Step(table[run.evaluations : end], flat["population"], decision, tolerance))
    return run


def _variables(
    count: int, names: list[str], options: dict[str, Any], kinds: list[str]
) -> Variables:
    labels = {name: list(map(label_of, each)) for name, each in options.items()}
    variables = Variables(tuple(map(str, names)), labels, tuple(kinds))
    choices = {name for name, kind in zip(names, variables.kinds, strict=True) if kind == CHOICE}
    _require(len(set(names)) == count == len(names) and choices == set(labels), "wrong variables")
    return variables


def _decision(rule: str, flat: NamedArrays, solutions: int) -> Decision:
    def group(prefix: str) -> dict[str, NDArray[Any]]:
        return {key.removeprefix(prefix): flat[key] for key in flat if key.startswith(prefix)}

    rule_named(rule)
    columns, parts = group("decision."), group("parts.")
    decision = Decision(rule, **columns, parts=parts, model=group("model."))
    shapes = {column.shape for column in (*columns.values(), *parts.values())}
    _require(shapes == {(len(decision.ids),)}, "a decision with columns of different lengths")
    known = _within(decision.ids, 0, solutions) and _within(decision.rival, NOBODY, solutions)
    _require(known and set(decision.reason.tolist()) <= set(Reason), "an unknown id or reason")
    return decision


def _within(ids: NDArray[Any], low: int, end: int) -> bool:
    return ids.dtype.kind == "i" and ids.size > 0 and bool(low <= ids.min() and ids.max() < end)


def _require(condition: bool, fault: str) -> None:
    if not condition:
        raise ValueError(fault)
