"""Asking about a file whose reading is a guess, before anything is concluded from it."""

from typing import Any

import streamlit as st

from explorer.files.front import Front
from explorer.files.sheet import Sheet
from explorer.limits import MAX_OBJECTIVES, MIN_OBJECTIVES
from explorer.ui.layout import escape_markdown
from explorer.ui.views.data.upload import SIGNS, Upload


def ask_about(upload: Upload, sheet: Sheet, front: Front) -> None:
    """The answers go to the sidebar's controls, where they can be changed later."""
    guesses = front.guesses
    label_of = {name: sheet.labels[j] for name, j in zip(front.names, front.columns, strict=True)}
    suggested = guesses["maximise"].option if "maximise" in guesses else None
    stated = (
        name for name, flag in zip(front.names, front.objectives.maximise, strict=True) if flag
    )
    maximised = {label_of[str(name)] for name in (suggested.value if suggested else stated)}
    key = f"question.{upload.token}.{hash((front.columns, front.objectives))}"
    with st.container(border=True):
        st.subheader(f"How is {escape_markdown(upload.name)} to be read?", anchor=False)
        st.markdown("  \n".join(escape_markdown(guess.text) for guess in guesses.values()))
        left, right = st.columns(2)
        objectives = left.multiselect(
            "Which columns are objectives?",
            sheet.numeric_labels,
            list(label_of.values()),
            key=f"{key}.objectives",
            max_selections=MAX_OBJECTIVES,
        )
        answers: dict[str, Any] = {"Objectives": objectives}
        answers["Maximised"] = right.multiselect(
            "Which of them are maximised?",
            objectives,
            [label for label in objectives if label in maximised],
            key=f"{key}.{hash(tuple(objectives))}",
            placeholder="None",
        )
        if "constraint_sign" in guesses:
            answers["Constraint sign"] = st.radio(
                "When does a constraint hold?", SIGNS.values(), key=f"{key}.sign", horizontal=True
            )
        st.button(
            "Read it so",
            type="primary",
            on_click=upload.answer,
            args=(sheet, answers),
            disabled=len(objectives) < MIN_OBJECTIVES,
        )
