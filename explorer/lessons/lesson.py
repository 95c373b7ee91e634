"""A lesson file. docs/teaching.md describes the format."""

import operator
import re
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from urllib.parse import parse_qsl

from explorer.errors import InputError
from explorer.filesystem import bundled, data_home
from explorer.lessons.facts import Facts
from explorer.page_names import PAGES
from explorer.runs.record import Run
from explorer.runs.spec import RunSpec

VERSION = 2
HIDEABLE = "curves", "sentences"
_PLACEHOLDER = re.compile(r"\{([a-z_]+(?:\.[a-z_]+)+)(?::([^{}]*))?\}")
_CLAIM = re.compile(r"\s*([\w.]+)\s*(<=|>=|==|<|>)\s*([\w.]+)\s*")
_EARLIER = "earlier."


@dataclass(frozen=True)
class LessonStep:
    """The page opens at `address`, and moves on by `then` once the student has predicted.

    `answer` is one of `options`, and `claims` are the comparisons that make it the right one.
    Until then the points with the ids in `mark` are marked, and what `hide` names is left out.
    """

    page: str
    address: str
    look: str
    question: str
    options: list[str]
    answer: str
    explanation: str
    claims: list[str]
    then: str = ""
    mark: list[str] = field(default_factory=list)
    hide: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Lesson:
    name: str
    title: str
    summary: str
    steps: tuple[LessonStep, ...]


def lesson_files() -> list[Path]:
    """The bundled lessons, then those that a teacher put into the data folder."""
    folders = bundled("assets") / "lessons", data_home() / "lessons"
    return [path for folder in folders for path in sorted(folder.glob("*.toml"))]


def read_lesson(path: Path) -> Lesson:
    try:
        values = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        if values.pop("version", VERSION) > VERSION:
            raise ValueError("it is written for a newer Pareto Explorer")
        steps = tuple(LessonStep(**step) for step in values.pop("step", ()))
        lesson = Lesson(path.stem, **values, steps=steps)
        _check_types(lesson, "the lesson")
        if not steps:
            raise ValueError("it has no [[step]]")
        for number, step in enumerate(steps, start=1):
            _check(step, f"step {number}")
    except (OSError, TypeError, ValueError, RecursionError) as error:
        cause = str(error).split("__init__() ")[-1].replace("positional argument", "key")
        raise InputError(f"The lesson {path.name} cannot be read: {cause}.") from error
    return lesson


def _check_types(table: Lesson | LessonStep, where: str) -> None:
    for key in fields(table):
        value = getattr(table, key.name)
        if key.type is str and not isinstance(value, str):
            raise ValueError(f"{key.name} in {where} must be a text in quotes, not {value!r}")
        is_texts = isinstance(value, list) and all(isinstance(item, str) for item in value)
        if key.type == list[str] and not is_texts:
            raise ValueError(f"{key.name} in {where} must be a list of texts, not {value!r}")


def _check(step: LessonStep, where: str) -> None:
    _check_types(step, where)
    if step.page not in dict(PAGES):
        raise ValueError(f"{where} names the page {step.page!r}, which does not exist")
    if step.answer not in step.options:
        raise ValueError(f"the answer of {where} is not one of its options")
    for part in step.hide:
        if part not in HIDEABLE:
            raise ValueError(f"{where} can hide {' and '.join(HIDEABLE)}, but not {part!r}")
    for claim in step.claims:
        if not _CLAIM.fullmatch(claim):
            raise ValueError(f"{where} has the claim {claim!r}, which is not like 'fit.p < 1'")


class RenderedStep:
    """A step with its numbers. Before the prediction they are those of `address`; after it those
    of `then`, with the former under `earlier.`."""

    def __init__(self, step: LessonStep, finished_run: Callable[[RunSpec], Run]) -> None:
        self.step = step
        self._before = Facts(dict(parse_qsl(step.address)), finished_run)
        self.opening = dict(parse_qsl(self._fill(step.address, self._before.__getitem__)))
        self.closing = self.opening | dict(
            parse_qsl(self._fill(step.then, self._before.__getitem__))
        )
        self._after = Facts(self.closing, finished_run) if step.then else self._before

    def before(self, text: str) -> str:
        return self._fill(text, self._before.__getitem__)

    def after(self, text: str) -> str:
        return self._fill(text, self._value)

    def marked(self) -> tuple[int, ...]:
        ids = [self.before(text) for text in self.step.mark]
        for text in ids:
            if not text.isdecimal():
                raise InputError(f"The lesson marks {text!r}, which is not a point's id.")
        return tuple(map(int, ids))

    def broken_claims(self) -> list[str]:
        return [claim for claim in self.step.claims if not self._holds(claim)]

    def _holds(self, claim: str) -> bool:
        left, relation, right = _CLAIM.findall(claim)[0]
        tests: Mapping[str, Callable[[float, float], bool]] = {
            "<": operator.lt,
            "<=": operator.le,
            "==": operator.eq,
            ">=": operator.ge,
            ">": operator.gt,
        }
        return bool(tests[relation](self._value(left), self._value(right)))

    def _value(self, name: str) -> float:
        if re.fullmatch(r"\d+(\.\d+)?", name):
            return float(name)
        return (
            self._before[name.removeprefix(_EARLIER)]
            if name.startswith(_EARLIER)
            else self._after[name]
        )

    @staticmethod
    def _fill(text: str, value_of: Callable[[str], float]) -> str:
        def filled(placeholder: re.Match[str]) -> str:
            value = value_of(placeholder[1])
            try:
                return format(
                    value, placeholder[2] or (".0f" if float(value).is_integer() else ".3g")
                )
            except ValueError as error:
                raise InputError(f"The lesson's {placeholder[0]} has no valid format.") from error

        return _PLACEHOLDER.sub(filled, text)
