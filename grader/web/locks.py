"""The reader's and the solver's caches are filled on first use, and are not made for threads."""

import threading

MARKING, SOLVING = threading.RLock(), threading.RLock()
"""Whoever needs both takes SOLVING first."""
