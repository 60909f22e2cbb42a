"""The interface of an LMS: all that the rest of the program knows about one."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from grader.course.identity import Directory
from grader.course.student import Student
from grader.handins.containers import File
from grader.handins.download_records import Response, SubmittedFile
from grader.lms.feedback.file_names import FeedbackRequest
from grader.lms.gradebooks.gradebook import Gradebook
from grader.tables.headed_table import HeadedTable
from grader.tables.table_reader import Row

SubmissionFinder = Callable[[Mapping[str, File], Directory], Iterable[SubmittedFile]]
ResponseReader = Callable[[HeadedTable], list[Response] | None]


class ClassList:
    """The ways in which a system's class list differs from a typed one. By default, none."""

    def has_lms_ids(self, header: Row, rows: Sequence[Row]) -> bool:
        """Whether the column titled ID holds the system's own number for each user."""
        return False

    def has_counter(self, header: Row) -> bool:
        """Whether the column titled ID only counts the rows."""
        return False

    def participant(self, cell: str) -> str:
        """The number that a grading worksheet gives a student, if this cell holds one."""
        return ""

    def is_test_account(self, record: Student) -> bool:
        """Whether this may be the system's dummy student, whom nobody expects in the class."""
        return False

    def is_test_row(self, record: Student, *, has_lms_ids: bool, is_last: bool) -> bool:
        """Whether it surely is, so that a class list is read without it."""
        return self.is_test_account(record)


@dataclass(frozen=True)
class ExportTarget:
    """A choice of `export --to`."""

    name: str
    suffix: str
    module: str
    """Its `write_export` gives an `ExportFile`. It is imported late, as it may draw figures."""
    is_quiz: bool = True
    """`write_export` takes a `Quiz`, or else the `ReleaseFolder` and its `Scorer`."""


@dataclass(frozen=True)
class System:
    """A system leaves out whatever it does not have."""

    name: str
    class_list: ClassList = ClassList()  # noqa: RUF009 - It has no state.
    find_submissions: SubmissionFinder | None = None
    """Picks out, from a folder's or zip's files by name, those that this system named."""
    has_loose_file_names: bool = False
    """Set if other systems' names can fit its pattern. It then loses a tie."""
    response_readers: Sequence[ResponseReader] = ()
    """For its exports of quizzes. Each returns None for any other table."""
    read_worksheet: ResponseReader | None = None
    """For the table that says who the numbered participants in its zip are."""
    worksheet_sign: re.Pattern[bytes] | None = None
    """A text file without this near its start is not tried as one. Its first line is given a
    line break before it, like the others."""
    gradebooks: Sequence[type[Gradebook]] = ()
    name_feedback_files: Callable[[FeedbackRequest], dict[str, str]] | None = None
    """Gives the name of each student's entry in the zip that it takes back, by their id."""
    refuse_sheets: Callable[[HeadedTable], str] = field(default=lambda _: "")
    """Gives the reason, if any, why that zip cannot hand out sheets in a worksheet's assignment."""
    export: ExportTarget | None = None

    @property
    def key(self) -> str:
        """The name as it stands in a file's name."""
        return self.name.lower().replace(" ", "-")


def has_generated_login(record: Student) -> bool:
    """Whether the username is one that a system made up for a dummy student."""
    return re.fullmatch("[0-9a-f]{32,}", record.username) is not None
