"""Fronts that a visitor made elsewhere, uploaded to be compared like a study's."""

from dataclasses import dataclass
from functools import partial

import streamlit as st

from explorer.files.reader import Reading
from explorer.files.text.splitting import split_line
from explorer.files.unpacking import check_bytes
from explorer.studies.outside.comparison import Comparison, compare
from explorer.ui.components.uploads import collect, files_control
from explorer.ui.layout import errors_shown, escape_markdown
from explorer.ui.server import tasks
from explorer.ui.server.services import visitor
from explorer.ui.state import address
from explorer.ui.state.heavy_work import for_visitor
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
    most = visitor().max_file_bytes

    @errors_shown()
    def take(kind: str) -> None:
        # A folder's own name stands first in each path, and names no algorithm.
        files = {
            name.split("/", kind == "folder")[-1]: data for name, data in collect(kind).items()
        }
        check_bytes(sum(map(len, files.values())), "Together, the upload", most)
        if files:
            visitor().kept[UPLOADS] = Uploads(files)
            address.set_choice("of", UPLOADS)

    ways = (
        ("files", "Files, named as NSGAII_beam_1.csv", True),
        ("folder", "Or a folder, as NSGAII/beam/1.csv", "directory"),
    )
    with st.expander("Compare your own fronts"):
        for kind, label, several in ways:
            with st.form(f"results.{kind}", border=False):
                files_control(label, kind, most, accept_multiple_files=several)
                st.form_submit_button(f"Compare the {kind}", on_click=take, args=(kind,))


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
    read = partial(for_visitor, "Reading the files", tasks.collection, given.files, reading)
    with st.container():
        collection = memoised("collection", (given, reading), read)
    if collection.warnings:
        st.warning("  \n".join(map(escape_markdown, collection.warnings)))

    def measured() -> Comparison:
        whole = (
            collection.beside(study.study, study_control.store())
            if study and beside
            else collection
        )
        references = {("", len(front.objectives)): front} if front and against else {}
        return for_visitor("Measuring the fronts", compare, whole, TITLE, references)

    ours = (study, study.finished) if study and beside else None
    with st.container():
        return memoised("comparison", (given, reading, ours, against and front), measured)


def _columns(label: str) -> tuple[str, ...] | None:
    text = st.text_input(
        label, key=f"results.{label}", placeholder="Names, between commas", persist_state="session"
    )
    return tuple(filter(None, split_line(text, ","))) or None
