"""The strict grammar of authors' formulas and stored keys.

Every product has a `*` and a run of letters is one symbol, so a text has exactly one reading.
"""

import re
from fractions import Fraction
from functools import lru_cache
from typing import NoReturn

from grader.errors import InputError, listed
from grader.expressions.tree import (
    FUNCTIONS,
    Call,
    Formula,
    Negative,
    Number,
    Pi,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
)

MAX_LENGTH = 20_000
MAX_DEPTH = 40

NAME = re.compile(r"[^\W\d_]\w*")
_TOKEN = re.compile(
    r"\*\*?|[-+/^()]|[^\W\d_]\w*|(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3}(?![0-9]))?|\S"
)
_PLAIN_SIGNS = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "²": "^2", "³": "^3"})


@lru_cache(maxsize=8192)
def parse_formula(text: str) -> Formula:
    if len(text) > MAX_LENGTH:
        raise InputError(f"a formula may have at most {MAX_LENGTH:,} characters.")
    parser = _Parser(text)
    formula = parser.sum(0)
    if parser.next:
        parser.unexpected()
    return formula


def is_symbol_name(text: str) -> bool:
    return bool(NAME.fullmatch(text)) and text not in (*FUNCTIONS, "pi", "π")


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        plain = text if text.isascii() else text.translate(_PLAIN_SIGNS)
        self.tokens: list[str] = [*_TOKEN.findall(plain), ""]
        self.position = 0
        self.next = self.tokens[0]

    def advance(self) -> str:
        token = self.next
        self.position += 1
        self.next = self.tokens[self.position]
        return token

    def fail(self, reason: str) -> NoReturn:
        shown = self.text if len(self.text) <= 80 else self.text[:77] + "..."
        raise InputError(f"cannot read the formula '{shown}': {reason}")

    def unexpected(self) -> NoReturn:
        token = self.next
        if not token:
            self.fail("it ends too early.")
        if token == ",":
            self.fail("write decimals with a point, not a comma.")
        if self.position and (token[0].isalnum() or token == "("):
            self.fail(
                f"write * between '{self.tokens[self.position - 1]}' and '{token}'. "
                "(A number with a unit belongs in 'values' or 'parameters', under a symbol.)"
            )
        self.fail(f"'{token}' does not belong there.")

    def sum(self, depth: int) -> Formula:
        terms = [self.term(depth)]
        while self.next in ("+", "-"):
            sign, term = self.advance(), self.term(depth)
            terms.append(Negative(term) if sign == "-" else term)
        return Sum(tuple(terms)) if len(terms) > 1 else terms[0]

    def term(self, depth: int) -> Formula:
        if self.next == "-":
            self.advance()
            return Negative(self.term(self.deeper(depth)))
        factors = [self.factor(depth)]
        while self.next in ("*", "/"):
            if self.advance() == "*":
                factors.append(self.factor(depth))
            else:
                depth = self.deeper(depth)
                factors = [Quotient(_product(factors), self.factor(depth))]
        return _product(factors)

    def factor(self, depth: int) -> Formula:
        if self.next in ("+", "-"):
            sign, operand = self.advance(), self.factor(self.deeper(depth))
            return Negative(operand) if sign == "-" else operand
        base = self.atom(depth)
        if self.next in ("^", "**"):
            self.advance()
            return Power(base, self.factor(self.deeper(depth)))
        return base

    def atom(self, depth: int) -> Formula:
        token = self.next
        if token == "(":
            self.advance()
            inside = self.sum(self.deeper(depth))
            if not self.next:
                self.fail("a bracket is not closed.")
            if self.next != ")":
                self.unexpected()
            self.advance()
            return inside
        if len(token) > 1000:
            self.fail("a number or a name has more than 1,000 characters.")
        leaf = _leaf(token) or self.unexpected()
        self.advance()
        if token in FUNCTIONS:
            if self.next != "(":
                self.fail(f"write {token}(...) with brackets.")
            return Call(token, self.atom(depth))
        if self.next == "(" and not isinstance(leaf, Number):
            self.fail(f"write * after '{token}'. The only functions are {listed(FUNCTIONS)}.")
        return leaf

    def deeper(self, depth: int) -> int:
        if depth >= MAX_DEPTH:
            self.fail(f"it is nested more than {MAX_DEPTH} deep.")
        return depth + 1


@lru_cache(maxsize=4096)
def _leaf(token: str) -> Formula | None:
    if re.match(r"\.?[0-9]", token):
        return Number(Fraction(int(token))) if token.isdigit() else Number(Fraction(token), token)
    if token in ("pi", "π"):
        return Pi()
    return Symbol(token) if NAME.fullmatch(token) else None


def _product(factors: list[Formula]) -> Formula:
    return Product(tuple(factors)) if len(factors) > 1 else factors[0]
