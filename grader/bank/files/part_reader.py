"""Reads a problem's parts."""

import re
from dataclasses import dataclass, replace

from grader.bank.files.diagram_parts import expanded
from grader.bank.files.goals import read_goal
from grader.bank.files.own_options import read_options
from grader.bank.files.parameters import Dimensions, check_alike, check_declared, checked_dimension
from grader.bank.files.plot_symbols import plotted_symbol
from grader.bank.files.problem import PartSpec, Plot
from grader.bank.files.ranges import systems_using
from grader.bank.files.redundant_names import read_in_terms_of
from grader.bank.files.result_formulas import (
    Results,
    check_percentage,
    is_same_in_a_mirror,
    with_stand_ins,
)
from grader.bank.files.summary import read_forms
from grader.bank.files.text_template import TextTemplate
from grader.course.assignment import SYSTEMS
from grader.documents import NOTHING, Entry, Fields
from grader.errors import InputError, suggestion
from grader.expressions.conditions import Conditions
from grader.expressions.dimensions import RATIO
from grader.expressions.senses import SENSES
from grader.expressions.strict_parser import is_symbol_name, parse_formula
from grader.expressions.tree import ONE, Formula, Symbol, symbols_in
from grader.expressions.units import parse_unit
from grader.mechanics.design import Goal
from grader.mechanics.entries import read_size
from grader.mechanics.model import Structure
from grader.mechanics.quantity_ref import Nature, QuantityKind, QuantityRef, parse_quantity_name

MAX_PARTS = 30

_KEYS = (
    "positive", "ask", "weight", "forms", "unit", "forbid", "released", "when", "such_that", "plot",
    "limit", "in_terms_of", "before_rounding",
)  # fmt: skip
_OF_ANY_PART = ("ask", "weight", "forms")
_LIMITS = {"0": False, "zero": False, "infinity": True, "inf": True, ".inf": True, "∞": True}
_NAME = re.compile(r"\w[\w-]*(?:\.\w+)*")

_Asked = tuple[QuantityRef, Formula | None, Results]


def read_quantity(entry: Entry, structure: Structure) -> QuantityRef:
    with entry.blamed():
        return parse_quantity_name(structure, entry.text())


