"""From the text of a study file to a Study. docs/studies.md describes every key."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from explorer import limits
from explorer.algorithms.catalogue import find_algorithm
from explorer.algorithms.interface import ENGINES, PYMOO, AlgorithmEntry
from explorer.algorithms.outside.entries import load_algorithm, names_code
from explorer.errors import InputError
from explorer.execution.own_algorithms import OwnAlgorithms
from explorer.indicators import INDICATORS
from explorer.newton import settings as newton
from explorer.parameters import as_given, whole_number
from explorer.problems.catalogue import find_problem, get_problem
from explorer.problems.entry import ProblemEntry
from explorer.problems.external import spec_of
from explorer.problems.formulas import problem_from_toml
from explorer.problems.rebuild import problem_from_file
from explorer.problems.spec import ProblemSpec
from explorer.runs.spec import DEFAULT_GENERATIONS, DEFAULT_POP_SIZE, MAX_SEED
from explorer.studies import sweeps
from explorer.studies.cells import Source
from explorer.studies.study import AlgorithmConfig, Instance, Override, Study, columns_of
from explorer.toml_reader import Section, blaming, flag, line, one_of, read_toml, text

FORMAT = 1
DEFAULT_SEEDS = 11
DEFAULT_INDICATORS = ("hv", "igd")
MAX_SEEDS = 10_000
MAX_CELLS = 1_000_000
MAX_PROBLEMS = 10_000
MAX_TEXT = 1_000_000
_MAX_BUDGET = 10**9
_BUDGET_KEYS = ("pop_size", "generations", "evaluations", "epsilon_constraints")
_PROBLEM_KINDS = ("name", "formulas", "file")
_KEYS = (
    *("format", "title", "algorithms", "problems", "n_obj", "seeds", *_BUDGET_KEYS),
    *("indicators", "curves", "summary", "against", "engine"),
)


def read_study(path: Path) -> Study:
    """The study in a file, which may name problem files beside it."""
    try:
        content = path.read_text(encoding="utf-8-sig")
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from error
    except UnicodeDecodeError as error:
        raise InputError(f"{path} is not UTF-8 text. Save it as UTF-8.") from error
    with blaming(path.name):
        return parse_study(content, folder=path.parent)


def parse_study(
    content: str,
    *,
    folder: Path | None = None,
    offered: OwnAlgorithms | None = None,
    max_cells: int = MAX_CELLS,
) -> Study:
    """The study in a text. Without a `folder` it may name no file, so a browser may supply it.

    It may still name the algorithms that the server was started with, which are `offered`.

    >>> len(parse_study('algorithms = ["nsga2", "agemoea2"]\\nproblems = "zdt1"\\nseeds = 5'))
    10
    """
    if folder is None and len(content) > MAX_TEXT:
        raise InputError(f"A study's text may have up to {MAX_TEXT:,} characters.")
    top = read_toml(content, "format", FORMAT)
    top.allow(_KEYS)
    seeds = top.get("seeds", _seeds, _seeds(DEFAULT_SEEDS))
    _check_size(top, len(seeds), max_cells)
    engine = top.get("engine", one_of("engine", ENGINES), PYMOO)
    configs = tuple(
        config
        for section in top.sections("algorithms")
        for config in _configs(section, engine, folder, offered)
    )
    instances = tuple(i for entry in top.sections("problems") for i in _rows(entry, top, folder))
    columns = [column.label for config in configs for column in columns_of(config)]
    _require_distinct("algorithms", columns, "Remove one, or give each its own label.")
    _require_distinct("problems", (i.label for i in instances), "Remove one, or give it a label.")
    indicator = one_of("indicator", INDICATORS)
    indicators = tuple(dict.fromkeys(top.several("indicators", indicator)))
    mean = top.get("summary", one_of("summary", ("median", "mean")), "median") == "mean"
    return Study(
        title=top.get("title", line, "Study"),
        configs=configs,
        instances=instances,
        seeds=seeds,
        curves=tuple(sorted(set(top.several("curves", indicator) or DEFAULT_INDICATORS))),
        indicators=indicators or DEFAULT_INDICATORS,
        summary="mean" if mean else "median",
        against=top.get("against", one_of("column", columns), columns[-1]),
    )


def _check_size(top: Section, seeds: int, max_cells: int) -> None:
    """Count the cells from the lengths of the lists, before any list is expanded."""
    usual, rows = len(_counts(top)) or 1, 0
    for section in top.sections("problems"):
        own = len(_counts(section))
        entries = section.several("name", lambda name: find_problem(text(name)))
        rows += sum(own or (1 if entry.fixed_n_obj else usual) for entry in entries) or 1
    if rows > MAX_PROBLEMS:
        raise InputError(
            f"problems: That makes {rows:,} problems, past the limit of {MAX_PROBLEMS:,}."
        )
    columns = sum(map(sweeps.combinations, top.sections("algorithms")))
    if (cells := rows * columns * seeds) > max_cells:
        raise InputError(
            f"seeds: That makes {cells:,} cells, past the limit of {max_cells:,}. Split the study."
        )


def _counts(section: Section) -> list[int]:
    counts = section.several("n_obj", _n_obj)
    _require_distinct(section.name_of("n_obj"), map(str, counts), "Give each number once.")
    return counts


def _require_distinct(key: str, labels: Iterable[str], remedy: str) -> None:
    for label, count in Counter(labels).items():
        if count > 1:
            raise InputError(f"{key}: {label!r} comes {count} times. {remedy}")


def _seeds(given: Any) -> tuple[int, ...]:
    if not isinstance(given, list):
        return tuple(range(1, whole_number("The number of seeds", given, 1, MAX_SEEDS) + 1))
    seeds = tuple(whole_number("A seed", seed, 0, MAX_SEED) for seed in given)
    if not seeds or len(set(seeds)) < len(seeds):
        raise InputError("Give a number of seeds, or a list of seeds that all differ.")
    return seeds


def _algorithm(
    name: str, engine: str, folder: Path | None, offered: OwnAlgorithms | None
) -> AlgorithmEntry:
    if not names_code(name):
        return find_algorithm(name, engine)
    if folder is not None:
        return load_algorithm(str(folder.resolve() / name))
    file, _, own = name.rpartition(":")
    if offered is None or own not in offered or offered.file_name(own) != file:
        raise InputError("Only the command line reads files. Start the app with --algorithm.")
    return offered.entry(own)


def _configs(
    section: Section, usual_engine: str, folder: Path | None, offered: OwnAlgorithms | None
) -> Iterator[AlgorithmConfig]:
    engine = section.get("engine", one_of("engine", ENGINES), usual_engine)
    entry = section.get("name", lambda name: _algorithm(text(name), engine, folder, offered), None)
    if entry is None:
        raise InputError(f'{section.name_of("name")}: This key is missing. Add name = "nsga-ii".')
    section.allow(
        [
            "name",
            "label",
            "newton",
            "archive",
            "engine",
            "on",
            *(parameter.name for parameter in entry.parameters),
        ]
    )
    note = f", {engine}" if entry.engine and engine != usual_engine else ""
    for each, swept in sweeps.expanded(section):
        yield _config(each, entry, engine, note, swept)


def _config(
    section: Section, entry: AlgorithmEntry, engine: str, note: str, swept: dict[str, float | str]
) -> AlgorithmConfig:
    """A label names every swept value, even a default."""
    parameters, (options, extra) = section.numbers(entry.parameters), _newton(section)
    usual = {parameter.name: parameter.default for parameter in entry.parameters}
    changed = {k: v for k, v in parameters.items() if v != usual[k] and k not in swept}
    label = (
        titled(entry.title, as_given(entry.parameters, changed) | swept)
        + note
        + ("" if options is None else " + Newton")
    )
    archive = section.get("archive", flag, False)
    if archive and options is not None:
        raise InputError(f"{section.name_of('archive')}: Give it to an entry without newton.")
    overrides = [
        _override(each, entry) for each in (section.sections("on") if "on" in section else ())
    ]
    if both := [name for name in swept if any(name in each.parameters for each in overrides)]:
        raise InputError(f"{section.name_of('on')}: {both[0]} is swept, so it cannot be set here.")
    return AlgorithmConfig(
        section.get("label", lambda own: titled(line(own), swept), label),
        entry.name,
        parameters,
        options,
        extra,
        entry if entry.digest else None,
        engine,
        tuple(overrides),
        archive,
        swept,
    )


def _override(section: Section, entry: AlgorithmEntry) -> Override:
    section.allow(["problems", "n_obj", *(parameter.name for parameter in entry.parameters)])
    names = section.several("problems", lambda name: find_problem(text(name)).name)
    return Override(tuple(names), tuple(_counts(section)), section.numbers(entry.parameters))


def _newton(algorithm: Section) -> tuple[dict[str, float] | None, bool]:
    given = algorithm.values.get("newton", False)
    if not isinstance(given, dict):
        return {} if algorithm.get("newton", flag, False) else None, False
    section = Section(algorithm.name_of("newton"), given)
    section.allow([*(parameter.name for parameter in newton.PARAMETERS), "normalise", "budget"])
    options = section.numbers(newton.PARAMETERS)
    if not section.get("normalise", flag, True):
        options["normalise"] = False
    return options, section.get("budget", one_of("budget", ("within", "extra")), "") == "extra"


def titled(title: str, settings: Mapping[str, float | str]) -> str:
    listed = ", ".join(
        f"{k}={v}" if isinstance(v, str) else f"{k}={v:g}" for k, v in settings.items()
    )
    return f"{title} ({listed})" if settings else title


def _rows(section: Section, top: Section, folder: Path | None) -> Iterator[Instance]:
    if sum(kind in section for kind in _PROBLEM_KINDS) != 1:
        raise InputError(f"{section.path}: Give exactly one of name, formulas and file.")
    budget = _budget(section, top)
    if "name" not in section:
        section.allow([*_PROBLEM_KINDS, "label", *_BUDGET_KEYS])
        problem, source = _own_problem(section, folder)
        yield Instance(section.get("label", line, line(problem.name)), problem, *budget, source)
    for entry in section.several("name", lambda name: find_problem(text(name))):
        own = (option.name for option in entry.options)
        section.allow([*_PROBLEM_KINDS, "label", "n_obj", "n_var", *_BUDGET_KEYS, *own])
        title = section.get("label", line, titled(entry.title, section.numbers(entry.options)))
        for problem in _sizes(entry, section, top):
            yield Instance(title, problem, *budget)


def _sizes(entry: ProblemEntry, section: Section, top: Section) -> Iterator[ProblemSpec]:
    """The study's `n_obj` applies to the problems that let it vary and do not give their own."""
    owner = section if "n_obj" in section or entry.fixed_n_obj else top
    counts = owner.several("n_obj", _n_obj)
    n_var, options = section.whole("n_var", 1, limits.MAX_VARIABLES), section.numbers(entry.options)
    for n_obj in counts or [entry.default_n_obj]:
        with blaming(owner.name_of("n_obj")):
            get_problem(entry.name, n_obj=n_obj)
        with blaming(section.name_of("n_var")):
            problem = get_problem(entry.name, n_obj=n_obj, n_var=n_var, **options)
        yield problem.spec


