"""The steps of slope-deflection and of the three-moment equation, and their frozen equations."""

from collections.abc import Iterator
from dataclasses import replace

from grader.answers import step_key
from grader.answers.expression_key import base_unit
from grader.bank.derived.prompts import link_words, load_words
from grader.bank.steps.end_moment_words import unknowns_in_words
from grader.bank.steps.freezing import Freezer, text_of
from grader.bank.steps.shape_steps import Pairs, ShapeStep, force_words, maths
from grader.course.frozen_equations import FrozenEquations, Relation, Term
from grader.errors import listed
from grader.expressions.printer import to_text
from grader.expressions.reading.usual_names import EITHER_SIGN
from grader.expressions.tree import symbols_in
from grader.mechanics.methods.end_moments.method import Condition, Definition, EndMomentMethod
from grader.mechanics.methods.end_moments.slope_deflection import SlopeDeflection
from grader.mechanics.methods.linear import KNOWN, Key, Linear, written
from grader.mechanics.methods.symbols import Derived, QuantitySymbol

_SMALL_STEP = 0.5
_PLAIN_JOINT = 0.25
"""That the end moments at a joint add up to zero is the same in every structure."""
_GENERAL = (
    "Put in what you know, and leave out the terms that are zero: a general formula earns its mark "
    "only if your other answers show that you used it."
)
_IN_REACTIONS = (
    " One that still names a reaction earns its mark only if your other answers show that you "
    "used it."
)


