"""The stable code of each diagnosis, and what the student is told. None gives the answer away."""

from collections.abc import Sequence

FOLLOW_THROUGH = "follow-through"
SIGNIFICANT_FIGURES = "significant-figures"
GENERAL_FORM, INVENTED = "general-form", "invented-working"

SLIPS = {
    "term-sign": (
        "This is the result with the wrong sign on the term for {subject} in the compatibility "
        "equation. Check which way each term moves the released structure."
    ),
    "term-omitted": (
        "This is the result with {subject} left out of the compatibility equation. Every load and "
        "every deformation that moves the release has a term there."
    ),
    "load-omitted": "This is the result with {subject} left out. Check that you have every load.",
    "load-reversed": "This is the result with the wrong sign for {subject}. Check its direction.",
    "overhang-couple": (
        "This is the result with the overhang's couple left out or reversed. The moment of "
        "{subject} about the support bends the beam on the other side too."
    ),
    "table-case": (
        "This is the result with the wrong table case or coefficient for {subject}. Check the "
        "supports, the load, and whether the formula is for a deflection or a slope."
    ),
    "wrong-length": (
        "This is the result with a wrong length in {subject}. Check which length each formula "
        "needs, and from where it is measured."
    ),
    "wrong-point": (
        "This is the result with {subject} taken at the wrong point, such as under the load. "
        "Check where the deflection is needed, and add what the beam's rotation gives there."
    ),
    "step-ignored": (
        "This is the result with the change in $EI$ along the beam ignored or misplaced. Each "
        "stretch bends with its own flexural rigidity."
    ),
    "wrong-stiffness": (
        "This is the result with {subject} mixed up. Check that each term has the stiffness of "
        "its own member."
    ),
    "diameter-for-radius": (
        "This is the result with a diameter taken for a radius, or the other way round. Check "
        "your area or moment of inertia."
    ),
    "wrong-axis": (
        "This is the result with the section's properties taken about the wrong axis. Check "
        "about which axis the beam bends, and which size is its depth."
    ),
    "unconverted": (
        "This is the result with the units of {subject} not converted to those of the rest. Put "
        "all quantities in consistent units before you substitute."
    ),
    "fibre-distance": (
        "This is the result with the wrong distance $c$ in the flexure formula. It runs from the "
        "neutral axis to the outer fibre, and is not the whole depth or diameter."
    ),
    "wrong-moment": (
        "This comes from the bending moment at a section that does not govern. Compare the "
        "sagging and hogging peaks along the whole beam."
    ),
    "later-omitted": "This is the result without the term for {subject}.",
    "later-sign": "This is the result with the wrong sign on the term for {subject}.",
    "lever-arm": (
        "This is the result with the wrong resultant or lever arm for {subject} in equilibrium. "
        "Check its size, and where it acts."
    ),
}
"""Those that marking derives from the terms of the working."""

