"""The problem in the form, as it stands between two keystrokes."""

import secrets
from dataclasses import dataclass, field
from itertools import count
from typing import Self

from explorer.problems.base import ArrayProblem
from explorer.problems.formulas import Definition, Discrete, Formula, Variable
from explorer.problems.formulas.definition import Section
from explorer.problems.variables import REAL

_STEMS = (("variables", "x"), ("helpers", "g"), ("objectives", "f"), ("constraints", "c"))


def _new_key() -> str:
    return f"draft.{secrets.token_hex(4)}"


@dataclass(eq=False)
class FormEntry:
    """A variable or a formula. `text` also holds a choice's options. `key` names its widgets."""

    name: str
    text: str = ""
    lower: str = "0"
    upper: str = "1"
    maximise: bool = False
    kind: str = REAL
    key: str = field(default_factory=_new_key)


def _entry(variable: Variable | Discrete) -> FormEntry:
    kind, text = (variable.kind, variable.options) if isinstance(variable, Discrete) else (REAL, "")
    return FormEntry(variable.name, text, variable.lower, variable.upper, kind=kind)


def _variable(row: FormEntry) -> Variable | Discrete:
    if row.kind == REAL:
        return Variable(row.name.strip(), row.lower, row.upper)
    return Discrete(row.name.strip(), row.kind, row.lower, row.upper, row.text)


@dataclass
class ProblemDraft:
    name: str
    rows: dict[Section, list[FormEntry]]
    last_valid: ArrayProblem | None = None
    key: str = field(default_factory=_new_key)

    @classmethod
    def of(cls, definition: Definition) -> Self:
        def rows(formulas: tuple[Formula, ...]) -> list[FormEntry]:
            return [FormEntry(name, text, maximise=maximise) for name, text, maximise in formulas]

        sections: dict[Section, list[FormEntry]] = {
            "variables": list(map(_entry, definition.variables)),
            "helpers": rows(definition.helpers),
            "objectives": rows(definition.objectives),
            "constraints": rows(definition.constraints),
        }
        return cls(definition.name, sections)

    def definition(self) -> Definition:
        def formulas(section: Section) -> tuple[Formula, ...]:
            return tuple(Formula(r.name.strip(), r.text, r.maximise) for r in self.rows[section])

        return Definition(
            self.name.strip(),
            tuple(map(_variable, self.rows["variables"])),
            objectives=formulas("objectives"),
            helpers=formulas("helpers"),
            constraints=formulas("constraints"),
        )

    def add(self, section: Section) -> None:
        """Add a row under the first name that is free."""
        taken = {row.name for rows in self.rows.values() for row in rows}
        names = (f"{dict(_STEMS)[section]}{number}" for number in count(1))
        self.rows[section].append(FormEntry(next(name for name in names if name not in taken)))

    def remove(self, section: Section, row: FormEntry) -> None:
        self.rows[section] = [other for other in self.rows[section] if other is not row]
