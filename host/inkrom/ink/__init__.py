"""Pen strokes, and one reader for each file format."""

from inkrom.ink.json_ink import to_json
from inkrom.ink.model import Ink
from inkrom.ink.reader import parse_ink, read_ink

__all__ = ["Ink", "parse_ink", "read_ink", "to_json"]
