"""Reads a problem's parts."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import chain, count

from grader.bank.files.diagram_parts import expanded
from grader.bank.files.goals import read_goal
from grader.bank.files.parameters import Dimensions, check_alike, check_declared, checked_dimension
from grader.bank.files.problem import PartSpec, Plot
from grader.bank.files.ranges import systems_using
from grader.bank.files.summary import read_forms
from grader.bank.files.text_template import TextTemplate
from grader.course.assignment import SYSTEMS
from grader.documents import NOTHING, Entry, Fields
from grader.errors import InputError, suggestion
from grader.expressions.senses import SENSES
from grader.expressions.strict_parser import is_symbol_name, parse_formula
from grader.expressions.tree import ONE, Formula, Symbol, symbols_in
from grader.expressions.units import parse_unit
from grader.mechanics.entries import read_size
from grader.mechanics.model import Structure
from grader.mechanics.quantity_ref import Nature, QuantityKind, QuantityRef, parse_quantity_name

MAX_PARTS = 30

_KEYS = (
    "positive", "ask", "weight", "forms", "unit", "forbid", "released", "when", "such_that", "plot",
)  # fmt: skip


def read_quantity(entry: Entry, structure: Structure) -> QuantityRef:
    with entry.blamed():
        return parse_quantity_name(structure, entry.text())


@dataclass(frozen=True)
class PartReader:
    """Reads parts, and checks them against the rest of their problem."""

    structure: Structure
    dimensions: Dimensions
    parameters: tuple[str, ...]
    unknowns: Mapping[str, bool]
    """The sizes that the student finds, and whether each can have a formula."""
    forms: tuple[str, ...]
    forbid: list[Entry]
    mirror: bool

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
        for form in self.forms:
            if not any(form in part.forms and not part.optional for part in parts):
                entry.fail(f"no part is always asked in {form} form. Set the problem's 'forms'.")
        return tuple(parts)

    def _all(self, entries: Fields) -> list[PartSpec]:
        """The author's own ids stand, and the parts that one line makes get others."""
        written = {name: _keys_of(item) for name, item in entries.items()}
        several = {}
        for name, found in written.items():
            with found["quantity"].blamed():
                several[name] = expanded(self.structure, name, found["quantity"].text())
        own = {
            name: self._part(name, entries[name], found, found["quantity"].text())
            for name, found in written.items()
            if several[name] is None
        }
        parts, taken = list[PartSpec](), {name.lower() for name in own}
        for name, found in written.items():
            parts += [own[name]] if name in own else []
            for made in several[name] or ():
                if "ask" in found:
                    found["ask"].fail(f"{name} stands for several parts, so it takes no 'ask'.")
                if made.names[0] in own and own[made.names[0]].asked.key == made.quantity:
                    continue
                names = chain(made.names, (f"{made.names[0]}_{n}" for n in count(2)))
                free = next(n for n in names if n.lower() not in taken and n not in self.dimensions)
                taken.add(free.lower())
                unfit = ("positive", "unit") if made.quantity.endswith(".x") else ()
                keys = {key: item for key, item in found.items() if key not in unfit}
                part = self._part(free, entries[name], keys, made.quantity)
                parts.append(replace(part, optional=made.optional, is_peak=made.is_peak))
        return parts

    def _part(self, name: str, entry: Entry, found: Fields, quantity: str) -> PartSpec:
        with found["quantity"].blamed():
            asked = self._asked(quantity, entry, found)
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
        weight = float(found["weight"].number(0, 1000)) if "weight" in found else 1
        if not weight:
            found["weight"].fail("a part's weight must be more than zero.")
        goal, ask = None, found.get("ask")
        if rule := found.get("such_that"):
            goal = read_goal(
                quantity, "such_that", rule, self.structure, self.dimensions, self.mirror
            )
        return PartSpec(
            id=name,
            asked=asked,
            positive=found["positive"].choice(SENSES) if "positive" in found else None,
            ask=TextTemplate(ask, self.dimensions, handed=self.mirror) if ask else None,
            weight=weight,
            forms=self._forms(asked, entry, found),
            units=_units(name, asked, found.get("unit", NOTHING)),
            forbid=tuple(item.text() for item in forbid),
            place=entry.place,
            released=self._released(found.get("released", NOTHING)),
            when=self._when(asked, found.get("when", NOTHING)),
            goal=goal,
            plot=self._plot(name, asked, found["plot"]) if "plot" in found else None,
            optional=asked.kind is QuantityKind.DIAGRAM,
        )

    def _asked(self, text: str, entry: Entry, found: Fields) -> QuantityRef:
        if "such_that" in found:
            if text not in self.parameters:
                hint = suggestion(text, self.parameters)
                raise InputError(
                    f"with 'such_that', the quantity is a parameter to solve for. {hint}"
                )
        elif "." in text or not set(re.findall(r"\w+", text)) & self.unknowns.keys():
            return parse_quantity_name(self.structure, text)
        if "ask" not in found:
            entry.fail(f"say in words what {text} is, under 'ask'.")
        dimension = checked_dimension(parse_formula(text), self.dimensions, entry.place)
        return QuantityRef(text, QuantityKind.SIZE, "size", measures=dimension)

    def _forms(self, asked: QuantityRef, entry: Entry, found: Fields) -> tuple[str, ...]:
        forms, only, reason = read_forms(found, self.forms), "", ""
        sized = symbols_in(parse_formula(asked.key)) if asked.kind is QuantityKind.SIZE else set()
        if asked.kind is QuantityKind.FUNCTION:
            only, reason = "symbolic", f"{asked.key} is a function of x"
        elif "plot" in found:
            only, reason = "numeric", "a plot needs numbers"
        elif "such_that" not in found and not all(self.unknowns.get(n, True) for n in sized):
            only, reason = "numeric", "which limit governs depends on the numbers"
        if only and (only not in forms or ("forms" in found and len(forms) > 1)):
            entry.fail(f"{reason}, so this part is asked in {only} form only.")
        return (only,) if only else forms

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
        if name not in self.parameters or name in self.unknowns:
            entry.fail(f"'{name}' is not a given parameter. {suggestion(name, self.parameters)}")
        return Symbol(name)

    def _like(self, name: str, entry: Entry) -> Formula:
        formula = read_size(entry)
        check_alike(self._parameter(name, entry), formula, self.dimensions, entry.place)
        return formula

    def _when(self, asked: QuantityRef, entry: Entry) -> tuple[tuple[str, Formula], ...]:
        if entry.mapping() and asked.nature is not Nature.DIRECT:
            entry.fail("'when' goes with a quantity at a point, or a link's.")
        return tuple((name, self._like(name, item)) for name, item in entry.mapping().items())

    def _plot(self, name: str, asked: QuantityRef, entry: Entry) -> Plot:
        found = entry.fields(("against", "from", "to"), ("symbol", "x_per", "y_per"))
        if asked.nature in (Nature.CURVE, Nature.DESIGNED):
            entry.fail(f"{asked.key} cannot be plotted against a parameter.")
        against = found["against"].text()
        symbol = read_size(found["symbol"]) if "symbol" in found else Symbol(name)
        y_per = read_size(found["y_per"]) if "y_per" in found else ONE
        dimension = checked_dimension(y_per, self.dimensions, entry.place)
        if y_per != ONE and dimension != asked.dimension:
            found["y_per"].fail(f"'y_per' must be {asked.dimension}, as {asked.key} is.")
        low, high = (self._like(against, found[key]) for key in ("from", "to"))
        x_per = self._like(against, found["x_per"]) if "x_per" in found else ONE
        return Plot(against, low, high, symbol, x_per, y_per)


def _keys_of(entry: Entry) -> Fields:
    is_mapping = isinstance(entry.value, dict)
    return entry.fields(("quantity",), _KEYS) if is_mapping else {"quantity": entry}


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
