"""Steps of problems whose rigidities, lengths and loads are multiples of their symbols."""

import re
from dataclasses import replace
from functools import cache

import pytest

import grader
from grader.bank.steps.variants import prescribed, with_steps
from tests.marking.stepped import lost, stepped


def with_plain_rigidity(variant):
    """As sheets once printed it."""
    own = re.compile(r"(\d )?E I(_\{1\})? v")
    parts = (replace(part, prompt=own.sub("EIv", part.prompt)) for part in variant.parts)
    return replace(variant, parts=tuple(parts))


def cover_plated(method):
    """M = -112 + 124x - 24x^2 in kN and m, and AC has twice the rigidity of CB."""
    sizes = {"E": "200 GPa", "I": "100e6 mm^4", "I_1": "200e6 mm^4"}
    return stepped("propped-stepped", method, q="48 kN/m", L="4 m", **sizes)


@cache
def heated():
    """L, 2h and 5EI, with x from the roller: 5EIv'' = R_B x + 5EI alpha (T_2 - T_1)/(2h)."""
    variant = grader.show("temperature-propped", seed=37, form="symbolic")
    assert all(own in variant.statement for own in ("length $L$", "$2 h$", "$5 I$"))
    return with_steps(prescribed(variant, "moment-equation", ()))


def heated_work(times):
    """With a curvature that is so many times the true one."""
    size = f"({times}) E I alpha (T_2 - T_1)"
    return {
        "redundants": "R_B", "moment_1": "R_B x", "conditions": "v(0) = 0, v(L) = 0, v'(L) = 0",
        "C_1": f"-5 {size} L/(8h)", "C_2": "0", "R_B": f"-15 {size}/(4 h L)",
        "R_A": f"15 {size}/(4 h L)", "M_A": f"-15 {size}/(4h)",
    }  # fmt: skip


def test_a_prompt_has_the_rigidity_of_its_stretch():
    variant = cover_plated("moment-equation")
    assert r"$E I_{1} v' = \int E I_{1} v''" in variant.part("C_1").prompt
    assert r"$EIv' = \int EIv''" in variant.part("C_3").prompt
    assert r"$5 E I v = \int 5 E I v'" in heated().part("C_2").prompt
    shares = [stepped("frame-canopy").part(name).prompt for name in ("share_1", "share_2")]
    assert "Mm/(2 E I)" in shares[0] and "Mm/EI" in shares[1]


@pytest.mark.parametrize(
    "printed", ["-EI alpha (T_2 - T_1) L/(8h)", "-R_B L^2/10 - EI alpha (T_2 - T_1) L/(2h)"]
)
def test_a_constant_for_a_plain_rigidity_is_right_only_where_the_sheet_has_that(printed):
    old, typed = with_plain_rigidity(heated()), heated_work(1)
    assert lost(heated(), typed) == lost(old, typed) == set()
    assert lost(old, typed | {"C_1": printed}) == set()
    assert lost(heated(), typed | {"C_1": printed}) == {"C_1"}


def test_only_the_constants_beside_a_plain_rigidity_are_scaled():
    typed = {"C_1": "62 kN", "C_2": "-112 kN m", "C_5": "2 C_1", "C_7": "20 kN m^2"}
    old = with_plain_rigidity(cover_plated("load-equation"))
    assert lost(old, typed) == set()
    assert lost(old, typed | {"C_2": "-56 kN m"}) == {"C_2"}
