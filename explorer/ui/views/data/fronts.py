"""The Fronts view: what was understood of a file."""

import pandas as pd
import streamlit as st

from explorer.errors import InputError
from explorer.figures.common.space import MOST_DRAWN
from explorer.figures.data import front_figure
from explorer.files.front import Front
from explorer.files.summary import Summary, summarise
from explorer.files.tables import csv_bytes
from explorer.page_names import PAGES
from explorer.ui.components.downloads import download
from explorer.ui.components.scene import fill, scene
from explorer.ui.components.sources import choose_space
from explorer.ui.layout import escape_markdown, finding, show_error
from explorer.ui.navigation import page
from explorer.ui.server.services import visitor
from explorer.ui.state.memo import memoised
from explorer.ui.views.data.preview import ROW_KINDS, preview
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
    except InputError as error:
        _refusal(upload, error)
        return
    if upload.offered:
        visitor().front = front
    summary = memoised("summary", front, lambda: summarise(front))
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
        scene(figure, "front", "The points of the file, and their surface", height=fill(18.5))
        if max(summary.non_dominated, summary.dominated, summary.duplicates) > MOST_DRAWN:
            st.caption(f"Of each kind at most {MOST_DRAWN:,} points are drawn.")
    with table:
        preview(sheet, front, kinds)
    _onward(upload, front)


def _refusal(upload: Upload, error: InputError) -> None:
    show_error(f"{upload.name}: {error}")
    if front := visitor().front:
        st.caption(f"The other pages keep {escape_markdown(front.name)} as it was last read.")
    st.button("Back to the sample", on_click=forget_upload)


def _choose_kinds(upload: Upload, front: Front, summary: Summary) -> list[str]:
    """The counts, each of which shows or hides its rows."""
    dropped = sum(len(each.lines) for each in front.dropped)
    counts = summary.non_dominated, summary.dominated, summary.duplicates, dropped
    words = {kind: f"{count:,} {kind}" for kind, count in zip(ROW_KINDS, counts, strict=True)}
    words["duplicate"] += "s" * (summary.duplicates != 1)
    with st.container(horizontal=True, vertical_alignment="center"):
        source = "" if upload.offered else "A sample with made-up data, "
        st.markdown(f"{source}{escape_markdown(upload.name)}. Show:", width="content")
        return st.pills(
            "Rows to show",
            ROW_KINDS,
            selection_mode="multi",
            default=[kind for kind in ROW_KINDS if kind != "duplicate"],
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
        st.space("stretch")
        stem = f"{front.name.rpartition('.')[0] or front.name} non-dominated"
        download("Non-dominated points", lambda: _best_as_csv(front), stem, ".csv")
        st.button("Remove", on_click=forget_upload, icon=":material/close:")


def _best_as_csv(front: Front) -> bytes:
    return csv_bytes(
        pd.DataFrame(front.objectives.flip(front.best), columns=front.objectives.labels)
    )
