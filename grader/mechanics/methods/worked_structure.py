"""One structure worked through by one method, which holds for every student who shares it."""

from collections.abc import Sequence
from functools import cache

from grader.errors import InputError
from grader.mechanics.algebra.calculus import derivative
from grader.mechanics.methods.boundary_conditions import can_integrate
from grader.mechanics.methods.context import MethodContext
from grader.mechanics.methods.end_moments.method import EndMomentMethod
from grader.mechanics.methods.end_moments.slope_deflection import SlopeDeflection
from grader.mechanics.methods.end_moments.spans import UnfitError
from grader.mechanics.methods.end_moments.three_moment import ThreeMoment
from grader.mechanics.methods.equalities import Result, Steps
from grader.mechanics.methods.equilibrium import Equilibrium
from grader.mechanics.methods.free_bodies import FreeBodies
from grader.mechanics.methods.integration import Integration, UndeterminedError
from grader.mechanics.methods.redundants import release
from grader.mechanics.methods.superposition import Superposition
from grader.mechanics.methods.symbols import Derived, PartTarget, SymbolTable
from grader.mechanics.model import Segment
from grader.mechanics.quantity_ref import QuantityKind, QuantityRef
from grader.mechanics.solver import Released, Solver

BY_END_MOMENTS = {"slope-deflection": SlopeDeflection, "three-moment": ThreeMoment}
_BENDING = {"v", "u", "slope", "shortening"}
_FROM_THE_CURVES = (QuantityKind.MOVEMENT, QuantityKind.SECTION, QuantityKind.FUNCTION)


def context_of(
    solver: Solver,
    released: Released,
    targets: Sequence[PartTarget],
    redundants: Sequence[str],
    taken: Sequence[str],
    numeric: bool,
    method: str = "",
) -> MethodContext:
    conditions = solver.field.conditions
    symbols = (*solver.structure.symbols, *conditions.free_symbols(()), *conditions.definitions)
    kept = [f"M_{point}" for point in solver.structure.support if method == "three-moment"]
    names = SymbolTable((*taken, *symbols, *solver.structure.point), targets, kept)
    hinged = [key.partition(".")[0] for key in redundants]
    return MethodContext(
        solver,
        released,
        names,
        numeric=numeric,
        hinged=hinged,
        by_virtual_work=method == "virtual-work",
    )


def _by_end_moments(
    name: str, bodies: FreeBodies, targets: Sequence[PartTarget]
) -> EndMomentMethod | None:
    """Raises InputError if the method does not serve the structure."""
    try:
        return BY_END_MOMENTS[name](bodies, targets)
    except UnfitError as error:
        if bodies.context.solution.released:
            return (
                None  # One student's numbers have opened a gap, which is no fault of the author's.
            )
        raise InputError(
            f"'method: {name}' does not fit this structure: {error.message}."
        ) from None


class WorkedStructure:
    def __init__(
        self,
        solver: Solver,
        released: Released,
        method: str,
        targets: Sequence[PartTarget],
        *,
        redundants: Sequence[str] = (),
        taken: Sequence[str] = (),
        numeric: bool = False,
    ) -> None:
        self.context = context_of(solver, released, targets, redundants, taken, numeric, method)
        self.bodies = FreeBodies(self.context)
        self.targets = tuple(targets)
        self.method = self._method(method, redundants)
        found = (*self.method.redundants, *self.method.forces)
        self.forces = {result.symbol: result for result in found}
        self.derive = cache(self._derive)
        self.curve = cache(self._curve)
        self.rate = cache(self._rate)

    def _method(
        self, name: str, redundants: Sequence[str]
    ) -> Superposition | EndMomentMethod | Integration:
        if name in BY_END_MOMENTS and (own := _by_end_moments(name, self.bodies, self.targets)):
            return own
        if name == "load-equation" and (found := self._integration(None)):
            return found
        released = release(self.context, redundants, self.targets)
        equilibrium = Equilibrium(released, self.bodies)
        # With one load and no redundant there is nothing to superpose.
        bends = any(_BENDING.intersection(target.key.split(".")) for target in self.targets)
        integrates = name == "moment-equation" or (
            name != "virtual-work" and not released.keys and len(released.cases) == 1 and bends
        )
        return (integrates and self._integration(equilibrium)) or Superposition(equilibrium)

    def _integration(self, equilibrium: Equilibrium | None) -> Integration | None:
        try:
            return Integration(self.bodies, equilibrium) if can_integrate(self.context) else None
        except UndeterminedError:
            return None

    def _derive(self, symbol: Derived, ref: QuantityRef, sign: int = 1) -> Steps:
        """The steps to `symbol`, which is `sign` times a force, a movement or a function."""
        if symbol in self.forces:
            return (self.forces[symbol],)
        if ref.kind in _FROM_THE_CURVES:
            return self.method.derive(symbol, ref, sign)
        return (self.context.quoted(symbol, ref, sign),)

    def _curve(self, segment: Segment, component: str) -> Steps:
        """The steps to a function of x."""
        first = self.context.region_of[segment].first.segment
        ref = self.context.quantity(f"{first.name}.{component}")
        return self.derive(self.context.curve(segment, component), ref)

    def _rate(self, segment: Segment, component: str) -> Result:
        """The derivative of a function of x."""
        context = self.context
        name, order = ("V", 0) if component == "M" else (component, 1)
        value = self.curve(segment, component)[-1].value.mapped(derivative)
        interval = context.region_of[segment].interval
        return context.result(context.curve(segment, name, order=order), value, interval=interval)
