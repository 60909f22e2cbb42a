"""The course as the server holds it, kept up to date with its folder."""

import logging
import threading
from dataclasses import dataclass
from zoneinfo import ZoneInfo

from flask import current_app

from grader.course.class_list import ClassList
from grader.course.course_folder import CourseFolder, CourseRecord, copy_error, load_record
from grader.course.deadlines import Deadline
from grader.course.release import Release
from grader.database.accounts import Accounts
from grader.database.jobs import Jobs
from grader.errors import InputError
from grader.files import file_version
from grader.web.access import Signer
from grader.web.site import ServedRelease, Site, file_versions, served_store

_LOG = logging.getLogger("beamgrader")


@dataclass(frozen=True)
class _Class:
    record: CourseRecord
    releases: list[Release]
    students: ClassList
    signer: Signer


class CourseSite:
    def __init__(self, folder: CourseFolder, database: str | None) -> None:
        self.folder, self.database, self._lock = folder, database, threading.RLock()
        self._record, self._version = load_record(folder), file_version(folder.record)
        self.store = served_store(folder, self._record.id, database)
        self.accounts, self.jobs = Accounts(self.store), Jobs(self.store)
        self._sites: dict[str, Site] = {}
        self._failures: dict[str, tuple[object, str]] = {}
        self._class: _Class | None = None
        self._secret = self.store.secret()
        self.sites()

    @property
    def record(self) -> CourseRecord:
        """It is cheap to read, and so has the last word on who is dropped."""
        if (version := file_version(self.folder.record)) != self._version:
            with self._lock:
                try:
                    self._record = load_record(self.folder)
                except InputError as error:
                    _LOG.warning("The last change is not in force: %s", error)
                self._version = version
        return self._record

    @property
    def title(self) -> str:
        return self.record.title

    @property
    def dropped(self) -> frozenset[str]:
        return frozenset(self.record.dropped)

    @property
    def clock(self) -> Deadline:
        """Shows times in the course's zone."""
        zone = self.record.time_zone
        return Deadline(zone=ZoneInfo(zone) if zone else None)

    def site(self, name: str) -> Site | None:
        """None unless that assignment is published, and can be served."""
        found = self._sites.get(name)
        if found and not found.is_replaced and found.folder.release.exists():
            return found
        return self._opened(name) if name in self.folder.published() else None

    def sites(self) -> dict[str, Site]:
        """By name, with their files as they are now."""
        names = self.folder.published()
        for gone in self._sites.keys() - set(names):
            self._sites.pop(gone, None)
        for site in list(self._sites.values()):
            site.refresh(0)
        return {name: found for name in names if (found := self.site(name))}

    def served_releases(self) -> list[ServedRelease]:
        return [site.current() for site in self.sites().values()]

    def faults(self) -> dict[str, str]:
        """Why each published assignment that `sites` lacks cannot be served."""
        if not self._failures:
            return {}
        names = set(self.folder.published()) - self._sites.keys()
        return {name: fault for name, (_, fault) in sorted(self._failures.items()) if name in names}

    def _opened(self, name: str) -> Site | None:
        folder = self.folder.release(name)
        with self._lock:
            if (found := self._sites.get(name)) and not found.is_replaced:
                return found
            self._sites.pop(name, None)
            others = {
                s.store.release: n for n, s in self._sites.items() if s.folder.release.exists()
            }
            versions = (file_versions(folder), file_version(folder.database_record), others)
            if self._failures.get(name, (None,))[0] == versions:
                return None
            try:
                site = Site(folder, self.database)
                if twin := others.get(site.store.release):
                    site.close()
                    raise copy_error(twin)
            except InputError as error:
                _LOG.warning("%s is not served: %s", name, error)
                self._failures[name] = versions, str(error)
                return None
            self._failures.pop(name, None)
            self._sites[name] = site
            return site

    def _present_class(self, sites: dict[str, Site] | None = None) -> _Class:
        record, known = self.record, self._class
        releases = [site.served.release for site in (sites or self.sites()).values()]
        if not (
            known
            and known.record is record
            and list(map(id, known.releases)) == list(map(id, releases))
        ):
            students = ClassList.of(record, releases)
            signer = Signer(self._secret, students.enrolled)
            known = self._class = _Class(record, releases, students, signer)
        return known

    @property
    def releases(self) -> list[Release]:
        return self._present_class().releases

    @property
    def class_list(self) -> ClassList:
        return self._present_class().students

    def class_list_of(self, sites: dict[str, Site]) -> ClassList:
        """Without another look at the folder, for a request that has just had its `sites`."""
        return self._present_class(sites).students

    @property
    def signer(self) -> Signer:
        """It knows the links of enrolled students alone."""
        return self._present_class().signer

    def sign(self, *words: object) -> str:
        """As `signer` does, without a look at the folder."""
        return Signer(self._secret, ()).sign(*words)

    def replace_link(self, student: str) -> None:
        """With those of each release, which also open the course."""
        for store in (self.store, *(site.store for site in self.sites().values())):
            store.replace_link(student)

    def follow_files(self) -> None:
        self._present_class()

    def warm_up(self) -> None:
        self.follow_files()
        for site in self.sites().values():
            site.warm_up()

    def close(self) -> None:
        """Ends its connections. Any later use makes new ones."""
        for site in self._sites.values():
            site.close()
        self.store.close()


def course() -> CourseSite:
    found: CourseSite = current_app.extensions["course"]
    return found
