"""Telling a file that is no ink from ink that is broken, as a search of a folder must."""

import reprlib

from inkrom.errors import InkromError


class NotInkError(InkromError):
    """The file may well be sound, but it holds no pen strokes."""


BLANK = "has no ink: it is blank, or only typed text, pictures or highlighting"


def unknown_pen(kind: object) -> InkromError:
    """For an item that has a pen's points. To pass it over would lose writing in silence."""
    return InkromError(f"has strokes of the kind {reprlib.repr(kind)}, which is not known here")
