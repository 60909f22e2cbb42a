"""Gradescope. `exporter` packs the autograder, which starts at `autograder.main`."""

from grader.lms.system import ExportTarget, System

SYSTEM = System(
    "Gradescope", export=ExportTarget("gradescope", ".zip", f"{__name__}.exporter", is_quiz=False)
)
