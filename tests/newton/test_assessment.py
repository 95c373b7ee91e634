import numpy as np
import pytest

import explorer
from explorer.indicators import Yardstick
from explorer.newton.assessment import Assessment, ScoredSet
from explorer.runs.refinement import continued_baseline, equal_cost_generation

LINE = np.linspace([0, 1], [1, 0], 5)


def scoring(value, hv=None):
    return ScoredSet("", LINE, 0, {"delta2": value, "gd": value, "igd": value, "hv": hv})


@pytest.mark.parametrize(
    ("before", "medoids", "newton", "rival", "verdict"),
    [
        (4, 3, 1, 2, "Newton helped: Δ₂ went from 4 to 1. It beats k-medoids alone and going on"),
        (4, 3, 2, 1, "Newton helped: Δ₂ went from 4 to 2. It loses to going on with the run."),
        (2, 1, 3, 1, "made things worse: Δ₂ went from 2 to 3. It loses to k-medoids alone and to"),
        (2, 2, 2, 3, "changed nothing of note: Δ₂ stays at 2. It only equals k-medoids alone."),
        (None, None, 2, None, "made an infeasible population feasible"),
        (None, None, None, 1, "found no feasible point"),
    ],
)
def test_the_verdict_says_what_happened(before, medoids, newton, rival, verdict):
    assessment = Assessment(Yardstick.shared(LINE), *map(scoring, (before, medoids, newton)))
    assert verdict in assessment.verdict(scoring(rival))


@pytest.mark.parametrize(
    ("delta2", "hv", "verdict"),
    [
        (0.9, 0.7, "mixed: Δ₂ went from 1 to 0.9, but HV is 30% worse. In Δ₂ it beats k-medoids"),
        (1.1, 1.2, "mixed: Δ₂ went from 1 to 1.1, but HV is 20% better. In Δ₂ it loses"),
        (1.0, 0.7, "mixed: Δ₂ stays at 1, but HV is 30% worse."),
        (0.9, 0.995, "Newton helped: Δ₂ went from 1 to 0.9. It beats"),
    ],
)
def test_measures_that_disagree_are_both_named(delta2, hv, verdict):
    sets = scoring(1, 1), scoring(1, 1), scoring(delta2, hv)
    assert verdict in Assessment(Yardstick.shared(LINE), *sets).verdict()


def test_without_a_front_a_larger_hypervolume_decides():
    assessment = Assessment(Yardstick.around(LINE), *(scoring(None, v) for v in (0.4, 0.4, 0.5)))
    assert assessment.measures == ("hv",)
    assert assessment.gain(assessment.newton, assessment.before) == pytest.approx(0.25)
    assert assessment.verdict().startswith("Newton helped: HV")


def test_going_on_is_the_longer_run_at_no_less_cost():
    short, long = (
        explorer.run("age-moea-ii", "zdt1", pop_size=20, generations=g) for g in (50, 150)
    )
    refinement = explorer.refine(short)
    assessment = Assessment.of(refinement, short.true_front)
    until = equal_cost_generation(short, 50, refinement)
    for run in (short, long):
        rival = continued_baseline(run, 50, until, assessment)
        np.testing.assert_array_equal(rival.F, long.generation(until).front().F)
        assert 0 <= rival.evaluations - refinement.evaluations < 20
    assert len(short) == 50
