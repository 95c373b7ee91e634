"""Units: in a row under the names, or beside every number of a column, as in "3.1 ms" or "$12"."""

import re
from collections.abc import Sequence

from explorer.files.columns.directions import without_direction
from explorer.files.text.numerals import is_missing, is_number

_MONEY = r"[$€£¥₹]|[kM]?(?:EUR|USD|GBP|CHF|JPY|CNY)"
_BASE = r"g|m|s|t|l|L|Wh?|J|Nm?|Pa|Hz|V|Ah?|K|bar|mol|rad"
_SIMPLE = (
    rf"(?:[TGMkcmµμun]?(?:{_BASE})|[TGMKk]i?B|{_MONEY}|[%‰°h1-]|°[CF]|deg|min|sec|hours?|days?|d"
    r"|years?|yr|a|dB|rpm|ppm|psi|lbs?|ft|in|mph|fps)(?:\^?[234²³])?"
)
_UNIT = re.compile(rf"[\[(].*[\])]|{_SIMPLE}(?:[/·*]{_SIMPLE})*")
_QUANTITY = re.compile(
    rf"([-+−]?)(?:({_MONEY})\s?)?([-+−]?[.,]?\d(?:[\d.,'’\s]*\d)?(?:[eE][-+]?\d+)?)"
    r"(?:(\s?)((?:[^\W\d_]|[%‰°$€£¥₹])\S{0,11}))?"
)


def are_units(cells: Sequence[str]) -> bool:
    """Whether most of the filled cells are units.

    >>> are_units(["", "kg", "N/mm²", "pieces"]), are_units(["cost", "m"])
    (True, False)
    """
    known = [bool(_UNIT.fullmatch(cell)) for cell in cells if cell]
    return 2 * sum(known) > len(known)


def with_unit(name: str, unit: str) -> str:
    """The mark of a maximised objective stays at the end.

    >>> with_unit("range (max)", "[km]"), with_unit("latency_ms", "ms")
    ('range (km) (max)', 'latency_ms')
    """
    bare, unit = without_direction(name), unit.strip("[]()")
    if not name or unit in ("", "-", *re.split(r"[ _()\[\]]", bare)[1:]):
        return name
    return f"{bare} ({unit}){name.removeprefix(bare)}"


def quantity(cell: str) -> tuple[str, str] | None:
    """The number and its unit. Only a known unit may touch its number, since "7B" is a name.

    >>> quantity("-$1,200.5"), quantity("3 layers"), quantity("7B"), quantity("3.1")
    (('-1,200.5', '$'), ('3', 'layers'), None, None)
    """
    parts = _QUANTITY.fullmatch(cell) if len(cell) < 50 else None
    if not parts:
        return None
    sign, money, number, gap, unit = parts.groups("")
    if not (money or gap or _UNIT.fullmatch(unit)) or not is_number(sign + number):
        return None
    return sign + number, money + unit


def shared_unit(cells: Sequence[str]) -> str:
    """The unit of most of the filled cells, if no number among them but zero lacks it."""
    filled = [cell for cell in cells if cell.strip("0.,") and not is_missing(cell)]
    units = [found[1] for found in map(quantity, filled) if found]
    if 2 * len(units) <= len(filled) or len(set(units)) > 1:
        return ""
    return "" if any(map(is_number, filled)) else units[0]


def without_unit(cell: str) -> str:
    return found[0] if (found := quantity(cell)) else cell
