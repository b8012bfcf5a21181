"""The Learner: corrections in, a writer file out, on either backend."""

import json
from itertools import count
from pathlib import Path

from inkrom.errors import InkromError
from inkrom.files import read_bytes, write_atomically
from inkrom.ink.model import Ink
from inkrom.runtime.backend import Status, StatusError
from inkrom.runtime.learning import RawLearner
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import BACKENDS, File, Setup
from inkrom.runtime.writer_file import label_of, samples_path


class Learner:
    """Learns one person's hand for one ROM, on one thread at a time. Bad input raises InkromError.

    rom      a shipped ROM's name or a path; by default the most capable shipped ROM
    backend  "native", or "arm610": the emulator, which also gives cycles and RAM
    writer   a writer file to continue from
    """

    def __init__(
        self, rom: File | None = None, backend: str = "native", *, writer: File | None = None
    ) -> None:
        if backend not in BACKENDS:
            raise InkromError(f"no backend {backend!r}; there are {' and '.join(BACKENDS)}")
        self._setup = setup = Setup(rom, writer=writer, learning=True)
        try:
            self._raw = RawLearner(setup.rom, setup.options, backend)
        except StatusError as error:
            raise setup.explain(error) from error
        self._samples = [] if writer is None else _read_lines(samples_path(writer))

    @property
    def cycles(self) -> int | None:
        """From the emulator: of opening, saving and every sample learned so far."""
        return self._raw.cycles

    @property
    def ram_bytes(self) -> int | None:
        """From the emulator: the peak so far, with the writer file."""
        return self._raw.ram_bytes

    def learn(self, ink: Ink, text: str | None = None) -> None:
        """This ink was that text: a character, a word or lines. By default, the ink's own label.

        A sample that is refused changes nothing.
        """
        label = label_of(ink.text if text is None else text)
        name = f"ink {ink.id!r}"
        if not label:
            raise InkromError(f"{name}: it has no text to learn from")
        if foreign := [c for c in label if c != " " and c not in self._setup.alphabet.symbols]:
            raise InkromError(f"{name}: {foreign[0]!r} is not in the ROM's alphabet")
        try:
            self._raw.learn(ScaledInk(ink).raw, label)
        except StatusError as error:
            reasons = {
                Status.NO_ALIGNMENT: f"the text {label!r} does not fit the ink",
                Status.OTHER_MODEL: "a frame net with three states a letter cannot learn",
                Status.NO_ROOM: "it is too long to learn at once; give a line at a time",
            }
            raise InkromError(f"{name}: {reasons.get(error.status, error)}") from error
        sample = {"id": ink.id, "text": label, "strokes": [s.tolist() for s in ink.strokes]}
        self._samples.append(json.dumps(sample, separators=(",", ":")).encode())

    def save(self, path: File) -> None:
        """Replace the writer file, and beside it PATH.samples.jsonl: every sample behind it."""
        if Path(path).is_dir():
            raise InkromError(f"{path}: Is a directory")
        if not Path(path).parent.is_dir():
            raise InkromError(f"{path}: No such file or directory")
        content, kept = self._raw.file(), samples_path(path)
        if _strokes(_read_lines(kept)) - _strokes(self._samples):
            names = (kept.with_suffix(f".{number}.jsonl") for number in count(1))
            write_atomically(next(name for name in names if not name.exists()), read_bytes(kept))
        write_atomically(kept, b"".join(line + b"\n" for line in self._samples))
        write_atomically(Path(path), content)


def _read_lines(path: Path) -> list[bytes]:
    return [line for line in read_bytes(path).splitlines() if line] if path.exists() else []


def _strokes(samples: list[bytes]) -> set[bytes]:
    return {sample.rpartition(b'"strokes":')[2] for sample in samples}
