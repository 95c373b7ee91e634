import contextlib
import math
import pickle
from dataclasses import replace

import autograd
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pymoo.problems import get_problem

from explorer import InputError
from explorer.problems.formulas import (
    Definition,
    Formula,
    FormulaError,
    Variable,
    build_problem,
    from_toml,
    problem_from_toml,
    to_toml,
)
from explorer.problems.formulas.operations import FUNCTIONS
from explorer.problems.formulas.probe import probe
from explorer.problems.formulas.typesetting import constraint_latex, formula_latex, name_latex

ZDT1 = """
format = 1
name = "My ZDT1"

[variables]
"x1..x30" = [0, 1]

[helpers]
h = "1 - sqrt(f1/g)"
g = "1 + 9 * mean(x2..x30)"

[objectives]
f1 = "x1"
f2 = "g * h"
"""
BASE = Definition(
    "Test", (Variable("x1..x3", "-5", "5"),), (Formula("first", "x1"), Formula("second", "x2"))
)
POINT = np.array([[0.5, 2.0, 3.0]])


def with_formula(text):
    return build_problem(replace(BASE, objectives=(Formula("f", text), Formula("zero", "0"))))


def value_of(text):
    return with_formula(text).values(POINT).F[0, 0]


def test_zdt1_in_formulas_equals_pymoos():
    X = np.random.default_rng(1).random((40, 30))
    problem = problem_from_toml(ZDT1)
    np.testing.assert_allclose(problem.evaluate(X), get_problem("zdt1").evaluate(X), rtol=1e-13)
    assert (problem.spec.formulas, problem.name(), problem.smooth) == (ZDT1, "My ZDT1", True)


def test_a_problem_survives_pickling():
    X = np.full((2, 30), 0.25)
    problem = problem_from_toml(ZDT1)
    assert (pickle.loads(pickle.dumps(problem)).evaluate(X) == problem.evaluate(X)).all()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-x2^2", -4),
        ("x2^x3^2", 512),
        ("x2**-1", 0.5),
        ("12 / x2 / x3", 2),
        ("1 - x2 - x3", -4),
        ("2 × x2 − x3 · 1", 1),
        ("1e1 + .5 + 2.", 12.5),
        ("cos(pi) + ln(e) + cos(π)", -1),
        ("sum((1..3) * x1..x3^2)", 35.25),
        ("prod(x1..x3, 2, x2)", 12),
        ("min(x2..x3, 2.5) + max(x1, 1)", 3),
        ("mean(x1..x3, 2.5)", 2),
        ("if(x1 > 1, 10, 20) + if(x2 = 2, 1, 2)", 21),
        ("sum(if(x1..x3 >= 2, x1..x3, 0))", 5),
        ("mod(-x3, x2) + round(x1 + 0.1) + floor(x1) + ceil(x1) + sign(-x1) + abs(-x2)", 4),
        ("+".join(["1"] * 998) + "+x2", 1000),
        ("+".join(["x2"] * 660), 1320),
        ("(" * 50 + "x2" + ")" * 50, 2),
    ],
    ids=lambda value: str(value)[:30],
)
def test_value(text, expected):
    assert value_of(text) == pytest.approx(expected)


@pytest.mark.parametrize("name", [name for name in FUNCTIONS if hasattr(math, name)])
def test_functions_mean_what_they_do_in_math(name):
    argument = [0.5] if name == "prod" else 0.5
    assert value_of(f"{name}(x1)") == pytest.approx(getattr(math, name)(argument))


