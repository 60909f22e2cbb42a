"""The derivation of each part's answer from the solved structure."""

from functools import cache

from msgspec.structs import replace
from typing_extensions import assert_never

from grader.expressions import dimensions as dim
from grader.expressions.evaluation import Values
from grader.expressions.records import record
from grader.expressions.tree import number
from grader.mechanics.algebra.notation import bracketed, flat_sum, signed
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.methods.equalities import Result, Steps
from grader.mechanics.methods.integration import Integration
from grader.mechanics.methods.linear import Linear, term, written
from grader.mechanics.methods.released import ReleasedStructure, share_of
from grader.mechanics.methods.searches import Search, Searcher
from grader.mechanics.methods.superposition import shares_of
from grader.mechanics.methods.symbols import Derived, Integral, PartTarget, QuantitySymbol
from grader.mechanics.methods.worked_structure import WorkedStructure
from grader.mechanics.quantity_ref import Nature, QuantityRef
from grader.mechanics.quantity_ref import QuantityKind as Kind
from grader.mechanics.results import formula_of, ratio_of, value_of


@record
class Derivation:
    kind: Kind
    steps: Steps
    """The last is the answer. They follow the steps of any `search`."""
    search: Search | None = None
    released: ReleasedStructure | None = None

    @property
    def all_steps(self) -> Steps:
        return (*(self.search.curves if self.search else ()), *self.steps)


class Deriver:
    def __init__(self, working: WorkedStructure) -> None:
        self.working, self.context = working, working.context
        self._searches = Searcher(working)
        self._plain = cache(self._without_search)
        self._released = cache(lambda keys: ReleasedStructure(self.context, keys))

    def to(self, target: PartTarget, values: Values) -> Derivation:
        """`values` settle where an extreme lies: the student's, or any within the conditions."""
        ref = self.context.quantity(target.key)
        symbol = QuantitySymbol(target.id, ref.dimension, target.key, target.sign, target.released)
        if ref.nature is not Nature.SEARCHED:
            return self._plain(symbol, ref)
        if symbol.released:
            return self._released_extreme(symbol, ref, values)
        search, steps = self._searches.find(symbol, ref, values)
        return Derivation(ref.kind, steps, search)

    def to_result(self, key: str, values: Values) -> Derivation:
        """For a quantity that no part need ask for, under the name that the working gives it."""
        ref = self.context.quantity(key)
        if ref.kind is Kind.FUNCTION:
            return Derivation(ref.kind, self.working.curve(ref.segments[0], ref.component))
        symbol = self.context.symbol(key)
        return self.to(PartTarget(symbol.name, key, symbol.sign), values)

    def _without_search(self, symbol: QuantitySymbol, ref: QuantityRef) -> Derivation:
        if symbol.released and ref.kind is not Kind.CONSTANT:
            released = self._released(symbol.released)
            return Derivation(ref.kind, self._load_by_load(symbol, ref, released), None, released)
        return Derivation(ref.kind, self._steps(symbol, ref))

    def _steps(self, symbol: QuantitySymbol, ref: QuantityRef) -> Steps:
        context = self.context
        match ref.kind:
            case Kind.CONSTANT:
                return self._constant(replace(symbol, released=()), ref)
            case Kind.FUNCTION:
                steps = self.working.curve(ref.segments[0], ref.component)
                return self._multiple(symbol, steps, context.field.one)
            case Kind.SHORTENING:
                return self._shortening(symbol, ref)
            case Kind.LINK if ref.component == "stress":
                force = context.symbol(f"{ref.subject}.N")
                steps = self.working.derive(force, context.quantity(force.key), force.sign)
                area = context.layout.ratio(context.structure.link[ref.subject].area or number(1))
                return self._multiple(symbol, steps, area**-1 * force.sign)
            case Kind.REACTION | Kind.MOVEMENT | Kind.LINK | Kind.SECTION:
                return self.working.derive(symbol, ref, symbol.sign)
            case (
                Kind.DEGREE
                | Kind.DIAGRAM
                | Kind.DRAWING
                | Kind.SIZE
                | Kind.EXTREME
                | Kind.INFLECTION
            ):
                return (context.quoted(symbol, ref, symbol.sign),)
        assert_never(ref.kind)

    def _multiple(self, symbol: QuantitySymbol, steps: Steps, factor: Ratio) -> Steps:
        """With one more step: in the solver's sense, `symbol` is `factor` times the last."""
        last, context = steps[-1], self.context
        if last.symbol.name == symbol.name:
            return steps
        scale = factor * symbol.sign
        working = written(context.present, term(scale, last.symbol))
        if scale.constant() in (1, -1):
            closed = signed(last.closed, 1 if scale.constant() == 1 else -1)
            return (*steps, Result(symbol, (working,), closed, last.value * scale, last.is_long))
        return (*steps, context.result(symbol, last.value * scale, working))

    def _constant(self, symbol: QuantitySymbol, ref: QuantityRef) -> Steps:
        if isinstance(method := self.working.method, Integration):
            for result in method.constants:
                if result.symbol == symbol:
                    return (result,)
        steps = self.working.curve(ref.segments[0], ref.component)
        return (*steps, self.context.quoted(symbol, ref, symbol.sign))

    def _load_by_load(
        self, symbol: QuantitySymbol, ref: QuantityRef, released: ReleasedStructure
    ) -> Steps:
        context, cases = self.context, released.load_cases
        if len(cases) < 2 or ref.kind in (Kind.SHORTENING, Kind.DEGREE):
            return (share_of(context, released.whole, symbol, ref, symbol.sign),)
        shares = shares_of(context, cases, symbol, ref, symbol.sign)
        value = sum((share.value for share in shares), Linear({}))
        return (*shares, context.result(symbol, value, flat_sum(share.symbol for share in shares)))

    def _released_extreme(
        self, symbol: QuantitySymbol, ref: QuantityRef, values: Values
    ) -> Derivation:
        released = self._released(symbol.released)
        if self.context.numeric:
            closed = number(value_of(released.loaded, ref, values))
        else:
            closed = formula_of(released.loaded, ref)
        result = Result(symbol, (), signed(closed, symbol.sign), Linear({}), self.context.numeric)
        return Derivation(ref.kind, (result,), None, released)

    def _shortening(self, symbol: QuantitySymbol, ref: QuantityRef) -> Steps:
        context, steps = self.context, list[Result]()
        key = ref.key.removesuffix(".force").removesuffix(".stress")
        own = symbol if key == ref.key else None
        length = own or context.names.of(key, dim.LENGTH, ("lambda", "Lambda"))
        integrals: list[Derived] = []
        for region in dict.fromkeys(context.region_of[segment] for segment in ref.segments):
            members = [member for member in region.members if member.segment in ref.segments]
            steps += self.working.curve(members[0].segment, "slope")
            curve = context.curve(members[0].segment, "slope")
            ends = map(context.present, (members[0].start, members[-1].end))
            integrals.append(Integral.of(bracketed(curve, always=True) ** 2, *ends))
        value = ratio_of(context.solution, context.quantity(key))
        half = flat_sum(signed(number(1) / 2 * integral, length.sign) for integral in integrals)
        steps.append(context.result(length, term(value * length.sign), half))
        if own or not value:
            return tuple(steps) if own else (context.quoted(symbol, ref, symbol.sign),)
        stiffness = ratio_of(context.solution, ref) / value
        return self._multiple(symbol, tuple(steps), stiffness * length.sign)
