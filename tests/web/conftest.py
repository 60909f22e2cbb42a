import os
import shutil
import uuid
from datetime import datetime, timezone

import pytest
import sqlalchemy

from tests.classroom import Classroom
from tests.web.stepped_course import course
from tests.web.visitors import PASSWORD, Campus, beam_file

# The browser's own toolbar and spare processes would cost more than most pages under test.
UNUSED = "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,InitialWebUI,\
WebUIReloadButton,PreloadTopChromeWebUI,SpareRendererForSitePerProcess"
# The flag replaces Playwright's own, which has these.
USUAL = "AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,HttpsUpgrades,\
HttpsFirstBalancedModeAutoEnable,LensOverlay,MediaRouter,PaintHolding,AimEnabled,\
ThirdPartyStoragePartitioning,AvoidCorsURLLoaderRestartOnRedirect,OptimizationHints,\
NetworkTimeServiceQuerying,PreconnectToSearch,SuppressFullscreenFromUnfocusedView"
# No page lives long enough to repay the optimising of its scripts.
SCRIPTS = "--js-flags=--no-opt --no-maglev --single-threaded-gc --min-semi-space-size=32"
LEAN = ["--disable-gpu", SCRIPTS, f"--disable-features={UNUSED},{USUAL}"]


def needs(what, found):
    """In CI nothing may be skipped."""
    if not found:
        (pytest.fail if os.environ.get("BEAMGRADER_TEST_ALL") else pytest.skip)(f"needs {what}")
    return found


@pytest.fixture(scope="session")
def prepared(tmp_path_factory):
    room = Classroom(tmp_path_factory.mktemp("prepared"))
    room.write_problem("beam", beam_file())
    problems = ["beam", {"id": "beam", "name": "symbols", "form": "symbolic"}]
    problems += [{"id": "propped-midspan-force", "name": "drawn"}]
    room.set(problems, reference_sheet=True).enrol(["ann", "bob", "cy"]).generate(solutions="none")
    return room.folder


@pytest.fixture
def room(prepared, tmp_path, monkeypatch):
    monkeypatch.setenv("BEAMGRADER_PASSWORD", PASSWORD)
    monkeypatch.delenv("BEAMGRADER_DATABASE", raising=False)
    return Classroom(shutil.copytree(prepared, tmp_path / "course"))


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request, tmp_path):
    if request.param == "sqlite":
        yield f"sqlite:///{tmp_path / 'web.sqlite'}"
        return
    server = os.environ.get("BEAMGRADER_TEST_POSTGRESQL")
    url = sqlalchemy.make_url(needs("a PostgreSQL URL in BEAMGRADER_TEST_POSTGRESQL", server))
    name = f"test_{uuid.uuid4().hex}"
    engine = sqlalchemy.create_engine(
        url.set(drivername="postgresql+psycopg"), isolation_level="AUTOCOMMIT"
    )
    with engine.connect() as connection:
        connection.execute(sqlalchemy.text(f"CREATE DATABASE {name}"))
        yield url.set(database=name).render_as_string(hide_password=False)
        connection.execute(sqlalchemy.text(f"DROP DATABASE {name} WITH (FORCE)"))
    engine.dispose()


@pytest.fixture
def clock(monkeypatch):
    def set_to(text):
        time = datetime.fromisoformat(text).replace(tzinfo=timezone.utc)
        monkeypatch.setattr("grader.web.visits.now", lambda: time)

    set_to("2027-02-20T10:00")
    return set_to


@pytest.fixture
def campus(room):
    return Campus(room)


@pytest.fixture(scope="session")
def chromium():
    from playwright.sync_api import sync_playwright

    names = ("chromium", "chromium-browser", "google-chrome")
    path = needs("Chromium on the path", next(filter(None, map(shutil.which, names)), None))
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=LEAN)
        yield browser
        browser.close()


@pytest.fixture(scope="session")
def prepared_steps(tmp_path_factory):
    return course(tmp_path_factory.mktemp("steps")).folder


@pytest.fixture
def stepped(prepared_steps, tmp_path, monkeypatch):
    """A campus whose problem `marked` has steps, and whose `beam` is the same without them."""
    monkeypatch.setenv("BEAMGRADER_PASSWORD", PASSWORD)
    monkeypatch.delenv("BEAMGRADER_DATABASE", raising=False)
    return Campus(Classroom(shutil.copytree(prepared_steps, tmp_path / "steps")))


@pytest.fixture
def visit(chromium, server):
    """Opens a fresh browser, and fails on a refused resource or a request to another host."""
    contexts, faults = [], []

    def open_page(address, **options):
        contexts.append(chromium.new_context(**options))
        page = contexts[-1].new_page()
        page.on("pageerror", faults.append)
        page.on(
            "console", lambda said: "Content Security" in said.text and faults.append(said.text)
        )
        page.on(
            "request", lambda r: r.url.startswith((server.address, "data:")) or faults.append(r.url)
        )
        page.goto(address)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []
