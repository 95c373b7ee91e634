"""What the comments of COCO, MOEA Framework, Borg and Deb's NSGA-II say about the columns."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from explorer.files.columns.limits import Limit
from explorer.files.sheet import Column, Remark
from explorer.files.text.splitting import Comment

_RELATIONS = (
    ("LessThanOrEqual", "<="),
    ("LessThan", "<"),
    ("GreaterThanOrEqual", ">="),
    ("GreaterThan", ">"),
    ("Equal", "=="),
    ("NotEqual", "!="),
)


class Convention(NamedTuple):
    """`set_starts` lists the only lines that start a set, or is None if any comment does.

    `stated` has, by a column's name, the fields of its `Column` that the comments give.
    """

    names: list[str]
    remarks: list[Remark]
    set_starts: list[int] | None = None
    ragged: bool = False
    stated: Mapping[str, dict[str, Any]] = {}

    def applied_to(self, column: Column) -> Column:
        return column._replace(**self.stated.get(column.name, {}))


def recognise(comments: Sequence[Comment], width: int) -> Convention | None:
    """The convention of a file with these comments and rows of `width` cells, if it is known."""
    text = "\n".join(comment.text[:200] for comment in comments[:20_000])
    return _coco(text, comments, width) or _moea_framework(text, width) or _deb(text, width)


def _numbered(stem: str, count: int) -> list[str]:
    return [f"{stem}{number}" for number in range(1, count + 1)]


def _minimised(n_obj: int) -> dict[str, dict[str, Any]]:
    """For a program that can only minimise."""
    return {name: {"maximised": False} for name in _numbered("f", n_obj)}


def _coco(text: str, comments: Sequence[Comment], width: int) -> Convention | None:
    legend = re.search(
        r"^function eval.*\| *(\d{1,2}) objectives(?: *\| *(\d{1,3}) var)?", text, re.M
    )
    if not legend:
        return None
    n_obj = int(legend[1])
    n_var = max(int(legend[2] or 0), width - 1 - n_obj)
    return Convention(
        ["evaluation", *_numbered("f", n_obj), *_numbered("x", n_var)],
        [Remark("This is a COCO archive, with one set an instance.")],
        [comment.line for comment in comments if comment.text.startswith("instance")],
        ragged=True,
        stated=_minimised(n_obj),
    )


def _moea_framework(text: str, width: int) -> Convention | None:
    """Borg's files have the same layout: variables, objectives, constraints."""
    sizes = re.findall(
        r"^(?:number ?of ?)?(variables|objectives) *[=:] *(\d{1,5}) *$", text, re.M | re.I
    )
    counts = {kind.lower(): int(count) for kind, count in sizes}
    n_var, n_obj = counts.get("variables", 0), counts.get("objectives", 0)
    only_objectives = width == n_obj
    n_var *= not only_objectives
    if not n_obj or width < n_var + n_obj:
        return None
    constraints = _numbered("g", width - n_var - n_obj)
    names = _numbered("x", n_var) + _numbered("f", n_obj) + constraints
    if re.search(r"^borg", text, re.M | re.I):
        zero = {name: {"limits": (Limit(0, 0),)} for name in constraints}
        return Convention(
            names, [Remark("This is a result file of Borg.")], stated=zero | _minimised(n_obj)
        )
    remarks = [Remark("The comments give the columns, as in a result file of MOEA Framework.")]
    stated: dict[str, dict[str, Any]] = {}
    for number, way in re.findall(r"^Objective\.(\d+)\.Definition=(Max|Min)imize", text, re.M):
        stated[f"f{number}"] = {"maximised": way == "Max" and not only_objectives}
    if only_objectives and "Definition=Maximize" in text:
        negated = (
            "The header says Maximize, but in a file of objectives alone such values are negated "
            "already. They are minimised as they stand."
        )
        remarks.append(Remark(negated, doubtful=True))
    for number, *definition in re.findall(
        r'^Constraint\.(\d+)\.Definition=(\w+)\((?:".*",)?(.*)\)', text, re.M
    ):
        if limit := _limit(*definition):
            stated[f"g{number}"] = {"limits": (limit,)}
    return Convention(names, remarks, stated=stated)


def _limit(kind: str, arguments: str) -> Limit | None:
    """Of a definition such as LessThanOrEqual(0.0,1.0E-10), whose last number is a tolerance."""
    try:
        *ends, tolerance = map(float, arguments.split(","))
    except ValueError:
        return None
    if kind in ("Between", "Outside") and len(ends) == 2:
        return Limit(ends[0] - tolerance, ends[1] + tolerance, inside=kind == "Between")
    relation = dict(_RELATIONS).get(kind)
    return Limit.of_relation(relation, ends[0], tolerance) if relation and ends else None


def _deb(text: str, width: int) -> Convention | None:
    legend = re.search(
        r"^of objectives = (\d{1,2}), # of constraints = (\d{1,4}), # of real_var = (\d{1,4})",
        text,
        re.M,
    )
    if not legend:
        return None
    n_obj, n_con = int(legend[1]), int(legend[2])
    n_var = width - n_obj - n_con - 3  # bits included
    if n_var < int(legend[3]):
        return None
    names = _numbered("f", n_obj) + _numbered("g", n_con) + _numbered("x", n_var)
    remark = Remark("This is a file of Deb's NSGA-II, whose comment names the columns.")
    return Convention(
        [*names, "violation", "rank", "crowding distance"], [remark], stated=_minimised(n_obj)
    )
