"""Code that commands share: workers, caches and a release's files. Start at `parallel.py`."""
