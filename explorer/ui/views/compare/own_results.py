"""Fronts that a visitor made elsewhere, uploaded to be compared like a study's."""

from dataclasses import dataclass

import streamlit as st

from explorer.files.reader import Reading
from explorer.files.splitting import split_line
from explorer.files.unpacking import check_bytes
from explorer.studies.collection import Collection
from explorer.studies.comparison import Comparison, compare
from explorer.ui.layout import errors_shown, escape_markdown
from explorer.ui.server.services import visitor
from explorer.ui.state import address
from explorer.ui.state.memo import memoised
from explorer.ui.views.compare import study_control

UPLOADS = "uploads"
TITLE = "Your fronts"


@dataclass(frozen=True, eq=False)
class Uploads:
    """The content of each file, by its path."""

    files: dict[str, bytes]


def uploads() -> Uploads | None:
    return visitor().kept.get(UPLOADS)


def intake() -> None:
    key = f"results.{st.session_state.setdefault('result-uploads', 0)}"

    @errors_shown()
    def take(kind: str) -> None:
        chosen = st.session_state[f"{key}.{kind}"]
        st.session_state["result-uploads"] += 1  # a new key empties the control
        check_bytes(
            sum(file.size for file in chosen), "Together, the upload", visitor().max_file_bytes
        )
        # A folder's own name stands first in each path, and names no algorithm.
        files = {file.name.split("/", kind == "folder")[-1]: file.getvalue() for file in chosen}
        if files:
            visitor().kept[UPLOADS] = Uploads(files)
            address.set_choice("of", UPLOADS)

    most = visitor().max_file_bytes // 10**6
    with st.expander("Compare your own fronts"):
        with st.form(f"{key}.files.form", border=False):
            st.file_uploader(
                "Files, named as NSGAII_beam_1.csv",
                key=f"{key}.files",
                accept_multiple_files=True,
                max_upload_size=most,
            )
            st.form_submit_button("Compare the files", on_click=take, args=("files",))
        with st.form(f"{key}.folder.form", border=False):
            st.file_uploader(
                "Or a folder, as NSGAII/beam/1.csv",
                key=f"{key}.folder",
                accept_multiple_files="directory",
                max_upload_size=most,
            )
            st.form_submit_button("Compare the folder", on_click=take, args=("folder",))


def comparison_of(given: Uploads) -> Comparison:
    """Its controls go into the sidebar."""
    study, front = study_control.own(), visitor().front
    with st.sidebar:
        with st.expander("How to read the files"):
            columns = _columns("Objectives"), _columns("Maximised")
            positive = st.toggle(
                "Constraints hold when positive", persist_state="session", key="results.sign"
            )
        beside = study and address.toggle("Beside your study's runs", "beside")
        against = front and address.toggle(
            f"{escape_markdown(front.name)} as reference", "reference"
        )
    reading = Reading(*columns, constraint_sign="positive" if positive else None)
    with st.spinner("Reading the files"):
        collection = memoised(
            "collection",
            (given, reading),
            lambda: Collection.of_files(given.files, given.files.__getitem__, reading),
        )
    if collection.warnings:
        st.warning("  \n".join(map(escape_markdown, collection.warnings)))

    def measured() -> Comparison:
        whole = (
            collection.beside(study.study, study_control.store())
            if study and beside
            else collection
        )
        references = {("", len(front.objectives)): front} if front and against else {}
        return compare(whole, TITLE, references)

    ours = (study, study.finished) if study and beside else None
    with st.spinner("Measuring the fronts"):
        return memoised("comparison", (given, reading, ours, against and front), measured)


def _columns(label: str) -> tuple[str, ...] | None:
    text = st.text_input(
        label, key=f"results.{label}", placeholder="Names, between commas", persist_state="session"
    )
    return tuple(filter(None, split_line(text, ","))) or None
