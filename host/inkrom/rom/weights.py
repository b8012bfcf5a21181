"""Weights files: an engine's trained image sections, with a record of what made them."""

import json
import struct
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path

from inkrom.errors import InkromError
from inkrom.files import read_bytes, write_atomically
from inkrom.language.alphabet import Alphabet
from inkrom.rom import container
from inkrom.rom.refit import refit
from inkrom.rom.settings import Settings, trained_with
from inkrom.rom.tables import from_table
from inkrom.shipped import ROMS

_LEFT_TO_THE_RECIPE = ("cut_width", "frame_step", "states")
"""By a file of release 1, which recorded no settings."""


@dataclass(frozen=True)
class Weights:
    path: Path
    alphabet: Alphabet
    sections: Mapping[str, bytes]
    """Those that go into an image."""
    needs: Mapping[str, int]
    """The settings that the nets read properly with, and with no others."""

    def fitted(self, alphabet: Alphabet, states: int = 1) -> dict[str, bytes]:
        """The sections, for an alphabet that contains the weights' own or is a part of it."""
        own, wanted = set(self.alphabet.characters), set(alphabet.characters)
        if not (own <= wanted or wanted <= own):
            raise InkromError(f"{self.path}: these weights were trained for another alphabet")
        return refit(self.sections, self.alphabet, alphabet, self.needs.get("states", states))


def save_weights(
    path: Path,
    alphabet: Alphabet,
    settings: Settings,
    sections: Mapping[str, bytes],
    origin: Mapping[str, object],
) -> None:
    needs = {name: getattr(settings, name) for name in trained_with(_engine_of(sections))}
    record = json.dumps({**origin, "settings": asdict(settings), "needs": needs}, sort_keys=True)
    path.parent.mkdir(parents=True, exist_ok=True)
    content = {"FROM": record.encode(), "ALPH": alphabet.encode(), **sections}
    write_atomically(path, container.pack(container.WEIGHTS, content))


def read_weights(name: str, folder: Path) -> Weights:
    """`name` is looked for in `folder`, then among ours."""
    places = [place / name for place in (folder, ROMS)]
    path = next((place for place in places if place.exists()), None)
    if path is None:
        raise InkromError(f"{places[0]}: no such weights; `inkrom train` makes them")
    sections = container.unpack(container.WEIGHTS, read_bytes(path), str(path))
    try:
        alphabet = Alphabet.decode(sections.pop("ALPH"))
        recorded = dict(json.loads(sections.pop("FROM", b"{}")).get("needs", {}))
    except (KeyError, ValueError, TypeError, AttributeError, OverflowError, struct.error) as error:
        raise InkromError(f"{path}: the weights file has no valid alphabet or record") from error
    names = trained_with(_engine_of(sections))
    if unknown := [name for name, value in recorded.items() if value and name not in names]:
        raise InkromError(f"{path}: these weights set {unknown[0]}, which needs a newer inkrom")
    # A setting that came after the file was made is 0: as before.
    needs = {n: recorded.get(n, 0) for n in names if recorded or n not in _LEFT_TO_THE_RECIPE}
    from_table(Settings, needs, str(path))
    return Weights(path, alphabet, sections, needs)


def load_weights(name: str, folder: Path, alphabet: Alphabet) -> dict[str, bytes]:
    """The sections that go into an image with `alphabet`."""
    return read_weights(name, folder).fitted(alphabet)


def _engine_of(sections: Mapping[str, bytes]) -> str:
    return "frames" if "FNET" in sections else "pages" if "PNET" in sections else "segments"
