"""Slope-deflection and the three-moment equation in words."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from grader.bank.derived.prompts import link_words
from grader.bank.steps.end_moment_words import unknowns_in_words
from grader.errors import listed
from grader.expressions import dimensions as dim
from grader.expressions.dimensions import Dimension
from grader.mechanics.methods.end_moments.method import Condition, Definition, EndMomentMethod
from grader.mechanics.methods.end_moments.slope_deflection import SlopeDeflection
from grader.mechanics.methods.end_moments.three_moment import ThreeMoment
from grader.mechanics.methods.equalities import Result
from grader.mechanics.methods.linear import Linear, coefficients, written
from grader.mechanics.methods.symbols import QuantitySymbol
from grader.publishing.worked.equation_latex import latex, line, maths
from grader.publishing.worked.phrases import capital, counted, enumerated, stretch, symbols
from grader.publishing.worked.span_loads import table_formulas
from grader.publishing.worked.statics_steps import write_balances, write_free_body
from grader.publishing.worked.working_figures import WorkingFigures
from grader.publishing.worked.writer import SolutionWriter

PLAIN_FORM = r"M_{nf} = \frac{2EI}{\ell} (2\theta_{n} + \theta_{f} - 3\psi) + FEM_{nf}"
MODIFIED_FORM = (
    r"M_{nf} = \frac{3EI}{\ell} (\theta_{n} - \psi) + FEM_{nf} + \frac{M_{fn} - FEM_{fn}}{2}"
)
THREE_MOMENTS = (
    r"M_{i} \frac{\ell_{1}}{EI_{1}} + 2 M_{j} \left(\frac{\ell_{1}}{EI_{1}} + "
    r"\frac{\ell_{2}}{EI_{2}}\right) + M_{k} \frac{\ell_{2}}{EI_{2}} = -\frac{T_{ji}}{EI_{1}} - "
    r"\frac{T_{jk}}{EI_{2}} + 6 (\psi_{1} - \psi_{2})"
)
THREE_MOMENT_WORDS = (
    "The beam has one slope at a support $j$. With $i$ and $k$ the supports before and after it, "
    r"spans 1 and 2 between them, and $\psi$ the clockwise rotation of a span's chord, that says"
)
FIXED_END = "A fixed end counts as a support with a span of no length beyond it."
MOVING = (
    "Let {motion}, with every member staying straight and no joint turning. A member whose chord "
    "turns clockwise through an angle has its two end moments do work through that angle. With "
    "the work of the other forces, the sum is zero. This is the shear equation"
)


def write_end_moments(
    page: SolutionWriter, method: EndMomentMethod, sketches: WorkingFigures
) -> None:
    if isinstance(method, SlopeDeflection):
        _slope_deflection(page, method, sketches)
    else:
        assert isinstance(method, ThreeMoment)
        _three_moment(page, method)
    _statics(page, method, sketches)


def _results(method: EndMomentMethod, definitions: Sequence[Definition]) -> list[Result]:
    return [method.found[own.symbol] for own in definitions if own.value.terms]


def _state(page: SolutionWriter, method: EndMomentMethod, results: Sequence[Result]) -> None:
    page.state(results, as_numbers=method.context.numeric)


def _collected(
    page: SolutionWriter, method: EndMomentMethod, value: Linear, dimension: Dimension
) -> str:
    """In the unknowns alone, with numbers if there are any."""
    value = value.put(method.reduced)
    value = value.only([*method.unknowns, *value.terms])
    if page.numbers and method.context.numeric:
        unit = page.numbers.units.of_result(dimension)
        return page.numbers.coefficients(coefficients(value), unit)
    return latex(written(method.context.present, value))


def _slope_deflection(
    page: SolutionWriter, method: SlopeDeflection, sketches: WorkingFigures
) -> None:
    page.heading("Unknowns")
    page.say(*_members(method))
    page.say(unknowns_in_words(method) or "That leaves no unknown movement.")
    for shift, sway in zip(method.shifts, method.sways.sways, strict=True):
        caption = f"The sway {maths(shift)}, with each member drawn as its chord."
        page.draw(sketches.swayed(method.sways, sway), caption)
    if loads := [own for own in method.having("load") if own.value.terms]:
        page.heading("Fixed-end moments")
        page.say(
            r"Let each member, of length $\ell$, be fixed at both ends.",
            *table_formulas(method, loads),
            "Each acts against the way in which the load would turn its end.",
        )
        _state(page, method, _results(method, loads))
    page.heading("Slope-deflection equations")
    if known := _results(method, method.having("statics", "pinned")):
        page.say("These moments follow from statics:")
        _state(page, method, known)
    _chords(page, method)
    _laws(page, method)
    if method.conditions:
        page.heading("Equilibrium of the joints")
    for condition in method.conditions:
        is_repeated = condition.kind == "sway" and not page.is_first(MOVING)
        again = f"Likewise, for the sway {maths(condition.unknown)}"
        page.say(f"{again if is_repeated else reason_for(method, condition)}:")
        dimension = dim.MOMENT / condition.unknown.dimension
        page.show(
            [line(*condition.sides), f"{_collected(page, method, condition.zero, dimension)} = 0"]
        )
    _solve(page, method)
    page.say("The equations above then give" if method.unknowns else "")
    _state(
        page, method, _results(method, method.having("moment", "spring")) if method.unknowns else []
    )


def _members(method: SlopeDeflection) -> Iterator[str]:
    spans = [f"${span.name}$" for span in method.skeleton.spans]
    example = next(iter(method.moments))
    yield (
        f"The {'members are' if spans[1:] else 'one member is'} {listed(spans)}. Rotations, and "
        "the moments that act on a member's ends, count clockwise: "
        f"{maths(method.moments[example])} acts on {stretch(example)} at ${example[0]}$."
    )
    if overhangs := [stretch((own.root, own.tip)) for own in method.skeleton.overhangs]:
        yield f"Statics alone serves for what overhangs, {listed(overhangs)}."
    if still := method.having("still"):
        yield f"The supports make {symbols(own.symbol for own in still)} zero."
    if pinned := list(dict.fromkeys(f"${end[0]}$" for end in method.pinned)):
        yield f"At {listed(pinned)} the moment is known, so no rotation is needed there."


def _chords(page: SolutionWriter, method: EndMomentMethod) -> None:
    chords = [own for own in method.having("chord") if own.value.terms]
    if chords:
        page.say(
            "A chord turns by the difference between the movements of its ends across it, over "
            "its length. Clockwise, these rotations are"
        )
    _state(page, method, _results(method, [own for own in chords if not own.value.symbols]))
    present = method.context.present
    page.show(line(own.symbol, written(present, own.value)) for own in chords if own.value.symbols)


def _laws(page: SolutionWriter, method: SlopeDeflection) -> None:
    moments = method.having("moment")
    modified = [own for own in moments if method.has_pinned_far_end(own)]
    plain = [own for own in moments if own not in modified]
    if plain:
        page.say(r"With $n$ the near end, $f$ the far end and $\psi$ the chord's rotation,")
        page.show([PLAIN_FORM])
        page.say("Here that is")
        _definitions(page, method, plain)
    if modified:
        names = "" if plain else r", with $n$ the near end and $\psi$ the chord's rotation"
        page.say(f"Where the moment at the far end $f$ is known, the modified form serves{names}:")
        page.show([MODIFIED_FORM])
        page.say("Here that is")
        _definitions(page, method, modified)
    for own in method.having("spring"):
        assert isinstance(own.symbol, QuantitySymbol)
        page.say(f"{spring_law(method, own)}. For {enumerated(method.context, [own.symbol])}:")
        _definitions(page, method, [own])


def spring_law(method: EndMomentMethod, spring: Definition) -> str:
    assert isinstance(spring.symbol, QuantitySymbol)
    name, _, component = spring.symbol.key.partition(".")
    if component != "N":
        return f"The spring at ${name}$ resists in proportion to how far it yields"
    link = method.context.structure.link[name]
    stiffness = "its stiffness" if link.k else "$EA$ over its length"
    return f"{capital(link_words(link))} carries its elastic lengthening times {stiffness}"


def _definitions(
    page: SolutionWriter, method: EndMomentMethod, definitions: Sequence[Definition]
) -> None:
    lines = []
    for own in definitions:
        form = own.form or written(method.context.present, own.value)
        if method.unknowns:
            reduced = _collected(page, method, own.value, own.symbol.dimension)
            lines.append(" = ".join(dict.fromkeys([latex(own.symbol), latex(form), reduced])))
        else:
            _state(page, method, [replace(method.found[own.symbol], working=(form,))])
    page.show(lines)


def reason_for(method: EndMomentMethod, condition: Condition) -> str:
    point = f"${condition.point}$"
    if condition.kind == "support":
        return f"At {point}"
    if condition.kind == "joint":
        couple = method.skeleton.couples(condition.point).terms
        whole = "the clockwise couple on the joint" if couple else "zero"
        spring = " and the spring's moment" * bool(method.skeleton.turning_hold(condition.point))
        return f"At {point}, the members' end moments{spring} add up to {whole}"
    way = "down" if condition.unknown.sign < 0 else "to the right"
    others = ", while the other sways are prevented" * bool(method.sways.sways[1:])
    return MOVING.format(motion=f"{point} move {way} by 1{others}")


def _solve(page: SolutionWriter, method: EndMomentMethod) -> None:
    if method.unknowns:
        page.say(f"Solving for {symbols(method.unknowns)} gives")
        _state(page, method, [method.found[symbol] for symbol in method.unknowns])


def _three_moment(page: SolutionWriter, method: ThreeMoment) -> None:
    page.heading("Unknowns")
    page.say(
        unknowns_in_words(method),
        f"That takes {counted(len(method.unknowns), 'equation')}.",
    )
    ends = method.having("statics")
    if zeros := [own.symbol for own in ends if not own.value.terms]:
        page.say(
            f"An end that is free to turn carries no moment, which makes {symbols(zeros)} zero."
        )
    if known := _results(method, ends):
        page.say("From the loads beyond the last support, and any couple there:")
        _state(page, method, known)
    for point in method.supports[1:-1]:
        if (jump := method.jumps[point]).terms:
            size = maths(written(method.context.present, jump))
            page.say(f"Just after ${point}$ the moment is greater by {size}.")
    if loads := [own for own in method.having("load") if own.value.terms]:
        page.heading("Load terms")
        page.say(
            r"Take each span, of length $\ell$, as a simple beam. The load term at one end "
            r"is $6EI$ times its rotation there. That is $6A\bar{x}/\ell$, where the moment "
            r"diagram has area $A$, with its centroid $\bar{x}$ from the other end.",
            *table_formulas(method, loads),
            "Each is positive if the load makes the span sag.",
        )
        _state(page, method, _results(method, loads))
    page.heading("Three-moment equations")
    _chords(page, method)
    page.say(THREE_MOMENT_WORDS)
    page.show([THREE_MOMENTS])
    rigidity = maths(method.context.present(method.rigidity))
    page.say(FIXED_END * bool(method.at_supports), f"Multiply through by {rigidity}.")
    for condition in method.conditions:
        page.say(f"{reason_for(method, condition)}:")
        collected = _collected(page, method, condition.zero, dim.RIGIDITY)
        page.show([line(*condition.sides), f"{collected} = 0"])
    _solve(page, method)


def _statics(page: SolutionWriter, method: EndMomentMethod, sketches: WorkingFigures) -> None:
    equilibrium = method.equilibrium
    write_free_body(page, sketches)
    if renamed := page.new(method.redundants):
        named = [result.symbol for result in renamed if isinstance(result.symbol, QuantitySymbol)]
        page.say(f"For {enumerated(method.context, named)}:")
        _state(page, method, renamed)
    page.say(f"With {symbols(equilibrium.redundants)} known, statics gives the other forces.")
    write_balances(page, equilibrium)
    page.say("These give")
    _state(page, method, method.forces)
