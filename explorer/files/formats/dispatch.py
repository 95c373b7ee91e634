"""Telling a file's format by its content, and getting its tables."""

import re
import zipfile
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from explorer.errors import InputError, unknown
from explorer.files.columns.fields import columns_of
from explorer.files.formats.json_text import json_sheets
from explorer.files.formats.matlab import MAT_MAGIC, is_level_4, read_mat
from explorer.files.formats.matrices import NPY_MAGIC, read_npy, read_npz, sheet_of_array
from explorer.files.formats.nested import FRONT_NAMES, tables_in
from explorer.files.formats.optuna_study import is_storage, storage_sheets
from explorer.files.formats.parquet import PARQUET_MAGIC, parquet_sheet
from explorer.files.formats.plain_rows import sheet_of_cells, sheet_of_text
from explorer.files.formats.workbook import is_workbook, worksheets
from explorer.files.sheet import Column, Hints, NoTableError, Remark, Sheet
from explorer.files.text.decoding import decode
from explorer.files.unpacking import (
    byte_limit,
    check_bytes,
    decompressed,
    open_zip,
    reading,
    unpacked_size,
)

T = TypeVar("T")

_FOREIGN = (
    (b"\xd0\xcf\x11\xe0", "an .xls workbook, or one with a password"),
    (b"\x89HDF", "an HDF5 file"),
    (b"%PDF-", "a PDF document"),
    (b"BZh9", "packed with bzip2"),
    (b"\x80\x04\x95", "a pickle, which is never loaded"),
    (b"\x80\x05\x95", "a pickle, which is never loaded"),
)
_SUREST_NAMES = ("f", "pf", "front", "pareto_front", "popobj", "objs", "objectives")


def read_sheets(data: bytes, hints: Hints) -> dict[str, Sheet]:
    """The tables of numbers in a file, by name. A file that can hold just one calls it ""."""
    data = decompressed(data)
    if data.startswith(b"PK\x03\x04"):
        archive = open_zip(data)
        if is_workbook(archive):
            return _usable(worksheets(data, archive), lambda rows: sheet_of_cells(rows, hints))
        if is_saved_run(archive):
            return {"": _final_front(data)}
        if any(name.endswith(".npy") for name in archive.namelist()):
            return _of_arrays(read_npz(archive))
        data = _only_member(archive)
    if data.startswith(NPY_MAGIC):
        return _usable({"": read_npy(data)}, sheet_of_array)
    if data.startswith(MAT_MAGIC) and data[126:128] in (b"IM", b"MI"):
        return _of_arrays(read_mat(data))
    if is_level_4(data):
        raise InputError("This is a version 4 .mat file. Save it with save(file, 'F', '-v7').")
    if data.startswith(PARQUET_MAGIC):
        return {"": parquet_sheet(data)}
    if is_storage(data):
        return storage_sheets(data)
    for magic, kind in _FOREIGN:
        if data.startswith(magic):
            raise InputError(f"The file is {kind}. Save the front as CSV or .xlsx.")
    text, remarks = decode(data, hints.encoding)
    if "```" in text:  # copied from a chat or a README
        text = re.sub(r"^```\w*[ \t]*$", "", text, flags=re.MULTILINE)
    if not text or text.isspace():
        raise InputError("The file is empty. Write one point a row, with a column an objective.")
    sheets = json_sheets(text) or {"": sheet_of_text(text, hints)}
    return {key: replace(s, remarks=(*remarks, *s.remarks)) for key, s in sheets.items()}


def choose_sheet(sheets: Mapping[str, Sheet], name: str | None) -> Sheet:
    """The sheet called `name`. Without a name, the only one, or the only one named like a front."""
    if name is None:
        name = obvious_sheet(sheets)
    if name is None:
        raise InputError(
            f"The file holds several tables: {', '.join(map(repr, sheets))}. Name the sheet."
        )
    if name not in sheets:
        raise unknown("sheet", name, filter(None, sheets))
    sheet = sheets[name]
    if len(sheets) == 1:
        return sheet
    remark = Remark(f"Of the file's {len(sheets)} tables, {name!r} was read.")
    return replace(sheet, remarks=(remark, *sheet.remarks))


def obvious_sheet(sheets: Mapping[str, Sheet]) -> str | None:
    """The one table that the surest sign points to, if that sign points to only one."""

    def has_objectives(name: str) -> bool:
        return any(column.role == "objective" for column in sheets[name].columns)

    signs: tuple[Callable[[str], object], ...] = (
        lambda name: len(sheets) == 1 or name.lower() in _SUREST_NAMES,
        lambda name: any(map(FRONT_NAMES.fullmatch, name.split("."))) and has_objectives(name),
        lambda name: FRONT_NAMES.fullmatch(name.rpartition(".")[2]),
        has_objectives,
        lambda name: "." not in name,
    )
    names = next(filter(None, (list(filter(sign, sheets)) for sign in signs)), [])
    return names[0] if len(names) == 1 else None


def _of_arrays(variables: Mapping[str, Any]) -> dict[str, Sheet]:
    with reading("NumPy or .mat"):
        sheets = tables_in(dict(variables))
    plain = {name: v for name, v in variables.items() if not isinstance(v, list | dict)}
    if not (sheets or plain):
        raise InputError(
            "The file holds no matrix, and objects are not read. Save the objectives alone; "
            "for PlatEMO: F = result{end}.objs; save('front.mat', 'F')."
        )
    return sheets or _usable(plain, sheet_of_array)


def _usable(parts: Mapping[str, T], convert: Callable[[T], Sheet]) -> dict[str, Sheet]:
    """The sheets of those parts that are tables. Notes, scalars and vectors are passed over."""
    sheets, reasons = {}, []
    for name, part in parts.items():
        try:
            sheets[name] = convert(part)
        except NoTableError as error:
            reasons.append(f"Cannot use {repr(name) if name else 'the array'}. {error}")
    if not sheets:
        raise InputError(reasons[0] if reasons else "The file holds no table. Save it as CSV.")
    return sheets


def _only_member(archive: zipfile.ZipFile) -> bytes:
    names = [name for name in archive.namelist() if not (name.endswith("/") or "__MACOSX" in name)]
    if len(names) != 1:
        raise InputError(
            f"The file is an archive of {len(names)} files, and neither .xlsx nor .npz. "
            "Unpack it, or save the front as CSV."
        )
    check_bytes(unpacked_size(archive), "Unpacked, the file")
    with reading("zip"):
        return archive.read(names[0])


def is_saved_run(archive: zipfile.ZipFile) -> bool:
    return {"header.npy", "solutions.F.npy"} <= set(archive.namelist())


def _final_front(data: bytes) -> Sheet:
    from explorer.runs.loading import load

    run = load(data, max_bytes=4 * byte_limit())
    front = run.last.front()
    if not len(front):
        raise InputError("The file is a run without a feasible solution, so it has no front.")
    named = run.objectives
    F = zip(named.labels, named.flip(front.F).T, named.maximise, strict=True)
    columns = [Column(label, f, role="objective", maximised=way) for label, f, way in F]
    for name, values in run.variables.columns(front.X).items():
        columns += [column._replace(role="variable") for column in columns_of(name, values)]
    remark = Remark("The file is a saved run, and this is its final front.")
    return Sheet.of_columns(columns, remark)
