"""Each assignment's line on the staff's first page, with whatever needs attention."""

from dataclasses import dataclass, field

from grader.course.deadlines import Deadline
from grader.database.jobs import ASKING, FAILED
from grader.database.totals import class_work
from grader.errors import InputError
from grader.web.course.assignments.files import address, title_of
from grader.web.course.site import course
from grader.web.places import home, in_address
from grader.web.site import Site
from grader.web.wording import for_the_page
from grader.workflows.course.assignment_files import first_policy, read_file, unpublished_changes
from grader.workflows.support.seen_keys import reopened, seen_keys


@dataclass
class Listed:
    name: str
    title: str
    is_published: bool
    address: str
    deadline: Deadline = field(default_factory=Deadline)
    started: int | None = None
    size: int = 0
    """The number of enrolled students who have it."""
    alerts: list[tuple[str, str]] = field(default_factory=list)
    """Each with the address of the page that deals with it."""


def listed_assignments() -> list[Listed]:
    served = course()
    sites, faults = served.sites(), served.faults()
    return [_listed(n, sites.get(n), faults.get(n, "")) for n in served.folder.assignments()]


def _listed(name: str, site: Site | None, fault: str) -> Listed:
    folder = course().folder
    row = Listed(name, title_of(name), bool(site or fault), address("problems", name))
    if site:
        _add_progress(row, site)
    if trouble := fault or (site and site.fault):
        lead = f"{name} cannot be served:" if fault else f"The last edit of {name} is not in force."
        kind = "overrides" if "overrides.yaml" in trouble.partition(":")[0] else "policy"
        page = address(f"files/{kind}?faulty", name)
        row.alerts.append((f"{lead} {for_the_page(trouble)}", page))
    is_pending = not row.is_published
    try:
        if not row.is_published:
            row.deadline = first_policy(read_file(folder, name)).deadline
        elif site and (is_pending := bool(unpublished_changes(folder, name, site.served.release))):
            row.alerts.append(("It has changes that are not published.", address("publish", name)))
    except InputError as error:
        row.alerts.append((for_the_page(str(error)), address("files/assignment?faulty", name)))
    job = course().jobs.latest("publish", name)
    if job and (job.state == FAILED or (job.state == ASKING and is_pending)):
        text = "Publishing failed." if job.state == FAILED else "Publishing waits for an answer."
        row.alerts.append((text, f"{home()}/instructor/jobs/{job.number}"))
    return row


def _add_progress(row: Listed, site: Site) -> None:
    served, enrolled = site.current(), course().class_list.enrolled.keys()
    row.address = f"{home()}/a/{in_address(row.name)}/instructor/"
    row.deadline, row.size = served.policy.deadline, len(enrolled & served.students.keys())
    row.started = len(enrolled & {*class_work(site.store), *served.files.hand_ins})
    is_enrolling = any(job.kind == "enrol" for job in course().jobs.unfinished())
    if (lacking := len(enrolled) - row.size) and not is_enrolling:
        page = f"{home()}/instructor/class"
        row.alerts.append((f"It is not set for {lacking} enrolled student(s).", page))
    try:
        shown = site.store.keys_seen()
        seen = seen_keys(site.folder, served.scorer, shown) if row.deadline.has_date else {}
        if students := reopened(served.scorer, seen, {}):
            text = f"It is open for {len(students)} student(s) who have seen their key."
            row.alerts.append((text, row.address))
    except InputError as error:
        row.alerts.append((for_the_page(str(error)), row.address))
