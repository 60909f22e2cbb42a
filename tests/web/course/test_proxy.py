"""Whose requests count towards a limit, behind a proxy and without one."""

import pytest

from grader.errors import InputError
from grader.web.rate_limits import RequestCounts
from tests.web.course.school import School

CASES = [
    # Two requests, each as its sender and its X-Forwarded-For; and whether they are one client's.
    (("10.0.0.5", "192.0.2.1"), ("10.0.0.5", "192.0.2.2"), False),
    (("10.0.0.5", "192.0.2.1"), ("::1", "192.0.2.1"), True),
    (("10.0.0.5", "192.0.2.1"), ("192.0.2.1", ""), True),
    (("192.0.2.9", "192.0.2.1"), ("192.0.2.9", "192.0.2.2"), True),
    (("192.0.2.9", "192.0.2.1"), ("192.0.2.1", ""), False),
    (("10.0.0.5", "1.1.1.1, 192.0.2.1"), ("10.0.0.5", "2.2.2.2, 192.0.2.1"), True),
    (("10.0.0.5", "192.0.2.1, 10.0.0.6"), ("10.0.0.5", "192.0.2.2, 10.0.0.6"), False),
    (("10.0.0.5", "192.0.2.1:4001"), ("10.0.0.5", "192.0.2.1:4002"), True),
    (("::ffff:10.0.0.5", "::ffff:192.0.2.1"), ("10.0.0.5", "192.0.2.1"), True),
    (("10.0.0.5", "[2001:db8::1]:4001"), ("10.0.0.5", "2001:db8::2"), True),
    (("10.0.0.5", "2001:db8:0:1::1"), ("10.0.0.5", "2001:db8:0:2::1"), False),
    (("10.0.0.5", "192.0.2.1, unknown"), ("10.0.0.5", ""), True),
]


def test_only_a_named_proxy_is_believed(folder, monkeypatch):
    monkeypatch.setattr("grader.web.guards.PER_MINUTE", {"stranger": 1})
    client = School(folder, proxy=["10.0.0.0/24", "::1"]).app.test_client()
    for minute, (*requests, is_one_client) in enumerate(CASES, 30_000_000):
        monkeypatch.setattr("time.time", lambda minute=minute: 60 * minute)
        statuses = [
            client.get(
                "/s/guess", headers={"X-Forwarded-For": hops}, environ_base={"REMOTE_ADDR": sender}
            ).status_code
            for sender, hops in requests
        ]
        assert statuses == [403, 429 if is_one_client else 403], requests


def test_by_default_nobody_is(school, monkeypatch):
    monkeypatch.setattr("grader.web.guards.PER_MINUTE", {"stranger": 1})
    monkeypatch.setattr("time.time", lambda: 1_800_000_000)
    headers = ({"X-Forwarded-For": f"192.0.2.{number}"} for number in (1, 2))
    client = school.app.test_client()
    assert [client.get("/s/guess", headers=own).status_code for own in headers] == [403, 429]


@pytest.mark.parametrize("proxy", ["localhost", "*", "10.0.0.5/24", "10.0.0.1,10.0.0.2", ""])
def test_a_proxy_that_is_no_address_is_refused(folder, proxy):
    with pytest.raises(InputError, match="IP address or a network"):
        School(folder, proxy=[proxy])


def test_many_clients_keep_separate_counts():
    counts, names = RequestCounts(), [f"student s{number}" for number in range(20_000)]
    assert {counts.add(1, name) for name in names} == {1}
    assert {counts.add(1, name) for name in names} == {2}
    assert {counts.add(2, name) for name in names} == {1}
