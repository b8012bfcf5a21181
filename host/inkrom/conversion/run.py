"""Converting files and folders."""

import hashlib
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from inkrom.conversion.document import Document
from inkrom.conversion.outputs import Output, Outputs
from inkrom.errors import InkromError
from inkrom.ink import reader
from inkrom.ink.folders import NOTEBOOK_SUFFIX, Input, files_at
from inkrom.ink.formats import is_pdf
from inkrom.ink.model import Ink
from inkrom.ink.source import Source
from inkrom.progress import Progress
from inkrom.runtime.recognizer import Recognizer, fingerprint_of, reading_in_threads, threads_of
from inkrom.runtime.results import Result
from inkrom.runtime.setup import File

_PAGES_AHEAD = 8
"""For each thread: how many wait to be read before another file is opened."""


@dataclass(frozen=True)
class Conversion:
    """What `convert` did."""

    written: list[Path] = field(default_factory=list)
    up_to_date: list[Path] = field(default_factory=list)
    """Outputs that were left as they were."""
    not_ink: list[str] = field(default_factory=list)
    """For each file that was passed over in a folder, a line that names it and says why."""
    errors: list[str] = field(default_factory=list)


def convert(
    inputs: File | Iterable[File],
    out: File,
    *,
    to: str | None = None,
    force: bool = False,
    y_up: bool = False,
    on_error: Callable[[InkromError], object] | None = None,
    **options: Any,
) -> Conversion:
    """Write ink files, or folders of them, as searchable PDF, Markdown, text or SVG.

    out       a file that takes all the inputs, or a folder that mirrors them
    to        "pdf", "md", "txt" or "svg"; by default the extension of `out`, or else PDF
    force     replace files that no conversion wrote, or that were changed since
    on_error  called for each file that fails; without it, InkromError is raised at the end
    options   those of Recognizer
    """
    given = [inputs] if isinstance(inputs, str | os.PathLike) else inputs
    paths = [os.fspath(path) for path in given]
    outputs = Outputs(os.fspath(out), to, paths)
    recognizer = Recognizer(**options)
    files = outputs.sift(list(files_at(paths)))
    with (
        reading_in_threads(recognizer, threads_of(recognizer)) as start_reading,
        Progress("converting", len(files)) as progress,
    ):
        run = _Run(outputs, recognizer, start_reading, progress, force, y_up, on_error)
        (run.merge if outputs.is_one_file else run.mirror)(files)
    if (errors := run.done.errors) and not on_error:
        raise InkromError(errors[0] + (f" (and {len(errors) - 1} more)" if errors[1:] else ""))
    return run.done


class _Reading(NamedTuple):
    """A file whose pages are with the threads."""

    file: Input
    inks: list[Ink]
    results: list[Future[Result]]
    pdf: bytes | None


