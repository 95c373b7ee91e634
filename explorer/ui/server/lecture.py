"""What the lecturer shows to the guests who follow, and their anonymous predictions."""

import gzip
import json
import threading
from collections import Counter
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from explorer.errors import InputError


@dataclass(frozen=True)
class Question:
    """A lesson's step. `answer` is empty until the lecturer shows it, and `text` then explains."""

    key: str
    title: str
    text: str
    options: list[str]
    answer: str = ""


@dataclass(frozen=True)
class Slide:
    """The lecturer's page. `page` and `query` are where a guest goes who breaks away."""

    title: str = "The lecturer is not leading now."
    page: str = "run"
    query: dict[str, str] = field(default_factory=dict)
    findings: list[str] = field(default_factory=list)
    pictures: list[dict[str, Any]] = field(default_factory=list)
    question: Question | None = None
    marked: tuple[int, ...] = ()
    hidden: tuple[str, ...] = ()


class Lecture:
    """Only the host's pages call `lead` and `show`. Guests get `packed`, the same for them all."""

    def __init__(self) -> None:
        self.is_led, self.slide, self.version, self.packed = False, Slide(""), 0, b""
        self._predictions: dict[str, dict[str, int]] = {}
        self._lock = threading.Lock()
        self.show(Slide())

    def lead(self, leading: bool) -> None:
        """Each time the lecturer begins, the tallies start from nothing."""
        self.is_led, self._predictions = leading, {}
        self.show(Slide())

    def show(self, slide: Slide) -> None:
        with self._lock:
            if slide == self.slide:
                return
            self.slide, question = slide, slide.question
            tally = self.tally(question) if question and question.answer else None
            seen = asdict(replace(slide, query={})) | {"version": self.version + 1, "tally": tally}
            self.packed = gzip.compress(json.dumps(seen).encode(), 1)
            self.version += 1

    def predict(self, visitor_id: str, key: str, option: int) -> None:
        """A visitor's later prediction replaces the earlier one."""
        with self._lock:
            question = self.slide.question
            if question is None or question.key != key or question.answer:
                raise InputError("This question is closed.")
            if not 0 <= option < len(question.options):
                raise InputError("That is not one of its options.")
            self._predictions.setdefault(key, {})[visitor_id] = option

    def prediction_of(self, visitor_id: str) -> int:
        """For the question on screen, or -1."""
        question = self.slide.question
        return self._predictions.get(question.key, {}).get(visitor_id, -1) if question else -1

    def tally(self, question: Question) -> list[int]:
        counts = Counter(list(self._predictions.get(question.key, {}).values()))
        return [counts[option] for option in range(len(question.options))]
