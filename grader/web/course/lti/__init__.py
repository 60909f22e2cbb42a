"""The course inside an LMS, by LTI 1.3.

Start at `records.py`, then `launch_routes.py` for the way in and `sending.py` for the marks.
"""
