"""The first steps of a force method: every force in terms of the redundants."""

from grader.mechanics.methods.equalities import Equality, Steps
from grader.mechanics.methods.free_bodies import FreeBodies
from grader.mechanics.methods.linear import Linear, written
from grader.mechanics.methods.released import ReleasedStructure
from grader.mechanics.methods.symbols import Derived
from grader.mechanics.model import Segment
from grader.mechanics.quantity_ref import QuantityRef


class Equilibrium:
    def __init__(self, released: ReleasedStructure, bodies: FreeBodies) -> None:
        self.released, self.bodies = released, bodies
        self.context = context = released.context
        self.redundants = tuple(map(context.symbol, released.keys))
        self.balances = bodies.balances(self.redundants)
        self.others: dict[Derived, Linear] = {
            restraint.symbol: self.superposed(context.quantity(key)) * restraint.symbol.sign
            for key, restraint in context.restraints.items()
            if key not in released.keys
        }
        self.in_redundants: tuple[Equality, ...] = tuple(
            (symbol, written(context.present, value)) for symbol, value in self.others.items()
        )

    def superposed(self, ref: QuantityRef) -> Linear:
        return sum((case.share(ref) for case in self.released.cases), Linear({}))

    def section(self, segment: Segment, component: str) -> Linear:
        """N, V or M in x, in terms of the reactions or, within a ring, of the redundants."""
        found = self.bodies.section(segment, component)
        return found or self.superposed(self.context.quantity(f"{segment.name}.{component}"))

    def forces(self, redundants: dict[Derived, Linear]) -> Steps:
        """The other forces, once the redundants are known."""
        results = []
        for (symbol, value), equality in zip(self.others.items(), self.in_redundants, strict=True):
            working = equality[1:] if value.symbols else ()
            results.append(self.context.result(symbol, value.put(redundants), *working))
        return tuple(results)
