"""Wording that several layers share."""

from collections.abc import Sequence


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


def printable(text: str) -> str:
    """A file's text must not send control codes to the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)
