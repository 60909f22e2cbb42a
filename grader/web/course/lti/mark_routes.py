"""The staff's page of what each column of the LMS has been sent, and why the rest has not."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field

from flask import Blueprint, Response, abort, request
from msgspec.structs import replace
from werkzeug.wrappers import Response as AnyResponse

from grader.errors import first_few, listed
from grader.web.course.lti.marks import NO_MARK, Entry, Marked, Recipients, entries
from grader.web.course.lti.people import waiting_people
from grader.web.course.lti.records import Column, Delivery, lti
from grader.web.course.site import course
from grader.web.course.totals import totals
from grader.web.guards import page, see
from grader.web.places import home
from grader.web.site import Site
from grader.web.staff import check_instructor, record_change, staff
from grader.web.visits import present_time

routes = Blueprint("lms_marks", __name__, url_prefix="/instructor/lti/marks")

_WAITING = "Waiting for its turn."


@dataclass
class _Report:
    column: Column
    name: str
    """Of its assignment. Empty if it has none that is served."""
    sent: int = 0
    unsent: dict[str, list[Entry]] = field(default_factory=dict)
    """By the reason."""


def _marked(sites: Mapping[str, Site]) -> dict[str, Marked]:
    served = {name: site.current() for name, site in sites.items()}
    return {name: (site, served[name], totals(site, served[name])) for name, site in sites.items()}


def _reports(known: Recipients, marked: Mapping[str, Marked]) -> dict[str, _Report]:
    names = {site.store.release: name for name, (site, _, _) in marked.items()}
    reports = {}
    for id_, column in lti().connected_columns().items():
        report = reports[id_] = _Report(column, names.get(column.release, ""))
        if not report.name:
            continue
        for entry in entries(lti(), id_, column, known, marked[report.name], present_time()):
            if entry.mark and entry.delivery.is_done(entry.mark, column):
                report.sent += 1
            else:
                reason = entry.obstacle or entry.delivery.error or _WAITING
                report.unsent.setdefault(reason, []).append(entry)
    return reports


def _unreached(
    known: Recipients, marked: Mapping[str, Marked], reports: Collection[_Report]
) -> dict[str, list[str]]:
    """For each assignment, the enrolled students who have a mark that no column gets."""
    found, dropped = {}, course().dropped
    for name, (_, _, marks) in marked.items():
        contexts = {report.column.context for report in reports if report.name == name}
        seen_to = dropped.union(*(known.in_context(context).values() for context in contexts))
        found[name] = [s for s, t in marks.items() if t.has_mark and t.out_of and s not in seen_to]
    return found


@routes.get("")
def marks() -> Response:
    known, sites = Recipients.of(lti()), course().sites()
    marked = _marked(sites)
    reports = _reports(known, marked)
    with_column = {report.name for report in reports.values()}
    found = _unreached(known, marked, reports.values())
    unreached = {name: students for name, students in found.items() if name in with_column}
    order = {name: number for number, name in enumerate(sites)}
    return page(
        "course/lti/marks",
        reports=dict(sorted(reports.items(), key=lambda item: order.get(item[1].name, -1))),
        places=[(report.column.context, report.name) for report in reports.values()],
        sites=sites,
        unreached=unreached,
        contexts=lti().connected(),
        outages=lti().outages.all(),
        platforms=lti().platforms.all(),
        people=known.people,
        students=course().class_list.everyone,
        no_mark=NO_MARK,
    )


@routes.post("/<id_>/<any(again, choose, forget):action>")
def change_column(id_: str, action: str) -> AnyResponse:
    column = lti().connected_columns().get(id_) or abort(404)
    name = lti().assignment_names().get(column.release, "")
    if action == "again":
        lti().columns.change(id_, lambda found: found and replace(found, round=found.round + 1))
        if context := lti().contexts.find(column.context):
            lti().outages.remove(context.platform)
        record_change(f"Had every mark sent again to the LMS's column {column.title}.", name)
    elif action == "choose":
        _choose(id_, column)
    else:
        _forget(id_, column, name)
    return see(f"{home()}/instructor/lti/marks")


def _choose(id_: str, column: Column) -> None:
    check_instructor()
    names, release = lti().assignment_names(), request.form.get("release", "")
    if release and release not in names:
        abort(400, "That assignment is no longer published. Go back, and reload the page.")

    def edit(found: Column | None) -> Column | None:
        if found and found.release != request.form.get("was"):
            who, what = found.chooser or "The LMS", names.get(found.release, "no assignment")
            abort(409, f"{who} has meanwhile given this column {what}. Go back, and reload.")
        return found and replace(found, release=release, chooser=staff().name)

    lti().columns.change(id_, edit)
    what = f"the marks of {names[release]}" if release else "no marks"
    record_change(f"Gave the LMS's column {column.title} {what}.", names.get(release, ""))


def _forget(id_: str, column: Column, name: str) -> None:
    """The instructor has dealt with the marks that were left behind in the LMS."""
    check_instructor()
    known, shown = Recipients.of(lti()), request.form.getlist("person")
    report = _reports(known, _marked(course().sites())).get(id_) or abort(404)
    left = [entry for entry in report.unsent.get(NO_MARK, []) if entry.person in shown]
    for entry in left:
        lti().deliveries.change(id_ + entry.person, lambda d: d and Delivery(stamp=d.stamp))
    if left:
        who = first_few([entry.student or known.people[entry.person].shown for entry in left])
        record_change(f"Dealt with the marks of {who} in the LMS's column {column.title}.", name)


def alerts() -> dict[str, str]:
    """For the staff's first page: what needs a look, with the page that shows it."""
    found, contexts = {}, lti().contexts.all().values()
    if not all(context.is_connected for context in contexts):
        found["A course in the LMS asks to be connected."] = ""
    if any(context.fault for context in contexts):
        found["The LMS's class list or columns could not be read."] = ""
    if any(context.is_connected for context in contexts):
        if waiting_people(lti()):
            found["Some people from the LMS cannot work until you say who they are."] = "people"
        found |= dict.fromkeys(_troubles(), "marks")
    return found


def _troubles() -> Iterator[str]:
    """Each way in which the LMS's gradebook stays unlike ours until somebody acts."""
    known, sites = Recipients.of(lti()), course().sites()
    marked = _marked(sites)
    reports = _reports(known, marked).values()
    unsent = [(r, entry) for r in reports for group in r.unsent.values() for entry in group]
    if lti().outages.all() or any(
        sites[report.name].fault or (entry.delivery.error and not entry.obstacle)
        for report, entry in unsent
    ):
        yield "Some marks have not reached the LMS."
    withheld = {r.column.named for r in reports if r.column.chooser and not r.column.release}
    unreached = _unreached(known, marked, reports)
    if names := [n for n in sites if unreached[n] and sites[n].store.release not in withheld]:
        yield f"Some marks of {listed(names)} have nowhere to go in the LMS."
    if any(entry.obstacle == NO_MARK for _, entry in unsent):
        yield "The LMS holds marks that are no longer given here."
    if any(report.column.release and not report.name for report in reports):
        yield "A column in the LMS is for an assignment that is not served here."
    places = [(report.column.context, report.name) for report in reports if report.name]
    if len(set(places)) < len(places):
        yield "Two columns in the LMS get the same marks."
