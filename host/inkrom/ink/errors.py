"""Telling a file that is no ink from ink that is broken, as a search of a folder must."""

from inkrom.errors import InkromError


class NotInkError(InkromError):
    """The file may well be sound, but it holds no pen strokes."""


BLANK = "has no ink: it is blank, or only typed text, pictures or highlighting"
