"""A control for files that keeps none of them, whether they are taken or refused."""

from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from explorer.ui.layout import errors_shown, show_error


def file_input(
    label: str, name: str, take: Callable[[str, bytes], object], max_bytes: int, **settings: Any
) -> None:
    """`take` gets the name and content of a file, before the page runs again."""
    unfinished = f"files.{name}.unfinished"

    def on_change() -> None:
        for file_name, content in collect(name).items():
            st.session_state[unfinished] = file_name  # a click makes Streamlit break off here
            with errors_shown():
                take(file_name, content)
            st.session_state.pop(unfinished, None)

    files_control(label, name, max_bytes, on_change=on_change, **settings)
    if file_name := st.session_state.get(unfinished):
        show_error(f"A click broke off the reading of {file_name}. If it is missing, try again.")


def files_control(label: str, name: str, max_bytes: int, **settings: Any) -> None:
    st.file_uploader(label, key=_key(name), max_upload_size=max_bytes // 10**6, **settings)


def collect(name: str) -> dict[str, bytes]:
    """The files of a control by their names. It is emptied, and Streamlit lets go of them."""
    chosen, context = st.session_state.get(_key(name)) or [], get_script_run_ctx()
    st.session_state[f"files.{name}"] = st.session_state.get(f"files.{name}", 0) + 1
    contents = {}
    for file in chosen if isinstance(chosen, list) else [chosen]:
        contents[file.name] = file.getvalue()
        if context:
            context.uploaded_file_mgr.remove_file(context.session_id, file.file_id)  # type: ignore[attr-defined]
    return contents


def _key(name: str) -> str:
    return f"files.{name}.{st.session_state.get(f'files.{name}', 0)}"