class EndMomentSteps:
    def __init__(self, method: EndMomentMethod, freezer: Freezer) -> None:
        self.method, self.freezer, self.context = method, freezer, method.context
        self.slopes = method if isinstance(method, SlopeDeflection) else None
        self.aliases = dict(self._aliases())
        own = [*method.unknowns, *(definition.symbol for definition in method.definitions)]
        self.textbook = dict(self._textbook_names())
        usable = self._asked - self.textbook.keys()
        own += (symbol for symbol in self.aliases if symbol.name in usable)
        self.names: Pairs = tuple((symbol.name, base_unit(symbol.dimension)) for symbol in own)
        self.asking = {own.symbol: step for own in method.definitions if (step := self._step(own))}
        self.balancing = {own.unknown: self._balance(own) for own in method.conditions}

    @property
    def _asked(self) -> set[str]:
        return {target.id for target in self.freezer.targets}

    def _textbook_names(self) -> Iterator[tuple[str, str]]:
        """In a step, M_AB is the end moment, even where a part has that name in another sense."""
        for end, moment in self.slopes.moments.items() if self.slopes else ():
            if (name := f"M_{''.join(end)}") != moment.name:
                yield name, moment.name

    def _aliases(self) -> Iterator[tuple[Derived, Linear]]:
        context, known = self.context, {symbol.name for symbol in self.method.found}
        parts = (
            QuantitySymbol(own.id, context.quantity(own.key).dimension, own.key, own.sign)
            for own in self.freezer.targets
        )
        for symbol in (*parts, *self.freezer.redundants):
            value = self.method.in_found(context.quantity(symbol.key))
            if value is not None and symbol.name not in known:
                yield symbol, value * symbol.sign

    def steps(self) -> list[ShapeStep]:
        steps = [*self.asking.values(), *self.balancing.values()]
        turned = (*self._turned_chords(), *self.textbook.items())
        return [
            replace(step, define=(*turned, *self._plain_chord(step))) if step.unknowns else step
            for step in steps
        ]

    def usual_names(self) -> Iterator[tuple[str, str]]:
        """Those of other textbooks. Only an x or a y would have a sense of its own."""
        if not (slopes := self.slopes):
            # The three-moment equation of a wall has a span of no length behind it.
            if walls := [
                p for p in self.context.structure.support if f"{p}.M" in self.context.restraints
            ]:
                yield " ".join(["M_0 L_0", *(f"M_{point}0" for point in walls)]), "0"
            return
        for end, fixed in slopes.fixed.items():
            yield "MF_{0} M_F{0} FEM_{0}".format("".join(end)), fixed.name
        for (near, far), turn in slopes.rotations.items():
            if turn.name == f"theta_{near}":
                yield f"phi_{near} theta_{near}{far}", turn.name
        for shift in slopes.shifts:
            point, _, component = shift.key.partition(".")
            yield f"Delta_{point} delta_{point}", shift.name
            if component == "v":
                yield f"v_{point} y_{point}", EITHER_SIGN + shift.name

    def _shears(self) -> Iterator[tuple[str, str]]:
        """Each horizontal reaction, in the end moments. Only a part or an x gives one a sense."""
        context, structure = self.context, self.context.structure
        for point in (point for point in structure.support if f"{point}.Fx" in context.restraints):
            assert self.slopes is not None
            if not (force := self.slopes.by_end_shears(context.quantity(f"{point}.Fx"))):
                continue
            formula = written(context.present, force)
            if symbols_in(formula).isdisjoint(dict(self.names)):
                continue
            for part in (own for own in self.freezer.targets if own.key == f"{point}.Fx"):
                yield part.id, to_text(formula if part.sign > 0 else -formula)
            ends = ["".join(end) for end in self.slopes.spans if end[0] == point]
            places = [point, *ends] if len(ends) == 1 else []
            for names, meaning in (
                ([f"{point}_x", f"R_{point}x", f"F_{point}x"], to_text(formula)),
                ([f"{n}_{at}" for n in "HVSQ" for at in places], EITHER_SIGN + to_text(formula)),
            ):
                if free := [name for name in names if name not in self._asked]:
                    yield " ".join(free), meaning

    def _plain_chord(self, step: ShapeStep) -> Pairs:
        """A bare psi is the step's own member's, or else that of all the chords that turn."""
        spans = [o.span for o in self.method.definitions if self.asking.get(o.symbol) is step]
        chords = [
            own
            for own in self.method.having("chord")
            if (own.span is spans[0] if spans else own.value.terms)
        ]
        if len({self._terms(own.value) for own in chords}) != 1:
            return ()
        name = chords[0].symbol.name
        stem = name.partition("_")[0]
        return ((stem, name),) if self.context.names.is_free(stem) else ()

    def _turned_chords(self) -> Iterator[tuple[str, str]]:
        """A chord has one rotation, from whichever end it is named."""
        for own in self.method.having("chord"):
            assert own.span is not None
            first, last = self.method.skeleton.ends_in_order(own.span)
            name = f"{own.symbol.name.partition('_')[0]}_{last}{first}"
            if self.context.names.is_free(name):
                yield name, own.symbol.name

    def _far(self, own: Definition) -> Definition | None:
        alike = (other for other in self.method.having(own.role) if other.span is own.span)
        return next((other for other in alike if other is not own), None)

    def _is_far_pinned(self, own: Definition) -> bool:
        return self.slopes is not None and self.slopes.has_pinned_far_end(own)

    def _step(self, own: Definition) -> ShapeStep | None:
        name = maths(own.symbol.name)
        if own.role == "load":
            return self._load_step(own)
        if not own.value.terms or own.role in ("still", "pinned", "turn"):
            return None
        subscript = own.symbol.name.partition("_")[2]
        if own.role == "chord":
            assert own.span is not None
            subscript = own.span.name
            prompt = f"The clockwise rotation {name} of the chord of ${subscript}$"
            return self._law(f"chord_{subscript}", step_key.CHORD, prompt, own)
        if own.role == "spring":
            assert isinstance(own.symbol, QuantitySymbol)
            prompt = f"The equation that gives {force_words(self.freezer, own.symbol)}"
            return self._law(f"law_{own.symbol.name}", step_key.SPRING, prompt, own)
        if own.role == "statics":
            prompt = f"The moment {name} at ${own.point}$, from statics"
            return self._law(f"statics_{subscript}", step_key.KNOWN_MOMENT, prompt, own)
        prompt = f"The slope-deflection equation for {name}, with this member's own values put in"
        return self._law(f"end_{subscript}", step_key.END_MOMENT, prompt, own)

    def _load_step(self, own: Definition) -> ShapeStep | None:
        assert own.span is not None
        name, far, is_propped = own.symbol.name, self._far(own), self._is_far_pinned(own)
        member = f"${own.point}{own.span.far(own.point)}$ at ${own.point}$"
        if self.slopes and (own.point, own.span.far(own.point)) in self.slopes.pinned:
            return None
        if not own.value.terms and not (is_propped and far and far.value.terms):
            return None
        kind, prompt = step_key.LOAD_TERM, f"The load term of span {member}."
        if self.slopes:
            either = " Its far end may be taken as fixed or as pinned." * is_propped
            kind = step_key.FIXED_END
            prompt = f"The fixed-end moment of member {member}, positive clockwise.{either}"
        value = self.method.found[own.symbol].closed
        return ShapeStep(name, kind, prompt, _SMALL_STEP, value, own.symbol.dimension)

    def _law(self, name: str, kind: str, prompt: str, own: Definition) -> ShapeStep:
        """Its subject is the first of its names, so that a right side alone can be read."""
        subject = own.symbol.name
        names = tuple(sorted(self.names, key=lambda pair: pair[0] != subject))
        form = own.form or written(self.context.present, own.value)
        has_unknowns = own.role != "moment" and self.method.reduced[own.symbol].symbols
        prompt += (
            f", in terms of the {'unknowns' if self.method.unknowns[1:] else 'unknown'}"
            * bool(has_unknowns)
        )
        return ShapeStep(
            name, kind, f"{prompt}.", _SMALL_STEP, f"{subject} = {to_text(form)}", unknowns=names
        )

    def _balance(self, own: Condition) -> ShapeStep:
        point, either = own.point, "in the end moments or with their equations put in."
        name, kind = f"joint_{point}", step_key.BALANCE
        shears: Pairs = ()
        prompt = f"The equation of equilibrium of joint ${point}$, {either}"
        if own.kind == "support":
            name, kind = f"support_{point}", step_key.THREE_MOMENT
            prompt = (
                f"The three-moment equation for support ${point}$, with this beam's values put in."
            )
        elif own.kind == "sway":
            sways = [other for other in self.method.conditions if other.kind == "sway"]
            name = f"sway_{sways.index(own) + 1}"
            prompt = f"The shear or work equation for the sway {maths(own.unknown.name)}, {either}"
            shears = tuple(self._shears())
            prompt += _IN_REACTIONS * bool(shears)
        answer = " = ".join(map(to_text, own.sides))
        ends = {end.symbol for end in self.method.definitions if end.role in ("moment", "statics")}
        weight = _PLAIN_JOINT if own.kind == "joint" and own.zero.terms.keys() <= ends else 1
        return ShapeStep(name, kind, prompt, weight, answer, unknowns=self.names, shears=shears)

    def conventions(self) -> str:
        method, slopes = self.method, self.slopes
        sentences = [unknowns_in_words(method)]
        if slopes:
            end = next(iter(slopes.spans))
            named = (slopes.moments[end], slopes.fixed[end], slopes.rotations[end])
            moment, fixed, rotation = (maths(symbol.name) for symbol in named)
            members = listed(f"${span.name}$" for span in method.skeleton.spans)
            sentences[:0] = [
                "In these steps, end moments and rotations count clockwise. Name those of "
                f"{members} after this "
                f"pattern: {moment} acts on ${''.join(end)}$ at ${end[0]}$, {fixed} is its "
                f"fixed-end moment, and {rotation} is the rotation there."
            ]
            if self.textbook:
                usual, own = map(maths, next(iter(self.textbook.items())))
                sentences.append(f"In a step, {usual} is read as {own}, and likewise at each end.")
            if any(map(slopes.has_pinned_far_end, slopes.having("moment"))):
                sentences.append("Beside a pinned end, the plain or the modified equation will do.")
            return " ".join(filter(None, [*sentences, _GENERAL]))
        if known := method.having("statics"):
            ends = listed(f"{maths(own.symbol.name)} at ${own.point}$" for own in known)
            sentences.append(f"The sagging moment is called {ends}.")
        sentences.append(
            r"A load term is $6A\bar{x}/\ell$: that is 6 times the span's own flexural rigidity "
            "times the rotation at that end of the span as a simple beam, and "
            "is positive if the loads make it sag."
        )
        return " ".join([*sentences, _GENERAL])

    def frozen(self) -> FrozenEquations:
        method, definitions = self.method, []
        for own in method.definitions:
            step, far = self.asking.get(own.symbol), self._far(own) if own.role == "load" else None
            relation = Relation(
                own.role, own.symbol.name, self._terms(own.value), step.id if step else ""
            )
            is_pinned = own.role in ("load", "moment") and self._is_far_pinned(own)
            definitions.append(
                replace(relation, far=far.symbol.name if far else "", is_far_pinned=is_pinned)
            )
        definitions += (Relation("alias", s.name, self._terms(v)) for s, v in self.aliases.items())
        for part in self.freezer.targets if self.slopes else ():
            assert self.slopes is not None
            if (force := self.slopes.by_end_shears(self.context.quantity(part.key))) is not None:
                definitions.append(Relation("reaction", part.id, self._terms(force * part.sign)))
        conditions = (
            Relation(
                own.kind, own.unknown.name, self._terms(own.zero), self.balancing[own.unknown].id
            )
            for own in method.conditions
        )
        unknowns = tuple(symbol.name for symbol in method.unknowns)
        return FrozenEquations(unknowns, tuple(definitions), tuple(conditions))

    def _terms(self, value: Linear) -> tuple[Term, ...]:
        return tuple(
            Term(text_of(size), key.name if isinstance(key, Derived) else "", self._words(key))
            for key, size in value.terms.items()
        )

    def _words(self, key: Key) -> str:
        structure = self.context.structure
        if isinstance(key, QuantitySymbol) and key.key.endswith(".N"):
            return link_words(structure.link[key.key.removesuffix(".N")])
        if isinstance(key, Derived):
            return maths(key.name)
        if key == KNOWN:
            return "the settlement, gap or thermal change of length"
        return load_words(structure, structure.loads[key - 1])
