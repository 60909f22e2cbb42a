"""Frozen equations with numbers put in, and whether a written equation is one of them.

Equations are compared term by term, and not by whether the solution satisfies them. So one that is
only put together from final answers is none of them.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, product

from grader.course.frozen_equations import FrozenEquations, Relation, Term
from grader.expressions.linear_forms import CONSTANT, LinearForm, combined, value_at
from grader.marking.steps.linear_systems import solution_of, substituted
from grader.marking.steps.results import State, System, solved_states
from grader.marking.steps.solved_structure import EXACT, SolvedStructure

_MOST_COMBINATIONS = 40
_NOTHING = 1e-10


@dataclass(frozen=True)
class Expansion:
    """A form in the unknowns alone."""

    form: LinearForm
    sizes: LinearForm
    """The largest term that went into each coefficient, by which rounding is judged."""

    def differences(self, form: Mapping[str, float], tolerance: float) -> list[str]:
        return [
            name
            for name in {*form, *self.form}
            if abs(form.get(name, 0.0) - self.form.get(name, 0.0))
            > tolerance * self.sizes.get(name, 0.0)
        ]


Meanings = Mapping[str, Expansion]


def expanded(form: Mapping[str, float], meanings: Meanings) -> Expansion:
    parts = [
        (size, meanings.get(name) or Expansion({name: 1.0}, {name: 1.0}))
        for name, size in form.items()
    ]
    sizes: LinearForm = {}
    for factor, part in parts:
        for name, size in part.sizes.items():
            sizes[name] = max(sizes.get(name, 0.0), abs(factor) * size)
    return Expansion(combined((factor, part.form) for factor, part in parts), sizes)


class EquationSystem:
    def __init__(self, frozen: FrozenEquations, structure: SolvedStructure) -> None:
        self.frozen, self.structure, self.unknowns = frozen, structure, frozen.unknowns
        self.roles = {own.name: own.role for own in frozen.definitions}
        self.forms = {own.name: self.form(own.terms) for own in frozen.definitions}
        self.conditions = {own.step: self.form(own.terms) for own in frozen.conditions}
        self.aliases = {n: form for n, form in self.forms.items() if self.roles[n] == "alias"}
        self.forces = [name for name, role in self.roles.items() if role in ("moment", "spring")]
        """Those that depend on the movements."""
        self.sways = [own.step for own in frozen.conditions if own.role == "sway"]
        self.true = self.meanings({})
        states = solved_states([self.to_solve(self.true, list(self.conditions.values()))])
        self.answer = states[0].named if states else {}

    def form(self, terms: Sequence[Term]) -> LinearForm:
        return combined((self.structure.number(term.size), {term.name: 1.0}) for term in terms)

    def meanings(self, own: Mapping[str, LinearForm]) -> Meanings:
        """Of every name, with the student's `own` definitions in place of the true ones."""
        found: dict[str, Expansion] = {}
        for name, form in self.forms.items():
            found[name] = expanded(own.get(name, form), found)
        return found

    def to_solve(self, meanings: Meanings, equations: Sequence[LinearForm]) -> System:
        def state(found: Mapping[str, float]) -> State:
            named = {**found} | {name: value_at(own.form, found) for name, own in meanings.items()}
            redundants = {name: named[name] for name in self.structure.redundants}
            return State(self.structure, redundants, named=named)

        return System([expanded(form, meanings).form for form in equations], self.unknowns, state)

    @cached_property
    def _twins(self) -> dict[str, list[LinearForm]]:
        """What symmetry lets a name be replaced by: zero, or another with either sign."""
        found: dict[str, list[LinearForm]] = {}
        for names in (self.unknowns, self.forces):
            largest = max((abs(self.answer[name]) for name in names), default=0.0)
            for name in names:
                value = self.answer[name]
                found[name] = [{}] if abs(value) <= _NOTHING * largest else []
                for other, sign in product(names, (1.0, -1.0)):
                    if other != name and abs(value - sign * self.answer[other]) < EXACT * abs(
                        value
                    ):
                        found[name].append({other: sign})
        return found

    def symmetries(self) -> Iterator[LinearForm]:
        for name in self.unknowns:
            yield from (combined([(1, {name: 1.0}), (-1, twin)]) for twin in self._twins[name])

    def _foldings(self, names: Sequence[str], written: Mapping[str, float]) -> list[Meanings]:
        """None, and then what symmetry gives for the names that the student did without."""
        folding = {}
        for name in (name for name in names if name not in written):
            for twin in (twin for twin in self._twins[name] if twin.keys() <= written.keys()):
                folding[name] = Expansion(twin, dict.fromkeys(twin, 1.0))
        return [{}, folding] if folding else [{}]

    def _expansions(
        self, form: LinearForm, meanings: Meanings, written: LinearForm
    ) -> Iterator[Expansion]:
        whole = expanded(form, meanings)
        for folding in self._foldings(self.unknowns, written):
            yield Expansion(
                expanded(whole.form, folding).form, expanded(whole.sizes, folding).sizes
            )

    def right_side(self, law: Relation, written: LinearForm) -> LinearForm | None:
        """None unless it gives the law's subject from the unknowns and from what comes before."""
        form, order = substituted(written, self.aliases), list(self.forms)
        others = form.keys() - {law.name}
        later = {*order[order.index(law.name) :], *self.forces}
        if law.name not in form or any(self.true[name].form for name in others & later):
            return None
        return {name: -form[name] / form[law.name] for name in others - later}

    def is_only_a_value(self, condition: Relation, written: LinearForm, *, is_slip: bool) -> bool:
        """Whether a wrong equation just states one unknown, as no working would have led to."""
        form = substituted(written, self.aliases)
        if len(names := form.keys() - {CONSTANT}) != 1 or not names <= {*self.unknowns}:
            return False
        if not form.get(CONSTANT):
            # To take a sway as zero is a slip, and the rest of the working is still to be done.
            return condition.role != "sway"
        true = self._expansions(self.conditions[condition.step], self.true, form)
        return not is_slip and all(len(own.form.keys() - {CONSTANT}) > 1 for own in true)

    def faults_in_law(
        self, side: LinearForm, wanted: LinearForm, meanings: Meanings, tolerance: float
    ) -> list[str]:
        """The unknowns whose terms differ, and CONSTANT if the rest does."""
        own = expanded(side, meanings).form
        found = (
            each.differences(own, tolerance) for each in self._expansions(wanted, meanings, own)
        )
        return min(found, key=len)

    def faults_in_condition(
        self, written: LinearForm, wanted: LinearForm, meanings: Meanings, tolerance: float
    ) -> list[str] | None:
        """As for a law, beside any multiple of `wanted`. None if the two are not alike."""
        form = substituted(written, self.aliases)
        named = [name for name in form if name in self.forces]
        own = expanded({n: size for n, size in form.items() if n not in named}, meanings).form
        found: list[list[str]] = []
        for folding in self._foldings(self.forces, form):
            folded = expanded(wanted, folding).form
            if not folded.keys() >= {*named}:
                continue
            rest = {name: size for name, size in folded.items() if name not in named}
            for true in self._expansions(rest, meanings, own):
                pivots = [folded[n] / form[n] for n in named[:1]] or [
                    true.form[n] / own[n] for n in self.unknowns if n in own and n in true.form
                ]
                for scale in pivots:
                    wrong = [n for n in named if abs(form[n] * scale / folded[n] - 1) > tolerance]
                    scaled = {name: size * scale for name, size in own.items()}
                    found.append(wrong + true.differences(scaled, tolerance))
        return min(found, key=len, default=None)

    def combinations(
        self, condition: Relation, written: LinearForm, tolerance: float
    ) -> Iterator[tuple[LinearForm, LinearForm]]:
        """The equations that will do in a condition's box, each after its share of every sway."""
        if condition.role != "sway":
            yield {}, self.conditions[condition.step]
            return
        for sway in (own for own in self.frozen.conditions if own.role == "sway"):
            if {} in self._twins[sway.name]:
                yield {sway.step: 1.0}, {sway.name: 1.0}
        form = substituted(written, self.aliases)
        matching = (
            {
                **{s: c.get(name, 0.0) for s, c in self.conditions.items()},
                CONSTANT: -form.get(name, 0.0),
            }
            for name in self.forces
        )
        own = solution_of(matching, list(self.conditions))
        for shares in (*self._usual_shares, *([own] if own else ())):
            terms = [(share, self.conditions[step]) for step, share in shares.items()]
            whole = expanded(
                shares,
                {
                    s: Expansion(c, {n: abs(v) for n, v in c.items()})
                    for s, c in self.conditions.items()
                },
            )
            kept = {n: v for n, v in combined(terms).items() if abs(v) > tolerance * whole.sizes[n]}
            yield {step: shares[step] for step in self.sways if shares.get(step)}, kept

    @cached_property
    def _usual_shares(self) -> list[LinearForm]:
        """Each sway, and sums such as a storey's; also with a joint's other moment put for one."""
        signs = product((0.0, 1.0, -1.0), repeat=len(self.sways))
        sums = [dict(zip(self.sways, own, strict=True)) for own in signs if max(own, key=abs) > 0]
        sums.sort(key=lambda shares: sum(map(abs, shares.values())))
        found = sums[:_MOST_COMBINATIONS]
        for shares in sums[: len(self.sways)]:
            form = substituted(shares, self.conditions)
            swaps = [
                [
                    {},
                    *({step: -form[n] / joint[n]} for n in self.forces if n in joint and n in form),
                ]
                for step, joint in self.conditions.items()
                if step not in self.sways
            ]
            for chosen in islice(product(*swaps), 1, _MOST_COMBINATIONS):
                found.append(combined((1.0, own) for own in (shares, *chosen)))
        return found