@dataclass(frozen=True)
class PartReader:
    """Reads parts, and checks them against the rest of their problem."""

    structure: Structure
    dimensions: Dimensions
    parameters: tuple[str, ...]
    design: tuple[Goal, ...]
    conditions: Conditions
    forms: tuple[str, ...]
    forbid: list[Entry]
    mirror: bool
    version: int
    has_end_moments: bool = False

    @property
    def unknowns(self) -> set[str]:
        """The sizes that the student finds."""
        return {name for goal in self.design for name in goal.columns or (goal.unknown,)}

    @property
    def tables(self) -> set[str]:
        return {goal.unknown for goal in self.design if goal.columns}

    def parts(self, entry: Entry) -> tuple[PartSpec, ...]:
        if isinstance(entry.value, list):
            entry.fail("write each part as 'R_B: B.Fy', with its id first and no dash.")
        parts = self._all(entry.mapping())
        if not 1 <= len(parts) <= MAX_PARTS:
            entry.fail(f"give 1 to {MAX_PARTS} parts, such as 'R_B: {{quantity: B.Fy}}'.")
        seen: set[str] = set()
        for part in parts:
            is_free = part.id not in self.dimensions or part.asked.key == part.id in self.unknowns
            is_symbol = re.fullmatch(r"[A-Za-z]\w*", part.id, re.ASCII) and is_symbol_name(part.id)
            if not (is_symbol and is_free) or part.id == "x":
                remedy = "Use a symbol that is no parameter, like R_B."
                raise InputError(f"'{part.id}' cannot name a part. {remedy}", part.place)
            if part.id.lower() in seen:
                message = f"two parts are called '{part.id}', letter case aside. Rename one."
                raise InputError(message, part.place)
            seen.add(part.id.lower())
        for table in sorted(self.tables - {part.table for part in parts}):
            entry.fail(f"the sheet lists the rows of {table} in a part. Add one that asks for it.")
        for form in self.forms:
            if not any(form in part.forms and not part.optional for part in parts):
                entry.fail(f"no part is always asked in {form} form. Set the problem's 'forms'.")
        return tuple(self._in_terms(part, parts, entry.mapping().get(part.id)) for part in parts)

    def _in_terms(self, part: PartSpec, parts: list[PartSpec], entry: Entry | None) -> PartSpec:
        """Read last, as the redundants are often later parts."""
        if not (entry and isinstance(entry.value, dict) and "in_terms_of" in entry.value):
            return part
        names = entry.mapping()["in_terms_of"]
        found = read_in_terms_of(names, part, parts, self.dimensions, self._one)
        return replace(part, in_terms_of=found)

    def _all(self, entries: Fields) -> list[PartSpec]:
        """The author's own ids stand, and the parts that one line makes get others."""
        choices = {name: self._choice(name, e) for name, e in entries.items() if _has_options(e)}
        written = {name: _keys_of(item) for name, item in entries.items() if name not in choices}
        several = {}
        for name, found in written.items():
            with found["quantity"].blamed():
                several[name] = expanded(self.structure, name, found["quantity"].text())
        own = choices | {
            name: self._one(name, entries[name]) for name in written if several[name] is None
        }
        parts, taken = list[PartSpec](), {name.lower() for name in own}
        for name in entries:
            parts += [own[name]] if name in own else []
            found = written.get(name, {})
            for made in several.get(name) or ():
                for key in sorted(found.keys() & {"ask", "in_terms_of"}):
                    found[key].fail(f"{name} stands for several parts, so it takes no '{key}'.")
                if made.names[0] in own and own[made.names[0]].asked.key == made.quantity:
                    continue
                names = made.ids(self.structure, has_end_moments=self.has_end_moments)
                free = next(n for n in names if n.lower() not in taken and n not in self.dimensions)
                taken.add(free.lower())
                unfit = ("positive", "unit") if made.quantity.endswith(".x") else ()
                keys = {key: item for key, item in found.items() if key not in unfit}
                part = self._part(free, entries[name], keys, made.quantity)
                parts.append(replace(part, optional=made.optional, is_peak=made.is_peak))
        return parts

    def _one(self, name: str, entry: Entry) -> PartSpec:
        found = _keys_of(entry)
        return self._part(name, entry, found, found["quantity"].text())

    def _part(self, name: str, entry: Entry, found: Fields, quantity: str) -> PartSpec:
        with found["quantity"].blamed():
            asked, formula, results = self._asked(quantity, entry, found)
        if (asked.kind, asked.component) == (QuantityKind.REACTION, "M"):
            support = self.structure.support[asked.subject]
            if "M" not in support.reactions:
                found["quantity"].fail(
                    f"the {support.type} at {support.at} has no reaction moment. The bending "
                    f"moment there is {support.at}.moment."
                )
        forbid = self.forbid + found.get("forbid", NOTHING).items()
        for item in forbid:
            check_declared(Symbol(item.text()), self.dimensions, item.place)
        goal, ask = None, found.get("ask")
        if rule := found.get("such_that"):
            goal = read_goal(
                quantity, "such_that", rule, self.structure, self.dimensions, self.mirror
            )
            goal = replace(goal, searches=self.version > 1)
        spec = PartSpec(
            id=name,
            asked=asked,
            positive=found["positive"].choice(SENSES) if "positive" in found else None,
            ask=TextTemplate(ask, self.dimensions, handed=self.mirror) if ask else None,
            weight=_weight(found),
            forms=self.forms,
            units=_units(name, asked, found.get("unit", NOTHING)),
            forbid=tuple(item.text() for item in forbid),
            place=entry.place,
            released=self._released(found.get("released", NOTHING)),
            when=self._when(found.get("when", NOTHING)),
            goal=goal,
            plot=self._plot(name, asked, found["plot"]) if "plot" in found else None,
            optional=asked.kind is QuantityKind.DIAGRAM,
            formula=formula,
            results=results,
            limit=self._limit(found.get("limit", NOTHING)),
            before_rounding="before_rounding" in found and found["before_rounding"].flag(),
            table=quantity if quantity in self.tables else "",
        )
        return self._checked(spec, entry, found)

    def _asked(self, text: str, entry: Entry, found: Fields) -> _Asked:
        if "such_that" in found:
            if text not in self.parameters:
                hint = suggestion(text, self.parameters)
                raise InputError(
                    f"with 'such_that', the quantity is a parameter to solve for. {hint}"
                )
        elif text in self.tables:
            return QuantityRef(text, QuantityKind.SIZE, "size", measures=RATIO), None, ()
        elif _NAME.fullmatch(text) and text not in self.dimensions:
            return parse_quantity_name(self.structure, text), None, ()
        written, results = with_stand_ins(text, self.structure)
        formula = parse_formula(written)
        known = {**self.dimensions, **{name: own.dimension for name, own in results}}
        dimension = checked_dimension(formula, known, entry.place)
        if "ask" not in found:
            if not ("such_that" in found or results or symbols_in(formula) & self.unknowns):
                parse_quantity_name(self.structure, text)  # It is likelier an answer than a part.
            entry.fail(f"say in words what {text} is, under 'ask'.")
        return QuantityRef(text, QuantityKind.SIZE, "size", measures=dimension), formula, results

    def _forms(self, spec: PartSpec, entry: Entry, found: Fields) -> tuple[str, ...]:
        forms, sized = read_forms(found, self.forms), self._sizes_in(spec)
        if spec.asked.kind is QuantityKind.FUNCTION and self.version == 1 and "forms" not in found:
            return ("symbolic",)
        if spec.plot:
            reason = "a plot needs numbers"
        elif spec.table or any(goal.needs_numbers for goal in sized):
            reason = "which size will do depends on the numbers"
        else:
            return forms
        if "numeric" not in forms or ("forms" in found and len(forms) > 1):
            entry.fail(f"{reason}, so this part is asked in numeric form only.")
        return ("numeric",)

    def _sizes_in(self, spec: PartSpec) -> list[Goal]:
        """The goals of the design whose unknowns the part's own formula has."""
        used = symbols_in(self.conditions.expand(spec.formula or ONE)) if not spec.goal else set()
        return [goal for goal in self.design if used & {goal.unknown, *goal.columns}]

    def _checked(self, spec: PartSpec, entry: Entry, found: Fields) -> PartSpec:
        """With its forms, unless its keys do not go together."""
        spec, asked = replace(spec, forms=self._forms(spec, entry, found)), spec.quantities
        for key in ("when", "limit"):
            if found.get(key, NOTHING).mapping() and any(
                q.nature is not Nature.DIRECT for q in asked
            ):
                found[key].fail(f"'{key}' goes with a quantity at a point, or a link's.")
        if spec.table and (extra := sorted(found.keys() - {"quantity", *_OF_ANY_PART})):
            found[extra[0]].fail(f"a row of a table takes no '{extra[0]}'.")
        if spec.before_rounding and (
            spec.results or not any(g.steps for g in self._sizes_in(spec))
        ):
            entry.fail("'before_rounding' goes with a size that the design rounds up or down.")
        if spec.results and spec.asked.dimension == RATIO and "numeric" in spec.forms:
            check_percentage(found, spec.units)
        if self.mirror and spec.results:
            assert spec.formula is not None
            for own in asked:
                if own.wants_place or (own.turns_in_a_mirror and own.which in ("max", "min")):
                    entry.fail(f"{own.key} changes in a mirror image. Remove 'mirror: true'.")
            if not spec.positive and not is_same_in_a_mirror(spec.formula, spec.results):
                entry.fail(
                    f"{spec.asked.key} changes in a mirror image. Say under 'positive' what a "
                    "positive value of it means, such as ccw."
                )
        return spec

    def _choice(self, name: str, entry: Entry) -> PartSpec:
        found = entry.fields(("ask", "options"), ("weight", "forms", "shuffle"))
        return PartSpec(
            id=name,
            asked=QuantityRef("the author's choice", QuantityKind.SIZE, "size", measures=RATIO),
            positive=None,
            ask=TextTemplate(found["ask"], self.dimensions, handed=self.mirror),
            weight=_weight(found),
            forms=read_forms(found, self.forms),
            units={},
            forbid=(),
            place=entry.place,
            options=read_options(found["options"], self.dimensions, handed=self.mirror),
            shuffle="shuffle" not in found or found["shuffle"].flag(),
        )

    def _limit(self, entry: Entry) -> tuple[tuple[str, bool], ...]:
        if len(entry.mapping()) > 1:
            entry.fail("take the limit in one parameter, as in {k: infinity}.")
        for name, item in entry.mapping().items():
            self._parameter(name, item)
            if item.text().lower() not in _LIMITS:
                item.fail(f"{name} goes to 0 or to infinity. For another value, use 'when'.")
        return tuple((n, _LIMITS[item.text().lower()]) for n, item in entry.mapping().items())

    def _released(self, entry: Entry) -> tuple[str, ...]:
        for item in entry.items():
            asked = read_quantity(item, self.structure)
            if asked.kind is QuantityKind.REACTION:
                is_force = asked.component in self.structure.support[asked.subject].reactions
            elif asked.kind is QuantityKind.SECTION:
                is_force = asked.component in ("M", "V")
            else:
                is_force = (asked.kind, asked.component) == (QuantityKind.LINK, "N")
            if not is_force:
                item.fail(
                    "what is released is a reaction, a link's force, a bending moment or a shear "
                    "force, such as B.Fy, rod.N or C.moment."
                )
        return entry.texts()

    def _parameter(self, name: str, entry: Entry) -> Symbol:
        if name not in (given := [own for own in self.parameters if own not in self.unknowns]):
            entry.fail(f"'{name}' is not a given parameter. {suggestion(name, given)}")
        return Symbol(name)

    def _like(self, name: str, entry: Entry) -> Formula:
        formula = read_size(entry)
        check_alike(self._parameter(name, entry), formula, self.dimensions, entry.place)
        return formula

    def _when(self, entry: Entry) -> tuple[tuple[str, Formula], ...]:
        return tuple((name, self._like(name, item)) for name, item in entry.mapping().items())

    def _plot(self, name: str, asked: QuantityRef, entry: Entry) -> Plot:
        found = entry.fields(("against", "from", "to"), ("symbol", "x_per", "y_per"))
        if asked.nature in (Nature.CURVE, Nature.DESIGNED):
            entry.fail(f"{asked.key} cannot be plotted against a parameter.")
        against = found["against"].text()
        usual = plotted_symbol(name, asked, self.dimensions) if self.version > 3 else Symbol(name)
        symbol = read_size(found["symbol"]) if "symbol" in found else usual
        y_per = read_size(found["y_per"]) if "y_per" in found else ONE
        dimension = checked_dimension(y_per, self.dimensions, entry.place)
        if y_per != ONE and dimension != asked.dimension:
            found["y_per"].fail(f"'y_per' must be {asked.dimension}, as {asked.key} is.")
        low, high = (self._like(against, found[key]) for key in ("from", "to"))
        x_per = self._like(against, found["x_per"]) if "x_per" in found else ONE
        return Plot(against, low, high, symbol, x_per, y_per)


def _has_options(entry: Entry) -> bool:
    return isinstance(entry.value, dict) and "options" in entry.value


def _keys_of(entry: Entry) -> Fields:
    is_mapping = isinstance(entry.value, dict)
    return entry.fields(("quantity",), _KEYS) if is_mapping else {"quantity": entry}


def _weight(found: Fields) -> float:
    weight = float(found["weight"].number(0, 1000)) if "weight" in found else 1
    if not weight:
        found["weight"].fail("a part's weight must be more than zero.")
    return weight


def _units(name: str, asked: QuantityRef, entry: Entry) -> dict[str, str]:
    """A lone unit is for the system that it belongs to."""
    units = {}
    if isinstance(entry.value, str):
        with entry.blamed():
            entry = replace(entry, value=dict.fromkeys(systems_using(entry.text()), entry))
    for system, field in entry.fields(optional=SYSTEMS).items():
        with field.blamed():
            unit = units[system] = field.text()
            if parse_unit(unit).dimension != asked.dimension:
                field.fail(f"{name} is {asked.dimension}, which '{unit}' does not measure.")
    return units
