"""What `pareto-explorer run` prints and writes: its summary, its result and its checkpoints."""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from explorer.errors import InputError
from explorer.filesystem import atomic_write
from explorer.limits import MAX_VALUE

if TYPE_CHECKING:
    from explorer.algorithms.solutions import Solutions
    from explorer.arrays import Floats
    from explorer.indicators import Yardstick
    from explorer.runs.record import Run


def report(
    record: "Run", out: Path | None, archive: int | None, *, variables: bool, cut_short: bool
) -> None:
    """Files come first, as a closed pipe ends the command. `archive` is a number of points."""
    result = record.archive(archive) if archive else record.last.front()
    try:
        written = _write(record, result, out, variables, cut_short=cut_short) if out else []
    finally:
        print(_summary(record), *[_archive_summary(record, result)] if archive else [], sep="\n")
    for line in written:
        print(line)


def _summary(record: "Run") -> str:
    import numpy as np

    from explorer.algorithms.wording import no_feasible_solution
    from explorer.runs.cautions import cautions

    spec, F = record.spec, record.F
    lines = [
        f"{spec.title}: population {spec.real_pop_size}, {len(record):,} generations, "
        f"{record.evaluations:,} evaluations, seed {spec.seed}"
    ]
    lines += filter(None, [record.ending, *cautions(record)])
    if invalid := int(np.isinf(record.solutions.violation).sum()):
        causes = f"NaN or infinity, or passed ±{MAX_VALUE:g},"
        lines.append(f"{invalid:,} evaluations gave {causes} and count as infeasible")
    yardstick = record.yardstick()
    if yardstick is None or not len(F):
        return "\n".join([*lines, no_feasible_solution(record.last.violation)])
    reference = ", ".join(f"{value:.4g}" for value in record.objectives.flip(yardstick.box(F)[1]))
    lines.append(f"{len(F)} non-dominated points")
    lines.append(_scores(yardstick, F))
    unknown = "; no true front is known" if yardstick.front is None else ""
    return "\n".join([*lines, f"HV's reference point is ({reference}){unknown}"])


def _archive_summary(record: "Run", chosen: "Solutions") -> str:
    size, yardstick = len(record.archive()), record.yardstick()
    words = f"The archive has {size:,} points" + f", of which {len(chosen):,} were chosen" * (
        len(chosen) < size
    )
    return f"{words}\n{_scores(yardstick, chosen.F)}" if yardstick and size else words


def _scores(yardstick: "Yardstick", F: "Floats") -> str:
    values = yardstick.measure_all(F).items()
    return "  ".join(
        f"{yardstick.label(name)} {value:.5g}" for name, value in values if value is not None
    )


def _write(
    record: "Run", result: "Solutions", out: Path, variables: bool, *, cut_short: bool
) -> list[str]:
    """Returns what there is to tell."""
    lines = [f"Wrote {out}"]
    if (checkpoint := _checkpoint_of(out)) == out:
        record.save(out)
        return lines
    _write_front(record, result, out, variables)
    if not cut_short and len(record) >= record.spec.planned_generations:
        checkpoint.unlink(missing_ok=True)
    elif save_checkpoint(record, out):  # a .csv file cannot be resumed
        lines.append(f"To go on: pareto-explorer run --resume {checkpoint} --out {out}")
    return lines


def _write_front(record: "Run", result: "Solutions", out: Path, variables: bool) -> None:
    from pandas import DataFrame

    from explorer.files.writing.run_tables import solutions_table
    from explorer.files.writing.tables import csv_bytes

    front = DataFrame(record.objectives.flip(result.F), columns=record.objectives.labels)
    if variables:
        front = solutions_table(record, result).iloc[:, 2:]
    with atomic_write(out) as file:
        file.write(csv_bytes(front))


def _checkpoint_of(out: Path) -> Path:
    return out if out.suffix.lower() == ".npz" else out.with_suffix(".checkpoint.npz")


def save_checkpoint(record: "Run", out: Path, *, warns: bool = True) -> bool:
    """Whether it was saved. A run is worth more than its checkpoint, so it goes on without."""
    try:
        record.save(_checkpoint_of(out))
    except InputError as error:
        if warns:
            warn(f"Warning: generation {len(record):,} has no checkpoint. {error}")
        return False
    return True


def warn(text: str) -> None:
    with suppress(BrokenPipeError):
        typer.echo(text, err=True)
