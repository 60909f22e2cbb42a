"""The plain records of a course and their storage."""
