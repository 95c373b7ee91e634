"""From a sheet to a front: the choice of objectives, directions and sets."""

from collections.abc import Sequence

import numpy as np

from explorer.arrays import Bools, Floats, Ints
from explorer.errors import InputError
from explorer.files.columns.constraints import Feasibility, Sign, feasibility
from explorer.files.columns.directions import (
    doubted_directions,
    stated_directions,
    without_direction,
)
from explorer.files.columns.lookup import Columns, as_list, position_of, positions_of
from explorer.files.columns.roles import is_variable, likely_roles, unfinished_trials
from explorer.files.front import Front
from explorer.files.sheet import Dropped, Remark, Sheet, line_list
from explorer.limits import MAX_OBJECTIVES, MIN_OBJECTIVES
from explorer.objectives import Objectives
from explorer.phrases import counted


def front_of(
    sheet: Sheet,
    objectives: Columns | None = None,
    maximise: Columns | None = None,
    group_by: Columns | None = None,
    name: str = "Your front",
    *,
    constraint_sign: Sign | None = None,
    keep_infeasible: bool = False,
) -> Front:
    """The front in `sheet`. A choice that is None is made from the columns' names and values."""
    roles = likely_roles(sheet)
    if objectives is None and roles.refusal:
        raise InputError(roles.refusal)
    chosen = list(roles.objectives) if objectives is None else positions_of(sheet, objectives)
    remarks = [*sheet.remarks, *roles.remarks]
    if objectives is not None:
        remarks = [r for r in sheet.remarks if not (r.option and r.option.name == "objectives")]
    _check_objectives(sheet, chosen, remarks)
    if group_by is None:
        groups = [position for position in roles.groups if position not in chosen]
    else:
        groups = positions_of(sheet, group_by)

    F = np.column_stack([sheet.columns[position].numbers for position in chosen])
    kept, dropped = _usable_rows(sheet, chosen, F)
    set_of, set_names = _sets(sheet, groups, np.flatnonzero(kept))
    if len(set_names) > 1:
        marks = [repr(sheet.labels[position]) for position in groups]
        marks += ["breaks between rows"] * bool(np.ptp(sheet.blocks))
        remarks.append(Remark(f"{len(set_names):,} sets are told apart by {' and '.join(marks)}."))
    verdict = feasibility(sheet, chosen, constraint_sign)
    directions = stated_directions(sheet)
    stated = [directions[position] for position in chosen]
    named = _objectives(sheet, chosen, list(map(bool, stated)) if maximise is None else maximise)
    if maximise is None:
        unstated = [j for j, direction in enumerate(stated) if direction is None]
        remarks += doubted_directions(F[kept & (verdict.violation == 0)], named, unstated)
    others = {
        label: column
        for position, (label, column) in enumerate(zip(sheet.labels, sheet.columns, strict=True))
        if position not in chosen
    }
    cells = {
        label: np.asarray(column.cells, dtype=float if column.is_numeric else object)
        for label, column in others.items()
    }
    return Front(
        name=name,
        F=F[kept],
        objectives=named,
        columns=tuple(chosen),
        set_of=set_of,
        set_names=set_names,
        lines=sheet.lines[kept],
        dropped=(*sheet.dropped, *dropped),
        remarks=(*remarks, *verdict.remarks, *_cautions(sheet, kept, verdict, keep_infeasible)),
        other_columns={
            label: values[kept] for label, values in {**sheet.headings, **cells}.items()
        },
        variables=tuple(label for label, column in others.items() if is_variable(column)),
        violation=verdict.violation[kept] if verdict.columns else None,
        keep_infeasible=keep_infeasible,
        lists_trials=unfinished_trials(sheet) is not None,
        blocks=sheet.blocks[kept],
    )


def _cautions(sheet: Sheet, kept: Bools, verdict: Feasibility, keep: bool) -> list[Remark]:
    remarks = []
    if unfinished_trials(sheet) is not None and not any(c.role for c in sheet.columns):
        remarks.append(Remark("This is an Optuna export, which does not hold the directions."))
    if lines := sheet.lines[kept & (verdict.violation > 0)].tolist():
        by = ", ".join(map(repr, verdict.columns[:6]))
        found = f"{counted(len(lines), 'infeasible row')} ({line_list(lines)}), going by {by}"
        fate = "counted like any other" if keep else "left out of the front"
        remarks.append(Remark(f"{found}: {fate}.", doubtful=not keep))
    return remarks


