"""Telling the formats apart by content."""

import os
from dataclasses import replace
from pathlib import Path

from inkrom.errors import InkromError
from inkrom.files import read_bytes
from inkrom.ink import json_ink, packing
from inkrom.ink.model import Ink
from inkrom.ink.text import decode_text


def read_ink(path: str | os.PathLike[str], *, y_up: bool = False) -> list[Ink]:
    """Read every ink in a file: one for each page or record."""
    return parse_ink(read_bytes(Path(path)), str(path), y_up=y_up)


def parse_ink(data: bytes, name: str, *, y_up: bool = False) -> list[Ink]:
    """As read_ink, for a file's bytes. `name` stands for the file in messages and ids."""
    try:
        if data.startswith(packing.GZIP_MAGIC):
            data = packing.gunzip(data)
        inks = list(json_ink.read(decode_text(data, name), name))
    except InkromError as error:
        raise InkromError(f"{name}: {str(error).removeprefix(name + ': ')}") from error
    if not inks:
        raise InkromError(f"{name}: has no ink")
    if y_up:
        return [
            replace(ink, strokes=[s * (1, -1) for s in ink.strokes], axis_scale=(1.0, -1.0))
            for ink in inks
        ]
    return inks
