"""`pareto-explorer fit`: read a front and report its shape."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from explorer.commands.file_options import (
    ConstraintSign,
    GroupColumns,
    Limits,
    MaximisedColumns,
    ObjectiveColumns,
    SheetName,
    VariableColumns,
    column_list,
    print_warnings,
)
from explorer.phrases import printable

if TYPE_CHECKING:
    from explorer.files.front import Front
    from explorer.files.summary import Summary


def fit(
    file: Annotated[
        Path, typer.Argument(help="Text, JSON, .xlsx, Parquet, NumPy, .mat or Optuna's.")
    ],
    objectives: ObjectiveColumns = None,
    maximise: MaximisedColumns = None,
    variables: VariableColumns = None,
    constraints: Limits = None,
    group_by: GroupColumns = None,
    sets: Annotated[
        list[int] | None, typer.Option("--set", help="Fit only this set, counted from 1.")
    ] = None,
    sheet: SheetName = None,
    decimal: Annotated[str | None, typer.Option(help="The decimal mark: . or ,")] = None,
    encoding: Annotated[str | None, typer.Option(help="Such as cp1250.")] = None,
    header: Annotated[bool | None, typer.Option(help="Whether the first row holds names.")] = None,
    transpose: Annotated[bool | None, typer.Option(help="Whether each column is a point.")] = None,
    constraint_sign: ConstraintSign = None,
    keep_infeasible: Annotated[
        bool, typer.Option("--keep-infeasible", help="Let infeasible rows be on the front.")
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Read a front and report its shape."""
    from explorer.files.reader import Reading
    from explorer.files.sheet import Hints
    from explorer.files.summary import summarise
    from explorer.parameters import whole_number

    front = Reading(
        column_list(objectives),
        column_list(maximise),
        column_list(group_by),
        sheet,
        Hints(decimal, encoding, header),
        transpose,
        constraint_sign,
        keep_infeasible,
        column_list(variables),
        constraints,
    ).front(file)
    if sets:
        count = len(front.set_names)
        front = front.only(whole_number("--set", number, 1, count) - 1 for number in sets)
    print_warnings(front.warnings)
    summary = summarise(front)
    print(json.dumps(_record(front, summary)) if as_json else _report(front, summary))


def _report(front: "Front", summary: "Summary") -> str:
    from explorer.files.columns.directions import directions_in_words
    from explorer.geometry.shape.conflicts import conflicts_of

    lines = [
        f"{front.name}: {summary.counts}",
        *(remark.text for remark in front.remarks if not remark.doubtful),
        f"Objectives: {', '.join(front.objectives.labels)}",
        directions_in_words(front.objectives),
    ]
    if len(front.set_names) > 1:
        lines.append(f"{len(front.set_names):,} sets are fitted together. --set N fits one.")
    if front.guesses:
        lines.append("This reading is a guess, and what follows rests on it. See the warning.")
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
        "far_lines": front.lines[shape.far].tolist(),
        "conflicts": [[front.names[a], front.names[b]] for a, b in conflicts.pairs],
        "redundant": [front.names[j] for j in conflicts.redundant],
        "n_obj": len(front.objectives),
        "objectives": front.names,
        "maximise": front.objectives.maximise,
        "rows": len(front.F),
        "non_dominated": summary.non_dominated,
        "dominated": summary.dominated,
        "duplicates": summary.duplicates,
        "infeasible": int(front.infeasible.sum()),
        "sets": len(front.set_names),
        "set_names": front.set_names,
        "dropped": [dropped._asdict() for dropped in front.dropped],
        "warnings": front.warnings,
    }
