"""The response of one segment to its loads, by integrating the load four times."""

from dataclasses import dataclass
from functools import cached_property

from typing_extensions import assert_never

from grader.errors import InputError
from grader.expressions.senses import DIRECTIONS
from grader.expressions.tree import Formula
from grader.mechanics.algebra.calculus import at, check_integrable, integral, waves_in
from grader.mechanics.algebra.conversion import absolute
from grader.mechanics.algebra.field import X_INDEX
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.layout import Layout, Vector
from grader.mechanics.loads import (
    BeamTemperature,
    Couple,
    Distributed,
    Force,
    Gradient,
    LinkTemperature,
    SpanLoad,
)
from grader.mechanics.model import Segment


@dataclass(frozen=True)
class State:
    """Axial force, shear, moment, slope and deflection: at one section, or as functions of x."""

    N: Ratio
    V: Ratio
    M: Ratio
    slope: Ratio
    v: Ratio


@dataclass(frozen=True)
class Member:
    segment: Segment
    start: Ratio
    end: Ratio
    direction: Vector
    normal: Vector
    bending_rigidity: Ratio | None
    axial_load: Ratio
    load: Ratio
    """The intensity toward the normal: upward, on a beam that runs right."""
    thermal_curvature: Ratio
    axial_flexibility: Ratio
    """1/EA, or zero."""
    thermal_strain: Ratio

    @property
    def rigidity(self) -> Ratio:
        """EI, for what has no meaning without one. `flexibility` serves a rigid member too."""
        if self.bending_rigidity is None:
            raise InputError(f"this needs the EI of {self.segment.name}, which is rigid.")
        return self.bending_rigidity

    @cached_property
    def flexibility(self) -> Ratio:
        return self.start.field.zero if self.segment.rigid else self.rigidity.reciprocal()

    @property
    def changes_length(self) -> bool:
        return bool(self.axial_flexibility or self.thermal_strain)

    def lengthening(self, axial_force: Ratio) -> Ratio:
        """From its start up to x, under an axial force that is a function of x."""
        return integral(axial_force * self.axial_flexibility + self.thermal_strain, self.start)

    @cached_property
    def loaded(self) -> State:
        """The functions of x for a start that is free of force and held from moving."""
        if self._is_uniform:
            return self._uniformly_loaded(self.start.field.x - self.start)
        shear = integral(self.load, self.start)
        moment = integral(shear, self.start)
        slope = integral(moment * self.flexibility + self.thermal_curvature, self.start)
        axial = -integral(self.axial_load, self.start)
        return State(axial, shear, moment, slope, integral(slope, self.start))

    @cached_property
    def loaded_end(self) -> State:
        if self._is_uniform:
            return self._uniformly_loaded(self.end - self.start)
        return State(**{name: at(var, self.end) for name, var in vars(self.loaded).items()})

    @property
    def _is_uniform(self) -> bool:
        sizes = self.load, self.axial_load, self.thermal_curvature, self.flexibility
        return not any(X_INDEX in size.generators() or waves_in(size) for size in sizes if size)

    def _uniformly_loaded(self, s: Ratio) -> State:
        """The integrals at a distance s, written out, as nearly all loads are uniform."""
        shear = self.load * s
        moment = shear * s / 2
        bending, heat = moment * self.flexibility / 3, self.thermal_curvature
        deflection = (bending / 4 + heat / 2) * s * s
        return State(-self.axial_load * s, shear, moment, (bending + heat) * s, deflection)

    @property
    def end_force(self) -> Vector:
        """The resultant of the load, acting at the far end."""
        far, (tx, ty), (nx, ny) = self.loaded_end, self.direction, self.normal
        return far.V * nx - far.N * tx, far.V * ny - far.N * ty

    def function(self, name: str, first: State) -> Ratio:
        """One of the functions of x, given the state at the start."""
        s = self.start.field.x - self.start
        loaded: Ratio = getattr(self.loaded, name)
        if name == "M":
            return loaded + first.M + first.V * s
        if name == "slope":
            return loaded + first.slope + (first.M + first.V * s / 2) * s * self.flexibility
        if name == "v":
            bending = (first.M / 2 + first.V * s / 6) * s * self.flexibility
            return loaded + first.v + (first.slope + bending) * s
        return loaded + (first.N if name == "N" else first.V)


def members_of(layout: Layout) -> dict[str, Member]:
    return {segment.name: _member(layout, segment) for segment in layout.structure.segments}


def _member(layout: Layout, segment: Segment) -> Member:
    axis, beam, zero = layout.axis(segment), layout.beam_of[segment.name], layout.field.zero
    axial = across = curvature = strain = zero
    for load in layout.structure.loads:
        if isinstance(load, SpanLoad) and not beam.carries(load, segment):
            continue
        match load:
            case Gradient():
                difference = load.alpha * (load.bottom - load.top) / load.depth
                curvature += _function_of_x(layout, difference, load.place)
            case Distributed():
                size, (right, up) = intensity(layout, load), DIRECTIONS[load.direction].vector
                axial += size * (axis.direction[0] * right + axis.direction[1] * up)
                across += size * (axis.normal[0] * right + axis.normal[1] * up)
            case BeamTemperature():
                strain += layout.ratio(load.alpha * load.change, load.place)
            case Force() | Couple() | LinkTemperature():
                pass
            case _:
                assert_never(load)
    rigidity, stiffness = (
        None if size is None else layout.ratio(size, beam.place)
        for size in (segment.rigidity, segment.axial_rigidity)
    )
    place = (*layout.interval(segment), axis.direction, axis.normal)
    gives = zero if stiffness is None else stiffness.reciprocal()
    return Member(segment, *place, rigidity, axial, across, curvature, gives, strain)


def intensity(layout: Layout, load: Distributed) -> Ratio:
    """The load per length of beam as a function of x, in its own direction."""
    size = stated_intensity(layout, load)
    return size * projected_share(layout, load) if load.is_projected else size


def projected_share(layout: Layout, load: Distributed) -> Ratio:
    """The length across the load's direction, per length of its beam."""
    beam = layout.structure.beam_under(load)
    share = layout.axes[beam].direction[load.direction in ("left", "right")]
    if layout.field.is_zero(share):
        raise InputError(
            f"the load from {load.start} to {load.end} acts along its beam, which so has no "
            "projection to carry it. Remove 'per', or leave that beam out.",
            load.place,
        )
    return absolute(share)


def stated_intensity(layout: Layout, load: Distributed) -> Ratio:
    """As the load gives it, which may be per projected length."""
    size = _function_of_x(layout, load.size, load.place)
    if load.end_size is None:
        return size
    distance = layout.axes[layout.structure.beam_under(load)].distance
    start, end = distance[load.start], distance[load.end]
    rise = layout.ratio(load.end_size, load.place) - size
    return size + rise * (layout.field.x - start) / (end - start)


def _function_of_x(layout: Layout, formula: Formula, place: str) -> Ratio:
    function = layout.ratio(formula, place)
    check_integrable(function, place)
    return function
