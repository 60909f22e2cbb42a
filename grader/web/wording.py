"""The workflows' messages, for somebody in a browser who has no flags and no server's paths."""

import re
from typing import TYPE_CHECKING

from flask import current_app

if TYPE_CHECKING:
    from grader.web.course.site import CourseSite

BOXES = {"id_column": "Id column", "sheet": "Sheet", "encoding": "Encoding", "column": "Column"}
"""Each stands for the flag of that name."""

_ANYWHERE = (
    (r'add --column (".*"); for a new one, --column', r"type \1 in --column; for a new one,"),
    (r"leave out (--sheet|--column)", r"empty \1"),
    *((rf"(?<!\S)--{key.replace('_', '-')}\b", f"the box '{box}'") for key, box in BOXES.items()),
    (r"(?<=\. )the box '", "The box '"),
    (r"run 'beamgrader generate' again with --fresh .*", "open their page under Progress."),
)
_IN_A_COURSE = (
    (r"see 'earlier_keys' in overrides\.yaml", "tick it under Parts, once this is published"),
    (r"list the part under earlier_keys in overrides\.yaml", "accept the earlier key under Parts"),
    (r"Give (the LMS's gradebook export .*) with --gradebook", r"Upload \1 too"),
    (r"Run this again with --solutions all to get them", "Each student's page has theirs"),
    (r"Use --format and --solutions to make them again", "Publish can write the sheets again"),
    (r" Add --worksheet to make it again\.", ""),
    (r", or give its folder with --fonts", " on the server"),
    (r"or use --format html", "or leave out the PDF"),
    (r"Restore the id, or use --force if they are two people", "Drop one of them under Class"),
    (r"Restore that file, choose another folder, or use --force", "Restore that file"),
    (r"Run 'beamgrader generate' again", "Publish the assignment again"),
    (r"--form (\w+) --units (\w+) --seed (\d+)", r"\1, \2 units, variant \3"),
)


def for_the_page(message: str) -> str:
    """A release that is served alone has no pages for the rest, so its messages keep those."""
    course: CourseSite | None = current_app.extensions.get("course")
    for pattern, words in (*_ANYWHERE, *(_IN_A_COURSE if course else ())):
        message = re.sub(pattern, words, message)
    for folder in (course.folder.root.resolve(), course.folder.root) if course else ():
        if start := str(folder / "x")[:-1]:
            message = re.sub(rf"(?<![\w.-]){re.escape(start)}", "", message)
    return message
