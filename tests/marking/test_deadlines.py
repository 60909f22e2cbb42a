"""The edges of a deadline and its grace, worked by hand. Work is due at 12:00:00 UTC."""

from datetime import datetime, timezone
from fractions import Fraction
from zoneinfo import ZoneInfo

import pytest

from grader.course.deadlines import Deadline
from grader.course.policy import read_policy
from grader.documents import parse_document
from grader.errors import InputError
from grader.marking.disclosure import disclosure
from tests.marking.test_course import attempt, marks

DUE = "due: 2027-03-01 12:00:00\ntime_zone: UTC\n"
GRACE = DUE + "late: {penalty: 10%, per: hour, grace_minutes: 90}\n"


def deadline(policy):
    return read_policy(parse_document(policy, "policy.yaml"), {}).deadline


def at(clock):
    return datetime.fromisoformat(f"2027-03-01T{clock}").replace(tzinfo=timezone.utc)


@pytest.mark.parametrize(
    ("clock", "score", "notices"),
    [
        ("12:00:01", 10, []),
        ("13:30:00", 10, []),
        # Past the grace, the hours count from 12:00.
        ("13:30:01", 8, ["late"]),
        ("14:00:00", 8, ["late"]),
        ("14:00:01", 7, ["late"]),
    ],
)
def test_the_grace_forgives_lateness_but_does_not_shorten_it(clock, score, notices):
    found = marks([attempt(time=f"2027-03-01T{clock}")], GRACE)
    assert (found.score, [notice.code for notice in found.notices]) == (score, notices)
    assert found.submitted == at(clock).replace(tzinfo=None)


def test_an_extension_has_the_same_grace():
    files = GRACE, "extensions: {a: 2027-03-01 15:00:00}"
    assert marks([attempt(time="2027-03-01T16:30:00")], *files).score == 10
    assert marks([attempt(time="2027-03-01T16:30:01")], *files).score == 8


def test_work_that_is_late_by_an_unknown_time_may_be_within_the_grace():
    found = marks([attempt(late=True)], GRACE)
    assert found.score == 10
    assert "charged 0%, as it may be within" in found.notices[0].message
    capped = marks([attempt(late=True)], DUE + "late: {penalty: 30%, most: 20%}")
    assert capped.score == 8
    assert "charged 20%. Lateness cost 2 (p R 1, p M 1)." in capped.notices[0].message


@pytest.mark.parametrize(
    ("more", "last"),
    [
        ("", "12:00:00"),
        ("late: {grace_minutes: 15}", "12:15:00"),
        ("late: {grace_minutes: 15}\ncloses: 2027-03-01 12:05:00", "12:05:00"),
    ],
)
def test_the_page_is_open_up_to_and_at_its_last_second(more, last):
    found = deadline(DUE + more)
    assert (found.is_open(at(last)), found.is_open(at(last[:-1] + "1"))) == (True, False)


@pytest.mark.parametrize(
    ("late", "last"),
    [
        # The second hour begun costs everything.
        ("{penalty: 50%, per: hour}", "13:00:00"),
        ("{penalty: 50%, per: hour, grace_minutes: 20}", "13:00:00"),
        ("{penalty: 50%, per: hour, grace_minutes: 90}", "13:30:00"),
        ("{penalty: 100%, per: once, grace_minutes: 20}", "12:20:00"),
    ],
)
def test_a_key_is_held_until_lateness_costs_everything(late, last):
    found = deadline(f"{DUE}late: {late}")
    shown = [
        disclosure("answers", found, at(clock), has_answers=True, can_retry=False).shows_key
        for clock in (last, last[:-1] + "1")
    ]
    assert shown == [False, True]


def test_a_tiny_penalty_never_costs_everything():
    assert deadline(DUE + "late: {penalty: 0.000001%}").last_chance is None


def test_times_are_read_with_their_offset_and_shown_in_the_zone():
    for written in ("2027-03-01 12:00:00Z", "2027-03-01 12:00:00 UTC", "2027-03-01 14:00:00+02:00"):
        found = deadline(f"due: {written}\ntime_zone: America/New_York")
        assert (found.due, found.shown(found.due)) == (at("12:00"), "2027-03-01 07:00 EST")


def test_a_penalty_stops_at_the_whole_mark():
    assert deadline(GRACE).penalty_at(at("23:30")) == Fraction(1)


@pytest.mark.parametrize(
    ("policy", "message"),
    [
        ("closes: 2027-03-01", "add a 'time_zone'"),
        (DUE + "late: {penalty: 101%}", "between 0% and 100%"),
        (DUE + "late: {most: 101%}", "between 0% and 100%"),
        (DUE + "late: {grace_minutes: 100001}", "between 0 and 100000"),
    ],
)
def test_a_faulty_deadline_is_refused(policy, message):
    with pytest.raises(InputError, match=message):
        deadline(policy)


def test_without_settings_lateness_costs_nothing_and_has_no_grace_or_limit():
    assert deadline(DUE) == Deadline(at("12:00"), zone=ZoneInfo("UTC"))


