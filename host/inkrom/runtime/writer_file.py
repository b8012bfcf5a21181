"""Opening a user's writer file, and where its samples are."""

import os
import unicodedata
from pathlib import Path

from inkrom.files import read_bytes
from inkrom.rom import container
from inkrom.rom.romfile import Rom
from inkrom.rom.writer import fingerprint


def samples_path(writer: str | os.PathLike[str]) -> Path:
    """Where the samples behind a writer file are kept."""
    return Path(f"{writer}.samples.jsonl")


def label_of(text: str | None) -> str:
    return " ".join(unicodedata.normalize("NFC", text or "").split())


def open_writer(path: Path, rom: Rom, *, learning: bool = False) -> tuple[Rom, bytes]:
    """A ROM and a writer image that fit each other: `rom` itself wherever possible."""
    image = read_bytes(path)
    made_for = container.unpack(container.WRITER, image, str(path)).get("NETS", b"")
    model = container.unpack(container.MODEL, rom.model, str(rom.path))
    if len(made_for) != 4 or int.from_bytes(made_for) == fingerprint(model):
        return rom, image  # the engine validates the rest
    from inkrom.runtime.carry_over import carry_over

    return carry_over(path, image, rom, learning=learning)
