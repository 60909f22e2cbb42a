"""The web application, its server, and the students' links."""

import base64
import gc
import logging
from collections.abc import Callable, Iterable
from contextlib import closing
from functools import cache
from pathlib import Path

from flask import Flask, Response, abort

from grader.course.course_folder import CourseFolder, is_course
from grader.course.release import ReleaseFolder
from grader.course.student import Student
from grader.database.connection import most_connections
from grader.database.store import Store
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
from grader.web.http_server import THREADS, HttpServer, listen
from grader.web.places import Prefixes, public_address
from grader.web.processes import Processes, stopping
from grader.web.rate_limits import RealClients
from grader.web.site import Site
from grader.workflows.support.parallel import can_fork, cores

DEFAULT_PORT = 8000
_LOG = logging.getLogger("beamgrader")
_STATIC = {
    "page.css": ("text/css", "page.css"),
    "controls.css": ("text/css", "controls.css"),
    "web.css": ("text/css", "web/web.css"),
    "drawing.css": ("text/css", "drawing/drawing.css"),
    "lti.js": ("text/javascript", "web/lti.js"),
    "staff.css": ("text/css", "web/staff.css"),
    "gallery.css": ("text/css", "gallery.css"),
    "figures.js": ("text/javascript", "web/figures.js"),
    "work.js": ("text/javascript", "web/work.js"),
}


def create_app(
    release: StrPath,
    *,
    database: str | None = None,
    https: bool = False,
    base_url: str | None = None,
    proxy: str | Iterable[str] = (),
) -> Flask:
    """A WSGI application for a release or a course.

    `https` says that a proxy in front of it provides HTTPS. `base_url` is its public address.
    `proxy` is the address or network of each proxy that is believed on who the client is.
    """
    address = public_address(base_url) if base_url else None
    app = Flask(__name__, static_folder=None, template_folder=None)
    app.config.update(
        HTTPS=https or bool(address and address.scheme == "https"),
        ORIGIN=address and f"{address.scheme}://{address.netloc}",
    )
    app.wsgi_app = Prefixes(app.wsgi_app, address.path if address else "")  # type: ignore[method-assign]
    if proxy:
        app.wsgi_app = RealClients(app.wsgi_app, proxy)  # type: ignore[method-assign]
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
    proxy: str | Iterable[str] = (),
    processes: int | None = 1,
    ready: Callable[[str], object] = print,
) -> None:
    """Serve until interrupted. `ready` is given the address; port 0 takes any free one.

    With `processes` None there is one for each core. Where forking is not safe there is only this.
    """
    if processes is not None and processes < 1:
        raise InputError(f"{processes} processes would serve nobody. Ask for 1 or more.")
    if not Path(release).exists():
        # It is not made here, or a slip in a course's name would serve an empty one.
        advice = "Check its name, or to start a new course, make the folder first."
        raise InputError(f"there is no such folder. {advice}", str(release))
    app = create_app(release, database=database, https=https, base_url=base_url, proxy=proxy)
    served, background = app.extensions["host"], app.extensions["background"]
    with listen(host, port) as listener, stopping() as stop, closing(served):
        address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
        count = _process_count(processes, served.store)
        _warm_up(served)
        if count == 1:
            server = HttpServer(app, listener)
            background.start()
            try:
                ready(address)
                server.run(stop.is_asked)
            finally:
                background.stop()
            return
        background.is_started = True
        with Processes(app, listener, count, background.start_threads, stop) as children:
            ready(address)
            children.watch()


def _process_count(asked: int | None, store: Store) -> int:
    if not can_fork():
        if asked not in (None, 1):
            _LOG.warning("There is one process, as more need Linux and no other thread.")
        return 1
    most = most_connections(store.engine)
    # Each thread can hold a connection. The background needs about as many as a worker.
    if asked and most and asked > 1 and (asked + 1) * THREADS > most:
        raise InputError(
            f"{asked} processes can need {(asked + 1) * THREADS} connections, and the database "
            f"allows {most}. Ask for fewer, or raise its max_connections."
        )
    return asked or max(min(cores(), most // 2 // THREADS - 1) if most else cores(), 1)


def _warm_up(served: Site | CourseSite) -> None:
    _file("maths.woff2")
    guards.compile_templates()
    served.warm_up()
    # Otherwise each full collection walks the whole program, and stalls every request meanwhile.
    gc.freeze()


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