FEEDBACK = {
    "redundant-ignored": (
        "This is the result if {subject} carries nothing. The structure is statically "
        "indeterminate: find the redundant from compatibility before you use equilibrium."
    ),
    "fixed-as-pinned": (
        "This is the result with {subject} free to rotate. A fixed support keeps the slope zero, "
        "and so exerts a moment."
    ),
    "continuity-ignored": (
        "This is the result for separate simple spans. The beam is continuous over {subject}: the "
        "slope is the same on both sides, and there is a bending moment."
    ),
    "treated-as-rigid": (
        "This is the result if {subject} does not deform. Include its deformation in the "
        "compatibility equation."
    ),
    "stretching-ignored": (
        "This is the result with no change of length in {subject}. Where a member has an axial "
        "rigidity, its axial force adds to the displacements too."
    ),
    "rigid-taken-to-bend": (
        "This is the result if {subject} bends like the other members. A rigid member stays "
        "straight, and adds nothing to the displacements by bending."
    ),
    "slope-ignored": (
        "This is the result with {subject} on level ground. A roller pushes square to the surface "
        "that it rolls on, and moves along that surface."
    ),
    "components-swapped": (
        "This is the result with the horizontal and vertical components of {subject} exchanged. "
        "Check from which direction the angle is measured, and which component takes its cosine."
    ),
    "component-ignored": (
        "This is the result without {subject}. Resolve an inclined force, and carry both "
        "components through the working."
    ),
    "projection-ignored": (
        "This is the result with the load taken per length of the sloping member. It is given per "
        "projected length, so its total is the intensity times the projection."
    ),
    "heating-ignored": (
        "This is the result without the temperature change of {subject}. A member that is heated "
        "or cooled changes its length, even if no force can stretch it."
    ),
    "gap-ignored": (
        "This is the result without {subject}. The beam must deflect through the gap before it is "
        "supported there."
    ),
    "settlement-ignored": (
        "This is the result without {subject}. In the compatibility equation the deflection there "
        "equals the settlement, not zero."
    ),
    "load-lumped": (
        "This is the result with {subject} replaced by its resultant. That is right for "
        "equilibrium of the whole beam, but it changes the bending and the deflections."
    ),
    "ramp-reversed": (
        "This is the result with {subject} turned round. Check at which end it is largest, in "
        "the figure and in any table that you used."
    ),
    "lengths-swapped": (
        "This is the result with the lengths on the two sides of {subject} exchanged. Check from "
        "which end each is measured in the formula that you used."
    ),
    "midspan-for-maximum": (
        "This belongs to the middle of the span, which is not where the largest value occurs. "
        "Find where the derivative is zero, and check the ends and the load points too."
    ),
    "not-rounded": "This is the size before rounding. Round it up to the step that is given.",
    "rounded-down": "A size is rounded up, never down: this one is too small.",
    "oversized": "This one will do, but so will a smaller or lighter one.",
    "not-rounded-down": "This is the value before rounding. Round it down to the given step.",
    "rounded-up": "An allowable value is rounded down, never up: this one breaks a limit.",
    "undersized": "This one keeps within the limits, but so does a larger one.",
    "limit-broken": "This one breaks the limit on {subject}. Check every limit.",
    "no-limit": "This is the result for the structure as it is given, and not in the limit.",
    "other-limit": "This is the result in the opposite limit. Check which way {subject} goes.",
    "chosen-option": "{subject}",
    **SLIPS,
    "sign": "Check the sign against the positive sense that this part states.",
    "parts-swapped": "This looks like the answer to another part. Check which box each is in.",
    "unit-factor": (
        "This is off by a factor that converts units. Put all quantities in consistent units, and "
        "check the unit that you wrote."
    ),
    "wrong-dimension": "This cannot be right, whatever the numbers: {subject}.",
    "early-rounding": (
        "This is close, but outside the tolerance. If you rounded along the way, keep more "
        "figures until the end."
    ),
    "inexact-fraction": (
        "This is close, but a fraction must be exact. Give the exact one, or a decimal with at "
        "least three figures."
    ),
    "missing-bracket": (
        "As typed, this is not what you probably meant. Look at how it was read, and use brackets."
    ),
    "mechanism": (
        "Releasing this leaves a mechanism, because equilibrium {subject}. A redundant must be "
        "free to take any value."
    ),
    "too-many-redundants": "Releasing so many forces leaves a mechanism. Count the degree again.",
    "too-few-redundants": "What is left is still statically indeterminate. Count the degree again.",
    "identity": (
        "No unknown force is left in this equation, so it cannot give one. Write the displacement "
        "at a release in terms of the redundants, and say what it must equal."
    ),
    "equilibrium": (
        "This is an equation of equilibrium, which no deformation enters. Compatibility says how "
        "far the released structure may move where a redundant acts."
    ),
    "repeated-equation": "This only repeats or combines your earlier equations. Give a new one.",
    "ends-exchanged": (
        "This is the value for the member's other end. Check from which end each length in the "
        "formula is measured."
    ),
    "span-formula": (
        "This has the wrong coefficient for {subject}. Check that the table's case has these "
        "supports and this load, and gives the quantity that is needed."
    ),
    "near-and-far": (
        "Check the rotations' coefficients: that of the near end counts twice as much as that of "
        "the far end."
    ),
    "pinned-end": (
        "This mixes the plain and the modified equation. The far end is free to turn, so either "
        "keep its rotation, or change both the stiffness and the fixed-end moment."
    ),
    "sway-ignored": (
        "This is the result if no joint moves sideways or down. Nothing prevents that here, so "
        "the chords turn, and each sway needs a shear equation."
    ),
    "member-stiffness": "Check the stiffness EI/L. Each member has its own rigidity and length.",
    "rigidity-in-load-term": (
        "A load term has no rigidity in it. It is divided by its span's in the three-moment "
        "equation."
    ),
    "middle-term": "The moment at the middle support counts twice, for each span beside it.",
    "equation-sign": "This has the wrong sign on the term for {subject}.",
    "equation-omitted": "This lacks the term for {subject}.",
    "equation-term": "All is right here but {subject}.",
    "no-unknown": "No unknown is left in this equation, so it says nothing about the structure.",
    "not-this-equation": (
        "This is not the kind of equation that the step asks for. Read the prompt again, and check "
        "which quantities the equation must tie together."
    ),
    "false-condition": "The condition {subject} does not hold for this beam.",
    "too-few-conditions": "These all hold, but are too few to fix every constant and redundant.",
    GENERAL_FORM: (
        "This is the general formula. It earns its mark once you put in this structure's own "
        "values, or once your other answers show that you have used it."
    ),
    INVENTED: (
        "This agrees with your {subject}, but too little of the working is right for it to earn "
        "a mark that way."
    ),
    FOLLOW_THROUGH: "This differs from the key, but follows correctly from your {subject}.",
    SIGNIFICANT_FIGURES: "The value is right, but should have {subject} significant figures.",
}

