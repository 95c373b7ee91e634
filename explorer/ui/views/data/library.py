"""The named runs: open, download, rename, delete and upload."""

import tempfile
from datetime import datetime
from pathlib import Path

import streamlit as st

from explorer.limits import MAX_RECORD_BYTES
from explorer.runs.library import MAX_NAME_LENGTH, Library, LibraryEntry
from explorer.ui.components.downloads import download
from explorer.ui.components.uploads import file_input
from explorer.ui.layout import errors_shown, escape_markdown
from explorer.ui.navigation import page
from explorer.ui.server import tasks
from explorer.ui.server.services import visitor
from explorer.ui.state import current_run
from explorer.ui.state.heavy_work import for_visitor

_MOST_SHOWN = 12


def library_list() -> None:
    library = visitor().library
    cards = library.cards()
    st.subheader("Library", anchor=False)
    lasts = "survive a restart" if visitor().is_host else "last for this visit: download them"
    st.caption(f"Named runs {lasts}." if cards else "No run has a name yet. Name the current one.")
    if len(cards) > _MOST_SHOWN:
        wanted = st.text_input("Find a run", type="search", live=True).casefold()
        cards = [card for card in cards if wanted in f"{card.name} {card.title}".casefold()]
    for card in cards[:_MOST_SHOWN]:
        _entry(library, card)
    if len(cards) > _MOST_SHOWN:
        st.caption(f"These are the newest {_MOST_SHOWN} of {len(cards)}. Search for the others.")
    _uploader(library)


def _entry(library: Library, card: LibraryEntry) -> None:
    with st.container(border=True, key=f"card-{card.id}", gap="xsmall"):
        saved = f"{datetime.fromtimestamp(card.saved):%d %b %Y, %H:%M}"
        details = (
            f"{card.title} · {card.generations:,} generations · {card.size / 1e6:.2g} MB · {saved}"
        )
        st.markdown(f"**{escape_markdown(card.name)}**  \n:small[{escape_markdown(details)}]")
        with st.container(horizontal=True, gap="xsmall"):
            if st.button("Open", key=f"{card.id}.open", icon=":material/play_arrow:"):
                with errors_shown():
                    current_run.open_saved(card.id)
                    st.switch_page(page("run"))
            path = library.path(card.id)
            download("Download", path.read_bytes, card.name, ".npz", key=f"{card.id}.download")
            _rename(library, card)
            with st.popover("Delete", key=f"{card.id}.ask"):
                st.button(
                    "Delete for good",
                    key=f"{card.id}.delete",
                    type="primary",
                    on_click=errors_shown()(library.delete),
                    args=(card.id,),
                )


def _rename(library: Library, card: LibraryEntry) -> None:
    key = f"{card.id}.{hash(card.name)}"  # a new name makes a new popover, which is closed

    @errors_shown()
    def rename() -> None:
        library.rename(card.id, st.session_state[f"{key}.name"])

    with st.popover("Rename", key=key), st.form(f"{key}.form", border=False):
        st.text_input("New name", card.name, MAX_NAME_LENGTH, key=f"{key}.name")
        st.form_submit_button("Change the name", on_click=rename)


def _uploader(library: Library) -> None:
    limits = visitor().run_limits

    def take(name: str, data: bytes) -> None:
        with tempfile.TemporaryDirectory() as folder:  # or it would be copied on its way
            path = Path(folder, "run")
            path.write_bytes(data)
            arguments = path, name.removesuffix(".npz"), library, limits
            for_visitor("Reading the run", tasks.keep_run, *arguments)

    hint = "A run's .npz file. Another program's log goes to Fronts."
    file_input("Upload a run", "run", take, min(limits.unpacked_bytes, MAX_RECORD_BYTES), help=hint)
