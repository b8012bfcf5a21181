"""Reading and writing whole files, with errors that name the file."""

import os
import sys
import time
from contextlib import suppress
from pathlib import Path

from inkrom.errors import InkromError

_WAITS = (0.05, 0.1, 0.25, 0.6)
"""Seconds. Windows cannot replace a file while a virus scanner or a sync client has it open."""


def cache_folder() -> Path:
    """For what only saves time. It may not exist yet."""
    chosen = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return Path(chosen or os.path.expanduser("~/.cache"), "inkrom")


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InkromError(f"{path}: {error.strerror}") from error


def write_atomically(path: Path, content: bytes) -> None:
    """Replace `path` in one step, so that a failure leaves the old file whole."""
    # Not named after `path`, whose name may be as long as the file system allows.
    partial = path.parent / f".{os.urandom(6).hex()}.partial"
    try:
        with partial.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        _replace(partial, path)
    except OSError as error:
        raise InkromError(f"{path}: {error.strerror}") from error
    finally:
        with suppress(OSError):
            partial.unlink()


def _replace(partial: Path, path: Path) -> None:
    for wait in _WAITS if sys.platform == "win32" else ():
        with suppress(PermissionError):
            return os.replace(partial, path)
        time.sleep(wait)
    os.replace(partial, path)
