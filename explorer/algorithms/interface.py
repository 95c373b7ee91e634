"""What an algorithm must offer: selection rules, an optimiser, and a catalogue entry."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, Protocol, TypeAlias

import numpy as np
from pymoo.core.problem import Problem

from explorer.algorithms.decision import Decision, Pool
from explorer.algorithms.drawing import Shape, draw_rivals
from explorer.algorithms.outside.failure import FailedCall
from explorer.algorithms.solutions import Offspring, Solutions
from explorer.arrays import Floats, Ints, NamedArrays
from explorer.errors import InputError
from explorer.geometry.lp.distances import Measure
from explorer.geometry.models.base import Model
from explorer.geometry.normalisation import Normalisation
from explorer.parameters import Parameter

_WORD = 2**64
PAPERS, BASELINES = "The papers' methods", "Baselines"
ENGINES = PYMOO, NATIVE = "pymoo", "native"


State: TypeAlias = dict[str, Any]
"""Whatever a rule keeps from one call to the next. It belongs to one run, and is never saved."""


class Moment(NamedTuple):
    """When in which run a selection takes place. By default, a run of just that selection.

    Attributes:
        spent: the evaluations so far, with the children that are about to be selected.
        horizon: see `Setup`.
        bounds: the variables', as two rows.
    """

    generation: int = 1
    spent: int = 1
    horizon: int = 1
    pop_size: int = 1
    bounds: Floats | None = None

    @property
    def progress(self) -> float:
        return min(self.spent / max(self.horizon, 1), 1.0)


@dataclass(frozen=True)
class Context:
    """What a rule may use beside its pool.

    Attributes:
        memory: the model of the last decision in a run, of this very decision in a replay, and
            empty for a pool that the rule has no history with.
        measure: a distance to use in place of the rule's own, for a what-if.
        X: a row for each candidate, if their variables are known.
        state: a rule that `remembers` reads and changes it.
    """

    rng: np.random.Generator
    parameters: Mapping[str, float] = field(default_factory=dict)
    memory: NamedArrays = field(default_factory=dict)
    measure: Measure | None = None
    X: Floats | None = None
    moment: Moment = field(default_factory=Moment)
    state: State = field(default_factory=dict)


class Surface(NamedTuple):
    """What a rule took the front to be. `model` lives in the space that `frame` normalises to."""

    title: str
    frame: Normalisation
    model: Model


@dataclass(frozen=True)
class Rule:
    """A selection rule.

    Attributes:
        select: decides which n of a pool survive.
        describe: a sentence with the rule's own numbers for one row of its decision. What all
            rules share (dominated, infeasible, duplicate, the size of the contest) is said for it.
        score_name: what `Decision.score` holds.
        steps: what `Decision.order` counts.
        needs: the history without which it cannot judge a pool, if any.
        remembers: it keeps something in `Context.state`, so it must see a run's pools in turn.
        by_fronts: it fills the places front by front, so that only one front is contested.
        score_chooses_parents: a higher score is better, so a tournament may prefer it.
        observed: its code is not ours, so its decisions hold facts and numbers but no causes.
        by_design: for a kind of finding of the checks, why this rule is known to give it.
        why_dominated_go: the sentence for a candidate whose reason is DOMINATED.
        summarise: a sentence on a whole decision, for the pages' captions.
        surface: the surface that a decision's model holds, if it is not an Lp surface.
        tracked: numbers of its model that are worth a curve over the run, by their titles.
        draw: the geometry behind `describe`'s numbers, for a feasible candidate. The region that
            dominates one is drawn for it.
        as_call: for a user's rule, how `select` would call their code, to be written as Python.
    """

    name: str
    title: str
    select: Callable[[Pool, int, Context], Decision]
    describe: Callable[[Decision, int], str]
    score_name: str
    steps: Literal["picks", "removals"] = "picks"
    needs: str = ""
    by_fronts: bool = True
    score_chooses_parents: bool = True
    observed: bool = False
    by_design: Mapping[str, str] = field(default_factory=dict, hash=False)
    why_dominated_go: str = "Better fronts took every place."
    summarise: Callable[[Decision], str] | None = None
    surface: Callable[[NamedArrays], Surface | None] | None = None
    tracked: Mapping[str, str] = field(default_factory=dict, hash=False)
    remembers: bool = False
    draw: Callable[[Pool, Decision, int], list[Shape]] = draw_rivals
    as_call: Callable[[Pool, int, Context], FailedCall] | None = None

    def decide(self, pool: Pool, n: int, context: Context) -> Decision:
        """`select`, with the state of the generator put on record so that it can be replayed."""
        rng_state = context.rng.bit_generator.state
        decision = self.select(pool, n, context)
        words = (
            *divmod(rng_state["state"]["state"], _WORD),
            *divmod(rng_state["state"]["inc"], _WORD),
        )
        state = np.array([*words, rng_state["has_uint32"], rng_state["uinteger"]], dtype=np.uint64)
        vars(decision)["model"] = {**decision.model, "dice": state}  # nobody else has it yet
        return decision


def require_no_history(rule: Rule) -> None:
    if rule.needs:
        raise InputError(
            f"{rule.title} cannot judge this pool: it needs {rule.needs}. Choose another rule."
        )


def recorded_rng(decision: Decision) -> np.random.Generator:
    """A generator in the state that `decision` was made with."""
    rng = np.random.default_rng(0)
    if "dice" in decision.model:
        state_high, state_low, inc_high, inc_low, has_uint32, uinteger = decision.model[
            "dice"
        ].tolist()
        rng.bit_generator.state = {
            "bit_generator": "PCG64",
            "state": {"state": state_high * _WORD + state_low, "inc": inc_high * _WORD + inc_low},
            "has_uint32": has_uint32,
            "uinteger": uinteger,
        }
    return rng


@dataclass(frozen=True)
class Setup:
    """What an optimiser starts from. It reads the problem's bounds but never evaluates it.

    `horizon` is the planned number of evaluations, for algorithms that follow a schedule. A
    continued run goes past it. `generations` is the budget, if it was given so. With
    `own_termination` none was given, and a user's algorithm ends when its own termination says.
    `asked_size` is the population before the algorithm rounded it.
    """

    problem: Problem
    pop_size: int
    seed: int
    parameters: Mapping[str, float]
    horizon: int
    generations: int | None = None
    own_termination: bool = False
    asked_size: int = 0


class Outcome(NamedTuple):
    """The end of a generation: the next population's ids, which may repeat, and why."""

    population: Ints
    decision: Decision


