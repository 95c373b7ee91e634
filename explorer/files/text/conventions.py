"""What the comments of COCO, MOEA Framework and Deb's NSGA-II files say about their columns."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from explorer.files.sheet import Remark
from explorer.files.text.splitting import Comment


class Convention(NamedTuple):
    """`set_starts` lists the only lines that start a set, or is None if any comment does."""

    names: list[str]
    remarks: list[Remark]
    set_starts: list[int] | None = None
    ragged: bool = False


def recognise(comments: Sequence[Comment], width: int) -> Convention | None:
    """The convention of a file with these comments and rows of `width` cells, if it is known."""
    text = "\n".join(comment.text[:200] for comment in comments[:20_000])
    return _coco(text, comments, width) or _moea_framework(text, width) or _deb(text, width)


def _numbered(stem: str, count: int) -> list[str]:
    return [f"{stem}{number}" for number in range(1, count + 1)]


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
    )


def _moea_framework(text: str, width: int) -> Convention | None:
    counts = dict(re.findall(r"^(?:NumberOf)?(Variables|Objectives) *= *(\d{1,5})\b", text, re.M))
    n_var, n_obj = int(counts.get("Variables", 0)), int(counts.get("Objectives", 0))
    if width == n_obj:
        n_var = 0
    if not n_obj or width < n_var + n_obj:
        return None
    names = _numbered("x", n_var) + _numbered("f", n_obj) + _numbered("g", width - n_var - n_obj)
    remarks = [Remark("This is an MOEA Framework result file.")]
    if re.search(r"^Objective\.\d+\.Definition=Maximize", text, re.M):
        remarks.append(
            Remark(
                "The header says Maximize, but MOEA Framework files can hold such objectives "
                "negated. They are minimised as they stand: check their signs.",
                doubtful=True,
            )
        )
    return Convention(names, remarks)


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
    return Convention([*names, "violation", "rank", "crowding distance"], [remark])
