"""Feedback laid out as lines of plain text, for where a web page cannot go."""

from grader.course.text import one_line, readable
from grader.marking.feedback import Feedback, PartFeedback
from grader.marking.marks import points_text


def comment_lines(feedback: Feedback) -> list[str]:
    """The total, each problem and each part. Every line starts with words of ours."""
    opening = (feedback.total, feedback.adjustment, *feedback.remarks, *feedback.unread)
    lines = [line for line in (*opening, feedback.comment, feedback.withheld) if line]
    for number, problem in enumerate(feedback.problems.values(), 1):
        lines += ["", f"Problem {number}: {readable(problem.variant.title)}"]
        for name, part in problem.parts.items():
            heading = f"{name} ({points_text(part.score)} / {points_text(part.out_of)}):"
            lines.append(" ".join([heading, *part_lines(part), part.key]))
    return [one_line(line) for line in lines]


def part_lines(part: PartFeedback) -> list[str]:
    """A part's feedback, without the key."""
    quotes, verdict = ", ".join(f"{lead} “{text}”" for lead, text in part.quotes), part.verdict
    said = f"{verdict.words} {readable(verdict.explanation)} {verdict.message}"
    lines = (quotes and f"{quotes}.", said, *part.remarks, part.comment)
    return [one_line(line) for line in lines if line]
