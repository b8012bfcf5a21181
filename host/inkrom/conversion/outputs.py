"""Where a conversion's files go."""

import itertools
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from inkrom.conversion.ledger import Ledger
from inkrom.errors import InkromError
from inkrom.ink.folders import NOTEBOOK_SUFFIX, Input

FORMATS = ("pdf", "md", "txt", "svg")
"""Each is an extension, and a module with `write(documents, name) -> Files`."""
_OTHER_NAMES = {"markdown": "md", "text": "txt"}
_LAST_SUFFIXES = re.compile(r"(?i)(?<=.)(\.excalidraw)?\.\w+(\.gz)?$")
_NOT_IN_NAMES = re.compile(r'[\0-\x1f/\\:*?"<>|\ud800-\udfff]|^\.')
_TITLE_BYTES = 160


class Output(NamedTuple):
    ledger: Ledger
    name: str
    source: str

    @property
    def path(self) -> Path:
        return self.ledger.folder / self.name


class Outputs:
    """One file for all the inputs, or a folder with a file for each."""

    def __init__(self, out: str, to: str | None, paths: Sequence[str]) -> None:
        self._out = Path(out)
        is_folder = os.path.isdir(out) or out.endswith(("/", os.sep))
        suffix = "" if is_folder else self._out.suffix.lower().removeprefix(".")
        suffix = _OTHER_NAMES.get(suffix, suffix)
        lone_file = len(paths) == 1 and not os.path.isdir(paths[0])
        self.format = to or (suffix if suffix in FORMATS else FORMATS[0])
        self.is_one_file = suffix in FORMATS or (lone_file and not is_folder and bool(to))
        if out in ("", "-"):
            raise InkromError("the output must be a file or a folder; `recognize` prints text")
        if self.format not in FORMATS or (lone_file and suffix and not self.is_one_file):
            raise InkromError(f"{out}: no format {to or suffix!r}; there are {', '.join(FORMATS)}")
        if not self.is_one_file and os.path.lexists(out) and not os.path.isdir(out):
            raise InkromError(f"{out}: is not a folder, nor named as one of {', '.join(FORMATS)}")
        self._ledgers: dict[str, Ledger] = {}
        self._claimed: set[str] = set()
        self._inputs: set[str] = set()

    def sift(self, found: Sequence[Input]) -> list[Input]:
        """The inputs, each once, and without what a conversion wrote among them."""
        once = {_key(file.path): file for file in found if not self._was_written(file)}
        self._inputs = set(once)
        return list(once.values())

    def is_input(self, path: Path) -> bool:
        return _key(path) in self._inputs

    def one_file(self, inputs: Sequence[Input]) -> Output:
        ledger = self._ledger(self._out.parent)
        source = _source(inputs[0], ledger) if len(inputs) == 1 else ""
        return Output(ledger, self._out.name, source)

    def earlier(self, file: Input) -> Output | None:
        """What an earlier conversion made of the file."""
        ledger = self._mirror(file)
        name = ledger.output_of(source := _source(file, ledger), f".{self.format}")
        return (
            Output(ledger, name, source)
            if name and not self._is_taken(ledger, name, file)
            else None
        )

    def claim(self, file: Input) -> Output:
        """Inputs that would share a name keep their own extension in it, or get a number."""
        if not (output := self.earlier(file)):
            ledger = self._mirror(file)
            name = next(n for n in self._names(file) if not self._is_taken(ledger, n, file))
            output = Output(ledger, name, _source(file, ledger))
        self._claimed.add(_key(output.path).casefold())
        return output

    def _names(self, file: Input) -> Iterator[str]:
        stem = _stem(file.path)
        yield f"{stem}.{self.format}"
        if file.path.name.startswith(stem):
            yield f"{file.path.name}.{self.format}"
        yield from (f"{stem}-{number}.{self.format}" for number in itertools.count(2))

    def _is_taken(self, ledger: Ledger, name: str, file: Input) -> bool:
        """By another input, or by another input's output."""
        key, entry = _key(ledger.folder / name), ledger.entries.get(name)
        if key.casefold() in self._claimed or (key in self._inputs and key != _key(file.path)):
            return True
        if entry is None or entry.source == _source(file, ledger):
            return False
        return os.path.exists(Path(os.path.realpath(ledger.folder), entry.source))

    def _was_written(self, file: Input) -> bool:
        if not file.within or file.problem:
            return False
        for folder in file.path.parents[:2]:  # pictures are a level below their ledger
            ledger = self._ledger(folder)
            if name := ledger.written.get(file.path.relative_to(folder).as_posix()):
                return ledger.entries[name].source != file.path.name
        return False

    def _mirror(self, file: Input) -> Ledger:
        folder = file.path.parent
        return self._ledger(self._out / folder.relative_to(file.within or folder))

    def _ledger(self, folder: Path) -> Ledger:
        """One for each folder, however it is spelled."""
        if (key := _key(folder)) not in self._ledgers:
            self._ledgers[key] = Ledger(folder)
        return self._ledgers[key]


def _stem(path: Path) -> str:
    """What a file's output is called, less the extension."""
    if path.suffix == NOTEBOOK_SUFFIX:
        from inkrom.ink.apps.remarkable_notebook import title_of

        if title := _NOT_IN_NAMES.sub("_", title_of(path).strip()):
            return title.encode()[:_TITLE_BYTES].decode(errors="ignore")
    return _LAST_SUFFIXES.sub("", path.name)


def _key(path: Path) -> str:
    return os.path.normcase(os.path.realpath(path))


def _source(file: Input, ledger: Ledger) -> str:
    try:
        return Path(os.path.relpath(_key(file.path), _key(ledger.folder))).as_posix()
    except ValueError:  # on another drive
        return _key(file.path)