class Optimiser(Protocol):
    """Ask and tell. A steady-state algorithm takes several turns to finish a generation."""

    @property
    def rng(self) -> np.random.Generator:
        """The generator that it draws from."""

    def ask(self) -> Offspring:
        """The next points to evaluate."""

    def tell(self, born: Solutions, tolerance: float) -> Outcome | None:
        """Take them in, with `tolerance` as in `Pool.of`. None while the generation goes on."""


def _as_asked(pop_size: int, n_obj: int) -> int:
    return pop_size


@dataclass(frozen=True)
class AlgorithmEntry:
    """A line of the catalogue, or a user's own algorithm in the same form.

    Attributes:
        rules: the first is the one that a what-if uses.
        real_size: the population for (the size asked for, objectives); it may refuse the pair.
        scheduled: its behaviour depends on `Setup.horizon`.
        normalises: objectives on different scales do it no harm.
        record_weight: how much larger its decisions are than those over a pool of 2N.
        digest: tells apart the versions of an algorithm from outside the catalogue.
        terminates: it is a pymoo algorithm that was given a termination of its own.
        retold: how many points it first asks for from a record, which are not to be moved.
        family: its group in the menu.
        caution: from (parameters, variables, objectives, population, evaluations), a warning
            to give before such a run, or "".
        has_gas: its models hold a neural gas.
        engine: one of ENGINES, for a baseline, which comes in both.
        learns_from_pools: it starts a `Generational` loop that learns all that its rule `needs`
            from the pools, whoever bred them.
        rebuild: makes this entry again in another process. It can be pickled.
    """

    name: str
    title: str
    description: str
    citation: str
    start: Callable[[Setup], Optimiser]
    rules: tuple[Rule, ...]
    parameters: tuple[Parameter, ...]
    aliases: tuple[str, ...] = ()
    real_size: Callable[[int, int], int] = _as_asked
    scheduled: bool = False
    normalises: bool = True
    record_weight: float = 1.0
    digest: str = ""
    terminates: bool = False
    retold: int = 0
    engine: str = ""
    family: str = ""
    caution: Callable[[Mapping[str, float], int, int, int, int], str] | None = None
    has_gas: bool = False
    rebuild: Callable[[], "AlgorithmEntry"] | None = None
    learns_from_pools: bool = False

    def __reduce__(self) -> tuple[Any, ...]:
        if self.rebuild is None:
            raise InputError(f"{self.title} is a Python object. Name it as file.py:Name instead.")
        return self.rebuild, ()

    @property
    def fits_p(self) -> bool:
        """Whether it works with an exponent p, which can then also be fixed."""
        return not self.digest and any(each.name == "fixed_p" for each in self.parameters)
