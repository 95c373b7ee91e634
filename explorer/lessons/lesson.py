"""A lesson file. docs/teaching.md describes the format."""

import re
import sys
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import NamedTuple
from urllib.parse import parse_qsl

from explorer.errors import InputError, unknown
from explorer.filesystem import bundled, data_home
from explorer.lessons.claims import ValueOf, comparisons, filled, holds
from explorer.lessons.facts import Facts
from explorer.lessons.points import NamedPoints, address_with, moved_in, named_points
from explorer.page_names import PAGES
from explorer.runs.record import Run
from explorer.runs.spec import RunSpec
from explorer.toml_reader import (
    Section,
    blaming,
    key_lines,
    one_of,
    read_toml,
    text_or_blank,
    texts,
)

VERSION = 3
HIDEABLE = "curves", "sentences"
_EARLIER = "earlier."
_OF_A_QUESTION, _OF_A_TASK = ("options", "answer"), ("goal", "hint")
_OF_EITHER = "explanation", "then", "then_points"


@dataclass(frozen=True)
class LessonStep:
    """The page opens at `address`, with its own `points` if it has any, and says `look`.

    A `question` is answered by one of `options`. The page then moves on by `then` and
    `then_points`, and `claims` are the comparisons that make `answer` the right one.
    A `task` is done once the student's picture meets `goal`, and `then` leads to one solution.
    Until then the points in `mark` are marked, and what `hide` names is left out.

    `in_app` ends the step with something to try that an exported file cannot do.
    `origins` says where in the file each key stands.
    """

    page: str
    address: str
    look: str
    question: str = ""
    options: list[str] = field(default_factory=list)
    answer: str = ""
    explanation: str = ""
    claims: list[str] = field(default_factory=list)
    then: str = ""
    mark: list[str] = field(default_factory=list)
    hide: list[str] = field(default_factory=list)
    points: NamedPoints = field(default_factory=dict)
    then_points: NamedPoints = field(default_factory=dict)
    task: str = ""
    goal: list[str] = field(default_factory=list)
    hint: str = ""
    in_app: str = ""
    origins: Mapping[str, str] = field(default_factory=dict, compare=False)

    @property
    def moves_on(self) -> bool:
        return bool(self.then or self.then_points)


@dataclass(frozen=True)
class Lesson:
    name: str
    title: str
    summary: str
    steps: tuple[LessonStep, ...]

    def heading(self, index: int) -> str:
        return f"{self.title} · {index + 1} of {len(self.steps)}"


def lesson_files() -> list[Path]:
    """The bundled lessons, then those that a teacher put into the data folder."""
    folders = bundled("assets") / "lessons", data_home() / "lessons"
    return [path for folder in folders for path in sorted(folder.glob("*.toml"), key=_place)]


def _place(path: Path) -> tuple[int, str]:
    """So that 10 follows 9, and 0a precedes 1. A file's name is its address, and so must stay."""
    number = re.match(r"\d+", path.stem)
    return int(number[0]) if number else sys.maxsize, path.name


def lesson_file(name: str) -> Path:
    files = {path.stem: path for path in lesson_files()}
    if name not in files:
        raise unknown("lesson", name, files)
    return files[name]


def read_lesson(path: Path) -> Lesson:
    try:
        content = path.read_text(encoding="utf-8")
        top = replace(read_toml(content, "version", VERSION), lines=key_lines(content))
        top.allow(("version", "title", "summary", "step"))
        title, summary = (top.need(key, text_or_blank) for key in ("title", "summary"))
        steps: list[LessonStep] = []
        for table in top.sections("step"):
            steps.append(_step(table, path.name, steps[-1] if steps else None))
        return Lesson(path.stem, title, summary, tuple(steps))
    except (OSError, UnicodeError, InputError) as error:
        raise InputError(f"The lesson {path.name} cannot be read: {error}") from error


