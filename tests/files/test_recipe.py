from dataclasses import replace

import numpy as np
import pytest

import explorer
from explorer.files.writing.python_script import python_lines
from explorer.problems.formulas import problem_from_toml

FORMULAS = 'variables.x = [0, 1]\nobjectives.a = "x"\nobjectives.b = { maximise = "sqrt(x)" }'
SMALL = {"pop_size": 8, "generations": 3}


@pytest.mark.parametrize(
    "make",
    [
        lambda: explorer.run("nsga-ii", "lp", n_obj=4, p=0.7, eta_c=5, seed=9, **SMALL),
        lambda: explorer.run("nsga-iii", "zdt1", pop_size=8, evaluations=30),
        lambda: explorer.continue_run(
            explorer.run("nsga-ii", "cf1", epsilon_constraints=True, **SMALL), 4
        ),
        lambda: explorer.run("nsga-ii", problem_from_toml(FORMULAS), **SMALL),
        lambda: explorer.run("nsga-ii", problem_from_toml(f"# ''' + 1/0 \\\n{FORMULAS}"), **SMALL),
    ],
    ids=["options", "evaluations", "continued", "formulas", "quotes in the text"],
)
def test_the_lines_make_the_same_run(make):
    run, scope = make(), {}
    exec(python_lines(run.spec), scope)
    assert scope["run"].spec == run.spec
    np.testing.assert_array_equal(scope["run"].solutions.X, run.solutions.X)


def test_a_forged_setting_cannot_put_code_in_the_lines():
    spec = explorer.run("nsga-ii", "zdt1", **SMALL).spec
    with pytest.raises(explorer.InputError, match="impossible name"):
        python_lines(replace(spec, parameters={"a=1); print(b": 1.0}))
