"""Compiled graphs, kept on disk: a long word list takes seconds, and seldom changes."""

import contextlib
import hashlib
import time
import zlib
from collections.abc import Callable
from functools import cache, lru_cache, wraps
from pathlib import Path
from typing import Concatenate, ParamSpec

from inkrom.errors import InkromError
from inkrom.files import cache_folder, write_atomically
from inkrom.language.source import Source

_SHORT = 50_000  # characters: a source that compiles as quickly as it is looked up
_KEPT = 30 * 24 * 3600  # seconds since the last use

Rest = ParamSpec("Rest")


def cached(
    compile_source: Callable[Concatenate[Source, Rest], bytes],
) -> Callable[Concatenate[Source, Rest], bytes]:
    """The other arguments must be told apart by their `repr`."""

    @wraps(compile_source)
    def look_up(source: Source, /, *rest: Rest.args, **named: Rest.kwargs) -> bytes:
        if len(source.text) < _SHORT:
            return compile_source(source, *rest, **named)
        key = _compiler_digest(), compile_source.__name__, _digest(source.text), rest, named
        path = cache_folder() / "language" / _digest(repr(key))
        content = _load(path)
        if content is None:
            _save(path, content := compile_source(source, *rest, **named))
        return content

    return look_up


@lru_cache(8)
def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:32]


@cache
def _compiler_digest() -> str:
    modules = sorted(Path(__file__).parent.glob("*.py"))
    return _digest("".join(path.read_text("utf-8") for path in modules))


def _load(path: Path) -> bytes | None:
    with contextlib.suppress(OSError):
        stored = path.read_bytes()
        if stored[:4] == zlib.crc32(stored[4:]).to_bytes(4):
            path.touch()
            return stored[4:]
    return None


def _save(path: Path, content: bytes) -> None:
    """Does nothing where the cache cannot be written: that only costs time."""
    with contextlib.suppress(OSError, InkromError):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, zlib.crc32(content).to_bytes(4) + content)
        for other in path.parent.iterdir():
            if other.stat().st_mtime < time.time() - _KEPT:
                other.unlink()
