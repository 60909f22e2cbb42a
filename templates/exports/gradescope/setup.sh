#!/usr/bin/env bash
# Gradescope runs this once, to build its image. The system's own Python is left as it is.
set -euo pipefail
root="${AUTOGRADER_ROOT:-/autograder}"

if ! python3 -c 'import sys; sys.exit(sys.version_info < (3, 10))'; then
  echo "beamgrader needs Python 3.10 or later. Choose the base image Ubuntu 22.04." >&2
  exit 1
fi
if ! python3 -c 'import ensurepip' 2>/dev/null; then
  apt-get update
  DEBIAN_FRONTEND=noninteractive apt-get install -y python3-venv
fi
python3 -m venv "$root/venv"
"$root/venv/bin/python" -m pip install --no-cache-dir -r "$root/source/requirements.txt"

# A missing library should fail the build, and not the first student.
cd "$root/source"
"$root/venv/bin/python" -E -s -c 'import grader.lms.gradescope.autograder, pylatexenc.latex2text'
