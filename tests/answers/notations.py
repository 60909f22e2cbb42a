"""Random formulas, written out in each notation by code that shares nothing with the reader.

A formula is a list of terms; a term is (sign, factors above, factors below); a factor is
(base, power), and a base is a whole number, a name or a formula.
"""

from dataclasses import dataclass, field

NAMES = ["L", "P", "a", "q_0", "E", "I", "alpha", "DeltaT", "delta_B", "x"]
RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def random_formula(chance, depth=1, terms=None):
    return [
        (chance.choice("+-"), _side(chance, depth, 1), _side(chance, depth, 0))
        for _ in range(terms or chance.randint(1, 3))
    ]


def _side(chance, depth, least):
    factors = [(chance.randint(2, 400), 1)] if chance.random() < 0.7 else []
    for name in chance.sample(NAMES, chance.randint(least, 3)):
        factors.append((name, chance.choice([1, 1, 2, 3, 4])))
    if depth and chance.random() < 0.3:
        # The lone name keeps the bracket from being zero.
        inside = [("+", [("L", 9)], []), *random_formula(chance, depth - 1, 1)]
        factors.append((inside, chance.choice([1, 1, 2])))
    return factors


def perturbed(chance, formula):
    """Another function: one term has a new sign, a new factor or a slightly different size."""
    index = chance.randrange(len(formula))
    sign, above, below = formula[index]
    changed = chance.choice(
        [
            ("-" if sign == "+" else "+", above, below),
            (sign, [*above, (chance.choice(NAMES), 1)], below),
            (sign, _times(1000, above), _times(1001, below)),
        ]
    )
    return [*formula[:index], changed, *formula[index + 1 :]]


def _times(number, factors):
    if factors and isinstance(factors[0][0], int):
        return [(number * factors[0][0], 1), *factors[1:]]
    return [(number, 1), *factors]


@dataclass(frozen=True)
class Notation:
    times: str = "*"
    power: str = "^{}"
    bracket: str = "({})"
    fraction: str = "{}/({})"
    minus: str = "-"
    whole: str = "{}"
    names: dict = field(default_factory=dict)

    def text(self, formula):
        return self.whole.format(self._sum(formula))

    def _sum(self, formula):
        terms = (f"{self.minus if s == '-' else s} {self._term(*sides)}" for s, *sides in formula)
        return " ".join(terms).removeprefix("+ ")

    def _term(self, above, below):
        top, bottom = (self.times.join(map(self._factor, side)) for side in (above, below))
        return self.fraction.format(top, bottom) if below else top

    def _factor(self, factor):
        base, power = factor
        if isinstance(base, list):
            text = self.bracket.format(self._sum(base))
        else:
            text = self.names.get(base, str(base))
        if power == 1:
            return text
        return text + (self.power.format(power) if self.power else str(power).translate(RAISED))


GREEK = {"alpha": "α", "DeltaT": "ΔT", "delta_B": "δ_B"}
ITALIC = dict(zip(NAMES, ["𝐿", "𝑃", "𝑎", "𝑞₀", "𝐸", "𝐼", "𝛼", "∆𝑇", "𝛿𝐵", "𝑥"], strict=True))
LATEX = {"alpha": r"\alpha", "DeltaT": r"\Delta T", "delta_B": r"\delta_{B}", "q_0": "q_{0}"}
STRICT = Notation()
NOTATIONS = {
    "explicit": STRICT,
    "python": Notation(power="**{}", whole="ans = {}"),
    "matlab": Notation(times=".*", power=".^{}", fraction="{}./({})", whole="{};"),
    "spaced": Notation(times=" ", bracket="[{}]", whole="M(x) = {}."),
    "juxtaposed": Notation(times="", names=GREEK),
    "textbook slash": Notation(times="", fraction="{}/{}", names={**GREEK, "q_0": "q0"}),
    "unicode": Notation(times="·", power="", minus="−", names={**GREEK, "q_0": "q₀"}),
    "word": Notation(times="", power="", minus="–", bracket="（{}）", names=ITALIC),
    "latex": Notation(
        times=" ",
        power="^{{{}}}",
        bracket=r"\left({}\right)",
        fraction=r"\frac{{{}}}{{{}}}",
        whole=r"$\boxed{{{}}}$",
        names=LATEX,
    ),
}
