"""Drawing in a real Chromium, by mouse, by touch and by keyboard. All values are by hand.

`jump` is the beam of tests/marking/test_drawings.py. `peak` is propped, with q = 12 kN/m and
L = 4 m, so M is -qL²/8 at A, zero at L/4, and peaks at 9qL²/128 at 5L/8. `frame` is a post 3 m
tall with an arm of 2 m, and 10 kN at its tip, so M is -20 kN m all the way up the post.
"""

import html
import json
import re
import shutil

import pytest
from playwright.sync_api import expect

import grader
from grader.answers.diagrams.text import read_diagram
from tests.classroom import Classroom
from tests.marking.test_drawings import PROBLEM, SHEAR
from tests.web.audits import PHONE, audit
from tests.web.drawers import Finger, Keys, Mouse
from tests.web.visitors import PASSWORD, beam_file, served_here

FRAME = """
title: A post with an arm
mirror: false
statement: A frame.
structure:
  points: {A: [0, 0], B: [0, h], C: [b, h]}
  beams: [{through: [A, B], EI: E*I}, {through: [B, C], EI: E*I}]
  supports: {A: fixed}
  loads: [{type: force, at: C, down: P}]
parameters: {h: {si: 3 m}, b: {si: 2 m}, P: {si: 10 kN}, E: {si: 200 GPa}, I: {si: 4e8 mm^4}}
parts: {M: M.draw}
"""
JUMP = PROBLEM.replace("  N: N.draw\n", "").replace("  M: M.draw\n", "")
PEAK = "A: -24; bulging positive; zero at 1; peak 13.5 at 2.5; B: 0"
SYMBOLS = "A: -qL^2/8; bulging positive; peak 9qL^2/128 at 5L/8; B: 0"
HANDS = pytest.mark.parametrize("hand", [Mouse, Finger, Keys])
JUMP_ALONE = pytest.mark.parametrize("room", ["jump_alone"], indirect=True)
OPTIONS = {Finger: {"viewport": PHONE, "has_touch": True, "is_mobile": True}}


@pytest.fixture(scope="module")
def jump_alone(tmp_path_factory):
    """A short page, for the tests that load it again and again."""
    room = Classroom(tmp_path_factory.mktemp("jump"))
    room.write_problem("jump", JUMP)
    room.set(["jump"]).enrol(["ann"]).generate(solutions="none")
    return room.folder


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    room = Classroom(tmp_path_factory.mktemp("drawings"))
    room.write_problem("jump", JUMP)
    room.write_problem("peak", beam_file() | {"mirror": False, "parts": {"M": "M.draw"}})
    room.write_problem("frame", FRAME)
    problems = ["jump", {"id": "peak", "diagrams": "draw"}]
    problems.append({"id": "peak", "name": "symbols", "form": "symbolic"})
    problems.append({"id": "frame", "plot_sagging": "tension-side"})
    room.set(problems).enrol(["ann"]).generate(solutions="none")
    return room.folder


@pytest.fixture
def room(request, tmp_path, monkeypatch):
    course = request.getfixturevalue(getattr(request, "param", "course"))
    monkeypatch.setenv("BEAMGRADER_PASSWORD", PASSWORD)
    monkeypatch.delenv("BEAMGRADER_DATABASE", raising=False)
    return Classroom(shutil.copytree(course, tmp_path / "course"))


@pytest.fixture
def server(room):
    room.policy.write_text("due: 2099-03-01\ntime_zone: UTC\nweb: {practice: solutions}")
    with served_here(room) as found:
        found.link = found.links["ann"]
        yield found


@pytest.fixture(scope="module")
def offline(chromium):
    """One window for the tests of the sheet, as a new one costs more than most of them."""
    context, faults = chromium.new_context(offline=True), []
    context.on("weberror", lambda fault: faults.append(fault.error))
    context.on("console", lambda said: "Content Security" in said.text and faults.append(said.text))
    context.on("dialog", lambda dialog: dialog.accept())
    yield context.new_page(), faults
    context.close()


@pytest.fixture
def sheet(offline, room):
    page, faults = offline
    faults.clear()
    page.goto((room.release / "students" / "ann.html").as_uri())
    yield page
    page.evaluate("localStorage.clear()")
    assert faults == []


def submitted(drawer, number):
    """What the page then says of the part."""
    button = drawer.page.get_by_role("button", name=f"Submit problem {number}")
    with drawer.page.expect_navigation():
        button.click()
    return drawer.page.locator(f"#{drawer.box.get_attribute('id')}-state")


