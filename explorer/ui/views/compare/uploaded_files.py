"""The list of files and folders that a visitor has brought to be compared."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import streamlit as st

from explorer.errors import InputError
from explorer.files.folders import front_files
from explorer.files.origins import UNNAMED_ALGORITHM, catalogue_name, origins_of
from explorer.files.unpacking import check_bytes
from explorer.phrases import counted
from explorer.ui.components.uploads import collect, files_control
from explorer.ui.layout import errors_shown, escape_markdown
from explorer.ui.server.services import visitor
from explorer.ui.state import address

UPLOADS = "uploads"

Batch = dict[str, bytes]
"""What was added at once: the content of each file, by its path."""


@dataclass(frozen=True, eq=False)
class Uploads:
    """It belongs to the visitor, so that the `choices` of its controls outlive a reload."""

    batches: tuple[Batch, ...] = ()
    choices: dict[str, Any] = field(default_factory=dict)

    @cached_property
    def _as_added(self) -> Batch:
        return {path: data for batch in self.batches for path, data in batch.items()}

    @cached_property
    def files(self) -> Batch:
        """A folder is named after an algorithm, unless it is the only one and holds several."""
        files = self._as_added
        if len({path.partition("/")[0] for path in files}) > 1:
            return files
        inner = {path.split("/", 1)[-1]: data for path, data in files.items()}
        origins = origins_of(front_files(inner))
        names = {each.algorithm for each in origins if not catalogue_name(each.algorithm)}
        names = {name for name in names - {UNNAMED_ALGORITHM} if not name.isdecimal()}
        return inner if len(names) > 1 else files

    def plus(self, batch: Batch, most_bytes: int) -> "Uploads":
        for path, data in batch.items():
            if self._as_added.get(path, data) != data:
                raise InputError(
                    f"The list has another {path} already, so nothing was added. Remove that one, "
                    "or rename this."
                )
        new = {path: data for path, data in batch.items() if path not in self._as_added}
        more = replace(self, batches=(*self.batches, new)) if new else self
        check_bytes(sum(map(len, more._as_added.values())), "Together, the upload", most_bytes)
        return more

    def without(self, batch: Batch) -> "Uploads":
        return replace(self, batches=tuple(each for each in self.batches if each is not batch))


def uploads() -> Uploads | None:
    return visitor().kept.get(UPLOADS)


def intake() -> None:
    most = visitor().max_file_bytes

    @errors_shown()
    def take(kind: str) -> None:
        if batch := collect(kind):
            visitor().kept[UPLOADS] = (uploads() or Uploads()).plus(batch, most)
            address.set_choice("of", UPLOADS)

    ways = (
        ("files", "Files, named as NSGAII_beam_1.csv", True),
        ("folder", "Or a folder, such as NSGAII/ or results/", "directory"),
    )
    with st.expander("Compare your own fronts"):
        for batch in given.batches if (given := uploads()) else ():
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.markdown(escape_markdown(_title(batch)), width="stretch")
                st.button(
                    "Remove", key=f"results.remove.{min(batch)}", on_click=_remove, args=(batch,)
                )
        for kind, label, several in ways:
            with st.form(f"results.{kind}", border=False):
                files_control(label, kind, most, accept_multiple_files=several)
                st.form_submit_button(f"Add and compare the {kind}", on_click=take, args=(kind,))


def _remove(batch: Batch) -> None:
    given = visitor().kept.pop(UPLOADS, None)
    if given and (rest := given.without(batch)).batches:
        visitor().kept[UPLOADS] = rest


def _title(batch: Batch) -> str:
    first, slash, _ = min(batch).partition("/")
    if slash:
        return f"{first}/ ({counted(len(batch), 'file')})"
    return first if len(batch) == 1 else f"{first} and {len(batch) - 1:,} more"
