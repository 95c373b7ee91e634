"""From text to rows of cells: comments, blank lines, quotes and the separator."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from explorer.errors import InputError
from explorer.files.sheet import MAX_COLUMNS, Remark, check_size
from explorer.files.text.numerals import SPREADSHEET_ERROR, is_number
from explorer.files.text.units import without_unit
from explorer.limits import MAX_FILE_ROWS

T = TypeVar("T")

SPACES = " "
MAX_ROWS_ABOVE = 200  # titles and headers
HEADING = re.compile(
    r"[-=*\s]*(gen|generation|iter|iteration|nfe|evaluations|run|seed)[ \t]*[=:#]?[ \t]*"
    r"(\d{1,15})[-=*:\s]*",
    re.IGNORECASE,
)

_SEPARATORS = (
    ("\t", "tabs"),
    (";", "semicolons"),
    (",", "commas"),
    ("|", "bars"),
    (SPACES, "spaces"),
)
_COMMENT = re.compile(rf'(?!"?{SPREADSHEET_ERROR})(?:"?[#%] |[#%]|//)')
_END_COMMENT = re.compile(r"(?<=\d)[ \t]+(?:#(?: |$)|%[ ][A-Za-z])[^\n\t;,\"]*$", re.MULTILINE)
_OPEN_QUOTE = re.compile(r'(?:^|[,;\t])"(?:[^"]|"")*+$')
_WORD = re.compile(r'"([^"]*)"(?!\S)|(\S+)')
_BRACKETED = re.compile(r"\[[^\[\]]*\]")
_RULE = re.compile(r"(?=[-=+|: ]+$).*(?:---|===|-:|:-).*")  # under the names, as in Markdown
_MAX_QUOTED_LINES = 20
_MAX_LINE_LENGTH = 32 * MAX_COLUMNS


class Comment(NamedTuple):
    line: int
    text: str


@dataclass
class Grid:
    """The rows of a text or a worksheet that are not blank, and the line that each starts on."""

    rows: list[list[str]]
    lines: list[int]
    blanks: list[int]
    separator: str = "\t"
    comments: list[Comment] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)


def split_text(text: str) -> Grid:
    """The grid of a text, split at whichever separator leaves the most numbers.

    >>> split_text("# note\\n0,5 1,5\\n\\n2 3").rows
    [['0,5', '1,5'], ['2', '3']]
    """
    check_size(text.count("\n") // 3)  # leaves room for two blank or comment lines a row
    records, lines, blanks, comments = _sort_lines(_without_brackets(text).split("\n"))
    check_size(len(records) - MAX_ROWS_ABOVE)
    if max(map(len, records), default=0) > _MAX_LINE_LENGTH:
        raise InputError(
            f"The file has a line of over {_MAX_LINE_LENGTH:,} characters. Write one point a line."
        )
    declared = records and re.fullmatch(r'"?sep=([\t;,| ])"?[\t;,]*', records[0], re.IGNORECASE)
    if declared:
        del records[0], lines[0]
    separator = declared[1] if declared else _likely_separator(records)
    if len(records) > MAX_FILE_ROWS:  # refuse before the work of splitting every row
        above = next((i for i, record in enumerate(records) if _share([record], separator)), 0)
        check_size(len(records) - min(above, MAX_ROWS_ABOVE))
    if "#" in text or "%" in text:
        records = [_END_COMMENT.sub("", r) if "#" in r or "%" in r else r for r in records]
    rows = [split_line(record, separator) for record in records]
    remark = Remark(f"Columns are separated by {dict(_SEPARATORS)[separator]}.")
    return Grid(rows, lines, blanks, separator, comments, [remark])


def split_line(line: str, separator: str) -> list[str]:
    """A vector in square brackets stays one cell.

    >>> split_line("1 [0.5 14] 2", SPACES), split_line("| a | **0.5** |", "|")
    (['1', '[0.5 14]', '2'], ['', 'a', '0.5', ''])
    """
    if "[" in line:
        hidden = _BRACKETED.sub(lambda vector: vector[0].replace(separator, "\0"), line)
        return [cell.replace("\0", separator) for cell in _cells(hidden, separator)]
    return _cells(line, separator)


def _cells(line: str, separator: str) -> list[str]:
    if separator == "|":
        line = line.replace("**", "")  # Markdown's bold
    if '"' not in line:
        if separator == SPACES:
            return line.split()
        return list(map(str.strip, line.split(separator)))
    if separator == SPACES:
        return [quoted.strip() or bare for quoted, bare in _WORD.findall(line)]
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        cells = line.split(separator)
    return list(map(str.strip, cells))


def _without_brackets(text: str) -> str:
    """A matrix as Python, NumPy or MATLAB prints it, as plain rows."""
    if not re.match(
        r"\s*(?:(?:np\.)?array\(|\w+ *= *)?(?:\[[\[(\s]*[-+.\d]|\([-+.\de]+, )", text[:1000]
    ):
        return text
    if text.count("[") > text.count("]"):
        raise InputError("A bracket of this matrix is never closed. The file seems cut short.")
    text = re.sub(r"(?:[\])] *,? *(?=[\[(])|;(?= *[-+.\d]))", "\n", text)
    text = re.sub(r"^\s*(?:(?:np\.)?array|\w+ *=)", "", text, count=1)
    check_size(text.count("\n") // 3)
    return text.translate(str.maketrans("", "", "[]();"))


def _sort_lines(texts: list[str]) -> tuple[list[str], list[int], list[int], list[Comment]]:
    """The records, their line numbers, those of the blank lines, and the comments."""
    records, lines, blanks, comments = [], [], [], []
    end = 0
    for line, text in enumerate(texts, start=1):
        bare = text.strip()
        if line <= end:
            continue
        if not bare.strip(',;\t "'):
            blanks.append(line)
        elif bare[0] in '#%/"' and (mark := _COMMENT.match(bare)):
            comments.append(Comment(line, bare[mark.end() :].strip(" #%")))
        elif bare[0] in "-=+|:" and _RULE.fullmatch(bare):
            comments.append(Comment(line, ""))
        elif len(bare) < 100 and not bare[0].isdigit() and HEADING.fullmatch(bare):
            comments.append(Comment(line, bare))
        else:
            if '"' in text and text.count('"') % 2 and _OPEN_QUOTE.search(text):
                end = _closing_line(texts, line)
                text = " ".join(texts[line - 1 : end])
            records.append(text)
            lines.append(line)
    return records, lines, blanks, comments


def _closing_line(texts: list[str], opening: int) -> int:
    """The line on which a quoted cell with line breaks ends."""
    following = enumerate(texts[opening : opening + _MAX_QUOTED_LINES], start=opening + 1)
    return next((line for line, text in following if text.count('"') % 2), opening)


def _likely_separator(records: Sequence[str]) -> str:
    sample = [record[:2000] for record in spread(records, 60)]
    return max((sign for sign, _ in _SEPARATORS), key=lambda sign: _share(sample, sign))


def _share(records: Sequence[str], separator: str) -> int:
    """How many digits end up in numbers, on rows that have two numbers or more."""
    digits = 0
    for record in records:
        numbers = list(filter(is_number, map(without_unit, split_line(record, separator))))
        if len(numbers) >= 2:
            digits += sum(map(str.isdigit, "".join(numbers)))
    return digits


def spread(items: Sequence[T], count: int) -> Sequence[T]:
    """About `count` of the items, from all over."""
    return items[:: max(len(items) // count, 1)]
