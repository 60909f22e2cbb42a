"""Constants of integration on sheets that printed a plain EI for a stretch with another one."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from grader.course.variant import Variant
from grader.expressions.linear_forms import LinearForm
from grader.marking.steps.constants import Constant
from grader.marking.steps.integrated_beam import Beam, FormOfX
from grader.marking.steps.solved_structure import EXACT

_PLAIN = "$EIv"
"""How a prompt's equation starts if it has no other rigidity."""


def as_printed(
    constants: Mapping[str, Constant], variant: Variant, beams: Sequence[Beam]
) -> dict[str, Constant]:
    """Taken by the prompts' EI, and turned into the key's. Empty if that is the same."""
    plain = {part.id for part in variant.parts if _PLAIN in part.prompt}
    scales = [_scales(beam, plain) for beam in beams]
    if all(abs(scale - 1) <= EXACT for own in scales for scale in own.values()):
        return {}

    def converted(name: str, constant: Constant) -> Constant:
        readings = [
            reading._replace(
                values=[
                    partial(_converted, name, *pair)
                    for pair in zip(reading.values, scales, strict=True)
                ]
            )
            for reading in constant.readings
        ]
        return replace(constant, readings=readings)

    return {name: converted(name, constant) for name, constant in constants.items()}


def _scales(beam: Beam, plain: set[str]) -> dict[str, float]:
    """Each printed constant, as a multiple of the key's."""
    values = beam.structure.values
    printed = values.get("EI") or values.get("E", 0.0) * values.get("I", 0.0)
    return {
        name: printed / beam.structure.number(region.rigidity)
        for key, name in beam.frozen.constants
        for region in beam.regions
        if printed and name in plain and key.partition(".")[0] in region.segments
    }


def _converted(name: str, value: FormOfX, scales: Mapping[str, float], x: float) -> LinearForm:
    own = scales.get(name, 1.0)
    return {other: size * scales.get(other, 1.0) / own for other, size in value(x).items()}
