"""The Fronts view: what was understood of a file."""

from functools import partial

import pandas as pd
import streamlit as st

from explorer.arrays import first_row_of
from explorer.errors import InputError
from explorer.figures.common.space import MOST_DRAWN
from explorer.figures.data import front_figure
from explorer.files.columns.directions import directions_in_words
from explorer.files.front import Front
from explorer.files.generations import is_log
from explorer.files.sheet import Sheet
from explorer.files.summary import Summary
from explorer.files.writing.tables import csv_bytes
from explorer.page_names import PAGES
from explorer.ui.components.downloads import download
from explorer.ui.components.scene import fill, scene
from explorer.ui.components.solution import design
from explorer.ui.components.sources import choose_space
from explorer.ui.layout import (
    errors_shown,
    escape_markdown,
    finding,
    format_number,
    remark,
    show_error,
)
from explorer.ui.navigation import page
from explorer.ui.server import tasks
from explorer.ui.server.services import visitor
from explorer.ui.state import current_run
from explorer.ui.state.heavy_work import for_visitor
from explorer.ui.state.memo import memoised
from explorer.ui.state.picking import Picked
from explorer.ui.views.data.preview import ROW_KINDS, preview, raw_preview
from explorer.ui.views.data.question import ask_about
from explorer.ui.views.data.upload import Upload, current_upload, forget_upload, intake, read_upload

_USES = (
    ("geometry", "source", "upload"),
    ("distances", "source", "upload"),
    ("neural-gas", "source", "upload"),
    ("selection", "source", "upload"),
    ("run", "upload", "overlay"),
    ("newton", "target", "upload"),
)


def fronts_view() -> None:
    upload = current_upload()
    try:
        with st.sidebar:
            intake()
            sheet, front = read_upload(upload)
        if front.guesses:
            _ask_first(upload, sheet, front)
            return
        with st.sidebar.container():
            describe = partial(upload.work, "Finding its shape", tasks.worded_summary, front)
            summary = memoised("summary", front, describe)
    except InputError as error:
        _refusal(upload, error)
        return
    if upload.offered:
        visitor().front = front
    picked = Picked("row", front)
    space = choose_space(front.objectives)

    finding(summary.shape.sentence)
    kinds = _choose_kinds(upload, front, summary)
    if space.has_parallel:
        doubts, picture, table = st.container(), st.container(), st.container()
    else:
        picture, table = st.columns([5, 4])
        doubts = table.container()
    if front.warnings:
        doubts.warning("  \n".join(map(escape_markdown, front.warnings)))
    with picture:
        identity = front, space.axes, *kinds
        figure = memoised(
            "figure", identity, lambda: front_figure(space, front, kinds, summary.shape)
        )
        label = "The points of the file, and their surface"
        scene(figure, "front", label, height=fill(18.5), on_pick=picked.add)
        if max(summary.non_dominated, summary.dominated, summary.duplicates) > MOST_DRAWN:
            st.caption(f"Of each kind at most {MOST_DRAWN:,} points are drawn.")
    with table:
        if (row := first_row_of(front.lines, picked.last)) is not None:
            _point(front, row)
        preview(sheet, front, kinds)
    _onward(upload, front)


def _ask_first(upload: Upload, sheet: Sheet, front: Front) -> None:
    visitor().front = None  # nor may the other pages conclude anything yet
    ask_about(upload, sheet, front)
    raw_preview(sheet)
    st.button("Remove", on_click=forget_upload, icon=":material/close:")


def _point(front: Front, row: int) -> None:
    values = zip(front.objectives.labels, front.F[row], strict=True)
    words = ", ".join(f"{name} = {format_number(value, 5)}" for name, value in values)
    with st.container(border=True, gap="xsmall"):
        remark(f"Line {front.lines[row]}:", words)
        design(front.other_columns, row)


def _refusal(upload: Upload, error: InputError) -> None:
    show_error(f"{upload.name}: {error}")
    if front := visitor().front:
        st.caption(f"The other pages keep {escape_markdown(front.name)} as it was last read.")
    st.button("Back to the sample", on_click=forget_upload)


def _choose_kinds(upload: Upload, front: Front, summary: Summary) -> list[str]:
    """The counts, each of which shows or hides its rows."""
    dropped = sum(len(each.lines) for each in front.dropped)
    counts = (
        summary.non_dominated,
        summary.dominated,
        summary.duplicates,
        summary.infeasible,
        dropped,
    )
    words = {kind: f"{count:,} {kind}" for kind, count in zip(ROW_KINDS, counts, strict=True)}
    words["duplicate"] += "s" * (summary.duplicates != 1)
    offered = [kind for kind in ROW_KINDS if kind != "infeasible" or summary.infeasible]
    with st.container(horizontal=True, vertical_alignment="center"):
        source = "" if upload.offered else "A sample with made-up data, "
        words_before = f"{source}{upload.name}. {directions_in_words(front.objectives)} Show:"
        st.markdown(escape_markdown(words_before), width="content")
        return st.pills(
            "Rows to show",
            offered,
            selection_mode="multi",
            default=[kind for kind in offered if kind not in ("duplicate", "infeasible")],
            format_func=words.__getitem__,
            key=f"kinds.{hash(counts)}",
            label_visibility="collapsed",
        )


def _onward(upload: Upload, front: Front) -> None:
    def offer() -> None:
        upload.offered = True

    with st.container(horizontal=True, vertical_alignment="center"):
        if not upload.offered:
            st.button("Use the sample on the other pages", on_click=offer)
            return
        st.markdown("Use it on", width="content")
        for name, parameter, value in _USES:
            st.page_link(
                page(name), label=f":primary[{dict(PAGES)[name]}]", query_params={parameter: value}
            )
        if is_log(front) or len(front.set_names) > 1:
            _offer_as_run(front)
        st.space("stretch")
        stem = f"{front.name.rpartition('.')[0] or front.name} non-dominated"
        download("Non-dominated points", lambda: _best_as_csv(front), stem, ".csv")
        st.button("Remove", on_click=forget_upload, icon=":material/close:")


def _offer_as_run(front: Front) -> None:
    hint = "Each generation, or else each set, is a step. The run is kept in your library."
    if st.button("Play as a run", icon=":material/play_arrow:", help=hint):
        with errors_shown():
            arguments = front, front.name, visitor().library, visitor().run_limits
            current_run.open_saved(for_visitor("Reading the run", tasks.keep_run, *arguments))
            st.switch_page(page("run"))


def _best_as_csv(front: Front) -> bytes:
    return csv_bytes(
        pd.DataFrame(front.objectives.flip(front.best), columns=front.objectives.labels)
    )
