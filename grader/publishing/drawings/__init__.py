"""Pictures of drawn parts: empty for paper, as a student drew them, and with the right answer.

They are made from the line of text, so grading needs no solver. Start at `pictures.py`.
"""

from grader.publishing.drawings.pictures import blank_picture, picture_of

__all__ = ["blank_picture", "picture_of"]
