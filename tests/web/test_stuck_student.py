"""A stuck student in a real Chromium, through steps and hints to the right answer."""

import pytest
from playwright.sync_api import expect

from tests.web.audits import PHONE, audit
from tests.web.stepped_course import POINTS, scores
from tests.web.visitors import PASSWORD, served_here


@pytest.fixture
def server(stepped):
    stepped.set_policy(POINTS + "reveal: solutions\nweb: {steps_cost: 25%}")
    with served_here(stepped.room) as found:
        yield found


def test_through_steps_and_hints_to_the_answer(visit, server, stepped):
    page = visit(server.links["ann"])
    problem = page.locator("#problem-1")

    def enter(part, text, told):
        page.locator(f"#p1-{part}").fill(text)
        page.locator(f"#p1-{part}").press("Enter")
        expect(page.locator(f"#p1-{part}-state")).to_contain_text(told, timeout=60_000)

    page.locator("#p1-R_A").fill("3 kN")
    enter("R_B", "24 kN", "Incorrect.")
    expect(page.locator("#p1-R_A-state")).to_contain_text("5 attempts left")
    expect(page.locator("#p1-R_A")).to_have_value("3 kN")
    problem.get_by_text("Stuck?").click()
    audit(page, "steps-offer")
    page.get_by_role("button", name="Open the steps of problem 1 for 25%").click()
    enter("degree", "1", "Correct.")
    enter("redundants", "R_B, M_A", "leaves a mechanism")
    expect(problem.get_by_text("it can move as the broken line shows")).to_be_visible()
    audit(page, "steps-mechanism")
    enter("redundants", "M_A", "Correct.")
    for number, words in enumerate(("Sketch how it bends", "a simple beam", "In all"), 1):
        problem.get_by_role("button", name=f"Hint {number} for delta_10").click()
        expect(page.locator("#outcome")).to_contain_text(words, timeout=60_000)
        expect(page.locator("#outcome")).to_be_focused()
    # A plain number is readable only because the redundant is a moment.
    page.locator("#p1-delta_10").fill("-0.0016")
    expect(page.locator("#p1-delta_10-read math")).to_be_visible()
    enter("delta_10", "-0.0016", "Correct.")
    enter("delta_11", "L/3EI", "Correct.")
    enter("compatibility_1", "R_A + R_B = qL", "equation of equilibrium")
    for number in (1, 2, 3):
        problem.get_by_role("button", name=f"Hint {number} for compatibility_1").click()
    enter("compatibility_1", "delta_10 + delta_11 M_A = 0", "Correct.")
    for part, text in (("M_A", "24 kN*m"), ("R_B", "18 kN"), ("R_A", "30 kN")):
        enter(part, text, "Correct.")
    expect(page.get_by_text("Your mark: 9 out of 39")).to_be_visible()
    for number in (1, 2):
        page.locator("#problem-2").get_by_role("button", name=f"Hint {number} for degree").click()
    page.get_by_text("The last hint for").click()
    audit(page, "steps-solved")
    page.get_by_role("link", name="Solution 1 with your redundant").click()
    expect(page.get_by_text("Let A rotate")).to_be_visible(timeout=60_000)
    assert scores(stepped.room, "beam") == {"R_B": 3, "R_A": 3, "M_A": 3}

    page = visit(server.address + "/instructor/")
    page.get_by_label("Password").fill(PASSWORD)
    page.keyboard.press("Enter")
    expect(page.get_by_text("1 opened, 8 hints")).to_be_visible()
    audit(page, "steps-progress")
    page.get_by_role("link", name="ann").click()
    audit(page, "steps-student")


def test_without_javascript_enter_spends_no_attempt(visit, server, stepped):
    page = visit(server.links["ann"], java_script_enabled=False, viewport=PHONE)
    page.locator("#p2-R_A").fill("3 kN")
    page.locator("#p2-degree").fill("1")
    page.locator("#p2-degree").press("Enter")
    expect(page.locator("#outcome")).to_contain_text("Your draft is saved")
    assert (stepped.store.history("ann"), stepped.store.all_help()) == ([], [])
    page.get_by_role("button", name="Hint 1 for degree").click()
    expect(page.locator("#outcome")).to_contain_text("free-body diagram")
    expect(page.locator("#p2-R_A")).to_have_value("3 kN")