def test_a_day_alone_means_its_last_second():
    assert deadline("due: 2027-03-01\ntime_zone: UTC").due == at("23:59:59")


def test_work_is_taken_at_the_very_time_of_closing():
    found = deadline(DUE + "closes: 2027-03-01 12:00:00")
    assert (found.is_closed(at("12:00:00")), found.is_closed(at("12:00:01"))) == (False, True)


@pytest.mark.parametrize(
    ("more", "last"),
    [
        ("late: {penalty: 50%, per: hour, most: 90%}", None),
        ("late: {penalty: 50%, per: hour}\ncloses: 2027-03-01 18:00:00", at("18:00")),
        ("late: {penalty: 100%, per: once}", at("12:00")),
    ],
)
def test_the_last_chance_to_earn_anything(more, last):
    assert deadline(DUE + more).last_chance == last


@pytest.mark.parametrize(("extension", "closes"), [("11:00", "12:00"), ("15:00", "15:00")])
def test_without_a_due_date_an_extension_only_puts_off_the_closing(extension, closes):
    found = deadline("closes: 2027-03-01 12:00:00\ntime_zone: UTC").extended_to(at(extension))
    assert found.closes == at(closes)


def test_an_extension_gives_no_date_to_work_that_has_none():
    assert not Deadline().extended_to(at("12:00")).has_date


@pytest.mark.parametrize(("penalty", "has_end"), [("0.0099995%", True), ("0.0099985%", False)])
def test_late_work_that_earns_for_over_10000_periods_never_ends(penalty, has_end):
    assert bool(deadline(f"{DUE}late: {{penalty: {penalty}}}").last_chance) == has_end


NEW_YORK = "time_zone: America/New_York\nlate: {penalty: 10%}\n"


@pytest.mark.parametrize(
    ("due", "time", "days"),
    [
        # The clocks go back from 02:00 to 01:00 on 7 November 2027.
        ("2027-11-06 23:59", "2027-11-07T23:59:59", 1),
        ("2027-11-06 23:59", "2027-11-08T00:00:00", 2),
        ("2027-11-01 23:59", "2027-11-08T23:30:00", 7),
        ("2027-11-06 01:30", "2027-11-07T01:30:00-05:00", 1),
        ("2027-11-06 01:30", "2027-11-07T01:31:00-05:00", 2),
        ("2027-11-07 01:30", "2027-11-07T01:15:00-05:00", 0),
        ("2027-11-07 01:30", "2027-11-07T01:45:00", 0),
        ("2027-11-07 01:30-04:00", "2027-11-07T01:15:00-05:00", 1),
        # They go forward from 02:00 to 03:00 on 14 March, so 02:30 is read as 03:30.
        ("2027-03-13 23:59", "2027-03-15T00:00:00", 2),
        ("2027-03-13 02:30", "2027-03-14T03:30:00", 1),
        ("2027-03-13 02:30", "2027-03-14T03:31:00", 2),
        ("2027-03-13 02:30", "2027-03-15T02:31:00", 3),
    ],
)
def test_days_go_by_the_calendar(due, time, days):
    found = deadline(f"due: {due}\n{NEW_YORK}")
    assert found.penalty_at(datetime.fromisoformat(time)) == Fraction(days, 10)


def test_hours_go_by_the_time_that_has_passed():
    found = deadline("due: 2027-11-07 00:30\n" + NEW_YORK.replace("}", ", per: hour}"))
    assert found.penalty_at(datetime(2027, 11, 7, 2, 30)) == Fraction(3, 10)


def test_a_day_whose_last_hour_repeats_ends_after_both():
    found = deadline("due: 2018-02-17\ntime_zone: America/Sao_Paulo")
    assert found.due == datetime.fromisoformat("2018-02-17T23:59:59-03:00")


@pytest.mark.parametrize(
    ("due", "closes", "extension", "moved"),
    [
        ("11-01", "11-03", "11-06", "11-08 23:59 EST"),
        ("11-06", "11-08", "11-10", "11-12 23:59 EST"),
        ("03-08", "03-10", "03-13", "03-15 23:59 EDT"),
        ("03-13", "03-15", "03-20", "03-22 23:59 EDT"),
    ],
)
def test_an_extension_moves_the_closing_by_the_calendar(due, closes, extension, moved):
    usual = deadline(f"due: 2027-{due}\ncloses: 2027-{closes}\n{NEW_YORK}")
    extended = usual.extended_to(deadline(f"due: 2027-{extension}\n{NEW_YORK}").due)
    assert extended.shown(extended.closes) == f"2027-{moved}"


@pytest.mark.parametrize(
    ("due", "last"), [("11-01", "11-10 23:59 EST"), ("03-08", "03-17 23:59 EDT")]
)
def test_the_last_day_that_earns_anything_goes_by_the_calendar(due, last):
    found = deadline(f"due: 2027-{due}\n{NEW_YORK}")
    assert found.shown(found.last_chance) == f"2027-{last}"
