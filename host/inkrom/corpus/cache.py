"""Lists of samples as a few flat arrays, which load far faster than the text they came from."""

import contextlib
import io
import json
import zipfile
from collections.abc import Mapping, Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from inkrom.corpus.sample import Sample
from inkrom.errors import InkromError
from inkrom.files import cache_folder, write_atomically

VERSION = 1
"""Raise it when the reader, the cleaning or this layout changes what would be loaded."""
_DAMAGE = (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile)


def cache_path(fingerprint: str, split: str) -> Path:
    return cache_folder() / f"corpus-v{VERSION}-{fingerprint[:16]}-{split}.npz"


def save(path: Path, digest: str, groups: Mapping[str, Sequence[Sample]]) -> None:
    """Does nothing where the cache cannot be written: that only costs time."""
    samples = [sample for group in groups.values() for sample in group]
    index = {
        "digest": digest,
        "groups": {name: len(group) for name, group in groups.items()},
        "labels": [
            (s.text, s.writer, s.source, s.cut_out, s.spaces_known, s.in_line) for s in samples
        ],
    }
    content = io.BytesIO()
    np.savez(
        content,
        index=np.frombuffer(json.dumps(index).encode(), np.uint8),
        points=np.concatenate([np.empty((0, 2), np.float32), *(s.points for s in samples)]),
        stroke_ends=np.concatenate([np.empty(0, np.uint32), *(s.stroke_ends for s in samples)]),
        starts=np.cumsum([(0, 0), *((len(s.points), len(s.stroke_ends)) for s in samples)], axis=0),
    )
    _write(path, content)


def save_array(path: Path, array: NDArray[np.float32]) -> None:
    content = io.BytesIO()
    np.savez(content, array=array)
    _write(path, content)


def load_array(path: Path) -> NDArray[np.float32] | None:
    try:
        with path.open("rb") as file, np.load(file) as arrays:
            return np.asarray(arrays["array"])
    except _DAMAGE:
        return None


def load(path: Path) -> tuple[str, dict[str, list[Sample]]] | None:
    """The digest and the groups, or None if the file is missing or damaged."""
    try:
        with path.open("rb") as file, np.load(file) as arrays:
            index = json.loads(arrays["index"].tobytes())
            points, stroke_ends, starts = arrays["points"], arrays["stroke_ends"], arrays["starts"]
    except _DAMAGE:
        return None
    samples = (
        Sample(points[a:b], stroke_ends[c:d], *labels)
        for ((a, c), (b, d)), labels in zip(pairwise(starts.tolist()), index["labels"], strict=True)
    )
    groups = {name: [next(samples) for _ in range(size)] for name, size in index["groups"].items()}
    return index["digest"], groups


def _write(path: Path, content: io.BytesIO) -> None:
    with contextlib.suppress(OSError, InkromError):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, content.getvalue())
