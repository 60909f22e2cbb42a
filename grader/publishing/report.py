"""The class report, for the instructor."""

from collections.abc import Sequence

import drawsvg
from markupsafe import Markup

from grader.course.release import Release
from grader.course.student import Notice
from grader.marking.review import ReviewItem
from grader.marking.similarity import KeyMatch
from grader.marking.statistics import BINS, ClassStatistics
from grader.publishing.pages import render

MOST_ROWS = 100
_INK, _BAR, _RULE = "#1b1f24", "#4a7196", "#d5d9de"


def report_page(
    release: Release,
    statistics: ClassStatistics,
    review: Sequence[ReviewItem],
    matches: Sequence[KeyMatch],
    notices: Sequence[Notice],
    *,
    is_served: bool = False,
) -> str:
    return render(
        "report.html.j2",
        title=release.title,
        names={student.id: student.name for student in release.students},
        statistics=statistics,
        histogram=histogram(statistics.distribution),
        bar=bar,
        odds=odds,
        review=review,
        matches=matches,
        notices=notices,
        is_served=is_served,
        most_rows=MOST_ROWS,
    )


def odds(chance: float) -> str:
    """To one figure, since it is an estimate."""
    if chance < 1e-6:
        return "less than 1 in a million"
    return f"about 1 in {int(float(f'{1 / chance:.1g}')):,}"


def histogram(counts: Sequence[int]) -> Markup:
    left, top, width, height = 20, 24, 520, 150
    step, tallest = width / BINS, max(*counts, 1)
    told = ", ".join(
        f"{100 * n // BINS} to {100 * (n + 1) // BINS}%: {c}" for n, c in enumerate(counts)
    )
    drawing = _drawing(width + 2 * left, top + height + 46, f"Students by mark. {told}.")
    for number, count in enumerate(counts):
        x, rise = left + number * step, height * count / tallest
        drawing.append(drawsvg.Rectangle(x + 2, top + height - rise, step - 4, rise, fill=_BAR))
        if count:
            drawing.append(_text(f"{count:,}", x + step / 2, top + height - rise - 6))
    drawing.append(drawsvg.Line(left, top + height, left + width, top + height, stroke=_INK))
    for number in range(BINS + 1):
        drawing.append(_text(str(100 * number // BINS), left + number * step, top + height + 18))
    drawing.append(_text("Mark, in percent", left + width / 2, top + height + 40))
    return Markup(drawing.as_svg(header=""))


def bar(value: float, least: float = 0) -> Markup:
    """From zero to the value, on a scale from `least` to 1. Its number stands beside it."""
    width, height = 96, 12
    zero, end = (width * (share - least) / (1 - least) for share in (0, value))
    drawing = _drawing(width, height, "")
    drawing.append(drawsvg.Rectangle(0, 0, width, height, fill=_RULE))
    drawing.append(drawsvg.Rectangle(min(zero, end), 0, abs(end - zero), height, fill=_BAR))
    if least:
        drawing.append(drawsvg.Line(zero, 0, zero, height, stroke=_INK))
    return Markup(drawing.as_svg(header=""))


def _drawing(width: int, height: int, label: str) -> drawsvg.Drawing:
    role = {"role": "img", "aria-label": label} if label else {"aria-hidden": "true"}
    return drawsvg.Drawing(width, height, **role)


def _text(text: str, x: float, y: float) -> drawsvg.Text:
    return drawsvg.Text(text, 14, x, y, text_anchor="middle", fill=_INK)
