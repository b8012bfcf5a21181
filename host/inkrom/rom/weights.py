"""Weights files: an engine's trained image sections, with a record of what made them."""

import json
from collections.abc import Mapping
from pathlib import Path

from inkrom.errors import InkromError
from inkrom.files import read_bytes, write_atomically
from inkrom.language.alphabet import Alphabet
from inkrom.rom import container
from inkrom.shipped import ROMS


def save_weights(
    path: Path, alphabet: Alphabet, sections: Mapping[str, bytes], origin: Mapping[str, object]
) -> None:
    record = json.dumps(origin, sort_keys=True).encode()
    path.parent.mkdir(parents=True, exist_ok=True)
    content = {"FROM": record, "ALPH": alphabet.encode(), **sections}
    write_atomically(path, container.pack(container.WEIGHTS, content))


def load_weights(name: str, folder: Path, alphabet: Alphabet) -> dict[str, bytes]:
    """The sections that go into an image. `name` is looked for in `folder`, then among ours."""
    places = [place / name for place in (folder, ROMS)]
    path = next((place for place in places if place.exists()), None)
    if path is None:
        raise InkromError(f"{places[0]}: no such weights; `inkrom train` makes them")
    sections = container.unpack(container.WEIGHTS, read_bytes(path), str(path))
    if sections.pop("ALPH", b"") != alphabet.encode():
        raise InkromError(f"{path}: these weights were trained for another alphabet")
    sections.pop("FROM", None)
    return sections
