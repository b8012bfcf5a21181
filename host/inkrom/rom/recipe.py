"""A recipe: the TOML file that says what goes into a ROM, and how its nets are trained."""

import tomllib
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from inkrom.errors import InkromError
from inkrom.files import read_bytes
from inkrom.ink.text import decode_text
from inkrom.language.alphabet import EUROPEAN, MAX_SYMBOLS, WESTERN, Alphabet
from inkrom.rom.settings import BOTH, FRAMES, SEGMENTS, Settings
from inkrom.rom.switches import check_optional
from inkrom.rom.tables import from_table, within

VERSION = 2
_DEFAULT_ALPHABETS = {1: WESTERN, 2: EUROPEAN}


@dataclass(frozen=True)
class Engine:
    """A [segments], [frames] or [pages] table."""

    weights: str = ""
    """The weights file, beside the recipe or among the shipped ones."""
    method: str = "sparse"
    """How the net is trained: sparse, or one of the papers' newton, npen and chebyshev."""
    training: Mapping[str, Any] = field(default_factory=dict)
    """The method's settings. Without any, the weights are another recipe's, and left alone."""


@dataclass(frozen=True)
class _Tables:
    version: int = within(1, 1, VERSION)
    """Of the recipe's format. 2 differs from 1 only in the default alphabet."""
    budget: int = within(524_288, 1, 1 << 24)
    """Bytes. The word lists are cut to fit; a ROM that is still larger fails to build."""
    alphabet: str = ""
    """Up to 250 characters. By default, printable ASCII, £ and 54 Western European accented
    letters; version 2 adds ßœŒæÆøØ€¿¡«»°„."""
    without: tuple[str, ...] = ()
    """What the ROM's code need not do: any of streams, gestures, learning and writers."""
    small_code: bool = False
    """All of the ROM's code may be compiled for size, and none for speed."""
    settings: Settings = field(default_factory=Settings)
    """The table of numbers that steer reading."""
    language: Mapping[str, Any] = field(default_factory=dict)
    """The table that names the word lists and the contexts."""
    segments: Engine = field(default_factory=Engine)
    """The table of the classifier, which reads print and single characters."""
    frames: Engine = field(default_factory=Engine)
    """The table of the frame net, which reads any style."""
    pages: Engine = field(default_factory=Engine)
    """The table of the page net, which tells writing from drawing."""


@dataclass(frozen=True)
class Recipe:
    path: Path
    budget: int
    alphabet: Alphabet
    settings: Settings
    language: Mapping[str, Any]
    segments: Engine
    frames: Engine
    without: tuple[str, ...] = ()
    small_code: bool = False
    pages: Engine = field(default_factory=Engine)

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def has_frames(self) -> bool:
        return bool(self.frames.weights)


def load_recipe(path: Path) -> Recipe:
    try:
        document = tomllib.loads(decode_text(read_bytes(path), str(path)))
    except tomllib.TOMLDecodeError as error:
        raise InkromError(f"{path}: not a recipe: {error}") from error
    if isinstance(version := document.get("version"), int) and version > VERSION:
        raise InkromError(f"{path}: recipe format {version} needs a newer inkrom")
    tables = from_table(_Tables, document, str(path))
    for name, engine, unused_by in (
        ("segments", tables.segments, FRAMES),
        ("frames", tables.frames, SEGMENTS),
    ):
        if not engine.weights and tables.settings.engine in (BOTH, 1 - unused_by):
            raise InkromError(f"{path}: [{name}] must name its weights")
    if bool(tables.pages.weights) != bool(tables.settings.page_strokes):
        raise InkromError(f"{path}: [pages] weights and the setting page_strokes need each other")
    written = tables.alphabet if "alphabet" in document else _DEFAULT_ALPHABETS[tables.version]
    characters = "".join(dict.fromkeys("".join(_composed(written).split())))
    if not 0 < len(characters) <= MAX_SYMBOLS:
        raise InkromError(f"{path}: the alphabet must have from 1 to {MAX_SYMBOLS} characters")
    if any(unicodedata.category(character) == "Cc" for character in characters):
        raise InkromError(f"{path}: the alphabet has a control character")
    if tables.settings.states == 2:
        raise InkromError(f"{path}: settings: states must be 1 or 3")
    check_optional(tables.without, f"{path}: without")
    parts = (tables.settings, tables.language, tables.segments, tables.frames)
    return Recipe(
        path,
        tables.budget,
        Alphabet(characters),
        *parts,
        tables.without,
        tables.small_code,
        tables.pages,
    )


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)
