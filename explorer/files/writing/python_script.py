"""The few lines of Python that make a run again."""

from collections.abc import Mapping

from explorer.errors import InputError
from explorer.problems.spec import FrontSpec, ProblemSpec
from explorer.runs.spec import OWN_REPAIR, RunSpec


def python_lines(spec: RunSpec) -> str:
    """A script that reproduces the run of `spec`. Users' text enters only as string literals."""
    if spec.entry is None and not (spec.parameters and spec.algorithm.isidentifier()):
        raise InputError(
            f"{spec.algorithm} was a pymoo object or made elsewhere, and a run does not keep its "
            "settings. Use the script that made it."
        )
    if spec.initial or OWN_REPAIR in spec.versions:
        raise InputError("This run had starting points or a repair. Use the script that made it.")
    algorithm = repr(spec.algorithm) if spec.entry else spec.algorithm
    own = "" if spec.entry else f"from my_rules import {algorithm}  # your own\n"
    settings = {
        "pop_size": spec.pop_size,
        "generations": spec.generations,
        "evaluations": spec.evaluations,
        "seed": spec.seed,
        "epsilon_constraints": spec.epsilon_constraints or None,
        "horizon": spec.horizon,
        **spec.changed_parameters,
    }
    return (
        f"import explorer\n{own}{_problem_lines(spec.problem)}\n"
        f"run = explorer.run(\n    {algorithm}, problem,\n    {_keywords(settings)},\n)\n"
        "print(run.objectives.flip(run.F))\n"
    )


def _problem_lines(problem: ProblemSpec) -> str:
    if problem.external:
        return f"from my_problems import problem  # your own {problem.name!r}\n"
    if isinstance(problem, FrontSpec):
        return '\nproblem = explorer.load("run.npz").problem  # the run\'s file holds its front'
    if problem.formulas:
        return (
            "from explorer.problems.formulas import problem_from_toml\n\n"
            f"problem = problem_from_toml({_block(problem.formulas)})"
        )
    sizes = {"n_obj": problem.n_obj, "n_var": problem.n_var, **problem.options}
    return f"\nproblem = explorer.get_problem({problem.name!r}, {_keywords(sizes)})"


def _keywords(values: Mapping[str, float | None]) -> str:
    # An uploaded run supplies these names, and they must not carry code into the script.
    if not all(name.isidentifier() for name in values):
        raise InputError("This run has a setting with an impossible name. Its file is damaged.")
    return ", ".join(f"{name}={value!r}" for name, value in values.items() if value is not None)


def _block(text: str) -> str:
    """A literal of `text`, on several lines where that needs no escapes."""
    plain = text.replace("\n", "").isprintable() and "\\" not in text and "'" not in text
    return f"'''\\\n{text}'''" if plain else repr(text)
