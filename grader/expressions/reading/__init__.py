"""The forgiving grammar of students' answers.

A text passes through `characters.py`, `steps.py`, `tokens.py` and `parser.py`, in that order.
"""
