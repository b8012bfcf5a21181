"""Offline handwriting recognition that fits in a ROM.

    inkrom.Recognizer().recognize(inkrom.read_ink("note.json")[0]).text

The names in `__all__` are the whole public Python interface.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from inkrom.errors import InkromError

if TYPE_CHECKING:
    from inkrom.conversion.run import Conversion, convert
    from inkrom.ink import Ink, read_ink
    from inkrom.runtime.learner import Learner
    from inkrom.runtime.recognizer import Recognizer
    from inkrom.runtime.results import Result, Word
    from inkrom.runtime.stream import Stream, Update

__all__ = [
    "Conversion",
    "Ink",
    "InkromError",
    "Learner",
    "Recognizer",
    "Result",
    "Stream",
    "Update",
    "Word",
    "convert",
    "read_ink",
]

# Imported on first use, so that each command pays only for what it needs.
_HOMES = {
    "Conversion": "inkrom.conversion.run",
    "convert": "inkrom.conversion.run",
    "Ink": "inkrom.ink",
    "read_ink": "inkrom.ink",
    "Learner": "inkrom.runtime.learner",
    "Recognizer": "inkrom.runtime.recognizer",
    "Result": "inkrom.runtime.results",
    "Stream": "inkrom.runtime.stream",
    "Update": "inkrom.runtime.stream",
    "Word": "inkrom.runtime.results",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'inkrom' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
