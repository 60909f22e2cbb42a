"""The same work on many pieces, on several cores, with results in order."""

from __future__ import annotations

import gc
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing, contextmanager
from itertools import chain
from multiprocessing import get_context, parent_process
from typing import Any, TypeVar

from grader.errors import InputError
from grader.workflows.support.progress import Progress

_Item = TypeVar("_Item")
_Task = TypeVar("_Task")
_Result = TypeVar("_Result")

_MOST_WORKERS = 61  # All that Windows can wait on.
_WORTH_A_WORKER = 4.0
"""Seconds of work. A worker takes one or two to start and to fill its caches."""
_BATCH = 0.25
"""Seconds of work that are sent at a time."""
_OBJECTS_BETWEEN_COLLECTIONS = 200_000

_work: Callable[[Any], Any]


def map_batches(
    work: Callable[[_Task], Sequence[_Result]],
    items: Sequence[_Item],
    task_of: Callable[[Sequence[_Item]], _Task],
    *,
    seconds_each: float,
    jobs: int | None,
    progress: Progress,
    title: str,
) -> Iterator[tuple[_Item, _Result]]:
    """`task_of` packs a run of items, and `work` gives a result for each of them.

    `work` goes to each worker once. With `jobs` None there are as many workers as will pay.
    """
    if jobs is not None and jobs < 1:
        raise InputError(f"{jobs} jobs would do nothing. Ask for 1 or more.")
    wanted = jobs or min(_cores(), int(len(items) * seconds_each / _WORTH_A_WORKER))
    workers = max(min(wanted, len(items), _MOST_WORKERS), 1)
    size = max(min(int(_BATCH / seconds_each), len(items) // workers), 1)
    tasks = (task_of(items[start : start + size]) for start in range(0, len(items), size))
    batches = (work(task) for task in tasks) if workers == 1 else _pooled(work, tasks, workers)
    with closing(batches):  # type: ignore[type-var]
        yield from zip(progress(items, title), chain.from_iterable(batches), strict=True)


def _cores() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1


def _pooled(
    work: Callable[[_Task], _Result], tasks: Iterable[_Task], workers: int
) -> Iterator[_Result]:
    # Spawning is the one way to start a worker on Windows, and the safe one on macOS.
    pool = ProcessPoolExecutor(workers, get_context("spawn"), _start, (work,))
    pending: deque[Future[_Result]] = deque()
    try:
        for task in tasks:
            pending.append(pool.submit(_run, task))
            # Only a few are packed ahead, so that memory does not grow with the class.
            if len(pending) > 3 * workers:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    except BrokenProcessPool:
        raise ChildProcessError(
            "a worker process stopped, perhaps for lack of memory. Try again with one job. "
            "A script needs an `if __name__ == '__main__':` guard to use more."
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start(work: Callable[[Any], Any]) -> None:
    global _work
    _work = work
    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent answers Ctrl+C.
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(1)


def _run(task: object) -> Any:
    return _work(task)


@contextmanager
def rarely_collecting() -> Iterator[None]:
    """Python would search a large class's records for garbage again and again as they grow."""
    before = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        gc.set_threshold(*before)
