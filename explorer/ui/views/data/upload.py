"""The file that a visitor brought, and the sidebar controls for how it is read."""

import secrets
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from types import MappingProxyType
from typing import Any, TypeVar

import streamlit as st

from explorer.errors import InputError
from explorer.files.columns.constraints import CONSTRAINT, Sign
from explorer.files.columns.directions import stated_directions
from explorer.files.columns.lookup import with_roles
from explorer.files.columns.orientation import oriented
from explorer.files.columns.roles import likely_roles
from explorer.files.formats.dispatch import choose_sheet, obvious_sheet, read_sheets
from explorer.files.formats.jmetal import variables_file, with_variables
from explorer.files.front import Front
from explorer.files.sheet import Hints, Sheet
from explorer.files.unpacking import check_bytes
from explorer.filesystem import bundled
from explorer.limits import MAX_OBJECTIVES
from explorer.ui.components.uploads import file_input
from explorer.ui.layout import errors_shown, escape_markdown
from explorer.ui.server import tasks
from explorer.ui.server.services import handover, visitor
from explorer.ui.state import address
from explorer.ui.state.heavy_work import for_visitor
from explorer.ui.state.memo import memoised

T = TypeVar("T")

SIGNS = MappingProxyType({"negative": "Holds if ≤ 0 (pymoo)", "positive": "Holds if ≥ 0 (jMetal)"})

_SLOT = "upload"
_SAMPLE = "bicycles.csv"
_MOST_OPTIONS = 2_000
_ENCODINGS = (
    "utf-8", "utf-16", "cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "cp1255", "cp1256",
    "cp1257", "cp874", "cp932", "gbk", "cp949", "cp950",
)  # fmt: skip


@dataclass(eq=False)
class Upload:
    """It belongs to the visitor, so that `choices` outlive a change of page and a reload.

    Attributes:
        offered: whether the other pages get its front. The sample's they get only on request.
        variables: the name and content of jMetal's VAR file, if that came with it.
        answers: values for the controls, by label, which they take when they are next shown.
        confirmed: the columns' labels of the table whose reading the visitor vouched for.
    """

    name: str
    data: bytes
    offered: bool = True
    variables: tuple[str, bytes] | None = None
    choices: dict[str, Any] = field(default_factory=dict)
    answers: dict[str, Any] = field(default_factory=dict)
    confirmed: tuple[str, ...] = ()
    token: str = field(default_factory=lambda: secrets.token_hex(4))

    def work(self, activity: str, function: Callable[..., T], *arguments: Any) -> T:
        """The sample is small, and is not worth waiting for a worker."""
        return for_visitor(activity, function, *arguments) if self.offered else function(*arguments)

    def answer(self, sheet: Sheet, answers: dict[str, Any]) -> None:
        self.answers, self.confirmed = dict(answers), sheet.labels

    def ask(
        self,
        widget: Callable[..., Any],
        label: str,
        options: Sequence[Any],
        default: Any,
        **more: Any,
    ) -> Any:
        """A widget that follows its default until it is answered, and then keeps the answer."""
        slot = f"{label}.{hash(tuple(options))}"
        key = f"upload.{self.token}.{slot}.{hash(str(default))}"
        if label in self.answers:
            st.session_state[key] = self.choices[slot] = self.answers.pop(label)
        elif key not in st.session_state:
            st.session_state[key] = self.choices.get(slot, default)
        value = widget(label, options, key=key, **more)
        if value != default or slot in self.choices:
            self.choices[slot] = value
        return value


def current_upload() -> Upload:
    """The visitor's file, or else the sample."""
    kept = visitor().kept
    if (token := st.query_params.get("opened")) and (handed := handover()):
        address.write({"opened": None})
        with errors_shown():
            kept[_SLOT] = Upload(*handed.file(token))
    if _SLOT not in kept:
        sample = bundled("assets") / "samples" / _SAMPLE
        kept[_SLOT] = Upload(_SAMPLE, sample.read_bytes(), offered=False)
    return kept[_SLOT]


def forget_upload() -> None:
    visitor().kept.pop(_SLOT, None)
    visitor().front = None


def intake() -> None:
    """The controls that take a new file or a pasted table."""
    key = f"upload.{current_upload().token}"  # new for each file, which empties the controls

    @errors_shown()
    def take(name: str, data: bytes) -> None:
        check_bytes(len(data), limit=visitor().max_file_bytes)
        before = current_upload()
        if name == variables_file(before.name):
            visitor().kept[_SLOT] = Upload(before.name, before.data, variables=(name, data))
        else:
            visitor().kept[_SLOT] = Upload(name, data)

    def take_text() -> None:
        take("Pasted table", st.session_state[f"{key}.text"].encode(errors="replace"))

    file_input(
        "Upload a front",
        "front",
        take,
        visitor().max_file_bytes,
        help="Text, JSON, .xlsx, Parquet, NumPy, .mat or Optuna's storage, plain or as gzip or xz.",
    )
    if (partner := variables_file(current_upload().name)) and not current_upload().variables:
        st.caption(f"For the variables, upload {escape_markdown(partner)} next.")
    with st.expander("Or paste a table"), st.form(f"{key}.form", border=False):
        st.text_area("One point a row", key=f"{key}.text", placeholder="cost mass\n1.5 20\n2.5 14")
        st.form_submit_button("Read", on_click=take_text)


