"""The sidebar's choice of a second rule, which What if, Diff and Branch share."""

from typing import NamedTuple

import streamlit as st

from explorer.algorithms.catalogue import ALGORITHMS, NATIVE_ALGORITHMS
from explorer.algorithms.interface import NATIVE, PYMOO, AlgorithmEntry
from explorer.errors import InputError
from explorer.geometry.lp.curvature import LOWEST_P
from explorer.runs.query import PYTHON
from explorer.ui.state import address
from explorer.ui.state.run_address import algorithm_menu, algorithm_named
from explorer.ui.views.selection.source import SelectionSource


class OtherRule(NamedTuple):
    entry: AlgorithmEntry
    p: float | None = None

    @property
    def title(self) -> str:
        return self.entry.title + ("" if self.p is None else f" with p = {self.p:g}")

    @property
    def identity(self) -> tuple[object, ...]:
        return self.entry.name, self.entry.engine, self.entry.digest, self.p


def choose_other_rule(label: str, source: SelectionSource) -> OtherRule:
    """A user's file stands for its code as it is now, and "its own" for the code that ran."""
    own, titles = source.selection.rule, algorithm_menu()
    own_word = "own" if own.observed else own.name
    titles[own_word] = f"{own.title} (its own)"
    with st.sidebar:
        usual = "nsga-ii" if own.name != "nsga-ii" else "age-moea-ii"
        word = address.choice(label, titles, "rule", kind="menu", default=usual)
    is_native = own in (each.rules[0] for each in NATIVE_ALGORITHMS.values())
    engine = NATIVE if is_native else PYMOO  # as Python's `what_if` does
    on_menu = word != own_word or word in ALGORITHMS
    entry = algorithm_named(word, engine) if on_menu else _algorithm_of(source)
    with st.sidebar:
        if entry.fits_p and address.toggle("Force p", "force"):
            return OtherRule(
                entry, address.slider("Forced p", "forced_p", LOWEST_P, 8.0, 1.0, step=0.05)
            )
    return OtherRule(entry)


def _algorithm_of(source: SelectionSource) -> AlgorithmEntry:
    """The one whose rule made the selection."""
    rule = source.selection.rule
    made_by = source.run.algorithm if source.run else algorithm_named(PYTHON + rule.title)
    for entry in filter(None, [made_by, *ALGORITHMS.values()]):
        if rule.name in {each.name for each in entry.rules}:
            return entry
    raise InputError(
        f"{rule.title} cannot be replayed: it needs {rule.needs}. Choose another rule."
    )
