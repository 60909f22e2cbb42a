"""The wording of a part's prompt, from the quantity's name."""

from typing_extensions import assert_never

from grader.bank.derived.questions import Question, is_end_moment
from grader.bank.draws.shape import Shape
from grader.errors import listed
from grader.expressions.printer import symbol_latex, to_inline_latex, to_text
from grader.expressions.senses import DIRECTIONS
from grader.expressions.tree import Sum, Symbol
from grader.mechanics.bars import noun_for
from grader.mechanics.layout import Layout
from grader.mechanics.loads import (
    BeamTemperature,
    Couple,
    Distributed,
    Force,
    Gradient,
    LinkTemperature,
    Load,
)
from grader.mechanics.model import Beam, Link, LinkType, Segment, Structure
from grader.mechanics.quantity_ref import FREE_BODY, QuantityKind, QuantityRef, parse_quantity_name
from grader.mechanics.solution import Solution

DRAWN_UPWARD = "with positive values drawn upward"
ALONG_THE_MEMBER = "measured along the member"
_AT_A_POINT = {
    "Fx": "horizontal reaction",
    "Fy": "vertical reaction",
    "R": "force in the sloping roller",
    "M": "reaction moment",
    "u": "horizontal displacement",
    "v": "deflection",
    "slope": "angle of rotation",
}
_ALONG_A_BEAM = {
    "V": "shear force",
    "M": "bending moment",
    "slope": "slope",
    "v": "deflection",
    "N": "axial force",
    "stress": "bending stress",
}
_EXTREMES = {
    ("M", "max"): "largest sagging moment",
    ("M", "min"): "largest hogging moment",
    ("v", "max"): "largest upward deflection",
    ("v", "min"): "largest downward deflection",
}
_SHORTENING = {
    "shortening": "curvature shortening of {}: how much nearer its ends come as it bends",
    "force": "axial force in {} if its ends cannot come nearer",
    "stress": "axial stress in {} if its ends cannot come nearer",
}
_DIAGRAMS = {
    "V": "shear-force diagram",
    "M": "bending-moment diagram",
    "v": "deflected shape",
    "N": "axial-force diagram",
    FREE_BODY: "free-body diagram",
}
_INTEGRALS = {
    "V": r"{0}v''' = \int {0}v''''",
    "M": r"M = \int V",
    "slope": r"{0}v' = \int {0}v''",
    "v": r"{0}v = \int {0}v'",
}
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth")


def link_words(link: Link) -> str:
    first, second = link.ends
    if link.type is LinkType.CONTACT:
        return f"the contact between ${first}$ and ${second}$"
    return f"the {link.type} ${first}{second}$"


def left_out_words(solution: Solution) -> str:
    """How the working settles axial forces that are undetermined. Empty if there are none."""
    if not solution.left_out:
        return ""
    refs = (parse_quantity_name(solution.structure, force.key) for force in solution.left_out)
    names = listed(
        noun_phrase(solution.structure, ref).partition(" as a function")[0] for ref in refs
    )
    return (
        "Members that do not stretch and are held at both ends leave some axial forces "
        "undetermined, and these do not count in the degree. No bending moment or movement "
        f"depends on them, so take {names} as zero. The reactions that share those axial forces "
        "then hold for this choice only."
    )


def load_words(structure: Structure, load: Load) -> str:
    match load:
        case Force() | Couple():
            noun = load.noun if isinstance(load, Force) else "couple"
            size = f" ${symbol_latex(load.size.name)}$" if isinstance(load.size, Symbol) else ""
            return f"the {noun}{size} at ${load.at}$"
        case Distributed() | Gradient() | BeamTemperature():
            heat = "difference" if isinstance(load, Gradient) else "change"
            noun = f"temperature {heat}" if load.is_thermal else "distributed load"
            ends = [name for name in structure.beam_under(load).through if name in load.points]
            return f"the {noun} on ${ends[0]}{ends[-1]}$"
        case LinkTemperature():
            return f"the temperature change of {link_words(structure.link[load.link])}"
    assert_never(load)


