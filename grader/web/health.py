"""Whether this copy of the server can store work."""

import shutil

from flask import Response
from sqlalchemy.exc import SQLAlchemyError

from grader.database.store import Store
from grader.web.guards import MAX_REQUEST_BYTES, is_within_limit
from grader.web.places import host

_LEAST_FREE_BYTES = 4 * MAX_REQUEST_BYTES


def health() -> Response:
    fault = _fault(host().store)
    return Response(f"{fault or 'ok'}\n", 503 if fault else 200, mimetype="text/plain")


def _fault(store: Store) -> str:
    try:
        store.change_counts()
        # SQLite reuses its log, so on a full disk writes succeed for a while.
        if store.file and shutil.disk_usage(store.file).free < _LEAST_FREE_BYTES:
            return "The database's disk is full."
    except (SQLAlchemyError, OSError):
        return "The database cannot be read."
    try:
        # Anyone can ask, and must not keep the disk from the students.
        if is_within_limit("health", ""):
            # A small write can still fit where a student's did not.
            store.try_writing(2 * MAX_REQUEST_BYTES if store.write_failed else 16)
    except SQLAlchemyError:
        pass
    return "The database cannot be written. Its disk may be full." if store.write_failed else ""
