"""The grades on the shapes as a table, and in a sentence."""

from collections.abc import Mapping, Sequence

from explorer.phrases import listed
from explorer.studies.shapes.grades import Grades, ShapeGrade
from explorer.studies.shapes.plan import GENERATIONS, OWN_FRONT, PLACES, SEEDS, SHAPES
from explorer.studies.tables.exports import FormattedEntry, FormattedTable

GOOD, WEAK, POOR = 1.25, 1.5, 2.0
_CLEARLY = 1.15  # a factor between all runs on two fronts that seeds alone do not make
_MOST_NAMED = 4
_SPHERES = {
    "scaled": ("in equal units", "the objectives' units"),
    "shifted": ("at the origin", "where the origin lies"),
}
METHOD = (
    "Each figure is the IGD as a multiple of the best found for so many points: the median of "
    f"{len(SEEDS)} runs, with {PLACES} places and {GENERATIONS} generations. Every solution lies "
    "on the front, so this tests selection alone, and says nothing of convergence."
)


def ratio_text(ratio: float) -> str:
    """
    >>> ratio_text(1.176), ratio_text(25.71)
    ('1.18', '25.7')
    """
    return f"{ratio:.2f}" if ratio < 10 else f"{ratio:.1f}"


def sheet_of(grades: Grades, shapes: Sequence[str] = SHAPES) -> FormattedTable:
    """A poor grade is bold."""

    def entry(grade: ShapeGrade | None) -> FormattedEntry:
        if grade is None:
            return FormattedEntry("–")
        return FormattedEntry(ratio_text(grade.ratio), grade.ratio >= POOR)

    body = [[FormattedEntry(k), *map(entry, map(line.get, shapes))] for k, line in grades.items()]
    return FormattedTable(["rule", *shapes], body, [], [METHOD])


def rule_verdict(rule: str, line: Mapping[str, ShapeGrade]) -> str:
    """Empty until the rule has a grade on all eight shapes."""
    if not line.keys() >= set(SHAPES):
        return ""
    best, *_, worst = sorted(SHAPES, key=lambda shape: line[shape].ratio)
    low, high = (f"{ratio_text(line[shape].ratio)}×" for shape in (best, worst))
    if line[best].least >= POOR:
        words = f"{rule} spreads its points badly on every shape: {low} to {high} the best IGD."
    elif line[worst].ratio < WEAK:
        words = f"{rule} stays within {high} the best IGD on all eight shapes."
    else:
        words = f"{rule} ranges from {low} the best IGD on “{best}” to {high} on “{worst}”."
    sphere = line["sphere"]
    for shape, (plain, cause) in _SPHERES.items():
        if line[shape].least > _CLEARLY * sphere.most:
            words += (
                f" It has {ratio_text(line[shape].ratio)}× on the {shape} sphere and "
                f"{ratio_text(sphere.ratio)}× {plain}, so it depends on {cause}."
            )
    return words


def front_verdict(grades: Grades) -> str:
    """The best rule on the user's front, and those whose runs overlap with its runs."""
    found = {rule: line[OWN_FRONT] for rule, line in grades.items() if OWN_FRONT in line}
    if len(found) < 2:
        return ""
    best, *others = sorted(found, key=lambda rule: found[rule].ratio)
    level = [rule for rule in others if found[rule].least <= found[best].most]
    words = f"On your front {best} comes first, with {ratio_text(found[best].ratio)}× the best IGD"
    if not level:
        return f"{words}."
    names = listed(level) if len(level) <= _MOST_NAMED else f"{len(level)} other rules"
    return f"{words}, but {len(SEEDS)} runs do not tell it apart from {names}."
