"""Reading and writing whole files, with errors that name the file."""

import os
from pathlib import Path

from inkrom.errors import InkromError


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InkromError(f"{path}: {error.strerror}") from error


def write_atomically(path: Path, content: bytes) -> None:
    """Replace `path` in one step, so that a failure leaves the old file whole."""
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        with partial.open("wb") as file:
            file.write(content)
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        raise InkromError(f"{path}: {error.strerror}") from error
    finally:
        if partial.exists():
            partial.unlink()