def draw_shear(drawer):
    drawer.set("V at A", "31")
    drawer.set("V at C", "15")
    drawer.set("V at B", "-17")
    for stretch in ("A–C", "C–B"):
        drawer.choose(stretch)
        drawer.press("Straight")


def add_jump(drawer):
    drawer.choose("C")
    drawer.press("Jump here")
    drawer.set("V just after C", "-1")


def draw_moment(drawer, first, peak, x):
    drawer.set("M at A", first)
    drawer.set("M at B", "0")
    drawer.choose("A–B")
    drawer.press("Bulging positive")
    drawer.press("Add a peak")
    drawer.set("Peak 1 in A–B", peak)
    drawer.fill("Peak 1: x from A", x)


@HANDS
@JUMP_ALONE
def test_a_wrong_diagram_and_then_the_right_one(visit, server, hand):
    page = visit(server.link, **OPTIONS.get(hand, {}))
    drawer = hand(page, "p1-V")
    draw_shear(drawer)
    expect(drawer.box).to_have_value("A: 31; straight; C: 15; straight; B: -17")
    expect(submitted(drawer, 1)).to_contain_text("shear jumps under a force")
    add_jump(drawer)
    expect(drawer.box).to_have_value(SHEAR)
    if hand is not Keys:  # They end at the mouse's page.
        audit(page, f"drawing-{hand.__name__.lower()}")
    expect(submitted(drawer, 1).locator(".verdict.right")).to_be_visible()

    expect(drawer.root.get_by_role("img", name=f"Your diagram: {SHEAR}")).to_be_visible()
    expect(drawer.root.get_by_role("button")).to_have_count(0)
    (Finger if hand is Finger else Mouse)(page, "p1-V").drag("V at A", 0, 90)
    expect(drawer.box).to_have_value(SHEAR)


@HANDS
def test_a_peak_formulas_a_frame_and_a_free_body(visit, server, hand):
    page = visit(server.link, **OPTIONS.get(hand, {}))
    body, peak, symbols, frame = (hand(page, box) for box in ("p1-body", "p2-M", "p3-M", "p4-M"))
    body.choose("A")
    for way in ("Down", "Up", "Left", "Counterclockwise"):
        body.press(way)
    if hand is Keys:
        body.choose("B")
        body.press("Up")
    else:
        body.drag("Point B", 5, -40)
    expect(body.box).to_have_value("A: up, left, ccw; B: up")

    draw_moment(peak, "-24", "13.5", "2.5")
    peak.press("Add a zero crossing")
    page.keyboard.type("1")
    draw_moment(symbols, "-qL^2/8", "9qL^2/128", "5L/8")
    for drawer in (peak, symbols):
        (left, start), (x, top), (end, axis) = (
            drawer.root.get_by_title(grip).evaluate("g => [g.offsetLeft, g.offsetTop]")
            for grip in ("M at A", "Peak 1", "M at B")
        )
        assert (axis - top) / (start - axis) == pytest.approx(9 / 16, abs=0.03)
        assert (end - x) / (end - left) == pytest.approx(3 / 8, abs=0.01)

    # On the tension side, a positive moment is to the right of the post and under the arm.
    frame.set("M at A", "-20", positive=(35, 0))
    frame.choose("A–B")
    frame.press("Constant")
    frame.set("M at B of BC", "-20", positive=(0, 35))
    frame.set("M at C", "0", positive=(0, 35))
    frame.choose("B–C")
    frame.press("Straight")
    expect(frame.box).to_have_value("A: -20; constant; B: -20 | B: -20; straight; C: 0")
    expect(peak.box).to_have_value(PEAK)
    expect(symbols.box).to_have_value(SYMBOLS)
    if hand is Mouse:  # The others end at the same page, with the same text to submit.
        audit(page, "drawings")
        for number, drawer in enumerate((body, peak, symbols, frame), 1):
            expect(submitted(drawer, number).locator(".verdict.right")).to_be_visible()


def test_a_finger_scrolls_the_page_except_on_a_grip(visit, server):
    page = visit(server.link, **OPTIONS[Finger])
    drawer = Finger(page, "p2-M")
    x, y = drawer.centre("M at A")
    before = page.evaluate("scrollY")
    drawer.swipe(x + 120, y, 0, -100)
    assert page.evaluate("scrollY") > before
    expect(drawer.box).to_have_value("")
    sizes = page.locator(".drawing :is(button, input, .grip)").evaluate_all(
        "all => all.map((node) => Math.min(node.offsetWidth, node.offsetHeight))"
    )
    assert min(sizes) >= 44