_WITHOUT_RELEASES = {
    "term-sign": "This is the result with the wrong sign on the term for {subject}.",
    "term-omitted": "This is the result with {subject} left out of your equations.",
    "table-case": (
        "This is the result with a wrong coefficient in the term for {subject}. Check that term's "
        "size, and each line that it passes through."
    ),
    "treated-as-rigid": (
        "This is the result if {subject} does not deform. Include its deformation in your "
        "equations."
    ),
    "settlement-ignored": (
        "This is the result without {subject}. The deflection there equals the settlement, not "
        "zero."
    ),
}
"""For the methods that have no released structure and no compatibility equation."""
_SUBJECTS_WITHOUT_RELEASES = {
    "the compatibility equation": "your equations",
    "the displacements under the loads": "the loads",
    "the displacement under ": "",
}

UNEXPLAINED, DETERMINATE, COPIED = "unexplained", "determinate", "copied"
GUESSABLE = "guessable"
CAP_REASONS = {
    UNEXPLAINED: "rests on a wrong value that no single slip explains",
    DETERMINATE: "rests on treating the structure as statically determinate",
    COPIED: "rests on working that a hint gave",
    GUESSABLE: "rests on a wrong value that a guess could give as easily as a slip",
}
"""The reasons for which a mark counts towards the cap."""


def cap_feedback(reason: str, origin: str, cap: str) -> str:
    return (
        f"The mark is capped, because it {CAP_REASONS[reason]} (your {origin}). Such answers "
        f"together earn at most {cap} of this problem's points."
    )


def feedback(code: str, subject: str = "") -> str:
    return FEEDBACK[code].format(subject=subject)


def feedback_without_releases(code: str, subject: str = "") -> str:
    for words, plain in _SUBJECTS_WITHOUT_RELEASES.items():
        subject = subject.replace(words, plain)
    return _WITHOUT_RELEASES.get(code, FEEDBACK[code]).format(subject=subject)


def hedged(texts: Sequence[str], *, is_sure: bool) -> str:
    """The feedback of each cause that fits an answer, the likeliest first."""
    if len(texts) > 1:
        numbered = (f"({number}) {text}" for number, text in enumerate(texts, 1))
        return f"More than one slip could give this. {' '.join(numbered)}"
    return texts[0] if is_sure else f"One slip fits, though perhaps by chance. {texts[0]}"
