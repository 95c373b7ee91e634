"""A study's table as a LaTeX document that pdflatex compiles, whatever its labels hold."""

import math
import re
import unicodedata
from types import MappingProxyType

from explorer.studies.tables.exports import FormattedEntry, sheet_of
from explorer.studies.tables.table import Table

_SIGNS = MappingProxyType(
    {sign: "\\" + sign for sign in "&%$#_{}"}
    | {sign: f"{{{sign}}}" for sign in "[]*"}  # after \\ these would be read as its options
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": "$<$", ">": "$>$", "|": "$|$", "≈": r"$\approx$", "−": "$-$", "×": r"$\times$"}
    | {"₂": "$_2$", "–": "--", "—": "---", "“": "``", "”": "''", "’": "'", "ß": r"\ss{}"}
)
_ACCENTS = MappingProxyType(
    {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0308": '"', "\u0327": "c"}
)
_GREEK = MappingProxyType(
    {
        letter: "$\\" + (name.title() if letter.isupper() else name) + "$"
        for letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
        for name in [unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")]
    }
)
_NARROW, _WIDE, _BETWEEN_COLUMNS = 0.21, 0.39, 0.43  # centimetres, in bold type


def latex(table: Table) -> str:
    """A whole document, on a page as wide as the table. It needs booktabs and longtable."""
    sheet = sheet_of(table)
    head = [FormattedEntry(label) for label in sheet.head]
    columns = zip(head, *sheet.body, *sheet.foot, strict=True)
    needed = sum(max(map(_width, column)) + _BETWEEN_COLUMNS for column in columns)
    width = min(max(21, math.ceil(needed) + 4), 500)
    lines = [
        r"\documentclass{article}",
        rf"\usepackage[paperwidth={width}cm, paperheight=29.7cm, margin=2cm]{{geometry}}",
        r"\usepackage{booktabs, longtable}",
        r"\begin{document}",
        rf"\begin{{longtable}}{{lr{'l' * len(table.columns)}}}",
        rf"\caption{{{escaped(table.title)}}} \\",
        r"\toprule",
        _line(head),
        r"\midrule",
        r"\endhead",
        *map(_line, sheet.body),
        *([r"\midrule", *map(_line, sheet.foot)] if sheet.foot else []),
        r"\bottomrule",
        r"\end{longtable}",
        *(rf"\noindent {escaped(note)}\par" for note in sheet.notes),
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def _width(cell: FormattedEntry) -> float:
    """In centimetres, and rather too much than too little."""

    def of(letter: str) -> float:
        if (written := _escaped_letter(letter)).startswith("(U+"):
            return len(written) * _WIDE
        return _NARROW if re.fullmatch("[a-ln-vx-z0-9 .()-]", letter) else _WIDE

    return sum(map(of, cell.words))


def _line(cells: list[FormattedEntry]) -> str:
    written = (rf"\textbf{{{escaped(c.words)}}}" if c.bold else escaped(c.words) for c in cells)
    return " & ".join(written) + r" \\"


def escaped(text: str) -> str:
    r"""ASCII that typesets as `text`. A letter that LaTeX lacks becomes its code point.

    >>> print(escaped("Δ₂ of é_1 ≈ 中"))
    $\Delta$$_2$ of \'{e}\_1 $\approx$ (U+4E2D)
    """
    return "".join(map(_escaped_letter, unicodedata.normalize("NFC", text)))


def _escaped_letter(letter: str) -> str:
    if known := _SIGNS.get(letter) or _GREEK.get(letter):
        return known
    if " " <= letter <= "~":
        return letter
    parts = unicodedata.normalize("NFD", letter)
    if parts[0].isascii() and parts[1:] in _ACCENTS:
        return f"\\{_ACCENTS[parts[1:]]}{{{parts[0]}}}"
    return f"(U+{ord(letter):04X})"
