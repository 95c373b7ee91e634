"""The sidebar's choice of a second rule, which What if, Diff and Branch share."""

from typing import NamedTuple

import streamlit as st

from explorer.algorithms.catalogue import ALGORITHMS, NATIVE_ALGORITHMS
from explorer.algorithms.interface import NATIVE, PYMOO, AlgorithmEntry, Rule
from explorer.analysis.what_if import Selection
from explorer.geometry.lp.curvature import LOWEST_P
from explorer.ui.state import address
from explorer.ui.state.run_address import algorithm_menu, algorithm_named


class OtherRule(NamedTuple):
    """`entry` is None for the selection's own rule, if that is on no menu."""

    rule: Rule
    entry: AlgorithmEntry | None
    p: float | None

    @property
    def title(self) -> str:
        return self.rule.title + ("" if self.p is None else f" with p = {self.p:g}")

    @property
    def fits_p(self) -> bool:
        return self.entry is not None and self.entry.fits_p


def choose_other_rule(label: str, recorded: Selection) -> OtherRule:
    """A user's file stands for its code as it is now, and "its own" for the code that ran."""
    own, titles = recorded.rule, algorithm_menu()
    own_word = "own" if own.observed else own.name
    titles[own_word] = f"{own.title} (its own)"
    with st.sidebar:
        usual = "nsga-ii" if own.name != "nsga-ii" else "age-moea-ii"
        word = address.choice(label, titles, "rule", kind="menu", default=usual)
        is_native = own in (each.rules[0] for each in NATIVE_ALGORITHMS.values())
        engine = NATIVE if is_native else PYMOO  # as Python's `what_if` does
        entry = algorithm_named(word, engine) if word != own_word or word in ALGORITHMS else None
        other = OtherRule(entry.rules[0] if entry else own, entry, None)
        if other.fits_p and address.toggle("Force p", "force"):
            return other._replace(
                p=address.slider("Forced p", "forced_p", LOWEST_P, 8.0, 1.0, step=0.05)
            )
    return other
