"""Times as exports write them. 17 February 2027 is a Wednesday."""

from zoneinfo import ZoneInfo

import pytest

from grader.handins.times import read_time, times_together


@pytest.mark.parametrize(
    "text",
    [
        "Wednesday, 17 February 2027, 3:05 PM",
        "miércoles, 17 de febrero de 2027, 15:05",
        "17 de feb. de 2027 3:05 p. m.",
        "mercredi 17 février 2027, 15:05",
        "17 févr. 2027 15 h 05",
        "woensdag, 17 februari 2027, 15:05",
        "dimecres, 17 de febrer 2027, 15:05",
        "Mittwoch, 17. Februar 2027, 15:05",
        "onsdag, 17 februari 2027, 3:05 em",
        "den 17 februari 2027 kl. 15.05",
        "keskiviikko 17. helmikuuta 2027, 15.05",
        "quarta-feira, 17 fev. 2027, 15:05",
        "mercoledì, 17 febbraio 2027, 15:05",
        "środa, 17 lutego 2027, 15:05",
        "Středa, 17. února 2027, 15.05",
        "2027. február 17., szerda, 15:05",
        "среда, 17 февраля 2027, 15:05",
        "Τετάρτη, 17 Φεβρουαρίου 2027, 3:05 μμ",
        "17 Şubat 2027, Çarşamba, 3:05 ÖS",
        "الأربعاء، ١٧ فبراير ٢٠٢٧، ٣:٠٥ م",
        "2027年 02月 17日(水曜日) 15:05",
        "2027年02月17日 星期三 下午3:05",
        "2027. 2. 17 오후 3:05:00",
        "Thứ Tư, 17 tháng 2 2027, 3:05 PM",
        "2027-02-17T15:05:00",
        "17-Feb-27 15:05",
    ],
)
def test_a_time_in_any_language(text):
    assert str(times_together([text]).get(text)) == "2027-02-17 15:05:00"


@pytest.mark.parametrize(
    ("text", "day"),
    [
        ("mar., 2 feb. 2027, 10:00", "02-02"),
        ("mardi 2 mars 2027, 10:00", "03-02"),
        ("środa, 17 listopada 2027, 10:00", "11-17"),
        ("nedjelja, 17. listopada 2027., 10:00", "10-17"),
    ],
)
def test_a_word_with_two_meanings(text, day):
    assert f"{read_time(text, day_first=True):%m-%d}" == day


@pytest.mark.parametrize(
    ("zone", "offset"),
    [
        ("GMT-0500 (EST)", "-0500"),
        ("GMT+0100 (heure normale d’Europe centrale)", "+0100"),
        ("GMT+0530 (India Standard Time)", "+0530"),
        ("GMT-5", "-0500"),
        ("UTC−03:30", "-0330"),
        ("+08", "+0800"),
        ("EST", "-0500"),
        ("uur CET", "+0100"),
        ("America/Chicago", "-0600"),
        ("Eastern Standard Time", "-0500"),
    ],
)
def test_a_zone(zone, offset):
    found = read_time(f"Wed Feb 17 2027 01:30:00 {zone}", day_first=False)
    assert f"{found:%d %H:%M %z}" == f"17 01:30 {offset}"


def test_an_abbreviation_with_several_meanings_must_be_the_policys():
    text = "Feb 17, 2027 1:30 AM CST"
    assert times_together([text], ZoneInfo("America/Chicago"))[text].hour == 1
    assert times_together([text], ZoneInfo("Europe/Paris")) == {}


@pytest.mark.parametrize(
    "text",
    [
        "3/4/2027 10:00",
        "30 February 2027, 10:00",
        "17 Blorp 2027, 10:00",
        "17 February, 10:00",
        "17 February 2027, 25:00",
        "17 February 2027 1000",
        "17 กุมภาพันธ์ 2570, 10:00",
        "yesterday",
    ],
)
def test_a_doubtful_time_is_not_guessed(text):
    assert times_together([text]) == {}
