"""The page's lessons, made into a writer file."""

from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from inkrom.errors import InkromError
from inkrom.files import read_bytes, write_atomically
from inkrom.ink import Ink
from inkrom.runtime.learner import Learner


def teach(rom: Path, writer: bytes, lessons: Sequence[Ink]) -> tuple[bytes, list[str | None]]:
    """`writer`, which may be empty, after the lessons; and for each, why it was refused or None."""
    with TemporaryDirectory(prefix="inkrom-pad-") as folder:
        path = Path(folder, "pad.writer")
        if writer:
            write_atomically(path, writer)
        learner = Learner(rom, writer=path if writer else None)
        refusals = [_refusal(learner, lesson) for lesson in lessons]
        if all(refusals):
            return writer, refusals
        learner.save(path)
        return read_bytes(path), refusals


def _refusal(learner: Learner, lesson: Ink) -> str | None:
    try:
        learner.learn(lesson)
    except InkromError as error:
        return str(error).removeprefix(f"ink {lesson.id!r}: ")
    return None
