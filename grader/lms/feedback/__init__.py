"""Feedback in the forms that an LMS takes back: comments and zips. Start at `zips`."""
