"""The points that the user has clicked."""

from collections.abc import Hashable
from typing import Any

import streamlit as st


class Picked:
    """The last `most` clicked ids. They are forgotten when `among` changes."""

    def __init__(self, name: str, among: Hashable, most: int = 1) -> None:
        self._slot, self._most = f"picked.{name}", most
        if self._slot not in st.session_state or st.session_state[self._slot][0] != among:
            st.session_state[self._slot] = among, []

    @property
    def ids(self) -> list[int]:
        return st.session_state[self._slot][1]

    @property
    def last(self) -> int | None:
        return self.ids[-1] if self.ids else None

    def add(self, solution: int) -> None:
        self.ids[:] = [*(each for each in self.ids if each != solution), solution][-self._most :]


def picks() -> tuple[tuple[str, Any], ...]:
    """All that this session has picked, for `set_picks`."""
    slots = [str(slot) for slot in st.session_state if str(slot).startswith("picked.")]
    return tuple((slot, st.session_state[slot]) for slot in slots)


def set_picks(wanted: tuple[tuple[str, Any], ...] = ()) -> None:
    for slot, _ in picks():
        del st.session_state[slot]
    st.session_state.update({slot: (among, list(ids)) for slot, (among, ids) in wanted})
