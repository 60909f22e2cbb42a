"""Google Forms and Microsoft Forms, which only collect responses. Start at `SYSTEM`."""

from grader.course.text import alphanumeric
from grader.lms.online_forms import downloads
from grader.lms.system import ClassList, System
from grader.tables.table_reader import Row


class _ClassList(ClassList):
    def has_counter(self, header: Row) -> bool:
        return {"starttime", "completiontime"} <= set(map(alphanumeric, header.cells))


SYSTEM = System("Online forms", _ClassList(), response_readers=[downloads.responses])
