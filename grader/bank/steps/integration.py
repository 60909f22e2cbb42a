"""The steps of integration: the bending moment, the boundary conditions and the constants."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from msgspec import structs

from grader.answers.expression_key import base_unit
from grader.answers.step_key import CONDITIONS, CONSTANT, MOMENT
from grader.bank.derived.prompts import describe
from grader.bank.steps.freezing import Freezer, text_of
from grader.bank.steps.shape_steps import ShapeStep, force_units, stand_ins
from grader.course.frozen_solution import IntegratedBeam, Region
from grader.expressions.printer import symbol_latex, to_inline_latex, to_text
from grader.expressions.reading.curve_values import COMPONENTS
from grader.mechanics.methods.context import BeamRegion
from grader.mechanics.methods.integration import Condition, Integration
from grader.mechanics.methods.linear import Linear, term, written
from grader.mechanics.methods.symbols import Curve, QuantitySymbol
from grader.mechanics.results import ratio_of


class IntegrationSteps:
    def __init__(self, method: Integration, freezer: Freezer) -> None:
        self.method, self.freezer, self.context = method, freezer, method.context
        self.regions = self.context.regions
        self.unknowns = [result.symbol for result in (*method.constants, *method.redundants)]
        self.start = self.regions[0].ends[0]

    def conventions(self) -> str:
        return (
            f"Measure $x$ from ${self.start}$, with $v$ and $M$ signed by the convention on this "
            "sheet. Multiply each integrand out and integrate it term by term."
        )

    def steps(self, taken: Collection[str]) -> Iterator[ShapeStep]:
        if self.method.equilibrium:
            for number, region in enumerate(self.regions, 1):
                yield replace(self._moment(number, region), earlier=stand_ins(self.freezer, taken))
        prompt = "The boundary conditions, as equations such as $v'(c) = 0$."
        if len(self.regions) > 1:
            prompt += " Continuity between the stretches is taken for granted."
        answer = ", ".join(dict.fromkeys(self._conditions(asked=True)))
        yield ShapeStep(
            CONDITIONS, CONDITIONS, prompt, 1, answer, unknowns=force_units(self.freezer)
        )
        earlier, asked = force_units(self.freezer), {target.key for target in self.freezer.targets}
        for result in self.method.constants:
            symbol = result.symbol
            assert isinstance(symbol, QuantitySymbol)
            if symbol.key not in asked:
                weight = len(self.regions) / len(self.method.constants)
                prompt, dimension = self._constant_prompt(symbol), symbol.dimension
                yield ShapeStep(
                    symbol.name,
                    CONSTANT,
                    prompt,
                    weight,
                    result.closed,
                    dimension,
                    unknowns=earlier,
                )
            earlier += ((symbol.name, base_unit(symbol.dimension)),)

    def _moment(self, number: int, region: BeamRegion) -> ShapeStep:
        assert self.method.equilibrium
        present = self.context.present
        moment = self.method.equilibrium.superposed(
            self.context.quantity(f"{region.first.segment.name}.M")
        )
        low, high = (to_inline_latex(present(end)) for end in region.interval)
        prompt = (
            rf"The bending moment $M(x)$ in ${''.join(region.ends)}$, where ${low} \le x \le "
            f"{high}$, in terms of your redundants."
        )
        return ShapeStep(
            f"moment_{number}",
            MOMENT,
            prompt,
            1,
            to_text(written(present, moment, region.interval)),
            indices=(number,),
            unknowns=force_units(self.freezer),
        )

    def _constant_prompt(self, symbol: QuantitySymbol) -> str:
        ref = self.context.quantity(symbol.key)
        segments = tuple(m.segment for m in self.context.region_of[ref.segments[0]].members)
        words = describe(self.context.structure, replace(ref, segments=segments), runs_right=True)
        return (
            words.partition(", with $x$")[0].replace("C$", f"{symbol_latex(symbol.name)}$", 2) + "."
        )

    def _conditions(self, *, asked: bool) -> Iterator[str]:
        ends = (self.start, self.regions[-1].ends[1])
        for condition in self.method.conditions:
            constraint = condition.constraint
            is_movement = constraint.curve.key.endswith(".v")
            if constraint.kind != "continuous" and asked == (
                is_movement or constraint.point in ends
            ):
                yield self._written(condition, with_regions=not asked)

    def _written(self, condition: Condition, *, with_regions: bool) -> str:
        def renamed(curve: Curve) -> Curve:
            segment, _, component = curve.key.partition(".")
            number = [region.first.segment.name for region in self.regions].index(segment) + 1
            assert curve.at is not None
            name = component + f"_{number}" * with_regions + "'" * curve.order
            return structs.replace(curve, name=f"{name}({to_text(curve.at)})")

        constraint = condition.constraint
        value = Linear(
            {
                renamed(k) if isinstance(k, Curve) else k: v
                for k, v in constraint.value.terms.items()
            }
        )
        return f"{renamed(constraint.curve).name} = {to_text(written(self.context.present, value))}"

    def frozen(self) -> IntegratedBeam:
        context, beam = self.context, self.context.structure.beams[0]
        distance = context.layout.axes[beam].distance
        constants = [
            r.symbol for r in self.method.constants if isinstance(r.symbol, QuantitySymbol)
        ]
        return IntegratedBeam(
            unknowns=tuple(symbol.name for symbol in self.unknowns),
            regions=tuple(map(self._region, self.regions)),
            points=tuple((point, text_of(distance[point])) for point in beam.through),
            redundants=tuple(self._row(self._force(force)) for force in self.freezer.redundants),
            constants=tuple((symbol.key, symbol.name) for symbol in constants),
            conditions=", ".join(dict.fromkeys(self._conditions(asked=True))),
            given=", ".join(self._conditions(asked=False)),
        )

    def _region(self, region: BeamRegion) -> Region:
        return Region(
            tuple(member.segment.name for member in region.members),
            text_of(region.interval[0]),
            text_of(region.interval[1]),
            text_of(region.first.rigidity),
            tuple(self._row(self.method.functions[region, component]) for component in COMPONENTS),
            region.ends[1] in self.context.structure.hinges,
            bool(region.first.thermal_curvature),
        )

    def _row(self, linear: Linear) -> tuple[str, ...]:
        field = self.context.field
        sizes = (linear.terms.get(symbol, field.zero) for symbol in self.unknowns)
        return tuple(map(text_of, (linear.known(field), *sizes)))

    def _force(self, force: QuantitySymbol) -> Linear:
        if force in self.unknowns:
            return term(self.context.field.one, force)
        jumps = dict(reaction for joint in self.method.joints for reaction in joint.reactions())
        if force in jumps:
            return jumps[force].put(self.method.at_joints)
        return term(ratio_of(self.context.solution, self.context.quantity(force.key)) * force.sign)
