"""The parts that every page is built from."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import streamlit as st

from explorer.errors import InputError
from explorer.phrases import with_names
from explorer.ui import on_screen

if TYPE_CHECKING:
    from pandas import DataFrame


def escape_markdown(text: object) -> str:
    """A user's text, shown as it is wherever Streamlit reads Markdown.

    The invisible joiners keep Streamlit from making links, emoji and icons of it.
    """
    one_line = " ".join(str(text).split())
    escaped = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", one_line)
    return re.sub(r"(\\[:@]|(?<=www))(?=\S)", "\\1\u2060", escaped)


def format_number(value: float | None, digits: int = 4) -> str:
    """A measured value; never NaN."""
    return "undefined" if value is None or value != value else f"{value:.{digits}g}"


def heading(title: str, look_for: str) -> None:
    """The title, and one sentence that says what to look for."""
    on_screen.note("titles", lambda: title)
    with st.container(key="heading", horizontal=True, vertical_alignment="bottom", gap="small"):
        st.title(title, anchor=False, width="content")
        st.markdown(look_for)


def finding(sentence: str) -> None:
    """The computed sentence that says what this data shows. It is plain text."""
    if "sentences" in on_screen.cues().hidden:
        st.markdown("The lesson holds this sentence back until the answer.")
        return
    sentence = with_names(sentence, on_screen.names())
    on_screen.note("findings", lambda: sentence)
    st.markdown(f"**{escape_markdown(sentence)}**")


def remark(lead: str, text: str = "") -> None:
    """A sentence about the point that was clicked, after a bold lead. Both are plain text."""
    lead, text = (with_names(part, on_screen.names()) for part in (lead, text))
    on_screen.note("remarks", lambda: f"{lead} {text}")
    st.markdown(f"**{escape_markdown(lead)}** {escape_markdown(text)}")


def caption(text: str) -> None:
    """Plain text that qualifies a picture or a number, and so is exported with it."""
    on_screen.note("captions", lambda: text)
    st.caption(escape_markdown(text))


def small_table(rows: "DataFrame", *, hide_index: bool = False) -> None:
    """It is exported with the view."""
    on_screen.note("tables", lambda: rows if hide_index else rows.reset_index(names=""))
    st.table(rows, hide_index=hide_index)


def metric(label: str, value: str, change: str | None = None, **settings: Any) -> None:
    """A large number, which is exported with the view."""
    on_screen.note("metrics", lambda: f"{label}: {value}" + (f" ({change})" if change else ""))
    st.metric(label, value, change, **settings)


def show_error(error: InputError | str) -> None:
    on_screen.note("errors", lambda: str(error))
    st.warning(escape_markdown(error), icon=":material/block:")


@contextmanager
def errors_shown() -> Iterator[None]:
    """End the block with a sentence on the page if it raises InputError."""
    try:
        yield
    except InputError as error:
        show_error(error)


def note_thinning(count: int, most: int) -> None:
    if count > most:
        caption(f"A random {most:,} of the {count:,} points are shown.")


def formulas(citation: str, *equations: tuple[str, str]) -> None:
    """A fold of (words, LaTeX) pairs. It is typeset only once it is opened."""
    fold = st.expander("Formulas", icon=":material/function:", key="formulas", on_change="rerun")
    if fold.open:
        for words, latex in equations:
            fold.markdown(words)
            fold.latex(latex)
        fold.caption(citation)
