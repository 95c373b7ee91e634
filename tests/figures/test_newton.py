import numpy as np
import pytest

import explorer
from explorer.figures.animation.base import to_json
from explorer.figures.common.space import Space
from explorer.figures.newton.result import before_and_after, score_bars
from explorer.figures.newton.stages import NewtonAnimation, stages_of
from explorer.newton.assessment import Assessment
from explorer.newton.wording import held_by


def refined(name, generation=None, supplied=False, **options):
    run = explorer.run("age-moea-ii", name, pop_size=30, generations=60, **options)
    reference = run.true_front[::50] if supplied else None
    return run, explorer.refine(run, iterations=2, generation=generation, reference=reference)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("cf1", {}),
        ("welded-beam", {}),
        ("dtlz7", {}),
        ("dtlz2", {"n_obj": 10}),
        ("dtlz2", {"supplied": True}),
        ("eq-sphere", {"generation": 20, "epsilon_constraints": True}),
    ],
)
def test_every_picture_can_be_sent_and_no_sentence_holds_nan(name, options):
    run, refinement = refined(name, **options)
    space = Space(run.objectives)
    animation = NewtonAnimation(refinement, space, run.true_front)
    frames = [animation.frame(index) for index in range(len(animation))]
    assert len(frames) == (5 if options.get("supplied") else 9)
    assessment = Assessment.of(refinement, run.true_front)
    figures = [animation.base_figure(), animation.curves()[0], score_bars(assessment, None)]
    for apart in (False, True):
        sets = assessment.before, refinement.F, run.true_front
        figures.append(before_and_after(space, *sets, apart=apart))
    assert all(to_json(each) for each in (*frames, *figures))
    words = [*(f.caption for f in frames), assessment.verdict(), assessment.table().to_string()]
    assert "nan" not in " ".join(words).lower().split()


def test_the_trails_and_the_matching_are_the_recorded_ones():
    run, refinement = refined("zdt1")
    animation, stages = (
        NewtonAnimation(refinement, Space(run.objectives), None),
        stages_of(refinement),
    )

    def paths(stage, name):
        (trace,) = (t for t in animation.frame(stages.index(stage)).traces if t["name"] == name)
        return np.column_stack([trace["x"], trace["y"]]).reshape(30, -1, 2)[:, :-1].swapaxes(0, 1)

    start = refinement.iterates[0]
    np.testing.assert_array_equal(paths("match", "Matching"), [start.F, start.targets])
    np.testing.assert_array_equal(paths("2", "Trails"), [each.F for each in refinement.iterates])


def test_an_equality_is_named_among_a_points_active_constraints():
    _, refinement = refined("eq-sphere", 20, epsilon_constraints=True)
    assert held_by(refinement, 1, 0, n_inequalities=0) == "h1"
