"""Two scores that a sentence compares never read the same unless they are."""

import re
from dataclasses import replace

import numpy as np
import pytest

from explorer.algorithms.catalogue import rule_named
from tests.oracles import quick_run


@pytest.mark.parametrize(
    ("algorithm", "pair"),
    [
        ("moea/d", r"(?:with|value of) (\S+) against (?:the|its) (\S+)"),
        ("age-moea-ii", r"score of (\S+); the last point kept scored (\S+)\."),
        ("nsga-ii", r"is (\S+); the last point kept scored (\S+)\."),
        ("rvea", r"distance of (\S+)\. #\d+ won that vector with (\S+)\."),
        ("sms-emoa", r"covered, (\S+), was the least; next came #\d+ with (\S+)\."),
    ],
    ids=lambda text: text if len(text) < 12 else "",
)
def test_scores_that_differ_in_a_late_digit(algorithm, pair):
    decision = quick_run(algorithm, "dtlz2").last.decision
    rng, count = np.random.default_rng(0), len(decision.ids)
    parts = decision.parts | {"rival_score": 1 + 1e-4 * rng.random(count)}
    close = replace(decision, score=1 + 1e-4 * rng.random(count), parts=parts)
    rows = np.flatnonzero(~decision.survived & np.isfinite(decision.score))
    texts = (rule_named(decision.rule).describe(close, row) for row in rows)
    pairs = [found.groups() for text in texts if (found := re.search(pair, text))]
    assert pairs
    assert all(one != other for one, other in pairs)
