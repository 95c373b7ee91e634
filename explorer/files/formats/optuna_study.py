"""Optuna's studies as sheets: from the object, a SQLite database or a journal file."""

import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from explorer.errors import InputError
from explorer.files.columns.directions import MAXIMISED_SUFFIX
from explorer.files.columns.fields import columns_of
from explorer.files.sheet import Column, Remark, Sheet, check_size
from explorer.files.unpacking import read_bytes, reading

_DATABASE, _JOURNAL = b"SQLite format 3\0", b'{"op_code":'
_LOG_MISSING = (
    "This database is in WAL mode, so its latest trials may be in a -wal file beside it. Read it "
    "by its path, or end the program that has it open and copy it again."
)


def is_storage(data: bytes) -> bool:
    return data.startswith((_DATABASE, _JOURNAL))


def is_study(source: object) -> bool:
    return hasattr(source, "get_trials") and hasattr(source, "directions")


def with_recent_trials(path: Path, data: bytes) -> bytes:
    """A database's content, with what stands in the write-ahead log beside it.

    The two are joined in a copy, so that a study that is still running is not disturbed.
    """
    if not _has_log(data):
        return data
    log = Path(f"{path.expanduser().resolve()}-wal")
    with tempfile.TemporaryDirectory() as folder, reading("Optuna"):
        copy = Path(folder, "storage")
        copy.write_bytes(data)
        if log.is_file():
            Path(f"{copy}-wal").write_bytes(read_bytes(log))
        with closing(sqlite3.connect(copy)) as connection:
            connection.execute("PRAGMA journal_mode=DELETE")
        return read_bytes(copy)


def _has_log(data: bytes) -> bool:
    """Byte 18 of SQLite's header is 2 in WAL mode."""
    return data.startswith(_DATABASE) and data[18:19] == b"\x02"


def storage_sheets(data: bytes) -> dict[str, Sheet]:
    """Each study of several objectives, by name. Optuna opens a copy, as it writes on opening."""
    try:
        import optuna
    except ImportError as error:
        raise InputError(
            "This looks like Optuna's storage, which Optuna itself must read. "
            "Install it: pip install 'pareto-explorer[optuna]'."
        ) from error
    is_database = data.startswith(_DATABASE)
    with tempfile.TemporaryDirectory() as folder, reading("Optuna"):
        path = Path(folder, "storage")
        path.write_bytes(data)
        with _database(path, _has_log(data)) if is_database else _journal(path) as storage:
            names = optuna.get_all_study_names(storage)
            studies = [optuna.load_study(study_name=name, storage=storage) for name in names]
            usable = [s for s in studies if len(s.directions) > 1 and s.get_trials(deepcopy=False)]
            sheets = {study.study_name: study_sheet(study) for study in usable}
    if not sheets:
        empty = "This Optuna file holds no study with trials of two objectives or more."
        raise InputError(f"{empty} {_LOG_MISSING}" if _has_log(data) else empty)
    doubts = [Remark(_LOG_MISSING, doubtful=True)] * _has_log(data)
    return {name: replace(each, remarks=(*each.remarks, *doubts)) for name, each in sheets.items()}


@contextmanager
def _database(path: Path, has_log: bool) -> Iterator[Any]:
    from optuna.storages import RDBStorage

    with closing(sqlite3.connect(path)) as connection:
        parts = connection.execute("SELECT type, name FROM sqlite_master").fetchall()
        if has_log and not parts:
            raise InputError(_LOG_MISSING)
        # A view or a trigger is a program, and Optuna makes neither.
        if ("table", "trials") not in parts or {kind for kind, _ in parts} - {"table", "index"}:
            raise InputError("This SQLite database is not Optuna's. Save the front as CSV.")
        if connection.execute("PRAGMA quick_check").fetchone() != ("ok",):
            raise sqlite3.DatabaseError
    try:
        storage = RDBStorage(f"sqlite:///{path}")
    except RuntimeError as error:
        raise InputError(f"The installed Optuna cannot open this database. {error}") from error
    try:
        yield storage
    finally:
        storage.remove_session()
        storage.engine.dispose()


@contextmanager
def _journal(path: Path) -> Iterator[Any]:
    from optuna.storages.journal import JournalFileBackend, JournalStorage

    if not path.read_bytes().endswith(b"\n"):  # Optuna would pass over the broken line
        raise EOFError
    yield JournalStorage(JournalFileBackend(str(path)))


def study_sheet(study: Any) -> Sheet:
    """A row a trial, with the columns of Optuna's own export, and the objectives' directions."""
    trials, count = study.get_trials(deepcopy=False), len(study.directions)
    if not trials:
        raise InputError("This Optuna study has no trial yet.")
    check_size(len(trials))
    values = np.array([trial.values or [np.nan] * count for trial in trials], dtype=float)
    names = study.metric_names or [f"f{j + 1}" for j in range(count)]
    directions = [way.name == "MAXIMIZE" for way in study.directions]
    objectives = [
        Column(name + MAXIMISED_SUFFIX * maximised, column, role="objective", maximised=maximised)
        for name, maximised, column in zip(names, directions, values.T, strict=True)
    ]
    notes = [
        {
            "number": trial.number,
            "state": trial.state.name,
            "datetime_start": str(trial.datetime_start),
            "generation": _generation(trial),
            "violation": _violation(trial),
            "user_attrs": trial.user_attrs,
        }
        for trial in trials
    ]
    variables = columns_of("params", [trial.params for trial in trials])
    others = [column._replace(role="other") for column in columns_of("", notes)]
    remark = Remark("This is an Optuna study, with its own directions.")
    return Sheet.of_columns([*objectives, *variables, *others], remark)


def _generation(trial: Any) -> int | None:
    """A genetic sampler notes it under its own name, as in "NSGAIISampler:generation"."""
    notes = trial.system_attrs.items()
    return next((value for key, value in notes if key.endswith(":generation")), None)


def _violation(trial: Any) -> float | None:
    """None if the trial has no constraints. Optuna 4 keeps them in one list, and 5 also by name."""
    notes = trial.system_attrs
    named = [value for key, value in notes.items() if key.startswith("constraints:")]
    values = [*(notes.get("constraints") or ()), *named]
    return float(np.maximum(values, 0).sum()) if values else None
