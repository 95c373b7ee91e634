"""Problems written as formulas. The text is parsed against a fixed list and never run as code."""

from explorer.problems.formulas.definition import Definition, Discrete, Formula, Variable
from explorer.problems.formulas.faults import FormulaError
from explorer.problems.formulas.problem import build_problem, problem_from_toml
from explorer.problems.formulas.toml_format import from_toml, to_toml

__all__ = [
    "Definition",
    "Discrete",
    "Formula",
    "FormulaError",
    "Variable",
    "build_problem",
    "from_toml",
    "problem_from_toml",
    "to_toml",
]
