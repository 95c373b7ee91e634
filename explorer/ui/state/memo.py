"""Remembering a page's last result, so that a click does not compute everything again."""

from collections.abc import Callable, Hashable
from typing import TypeVar

import streamlit as st

T = TypeVar("T")


def memoised(name: str, identity: Hashable, compute: Callable[[], T]) -> T:
    """`compute()`, done again only when `identity` changes. A session keeps one value a name."""
    slot = f"memo.{name}"
    if slot not in st.session_state or st.session_state[slot][0] != identity:
        st.session_state[slot] = identity, compute()
    return st.session_state[slot][1]


def forget_results_of(*subjects: object) -> None:
    """Drop the values whose identity names a subject, as they would keep it in memory."""
    for slot in [slot for slot in st.session_state if str(slot).startswith("memo.")]:
        identity = st.session_state[slot][0]
        parts = identity if isinstance(identity, tuple) else (identity,)
        if any(part is subject for part in parts for subject in subjects):
            del st.session_state[slot]


def forget_all() -> None:
    """Drop every result and animation, and with them the claims on runs other than the current."""
    for slot in list(st.session_state):
        if str(slot).startswith(("memo.", "animation.")):
            del st.session_state[slot]
