"""A lesson file. docs/teaching.md describes the format."""

import operator
import re
import sys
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
from explorer.toml_reader import Section, one_of, read_toml, text_or_blank, texts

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
    return [path for folder in folders for path in sorted(folder.glob("*.toml"), key=_place)]


def _place(path: Path) -> tuple[int, str]:
    """So that lesson 10 follows lesson 9."""
    number = path.stem.partition("-")[0]
    return int(number) if number.isdecimal() else sys.maxsize, path.name


def read_lesson(path: Path) -> Lesson:
    try:
        top = read_toml(path.read_text(encoding="utf-8"), "version", VERSION)
        top.allow(("version", "title", "summary", "step"))
        title, summary = (top.need(key, text_or_blank) for key in ("title", "summary"))
        return Lesson(path.stem, title, summary, tuple(map(_step, top.sections("step"))))
    except (OSError, UnicodeError, InputError) as error:
        raise InputError(f"The lesson {path.name} cannot be read. {error}") from error


def _step(table: Section) -> LessonStep:
    table.allow([key.name for key in fields(LessonStep)])
    step = LessonStep(
        page=table.need("page", one_of("page", dict(PAGES))),
        address=table.need("address", text_or_blank),
        look=table.need("look", text_or_blank),
        question=table.need("question", text_or_blank),
        options=table.need("options", texts),
        answer=table.need("answer", text_or_blank),
        explanation=table.need("explanation", text_or_blank),
        claims=table.need("claims", _claims),
        then=table.get("then", text_or_blank, ""),
        mark=table.get("mark", texts, []),
        hide=table.several("hide", one_of("part to hide", HIDEABLE)),
    )
    if step.answer not in step.options:
        raise InputError(f"{table.name_of('answer')}: It is not one of its options.")
    return step


def _claims(value: object) -> list[str]:
    claims = texts(value)
    for claim in claims:
        if not _CLAIM.fullmatch(claim):
            raise InputError(f"{claim!r} is not a comparison such as 'fit.p < 1'.")
    return claims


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
