"""The Sandbox in an address, such as `source=sandbox&at=A:1,9;B:4,4;C:6,5&keep=2&show=why,hv`.

Coordinates stand there with their original signs. docs/sandbox.md lists the names.
"""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from types import MappingProxyType
from typing import Any
from urllib.parse import parse_qsl, unquote

import numpy as np

from explorer.analysis.sandbox.state import (
    CONTOURS,
    IGD_FRONTS,
    LARGEST_VALUE,
    LAYERS,
    MOST_POINTS,
    LpFront,
    Sandbox,
    free_names,
)
from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.geometry.lp.sandbox import RANGES, SANDBOX, sandbox_front
from explorer.limits import MAX_OBJECTIVES
from explorer.objectives import Objectives

PRESETS = MappingProxyType(
    {
        "fronts": (
            "Eight points, three dominated",
            "at=A:1,9;B:2,6;C:3,5;D:6,2.5;E:9,1;F:4,8;G:7,5;H:8,8&keep=4",
        ),
        "convex": ("A convex front", "at=1,9;1.3,6.3;2,4.3;3,3;4.3,2;6.3,1.3;9,1&keep=5"),
        "concave": ("A concave front", "at=1,9;3.1,8.7;5,7.9;6.7,6.7;7.9,5;8.7,3.1;9,1&keep=5"),
        "clump": (
            "A clump and a gap",
            "at=1,9;1.8,7.4;2.2,6.9;2.6,6.5;3,6;3.5,5.6;7,2.4;9,1&keep=5",
        ),
        "pieces": (
            "Two pieces",
            "at=0.5,9.5;1,8.3;1.6,7.3;2.3,6.5;3,6;6,3.5;6.6,2.4;7.4,1.6;8.4,1;9.5,0.6&keep=6",
        ),
        "three": (
            "Three objectives",
            "at=9,1,1;1,9,1;1,1,9;6,6,2;2,6,6;6,2,6;5,5,5;5.5,5,4.5;7,7,7&keep=6",
        ),
    }
)
"""For each word, a title and an address."""
_MAXIMISED, _NONE, _MOST_WEIGHTS = " (max)", "none", 12
_RESERVED = str.maketrans({character: f"%{ord(character):02X}" for character in "%:;,"})
_FIELDS = MappingProxyType(
    {"thin": "rule", "show": "layers", "weight": "weights"}
    | {name: name for name in ("keep", "chosen", "box", "hv_point", "igd_front", "contour")}
)
OF_POINTS = ("at", "preset", *SANDBOX)
NAMES = (*OF_POINTS, "titles", *_FIELDS)


def from_query(query: Mapping[str, str], points: Sandbox | None = None) -> Sandbox:
    """The given `points`, else those of `at`, else of `preset`, else a made-up Lp front."""
    if "preset" in query:
        word = _read(query, "preset", lambda text: _one_of(text, PRESETS))
        query = dict(parse_qsl(PRESETS[word][1])) | dict(query)
    sandbox = points or (_given_points(query) if "at" in query else lp_sandbox(_lp_front(query)))
    readers = _readers(sandbox)
    settings = {
        _FIELDS[name]: _read(query, name, readers[name]) for name in _FIELDS if name in query
    }
    return replace(sandbox, **settings)


def to_query(sandbox: Sandbox) -> dict[str, str]:
    """The shortest address that `from_query` reads back exactly, without `source`."""
    plain = Sandbox.of(sandbox.F, sandbox.names, sandbox.objectives)
    usual = _settings(plain)
    settings = {name: text for name, text in _settings(sandbox).items() if text != usual.get(name)}
    if sandbox.lp:
        made = sandbox.lp._asdict().items()
        return {name: f"{value:g}" for name, value in made if value != SANDBOX[name]} | settings
    places = _rows_text(sandbox.objectives.flip(sandbox.F)).split(";")
    named = zip(sandbox.names, places, strict=True)
    query = {"at": ";".join(f"{name.translate(_RESERVED)}:{place}" for name, place in named)}
    if sandbox.objectives != Objectives.numbered(len(sandbox.objectives)):
        query["titles"] = _words_text(sandbox.objectives.labels)
    return query | settings


def lp_sandbox(lp: LpFront) -> Sandbox:
    F = sandbox_front(lp.true_p, lp.objectives, lp.points, noise=lp.noise / 100)
    return replace(Sandbox.of(F, [f"#{row}" for row in range(len(F))]), lp=lp)


def _read(query: Mapping[str, str], name: str, reader: Callable[[str], Any]) -> Any:
    """A reader's ValueError says what it expects."""
    text = str(query[name])
    try:
        return reader(text)
    except InputError:
        raise
    except ValueError as error:
        shown = text if len(text) <= 60 else f"{text[:60]}…"
        raise InputError(f"The address has {name}={shown}, not {error}.") from None


