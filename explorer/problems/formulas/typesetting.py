"""Formulas as LaTeX, so that their author sees how they were understood."""

import re
from typing import NamedTuple

from explorer.problems.formulas.definition import Definition, Formula
from explorer.problems.formulas.parser import PostfixItem, Steps, parse, parse_constraint

_LIST, _SUM, _SIGNED, _PRODUCT, _POWER, _ATOM = range(6)
_GREEK = (
    "alpha", "beta", "gamma", "delta", "epsilon", "theta", "lambda", "mu", "nu", "pi", "rho",
    "sigma", "tau", "phi", "omega",
)  # fmt: skip
_SIGNS = (("<=", r"\le"), (">=", r"\ge"), ("<", "<"), (">", ">"), ("=", "="))
_FENCES = (
    ("sqrt", (r"\sqrt{", "}")),
    ("abs", (r"\left|", r"\right|")),
    ("floor", (r"\left\lfloor ", r"\right\rfloor ")),
    ("ceil", (r"\left\lceil ", r"\right\rceil ")),
)


class _Piece(NamedTuple):
    latex: str
    binding: int = _ATOM

    def within(self, binding: int) -> str:
        """In brackets, if it binds less tightly than its place demands."""
        return self.latex if self.binding >= binding else rf"\left({self.latex}\right)"


def problem_latex(definition: Definition) -> str:
    """A checked problem's objectives, constraints and helpers, one a line."""

    def equation(formula: Formula) -> str:
        return f"{name_latex(formula.name)} = {formula_latex(formula.text)}"

    lines = [("maximise" if f.maximise else "minimise", equation(f)) for f in definition.objectives]
    lines += [("subject to", constraint_latex(f.text)) for f in definition.constraints]
    lines += [("where", equation(f)) for f in definition.helpers]
    rows = r" \\ ".join(rf"&\text{{{word}}} && {latex}" for word, latex in lines)
    return rf"\begin{{aligned}} {rows} \end{{aligned}}"


def formula_latex(text: str) -> str:
    r"""The LaTeX of a formula.

    >>> print(formula_latex("1 - sqrt(x1/g)"))
    1 - \sqrt{\frac{x_{1}}{g}}
    """
    return _typeset(parse(text))


def constraint_latex(text: str) -> str:
    relations = parse_constraint(text)
    rest = (f" {dict(_SIGNS)[sign.kind]} {_typeset(right)}" for _, sign, right in relations)
    return _typeset(relations[0].left) + "".join(rest)


def name_latex(name: str) -> str:
    r"""The LaTeX of any name or range. Characters that LaTeX would act on become spaces.

    >>> print(name_latex("sigma2"), name_latex("x2..x30"))
    \sigma_{2} x_{2},\dots,x_{30}
    """
    if ".." in name:
        return r",\dots,".join(name_latex(end.strip()) for end in name.split("..", 1))
    match = re.fullmatch(r"([^\W\d_]+)_?([0-9]*)", name)
    if not match:
        words = re.sub(r"[^\w ()/.,+-]", " ", name).replace("_", r"\_")
        return rf"\text{{{words}}}"
    stem, index = match.groups()
    if len(stem) > 1:
        stem = f"\\{stem}" if stem in _GREEK else rf"\text{{{stem}}}"
    return f"{stem}_{{{index}}}" if index else stem


def _typeset(steps: Steps) -> str:
    stack: list[_Piece] = []
    for step in steps:
        if step.kind == "operation":
            stack[-step.arity :] = [_operation(step.text, stack[-step.arity :])]
        else:
            stack.append(_leaf(step))
    return stack[0].latex


def _leaf(step: PostfixItem) -> _Piece:
    if step.kind != "number":
        return _Piece(name_latex(step.text), _LIST if step.kind == "range" else _ATOM)
    mantissa, _, exponent = step.text.lower().partition("e")
    if not exponent:
        return _Piece(mantissa)
    power = f"10^{{{int(exponent)}}}"
    return (
        _Piece(power, _POWER) if mantissa == "1" else _Piece(rf"{mantissa} \cdot {power}", _PRODUCT)
    )


def _operation(name: str, arguments: list[_Piece]) -> _Piece:
    first, last = arguments[0], arguments[-1]
    if name == "negate":
        return _Piece(f"-{first.within(_PRODUCT)}", _SIGNED)
    if name in ("+", "-"):
        return _Piece(f"{first.within(_SUM)} {name} {last.within(_PRODUCT)}", _SUM)
    if name == "*":
        return _Piece(rf"{first.within(_SIGNED)} \cdot {last.within(_PRODUCT)}", _PRODUCT)
    if name == "/":
        return _Piece(rf"\frac{{{first.latex}}}{{{last.latex}}}", _POWER)
    if name == "^":
        return _Piece(f"{first.within(_ATOM)}^{{{last.latex}}}", _POWER)
    if sign := dict(_SIGNS).get(name):
        return _Piece(f"{first.latex} {sign} {last.latex}")
    if fence := dict(_FENCES).get(name):
        return _Piece(first.latex.join(fence), _POWER if name == "sqrt" else _ATOM)
    listed = ", ".join(argument.latex for argument in arguments)
    return _Piece(rf"\operatorname{{{name}}}\left({listed}\right)")
