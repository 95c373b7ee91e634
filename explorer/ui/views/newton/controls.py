"""The Newton page's settings, and the refinement that they ask for."""

from dataclasses import dataclass
from typing import Any

import streamlit as st

from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.figures.common.space import thinned
from explorer.newton import settings
from explorer.newton.result import Refinement
from explorer.runs.record import Run
from explorer.runs.refinement import refinement_inputs
from explorer.ui.layout import escape_markdown
from explorer.ui.server import tasks
from explorer.ui.server.services import services, visitor
from explorer.ui.state import address
from explorer.ui.state.heavy_work import in_worker
from explorer.ui.state.memo import memoised

MOST_TARGETS = 10_000
MOST_POPULATIONS = 10
_STEPS = {"delta": "Δp: GD or IGD", "gd": "GD", "igd": "IGD", "matched": "Matched"}


@dataclass(frozen=True, eq=False)
class Refined:
    """A refinement of a generation. `supplied` is the visitor's front, if that was its target."""

    run: Run
    generation: int
    refinement: Refinement
    supplied: Floats | None

    @property
    def front(self) -> Floats | None:
        """What distances are measured to."""
        return self.run.true_front if self.supplied is None else self.supplied

    @property
    def notes_rem(self) -> float:
        """The height that the warnings above the picture take from it."""
        return 2.2 if self.refinement.notes else 0.0


def choose_refinement(run: Run, generation: int) -> Refined:
    with st.sidebar:
        supplied = _choose_target(run)
        options = _choose_options(run, supplied is not None)

    def compute() -> Refined:
        inputs = refinement_inputs(run, generation, supplied, **options)
        problem, reference = run.spec.problem, services().manager.reference_of(run.spec.problem)
        if problem.external and not reference:
            raise InputError(
                f"Newton's method needs the problem itself, and {problem.name} is not at hand. "
                "Start the app with --problem file.py:Name."
            )
        found = in_worker("Refining", tasks.refinement, problem, reference, *inputs)
        return Refined(run, generation, found, supplied)

    identity = run, generation, tuple(options.items()), supplied is not None and visitor().front
    with st.container():  # always there, so that the progress does not make the picture mount anew
        return memoised("refinement", identity, compute)


def _choose_target(run: Run) -> Floats | None:
    front = visitor().front
    if front is None:
        return None
    name = escape_markdown(front.name)
    if front.objectives.maximise != run.objectives.maximise:
        st.caption(f"{name} has other objectives than this run, so it cannot be the target.")
        return None
    targets = {"own": "Targets made from the run", "upload": f"Your front, {name}"}
    if address.choice("Aim at", targets, "target") != "upload":
        return None
    if len(front.best) > MOST_TARGETS:
        st.caption(f"A sample of {MOST_TARGETS:,} of its {len(front.best):,} points is used.")
    return front.best[thinned(len(front.best), MOST_TARGETS)]


def _choose_options(run: Run, supplied: bool) -> dict[str, Any]:
    usual = settings.Settings.of(len(run.objectives))
    options: dict[str, Any] = {
        "iterations": address.slider("Iterations", "iterations", 1, 20, usual.iterations)
    }
    if supplied:
        options["step"] = address.choice("Step", _STEPS, "step", kind="menu")
    else:
        options["shift"] = address.slider(
            settings.SHIFT.label,
            "shift",
            0.0,
            0.3,
            usual.shift,
            step=0.01,
            help=settings.SHIFT.help,
        )
    with st.expander("More settings"):
        kappa, gap = settings.POPULATIONS, settings.GAP
        options["populations"] = address.slider(
            kappa.label, "populations", 1, MOST_POPULATIONS, usual.populations, help=kappa.help
        )
        options["gap"] = address.slider(gap.label, "gap", 1, 20, usual.gap, help=gap.help)
        options["normalise"] = not address.toggle(
            "Raw objectives", "raw", help="As in the paper. The result then depends on their units."
        )
    return options