@pytest.mark.parametrize(
    ("text", "culprit", "reason"),
    [
        ("1 - sqrt(x1/gg)", "gg", "Unknown name 'gg'"),
        ("X1 + 1", "X1", "Did you mean 'x1'"),
        ("1 + sqr(x1)", "sqr", "Did you mean 'sqrt'"),
        ("x1 + 9^9^9", "9^9^9", "too large"),
        ("x1 + 1e999", "1e999", "too large"),
        ("x1 * sqrt(1 - 2)", "sqrt(1 - 2)", "no real value"),
        ("1 + x1/(2 - 2)", "x1/(2 - 2)", "divides by zero"),
        ("2 x1", "x1", "write *"),
        ("2 * (x1 + 1", "(", "never closed"),
        ("x1 + 1)", ")", "closes nothing"),
        ("x1 + ", "", "missing"),
        ("0,5 * x1", ",", "decimals with a point"),
        ("x[1]", "[", "round brackets"),
        ("np.sin(x1)", ".", "bare names"),
        ("sin + 1", "sin", "is a function"),
        ("sin(x1, x2)", "sin(x1, x2)", "1 argument, not 2"),
        ("x1 < 2", "<", "belongs in a constraint"),
        ("if(x1, 1, 2)", ",", "starts with a comparison"),
        ("x1..x3", "x1..x3", "list of 3 values"),
        ("sum(x1..x3 + x1..x2)", "x1..x3 + x1..x2", "lists of 2 and 3"),
        ("sum(x1..x4)", "x1..x4", "x4 is not a variable"),
        ("sum(x3..x1)", "x3..x1", "counts upwards"),
        ("sum(1..999999999)", "1..999999999", "at most 5,000"),
        ("1 + f", "f", "f → f"),
        ("(" * 51 + "x1" + ")" * 51, "(", "nested more than 50"),
        ("-" * 1000 + "x1", "-", "nested more than 50"),
        ("x1^" * 600 + "x1", "^", "nested more than 50"),
        ("__import__(x1)", "__import__", "Unknown function"),
        ("x1.__class__", ".", "no meaning"),
    ],
    ids=lambda value: value[:20],
)
def test_an_error_points_at_its_place(text, culprit, reason):
    with pytest.raises(FormulaError) as caught:
        with_formula(text)
    error = caught.value
    assert text[slice(*error.span)] == culprit
    assert reason in error.reason
    assert error.place[:2] == ("objectives", 0)
    assert f"Objective 'f', character {error.span.start + 1} " in str(error)
    # Once Dask is imported, pickle follows tracebacks too, and a nested formula's is deep.
    error.__traceback__ = error.__cause__ = error.__context__ = None
    assert str(pickle.loads(pickle.dumps(error))) == str(error)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"variables": ()}, "no variables"),
        ({"variables": (Variable("x1", "2", "1"),)}, "from 2 to 1"),
        ({"variables": (Variable("x1", "0", "inf"),)}, "finite number"),
        ({"variables": (Variable("2x", "0", "1"),)}, "letter first"),
        ({"variables": (*BASE.variables, Variable("x2", "0", "1"))}, "already a variable"),
        ({"variables": (*BASE.variables, Variable("y1..y4998", "0", "1"))}, "5,000 variables"),
        ({"objectives": BASE.objectives[:1]}, "2 to 20 objectives"),
        ({"objectives": BASE.objectives[:1] * 2}, "name is taken"),
        ({"helpers": (Formula("x1", "1"),)}, "name is taken"),
        ({"helpers": (Formula("a", "b"), Formula("b", "c"), Formula("c", "a"))}, "a → b → c → a"),
        ({"helpers": (Formula("a", "1" * 2001),)}, "limit is 2,000"),
        ({"helpers": (Formula("a", "9^9"), Formula("b", "9^a"))}, "too large"),
        ({"helpers": tuple(Formula(f"a{i}", "1..5000") for i in range(5))}, "20,000 values"),
        ({"helpers": (Formula("a", f"sum({'1..5000,' * 5} x1)"),)}, "20,000 values"),
        ({"constraints": (Formula("c", "x1 + x2"),)}, "needs <=, >= or ="),
        ({"name": " "}, "a name"),
    ],
)
def test_a_faulty_definition_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        build_problem(replace(BASE, **change))


def test_constraints_become_g_and_h_and_maximised_objectives_are_negated():
    problem = build_problem(
        replace(
            BASE,
            objectives=(Formula("Yield (%)", "x3", maximise=True), Formula("x2", "10 * x2")),
            constraints=(
                Formula("band", "1 <= x1 + x2 ≤ 2"),
                Formula("each", "x2..x3 >= 1"),
                Formula("sum", "x1 + x3 == 3"),
            ),
        )
    )
    F, G, H = problem.evaluate(POINT, return_values_of=["F", "G", "H"])
    assert (F.tolist(), G.tolist(), H.tolist()) == ([[-3, 20]], [[-1.5, 0.5, -1, -2]], [[0.5]])
    assert problem.objectives.labels == ("Yield (%) (max)", "x2")


def test_undefined_values_are_nan_without_a_warning():
    F = with_formula("sqrt(x1)").values(np.array([[-1.0, 0, 0], [4, 0, 0]])).F
    np.testing.assert_array_equal(F, [[np.nan, 0], [2, 0]])


def test_the_probe_warns_of_undefined_values_and_of_constraints_that_nothing_meets():
    assert not probe(with_formula("x1")).warnings
    half = probe(with_formula("sqrt(x1)"))
    assert 100 < half.defined.sum() < 156
    assert half.warnings[0].startswith(f"f has no finite value at {256 - half.defined.sum()} of")
    impossible = build_problem(replace(BASE, constraints=(Formula("c", "x1^2 <= -1"),)))
    assert "None of 256" in probe(impossible).warnings[0]


def test_only_kinks_that_depend_on_variables_make_a_problem_rough():
    assert with_formula("abs(-2) * x1").smooth
    assert not with_formula("abs(x1)").smooth


