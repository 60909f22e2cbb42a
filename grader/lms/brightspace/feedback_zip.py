"""The names in a zip for Brightspace's "Add Feedback Files"."""

from grader.lms.brightspace.downloads import ENTRY
from grader.lms.feedback.file_names import PAGE, FeedbackRequest


def file_names(request: FeedbackRequest) -> dict[str, str]:
    """A page beside the student's last submission, as receipts are in order of time."""
    found = ((receipt, ENTRY.fullmatch(receipt.entry)) for receipt in request.receipts)
    return {receipt.student: receipt.entry[: m.start("file")] + PAGE for receipt, m in found if m}
