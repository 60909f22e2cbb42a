"""Pages as PDF. Typst sets the same page that a browser gets, so the two cannot differ.

Start at `typesetter.py`.
"""

from grader.publishing.pdf.typesetter import Printed, Typesetter, merged

__all__ = ["Printed", "Typesetter", "merged"]
