"""What the lecturer shows to the guests who follow, and their anonymous predictions."""

import gzip
import json
import threading
from collections import Counter, defaultdict
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

from explorer.errors import InputError


@dataclass(frozen=True)
class Question:
    """A lesson's step. `answer` and `explanation` are empty until the lecturer shows them."""

    key: str
    title: str
    text: str
    options: list[str]
    answer: str = ""
    explanation: str = ""


@dataclass(frozen=True)
class Slide:
    """The lecturer's page. `page` and `query` are where a guest goes who breaks away.

    Attributes:
        position: where the page stands in time, such as "Generation 12 of 200".
        remarks: what the page says of the point that was clicked.
    """

    title: str = "The lecturer is not leading now."
    page: str = "run"
    query: dict[str, str] = field(default_factory=dict)
    findings: list[str] = field(default_factory=list)
    pictures: list[dict[str, Any]] = field(default_factory=list)
    question: Question | None = None
    position: str = ""
    remarks: list[str] = field(default_factory=list)
    marked: list[int] = field(default_factory=list)


@dataclass
class _Poll:
    """One question's options by visitor. Those in `final` have seen the answer by themselves."""

    predictions: dict[str, int] = field(default_factory=dict)
    final: list[str] = field(default_factory=list)
    closed: bool = False


class Lecture:
    """Only the host's pages call `lead` and `show`. Guests get `packed`, the same for them all."""

    def __init__(self) -> None:
        self.is_led, self.slide, self.version, self.packed = False, Slide(""), 0, b""
        self._polls: defaultdict[str, _Poll] = defaultdict(_Poll)
        self._lock = threading.RLock()
        self.show(Slide())

    def lead(self, leading: bool) -> None:
        """Each time the lecturer begins, the tallies start from nothing."""
        with self._lock:
            self.is_led = leading
            self._polls.clear()
            self.show(Slide())

    def show(self, slide: Slide) -> None:
        with self._lock:
            if slide == self.slide:
                return
            self.slide, question, tally = slide, slide.question, None
            if question and question.answer:
                self.close(question.key)
                tally = self.tally(question)
            seen = asdict(replace(slide, query={})) | {"version": self.version + 1, "tally": tally}
            self.packed = gzip.compress(json.dumps(seen).encode(), 1)
            self.version += 1

    def close(self, key: str) -> None:
        with self._lock:
            self._polls[key].closed = True

    def is_closed(self, key: str) -> bool:
        return self._polls.get(key, _Poll()).closed

    def ask_again(self, key: str) -> None:
        with self._lock:
            self._polls.pop(key, None)

    def predict(self, visitor_id: str, key: str, option: int) -> None:
        """A visitor's later prediction replaces the earlier one."""
        with self._lock:
            question = self.slide.question
            if question is None or question.key != key or self.is_closed(key):
                raise InputError("This question is closed.")
            if not 0 <= option < len(question.options):
                raise InputError("That is not one of its options.")
            if visitor_id in self._polls[key].final:
                raise InputError("You have seen the answer, so what you predicted before stands.")
            self._polls[key].predictions[visitor_id] = option

    def predict_finally(self, visitor_id: str, key: str, option: int) -> None:
        """For a guest who is about to see the answer on a page of their own."""
        with self._lock:
            poll = self._polls[key]
            if self.is_led and not poll.closed and visitor_id not in poll.final:
                poll.predictions[visitor_id] = option
                poll.final.append(visitor_id)

    def prediction_of(self, visitor_id: str) -> int:
        """For the question on screen, or -1."""
        key = question.key if (question := self.slide.question) else ""
        return self._polls.get(key, _Poll()).predictions.get(visitor_id, -1)

    def tally(self, question: Question) -> list[int]:
        with self._lock:
            counts = Counter(self._polls.get(question.key, _Poll()).predictions.values())
        return [counts[option] for option in range(len(question.options))]

    def to_dict(self) -> dict[str, Any]:
        with self._lock:
            polls = {key: asdict(poll) for key, poll in self._polls.items()}
            return {"is_led": self.is_led, "slide": asdict(self.slide), "polls": polls}

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> Self:
        lecture, slide = cls(), Slide(**stored["slide"])
        lecture.is_led = stored["is_led"]
        lecture._polls.update({key: _Poll(**poll) for key, poll in stored["polls"].items()})
        question = stored["slide"]["question"]
        lecture.show(replace(slide, question=Question(**question) if question else None))
        return lecture
