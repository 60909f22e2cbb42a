"""Integration of the bending-moment equation, or of the load equation, along one straight beam.

Each integral is taken term by term in x from the beam's first point, and hides no constant.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from grader.expressions import dimensions as dim
from grader.expressions.reading.curve_values import COMPONENTS
from grader.expressions.tree import Formula, product_of
from grader.mechanics.algebra.calculus import antiderivative, derivative
from grader.mechanics.algebra.notation import factors_of, flat_sum
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.methods.boundary_conditions import Constraint, Joint, joints_of
from grader.mechanics.methods.context import BeamRegion
from grader.mechanics.methods.equalities import Equality, Result, Steps, chain
from grader.mechanics.methods.equilibrium import Equilibrium
from grader.mechanics.methods.free_bodies import FreeBodies
from grader.mechanics.methods.linear import Linear, expanded, solved, term, written
from grader.mechanics.methods.symbols import Curve, Derived, QuantitySymbol
from grader.mechanics.quantity_ref import QuantityKind, QuantityRef


@dataclass(frozen=True)
class Integrals:
    region: BeamRegion
    moment: Equality | None
    """From statics, if it is the bending-moment equation that is integrated."""
    equation: Equality
    integrals: tuple[Equality, ...]
    forces: tuple[Equality, ...] = ()
    """Shear and moment, where a temperature gradient makes them differ from the integrals."""


@dataclass(frozen=True)
class Condition:
    constraint: Constraint
    statement: Equality
    equation: Equality
    misfit: Linear


class UndeterminedError(Exception):
    """The conditions across the beam do not settle the unknowns."""


class Integration:
    """Of the bending-moment equation if there is an `equilibrium`; else of the load equation."""

    def __init__(self, bodies: FreeBodies, equilibrium: Equilibrium | None) -> None:
        self.context = context = bodies.context
        self.equilibrium = equilibrium
        self._constants: list[QuantitySymbol] = []
        self.functions: dict[tuple[BeamRegion, str], Linear] = {}
        self.at_joints: dict[Derived, Linear] = dict(equilibrium.others) if equilibrium else {}
        self.integrals = tuple(map(self._integrals, context.regions))
        self.joints = joints = joints_of(bodies)
        self.conditions = tuple(found for joint in joints for found in self._conditions(joint))
        redundants = equilibrium.redundants if equilibrium else ()
        misfits = (condition.misfit for condition in self.conditions)
        values = solved(context.field, [*self._constants, *redundants], misfits)
        if values is None:
            raise UndeterminedError
        self._values = values
        self._zeros = {symbol: value for symbol, value in values.items() if not value.terms}
        self.redundants = context.results(redundants, values)
        self.constants = context.results(self._constants, values)
        self.forces = equilibrium.forces(values) if equilibrium else self._reactions(joints)

    def derive(self, symbol: Derived, ref: QuantityRef, sign: int) -> Steps:
        """For a movement, a section or a function."""
        context, component = self.context, ref.component
        segments = ref.segments or context.structure.touching(ref.subject)
        if not segments or component == "N":
            return (context.quoted(symbol, ref, sign),)
        segment, factor = segments[0], context.field.number(sign)
        region = context.region_of[segment]
        if ref.kind is QuantityKind.MOVEMENT and component != "slope":
            component, factor = "v", factor * region.first.normal[component == "v"]
        function = self.functions[region, component] * factor
        if ref.kind is QuantityKind.FUNCTION:
            return (context.result(symbol, function.put(self._values), interval=region.interval),)
        x = context.x_of(segment, ref.subject)
        curve = term(factor, context.curve(segment, component, context.present(x)))
        return (self._evaluated(symbol, curve, function.at(x)),)

    def _evaluated(self, symbol: Derived, curves: Linear, function: Linear) -> Result:
        function, present = function.put(self._zeros), self.context.present
        working = [written(present, linear) for linear in (curves, function) if linear.symbols]
        return self.context.result(symbol, function.put(self._values), *working)

    def _integrals(self, region: BeamRegion) -> Integrals:
        context, member = self.context, region.first
        present, thermal = context.present, member.thermal_curvature * member.rigidity
        if self.equilibrium is None:
            load = term(member.load + derivative(derivative(thermal)))
            third, second, *others = self._integrated(region, load, 4)
            lines, forces = list[Equality](), list[Equality]()
            for name, line, free in (("V", third, derivative(thermal)), ("M", second, thermal)):
                curve = context.curve(member.segment, name)
                lines.append(line if free else (curve, *line))
                forces += [(curve, flat_sum([line[0], present(-free)]))] if free else []
            equation = (self._stiffened(region, 4), expanded(present, load))
            return Integrals(region, None, equation, (*lines, *others), tuple(forces))
        in_forces = self.equilibrium.section(member.segment, "M")
        moment = in_forces.put(self.equilibrium.others)
        moment = moment.only([*moment.symbols, *moment.terms])
        curve, bending = context.curve(member.segment, "M"), moment + term(thermal)
        cause = flat_sum([curve, present(thermal)])
        return Integrals(
            region,
            chain(curve, written(present, in_forces, region.interval), expanded(present, moment)),
            (self._stiffened(region, 2), cause, expanded(present, bending)),
            tuple(self._integrated(region, bending, 2)),
        )

    def _integrated(self, region: BeamRegion, function: Linear, top: int) -> list[Equality]:
        """From EI times the derivative of v of order `top`, down to EIv."""
        member, lines = region.first, list[Equality]()
        functions = {top: function, top + 1: function.mapped(derivative)}
        for order in reversed(range(top)):
            constant = term(self.context.field.one, self._constant(region, order))
            functions[order] = function = function.mapped(antiderivative) + constant
            lines.append((self._stiffened(region, order), expanded(self.context.present, function)))
        thermal = member.thermal_curvature * member.rigidity
        self.functions |= {
            (region, "v"): functions[0] * member.flexibility,
            (region, "slope"): functions[1] * member.flexibility,
            (region, "M"): functions[2] - term(thermal),
            (region, "V"): functions[3] - term(derivative(thermal)),
        }
        return lines

    def _stiffened(self, region: BeamRegion, order: int) -> Formula:
        """EI times a derivative of v."""
        rigidity = self.context.present(region.first.rigidity)
        curve = self.context.curve(region.first.segment, "v", order=order)
        return product_of([*factors_of(rigidity), curve])

    def _constant(self, region: BeamRegion, order: int) -> QuantitySymbol:
        names, number = self.context.names, len(self._constants) + 1
        keys = [f"{member.segment.name}.{COMPONENTS[order]}.constant" for member in region.members]
        key = next((name for name in keys if name in names.targets), keys[0])
        choices = [f"{letter}_{number}" for letter in "CKD"]
        symbol = names.of(key, dim.RIGIDITY * dim.LENGTH ** (1 - order), choices)
        if symbol.sign < 0:
            symbol = QuantitySymbol(names.unused(key, choices), symbol.dimension, key)
        self._constants.append(symbol)
        return symbol

    def _conditions(self, joint: Joint) -> Iterator[Condition]:
        present, field = self.context.present, self.context.field
        rigidities: dict[Curve, Ratio] = {}
        for region in joint.sides:
            for component in COMPONENTS:
                curve = joint.curve(region, component)
                self.at_joints[curve] = self.functions[region, component].at(joint.x)
                rigidities[curve] = region.first.rigidity
        for constraint in joint.constraints(of_forces=not self.equilibrium):
            misfit = (term(field.one, constraint.curve) - constraint.value).put(self.at_joints)
            if constraint.curve.key.endswith(".v"):
                misfit *= rigidities[constraint.curve]
            unknown = misfit.only(misfit.symbols)
            if unknown.terms and field.obvious_sign(unknown.terms[misfit.symbols[0]]) == -1:
                misfit, unknown = misfit * -1, unknown * -1
            statement = (constraint.curve, written(present, constraint.value))
            equation = (written(present, unknown), written(present, unknown - misfit))
            yield Condition(constraint, statement, equation, misfit)

    def _reactions(self, joints: list[Joint]) -> Steps:
        jumps = dict(reaction for joint in joints for reaction in joint.reactions())
        context = self.context
        return tuple(
            self._evaluated(symbol, jumps[symbol], jumps[symbol].put(self.at_joints))
            if symbol in jumps
            else context.quoted(symbol, context.quantity(symbol.key), symbol.sign)
            for symbol in (restraint.symbol for restraint in context.restraints.values())
            if symbol.key not in context.solution.undetermined
        )