def _lp_front(query: Mapping[str, str]) -> LpFront:
    def setting(name: str) -> Any:
        if name not in query:
            return SANDBOX[name]
        return _read(query, name, lambda text: _number(text, *RANGES[name]))

    return LpFront(*map(setting, SANDBOX))


def _given_points(query: Mapping[str, str]) -> Sandbox:
    labels = [point.rpartition(":") for point in str(query["at"]).split(";") if point.strip()]
    signed = _read(query, "at", lambda _: _rows(";".join(place for *_, place in labels)))
    given = [unquote(name).strip() for name, *_ in labels]
    spare = iter(free_names(len(given), given))
    objectives = Objectives.numbered(signed.shape[1])
    if "titles" in query:
        objectives = _read(query, "titles", lambda text: _objectives(text, signed.shape[1]))
    return Sandbox.of(objectives.flip(signed), [name or next(spare) for name in given], objectives)


def _readers(sandbox: Sandbox) -> dict[str, Callable[[str], Any]]:
    def points(text: str, count: int | None = None) -> Floats:
        rows = _rows(text)
        if rows.shape[1] != len(sandbox.objectives) or count not in (None, len(rows)):
            raise ValueError(f"{count or 'some'} point(s) of {len(sandbox.objectives)} numbers")
        return sandbox.objectives.flip(rows)

    def box(text: str) -> Floats:
        corners = np.sort(points(text, 2), axis=0)
        if (corners[0] == corners[1]).any():
            raise ValueError("two opposite corners")
        return corners

    def weights(text: str) -> tuple[float, ...]:
        if text.count(",") >= _MOST_WEIGHTS:
            raise ValueError(f"up to {_MOST_WEIGHTS} weights")
        return tuple(_number(each, 0.0, 1.0) for each in text.split(","))

    return {
        "thin": str,
        "keep": lambda text: _number(text, 1, MOST_POINTS),
        "show": lambda text: () if text == _NONE else _some_of(text, LAYERS),
        "chosen": lambda text: _some_of(text, sandbox.names)[-2:],
        "box": box,
        "hv_point": lambda text: points(text, 1)[0],
        "igd_front": lambda text: points(text) if "," in text else _one_of(text, IGD_FRONTS),
        "weight": weights,
        "contour": lambda text: _one_of(text, CONTOURS),
    }


def _settings(sandbox: Sandbox) -> dict[str, str]:
    def points(F: Floats) -> str:
        return _rows_text(sandbox.objectives.flip(np.atleast_2d(F)))

    front = sandbox.igd_front
    texts = {
        "thin": sandbox.rule,
        "keep": str(sandbox.keep or ""),
        "show": "" if sandbox.layers is None else ",".join(sandbox.layers) or _NONE,
        "chosen": _words_text(sandbox.chosen),
        "box": points(sandbox.box),
        "hv_point": "" if sandbox.hv_point is None else points(sandbox.hv_point),
        "igd_front": front if isinstance(front, str) else points(front),
        "weight": _rows_text(np.array([sandbox.weights])),
        "contour": sandbox.contour,
    }
    return {name: text for name, text in texts.items() if text}


def _number(text: str, low: float, high: float) -> float:
    try:
        if low <= (value := type(low)(text)) <= high:
            return value
    except ValueError:
        pass
    raise ValueError(f"a number from {low:g} to {high:g}")


def _rows(text: str) -> Floats:
    try:
        rows = np.array([[float(x) for x in row.split(",")] for row in text.split(";")])
        fits = 2 <= rows.shape[1] <= MAX_OBJECTIVES and len(rows) <= MOST_POINTS
        if fits and (np.abs(rows) <= LARGEST_VALUE).all():
            return rows
    except ValueError:
        pass
    raise ValueError(f"up to {MOST_POINTS:,} points such as 1,9;4,4, each of as many numbers")


def _rows_text(rows: Floats) -> str:
    texts = ([repr(x + 0.0).removesuffix(".0") for x in row] for row in rows.tolist())
    return ";".join(",".join(row) for row in texts).replace("e+", "e")


def _words_text(words: Collection[str]) -> str:
    return ",".join(word.translate(_RESERVED) for word in words)


def _one_of(word: str, words: Collection[str]) -> str:
    if word not in words:
        raise ValueError(f"one of {', '.join(list(words)[:12])}{' …' * (len(words) > 12)}")
    return word


def _some_of(text: str, words: Collection[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(_one_of(unquote(word), words) for word in text.split(",")))


def _objectives(text: str, count: int) -> Objectives:
    labels = [unquote(label).strip() for label in text.split(",")]
    names = tuple(label.removesuffix(_MAXIMISED) for label in labels)
    if len(set(names)) != count or len(names) != count or not all(names):
        raise ValueError(f"{count} different titles")
    return Objectives(names, tuple(label.endswith(_MAXIMISED) for label in labels))