def _step(table: Section, file_name: str, before: LessonStep | None) -> LessonStep:
    """A step without a page stays on the last one. Without an address too, it shows the same."""
    table.allow([key.name for key in fields(LessonStep) if key.name != "origins"])
    _require_one_kind(table)
    before = before or LessonStep("geometry" if "points" in table else "run", "", "")
    is_same = not any(key in table for key in ("page", "address", "points"))
    words = "question", "answer", "explanation", "then", "task", "hint"
    question, answer, explanation, then, task, hint = (
        table.get(key, text_or_blank, "") for key in words
    )
    step = LessonStep(
        page=table.get("page", one_of("page", dict(PAGES)), before.page),
        address=table.get("address", text_or_blank, before.address if is_same else ""),
        points=table.get("points", named_points, before.points if is_same else {}),
        look=table.get("look", text_or_blank, ""),
        question=question,
        options=table.get("options", texts, []),
        answer=answer,
        explanation=explanation,
        claims=table.get("claims", comparisons, []),
        then=then,
        then_points=table.get("then_points", named_points, {}),
        mark=table.get("mark", texts, []),
        hide=table.several("hide", one_of("part to hide", HIDEABLE)),
        task=task,
        goal=table.get("goal", comparisons, []),
        hint=hint,
        in_app=table.get("in_app", text_or_blank, ""),
        origins={key: f"{file_name}, {table.name_of(key)}" for key in table.values},
    )
    if "question" in table and step.answer not in step.options:
        raise InputError(f"{table.name_of('answer')}: It is not one of its options.")
    if "task" in table and not step.goal:
        raise InputError(f"{table.name_of('goal')}: A task needs at least one comparison.")
    return step


def _require_one_kind(table: Section) -> None:
    """A step asks a question, sets a task, or only says what to look at."""
    asks, sets = "question" in table, "task" in table
    if asks and sets:
        raise InputError(f"{table.name_of('task')}: A step has a question or a task, not both.")
    for keys, is_there, owner in (
        (_OF_A_QUESTION, asks, "a question"),
        (_OF_A_TASK, sets, "a task"),
        (_OF_EITHER, asks or sets, "a question or a task"),
    ):
        for key in keys:
            if key in table and not is_there:
                raise InputError(f"{table.name_of(key)}: It needs {owner} in the same step.")
    for key in _OF_A_QUESTION if asks else ("goal",) if sets else ("look",):
        table.need(key, lambda value: value)


class Verdict(NamedTuple):
    """`text` is the explanation if the task is done, and otherwise the hint."""

    is_done: bool
    text: str


class RenderedStep:
    """A step with its numbers. Before the prediction they are those of `address`; after it those
    of `then`, with the former under `earlier.`."""

    def __init__(self, step: LessonStep, finished_run: Callable[[RunSpec], Run]) -> None:
        self.step, self._finished_run = step, finished_run
        with self.blaming("points"):
            given = dict(parse_qsl(step.address)) | address_with(step.points)
        with self.blaming("address"):
            self._before = Facts(given, finished_run)
            self.opening = {name: self.before(value) for name, value in given.items()}
        with self.blaming("then"):
            self.closing = self.opening | dict(parse_qsl(self.before(step.then)))
        with self.blaming("then_points" if step.then_points else "then"):
            self.closing = moved_in(self.closing, step.then_points)
            self._after = Facts(self.closing, finished_run) if step.moves_on else self._before

    def before(self, text: str) -> str:
        return filled(text, self._before.__getitem__)

    def after(self, text: str) -> str:
        return filled(text, self._values(self._after))

    def text(self, key: str) -> str:
        """One of the step's texts, such as `look`, with its numbers."""
        fill = self.after if key in ("explanation", "in_app") else self.before
        with self.blaming(key):
            return fill(getattr(self.step, key))

    def marked(self) -> tuple[int, ...]:
        with self.blaming("mark"):
            return tuple(self._before.id_of(self.before(text)) for text in self.step.mark)

    def broken_claims(self) -> list[str]:
        """Of the claims, and of the goal if the step has a solution."""
        broken, value_of = [], self._values(self._after)
        for key in ("claims", "goal") if self.step.moves_on else ("claims",):
            with self.blaming(key):
                broken += [claim for claim in getattr(self.step, key) if not holds(claim, value_of)]
        return broken

    def verdict(self, query: Mapping[str, str]) -> Verdict:
        """On the picture that a student's address names."""
        with self.blaming("goal"):  # what fails even on the step's own picture is the file's fault
            for claim in self.step.goal:
                holds(claim, self._values(self._before))
        try:
            value_of = self._values(Facts(query, self._finished_run))
            is_done = all(holds(claim, value_of) for claim in self.step.goal)
        except InputError as error:
            return Verdict(False, str(error))
        key = "explanation" if is_done else "hint"
        with self.blaming(key):
            return Verdict(is_done, filled(getattr(self.step, key), value_of))

    def _values(self, now: Facts) -> ValueOf:
        def value_of(name: str) -> float:
            facts = self._before if name.startswith(_EARLIER) else now
            return facts[name.removeprefix(_EARLIER)]

        return value_of

    def blaming(self, key: str) -> AbstractContextManager[None]:
        """A mistake inside the block names this key's line, or else the step's."""
        origins = self.step.origins
        return blaming(f"The lesson {origins.get(key) or next(iter(origins.values()), key)}")