def _n_obj(value: object) -> int:
    return whole_number("It", value, limits.MIN_OBJECTIVES, limits.MAX_OBJECTIVES)


def _own_problem(section: Section, folder: Path | None) -> tuple[ProblemSpec, Source | None]:
    if "formulas" in section:
        with blaming(section.name_of("formulas")):
            return problem_from_toml(text(section.values["formulas"])).spec, None
    with blaming(section.name_of("file")):
        if folder is None:
            raise InputError("Only the command line reads files. Give the problem as formulas.")
        reference = str(folder.resolve() / text(section.values["file"]))
        problem = spec_of(problem_from_file(reference))
    if reference.lower().endswith(".toml"):
        return problem, None
    return replace(problem, external=True), Source.of(reference)


def _budget(section: Section, top: Section) -> tuple[int, int, bool]:
    """The population, the evaluations and whether to use ε-constraints; a problem's own win."""
    pop_size, generations, evaluations, epsilon = DEFAULT_POP_SIZE, DEFAULT_GENERATIONS, None, False
    culprit = ""
    for level in (top, section):
        pop_size = level.whole("pop_size", 2, limits.MAX_POPULATION) or pop_size
        epsilon = level.get("epsilon_constraints", flag, epsilon)
        if "generations" in level and "evaluations" in level:
            raise InputError(f"{level.name_of('evaluations')}: Give it or generations, not both.")
        if "generations" in level or "evaluations" in level:
            generations = level.whole("generations", 1, _MAX_BUDGET) or 0
            evaluations = level.whole("evaluations", 1, _MAX_BUDGET)
            culprit = level.name_of("evaluations")
    if evaluations is not None and evaluations < pop_size:
        raise InputError(f"{culprit}: It must be at least the population of {pop_size:,}.")
    return pop_size, evaluations or generations * pop_size, epsilon
