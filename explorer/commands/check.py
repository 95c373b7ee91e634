"""`pareto-explorer check`: what in a saved run looks like a fault of its selection."""

from pathlib import Path
from typing import Annotated

import typer

from explorer.phrases import printable

_MOST_SHOWN = 5


def check(
    run: Annotated[Path, typer.Argument(metavar="RUN.npz", help="A saved run.")],
    algorithm: Annotated[
        str | None,
        typer.Option(metavar="FILE.py:NAME", help="The run's own rule, so that it is tried too."),
    ] = None,
    everything: Annotated[bool, typer.Option("--all", help="List every finding.")] = False,
) -> None:
    """Look for faults in a run's selections."""
    from explorer.algorithms.outside.entries import load_algorithm
    from explorer.analysis.checks import KINDS, by_kind, by_reason, findings_of, not_tried, summary
    from explorer.runs.loading import load

    record = load(run, algorithm=load_algorithm(algorithm) if algorithm else None)
    findings = findings_of(record)
    lines = [f"{record.spec.title}: {summary(findings, len(record))}"]
    for kind, group in by_kind(findings).items():
        lines += ["", f"{kind} ({len(group):,}): {KINDS[kind]}."]
        lines += [f"  By design. {why}" for why in {each.by_design for each in group} if why]
        serious = [each for each in group if not each.is_minor]
        shown = group if everything else serious[:_MOST_SHOWN]
        lines += [f"  generation {each.generation}: {each.text}" for each in shown]
        rest = f"and {len(group) - len(shown):,} more" if shown else "None is of consequence"
        lines += [f"  {rest}; --all lists them"] * (shown != group)
    for why, kinds in by_reason(not_tried(record)).items():
        lines += ["", f"Not tried: {', '.join(kinds)}. {why}"]
    print(*map(printable, lines), sep="\n")
