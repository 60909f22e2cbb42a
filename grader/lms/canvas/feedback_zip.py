"""The names in a zip for Canvas's "Re-Upload Submissions"."""

from grader.course.student import Notice
from grader.lms.canvas.downloads import ENTRY, QUIZ_FILE
from grader.lms.feedback.file_names import SUFFIXES, FeedbackRequest, suffix_of


def file_names(request: FeedbackRequest) -> dict[str, str]:
    """Canvas gives the file back under the name of one that the student uploaded."""
    usable: dict[str, list[str]] = {receipt.student: [] for receipt in request.receipts}
    for receipt in reversed(request.receipts):
        found = ENTRY.fullmatch(entry := receipt.entry)
        is_writable = "/" not in entry and suffix_of(entry) in SUFFIXES
        if found and found["file"] and is_writable and not QUIZ_FILE.fullmatch(entry):
            # The first two fields of digits have to be the user's and the attachment's.
            name = "_".join(word for word in found["name"].split("_") if not word.isdecimal())
            usable[receipt.student].append(name + entry[found.end("name") :])
    chosen = {}
    for student, names in usable.items():
        if names:
            chosen[student] = min(names, key=lambda name: SUFFIXES.index(suffix_of(name)))
        else:
            message = (
                f"Canvas takes no feedback file for {student}'s typed text, quiz upload or type of "
                "file. Attach their page from feedback/ to a comment."
            )
            request.notices.append(Notice("no-feedback-file", message, student=student))
    return chosen
