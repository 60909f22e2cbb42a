"""Fills in an LMS's gradebook export, so that the LMS imports it."""

from grader.lms.gradebooks.filling import Target, Upload, fill_gradebook, read_gradebook

__all__ = ["Target", "Upload", "fill_gradebook", "read_gradebook"]
