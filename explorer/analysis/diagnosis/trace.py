"""What became of a missing region, and what the record alone says of that."""

from dataclasses import dataclass, field

from explorer.analysis.diagnosis.occupancy import Occupancy
from explorer.brief import brief
from explorer.runs.explanation import explain_candidate
from explorer.runs.record import Run

_MOST_MEMBERS = 12


@brief("cause", "generations")
@dataclass(frozen=True)
class LossTrace:
    """What became of a missing region.

    Attributes:
        generations: the first and the last in which it was lost, or None if it was never held.
        cause: "bad luck", "habit" (of the rule), "never reached", "unclear" or "not tried".
        members: the generation that dropped each of its last members, and that member's id.
        found: for each generation that was tried, how many of the restarts from it find the region.
            0 stands for new seeds.
        restarts: how many were made from each.
    """

    generations: tuple[int, int] | None
    cause: str
    sentence: str
    members: list[tuple[int, int]] = field(default_factory=list)
    found: dict[int, int] = field(default_factory=dict)
    restarts: int = 0


def recorded_trace(occupancy: Occupancy) -> LossTrace:
    emptied, last = occupancy.emptied, occupancy.members[-1]
    if emptied:
        drops = [(n, int(each)) for n in range(emptied, 0, -1) for each in occupancy.dropped(n)]
        sentence = f"Its last member was dropped in generation {emptied}."
        return LossTrace((emptied, emptied), "not tried", sentence, sorted(drops[:_MOST_MEMBERS]))
    if len(last):
        sentence = (
            f"It is not lost: {len(last):,} of the population are still heading for it, behind "
            "the others. More generations may fill it."
        )
        return LossTrace(None, "never reached", sentence)
    if occupancy.was_reached:
        return LossTrace(None, "not tried", "Offspring landed there, but none was ever kept.")
    return LossTrace(None, "never reached", "The run never reached it.")


def why_dropped(run: Run, number: int, member: int) -> str:
    """The recorded reason, without the verdict."""
    generation = run.generation(number)
    row = generation.decision.row_of(member)
    if row is None or generation.decision.survived[row]:
        return "It left the population outside the recorded selection."
    return explain_candidate(generation.pool, generation.decision, row).partition(" ")[2]
