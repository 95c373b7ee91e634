"""Wording that several layers share."""

import re
import unicodedata
from collections.abc import Mapping, Sequence


def counted(count: int, noun: str) -> str:
    """
    >>> counted(1, "run"), counted(1200, "run")
    ('1 run', '1,200 runs')
    """
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(words: Sequence[str]) -> str:
    """
    >>> listed(["cost", "mass", "time"]), listed(["cost"])
    ('cost, mass and time', 'cost')
    """
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def with_names(text: str, names: Mapping[int, str]) -> str:
    """
    >>> with_names("#1 dominates #12.", {1: "B"})
    'B dominates #12.'
    """
    return re.sub(r"(?<!&)#(\d+)", lambda found: names.get(int(found[1]), found[0]), text)


def lookalike(letter: str) -> str:
    """Its name and the remedy, if a word processor put it where a plain letter belongs.

    >>> lookalike(chr(0xA0)), lookalike("é")
    ('a no-break space (U+00A0). Replace it with a plain space', '')
    """
    remedies = {
        "Zs": "Replace it with a plain space",
        "Cf": "It is invisible: type the line again",
        "Pi": "Replace it with a straight quote",
        "Pf": "Replace it with a straight quote",
    }
    if len(letter) != 1 or letter.isascii():
        return ""
    remedy = (
        "Replace it with a hyphen" if letter in "−–" else remedies.get(unicodedata.category(letter))
    )
    name = unicodedata.name(letter, "").lower()
    return (
        f"{'an' if name.startswith('e') else 'a'} {name} (U+{ord(letter):04X}). {remedy}"
        if remedy
        else ""
    )


def printable(text: str) -> str:
    """A file's text must not send control codes to the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)
