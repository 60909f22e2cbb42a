"""Every choice of redundants, worked by finite elements and marked as a student's."""

import random
import re
from itertools import combinations

import numpy
import pytest

from grader.bank.composer import FAMILIES, compose
from grader.bank.derived.variants import draw_variant
from grader.bank.files.library import Library
from grader.bank.steps.variants import prescribed, with_steps
from tests.bank_draws import in_symbols
from tests.marking.force_method import Frame
from tests.marking.stepped import lost, marks_of

LIBRARY = Library()
COMPOSED = [(family, level) for family in FAMILIES for level in (1, 2, 3)]
MOST_CHOICES = 40


class Student:
    """Works a variant with the given redundants, in newtons and metres."""

    def __init__(self, variant, frame, forces):
        self.variant, self.frame, self.forces = variant, frame, forces
        self.signs = numpy.array([sign_of(variant, force) for force in forces])
        self.released = frame.released([force.key for force in forces])
        loaded, unit = self.released.displacements()
        self.table = numpy.column_stack([loaded, unit * self.signs]) * self.signs[:, None]
        offsets, flexibilities = self.released.laws()
        self.laws = numpy.column_stack([offsets * self.signs, flexibilities])
        diagonal = numpy.sqrt(numpy.diag(unit) + numpy.diag(flexibilities))
        sizes = numpy.outer(diagonal, [max(abs(loaded + offsets) / diagonal), *diagonal])
        self.table[abs(self.table) < 1e-9 * sizes] = 0

    def answers(self, slip=None, factor=1.0):
        """`slip` is a displacement's two numbers, or the number of an equation."""
        table, names = self.table.copy(), [force.name for force in self.forces]
        if isinstance(slip, tuple):
            i, j = slip
            table[i - 1, j] *= factor
            table[j - 1, i] = table[i - 1, j] if j else table[j - 1, i]
        equations = table + self.laws
        if isinstance(slip, int):
            equations[slip - 1, 0] *= factor
        typed = {"degree": str(len(names)), "redundants": ", ".join(names)}
        for part in self.variant.parts:
            if part.quantity == "displacement":
                i, j = part.key.indices
                unit = "rad" if self.forces[i - 1].is_moment else "m"
                per = "" if not j else "/(N*m)" if self.forces[j - 1].is_moment else "/N"
                typed[part.id] = f"{table[i - 1, j]:.5g} {unit}{per}"
        for number, (known, *sizes) in enumerate(equations, 1):
            terms = " + ".join(
                f"({size:.5g})*{name}" for size, name in zip(sizes, names, strict=True)
            )
            typed[f"compatibility_{number}"] = f"{terms} = {-known:.5g}"
        found = numpy.linalg.solve(equations[:, 1:], -equations[:, 0])
        typed |= self._results(self.released.solve(found * self.signs)[0])
        return {part.id: typed[part.id] for part in self.variant.parts if part.id in typed}

    def _results(self, results):
        found = {}
        for part in self.variant.results:
            key = part.quantity.removeprefix("-")
            way, key = key.rpartition(".")[2], self.frame.constraint(key) or key
            unit = {
                "u": "m",
                "v": "m",
                "slope": "rad",
                "Fx": "N",
                "Fy": "N",
                "N": "N",
                "R": "N",
            }.get(way, "N*m")
            if key in results and not part.released and "-" not in key:
                found[part.id] = (
                    f"{results[key] * (-1 if part.quantity[0] == '-' else 1):.5g} {unit}"
                )
        return found


def sign_of(variant, force):
    """A part's own sense, or else that of the sheet: a contact counts in compression."""
    if part := next((part for part in variant.results if part.id == force.name), None):
        return -1 if part.quantity.startswith("-") else 1
    link = variant.structure.get("links", {}).get(force.key.removesuffix(".N"), {})
    return -1 if link.get("type") == "contact" else 1


def check_every_choice(variant):
    variant = variant.structure and with_steps(prescribed(variant, "superposition", ()))
    if not variant or not variant.solution:
        return
    frame, generator = Frame(variant), random.Random(variant.problem)
    named = {force.key for force in variant.solution.forces}
    for key in frame.one_way - named:
        del frame.constraints[key]  # It is not engaged with these numbers.
    for point in re.findall(
        r"take the horizontal reaction at \$(\w+)\$ as zero", variant.statement
    ):
        del frame.constraints[f"{point}.Fx"]
    forces = [force for force in variant.solution.forces if frame.constraint(force.key)]
    choices = list(combinations(forces, len(variant.solution.redundants)))
    freedoms, slipped = frame.released([]).freedoms, set()
    for chosen in generator.sample(choices, min(len(choices), MOST_CHOICES)):
        forces = generator.sample(chosen, len(chosen))
        names = ", ".join(force.name for force in forces)
        keys = [frame.constraint(force.key) for force in forces]
        if len(set(keys)) < len(keys) or frame.released(keys).freedoms > freedoms:
            mark = marks_of(variant, {"redundants": names})["redundants"]
            assert (mark.score, mark.diagnosis) == (0, "mechanism"), names
            continue
        student = Student(variant, frame, forces)
        marks = marks_of(variant, typed := student.answers())
        assert [part for part in typed if marks[part].verdict != "correct"] == [], typed
        # A slip takes far longer to mark, so each force is a redundant in at least one.
        if not slipped.issuperset(keys):
            slipped.update(keys)
            check_slips(variant, student, generator)
    assert slipped


def check_slips(variant, student, generator):
    steps = {p.key.indices: p.id for p in variant.parts if p.quantity == "displacement"}
    slip = generator.choice([(i, j) for i, j in steps if student.table[i - 1, j]] or [None])
    if slip:
        typed = student.answers(slip, generator.choice([0.6, 1.7, -1]))
        assert lost(variant, typed) == {steps[slip]}, typed
    known = abs(student.table + student.laws)[:, 0]
    number = (
        int(numpy.argmax(known / numpy.sqrt(numpy.diag((student.table + student.laws)[:, 1:])))) + 1
    )
    typed = student.answers(number, generator.choice([0.6, 1.7, -1]))
    assert lost(variant, typed) == {f"compatibility_{number}"}, typed


@pytest.mark.parametrize("problem_id", LIBRARY.ids)
@pytest.mark.whole_bank
def test_the_bank(problem_id):
    problem = LIBRARY.problem(problem_id)
    for form in problem.forms:
        units = problem.systems[len(problem_id) % len(problem.systems)]
        variant = (
            draw_variant(problem, 1, form, units) if form == "numeric" else in_symbols(problem)
        )
        own = with_steps(variant)
        assert lost(own, {part.id: part.key.text() for part in own.parts}) == set()
        if form == "numeric":
            check_every_choice(variant)


@pytest.mark.parametrize(("family", "difficulty"), COMPOSED)
def test_composed_problems(family, difficulty):
    for seed in range(2):
        check_every_choice(draw_variant(compose(family, difficulty, seed), seed))
