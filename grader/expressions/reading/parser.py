"""Tokens as a tree. Where a slash or a bare `sin` has no clear end, the parser meets a fork.

sum      = term {("+" | "-") term}
term     = run {("*" | "/") run}
run      = {sign} factor {factor}
factor   = atom ["^" {sign} factor]
atom     = number | name | unit | bracket | fraction | function
"""

from typing import NoReturn

from grader.errors import AnswerError
from grader.expressions.evaluation import UndefinedError, evaluate
from grader.expressions.reading import limits
from grader.expressions.reading.angles import as_degrees, may_divide
from grader.expressions.reading.limits import too_large
from grader.expressions.reading.tokens import ARGUMENT_COUNTS, OPENING, Token, TokenizedText
from grader.expressions.tree import (
    ONE,
    ZERO,
    Call,
    Formula,
    Negative,
    Number,
    Power,
    Product,
    Quotient,
    Singularity,
    Sum,
    number,
    symbols_in,
)

_SIGNS = ("+", "-")
_LEAVES = frozenset(("number", "name", "unit"))
_GROUPS = frozenset((*OPENING, "frac", "function"))
_OPERANDS = _LEAVES | _GROUPS
_RECIPROCALS = {"cot": "tan", "sec": "cos", "csc": "sin"}
_WAVES = frozenset(("sin", "cos", "tan", *_RECIPROCALS))


def undefined(error: UndefinedError) -> AnswerError:
    code = "division-by-zero" if "division" in str(error) else "undefined"
    return AnswerError(code, f"The answer has no value: it holds {error}.")


