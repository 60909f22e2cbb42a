"""From the solved structure to what each part asks for."""

from dataclasses import dataclass
from functools import cache

from grader.expressions import dimensions as dim
from grader.expressions.evaluation import Values
from grader.expressions.tree import Formula, number
from grader.mechanics.algebra.calculus import antiderivative, derivative
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.methods.equalities import Result
from grader.mechanics.methods.integration import COMPONENTS, Integration
from grader.mechanics.methods.linear import Linear, flat_sum, term, written
from grader.mechanics.methods.released import Case, ReleasedStructure
from grader.mechanics.methods.searches import Search, Searches
from grader.mechanics.methods.superposition import shares_of
from grader.mechanics.methods.symbols import Derived, Named, Question, SquareIntegral
from grader.mechanics.methods.working import Working
from grader.mechanics.quantities import Asked
from grader.mechanics.results import formula_of, ratio_of, signed, value_of


@dataclass(frozen=True)
class Answer:
    kind: str
    """The kind of quantity, or else `constant` or `released`."""
    steps: tuple[Result, ...]
    """The last is the answer. They follow the steps of any `search`."""
    search: Search | None = None
    released: ReleasedStructure | None = None

    @property
    def all_steps(self) -> tuple[Result, ...]:
        return (*(self.search.curves if self.search else ()), *self.steps)


class Answers:
    def __init__(self, working: Working) -> None:
        self.working, self.setting = working, working.setting
        self._searches = Searches(working)
        self._plain = cache(self._without_search)
        self._released = cache(lambda keys: ReleasedStructure(self.setting, keys))

    def to(self, question: Question, values: Values) -> Answer:
        """`values` settle where an extreme lies: the student's, or any within the conditions."""
        if not question.key.endswith(".constant"):
            asked = self.setting.asked(question.key)
            if asked.kind in ("extreme", "inflection"):
                symbol = _symbol(question, asked)
                if question.released:
                    return self._released_extreme(symbol, asked, values)
                search, steps = self._searches.find(symbol, asked, values)
                return Answer(asked.kind, steps, search)
        return self._plain(question)

    def _without_search(self, question: Question) -> Answer:
        if question.key.endswith(".constant"):
            return Answer("constant", self._constant(question))
        setting, asked = self.setting, self.setting.asked(question.key)
        symbol = _symbol(question, asked)
        if question.released:
            released = self._released(question.released)
            return Answer("released", self._load_by_load(symbol, asked, released), None, released)
        if asked.kind == "function":
            steps = self.working.curve(asked.segments[0], asked.component)
            return Answer(asked.kind, self._multiple(symbol, steps, setting.field.one))
        if asked.kind == "shortening":
            return Answer(asked.kind, self._shortening(symbol, asked))
        if asked.kind == "link" and asked.component == "stress":
            force = setting.symbol(f"{asked.subject}.N")
            steps = self.working.derive(force, setting.asked(force.key), force.sign)
            area = setting.layout.ratio(setting.structure.link[asked.subject].area or number(1))
            return Answer(asked.kind, self._multiple(symbol, steps, area**-1 * force.sign))
        return Answer(asked.kind, self.working.derive(symbol, asked, symbol.sign))

    def _multiple(
        self, symbol: Named, steps: tuple[Result, ...], factor: Ratio
    ) -> tuple[Result, ...]:
        """With one more step: in the solver's sense, `symbol` is `factor` times the last."""
        last, setting = steps[-1], self.setting
        if last.symbol.name == symbol.name:
            return steps
        scale = factor * symbol.sign
        working = written(setting.present, term(scale, last.symbol))
        if scale.constant() in (1, -1):
            closed = signed(last.closed, 1 if scale.constant() == 1 else -1)
            return (*steps, Result(symbol, (working,), closed, last.value * scale, last.is_long))
        return (*steps, setting.result(symbol, last.value * scale, working))

    def _constant(self, question: Question) -> tuple[Result, ...]:
        setting, method = self.setting, self.working.method
        asked = setting.asked(question.key.removesuffix(".constant"))
        dimension = dim.RIGIDITY * dim.LENGTH ** (1 - COMPONENTS.index(asked.component))
        symbol = Named(question.id, dimension, question.key, question.sign)
        if isinstance(method, Integration):
            for result in method.constants:
                if result.symbol == symbol:
                    return (result,)
        steps = self.working.curve(asked.segments[0], asked.component)
        function = steps[-1].value.known(setting.field)
        if asked.component in ("v", "slope"):
            function *= setting.region_of[asked.segments[0]].first.rigidity
        constant = function - antiderivative(derivative(function))
        return (*steps, setting.result(symbol, term(constant * question.sign)))

    def _load_by_load(
        self, symbol: Named, asked: Asked, released: ReleasedStructure
    ) -> tuple[Result, ...]:
        setting, cases = self.setting, released.load_cases
        if len(cases) < 2 or asked.kind in ("shortening", "degree"):
            whole = Case(0, released.loaded).share(asked) * symbol.sign
            return (setting.result(symbol, whole),)
        shares = shares_of(setting, cases, symbol, asked, symbol.sign)
        value = sum((share.value for share in shares), Linear({}))
        return (*shares, setting.result(symbol, value, flat_sum(share.symbol for share in shares)))

    def _released_extreme(self, symbol: Named, asked: Asked, values: Values) -> Answer:
        released = self._released(symbol.released)
        closed: Formula
        if self.setting.numeric:
            closed = number(value_of(released.loaded, asked, values))
        else:
            closed = formula_of(released.loaded, asked)
        result = Result(symbol, (), signed(closed, symbol.sign), Linear({}), self.setting.numeric)
        return Answer("released", (result,), None, released)

    def _shortening(self, symbol: Named, asked: Asked) -> tuple[Result, ...]:
        setting, steps = self.setting, list[Result]()
        key = (
            asked.key.removesuffix(f".{asked.component}")
            if asked.component != "shortening"
            else asked.key
        )
        own = symbol if key == asked.key else None
        length = own or setting.names.of(key, dim.LENGTH, ("lambda", "Lambda"))
        integrals: list[Derived] = []
        for region in dict.fromkeys(setting.region_of[segment] for segment in asked.segments):
            members = [member for member in region.members if member.segment in asked.segments]
            steps += self.working.curve(members[0].segment, "slope")
            curve = setting.curve(members[0].segment, "slope")
            ends = map(setting.present, (members[0].start, members[-1].end))
            integrals.append(SquareIntegral(f"integral({curve.name})", dim.LENGTH, curve, *ends))
        value = ratio_of(setting.solution, setting.asked(key))
        half = flat_sum(signed(number(1) / 2 * integral, length.sign) for integral in integrals)
        steps.append(setting.result(length, term(value * length.sign), half))
        if own or not value:
            return tuple(steps) if own else (setting.quoted(symbol, asked, symbol.sign),)
        stiffness = ratio_of(setting.solution, asked) / value
        return self._multiple(symbol, tuple(steps), stiffness * length.sign)


def _symbol(question: Question, asked: Asked) -> Named:
    return Named(question.id, asked.dimension, question.key, question.sign, question.released)