def test_enter_goes_on_and_the_draft_is_kept(visit, server, campus):
    page = visit(server.link)
    drawer = Keys(page, "p2-M")
    drawer.set("M at A", "-24")
    with page.expect_response("**/draft/*"):
        for key in ("Enter", "Enter", "Control+z", "Control+y"):
            page.keyboard.press(key)
    assert campus.store.drafts("ann") == {"peak": {"M": "A: -24; constant; B: -24"}}
    expect(page.locator("#outcome")).to_have_count(0)
    page.reload()
    expect(drawer.tab("B")).to_have_accessible_name("Point B: -24")


def test_a_drag_gives_only_a_side_and_can_be_undone(sheet):
    drawer = Mouse(sheet, "p2-M")
    drawer.drag("M at A", 0, 40)
    expect(drawer.box).to_have_value("A: -; ?; B: ?")
    sheet.keyboard.type("24")
    drawer.drag("M at A", 0, -20)
    expect(drawer.box).to_have_value("A: -24; ?; B: ?")
    drawer.drag("M at A", 0, -64)
    expect(drawer.box).to_have_value("A: 0; ?; B: ?")
    for text in ("A: -24; ?; B: ?", "A: -; ?; B: ?", ""):
        drawer.press("Undo")
        expect(drawer.box).to_have_value(text)
    drawer.press("Redo")
    expect(drawer.box).to_have_value("A: -; ?; B: ?")


@JUMP_ALONE
def test_text_that_cannot_be_shown_is_never_changed(sheet):
    drawer = Mouse(sheet, "p1-V")
    for text in (
        "A: 31; wavy; C: 15",
        "A: 1; C: 2 | B: 5",
        "A: 1; line; B: 2",
        "A: 1; straight",
        "<b>A</b>",
    ):
        drawer.box.fill(text)
        expect(drawer.root.get_by_role("status")).to_contain_text("kept as you typed it")
        drawer.drag("V at C", 0, 40)
        expect(drawer.box).to_have_value(text)
    drawer.press("Clear")
    drawer.press("Undo")
    expect(drawer.box).to_have_value("<b>A</b>")
    drawer.box.fill(SHEAR)
    drawer.choose("A")
    drawer.root.get_by_role("textbox").fill("3; B: 5")
    expect(drawer.root.get_by_role("status")).to_contain_text("not one value")
    expect(drawer.box).to_have_value(SHEAR)


def test_a_locked_part_offers_no_way_to_go_on_drawing(visit, server):
    drawer = Mouse(visit(server.link), "p2-M")
    drawer.box.fill("A: -24; wavy; B: 0")
    expect(drawer.root.get_by_role("status")).to_contain_text("press Undo or Clear")
    drawer = Mouse(drawer.page, "p1-V")
    drawer.box.fill("A: 31; straight; C: 15 to -1; straight; B: -17")
    submitted(drawer, 1)
    drawer.box.evaluate("box => { box.value = 'wavy'; box.dispatchEvent(new Event('input')); }")
    expect(drawer.root.get_by_role("status")).to_have_text(re.compile(r"still your answer\.$"))


@JUMP_ALONE
def test_a_free_body_that_cannot_be_shown_is_never_changed(sheet):
    drawer = Mouse(sheet, "p1-body")
    for text in ("A, B: up", "A: up, down", "D: up"):
        drawer.box.fill(text)
        drawer.drag("Point C", 0, 40)
        expect(drawer.box).to_have_value(text)
    drawer.box.fill("B ↑; A vertical and clockwise")
    drawer.drag("Point C", 0, 40)
    expect(drawer.box).to_have_value("A: up, cw; C: down; B: up")


def test_rewritten_text_means_to_the_marker_what_was_typed(sheet):
    beam, frame = [("A", "C", "B")], [("A", "B"), ("B", "C")]
    for box, members, text in [
        ("p1-V", beam, "A: 0 to 31 kN, linear, C = 15000 N -> -1 kN, linear, B: -17 to 0"),
        ("p1-V", beam, "B: -17; straight; C: -1 to 15; straight; A: 31"),
        ("p1-V", beam, "V_A = 5; concave down; 0 at x = 2.09 m and 3; max of 7 @ 1; C −3."),
        ("p1-V", beam, "C: +; peak; valley; B: 1,5"),
        ("p1-V", beam, "at A: 2; peak at 1: 9; zeros at 2, 3; V(C) = 4, -1; parabola; B: 2"),
        ("p1-V", beam, "A: <i>1</i>; curved; C: ? to 2"),
        ("p1-V", beam, "A: 31 straight zero at 3 C: 15 to -1 constant; B: -1"),
        ("p4-M", frame, "A: 1; hill; B: 2 to 3; flat; C: 4"),
        ("p4-M", frame, "C: 4; straight; B: 3 | A: 1; bulging -; B: 2"),
    ]:
        drawer = Mouse(sheet, box)
        drawer.box.fill(text)
        drawer.choose("A–C" if members is beam else "A–B")
        drawer.press("Add a zero crossing")
        drawer.root.get_by_role("button", name="Remove zero").last.click()
        written = drawer.box.input_value()
        found, meant = (
            read_diagram(t, members, positive_up=members is beam) for t in (written, text)
        )
        assert written != text
        assert {segment: found[segment] for segment in meant} == meant