def describe(structure: Structure, asked: QuantityRef, *, runs_right: bool) -> str:
    """A phrase such as "The vertical reaction at $B$"."""
    component, subject, where = asked.component, asked.subject, _stretch(structure, asked)
    match asked.kind:
        case QuantityKind.DEGREE:
            return degree_words(structure, leaves_out=False)
        case QuantityKind.REACTION | QuantityKind.MOVEMENT:
            return f"The {_AT_A_POINT[component]} at ${subject}$"
        case QuantityKind.LINK:
            what = "force" if component == "N" else "stress"
            return f"The {what} in {link_words(structure.link[subject])}"
        case QuantityKind.SECTION:
            side = f", on the side toward ${asked.which}$" if asked.which else ""
            return f"The {_ALONG_A_BEAM[component]} at ${subject}${side}"
        case QuantityKind.FUNCTION:
            return f"The {_ALONG_A_BEAM[component]} in {where} as a function of $x$"
        case QuantityKind.DIAGRAM | QuantityKind.DRAWING:
            return f"The {_DIAGRAMS[component]} of {where}"
        case QuantityKind.CONSTANT:
            integral = _INTEGRALS[component].format(rigidity_latex(asked.segments[0]))
            return (
                rf"The constant $C$ in ${integral}\,dx + C$ for {where}, with $x$ "
                f"from ${origin(structure, asked)}$ and the integrand multiplied out and "
                "integrated term by term"
            )
        case QuantityKind.SHORTENING:
            return f"The {_SHORTENING[component].format(where)}"
        case QuantityKind.SIZE:
            return f"The size {asked.key}"
        case QuantityKind.INFLECTION:
            number = int(asked.which)
            ordinal = _ORDINALS[number - 1] if number <= len(_ORDINALS) else f"{number}th"
            thing = f"{ordinal} inflection point of {where}"
        case QuantityKind.EXTREME:
            thing = f"{_extreme(asked, runs_right)} in {where}"
        case _:
            assert_never(asked.kind)
    if asked.wants_place:
        return f"The distance from ${origin(structure, asked)}$ to the {thing}"
    return f"The {thing}"


def rigidity_latex(segment: Segment) -> str:
    """The segment's own, as a factor. A plain EI would define another quantity than the key's."""
    if segment.rigidity is None or to_text(segment.rigidity) in ("EI", "E*I", "I*E"):
        return "EI"
    own = to_inline_latex(segment.rigidity)
    return f"({own})" if "/" in own or isinstance(segment.rigidity, Sum) else f"{own} "


def end_words(shape: Shape, asked: QuantityRef) -> str:
    far = asked.which or asked.segments[0].other_end(asked.subject)
    if shape.problem.reading_version > 5:
        far = _far_joint(shape.structure, asked.subject, asked.segments[0])
    return f"The moment that acts on member ${asked.subject}{far}$ at its end ${asked.subject}$"


def _far_joint(structure: Structure, near: str, segment: Segment) -> str:
    """The member's other end. A point that only carries a load is none."""
    through = structure.beam_under(segment).through
    onward = through[:: 1 if segment.start == near else -1]
    joints = {*structure.support, *structure.hinges, onward[-1]}
    joints |= {end for link in structure.links for end in link.ends}
    joints |= {name for name in through if len(structure.touching(name)) > 2}
    return next(name for name in onward[onward.index(near) + 1 :] if name in joints)


def degree_words(structure: Structure, *, leaves_out: bool) -> str:
    """It says which axial forces count. `leaves_out` is whether loads leave some undetermined."""
    if any(support.wall for support in structure.supports):
        counting = "counting only the forces along the bar"
    elif all(segment.axial_rigidity is not None for segment in structure.segments):
        counting = "counting axial forces too"
    elif structure.stretches or leaves_out:
        counting = "not counting axial forces that members which do not stretch leave undetermined"
    else:
        counting = "not counting axial forces that no load causes"
    return f"The degree of static indeterminacy, {counting}"


def noun_phrase(structure: Structure, asked: QuantityRef, *, runs_right: bool = False) -> str:
    """The description, for the middle of a sentence."""
    return "t" + describe(structure, asked, runs_right=runs_right)[1:]


def changed_givens(question: Question) -> list[str]:
    return [f"${symbol_latex(n)} = {to_inline_latex(f)}$" for n, f in question.when.items()]


def limit_words(name: str, grows: bool) -> str:
    end = r"\infty" if grows else "0"
    return rf"${symbol_latex(name)} \to {end}$"


