"""The fields of a problem, and an error shown under the field that it belongs to."""

import html
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from explorer.problems.formulas import FormulaError
from explorer.problems.formulas.definition import Section
from explorer.problems.variables import BINARY, CHOICE, INTEGER, REAL
from explorer.ui.views.data.draft import FormEntry, ProblemDraft

Places = dict[tuple[Section, int], DeltaGenerator]

MOST_ROWS = 60
_KINDS = REAL, INTEGER, BINARY, CHOICE

_EXAMPLES = (
    ("helpers", "1 + 9*mean(x2..x30)"),
    ("objectives", "1 - sqrt(x1/g)"),
    ("constraints", "x1 + x2 <= 1"),
)
_HINTS = (
    ("variables", "a name, or a range such as x1..x30, its type and its values"),
    ("helpers", "formulas that others can use by name"),
    ("objectives", "to minimise or maximise"),
    ("constraints", "with `<=`, `>=` or `=`"),
)


def problem_form(draft: ProblemDraft) -> Places:
    """Show the fields and update `draft` from them. Returns the place for each row's error."""
    places = {}
    for section, rows in draft.rows.items():
        kind = section.removesuffix("s")
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(
                f"**{section.capitalize()}** :gray[· {dict(_HINTS)[section]}]", width="stretch"
            )
            full = sum(map(len, draft.rows.values())) >= MOST_ROWS
            add: dict[str, Any] = {"on_click": draft.add, "args": (section,), "disabled": full}
            st.button(f"Add {kind}", type="tertiary", icon=":material/add:", **add)
        for index, row in enumerate(rows):
            with st.container(key=f"{row.key}.row", gap="xxsmall"):
                _fields(draft, section, row, f"{kind.capitalize()} {index + 1}")
                places[section, index] = st.container()
    return places


def _fields(draft: ProblemDraft, section: Section, row: FormEntry, title: str) -> None:
    def text(attribute: str, label: str, **more: Any) -> None:
        key, value = f"{row.key}.{attribute}", getattr(row, attribute)
        look: dict[str, Any] = {"label_visibility": "collapsed", "autocomplete": "off", **more}
        setattr(
            row, attribute, st.text_input(f"{title} {label}", value, key=key, live=True, **look)
        )

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        text("name", "name", width=105)
        if section == "variables":
            row.kind = st.selectbox(
                f"{title} type",
                _KINDS,
                _KINDS.index(row.kind),
                key=f"{row.key}.kind",
                label_visibility="collapsed",
                width=105,
            )
            if row.kind == CHOICE:
                text("text", "options", placeholder="10, 16 or tin = 7.3, zinc = 7.1")
            elif row.kind == BINARY:
                st.caption("0 or 1", width="stretch")
            else:
                text("lower", "lower bound", placeholder="from")
                text("upper", "upper bound", placeholder="to")
        else:
            text("text", "formula", placeholder=dict(_EXAMPLES)[section])
        if section == "objectives":
            direction = st.segmented_control(
                f"{title} direction",
                ("min", "max"),
                default="max" if row.maximise else "min",
                required=True,
                key=f"{row.key}.direction",
                label_visibility="collapsed",
            )
            row.maximise = direction == "max"
        st.button(
            "",
            key=f"{row.key}.remove",
            icon=":material/close:",
            type="tertiary",
            help=f"Remove {title.lower()}",
            on_click=draft.remove,
            args=(section, row),
        )


def show_fault(error: FormulaError) -> None:
    """The reason, after the formula with the characters at fault marked."""
    before, culprit, after = map(html.escape, error.excerpt())
    mark = "background: #e0600f; color: white; padding: 0 0.15em; white-space: pre"
    excerpt = f'<code>{before}<mark style="{mark}">{culprit or " "}</mark>{after}</code><br>'
    st.html(
        '<div role="alert" style="border-left: 3px solid #e0600f; padding-left: 0.6em">'
        f"{excerpt if error.span and error.text.strip() else ''}{html.escape(error.reason)}</div>"
    )
