"""What a run's record keeps of its problem."""

from dataclasses import dataclass, field

from explorer.brief import brief


@brief("name", "n_obj", "n_var")
@dataclass(frozen=True)
class ProblemSpec:
    """Plain data from which a problem is built again. It never holds code or a path.

    Attributes:
        name: a catalogue name, or the name of a user's problem.
        options: a catalogue problem's own settings, such as the p of `lp`.
        formulas: the TOML text of a problem given as formulas.
        external: the problem is a Python object that only its owner can supply again.
    """

    name: str
    n_obj: int
    n_var: int
    options: dict[str, float] = field(default_factory=dict)
    formulas: str = ""
    external: bool = False
