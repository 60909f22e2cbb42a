"""Makes the backup that an instructor downloads."""

from grader.workflows.backup import save_state
from grader.workflows.course.job_context import JobContext
from grader.workflows.support.backup_file import unused_path

BACKUP = "backup"


def make_backup(context: JobContext) -> list[str]:
    """Only the latest is kept."""
    course = context.course
    path = unused_path(course.backups, f"{course.root.resolve().name}-backup", ".zip")
    save_state(course, path, context.database)
    for older in set(course.backups.glob("*.zip")) - {path}:
        older.unlink(missing_ok=True)
    return []