def read_upload(upload: Upload) -> tuple[Sheet, Front]:
    """The upload as the controls, which this shows, say that it is to be read."""
    choices, fold = st.container(), st.expander("How to read the file")
    with fold:
        hints = _choose_hints(upload)
        transpose = _ask(upload, "Points", {False: "One a row", True: "One a column"})
    sheets = memoised(
        "sheets",
        (upload, hints),
        lambda: upload.work("Reading the file", read_sheets, upload.data, hints),
    )
    with choices:
        name = obvious_sheet(sheets)
        if len(sheets) > 1:
            name = upload.ask(st.selectbox, "Sheet", list(sheets), name)
        if name is None:
            raise InputError(
                f"The file holds {len(sheets)} tables. Choose the sheet in the sidebar."
            )

        def table() -> Sheet:
            chosen = oriented(choose_sheet(sheets, name), transpose)
            if upload.variables is None:
                return chosen
            return for_visitor(
                "Reading the variables", with_variables, chosen, *upload.variables, hints
            )

        plain = memoised("sheet", (upload, hints, name, transpose), table)
        roles = st.container()
        limits = _choose_limits(upload)
        sheet = memoised("limited", (plain, limits), lambda: with_roles(plain, None, limits))
        with roles:
            columns = _choose_columns(upload, sheet, fold)
        sign, keep = _choose_constraints(upload, sheet)
        make = partial(tasks.filtered_front, constraint_sign=sign, keep_infeasible=keep)
        work = partial(upload.work, "Finding its front", make, sheet, *columns, upload.name)
        front = memoised("front", (sheet, columns, sign, keep), work)
        return sheet, _choose_sets(upload, front)


def _ask(upload: Upload, label: str, words: Mapping[Any, str], usual: str = "Automatic") -> Any:
    answers = {usual: None} | {word: answer for answer, word in words.items()}
    return answers[upload.ask(st.selectbox, label, list(answers), usual)]


def _choose_constraints(upload: Upload, sheet: Sheet) -> tuple[Sign | None, bool]:
    by_name = any(CONSTRAINT.fullmatch(c.name.casefold()) and not c.limits for c in sheet.columns)
    if not (by_name or any(column.limits for column in sheet.columns)):
        return None, False
    keep = _ask(upload, "Infeasible rows", {True: "Count like any other"}, "Leave the front")
    return _ask(upload, "Constraint sign", SIGNS) if by_name else None, bool(keep)


def _choose_limits(upload: Upload) -> tuple[str, ...]:
    key = f"upload.{upload.token}.limits"
    if key not in st.session_state:
        st.session_state[key] = upload.choices.get("limits", "")
    text = upload.choices["limits"] = st.text_input(
        "Limits", key=key, placeholder="Stress <= 250; Width > 10"
    )
    return tuple(filter(None, map(str.strip, text.split(";"))))


def _choose_hints(upload: Upload) -> Hints:
    ask = partial(_ask, upload)
    return Hints(
        decimal=ask("Decimal mark", {".": "Point: 1.5", ",": "Comma: 1,5"}),
        header=ask("Header", {True: "The first row holds names", False: "There are no names"}),
        encoding=ask("Encoding", {name: name for name in _ENCODINGS}),
    )


def _choose_columns(upload: Upload, sheet: Sheet, fold: Any) -> tuple[Any, Any, Any]:
    """The objectives, the maximised ones and the grouping columns, as `front_of` takes them."""
    roles = memoised("roles", sheet, lambda: likely_roles(sheet))

    def ask(
        place: Any, label: str, among: list[str], usual: list[str], none: str
    ) -> tuple[str, ...]:
        return tuple(upload.ask(place.multiselect, label, among, usual, placeholder=none))

    labels = sheet.labels
    likely = [labels[position] for position in roles.objectives]
    usual = likely if len(likely) <= MAX_OBJECTIVES else []
    objectives = ask(st, "Objectives", sheet.numeric_labels, usual, "Choose columns")
    stated = memoised(
        "stated", sheet, lambda: dict(zip(labels, stated_directions(sheet), strict=True))
    )
    now = _choose_maximised(upload, objectives, stated)
    others = [label for label in labels if label not in objectives]
    usual = [labels[position] for position in roles.groups if labels[position] in others]
    groups = ask(fold, "Columns that tell sets apart", others, usual, "None")
    flags = tuple(label in now for label in objectives)
    if upload.confirmed == labels:
        return objectives, flags, groups
    # Left as they were guessed, the objectives and directions keep the remarks on that guess.
    guessed = list(objectives) == likely or (not objectives and len(likely) > MAX_OBJECTIVES)
    as_stated = all((label in now) == bool(stated[label]) for label in objectives)
    return None if guessed else objectives, None if as_stated else flags, groups


def _choose_maximised(
    upload: Upload, objectives: tuple[str, ...], stated: dict[str, bool | None]
) -> list[str]:
    """A column keeps its direction while other objectives come and go."""
    directions = upload.choices.setdefault("directions", {})
    key = f"upload.{upload.token}.maximised.{hash(objectives)}"
    if "Maximised" in upload.answers or key not in st.session_state:
        before = [label for label in objectives if directions.get(label, stated[label])]
        st.session_state[key] = upload.answers.pop("Maximised", before)
    chosen = st.multiselect("Maximised", objectives, key=key, placeholder="None")
    directions |= {label: label in chosen for label in objectives}
    return chosen


def _choose_sets(upload: Upload, front: Front) -> Front:
    names = front.set_names
    if len(names) == 1:
        return front
    offered = [f"{number}: {name}" for number, name in enumerate(names[:_MOST_OPTIONS], start=1)]
    chosen = upload.ask(
        st.multiselect, "Sets", offered, [], placeholder=f"All {len(names):,} together"
    )
    if len(names) > _MOST_OPTIONS:
        st.caption(f"Only the first {_MOST_OPTIONS:,} can be picked.")
    numbers = tuple(map(offered.index, chosen))
    return memoised("sets", (front, numbers), lambda: front.only(numbers) if numbers else front)
