"""The page's lessons, made into a writer file."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from inkrom.errors import InkromError
from inkrom.files import read_bytes
from inkrom.ink import Ink
from inkrom.runtime.learner import Learner


@contextmanager
def _scratch_path() -> Iterator[Path]:
    with TemporaryDirectory(prefix="inkrom-pad-", ignore_cleanup_errors=True) as folder:
        yield Path(folder, "pad.writer")


@contextmanager
def as_file(writer: bytes) -> Iterator[Path | None]:
    """The library takes a writer file by its path. None if `writer` is empty."""
    with _scratch_path() as path:
        path.write_bytes(writer)
        yield path if writer else None


def teach(rom: Path, writer: bytes, lessons: Sequence[Ink]) -> tuple[bytes, list[str | None]]:
    """`writer`, which may be empty, after the lessons; and for each, why it was refused or None."""
    with as_file(writer) as start:
        learner = Learner(rom, writer=start)
    refusals = [_refusal(learner, lesson) for lesson in lessons]
    if all(refusals):
        return writer, refusals
    with _scratch_path() as path:
        learner.save(path)
        return read_bytes(path), refusals


def _refusal(learner: Learner, lesson: Ink) -> str | None:
    try:
        learner.learn(lesson)
    except InkromError as error:
        return str(error).removeprefix(f"ink {lesson.id!r}: ")
    return None
