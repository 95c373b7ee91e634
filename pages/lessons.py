"""The guided lessons."""

import streamlit as st

from explorer.errors import InputError
from explorer.lessons.lesson import lesson_files, read_lesson
from explorer.ui.components.lesson_guide import open_step
from explorer.ui.layout import heading, show_error

PER_ROW = 3

heading("Lessons", "Each step opens a real page, says what to look at, and asks you to predict.")
files = lesson_files()
for first in range(0, len(files), PER_ROW):
    for number, column in enumerate(st.columns(PER_ROW)[: len(files) - first], start=first):
        with column.container(border=True, height="stretch", vertical_alignment="distribute"):
            try:
                lesson = read_lesson(files[number])
            except InputError as error:
                show_error(error)
                continue
            st.subheader(f"{number + 1}. {lesson.title}", anchor=False)
            st.markdown(lesson.summary)
            label = f"Start: {len(lesson.steps)} steps"
            if st.button(label, f"start.{number}", icon=":material/play_arrow:"):
                open_step(lesson)
st.sidebar.caption("A lesson stays here in the sidebar, beside the page that it opens.")
st.sidebar.caption(
    "For a projector, switch on **Large** at the top right: it enlarges text and markers."
)
