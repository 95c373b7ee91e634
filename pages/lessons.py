"""The guided lessons."""

import streamlit as st

from explorer.errors import InputError
from explorer.lessons.lesson import lesson_files, read_lesson
from explorer.ui.components.lesson_guide import open_step
from explorer.ui.layout import errors_shown, heading, show_error
from explorer.ui.views.lessons import offer_file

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
            with st.container(horizontal=True, vertical_alignment="center"):
                key = f"start-{lesson.name}-{number}"  # a teacher's file may share a name
                starts = st.button(label, key, icon=":material/play_arrow:")
                hint = "One HTML file that needs no Python and no network."
                if st.button("Take home", f"export.{number}", help=hint, type="tertiary"):
                    offer_file(lesson, files[number])
            if starts:
                with errors_shown():
                    open_step(lesson)
st.sidebar.caption("A lesson stays here in the sidebar, beside the page that it opens.")
st.sidebar.caption(
    "For a projector, switch on **Large** at the top right: it enlarges text and markers."
)
