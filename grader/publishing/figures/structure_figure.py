"""Any structure as a figure."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from grader.expressions.senses import sense_along
from grader.expressions.tree import Symbol, symbols_in
from grader.mechanics.loads import Couple, Force
from grader.mechanics.model import Structure, SupportType, formulas_in
from grader.publishing.figures.beams import draw_beams, draw_points, label_rigidities
from grader.publishing.figures.description import describe
from grader.publishing.figures.dimension_lines import draw_axes, draw_dimensions
from grader.publishing.figures.links import draw_links
from grader.publishing.figures.load_arrows import draw_loads
from grader.publishing.figures.page_layout import PageLayout, layout_of
from grader.publishing.figures.scene import Scene
from grader.publishing.figures.size_labels import SizeLabels
from grader.publishing.figures.supports import draw_support
from grader.publishing.figures.svg import Figure, render


@dataclass(frozen=True)
class Options:
    title: str = "The structure"
    dimensions: bool = True
    axes: bool = False
    """Mark x at the first point of each beam, as is always done if a load varies with x."""
    small: bool = False
    """Shorter load arrows and no rigidities, for the steps of a solution."""
    reactions: Mapping[str, str] = field(default_factory=dict)
    """For a free-body diagram: symbols by result key, such as {"A.Fy": "R_A", "-B.M": "M_B"}.

    Each is an arrow in its positive sense, which a `-` reverses, and its support is left out.
    """


def draw_structure(
    structure: Structure,
    givens: SizeLabels,
    options: Options | None = None,
    layout: PageLayout | None = None,
) -> Figure:
    """Give a released structure the `layout` of the whole one, and both have the same scale."""
    options = options or Options()
    layout = layout or layout_of(structure, givens)
    structure = _attached(structure)
    if options.reactions:
        structure = _freed(structure, options.reactions)
    axes = options.axes or "x" in symbols_in(*formulas_in(structure.loads))
    scene = Scene(structure, givens, layout, load_scale=0.72 if options.small else 1)
    _draw_unloaded(scene)
    draw_loads(scene)
    draw_points(scene)
    if not options.small:
        label_rigidities(scene)
    scene.canvas.place_labels()
    if axes:
        draw_axes(scene)
    if options.dimensions:
        draw_dimensions(scene)
    return render(scene.canvas, options.title, describe(structure, givens, layout, axes=axes))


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
    # A link ends behind a beam that is seen from the side, but on top of one seen obliquely.
    for draw in (draw_beams, draw_links) if layout.receding else (draw_links, draw_beams):
        draw(scene)
    for support in walls:
        draw_support(scene, support)


def _attached(structure: Structure) -> Structure:
    """Without the points that nothing is joined to, such as the anchor of a released rod."""
    used = structure.on_beams.union(structure.link_ends)
    points = tuple(point for point in structure.points if point.name in used)
    supports = tuple(support for support in structure.supports if support.at in used)
    if points == structure.points:
        return structure  # With all that it has worked out about itself.
    return replace(structure, points=points, supports=supports)


def _freed(structure: Structure, reactions: Mapping[str, str]) -> Structure:
    arrows = []
    for key, symbol in reactions.items():
        at, _, component = key.removeprefix("-").partition(".")
        direction = sense_along(component, -1 if key.startswith("-") else 1)
        arrows.append((Couple if component == "M" else Force)(at, direction, Symbol(symbol)))
    freed = {arrow.at for arrow in arrows}
    kept = tuple(support for support in structure.supports if support.at not in freed)
    return replace(structure, supports=kept, loads=(*arrows, *structure.loads))
