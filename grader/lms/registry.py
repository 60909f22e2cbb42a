"""The list of systems. A new one's package is named here, and nowhere else."""

from importlib import import_module

from grader.course.student import Student
from grader.lms.system import ExportTarget, System

_PACKAGES = ("canvas", "moodle", "blackboard", "brightspace", "online_forms", "gradescope")

SYSTEMS: list[System] = [import_module(f"grader.lms.{package}").SYSTEM for package in _PACKAGES]


def export_targets() -> dict[str, tuple[System, ExportTarget]]:
    """The targets and their systems, by the name that `export --to` takes."""
    return {system.export.name: (system, system.export) for system in SYSTEMS if system.export}


def is_test_account(record: Student) -> bool:
    return any(system.class_list.is_test_account(record) for system in SYSTEMS)


def participant_number(cell: str) -> str:
    """Empty unless the cell names a participant as some system's grading worksheet does."""
    return max(system.class_list.participant(cell) for system in SYSTEMS)
