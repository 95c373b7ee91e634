"""From a formula's text to its steps in postfix order.

    constraint = sum comparison sum {comparison sum}
    sum        = product {("+" | "-") product}
    product    = signed {("*" | "/") signed}
    signed     = ("+" | "-") signed | atom ["^" signed]
    atom       = number | name | range | name "(" arguments ")" | "(" sum ")"

Postfix order lets every later stage work in a loop, however long a chain of terms is.
"""

import difflib
from collections.abc import Callable
from typing import Literal, NamedTuple

from explorer.limits import MAX_FORMULA_NESTING
from explorer.problems.formulas.faults import FormulaError, Span
from explorer.problems.formulas.operations import COMPARISONS, FUNCTIONS
from explorer.problems.formulas.tokens import Token, tokenise


class PostfixItem(NamedTuple):
    """Push a number, name or range, or apply the operation `text` to the last `arity` values."""

    kind: Literal["number", "name", "range", "operation"]
    text: str
    span: Span
    arity: int = 0


Steps = tuple[PostfixItem, ...]


class Relation(NamedTuple):
    left: Steps
    sign: Token
    right: Steps


def parse(text: str) -> Steps:
    """The steps of a formula.

    >>> [step.text for step in parse("1 - sqrt(x1/g)")]
    ['1', 'x1', 'g', '/', 'sqrt', '-']
    """
    parser = _Parser(text)
    steps = parser.side()
    parser.expect_end()
    return steps


def parse_constraint(text: str) -> tuple[Relation, ...]:
    """The relations of a constraint: two for `0 <= x <= 1`."""
    parser = _Parser(text)
    left, relations = parser.side(), []
    while sign := parser.take(*COMPARISONS):
        right = parser.side()
        relations.append(Relation(left, sign, right))
        left = right
    parser.expect_end()
    if not relations:
        raise FormulaError(
            "A constraint needs <=, >= or =, as in x1 + x2 <= 1.", Span(len(text), len(text))
        )
    return tuple(relations)


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens = tokenise(text)
        self._position = 0
        self._depth = 0
        self._steps: list[PostfixItem] = []

    def side(self) -> Steps:
        if len(self._tokens) == 1:
            raise FormulaError("This is still empty. Fill it in, or remove it.", self._next.span)
        self._steps = []
        self._sum()
        return tuple(self._steps)

    def take(self, *kinds: str) -> Token | None:
        """Move past the next token if it is of one of these kinds."""
        token = self._next
        if token.kind not in kinds:
            return None
        self._position += 1
        return token

    def expect_end(self) -> None:
        if self._next.kind != "end":
            raise _out_of_place(self._next)

    @property
    def _next(self) -> Token:
        return self._tokens[self._position]

    def _emit(self, operation: str, arity: int, start: int) -> None:
        end = self._tokens[self._position - 1].span.end
        self._steps.append(PostfixItem("operation", operation, Span(start, end), arity))

    def _nested(self, opener: Token, rule: Callable[[], None]) -> None:
        self._depth += 1
        if self._depth > MAX_FORMULA_NESTING:
            raise FormulaError(
                f"The formula is nested more than {MAX_FORMULA_NESTING} deep. "
                "Move parts of it into helpers.",
                opener.span,
            )
        rule()
        self._depth -= 1

    def _chain(self, signs: tuple[str, ...], operand: Callable[[], None]) -> None:
        start = self._next.span.start
        operand()
        while sign := self.take(*signs):
            operand()
            self._emit(sign.kind, 2, start)

    def _sum(self) -> None:
        self._chain(("+", "-"), self._product)

    def _product(self) -> None:
        self._chain(("*", "/"), self._signed)

    def _signed(self) -> None:
        start = self._next.span.start
        if sign := self.take("+", "-"):
            self._nested(sign, self._signed)
            if sign.kind == "-":
                self._emit("negate", 1, start)
            return
        self._atom()
        if caret := self.take("^"):
            self._nested(caret, self._signed)
            self._emit("^", 2, start)

    def _atom(self) -> None:
        if bracket := self.take("("):
            self._nested(bracket, self._sum)
            self._close(bracket)
        elif not (token := self.take("number", "name")):
            raise FormulaError("A number, a name or '(' is missing here.", self._next.span)
        elif self.take(".."):
            self._range(token)
        elif token.kind == "name" and (bracket := self.take("(")):
            self._call(token, bracket)
        else:
            self._steps.append(
                PostfixItem("name" if token.kind == "name" else "number", token.text, token.span)
            )

    def _range(self, first: Token) -> None:
        if not (last := self.take(first.kind)):
            raise FormulaError("Write a range as x2..x30, or as 2..30.", self._next.span)
        span = Span(first.span.start, last.span.end)
        self._steps.append(PostfixItem("range", f"{first.text}..{last.text}", span))

    def _call(self, name: Token, bracket: Token) -> None:
        if name.text not in FUNCTIONS:
            raise _unknown_function(name)
        self._nested(bracket, self._condition if name.text == "if" else self._sum)
        count = 1
        while self.take(","):
            self._nested(bracket, self._sum)
            count += 1
        self._close(bracket)
        self._emit(name.text, count, name.span.start)
        arity = FUNCTIONS[name.text].arity
        if arity not in (None, count):
            wanted = "1 argument" if arity == 1 else f"{arity} arguments"
            raise FormulaError(f"{name.text} takes {wanted}, not {count}.", self._steps[-1].span)

    def _condition(self) -> None:
        start = self._next.span.start
        self._sum()
        if not (sign := self.take(*COMPARISONS)):
            raise FormulaError("if starts with a comparison: if(x > 0, a, b).", self._next.span)
        self._sum()
        self._emit(sign.kind, 2, start)

    def _close(self, bracket: Token) -> None:
        if self._next.kind == "end":
            raise FormulaError("This bracket is never closed. Add ')'.", bracket.span)
        if not self.take(")"):
            raise _out_of_place(self._next)


def _out_of_place(token: Token) -> FormulaError:
    """The error for a token that follows a complete expression."""
    if token.kind in COMPARISONS:
        reason = "A comparison belongs in a constraint, or at the start of if(x > 0, a, b)."
    elif token.kind == ")":
        reason = "This bracket closes nothing. Remove it, or add '('."
    elif token.kind == ",":
        reason = "A comma only separates a function's arguments. Write decimals with a point."
    elif token.kind == "..":
        reason = "Write a range as x2..x30, or as 2..30."
    else:
        reason = f"An operator is missing before {token.text!r}. To multiply, write *."
    return FormulaError(reason, token.span)


def _unknown_function(name: Token) -> FormulaError:
    nearest = difflib.get_close_matches(name.text.lower(), FUNCTIONS, n=1)
    remedy = (
        f"Did you mean {nearest[0]!r}?"
        if nearest
        else f"To multiply, write * before the bracket. The functions are {', '.join(FUNCTIONS)}."
    )
    return FormulaError(f"Unknown function {name.text!r}. {remedy}", name.span)
