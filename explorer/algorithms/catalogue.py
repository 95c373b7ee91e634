"""The algorithms on offer."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from types import MappingProxyType

from explorer.algorithms.age import AGE_MOEA, AGE_MOEA_II, AGE_MOEA_PLUS_PLUS
from explorer.algorithms.baselines.moead import MOEA_D
from explorer.algorithms.baselines.native import NATIVE_BASELINES
from explorer.algorithms.baselines.nsga2 import NSGA_II
from explorer.algorithms.baselines.nsga3 import NSGA_III
from explorer.algorithms.baselines.sms_emoa import SMS_EMOA
from explorer.algorithms.interface import ENGINES, NATIVE, PYMOO, AlgorithmEntry, Rule
from explorer.algorithms.outside.observation import FOREIGN, LOGGED, OWN, absent_rule
from explorer.algorithms.rivals.clia import CLIA
from explorer.algorithms.rivals.dea_gng import DEA_GNG
from explorer.algorithms.rivals.gfm_moea import GFM_MOEA
from explorer.algorithms.rivals.lmea import LMEA
from explorer.algorithms.rivals.lmpfe import LMPFE
from explorer.algorithms.rivals.peea import PEEA
from explorer.algorithms.rivals.rvea import RVEA
from explorer.algorithms.rivals.rvea_igng import RVEA_IGNG
from explorer.algorithms.rivals.vaea import VAEA
from explorer.algorithms.ts_moea_epf import TS_MOEA_EPF
from explorer.errors import InputError, unknown

_ENTRIES = (
    *(AGE_MOEA, AGE_MOEA_II, AGE_MOEA_PLUS_PLUS, TS_MOEA_EPF),
    *(NSGA_II, NSGA_III, MOEA_D, SMS_EMOA),
    *(RVEA, RVEA_IGNG, DEA_GNG, CLIA),
    *(GFM_MOEA, LMPFE, PEEA),
    *(VAEA, LMEA),
)


def find_algorithm(name: str, engine: str = PYMOO) -> AlgorithmEntry:
    """The entry for a name, whatever its case and punctuation. Only baselines have two engines.

    >>> find_algorithm("AGEMOEA2").name, find_algorithm("moead", "native").name
    ('age-moea-ii', 'moea/d')
    """
    if engine not in ENGINES:
        raise unknown("engine", engine, ENGINES)
    for entry in ALGORITHMS.values():
        if _plain(name) in map(_plain, (entry.name, *entry.aliases)):
            return NATIVE_ALGORITHMS.get(entry.name, entry) if engine == NATIVE else entry
    raise unknown("algorithm", name, ALGORITHMS)


def _by_name(entries: Iterable[AlgorithmEntry], engine: str) -> Mapping[str, AlgorithmEntry]:
    return MappingProxyType(
        {e.name: replace(e, rebuild=partial(find_algorithm, e.name, engine)) for e in entries}
    )


ALGORITHMS = _by_name(_ENTRIES, PYMOO)
NATIVE_ALGORITHMS = _by_name(NATIVE_BASELINES, NATIVE)
RULES: Mapping[str, Rule] = MappingProxyType(
    {rule.name: rule for entry in _ENTRIES for rule in entry.rules}
    | {rule.name: rule for rule in (FOREIGN, LOGGED)}
)


def rule_named(name: str) -> Rule:
    """The rule of a recorded decision, as far as it is known without a user's code."""
    if name.startswith(OWN):
        return absent_rule(name.removeprefix(OWN))
    if name not in RULES:
        raise InputError(f"This run uses the rule {name!r}. Upgrade Pareto Explorer to open it.")
    return RULES[name]


def _plain(name: object) -> str:
    return re.sub(r"[-_/ ]", "", str(name).lower())
