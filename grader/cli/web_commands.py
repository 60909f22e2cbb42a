"""The commands that put a release or a course on the web."""

import os
import sys
from pathlib import Path

import grader
from grader.cli.console import Commands, Options, add_flags
from grader.cli.table_output import add_out_flag, put_table


def register(commands: Commands) -> None:
    parser = commands.add(
        "serve", _serve, "serve a release, or a whole course", "release --port 8000"
    )
    parser.add_argument(
        "release", metavar="DIR", help="a course, an empty folder for a new one, or a release"
    )
    parser.add_argument("--base-url", metavar="URL", help="its public address, with any sub-path")
    parser.add_argument(
        "--port", metavar="N", type=int, default=8000, help="by default 8000; 0 takes any free one"
    )
    parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets other machines in")
    parser.add_argument("--https", action="store_true", help="a proxy in front provides HTTPS")
    parser.add_argument(
        "--proxy",
        metavar="ADDRESS",
        action="append",
        help="believe this proxy's X-Forwarded-For; an IP address or network, and can be repeated",
    )
    parser.add_argument(
        "--processes",
        metavar="N",
        type=int,
        help="how many answer requests; by default one for each core",
    )
    add_flags(parser, "--database")

    parser = commands.add(
        "links",
        _links,
        "print each student's personal address, name and e-mail as CSV",
        "release --base-url https://beams.example.edu",
    )
    parser.add_argument("release", metavar="DIR", help="a release or a course")
    parser.add_argument(
        "--base-url",
        metavar="URL",
        default="http://127.0.0.1:8000",
        help="the server's public address (default: %(default)s)",
    )
    add_out_flag(parser)
    add_flags(parser, "--database")


def _serve(options: Options) -> None:
    from grader.course.course_folder import CourseFolder, is_course
    from grader.course.release import ServedFolder
    from grader.web.access import PASSWORD_VARIABLE
    from grader.web.course.sign_in_routes import set_up_path

    def ready(address: str) -> None:
        folder, public = Path(options.release), (options.base_url or address).rstrip("/")
        file = ServedFolder(folder).password
        password = f"${PASSWORD_VARIABLE}" if PASSWORD_VARIABLE in os.environ else file
        lines = [
            f"Students' links:  beamgrader links {options.release} --base-url {public}",
            f"Instructor:       {public}/instructor/",
        ]
        if not is_course(folder):
            lines.append(f"Password:         in {password}")
        elif path := set_up_path(CourseFolder(folder), options.database):
            if _is_journal():
                path = f"{path.partition('?')[0]} with the password in {password}"
            lines = [f"To make your account, open {public}{path}"]
        print(*lines, "Stop with Ctrl+C.", sep="\n", file=sys.stderr, flush=True)
        print(f"Serving at {address}", flush=True)

    grader.serve(
        options.release,
        host=options.host,
        port=options.port,
        database=options.database,
        https=options.https,
        base_url=options.base_url,
        proxy=options.proxy or (),
        processes=options.processes,
        ready=ready,
    )


def _is_journal() -> bool:
    """Whether systemd keeps what goes to standard error, where others could read a code."""
    if not (named := os.environ.get("JOURNAL_STREAM")):
        return False
    stream = os.fstat(2)
    return named == f"{stream.st_dev}:{stream.st_ino}"


def _links(options: Options) -> None:
    from grader.tables.output_table import OutputTable
    from grader.web.server import student_links

    found = student_links(options.release, options.base_url, options.database)
    rows = [(student.id, url, student.name, student.email) for student, url in found.items()]
    put_table(OutputTable("links", ("student", "url", "name", "email"), rows), options)
