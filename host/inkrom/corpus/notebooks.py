"""People's own notes on today's tablets, from the folder INKROM_NOTEBOOKS."""

import gzip
import json
import os
import unicodedata
import zlib
from pathlib import Path

import numpy as np

from inkrom.corpus.sample import Sample, flatten
from inkrom.errors import InkromError
from inkrom.files import read_bytes

SOURCE = "notebooks"


def notebook_file(name: str) -> Path | None:
    folder = os.environ.get("INKROM_NOTEBOOKS")
    return Path(folder).expanduser() / f"{name}.jsonl.gz" if folder else None


def read_notebooks(path: Path, *, verbatim: bool = False) -> list[Sample]:
    """A sample for each record. Its text is empty if it has no label, or is not writing.
    Unless `verbatim`, a label is what should be read."""
    try:
        return [
            Sample(
                *flatten(np.array(stroke, np.float32)[:, :2] for stroke in record["strokes"]),
                (str if verbatim else as_read)(record.get("text", "")),
                f"{SOURCE}/{record['writer']}",
                SOURCE,
            )
            for record in map(json.loads, gzip.decompress(read_bytes(path)).splitlines())
        ]
    except (OSError, EOFError, zlib.error, ValueError, LookupError, TypeError) as error:
        raise InkromError(f"{path}: not gzipped JSON lines with a writer and strokes") from error


def as_read(label: str) -> str:
    """A bullet of any shape reads as a dash, and an arrow between words as nothing."""
    words = unicodedata.normalize("NFC", label).split()
    if len(words) > 1 and words[0] in ("•", "→"):
        words[0] = "-"
    return " ".join(word for word in words if word != "→")
