"""The dialog in which a lesson is saved as one file."""

from concurrent.futures import wait
from pathlib import Path

import streamlit as st

from explorer.lessons.lesson import Lesson
from explorer.ui.components.downloads import download
from explorer.ui.layout import errors_shown
from explorer.ui.server.services import services

_GLANCE_SECONDS = 0.5


@st.dialog("Take the lesson home", on_dismiss="rerun")
def offer_file(lesson: Lesson, path: Path) -> None:
    st.markdown(
        f"**{lesson.title}** as one HTML file, to mail or to put on a course page. Its pictures "
        "turn and play, and its questions answer. Moving points and changing settings need the app."
    )
    made, place = services().lesson_exports.of(path), st.empty()
    with st.spinner("Drawing every step. This is done once.", show_time=True):
        while not wait([made], _GLANCE_SECONDS).done:
            place.empty()  # Streamlit breaks off the script here if the dialog was closed
    with errors_shown():
        content = made.result()
        label = f"Download, {len(content) / 1e6:.1f} MB"
        download(label, lambda: content, lesson.name, ".html", type="primary")
