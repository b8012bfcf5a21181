"""Sketches that are not text, from the file INKROM_DRAWINGS."""

import gzip
import json
import os
import zlib
from pathlib import Path

import numpy as np

from inkrom.corpus.sample import Sample, flatten
from inkrom.errors import InkromError
from inkrom.files import read_bytes


def load_drawings() -> list[Sample]:
    """None if the environment names no file. A sample's text is what it shows."""
    if not (name := os.environ.get("INKROM_DRAWINGS")):
        return []
    path = Path(name).expanduser()
    try:
        return [
            Sample(
                *flatten(np.array(stroke, np.float32)[:, :2] for stroke in record["strokes"]),
                record.get("category", ""),
            )
            for record in map(json.loads, gzip.decompress(read_bytes(path)).splitlines())
        ]
    except (OSError, EOFError, zlib.error, ValueError, LookupError, TypeError) as error:
        raise InkromError(f"{path}: not gzipped JSON lines with strokes") from error
