"""The pages on which students answer and the instructor looks on.

Start at `server.py` for the application, and `student_routes.py` for a submission.
"""
