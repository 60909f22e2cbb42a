"""Shared by the tests of steps and help on the web. All values are by hand.

The propped beam has q = 12 kN/m, L = 4 m and EI = 20,000 kN*m^2, so R_B = 18 kN, R_A = 30 kN and
M_A = 24 kN*m. As a cantilever its tip drops qL^4/8EI = 19.2 mm, and rises L^3/3EI = 1.067 mm/kN.
As a simple beam it turns qL^3/24EI = 0.0016 rad at A. Each result is worth 4 points, as is each
displacement and equation of `marked`.
"""

import html
import re

import grader
from tests.classroom import Classroom
from tests.web.visitors import beam_file, text_of

RIGHT = {"R_B": "18 kN", "R_A": "30 kN", "M_A": "24 kN*m"}
WORKING = {
    "redundants": "R_B",
    "delta_10": "-19.2 mm",
    "delta_11": "1.067 mm/kN",
    "compatibility_1": "delta_10 + delta_11 R_B = 0",
}
POINTS = "problems: {beam: {points: 12}, marked: {points: 27}}\n"


def propped(**changes):
    return beam_file() | {"parts": {"R_B": "B.Fy", "R_A": "A.Fy", "M_A": "A.M"}} | changes


def course(folder, problem=None, others=()):
    room = Classroom(folder)
    room.write_problem("beam", problem or propped())
    marked = {"id": "beam", "name": "marked", "steps": True, "points": 27}
    room.set([{"id": "beam", "points": 12}, marked, *others]).enrol(["ann", "bob"])
    room.generate(solutions="none")
    return room


def open_steps(visitor, problem="beam"):
    cost = re.search(rf'formaction="/steps/{problem}" name="cost" value="(.*?)"', page_of(visitor))
    return text_of(visitor.post(f"/steps/{problem}", cost=cost[1]))


def page_of(visitor):
    return visitor.get("/").text


def hint_on_offer(visitor, step, problem):
    found = re.search(rf'"/hint/{problem}/{step}" name="hint" value="(.*?)"', page_of(visitor))
    return found and html.unescape(found[1])


def take_hints(visitor, step, problem="marked", most=9):
    """Until none is on offer. Gives the page's text."""
    for _ in range(most):
        if token := hint_on_offer(visitor, step, problem):
            visitor.post(f"/hint/{problem}/{step}", hint=token)
    return text_of(visitor.get("/"))


def scores(room, problem, *hand_ins):
    """Ann's, by `grade`, for the parts that earn something."""
    room.graded = grader.grade(room.release, hand_ins, room.out)
    marks = room.graded.students[0].of_problem(problem)
    return {mark.part: float(mark.score) for mark in marks if mark.score}