def redundant_words(shape: Shape, redundant: Question) -> str:
    """Its name and its meaning, with its positive sense."""
    asked, sense = redundant.asked, redundant.sense
    phrase = describe(shape.structure, asked, runs_right=redundant.runs_right)
    phrase = end_words(shape, asked) if is_end_moment(asked, sense) else phrase
    phrase = with_sense(phrase, asked, sense)
    return f"${symbol_latex(redundant.spec.id)}$ (t{phrase[1:-1]})"


def qualified(phrase: str, structure: Structure, question: Question) -> str:
    """With what the part changes about the structure."""
    if gone := [parse_quantity_name(structure, key) for key in question.spec.released]:
        names = (noun_phrase(structure, quantity, runs_right=True) for quantity in gone)
        opening = (
            ", in"
            if question.asked.kind is QuantityKind.SECTION and question.asked.which
            else " of"
        )
        phrase += f"{opening} the released structure, without {listed(names)}"
    if question.when:
        phrase += f" if instead {listed(changed_givens(question))}"
    for limit in question.spec.limit:
        phrase += f", in the limit {limit_words(*limit)}"
    if question.redundants:
        phrase += ", in the released structure"
    if plot := question.spec.plot:
        phrase = f"The graph of t{phrase[1:]} against ${symbol_latex(plot.against)}$"
    return phrase


def _extreme(asked: QuantityRef, runs_right: bool) -> str:
    if runs_right and (asked.component, asked.which) in _EXTREMES:
        return _EXTREMES[asked.component, asked.which]
    adjective = {"max": "algebraically greatest", "min": "algebraically least"}
    return f"{adjective.get(asked.which, 'largest')} {_ALONG_A_BEAM[asked.component]}"


def _stretch(structure: Structure, asked: QuantityRef) -> str:
    if asked.segments in ((), structure.segments):
        return f"the {noun_for(structure)}" if len(structure.beams) == 1 else "the structure"
    return f"${asked.segments[0].start}{asked.segments[-1].end}$"


def origin(structure: Structure, asked: QuantityRef) -> str:
    """The point from which x is measured."""
    return structure.beam_under(asked.segments[0]).through[0]


def is_sloping(layout: Layout, asked: QuantityRef) -> bool:
    """Whether a distance along it could be taken for a level one."""
    return any(all(layout.axis(segment).direction) for segment in asked.segments)


def faces_of(layout: Layout, beam: Beam) -> tuple[str, ...]:
    """To the right of its direction and to the left. Empty if that depends on the sizes."""
    across, up = map(layout.field.sign, layout.axes[beam].direction)
    if across is None or not (across or up):
        return ()
    return ("lower", "upper")[::across] if across else ("right", "left")[:: up or 1]


def member_sense(layout: Layout, asked: QuantityRef) -> str:
    """The positive sense on a member that does not run right, where "sagging" says nothing."""
    beams = {layout.beam_of[segment.name] for segment in asked.segments}
    is_unsigned = asked.wants_place or asked.is_magnitude or asked.kind is QuantityKind.CONSTANT
    if is_unsigned or not beams or (len(beams) > 1 and asked.kind is not QuantityKind.SECTION):
        return ""
    if asked.component == "V":
        return "positive when it turns a piece of the member clockwise"
    beam = layout.beam_of[asked.segments[0].name]
    if not (faces := faces_of(layout, beam)):
        return ""
    return {
        "M": f"positive when it stretches the {faces[0]} face of ${beam.start}{beam.end}$",
        "v": f"positive toward the {faces[1]} face of ${beam.start}{beam.end}$",
    }.get(asked.component, "")


def with_sense(phrase: str, asked: QuantityRef, sense: str | None, on_member: str = "") -> str:
    """The whole prompt. `on_member` is the `member_sense`, if it has one."""
    if asked.kind is QuantityKind.DRAWING:
        return phrase  # Its key completes it.
    if asked.kind is QuantityKind.DIAGRAM:
        return f"{phrase}{f' ({on_member})' * bool(on_member)}, {DRAWN_UPWARD}."
    if asked.is_magnitude:
        return f"{phrase}, as a magnitude."
    if sense:
        return f"{phrase}, positive {DIRECTIONS[sense].words}."
    if on_member:
        return f"{phrase}, {on_member}."
    if asked.component in _ALONG_A_BEAM and not asked.wants_place:
        return f"{phrase}, signed by the convention on this sheet."
    return f"{phrase}."
