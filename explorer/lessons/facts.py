"""The numbers that a lesson may quote, computed for the state that an address names."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cached_property

import numpy as np

from explorer.algorithms.catalogue import RULES
from explorer.algorithms.reasons import Reason
from explorer.algorithms.solutions import Solutions
from explorer.analysis.checks import KINDS, findings_of
from explorer.analysis.diagnosis.result import diagnose
from explorer.analysis.gas_history import gas_of
from explorer.analysis.sandbox import address as sandbox_address
from explorer.analysis.used_model import seen_in, surface_used
from explorer.analysis.what_if import Selection
from explorer.arrays import Floats
from explorer.errors import InputError, unknown
from explorer.execution.own_algorithms import sample_rule
from explorer.geometry.comparison import DistanceTables, FrontMeasures, all_measures, facing_pair
from explorer.geometry.directions import uniform_directions
from explorer.geometry.dominance import front_rows, pareto_ranks
from explorer.geometry.gas.vectors import meet_front
from explorer.geometry.lp.curvature import central_p, newton_p
from explorer.geometry.lp.geodesic import geodesic_distance
from explorer.geometry.lp.surface import project
from explorer.geometry.models.catalogue import FrontModels, exponent_of_each
from explorer.geometry.shape.description import FrontShape
from explorer.geometry.shape.lp_faults import lp_faults
from explorer.lessons.point_facts import PointFacts
from explorer.newton.assessment import Assessment
from explorer.objectives import Objectives
from explorer.runs.explanation import telling_row
from explorer.runs.generation import Generation
from explorer.runs.query import PYTHON, from_query
from explorer.runs.record import Run
from explorer.runs.refinement import refine
from explorer.runs.spec import RunSpec

Numbers = dict[str, float]


class Facts:
    """`facts["population.size"]`, and so on. Each group is computed when first asked for."""

    GROUPS = (
        *("population", "point", "weight", "fit", "shape", "model", "path", "neighbours"),
        *("selection", "what_if", "checks", "diagnosis", "gas", "newton"),
    )

    def __init__(self, query: Mapping[str, str], finished_run: Callable[[RunSpec], Run]) -> None:
        self._query, self._finished_run = query, finished_run
        is_sandbox = query.get("source") == "sandbox"
        self._points = PointFacts(sandbox_address.from_query(query)) if is_sandbox else None

    def __getitem__(self, name: str) -> float:
        group, _, fact = name.partition(".")
        if group not in self.GROUPS:
            raise unknown("group of facts", group, self.GROUPS)
        if group == "point":
            return self._sandbox(name).of_point(*fact.rpartition(".")[::2])
        numbers: Numbers = getattr(self, group)
        if fact not in numbers:
            raise unknown(f"fact about {group}", fact, numbers)
        return numbers[fact]

    def id_of(self, point: str) -> int:
        """A point is given by its id, or in the Sandbox by its name."""
        if self._points and point in self._points.sandbox.names:
            return self._points.sandbox.row_of(point)
        if not point.isdecimal():
            raise InputError(f"It marks {point!r}, which is not a point's id or name.")
        return int(point)

    def _sandbox(self, asked: str) -> PointFacts:
        if self._points is None:
            raise InputError(f"{asked} is about the Sandbox, which this page does not show.")
        return self._points

    @cached_property
    def _run(self) -> Run:
        if self._query.get("source", "run") != "run" or "saved" in self._query:
            raise InputError("This fact needs a run that the address names.")
        word = self._query.get("algorithm", "")
        own = sample_rule(word.removeprefix(PYTHON)) if word.startswith(PYTHON) else None
        return self._finished_run(from_query(self._query, own=own))

    @cached_property
    def _generation(self) -> Generation:
        last = len(self._run)
        return self._run.generation(int(self._number("generation", last, 1, last)))

    @cached_property
    def _front(self) -> Solutions:
        if self._query.get("set") == "archive":
            return self._run.archive(generation=self._generation.number)
        return self._generation.front()

    def _number(self, name: str, usual: float, low: float, high: float) -> float:
        text = self._query.get(name, usual)
        with suppress(ValueError):
            if low <= (value := type(low)(text)) <= high:
                return value
        raise InputError(f"The lesson has {name}={text}, not a number from {low:g} to {high:g}.")

    @cached_property
    def _models(self) -> FrontModels:
        if self._points is None:
            return FrontModels(self._front.F)
        sandbox = self._points.sandbox  # a made-up front counts whole, whatever its noise
        return FrontModels(sandbox.F if sandbox.lp else sandbox.F[front_rows(sandbox.F)])

    @cached_property
    def _selection(self) -> Selection:
        if self._points:
            return self._points.selection
        return Selection.recorded(self._run, self._generation.number)

    @property
    def _on_surface(self) -> Floats:
        return project(self._models.points, self._models.fit.p)

    @cached_property
    def population(self) -> Numbers:
        if self._points:
            F, measured = self._points.sandbox.F, self._points.indicators()
            ranks = pareto_ranks(F)
        else:
            F, measured = self._generation.F, self._indicators()
            ranks = pareto_ranks(F, self._generation.violation)
        return {
            "size": len(ranks),
            "first_front": int((ranks == 0).sum()),
            "fronts": int(ranks.max()) + 1,
            "distinct": len(np.unique(F[ranks == 0].round(3), axis=0)),
        } | {name: value for name, value in measured.items() if value is not None}

    def _indicators(self) -> dict[str, float | None]:
        """As the Run page shows them."""
        yardstick, F = self._run.yardstick(), self._generation.front().F
        if yardstick is None:
            return {}
        return {name: yardstick.measure(name, F, samples=2**15) for name in ("hv", "igd")}

    @cached_property
    def weight(self) -> Numbers:
        return {"winners": len(set(self._sandbox("weight").winners))}

    @cached_property
    def shape(self) -> Numbers:
        """Of the strongest knee: its id, and where it lies from the best (0) to the worst (1)."""
        front = self._front
        shape = FrontShape.of_all(front.F, self._run.objectives)
        numbers: Numbers = {"pieces": shape.outline.main_pieces, "knees": len(shape.knees)}
        numbers |= {"dimensions": max(shape.dimensions), "points": len(front)}
        for row in shape.knees[:1]:
            first, second = shape.normalised(front.F[[row]])[0, :2]
            numbers |= {"knee": front.ids[row], "knee_first": first, "knee_second": second}
        return numbers

    @cached_property
    def model(self) -> Numbers:
        """How far the points lie off the surface that the algorithm itself used."""
        if used := surface_used(self._run, self._generation.number):
            return {"error": seen_in(self._models.fit.frame, used).error(self._models.points)}
        return {}

    @cached_property
    def checks(self) -> Numbers:
        """The findings in all and by kind, and where the first is."""
        findings = findings_of(self._run)
        numbers: Numbers = {k.replace("-", "_"): sum(f.kind == k for f in findings) for k in KINDS}
        for first in findings[:1]:
            numbers |= {"generation": first.generation, "solution": first.id}
        return numbers | {"findings": len(findings)}

    @cached_property
    def diagnosis(self) -> Numbers:
        """Of the whole run. `member` is the id of the last point in the largest missing region."""
        found = diagnose(self._run)
        numbers = {"ratio": found.ratio, "missing": sum(each.share for each in found.missing)}
        numbers |= {"regions": len(found.missing)}
        numbers |= {f"{part}_part": share for part, share in found.parts.items()}
        for generation, member in found.trace(restarts=0).members[-1:]:
            numbers |= {"emptied": generation, "member": member}
        return numbers

    @cached_property
    def fit(self) -> Numbers:
        models = self._models
        inner = np.delete(models.points, models.fit.frame.extremes, axis=0)
        shape = FrontShape.of_all(models.F, Objectives.numbered(models.F.shape[1]))
        numbers = {
            "p": models.fit.p,
            "error": models.fit.error,
            "faults": len(lp_faults(shape, models.fit)),
            "pieces": shape.outline.main_pieces,
        }
        for name, formula in (("central", central_p), ("newton", newton_p)):
            values = exponent_of_each(inner, formula)
            known = values[np.isfinite(values)]
            if len(known):
                numbers |= {f"{name}_lowest": known.min(), f"{name}_highest": known.max()}
        return numbers

    @cached_property
    def path(self) -> Numbers:
        """Between the two points that the Distances page opens with."""
        points, p = self._on_surface, self._models.fit.p
        a, b = points[facing_pair(points)][:, None]
        lengths = {name.replace("-", "_"): float(v[0]) for name, v in all_measures(a, b, p).items()}
        true = lengths["geodesic"] = geodesic_distance(a[0], b[0], p, exact=True)
        return lengths | {
            f"{name}_error": abs(length / true - 1) for name, length in lengths.items()
        }

    @cached_property
    def neighbours(self) -> Numbers:
        """How many points each measure gives a wrong nearest neighbour."""
        tables = DistanceTables(FrontMeasures.on_lp(self._models.points, self._models.fit.p))
        misled = {name.replace("-", "_"): len(tables.misled(name)) for name in tables.tables}
        return {"points": len(self._models.points), **misled}

    @cached_property
    def selection(self) -> Numbers:
        """`crowded` is the id of the crowded-out candidate with the median score."""
        decision = self._selection.decision
        first = decision.rank == 0
        numbers = {
            "candidates": len(first),
            "places": decision.survived.sum(),
            "first_front": first.sum(),
        }
        numbers["first_front_dropped"] = (first & ~decision.survived).sum()
        for name, scores, pick in (
            ("lowest_kept_score", decision.score[decision.survived], min),
            ("highest_dropped_score", decision.score[~decision.survived], max),
        ):
            if len(known := scores[~np.isnan(scores)]):
                numbers[name] = pick(known)
        if (telling := telling_row(self._selection.pool, decision)) is not None:
            numbers["telling"] = decision.ids[telling]
        crowded = np.flatnonzero(decision.reason == Reason.CROWDED_OUT)
        if len(crowded):
            row = crowded[decision.score[crowded].argsort()[len(crowded) // 2]]
            numbers |= {"crowded": decision.ids[row], "crowded_score": decision.score[row]}
            numbers["last_kept_score"] = decision.score[decision.survived].min()
        return numbers

    @cached_property
    def what_if(self) -> Numbers:
        rule = self._query.get("rule", "nsga-ii")
        if rule not in RULES:
            raise unknown("rule", rule, RULES)
        kept = self._selection.again(RULES[rule]).decision.survived
        was = self._selection.decision.survived
        return {"both": int((was & kept).sum()), "changed": int((was & ~kept).sum())}

    @cached_property
    def gas(self) -> Numbers:
        """`uniform_hits` and `learned_hits` are the shares of vectors that meet the true front."""
        gas, index = gas_of(self._run), self._generation.number - 1
        moment, niches, front = gas.at(index), gas.niches(index), self._run.true_front
        numbers: Numbers = {
            "nodes": len(moment.graph),
            "pieces": len(set(moment.graph.components())),
        }
        if niches is not None and front is not None:
            uniform = uniform_directions(gas.places, front.shape[1])
            for name, vectors in (
                ("uniform", uniform),
                ("learned", niches.vectors[: len(niches.expanded)]),
            ):
                numbers[f"{name}_hits"] = meet_front(vectors, moment.frame.apply(front))[0].mean()
        return numbers

    @cached_property
    def newton(self) -> Numbers:
        """Δ2 before, with k-medoids alone, and after; and the cost in equivalent evaluations."""
        refinement = refine(self._run, generation=self._generation.number)
        if refinement.skipped or self._run.true_front is None:
            raise InputError(refinement.skipped or "Δ2 needs a problem with a known true front.")
        found = Assessment.of(refinement, self._run.true_front)
        sets = {"before": found.before, "medoids": found.medoids, "after": found.newton}
        scores = {name: each.scores["delta2"] or np.inf for name, each in sets.items()}
        return scores | {"evaluations": refinement.evaluations}
