"""A displacement's working in words: the table case or the cut to use, and then the lines."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import starmap

from grader.bank.derived.prompts import link_words
from grader.errors import listed
from grader.expressions.senses import DIRECTIONS, sense_along
from grader.expressions.tree import ZERO, Formula, Symbol
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.equations import Unknown
from grader.mechanics.methods.bays import BayLoad
from grader.mechanics.methods.displacements import Displacements, Integrated, OnBay, Working
from grader.mechanics.methods.equalities import Result
from grader.mechanics.methods.linear import magnitude, term, written
from grader.mechanics.methods.released import LoadCase, Share
from grader.mechanics.methods.restraint_laws import Give
from grader.mechanics.methods.symbols import CaseShare, Derived, QuantitySymbol
from grader.mechanics.methods.table import MIDSPAN
from grader.mechanics.methods.table_terms import TableTerm
from grader.mechanics.methods.unit_load import UnitLoad
from grader.mechanics.model import Segment
from grader.publishing.worked.equation_latex import latex, maths
from grader.publishing.worked.phrases import axis_note, enumerated, stretch, symbols
from grader.publishing.worked.unit_load_words import force_lines, work_words
from grader.publishing.worked.working_figures import WorkingFigures
from grader.publishing.worked.writer import SolutionWriter

_NOUNS = {"v": "deflection", "slope": "rotation"}
_EVEN = r"The temperature difference bends it to an even curvature $\kappa$, with no moment."


class DisplacementWriter:
    def __init__(self, displacements: Displacements, sketches: WorkingFigures) -> None:
        self.displacements, self.sketches = displacements, sketches
        self.released, self.context = displacements.released, displacements.context

    def workings(self, results: Iterable[Result]) -> list[Working]:
        shares = (result for result in results if isinstance(result, Share))
        return list(filter(None, map(self.displacements.of, shares)))

    def write_new(self, page: SolutionWriter, results: Iterable[Result]) -> bool:
        """For shares of cases that were drawn earlier. Returns whether there were any."""
        workings = self.workings(page.new(results))
        for working in workings:
            number = working.share.case.number
            self.write(page, working, f"Case {number}." * bool(number))
        return bool(workings)

    def write(
        self,
        page: SolutionWriter,
        working: Working,
        *opening: str,
        as_numbers: bool = False,
        is_one_of_several: bool = False,
    ) -> None:
        """After the working of each displacement that it rests on."""
        if not page.new([working.share]):
            return
        *needs, _ = (found for found in _in_order(working) if page.new([found.share]))
        target = maths(_whole(working.share))
        for index, earlier in enumerate(needs):
            whole = _whole(earlier.share)
            named = maths(whole)
            if isinstance(whole, QuantitySymbol) and page.is_first(whole):
                named = enumerated(self.context, [whole])
            first = symbols(_whole(found.share) for found in needs) if needs[1:] else named
            start = () if index else (*opening, f"To reach {target}, first find {first}.")
            self._write(
                page, earlier, (*start, f"For {named}:" * bool(needs[1:])), as_numbers=False
            )
        if needs or is_one_of_several:
            opening = (f"Now for {target}:",) if needs else (*opening, f"For {target}:")
        self._write(page, working, opening, as_numbers=as_numbers)

    def _write(
        self, page: SolutionWriter, working: Working, opening: Iterable[str], *, as_numbers: bool
    ) -> None:
        match route := working.route:
            case OnBay():
                self._on_bay(page, working, route, opening)
            case UnitLoad():
                self._unit_load(page, working, route, opening)
            case Give():
                page.say(*opening, self._idea(working), self._force(working.share.case, route))
            case Integrated():
                curvature = rf"Here $v^{{\prime\prime}} = {maths(route.curvature)[1:]}."
                page.say(*opening, self._idea(working), curvature)
        page.derive(working.share, working.sides, as_numbers=as_numbers)

    def idea(self, working: Working) -> str:
        """The way to it, and to what it rests on, with no result."""
        return " ".join(dict.fromkeys(self._ideas(working)))

    def _ideas(self, working: Working) -> list[str]:
        sentences = [idea for need in working.needs for idea in self._ideas(need)]
        sentences.append(self._idea(working))
        if isinstance(route := working.route, OnBay):
            sentences += [f"{self._carried(load)}." for load in _passed_on(route)]
            sentences += [f"Use the table's {self._case(part)}." for part in route.terms]
            sentences += [_EVEN] if route.arc else []
        return sentences

    def _idea(self, working: Working) -> str:
        match route := working.route:
            case OnBay():
                return self._bay(working, route)
            case Give():
                return self._law(working, route)
            case UnitLoad():
                body = "released structure" if self.released.keys else "structure"
                cause = "this case" if working.share.case.number else "the real loads"
                return (
                    f"Use a unit load: {self._unit(route)} alone on the {body}. With "
                    f"{work_words(route, cause)}."
                )
        times = "twice" if working.share.ref.component == "v" else "once"
        start = working.share.ref.segments[0].start
        return f"No case of the table fits, so integrate the curvature {times}, from ${start}$."

    def _bay(self, working: Working, route: OnBay) -> str:
        bay, is_bent = route.bay, route.terms or route.arc
        name, root = stretch(bay.points[:: bay.way]), f"${bay.points[0]}$"
        if not working.needs:
            kind = "a simple beam" if bay.is_simple else f"a cantilever fixed at {root}"
            return f"Take {name} as {kind}."
        if bay.is_simple:
            moves = f"The span {name} moves with the line through its ends"
            return f"{moves}, and {'bends as a simple beam' if is_bent else 'stays straight'}."
        turns = any(earlier.share.ref.component == "slope" for earlier in working.needs)
        arm = " (rotation times arm)" * (turns and route.component == "v")
        bends = f"bends as a cantilever from {root}" if is_bent else "stays straight"
        return f"The part {name} {'turns' if turns else 'moves'} with {root}{arm}, and {bends}."

    def _on_bay(
        self, page: SolutionWriter, working: Working, route: OnBay, opening: Iterable[str]
    ) -> None:
        case, sentences = working.share.case, [*opening, self._idea(working)]
        for load in _passed_on(route):
            assert load.beyond is not None
            sentences.append(f"{self._carried(load)}, {self._load(route, load, case)}.")
            if page.is_first((case, load.beyond, load.points)):
                page.say(*sentences)
                sentences = []
                figures = self.sketches.beyond(self.released, case, load.beyond, load.points[0])
                page.draw(figures, f"The free body beyond ${load.points[0]}$.")
        loaded = {part.fit.load.points for part in route.terms if part.fit.load.kind == "force"}
        for link in self.context.structure.links:
            force = case.solution.ratio(f"{link.name}.N")
            if force and any((end,) in loaded for end in link.ends):
                carries = self._carrying(Unknown("link", link.name, "N"), force, case.redundant)
                sentences.append(f"By statics, {carries}.")
        sentences.append(_made_up(route))
        sentences += (self._quoted(route, part) for part in route.terms)
        page.say(*sentences, _arc(route, self._way(route.bay.segments[0], route.component, 1)))

    def _carried(self, load: BayLoad) -> str:
        assert load.beyond is not None
        point, beam = load.points[0], self.context.layout.beam_of[load.beyond.name]
        part = stretch((point, beam.end) if load.beyond.start == point else (beam.start, point))
        return f"Cut at ${point}$: the part {part} passes on a {load.kind}"

    def _load(self, route: OnBay, load: BayLoad, case: LoadCase) -> str:
        sign, size = magnitude(self.context.present, load.size, case.redundant)
        component = "v" if load.kind == "force" else "slope"
        return f"{maths(size)} {self._way(route.bay.segments[0], component, sign)}"

    def _way(self, segment: Segment, component: str, sign: int) -> str:
        if component == "v":
            across = self.displacements.across(segment)
            assert across is not None
            component, sign = across[0], sign * across[1]
        return DIRECTIONS[sense_along(component, sign)].words

    def _case(self, part: TableTerm) -> str:
        fit = part.fit
        is_mirrored = fit.bay.way < 0 and self.context.is_level
        return f"case “{fit.case.title.lower()}”{' (mirrored)' * is_mirrored}"

    def _quoted(self, route: OnBay, part: TableTerm) -> str:
        fit, noun = part.fit, _NOUNS[route.component]
        points = {"A": fit.bay.points[0], "B": fit.bay.points[-1], "C": fit.inner}
        if part.place in points:
            where = f"at ${points[part.place]}$"
        else:
            where = "at midspan" if part.place == MIDSPAN else "at any $x$"
        origin = f", with lengths measured from ${points['A']}$" * bool(
            {"a", "b", "x"} & {*part.images}
        )
        return (
            f"The table's {self._case(part)} gives the {noun} {where} as {maths(part.formula)}"
            f"{origin}. Here it is {self._way(fit.bay.segments[0], route.component, part.sign)}"
            f"{_put(part.images)}."
        )

    def _holder(self, restraint: Unknown) -> str:
        if restraint.kind == "link":
            return link_words(self.context.structure.link[restraint.name])
        support = self.context.structure.support[restraint.name]
        is_spring = support.k_rotation if restraint.component == "M" else support.k
        return f"the {'spring' if is_spring else 'support'} at ${restraint.name}$"

    def _law(self, working: Working, give: Give) -> str:
        point, holder = working.share.ref.subject, self._holder(give.restraint)
        if give.restraint.kind == "link":
            if working.needs:
                change = ", but for its change of length" * bool(give.value)
                return f"Point ${point}$ follows the other end of {holder}{change}."
            return f"Point ${point}$ moves by as much as {holder} changes its length."
        how = "yields by its force over its stiffness" if give.force else "goes down"
        return f"Point ${point}$ moves with {holder}, which {how}."

    def _force(self, case: LoadCase, give: Give) -> str:
        if give.force is None:
            return ""
        return f"By statics, {self._carrying(give.restraint, give.force, case.redundant)}."

    def _carrying(self, restraint: Unknown, force: Ratio, times: Derived | None) -> str:
        sign, size = magnitude(self.context.present, force, times)
        if restraint.kind == "link":
            way = "in tension" if sign > 0 else "in compression"
            return f"{self._holder(restraint)} carries {maths(size)} {way}"
        way = DIRECTIONS[sense_along(restraint.component, sign)].words
        verb = "carries" if restraint.component == "R" else "exerts"
        return f"{self._holder(restraint)} {verb} {maths(size)} {way}"

    def _unit(self, route: UnitLoad) -> str:
        movement, point = route.movement, route.movement.name
        if movement.component == "slip":
            return f"a pair of forces of 1 across the cut at ${point}$"
        way = DIRECTIONS[sense_along(movement.component, route.sign)].words
        if movement.component != "slope":
            return f"a force of 1 {way} at ${point}$"
        end = f" on {stretch(movement.side.split('-'))}" if movement.side else ""
        return f"a couple of 1 {way} at ${point}${end}"

    def _unit_load(
        self, page: SolutionWriter, working: Working, route: UnitLoad, opening: Iterable[str]
    ) -> None:
        case, context, sketches = working.share.case, self.context, self.sketches
        if page.is_first((self.released, route.movement, route.sign)):
            page.say(*opening, self._idea(working))
            figures = sketches.unit(self.released, route.movement, route.sign)
            page.draw(figures, "The unit load, with the reactions that it causes.")
        else:
            page.say(*opening, f"Use the same unit load as before, {self._unit(route)}.")
        regions = [part.region for part in route.bending]
        pulled = [part.region for part in route.stretching]
        beams = dict.fromkeys(
            context.layout.beam_of[r.first.segment.name] for r in regions + pulled
        )
        page.say(*(axis_note(page, context, beam) for beam in beams))
        bent = (part.region.first.segment for part in route.bending if part.moment != ZERO)
        cut = (*bent, *(part.region.first.segment for part in route.stretching if part.force))
        fresh = tuple(segment for segment in cut if page.is_first((case, segment)))
        if figures := sketches.cuts(self.released, case, fresh):
            caption = "A free body for each cut, with this case's reactions."
            page.draw(figures, f"{caption} The same cuts give $m${' and $n$' * bool(pulled)}.")
        page.show(force_lines(context, route))
        if route.bending and sum(len(r.members) for r in regions) < len(context.structure.segments):
            what = "no bending" if pulled else "nothing"
            page.say(f"The other stretches add {what}, as $m$ or the curvature is zero there.")
        for force, give in route.gives:
            amount = written(context.present, term(give.value, case.redundant))
            page.say(
                f"Under the unit load {self._carrying(give.restraint, force, None)}.",
                self._force(case, give),
                f"{self._gives(give)} by {maths(amount)}.",
            )

    def _gives(self, give: Give) -> str:
        if give.restraint.kind == "link":
            return "In this case it lengthens"
        if give.restraint.component == "R":
            return "In this case it moves into its slope"
        way = DIRECTIONS[sense_along(give.restraint.component, -1)].words
        return f"In this case it moves {way}"


def _put(images: Mapping[str, Formula]) -> str:
    changed = list(filter(None, starmap(_replacement, images.items())))
    return f"; put {listed(changed)}" if changed else ""


@lru_cache(maxsize=1024)
def _replacement(name: str, image: Formula) -> str:
    is_same = latex(image).replace(" ", "") == latex(Symbol(name))
    return "" if is_same else f"{maths(image)} for {maths(Symbol(name))}"


def _made_up(route: OnBay) -> str:
    spans = [part.fit.load.points[:: route.bay.way] for part in route.terms if part.fit.is_piece]
    if len(spans) != 2:
        return ""
    if spans[0] == spans[1]:
        return "The load is a uniform one plus a triangular one."
    return f"The load is one on {stretch(spans[0])}, less one on {stretch(spans[1])}."


def _arc(route: OnBay, sense: str) -> str:
    if (arc := route.arc) is None:
        return ""
    return (
        rf"{_EVEN} With $\kappa = {maths(arc.curvature)[1:]}, integrating gives the "
        f"{_NOUNS[route.component]} {maths(arc.formula)}, positive {sense}, with $x$ measured from "
        f"${route.bay.points[0]}${_put(arc.images)}."
    )


def _in_order(working: Working) -> list[Working]:
    """With all that it rests on, each before its first use."""
    found = [*(step for earlier in working.needs for step in _in_order(earlier)), working]
    return list({step.share.symbol: step for step in found}.values())


def _whole(share: Share) -> Derived:
    return share.symbol.whole if isinstance(share.symbol, CaseShare) else share.symbol


def _passed_on(route: OnBay) -> list[BayLoad]:
    return [part.fit.load for part in route.terms if part.fit.load.beyond]
