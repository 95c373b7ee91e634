"""Everything that determines a run. The same spec gives the same run."""

import hashlib
import json
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cache
from importlib.metadata import version
from typing import Any, Self

from explorer import limits
from explorer.algorithms.catalogue import ALGORITHMS, NATIVE_ALGORITHMS, find_algorithm
from explorer.algorithms.interface import NATIVE, PYMOO, AlgorithmEntry
from explorer.algorithms.variation import OWN_VARIATION
from explorer.brief import brief
from explorer.errors import InputError
from explorer.parameters import resolve, whole_number
from explorer.problems.catalogue import entry_of
from explorer.problems.rebuild import has_equalities
from explorer.problems.spec import ProblemSpec, problem_spec_from

DEFAULT_POP_SIZE = 100
DEFAULT_GENERATIONS = 200
MAX_SEED = 2**32 - 1
_MAX_BUDGET = 10**12
_DECISION_BYTES = 160  # an evaluation's share of the decisions that it takes part in
_GENERATION_BYTES = 5_000
PACKAGE = "pareto-explorer"
OWN_CODE = "own code"
"""In `versions`, the digest of an algorithm that is not the catalogue's."""
OWN_REPAIR = "own repair"
"""In `versions`, the mark of a run with a repair of the user's."""
OWN_SCHEDULE = "own schedule"
"""In `versions`, the mark of such an algorithm whose behaviour depends on its budget."""
UNKNOWN_SEED = -1
Points = tuple[tuple[float, ...], ...]
_SINCE_FORMAT_2 = "initial", "projection", "native"
_BESIDE_THE_KEY = "scipy", "autograd"  # format 1 began without them, and its keys must stay
RESULTS_CHANGED_IN = ("0.1.0",)
"""The releases in which some spec came to give other results. Add one only for that reason."""


@cache
def _versions() -> tuple[tuple[str, str], ...]:
    packages = PACKAGE, "numpy", "numba", "pymoo", "moocore", "scikit-learn", *_BESIDE_THE_KEY
    return tuple((package, version(package)) for package in packages)


def installed_versions() -> dict[str, str]:
    return dict(_versions())


def results_version(release: str) -> str:
    """The earliest release that gives the same results as this one.

    >>> results_version("0.2.0")
    '0.1.0'
    """

    def numbers(text: str) -> list[int]:
        return [int(part) for part in re.findall(r"\d+", text)[:3]]

    earlier = [each for each in RESULTS_CHANGED_IN if numbers(each) <= numbers(release)]
    return max(earlier, key=numbers, default=release)


def digest_of(values: Mapping[str, Any]) -> str:
    return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()


