"""The baselines on arrays and kernels. Each is its pymoo twin with another rule and loop."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from explorer.algorithms.baselines import moead, nsga2, nsga3, sms_emoa
from explorer.algorithms.baselines.native import crowding, niches, subproblems
from explorer.algorithms.generational import Generational
from explorer.algorithms.interface import NATIVE, AlgorithmEntry, Optimiser, Rule, Setup
from explorer.algorithms.variation import OWN_VARIATION
from explorer.geometry.diversity.contributions import remove_lazily


def _native(
    twin: AlgorithmEntry, loop: Callable[[Rule, Setup], Optimiser] = Generational, **changes: Any
) -> AlgorithmEntry:
    rule = replace(twin.rules[0], **changes)
    parameters = (*OWN_VARIATION, *twin.parameters[len(OWN_VARIATION) :])
    return replace(
        twin, start=partial(loop, rule), rules=(rule,), parameters=parameters, engine=NATIVE
    )


NATIVE_BASELINES = (
    _native(nsga2.NSGA_II, select=crowding.select),
    _native(nsga3.NSGA_III, select=niches.select),
    _native(moead.MOEA_D, subproblems.SteadyState, select=subproblems.select),
    _native(
        sms_emoa.SMS_EMOA,
        select=partial(sms_emoa.select, remove=remove_lazily),
        score_chooses_parents=False,
    ),
)