def test_the_sheet_keeps_saves_and_clears_a_drawing(sheet, room, tmp_path):
    drawer = Mouse(sheet, "p1-V")
    draw_shear(drawer)
    add_jump(drawer)
    sheet.reload()
    expect(drawer.tab("C")).to_have_accessible_name("Point C: 15 to -1")
    expect(sheet.locator(".warning")).to_have_count(0)
    audit(sheet, "drawing-sheet")
    with sheet.expect_download() as download:
        sheet.get_by_role("button", name="Save answers").click()
    download.value.save_as(saved := tmp_path / "ann-answers.txt")
    marks = grader.grade(room.release, saved).students[0].marks
    assert [(m.problem, m.part) for m in marks if m.verdict == "correct"] == [("jump", "V")]
    (copy := tmp_path / "copy.html").write_text(sheet.content(), "utf-8")

    sheet.get_by_role("button", name="Clear answers").click()
    expect(drawer.tab("C")).to_have_accessible_name("Point C: not set")
    expect(drawer.button("Undo")).to_be_disabled()
    sheet.locator("#file").set_input_files(saved)
    expect(drawer.tab("C")).to_have_accessible_name("Point C: 15 to -1")
    sheet.goto(copy.as_uri())
    expect(drawer.tab("C")).to_have_accessible_name("Point C: 15 to -1")


def test_practice_has_the_editor_and_the_box_works_without_it(visit, server):
    page = visit(server.link, java_script_enabled=False)
    drawer = Mouse(page, "p1-V")
    expect(drawer.root).to_be_hidden()
    drawer.box.fill(SHEAR)
    expect(submitted(drawer, 1).locator(".verdict.right")).to_be_visible()
    page = visit(server.link)
    page.get_by_role("link", name="Practise problem 2").click()
    drawer = Mouse(page, page.locator(".drawing").first.get_attribute("data-box"))
    drawer.root.get_by_role("textbox").fill("7")
    expect(drawer.box).to_have_value(re.compile("^.: 7; "))


def test_a_sloping_cable_offers_a_force_along_it_at_every_point(chromium, tmp_path):
    problem = beam_file() | {"mirror": False, "parts": {"body": "free-body.draw"}}
    problem["structure"] = {
        "points": {"A": 0, "B": "L", "D": [0, "L/2"]},
        "beams": [{"through": ["A", "B"], "EI": "E*I"}],
        "supports": {"A": "pin", "D": "pin"},
        "links": {"stay": {"type": "cable", "ends": ["B", "D"], "EA": "1000*E*I/L^2"}},
        "loads": [{"type": "distributed", "from": "A", "to": "B", "down": "q"}],
    }
    room = Classroom(tmp_path)
    room.write_problem("stayed", problem)
    room.set(["stayed"]).enrol(["ann"]).generate(solutions="none")
    with chromium.new_page() as page:
        page.goto((room.release / "students" / "ann.html").as_uri())
        drawer = Mouse(page, "p1-body")
        for point in "AB":
            drawer.choose(point)
            drawer.press("Along a link or roller")
        expect(drawer.box).to_have_value("A: along; B: along")
        shaft = drawer.root.locator(".reaction path:not(.head)").last.get_attribute("d")
    x, y, end_x, end_y = map(float, re.findall(r"[\d.]+", shaft))
    assert end_x < x
    assert end_y < y


def test_the_source_holds_only_the_figure_and_the_units(campus):
    page = campus.student().get("/").text
    body, shear = (json.loads(html.unescape(s)) for s in re.findall('settings="(.*?)"', page)[:2])
    assert set(body) == {"points", "at", "arms", "links"}
    assert set(shear) == {
        "component", "members", "on_tension_side", "xs", "axes", "bodies", "origins",
        "unit", "length_unit", "unit_size", "length_size", "units",
    }  # fmt: skip
    assert shear["xs"] == [[0, 4, 8]]
    figure = re.search(r'(?s)class="drawing-figure">.*?<desc>(.*?)</desc>', page)[1]
    assert "16 kN" in figure.replace("\xa0", " ")
    assert "support" not in figure