@pytest.mark.parametrize(
    "text",
    [
        *(f"{name}(x1 * x2 / 3)" for name, function in FUNCTIONS.items() if function.arity == 1),
        "prod(x1..x3 - 0.5, x2)",
        "sum((x1..x3 - 2)^2) * mean(x1..x2, 1)",
        "x2^x1 + mod(x3^2, x2)",
        "max(x1..x3^2, 1) * min(x1, x2)",
        "sum(if(x1..x3 > 1, x1^3, 2))",
    ],
)
def test_first_and_second_derivatives_agree_with_differences(text):
    values = with_formula(f"x3^2 + {text}").values

    def function(x):
        return values(x[None, :]).F[0, 0]

    def differences(f):
        return np.array([(f(POINT[0] + h) - f(POINT[0] - h)) / 2e-6 for h in 1e-6 * np.eye(3)])

    gradient = autograd.grad(function)
    np.testing.assert_allclose(gradient(POINT[0]), differences(function), atol=1e-6)
    hessian = autograd.hessian(function)(POINT[0])
    np.testing.assert_allclose(hessian, differences(gradient), atol=1e-6)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[variables]\nx1..x3 = [0, 1]", "not valid TOML.*line 2"),
        ("format = 3", "format 3.*Upgrade"),
        ("[objective]", "Did you mean 'objectives'"),
        ("variables = [1]", r"under \[variables\]"),
        ("[variables]\nx = [0]", "two bounds"),
        ("[helpers]\ng = [1]", "formula in quotes"),
        ("[objectives]\nf = { largest = 'x' }", "maximise"),
        ("a = " + "[" * 5000, "not valid TOML"),
        ("a." * 50_000 + "a = 1", "nested too deeply"),
        ("#" * 200_001, "at most 200,000"),
    ],
    ids=lambda value: value[:20],
)
def test_faulty_toml_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        problem_from_toml(text)


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("a - (b - c)", r"a - \left(b - c\right)"),
        ("(a*b) + (-c)^2", r"a \cdot b + \left(-c\right)^{2}"),
        ("-a^2", "-a^{2}"),
        ("(a/b)^pi", r"\left(\frac{a}{b}\right)^{\pi}"),
        ("1/2e-3*a", r"\frac{1}{2 \cdot 10^{-3}} \cdot a"),
        ("x1..x3^2", r"\left(x_{1},\dots,x_{3}\right)^{2}"),
    ],
)
def test_typesetting_keeps_the_brackets_that_matter(text, latex):
    assert formula_latex(text) == latex


def test_typesetting_of_constraints_and_of_names_that_look_like_commands():
    assert constraint_latex("0 <= abs(y) < 1") == r"0 \le \left|y\right| < 1"
    assert name_latex(r"\href{a}$_") == r"\text{ href a  \_}"


def _combined(children):
    """Pairs of a formula and its value at POINT, worked out in plain Python."""
    pairs = st.tuples(children, children)
    return st.one_of(
        pairs.map(lambda p: (f"({p[0][0]} + {p[1][0]})", p[0][1] + p[1][1])),
        pairs.map(lambda p: (f"({p[0][0]}-{p[1][0]})", p[0][1] - p[1][1])),
        pairs.map(lambda p: (f"{p[0][0]} * {p[1][0]}", p[0][1] * p[1][1])),
        pairs.map(lambda p: (f"{p[0][0]}/(1 + ({p[1][0]})^2)", p[0][1] / (1 + p[1][1] ** 2))),
        pairs.map(lambda p: (f"max({p[0][0]}, {p[1][0]})", max(p[0][1], p[1][1]))),
        children.map(lambda c: (f"-{c[0]}", -c[1])),
        children.map(lambda c: (f"tanh({c[0]})", math.tanh(c[1]))),
    )


LEAVES = st.sampled_from([("x1", 0.5), ("x2", 2.0), ("x3", 3.0), ("1.5", 1.5), ("pi", math.pi)])


@given(st.recursive(LEAVES, _combined, max_leaves=12))
def test_any_formula_has_the_value_that_python_gives(case):
    text, expected = case
    assert value_of(text) == pytest.approx(expected, abs=1e-9)


PIECES = [*"+-*/^(),<=. 019e", "..", "x1", "x3", "sum(", "if(", "sqrt(", "9^9"]


@given(st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_text_gives_a_problem_or_a_one_line_error_inside_the_text(text):
    try:
        assert with_formula(text).values(POINT).F.shape == (1, 2)
    except FormulaError as error:
        assert 0 <= error.span.start <= error.span.end <= len(text)
        assert len(str(error).splitlines()) == 1


@given(st.lists(st.tuples(st.text(), st.text(), st.booleans()), unique_by=lambda row: row[0]))
def test_any_definition_comes_back_from_its_toml(rows):
    objectives = tuple(Formula(*row) for row in rows)
    definition = replace(BASE, objectives=objectives, variables=(Variable("α", "-0.5", "2*pi"),))
    assert from_toml(to_toml(definition)) == definition
    with contextlib.suppress(InputError):
        assert build_problem(definition).n_obj == len(rows)