def _check_objectives(sheet: Sheet, chosen: list[int], remarks: Sequence[Remark]) -> None:
    if len(set(chosen)) < len(chosen):
        raise InputError("A column is chosen twice as an objective. Choose each once.")
    if MIN_OBJECTIVES <= len(chosen) <= MAX_OBJECTIVES:
        return
    remedy = "Choose the objective columns."
    if len(chosen) < MIN_OBJECTIVES:
        remedy = next((remark.text for remark in reversed(remarks) if remark.doubtful), remedy)
    elif MIN_OBJECTIVES <= len(sheet.lines) <= MAX_OBJECTIVES:
        remedy += " If each column is a point, have the table transposed."
    raise InputError(
        f"A front has {MIN_OBJECTIVES} to {MAX_OBJECTIVES} objectives, not {len(chosen)}. {remedy}"
    )


def _objectives(sheet: Sheet, chosen: list[int], maximise: Columns) -> Objectives:
    labels = [sheet.labels[position] for position in chosen]
    if any(sheet.columns[position].name for position in chosen):
        bare = tuple(map(without_direction, labels))
        names = bare if len(set(bare)) == len(bare) else tuple(labels)
    else:
        names = Objectives.numbered(len(chosen)).names
    wanted = [maximise] * len(chosen) if isinstance(maximise, bool) else as_list(maximise)
    if wanted and all(isinstance(flag, bool | np.bool_) for flag in wanted):
        if len(wanted) != len(chosen):
            raise InputError(f"maximise needs one flag for each of the {len(chosen)} objectives.")
        return Objectives(names, tuple(map(bool, wanted)))
    positions = {chosen[names.index(c)] if c in names else position_of(sheet, c) for c in wanted}
    for position in positions.difference(chosen):
        raise InputError(
            f"{sheet.labels[position]!r} is not an objective, so it cannot be maximised. "
            f"The objectives are {', '.join(map(repr, labels))}."
        )
    return Objectives(names, tuple(position in positions for position in chosen))


def _usable_rows(sheet: Sheet, chosen: list[int], F: Floats) -> tuple[Bools, list[Dropped]]:
    faults = {
        f"{sheet.labels[position]!r} is not a finite number": ~np.isfinite(column)
        for position, column in zip(chosen, F.T, strict=True)
    }
    if (unfinished := unfinished_trials(sheet)) is not None:
        faults = {"the trial did not complete": unfinished, **faults}
    kept, dropped = np.ones(len(F), dtype=bool), []
    for reason, faulty in faults.items():
        if (lines := sheet.lines[kept & faulty]).size:
            dropped.append(Dropped(reason, tuple(lines.tolist())))
        kept &= ~faulty
    if not kept.any():
        raise InputError(f"No row is left. {dropped[-1]} Choose other objective columns.")
    return kept, dropped


def _sets(sheet: Sheet, groups: list[int], rows: Ints) -> tuple[Ints, tuple[str, ...]]:
    """Each row's set, numbered in order of appearance, and the names of the sets."""
    blocks = np.unique(sheet.blocks[rows], return_inverse=True)[1]
    if not groups:
        return blocks, tuple(f"set {block + 1}" for block in range(blocks[-1] + 1))
    parts = []
    for position in groups:
        column, label = sheet.columns[position], sheet.labels[position]
        if column.text is None:
            parts.append([f"{label} {value:.15g}" for value in column.numbers[rows].tolist()])
        else:
            parts.append([column.text[row] or f"no {label}" for row in rows.tolist()])
    keys = list(zip(*parts, strict=True))
    if len(set(zip(keys, blocks.tolist(), strict=True))) > len(set(keys)):
        keys = [(*key, f"part {block + 1}") for key, block in zip(keys, blocks, strict=True)]
    numbers = {key: number for number, key in enumerate(dict.fromkeys(keys))}
    return np.array([numbers[key] for key in keys]), tuple(map(", ".join, numbers))
