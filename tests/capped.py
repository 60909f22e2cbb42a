"""Loads the program once, and runs each command that it is sent in a fork with capped resources.

A line of input has a folder for the command's output, then its arguments. The reply is its status.
"""

import gc
import json
import os
import resource
import sys
import traceback
from importlib import import_module
from pathlib import Path

from grader.cli import main

MEMORY, SECONDS = 900 * 2**20, 15
LOADED = ("solve", "show", "generate.command", "grade.command")


def run(folder, arguments):
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    for number, name in enumerate(("stdout", "stderr"), 1):
        os.dup2(os.open(Path(folder, name), os.O_WRONLY | os.O_CREAT | os.O_TRUNC), number)
    status = 1
    try:
        status = main(arguments)
    except BaseException:
        traceback.print_exc()
    finally:
        sys.stderr.flush()
        os._exit(status)


if __name__ == "__main__":
    for name in LOADED:
        import_module(f"grader.workflows.{name}")
    gc.freeze()
    for folder, *arguments in map(json.loads, sys.stdin):
        if not (child := os.fork()):
            run(folder, arguments)
        print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)