@dataclass
class _Run:
    outputs: Outputs
    recognizer: Recognizer
    start_reading: Callable[[Ink], Future[Result]]
    progress: Progress
    force: bool
    y_up: bool
    on_error: Callable[[InkromError], object] | None
    done: Conversion = field(default_factory=Conversion)

    def __post_init__(self) -> None:
        choices = f"{self.outputs.format} {self.y_up} {fingerprint_of(self.recognizer)}"
        self._choices = choices.encode()

    def mirror(self, files: Sequence[Input]) -> None:
        """The threads read a file's pages while earlier files are written and later ones opened."""
        waiting: deque[tuple[_Reading, Output, str]] = deque()
        most = _PAGES_AHEAD * threads_of(self.recognizer)
        for file in [*files, None]:
            if file and (begun := self._begin(file)):
                waiting.append(begun)
            while waiting and (not file or sum(len(r.inks) for r, _, _ in waiting) > most):
                reading, output, stamp = waiting.popleft()
                with self._reported(reading.file):
                    self._write(output, stamp, [self._collect(reading)])

    def merge(self, files: Sequence[Input]) -> None:
        output, sources = self.outputs.one_file(files), []
        for file in files:
            with self._reported(file):
                source = file.load(self.y_up)
                # Only a pipe's content is kept, since a folder's files may not fit in memory.
                sources.append((file, _digest(source), None if file.path.is_file() else source))
        stamp = self._stamp(own for _, own, _ in sources)
        if sources and output.ledger.is_current(output.name, stamp, edited_too=False):
            self.done.up_to_date.append(output.path)
            return
        readings, documents = [], []
        with self._reported(Input(str(output.path))):
            self._require_free(output)
            for file, _, kept in sources:
                with self._reported(file):
                    readings.append(self._start(file, kept or file.load(self.y_up)))
            for reading in readings:
                with self._reported(reading.file):
                    documents.append(self._collect(reading))
            if documents:  # one that lacks a broken file is never up to date
                self._write(output, "" if self.done.errors else stamp, documents)
            elif not self.done.errors:
                raise InkromError(f"{output.path}: not written, since no file has ink")

    def _begin(self, file: Input) -> tuple[_Reading, Output, str] | None:
        with self._reported(file):
            source = file.load(self.y_up)
            stamp, output = self._stamp([_digest(source)]), self.outputs.earlier(file)
            if output and output.ledger.is_current(output.name, stamp, edited_too=not self.force):
                self.done.up_to_date.append(self.outputs.claim(file).path)
            else:
                inks = file.read(source)
                self._require_free(output := self.outputs.claim(file))
                return self._start(file, source, inks), output, stamp
        self.progress.advance()
        return None

    def _start(self, file: Input, source: Source, inks: list[Ink] | None = None) -> _Reading:
        inks = inks or file.read(source)
        results = [self.start_reading(ink) for ink in inks]
        self._writer()  # it takes a while to import, which the threads can use
        is_kept = self.outputs.format == "pdf" and is_pdf(source)
        return _Reading(file, inks, results, source.data if is_kept else None)

    def _collect(self, reading: _Reading) -> Document:
        pages, count = [], len(reading.inks)
        for ink, result in zip(reading.inks, reading.results, strict=True):
            try:
                pages.append((ink, result.result()))
            except InkromError as error:
                raise InkromError(f"{reading.file.name}: {error}") from error
            self.progress.advance(1 / count, f"page {len(pages)} of {count}")
        return Document(pages, reading.pdf)

    def _require_free(self, output: Output) -> None:
        if self.outputs.is_input(output.path) and not self.force:
            raise InkromError(f"{output.path}: is an input; give --force to replace it")
        output.ledger.require_free(output.name, output.name, force=self.force)

    def _write(self, output: Output, stamp: str, documents: Sequence[Document]) -> None:
        try:
            files = self._writer().write(documents, output.name)
        except (InkromError, *reader.DAMAGE, RecursionError) as error:
            if not any(document.pdf for document in documents):
                raise
            cause = "the PDF that it is made from is damaged"  # in a part that holds no ink
            raise InkromError(f"{output.path}: not written, since {cause}") from error
        output.ledger.write(output.name, output.source, stamp, files, force=self.force)
        self.done.written.append(output.path)

    def _writer(self) -> ModuleType:
        return import_module(f"inkrom.conversion.{self.outputs.format}")

    def _stamp(self, digests: Iterable[bytes]) -> str:
        return hashlib.sha256(b"".join([self._choices, *digests])).hexdigest()

    @contextmanager
    def _reported(self, file: Input) -> Iterator[None]:
        """What goes wrong with one file does not stop the rest."""
        try:
            yield
        except OSError as error:
            self._fail(InkromError(f"{error.filename or file.name}: {error.strerror}"))
        except InkromError as error:
            if file.is_passed_over(error):
                self.done.not_ink.append(str(error))
            else:
                self._fail(error)

    def _fail(self, error: InkromError) -> None:
        self.done.errors.append(str(error))
        if self.on_error:
            self.on_error(error)


def _digest(source: Source) -> bytes:
    """Of all that is read for a file."""
    whole = hashlib.sha256(source.stored)
    if source.path and source.path.suffix == NOTEBOOK_SUFFIX:
        from inkrom.ink.apps.remarkable_notebook import files_of

        for path in files_of(source.path):
            whole.update(hashlib.sha256(os.fsencode(path.name) + reader.load(str(path))).digest())
    return whole.digest()
