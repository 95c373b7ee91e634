"""`pareto-explorer fit`: read a front and report its shape."""

import json
import sys
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from explorer.phrases import printable

if TYPE_CHECKING:
    from explorer.files.front import Front
    from explorer.files.summary import Summary


def _columns_option(*flags: str, what: str) -> Any:
    words = f"{what}: names, or positions from 0, between commas."
    return typer.Option(*flags, metavar="COLUMNS", help=words)


def fit(
    file: Annotated[Path, typer.Argument(help="Text, .xlsx, .npy, .npz or .mat.")],
    objectives: Annotated[str | None, _columns_option(what="The objectives")] = None,
    maximise: Annotated[
        str | None, _columns_option("--maximise", "--maximize", what="The maximised objectives")
    ] = None,
    group_by: Annotated[str | None, _columns_option(what="What tells sets apart")] = None,
    sets: Annotated[
        list[int] | None, typer.Option("--set", help="Fit only this set, counted from 1.")
    ] = None,
    sheet: Annotated[str | None, typer.Option(help="The worksheet or matrix.")] = None,
    decimal: Annotated[str | None, typer.Option(help="The decimal mark: . or ,")] = None,
    encoding: Annotated[str | None, typer.Option(help="Such as cp1250.")] = None,
    header: Annotated[bool | None, typer.Option(help="Whether the first row holds names.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Read a front and report its shape."""
    from explorer.files.reader import FrontWarning, read_front
    from explorer.files.summary import summarise
    from explorer.parameters import whole_number

    with warnings.catch_warnings(action="ignore", category=FrontWarning):
        front = read_front(
            file,
            _columns(objectives),
            _columns(maximise),
            group_by=_columns(group_by),
            sheet=sheet,
            decimal=decimal,
            encoding=encoding,
            header=header,
        )
    if sets:
        count = len(front.set_names)
        front = front.only(whole_number("--set", number, 1, count) - 1 for number in sets)
    for warning in front.warnings:
        print("warning:", printable(warning), file=sys.stderr)
    summary = summarise(front)
    print(json.dumps(_record(front, summary)) if as_json else _report(front, summary))


def _columns(text: str | None) -> list[str] | None:
    """Split as a CSV row is, so that a name with a comma can be given in quotes."""
    from explorer.files.splitting import split_line

    return None if text is None else [name for name in split_line(text, ",") if name]


def _report(front: "Front", summary: "Summary") -> str:
    from explorer.geometry.shape.conflicts import conflicts_of

    lines = [
        f"{front.name}: {summary.counts}",
        *(remark.text for remark in front.remarks if not remark.doubtful),
        f"Objectives: {', '.join(front.objectives.labels)}",
    ]
    if len(front.set_names) > 1:
        lines.append(f"{len(front.set_names):,} sets are fitted together. --set N fits one.")
    shape = summary.shape
    lines += (
        [shape.sentence, conflicts_of(shape).sentence] if len(front.best) > 2 else [shape.sentence]
    )
    for row in shape.knees:
        values = (
            f"{name} = {value:.5g}" for name, value in zip(front.names, front.F[row], strict=True)
        )
        lines.append(f"Knee on line {front.lines[row]}: {', '.join(values)}")
    return "\n".join(map(printable, lines))


def _record(front: "Front", summary: "Summary") -> dict[str, object]:
    from explorer.geometry.shape.conflicts import conflicts_of
    from explorer.geometry.shape.lp_faults import lp_faults

    fitted, shape = summary.fit, summary.shape
    exponents, conflicts = shape.exponents, conflicts_of(shape)
    return {
        "p": fitted and fitted.p,
        "status": fitted.status.label if fitted else "not estimable",
        "error": fitted and fitted.error,
        "verdict": shape.sentence,
        "faults": lp_faults(shape, fitted),
        "sentence": shape.sentence,
        "pieces": len(shape.dimensions),
        "dimensions": shape.dimensions,
        "family": shape.family,
        "exponents": None
        if exponents is None
        else [None if p != p else p for p in exponents.tolist()],
        "family_error": shape.error,
        "noise": shape.noise,
        "knees": [
            {"line": int(front.lines[row]), "values": front.F[row].tolist()} for row in shape.knees
        ],
        "conflicts": [[front.names[a], front.names[b]] for a, b in conflicts.pairs],
        "redundant": [front.names[j] for j in conflicts.redundant],
        "n_obj": len(front.objectives),
        "objectives": front.names,
        "maximise": front.objectives.maximise,
        "rows": len(front.F),
        "non_dominated": summary.non_dominated,
        "dominated": summary.dominated,
        "duplicates": summary.duplicates,
        "sets": len(front.set_names),
        "set_names": front.set_names,
        "dropped": [dropped._asdict() for dropped in front.dropped],
        "warnings": front.warnings,
    }