class Parser:
    def __init__(
        self, line: TokenizedText, chosen: dict[int, int], *, radians: bool = False
    ) -> None:
        self.radians, self.has_degrees = radians, False
        self.line, self.tokens, self.chosen = line, line.tokens, chosen
        self.forks: dict[int, list[int]] = {}
        """For each token where readings part, the possible ends, the likeliest first."""
        self.position = self.depth = self.kinks = 0
        self.size = 0.0
        self.closer = ""

    def whole(self) -> Formula:
        formula = self.sum()
        if self.tokens[self.position].kind:
            self.unexpected()
        self.grow(0)
        return formula

    def sum(self) -> Formula:
        terms = [self.term()]
        while self.tokens[self.position].kind in _SIGNS:
            terms.append(self.term())
        return Sum(tuple(terms)) if len(terms) > 1 else terms[0]

    def term(self) -> Formula:
        negative = self.tokens[self.position].kind in _SIGNS and self.signs()
        done: list[Formula] = []
        factors = self.run()
        while (operator := self.tokens[self.position].kind) in ("*", "/"):
            self.position += 1
            if operator == "*":
                factors += self.run()
                continue
            fork = self.position
            ends: list[int] = []
            more = self.run(ends)
            if not factors:
                # A second slash adds to the denominator, so that long chains stay shallow.
                last = done.pop()
                assert isinstance(last, Quotient)
                factors, below = [last.numerator], _factors(last.denominator)
            else:
                below = []
            end = self.denominator_end(fork, factors, more, ends) if ends else len(more)
            done.append(Quotient(_product(factors), _product(below + more[:end])))
            factors = more[end:]
        formula = _product(done + factors if done else factors)
        return Negative(formula) if negative else formula

    def denominator_end(
        self, fork: int, above: list[Formula], run: list[Formula], ends: list[int]
    ) -> int:
        options = [len(run), *ends]
        if isinstance(run[0], Number) and isinstance(above[-1], Number):
            options.sort()
        return self.choose(fork, options)

    def choose(self, fork: int, options: list[int]) -> int:
        if len(options) > 1:
            self.forks[fork] = options
        choice = self.chosen.get(fork)
        return choice if choice in options else options[0]

    def signs(self) -> bool:
        start, negative = self.position, False
        while (kind := self.tokens[self.position].kind) in _SIGNS:
            negative ^= kind == "-"
            self.position += 1
        if self.position > start + 1:
            self.check_signs(start)
        return negative

    def check_signs(self, start: int) -> None:
        """Programs print `a + -b` and `a - -b`. Any other run of signs may mean plus or minus."""
        follows_term = start and self.tokens[start - 1].kind not in (*OPENING, *"*/^,")
        is_alike = self.tokens[start].kind == self.tokens[start + 1].kind
        if not follows_term or not (is_alike or self.line.is_spaced(start + 1)):
            raise AnswerError(
                "two-answers", f"Two signs stand together {self.line.place(start)}. Give one."
            )

    def run(self, ends: list[int] | None = None) -> list[Formula]:
        """Juxtaposed factors. `ends` gets the counts of them after which a denominator may end."""
        tokens = self.tokens
        negative = tokens[self.position].kind in _SIGNS and self.signs()
        factors = [self.factor()]
        while (kind := tokens[self.position].kind) in _OPERANDS and kind != self.closer:
            if kind == "number":
                self.check_number_may_follow(factors[-1])
            if ends is not None and (
                not ends or kind in _GROUPS or self.line.is_spaced(self.position)
            ):
                ends.append(len(factors))
            factors.append(self.factor())
        if negative:
            factors[0] = Negative(factors[0])
        return factors

    def check_number_may_follow(self, before: Formula) -> None:
        token, previous = self.tokens[self.position], self.tokens[self.position - 1]
        is_scale = self.tokens[self.position + 1].kind == "^" and token.node == number(10)
        if previous.kind == "unit" or (
            previous.node is before and previous.kind == "number" and not is_scale
        ):
            raise AnswerError(
                "syntax",
                f"A second number starts {self.line.place(self.position)}. "
                "Give one answer, or put a sign such as * between the two.",
            )

    def factor(self) -> Formula:
        token, size = self.tokens[self.position], self.size
        if base := token.node:
            self.position += 1
            self.size += token.size
        else:
            base = self.group(token)
        if self.tokens[self.position].kind != "^":
            return base
        exponent = self.exponent(self.size - size)
        # SymPy prints braces between a singularity bracket and its power.
        if isinstance(base, Singularity) and base.exponent is ONE:
            return Singularity(base.argument, exponent)
        return Power(base, exponent)

    def exponent(self, base_size: float) -> Formula:
        self.position += 1
        token = self.tokens[self.position]
        if type(token.node) is Number and self.tokens[self.position + 1].kind != "^":
            self.position += 1
            self.raise_size(base_size, token.node)
            return token.node
        self.descend()
        negative, exponent = self.signs(), self.factor()
        self.depth -= 1
        self.raise_size(base_size, exponent)
        return Negative(exponent) if negative else exponent

    def raise_size(self, base_size: float, exponent: Formula) -> None:
        if type(exponent) is Number:
            power = exponent.value
        elif symbols_in(exponent):
            self.grow(limits.MAX_FACTORS / 3)
            return
        else:
            try:
                power = evaluate(exponent, {})
            except UndefinedError as error:
                raise undefined(error) from None
        top, bottom = power.as_integer_ratio()
        times = abs(top) // bottom
        if times > limits.MAX_EXPONENT:
            raise too_large(f"an exponent beyond {limits.MAX_EXPONENT}")
        if times > 1:
            self.grow(base_size * (times - 1))

    def grow(self, size: float) -> None:
        self.size += size
        if self.size > limits.MAX_FACTORS:
            raise too_large(f"more than {limits.MAX_FACTORS:,} factors once powers are written out")

    def descend(self) -> None:
        self.depth += 1
        if self.depth > limits.MAX_DEPTH:
            raise too_large(f"brackets or powers more than {limits.MAX_DEPTH} deep")

    def group(self, token: Token) -> Formula:
        if token.kind == "function":
            return self.function(token.function)
        if token.kind == "frac":
            self.position += 1
            return Quotient(self.bracket()[0], self.bracket()[0])
        inside = self.bracket()[0]
        if token.kind == "<":
            return self.kink(Singularity(inside, ONE))
        return self.kink(Call("abs", inside)) if token.kind == "|" else inside

    def bracket(self, count: int = 1) -> list[Formula]:
        start, outer = self.position, self.closer
        opener = self.tokens[start]
        if opener.kind not in OPENING:
            self.unexpected()
        self.descend()
        self.position += 1
        self.closer = OPENING[opener.kind]
        arguments = [self.sum()]
        while len(arguments) < count and self.tokens[self.position].kind == ",":
            self.position += 1
            arguments.append(self.sum())
        if not self.tokens[self.position].kind:
            raise AnswerError(
                "bracket",
                f"The '{opener.kind}' {self.line.place(start)} is never closed. "
                f"Add '{self.closer}' where it ends.",
            )
        if self.tokens[self.position].kind != self.closer or len(arguments) < count:
            self.unexpected()
        self.position += 1
        self.depth, self.closer = self.depth - 1, outer
        return arguments

    def kink(self, formula: Formula) -> Formula:
        self.kinks += 1
        if self.kinks > limits.MAX_KINKS:
            raise too_large(f"more than {limits.MAX_KINKS} singularity brackets or absolute values")
        return formula

    def function(self, name: str) -> Formula:
        self.position += 1
        self.descend()
        size, power = self.size, None
        if name in _WAVES and self.tokens[self.position].kind == "^":
            power = self.exponent(0)
            if isinstance(power, Negative):
                raise AnswerError(
                    "syntax", f"Inverse functions are not needed; for 1/{name} write that."
                )
        if name in ARGUMENT_COUNTS:
            formula = self.with_arguments(name)
        elif self.tokens[self.position].kind in ("(", "[", "{"):
            formula = self.applied(name, self.bracket()[0])
        else:
            formula = self.applied(name, self.bare_angle() if name in _WAVES else self.factor())
        self.depth -= 1
        if power is None:
            return formula
        self.raise_size(self.size - size, power)
        return Power(formula, power)

    def with_arguments(self, name: str) -> Formula:
        size = self.size
        first, *middle, last = self.bracket(ARGUMENT_COUNTS[name])
        if name == "Rational":
            return Quotient(first, last)
        self.raise_size(self.size - size, last)
        return self.kink(Singularity(first - middle[0], last)) if middle else Power(first, last)

    def applied(self, name: str, argument: Formula) -> Formula:
        self.size += 5  # The value has sixty digits, however short the argument.
        if name in _WAVES and not self.radians and (angle := as_degrees(argument)) is not argument:
            argument, self.has_degrees = angle, True
        match name:
            case "same":
                return argument
            case "cbrt":
                return Power(argument, ONE / 3)
            case "step":
                return self.kink(Singularity(argument, ZERO))
            case "abs":
                return self.kink(Call(name, argument))
        return (
            ONE / Call(_RECIPROCALS[name], argument)
            if name in _RECIPROCALS
            else Call(name, argument)
        )

    def bare_angle(self) -> Formula:
        """In `sin πx/L` the angle runs to the next function or bracket, and may take the slash."""
        angle = self.plain_factors()
        fork = self.position
        below = self.tokens[fork + 1].node if self.tokens[fork].kind == "/" else None
        has_slash = below is not None and may_divide(angle, below)
        if has_slash and self.choose(-fork, [1, 0] if isinstance(angle, Product) else [0, 1]):
            self.position += 1
            return Quotient(angle, self.plain_factors())
        return angle

    def plain_factors(self) -> Formula:
        is_fraction = self.tokens[self.position].kind == "frac"
        factors = [self.factor()]
        while self.tokens[self.position].kind in ("name", "unit"):
            may_end = is_fraction or self.line.is_spaced(self.position)
            if may_end and not self.choose(-self.position, [1, 0]):
                break
            factors.append(self.factor())
        return _product(factors)

    def unexpected(self) -> NoReturn:
        token = self.tokens[self.position]
        where = self.line.place(self.position)
        if not token.kind:
            raise AnswerError("syntax", f"The answer stops short {where}. Finish it.")
        if token.kind in ")]}>" and token.kind != self.closer:
            mend = (
                f"Close the open one with '{self.closer}'." if self.closer else "Remove or open it."
            )
            raise AnswerError("bracket", f"The '{token.kind}' {where} matches no bracket. {mend}")
        if token.kind == ",":
            raise AnswerError("syntax", f"The comma {where} cannot be read. Give one answer.")
        raise AnswerError(
            "syntax", f"Something is missing {where}. Put a number or a symbol there."
        )


def _product(factors: list[Formula]) -> Formula:
    return Product(tuple(factors)) if len(factors) > 1 else factors[0]


def _factors(formula: Formula) -> list[Formula]:
    return list(formula.factors) if isinstance(formula, Product) else [formula]
