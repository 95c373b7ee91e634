"""The option that settles a guess about a file, written so that it can be pasted."""

import re
import shlex
from typing import NamedTuple


class Option(NamedTuple):
    """`name` is a keyword of `read_front`, and `purpose` the words that lead up to it."""

    purpose: str
    name: str
    value: str | tuple[str | int, ...]

    def as_keyword(self) -> str:
        """
        >>> Option("", "maximise", ("range, km", 2)).as_keyword()
        "maximise=['range, km', 2]"
        """
        return f"{self.name}={self.value if isinstance(self.value, str) else list(self.value)!r}"

    def as_flag(self) -> str:
        """
        >>> print(Option("", "objectives", ("mass (kg)", 2)).as_flag())
        --objectives "mass (kg),2"
        """
        text = self.value if isinstance(self.value, str) else ",".join(map(_cell, self.value))
        quoted = shlex.quote(text)
        if quoted != text and not re.search(r'["$`\\!]', text):
            quoted = f'"{text}"'  # Windows knows no other quotes
        return f"--{self.name.replace('_', '-')} {quoted}"


def _cell(column: str | int) -> str:
    text = str(column)
    return '"' + text.replace('"', '""') + '"' if re.search('[,"]', text) else text
