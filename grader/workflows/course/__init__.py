"""What changes a course: its class list, and the slow work that the server queues.

Start at `jobs.py`.
"""
