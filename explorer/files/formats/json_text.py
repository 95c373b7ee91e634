"""Reading JSON and JSON Lines."""

import json
import re
from dataclasses import replace
from typing import Any

import numpy as np

from explorer.errors import InputError
from explorer.files.formats.nested import tables_in
from explorer.files.sheet import Sheet, check_nesting, check_size
from explorer.files.unpacking import reading
from explorer.phrases import lookalike

_OBJECTS = re.compile(r"""\s*(?:\[\s*)*(?:\{\s*(?:["'}]|$)|(?<=\[)\s*")""")
_MATRIX = re.compile(r"\s*\[\s*\[")
_COMMENT = re.compile(r"(?://|#).*|/\*(?s:.*?)\*/")
_AX = re.compile(r'"_type": *"(Ax)?Client"')
_FAULTS = (
    (r"//|/\*|#", "a comment", "Remove it"),
    (r",\s*[\]}]", "a comma after the last item", "Remove it"),
    (r"'", "single quotes", "Replace them with double ones"),
)
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))
_CONTAINERS_A_ROW = 6


def json_sheets(text: str) -> dict[str, Sheet] | None:
    """None if the text is not meant as JSON, as a matrix that NumPy printed is not."""
    start = text[:1000]
    has_objects = bool(_OBJECTS.match(_COMMENT.sub("", start)))
    if not (has_objects or _MATRIX.match(start)):
        return None
    if _AX.search(start):
        raise InputError(
            "This is a snapshot of Ax, and not a table of its results. Load it in Ax, and export "
            "them: client.get_trials_data_frame().to_csv('trials.csv'), or client.summarize()."
        )
    closed = _check_structure(text)
    try:
        value, lines = _parsed(text)
    except ValueError as error:
        if closed and not has_objects:
            return None
        raise InputError(_cause(text, error)) from error
    with reading("JSON"):
        sheets = tables_in(value)
    if not sheets:
        if not has_objects:  # rows of different lengths, which the text reader names
            return None
        raise InputError("The JSON file holds no table of numbers. Write a record for each point.")
    if "" in sheets and len(lines) == len(sheets[""].lines):
        sheets[""] = replace(sheets[""], lines=np.array(lines))
    return sheets


def _cause(text: str, error: ValueError) -> str:
    if not isinstance(error, json.JSONDecodeError):
        return "This JSON file is damaged or cut short. Save or copy it again."
    if found := lookalike(text[error.pos : error.pos + 1]):
        return f"Line {error.lineno} has {found}."
    before = text[: error.pos].rstrip()
    places = [error.pos, len(before) - 1] if before.endswith(",") else [error.pos]
    for pattern, fault, remedy in _FAULTS:
        if any(re.compile(pattern).match(text, place) for place in places):
            return f"Line {error.lineno} has {fault}, which JSON does not allow. {remedy}."
    return f"This JSON file is damaged or cut short at line {error.lineno}. Save or copy it again."


def _check_structure(text: str) -> bool:
    """Hold the brackets against the limits before anything is built. Whether all are closed."""
    data = re.sub(rb"\\.", b"", text.encode(errors="replace")).translate(None, _NOT_STRUCTURE)
    marks = np.frombuffer(data, np.uint8)
    quotes = marks == ord('"')
    marks = marks[~(np.logical_xor.accumulate(quotes) | quotes)]
    opens = (marks == ord("[")) | (marks == ord("{"))
    check_size(int(opens.sum()) // _CONTAINERS_A_ROW)
    depth = np.cumsum(2 * opens.astype(np.int8) - 1, dtype=np.int32)
    check_nesting(int(depth.max(initial=0)))
    return not depth[-1:].any()


def _one_value_a_line(text: str) -> tuple[list[Any], list[int]] | None:
    """As one array, which parses several times faster. None if the lines are not that regular."""
    lines = text.rstrip().split("\n")
    try:
        items = json.loads(f"[{','.join(lines)}]")
    except ValueError:
        return None
    return (items, list(range(1, len(lines) + 1))) if len(items) == len(lines) else None


def _parsed(text: str) -> tuple[Any, list[int]]:
    """The value, and for JSON Lines the line of each of its items."""
    try:
        return json.loads(text), []
    except json.JSONDecodeError as error:
        if error.msg != "Extra data":
            raise
    if one_a_line := _one_value_a_line(text):
        return one_a_line
    decode, skip = json.JSONDecoder().raw_decode, re.compile(r"\s*").match
    items, lines, line, start, end = [], [], 1, 0, 0
    while (gap := skip(text, end)) and gap.end() < len(text):
        line, start = line + text.count("\n", start, gap.end()), gap.end()
        item, end = decode(text, start)
        items.append(item)
        lines.append(line)
    return items, lines
