"""TS-MOEA-EPF: a neural gas guides the search, and then a neural network's front refines it.

Yang and Qin, "A two-stage multi-objective optimization algorithm based on estimated Pareto
front". Equation and algorithm numbers in this package are that paper's.
"""

from explorer.algorithms.interface import PAPERS, AlgorithmEntry
from explorer.algorithms.ts_moea_epf import stage_one, stage_two
from explorer.algorithms.ts_moea_epf.optimiser import TwoStages
from explorer.algorithms.ts_moea_epf.parameters import PARAMETERS

TS_MOEA_EPF = AlgorithmEntry(
    name=stage_one.RULE.name,
    title="TS-MOEA-EPF",
    description="Learns reference vectors with a neural gas, then fits the front with a network.",
    citation="Yang and Qin, A two-stage multi-objective optimization algorithm based on "
    "estimated Pareto front",
    start=TwoStages,
    rules=(stage_one.RULE, stage_two.RULE),
    parameters=PARAMETERS,
    aliases=("ts-moea", "epf"),
    scheduled=True,
    record_weight=3,
    family=PAPERS,
    has_gas=True,
)
