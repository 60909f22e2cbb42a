"""Assignments for other systems to set or mark: one module for each, and what they share."""
