"""The four papers as data: each one's experiment, its published figures and its claims."""

import csv
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from explorer.errors import unknown
from explorer.filesystem import bundled
from explorer.studies.study import Instance, Study
from explorer.studies.study_file import parse_study

PAPER_NAMES = ("age-moea-ii", "age-moea-pp", "dp-newton", "ts-moea-epf")
FORMS = ("quick", "sample", "full")


class PublishedKey(NamedTuple):
    indicator: str
    problem: str
    n_obj: int
    column: str


class PublishedValue(NamedTuple):
    """A published value, and the spread printed beside it if that is legible."""

    value: float
    spread: float | None


@dataclass(frozen=True)
class Claim:
    """That `method` beats `baseline`, with `n_obj` objectives or, if that is None, with any.

    Attributes:
        published: the paper's own count.
        majority: it is said to win on most problems, not merely more often than it loses.
        remark: what is known of why it fails here. It is shown only while it does.
    """

    method: str
    baseline: str
    indicator: str
    published: str
    n_obj: int | None = None
    majority: bool = True
    remark: str = ""


@dataclass(frozen=True)
class MissRemark:
    """What is known of a miss on these problems. It is shown only while one of them misses."""

    problems: list[str]
    text: str


@dataclass(frozen=True)
class Paper:
    """A folder of assets/papers/.

    Attributes:
        method: the column of the paper's own method.
        source: which tables the figures come from, and what they are.
        text: the study file of the full form.
        sample: the parts of the full form that the reproduction report runs. The first is the
            paper's method on all its problems of two and three objectives. The report shows no
            curves, so none are measured.
    """

    name: str
    title: str
    citation: str
    method: str
    source: str
    notes: tuple[str, ...]
    text: str
    full: Study
    quick: Study
    sample: tuple[Study, ...]
    claims: tuple[Claim, ...]
    remarks: tuple[MissRemark, ...]
    figures: Mapping[PublishedKey, PublishedValue]

    def parts(self, form: str) -> tuple[Study, ...]:
        """The studies of one of FORMS."""
        if form not in FORMS:
            raise unknown("form", form, FORMS)
        return {"quick": (self.quick,), "sample": self.sample, "full": (self.full,)}[form]

    def figure(self, indicator: str, instance: Instance, column: str) -> PublishedValue | None:
        problem = instance.problem
        return self.figures.get(PublishedKey(indicator, problem.name, problem.n_obj, column))


@cache
def get_paper(name: str) -> Paper:
    if name not in PAPER_NAMES:
        raise unknown("paper", name, PAPER_NAMES)
    folder = bundled("assets") / "papers" / name
    about = tomllib.loads((folder / "paper.toml").read_text(encoding="utf-8"))
    text = (folder / "study.toml").read_text(encoding="utf-8")
    full = parse_study(text)
    usual = {"method": about["method"], "indicator": full.indicators[0]}
    return Paper(
        name=name,
        title=about["title"],
        citation=about["citation"],
        method=about["method"],
        source=about["source"],
        notes=tuple(about["notes"]),
        text=text,
        full=full,
        quick=full.only(**about["quick"]),
        sample=tuple(replace(full.only(**part), curves=()) for part in about["report"]),
        claims=tuple(Claim(**usual | claim) for claim in about["claims"]),
        remarks=tuple(MissRemark(**remark) for remark in about.get("remarks", [])),
        figures=_figures(folder / "published.csv"),
    )


def _figures(path: Path) -> dict[PublishedKey, PublishedValue]:
    with path.open(encoding="utf-8", newline="") as file:
        return {
            PublishedKey(
                row["indicator"], row["problem"], int(row["n_obj"]), row["column"]
            ): PublishedValue(float(row["value"]), float(row["spread"]) if row["spread"] else None)
            for row in csv.DictReader(file)
        }
