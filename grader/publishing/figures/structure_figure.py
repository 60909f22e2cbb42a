"""Any structure as a figure."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache

from grader.expressions.tree import symbols_in
from grader.mechanics.item_formulas import formulas_in
from grader.mechanics.model import Structure, SupportType
from grader.publishing.figures.beams import draw_beams, draw_points, label_rigidities
from grader.publishing.figures.description import describe
from grader.publishing.figures.dimension_lines import draw_axes, draw_dimensions
from grader.publishing.figures.legend import Legend
from grader.publishing.figures.links import draw_link
from grader.publishing.figures.load_arrows import draw_loads
from grader.publishing.figures.page_layout import PageLayout
from grader.publishing.figures.scene import Scene
from grader.publishing.figures.size_labels import SizeLabels
from grader.publishing.figures.supports import draw_oil_line, draw_support
from grader.publishing.figures.svg import Figure, render

Overlay = Callable[[Scene], str]
"""Draws something more on the structure, and returns its description."""


def draw_structure(
    structure: Structure,
    givens: SizeLabels,
    layout: PageLayout,
    title: str = "The structure",
    *,
    dimensions: bool = True,
    axes: bool = False,
    small: bool = False,
    overlays: Sequence[Overlay] = (),
    legend: Legend | None = None,
) -> Figure:
    """Give a released structure the `layout` of the whole one, and both have the same scale.

    `axes` marks x at the first point of each beam, as is always done if a load varies with x.
    `small` gives shorter load arrows and no rigidities, for the steps of a solution.
    """
    structure = _attached(structure)
    axes = axes or (_has_varying_load(structure) and not layout.origins)
    scene = Scene(structure, givens, layout, load_scale=0.72 if small else 1)
    _draw_unloaded(scene)
    draw_loads(scene)
    added = [overlay(scene) for overlay in overlays]
    draw_points(scene)
    if not small:
        label_rigidities(scene)
    scene.canvas.place_labels()
    if axes:
        draw_axes(scene)
    if dimensions:
        draw_dimensions(scene)
    if legend:
        legend.draw(scene)
    return render(scene.canvas, title, " ".join(filter(None, [describe(scene, axes=axes), *added])))


def _draw_unloaded(scene: Scene) -> None:
    structure, layout = scene.structure, scene.layout
    # In an oblique view, a wall seen from its edge hides the end of its beam.
    walls = [
        support
        for support in structure.supports
        if layout.receding
        and support.type is SupportType.FIXED
        and support.at not in layout.receding
    ]
    for support in structure.supports:
        if support not in walls:
            draw_support(scene, support)
    draw_oil_line(scene)
    # A link ends behind a beam that is seen from the side, but on top of one seen obliquely.
    if layout.receding:
        draw_beams(scene)
    for link in structure.links:
        draw_link(scene, link)
    if not layout.receding:
        draw_beams(scene)
    for support in walls:
        draw_support(scene, support)


@lru_cache(maxsize=64)
def _has_varying_load(structure: Structure) -> bool:
    return "x" in symbols_in(*formulas_in(structure.loads))


def _attached(structure: Structure) -> Structure:
    """Without the points that nothing is joined to, such as the anchor of a released rod."""
    used = structure.on_beams.union(structure.link_ends)
    points = tuple(point for point in structure.points if point.name in used)
    supports = tuple(support for support in structure.supports if support.at in used)
    if points == structure.points:
        return structure  # With all that it has worked out about itself.
    return replace(structure, points=points, supports=supports)
