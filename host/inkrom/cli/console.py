"""Standard output and error, made to behave alike on every system."""

import errno
import io
import os
import sys


def prepare_streams() -> None:
    """No character can fail to print. Windows would give a pipe or a file its old code page."""
    needs_utf8 = sys.platform == "win32" and not os.environ.get("PYTHONIOENCODING")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8" if needs_utf8 else None, errors="backslashreplace")


def is_closed_pipe(error: OSError) -> bool:
    """Windows calls a pipe that its reader has left an invalid argument."""
    codes = (errno.EPIPE, errno.EINVAL) if sys.platform == "win32" else (errno.EPIPE,)
    return error.filename is None and error.errno in codes
