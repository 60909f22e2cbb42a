"""The web application, its server, and the students' links."""

import base64
import gc
import logging
import socket
import sys
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path

from flask import Flask, Response, abort
from waitress.channel import HTTPChannel
from waitress.server import create_server

from grader.course.course_folder import CourseFolder, is_course
from grader.course.release import ReleaseFolder
from grader.course.student import Student
from grader.errors import InputError
from grader.files import StrPath
from grader.publishing.editors import editor_script
from grader.publishing.maths import font_for
from grader.resources import data_folder
from grader.web import guards, release_routes
from grader.web.access import instructor_password
from grader.web.course import routes as course_routes
from grader.web.course.site import CourseSite
from grader.web.health import health
from grader.web.places import Prefixes, public_address
from grader.web.site import Site

DEFAULT_PORT = 8000
_THREADS = 4
_CONNECTIONS = 2000
_STATIC = {
    "page.css": ("text/css", "page.css"),
    "controls.css": ("text/css", "controls.css"),
    "web.css": ("text/css", "web/web.css"),
    "drawing.css": ("text/css", "drawing/drawing.css"),
    "work.js": ("text/javascript", "web/work.js"),
}


def create_app(
    release: StrPath,
    *,
    database: str | None = None,
    https: bool = False,
    base_url: str | None = None,
) -> Flask:
    """A WSGI application for a release or a course.

    `https` says that a proxy in front of it provides HTTPS. `base_url` is its public address.
    """
    address = public_address(base_url) if base_url else None
    app = Flask(__name__, static_folder=None, template_folder=None)
    app.config.update(
        HTTPS=https or bool(address and address.scheme == "https"),
        ORIGIN=address and f"{address.scheme}://{address.netloc}",
    )
    app.wsgi_app = Prefixes(app.wsgi_app, address.path if address else "")  # type: ignore[method-assign]
    guards.install(app)
    served = app.extensions["host"] = _opened(Path(release), database)
    app.config["PASSWORD"] = instructor_password(served.folder)
    if isinstance(served, CourseSite):
        course_routes.install(app, served)
    else:
        release_routes.install(app, served)
    app.add_url_rule("/healthz", view_func=health)
    app.add_url_rule("/favicon.ico", "icon", lambda: Response(status=204))
    app.add_url_rule("/static/<name>", view_func=_static)
    return app


def _opened(path: Path, database: str | None) -> Site | CourseSite:
    if is_course(path):
        return CourseSite(CourseFolder(path), database)
    return Site(ReleaseFolder(path), database)


def _static(name: str) -> Response:
    kind, content = _file(name)
    return Response(content, mimetype=kind, headers={"Cache-Control": "max-age=3600"})


@cache
def _file(name: str) -> tuple[str, bytes]:
    if name == "maths.woff2":
        return "font/woff2", base64.b64decode(font_for(""))
    if name == "drawing.js":
        return "text/javascript", editor_script().encode()
    kind, path = _STATIC.get(name) or abort(404)
    return kind, (data_folder("templates") / path).read_bytes()


def serve(
    release: StrPath,
    *,
    host: str = "127.0.0.1",
    port: int = DEFAULT_PORT,
    database: str | None = None,
    https: bool = False,
    base_url: str | None = None,
    ready: Callable[[str], object] = print,
) -> None:
    """Serve until interrupted. `ready` is given the address; port 0 takes any free one."""
    app = create_app(release, database=database, https=https, base_url=base_url)
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=_CONNECTIONS)
    except (OSError, OverflowError) as error:
        raise InputError(
            f"cannot listen on {host}, port {port}: {error}. Choose another --port."
        ) from None
    # A queue is normal in a rush, and these messages would quote paths, which may hold a link.
    logging.getLogger("waitress").setLevel(logging.CRITICAL)
    server = create_server(
        app,
        sockets=[listener],
        threads=_THREADS,
        connection_limit=_connection_limit(),
        backlog=_CONNECTIONS,
        channel_timeout=30,
        asyncore_use_poll=True,
        max_request_body_size=guards.MAX_UPLOAD_BYTES + 100_000,
        max_request_header_size=16_384,
        url_scheme="https" if app.config["HTTPS"] else "http",
        ident="beamgrader",
    )
    server.channel_class = _Channel  # type: ignore[union-attr]
    _file("maths.woff2")
    # Otherwise each full collection walks the whole program, and stalls every request meanwhile.
    gc.freeze()
    if background := app.extensions.get("background"):
        background.start()
    else:
        statements = app.extensions["site"].served.statements
        threading.Thread(target=statements.prepare, daemon=True).start()
    ready(f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}")
    server.run()


class _Channel(HTTPChannel):
    def writable(self) -> bool:
        """Not while a thread is answering: the main loop would spin, and starve that thread."""
        is_backed_up = self.total_outbufs_len > self.adj.outbuf_high_watermark
        return (is_backed_up or not self.requests) and bool(super().writable())


def _connection_limit() -> int:
    """As many as the system allows, with files to spare."""
    if sys.platform == "win32":
        return 480
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _CONNECTIONS + 200
    if 0 <= soft < wanted:
        soft = wanted if hard < 0 else min(wanted, hard)
        resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))
    return _CONNECTIONS if soft < 0 else min(_CONNECTIONS, soft - 100)


def links(
    release: StrPath,
    base_url: str = f"http://127.0.0.1:{DEFAULT_PORT}",
    *,
    database: str | None = None,
) -> dict[str, str]:
    """Each student's personal address, by id. It stays the same until it is replaced."""
    return {student.id: url for student, url in student_links(release, base_url, database).items()}


def student_links(release: StrPath, base_url: str, database: str | None) -> dict[Student, str]:
    base, served = public_address(base_url).geturl(), _opened(Path(release), database)
    students = (
        served.class_list.enrolled if isinstance(served, CourseSite) else served.served.students
    )
    generations, signer = served.store.generations(), served.signer
    served.close()
    return {
        student: f"{base}/s/{signer.token('link', id_, generations.get(id_, 0))}"
        for id_, student in students.items()
    }
