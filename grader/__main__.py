"""`python -m grader`, for where the `beamgrader` command is not on the path."""

import sys

from grader.cli import main

if __name__ == "__main__":
    sys.exit(main())
