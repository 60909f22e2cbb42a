"""Homework generator and auto-grader for statically indeterminate beams."""