@brief("title", "pop_size", "generations", "evaluations", "seed")
@dataclass(frozen=True)
class RunSpec:
    """Make one with `plan`, which checks it.

    Attributes:
        algorithm: a catalogue name, or the name of a user's rule or algorithm.
        pop_size: as asked for; see `real_pop_size`.
        generations, evaluations: the budget; exactly one is set. An evaluation budget is spent in
            whole generations and never exceeded.
        epsilon_constraints: tolerate violations up to the first population's mean at first, and
            lower that to zero by half the budget (Takahama and Sakai's ε-constraint method).
        parameters: of a user's rule, those that differ from the defaults in its code.
        horizon: for a continued run, the evaluations that its schedules were first planned for.
        initial: the first of the first population, as a record holds variables.
        projection: points are moved onto the equalities of a problem made of formulas.
        native: a baseline runs on the native engine, and not on pymoo's.
    """

    algorithm: str
    problem: ProblemSpec
    pop_size: int
    generations: int | None
    evaluations: int | None
    seed: int
    parameters: dict[str, float] = field(default_factory=dict)
    epsilon_constraints: bool = False
    horizon: int | None = None
    versions: dict[str, str] = field(default_factory=installed_versions)
    initial: Points = ()
    projection: bool = False
    native: bool = False

    @classmethod
    def plan(
        cls,
        algorithm: str | AlgorithmEntry,
        problem: ProblemSpec,
        *,
        pop_size: int = DEFAULT_POP_SIZE,
        generations: int | None = None,
        evaluations: int | None = None,
        seed: int = 1,
        parameters: Mapping[str, object] | None = None,
        epsilon_constraints: bool = False,
        horizon: int | None = None,
        initial: Points = (),
        engine: str = PYMOO,
    ) -> Self:
        entry = find_algorithm(algorithm, engine) if isinstance(algorithm, str) else algorithm
        values = resolve(entry.parameters, parameters or {}, entry.title)
        budget = generations, evaluations
        spec = cls(
            entry.name, problem, pop_size, *budget, seed, values, epsilon_constraints, horizon
        )
        spec = replace(
            spec,
            initial=initial,
            projection=has_equalities(problem.formulas),
            native=entry.engine == NATIVE,
        )
        if entry.digest:
            size = entry.real_size(pop_size, problem.n_obj)
            spec = replace(spec, pop_size=size).of_own_code(entry)
        whole_number("seed", seed, 0, MAX_SEED)
        return spec.checked()

    def of_own_code(self, entry: AlgorithmEntry) -> Self:
        """With the marks of an algorithm that is not the catalogue's, and without its defaults."""
        usual = {each.name: each.default for each in entry.parameters if each not in OWN_VARIATION}
        marks = {OWN_CODE: entry.digest} | ({OWN_SCHEDULE: "yes"} if entry.scheduled else {})
        return replace(
            self,
            parameters={k: value for k, value in self.parameters.items() if value != usual.get(k)},
            versions=self.versions | marks,
        )

    @classmethod
    def made_elsewhere(
        cls, algorithm: str, problem: ProblemSpec, pop_size: int, seed: int | None = None
    ) -> Self:
        """The spec of a run that was only watched or read, and so cannot be made again."""
        seed = seed if seed is not None and 0 <= seed <= MAX_SEED else UNKNOWN_SEED
        size, versions = max(pop_size, 2), installed_versions() | {OWN_CODE: "made elsewhere"}
        return cls(algorithm, problem, size, 1, None, seed, versions=versions).checked()

    def checked(self) -> Self:
        """This spec with plain integers and a default budget, if it is within the limits."""
        if self.generations is not None and self.evaluations is not None:
            raise InputError("Give the budget as generations or as evaluations, not both.")
        spec = replace(
            self,
            pop_size=whole_number("pop_size", self.pop_size, 2, limits.MAX_POPULATION),
            seed=whole_number("seed", self.seed, 0 if self.entry else UNKNOWN_SEED, MAX_SEED),
            epsilon_constraints=bool(self.epsilon_constraints),
        )
        size = spec.real_pop_size
        if len(self.initial) > min(size, self.evaluations or size):
            limit = f"a population of {size:,}"
            if len(self.initial) > (self.evaluations or len(self.initial)):
                limit = f"a budget of {self.evaluations:,} evaluations"
            raise InputError(f"{len(self.initial):,} starting points are too many for {limit}.")
        if self.horizon is not None:
            spec = replace(spec, horizon=whole_number("horizon", self.horizon, 1, _MAX_BUDGET))
        if self.evaluations is not None:
            budget = whole_number("evaluations", self.evaluations, size, _MAX_BUDGET)
            spec = replace(spec, evaluations=budget)
        else:
            asked = DEFAULT_GENERATIONS if self.generations is None else self.generations
            spec = replace(spec, generations=whole_number("generations", asked, 1, _MAX_BUDGET))
        if spec.estimated_bytes > limits.MAX_RECORD_BYTES:
            raise InputError(
                f"This run's record would take about {spec.estimated_bytes / 1e9:,.1f} GB, past "
                f"the limit of {limits.MAX_RECORD_BYTES / 1e9:g} GB. Lower the budget, the "
                "population or the number of variables."
            )
        return spec

    @property
    def entry(self) -> AlgorithmEntry | None:
        """None for an algorithm from outside the catalogue."""
        catalogue = NATIVE_ALGORITHMS if self.native else ALGORITHMS
        return None if OWN_CODE in self.versions else catalogue.get(self.algorithm)

    @property
    def engine(self) -> str:
        return NATIVE if self.native else PYMOO

    def was_planned_with(self, entry: AlgorithmEntry) -> bool:
        """Whether this is the very code that the spec names, as far as can be told."""
        return (entry.name, entry.digest) == (self.algorithm, self.versions.get(OWN_CODE, ""))

    @property
    def changed_parameters(self) -> dict[str, float]:
        """Those that differ from their defaults."""
        usual = {
            p.name: p.default for p in (self.entry.parameters if self.entry else OWN_VARIATION)
        }
        return {name: value for name, value in self.parameters.items() if value != usual.get(name)}

    @property
    def real_pop_size(self) -> int:
        entry = self.entry
        return entry.real_size(self.pop_size, self.problem.n_obj) if entry else self.pop_size

    @property
    def planned_generations(self) -> int:
        return self.generations or (self.evaluations or 0) // self.real_pop_size

    @property
    def planned_evaluations(self) -> int:
        return self.planned_generations * self.real_pop_size

    @property
    def estimated_bytes(self) -> int:
        decisions = int(_DECISION_BYTES * (self.entry.record_weight if self.entry else 1))
        row = 8 * (self.problem.n_var + self.problem.n_obj + 5) + decisions
        return self.planned_evaluations * row + self.planned_generations * _GENERATION_BYTES

    @property
    def caution(self) -> str:
        """What to know before this run starts, if anything."""
        entry, problem = self.entry, self.problem
        if entry is None or entry.caution is None:
            return ""
        sizes = problem.n_var, problem.n_obj, self.real_pop_size, self.planned_evaluations
        return entry.caution(self.parameters, *sizes)

    @property
    def algorithm_title(self) -> str:
        return self.entry.title if self.entry else self.algorithm

    @property
    def problem_title(self) -> str:
        """For a user's problem this is the user's text."""
        entry = entry_of(self.problem)
        return entry.title if entry else self.problem.name

    @property
    def title(self) -> str:
        return f"{self.algorithm_title} on {self.problem_title}"

    def determinants(self) -> dict[str, Any]:
        """All that the results depend on. Stored runs and cells are found by a hash of it."""
        release = results_version(self.versions.get(PACKAGE, ""))
        beside = *_BESIDE_THE_KEY, OWN_SCHEDULE  # which follows from the code
        keyed = {name: v for name, v in self.versions.items() if name not in beside}
        values = asdict(self) | {"versions": keyed | {PACKAGE: release}}
        return {
            name: value for name, value in values.items() if value or name not in _SINCE_FORMAT_2
        }

    def agrees_with(self, versions: Mapping[str, str]) -> bool:
        """Whether what was stored under this key also has the versions beside the key."""
        both = (name for name in _BESIDE_THE_KEY if name in versions and name in self.versions)
        return all(versions[name] == self.versions[name] for name in both)

    @property
    def key(self) -> str:
        """Equal for specs that give the same run, and safe as a file name."""
        return digest_of(self.determinants())[:24]

    def open_ended(self) -> Self:
        """With as many generations as a record may hold. Schedules stay as planned."""
        each = self.estimated_bytes / self.planned_generations
        return self.until(max(int(limits.MAX_RECORD_BYTES / each) - 1, 1))

    def until(self, generations: int) -> Self:
        """The spec of this same run with another last generation. Schedules stay as planned."""
        scheduled = self.entry.scheduled if self.entry else OWN_SCHEDULE in self.versions
        follows_budget = scheduled or self.epsilon_constraints
        horizon = (self.horizon or self.planned_evaluations) if follows_budget else None
        return replace(self, generations=generations, evaluations=None, horizon=horizon).checked()

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> Self:
        """The inverse of `dataclasses.asdict`."""
        initial = tuple(tuple(map(float, point)) for point in values.get("initial", ()))
        return cls(
            **{**values, "problem": problem_spec_from(values["problem"]), "initial": initial}
        )
