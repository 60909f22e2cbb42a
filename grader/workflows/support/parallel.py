"""The same work on many pieces, on several cores, with results in order and progress shown."""

from __future__ import annotations

import gc
import os
import pickle
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from functools import lru_cache
from itertools import chain, islice
from multiprocessing import get_context, parent_process
from pathlib import Path
from typing import Any, Protocol, TypeVar

from grader.errors import InputError

_Item = TypeVar("_Item")
_Task = TypeVar("_Task")
_Result = TypeVar("_Result")

_MOST_WORKERS = 61  # All that Windows can wait on.
_WORTH_SPAWNING, _WORTH_FORKING = 4.0, 0.5
"""Seconds of work. A spawned worker takes one or two to start and to fill its caches."""
_BATCH = 0.25
"""Seconds of work that are sent at a time."""
_BYTES_A_SECOND = 2_000_000
"""The work is sent with each batch, so a large one calls for longer batches."""
_GC_THRESHOLDS = 10_000, 200
"""New objects are searched while still in the processor's cache, and older ones seldom."""
_SECONDS_UNSEARCHED = 20
"""A new worker is filling its caches, and a search for garbage then finds next to nothing."""


class Progress(Protocol):
    def __call__(self, items: Sequence[_Item], task: str, /) -> Iterable[_Item]: ...


def silently(items: Sequence[_Item], task: str, /) -> Iterable[_Item]:
    return items


class Workers:
    """Processes that start when work first pays for them, and then serve a whole command.

    With `jobs` None there are as many as will pay. Use it in a `with` statement.
    """

    def __init__(self, jobs: int | None = 1, progress: Progress = silently) -> None:
        if jobs is not None and jobs < 1:
            raise InputError(f"{jobs} jobs would do nothing. Ask for 1 or more.")
        self.progress, self._jobs = progress, jobs
        self._pool: ProcessPoolExecutor | None = None
        self._started, self._thresholds = 0, gc.get_threshold()

    def __enter__(self) -> Workers:
        collect_seldom()
        return self

    def __exit__(self, *error: object) -> None:
        gc.set_threshold(*self._thresholds)
        self.close()

    def map(
        self,
        work: Callable[[_Task], Sequence[_Result]],
        items: Sequence[_Item],
        task_of: Callable[[Sequence[_Item]], _Task],
        seconds: float,
        title: str | None,
    ) -> Iterator[tuple[_Item, _Result]]:
        """`task_of` packs a run of items, and `work` gives a result for each of them.

        `seconds` is a guess at the time for all the items on one core. Any workers begin at once,
        so the caller may do something else before taking the results. Work without a `title`
        shows no progress.
        """
        worth = _WORTH_FORKING if can_fork() else _WORTH_SPAWNING
        paying = max(int(seconds / worth), self._started)
        count = max(min(self._jobs or min(cores(), paying), len(items), _MOST_WORKERS), 1)
        count = max(count, self._started if self._pool else 0)
        pickled = pickle.dumps(work) if count > 1 else b""
        batch = max(_BATCH, len(pickled) / _BYTES_A_SECOND)
        size = max(int(len(items) / max(seconds / batch, count)), 1)
        tasks = (task_of(items[start : start + size]) for start in range(0, len(items), size))
        batches = map(work, tasks) if count == 1 else self._pooled(pickled, tasks, count)
        shown = self.progress(items, title) if title else items
        return zip(shown, chain.from_iterable(batches), strict=True)

    def _pooled(self, work: bytes, tasks: Iterator[object], count: int) -> Iterator[Any]:
        if not self._pool or count > self._started:
            self.close()
            context = get_context("fork") if can_fork() else get_context("spawn")
            self._pool, self._started = ProcessPoolExecutor(count, context, _start), count
        pool = self._pool
        submitted = (pool.submit(_run, work, task) for task in tasks)
        with _death_reported():
            # Only a few are packed ahead, so that memory does not grow with the class.
            pending = deque(islice(submitted, 4 * count))

        def results() -> Iterator[Any]:
            with _death_reported():
                while pending:
                    pending.extend(islice(submitted, 1))
                    yield pending.popleft().result()

        return results()

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
        self._pool = None


@contextmanager
def _death_reported() -> Iterator[None]:
    try:
        yield
    except BrokenProcessPool:
        raise ChildProcessError(
            "a worker process stopped, perhaps for lack of memory. Try again with one job. "
            "A script needs an `if __name__ == '__main__':` guard to use more."
        ) from None


def collect_seldom() -> None:
    """Python would search a large class's records for garbage again and again as they grow."""
    gc.set_threshold(*_GC_THRESHOLDS)


def cores() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1


def can_fork() -> bool:
    """A forked worker starts at once, with every module loaded. That is safe only on Linux, and
    with no other thread, Python's or a library's, which might hold a lock."""
    with suppress(OSError):
        return sys.platform == "linux" and len(list(Path("/proc/self/task").iterdir())) == 1
    return False


def _start() -> None:
    gc.freeze()  # A search for garbage would copy all the memory that it shares with its parent.
    gc.disable()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent answers Ctrl+C.
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(1)


def _run(work: bytes, task: object) -> Any:
    if not gc.isenabled() and time.process_time() > _SECONDS_UNSEARCHED:
        gc.freeze()
        collect_seldom()
        gc.enable()
    return _unpickled(work)(task)


@lru_cache(maxsize=1)
def _unpickled(work: bytes) -> Any:
    """Once for all its tasks, so that it keeps its caches."""
    found = pickle.loads(work)
    gc.freeze()
    return found
