"""LTI 1.3 as a tool speaks it, through `pylti1p3`. Nothing here knows Flask or the database.

Start at `platforms`, then `launches` and `services`.
"""
