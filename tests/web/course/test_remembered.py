"""What a server remembers or reads from the disk must be what it would work out afresh."""

import pytest

import grader
from grader.course.release import ReleaseFolder
from grader.course.release_file import load_release
from grader.database.totals import class_totals
from grader.web.visits import present_time
from tests.classroom import Classroom, write_csv
from tests.web.course.school import School
from tests.web.visitors import beam_file, text_of


def forbid_drawing(monkeypatch):
    monkeypatch.setattr("grader.publishing.figures.figure_of", lambda _: pytest.fail("it drew"))


def test_a_cold_server_shows_the_figures_that_generate_drew(folder, monkeypatch):
    forbid_drawing(monkeypatch)
    assert "<svg" in School(folder).student().get("/a/hw1/").text


def test_lost_figures_are_drawn_for_a_request_and_put_back_in_the_background(school, monkeypatch):
    def figure(server):
        page = server.student().get("/a/hw1/").text
        return page[page.index("<svg") : page.index("</svg>")]

    before = figure(School(school.folder))
    ReleaseFolder(school.folder / "hw1").drawings.write_text("damaged")
    assert figure(school) == before
    school.background.draw_statements()
    forbid_drawing(monkeypatch)
    assert figure(School(school.folder)) == before


def test_one_copy_shows_at_once_what_is_changed_through_another(folder, database):
    first, second = School(folder, database), School(folder, database)
    ann, staff = second.student(), first.instructor()

    def shows(mark):
        assert f"{mark} / 10" in text_of(ann.get("/"))
        assert f"{mark} out of 10" in text_of(ann.get("/a/hw1/"))
        assert second.gradebook(staff)["ann"]["hw1"] == mark  # This saves the total.

    first.submit("ann", R_B="18 kN")
    shows("2.5")
    first.submit("ann", d="0.85 mm down")  # 2.2% more than the key
    shows("2.5")
    first.set_policy("tolerance: 3%")
    shows("5")
    staff.post("/a/hw1/instructor/override", student="ann", problem="beam", part="R_B", score="1")
    shows("3.5")
    (kept := folder / "hw1/instructor/hand-ins/upload-1/inner").mkdir(parents=True)
    for answer, mark in (("30 kN", "6"), ("1234 kN", "3.5")):
        write_csv(kept / "answers.csv", grader.KeyRow._fields, [("ann", "beam", "R_A", answer)])
        shows(mark)


def test_the_background_leaves_the_totals_of_those_still_at_work(school, clock, monkeypatch):
    school.submit("ann", R_B="18 kN")
    clock("2020-01-01T00:00")
    school.submit("bob", R_B="18 kN")
    monkeypatch.setattr("grader.web.course.totals.now", present_time)
    school.background.update_totals()
    assert set(class_totals(school.course.site("hw1").store)) == {"ann", "cy"}


@pytest.mark.parametrize("form", ["numeric", "symbolic"])
def test_a_release_read_beside_its_earlier_state_is_the_one_read_alone(tmp_path, form):
    room, beam = Classroom(tmp_path), beam_file()
    room.write_problem("beam", beam)
    room.set([{"id": "beam", "form": form}]).enrol(["ann"]).generate(solutions="none")
    folder = ReleaseFolder(room.release)
    states = [load_release(folder)]
    room.enrol(["ann", "bob"]).generate(solutions="none")
    states.append(load_release(folder, states[-1]))
    assert states[-1].variants.references == load_release(folder).variants.references
    room.write_problem("beam", beam | {"parts": beam["parts"] | {"R_B": "A.M"}})
    room.generate(solutions="none", force=True)
    found = load_release(folder, states[-1]).variants.references
    assert found == load_release(folder).variants.references != states[-1].variants.references
