"""docs/figures.json: the one source of every figure that depends on the nets."""

import hashlib
import json
from collections.abc import Callable, Iterator
from typing import NamedTuple

from inkrom.files import write_atomically
from inkrom.rom.build import net_sections
from inkrom.rom.recipe import load_recipe
from inkrom.rom.writer import fingerprint
from inkrom.shipped import ROMS, find_rom
from toolchain.manual import measures, variants
from toolchain.manual.measures import Data
from toolchain.native import ROOT

SOURCE = ROOT / "docs/figures.json"
SHIPPED = ("tiny", "print", "full", "large")

Figures = dict[str, dict[str, Data]]
"""By part, then by recipe."""


class Part(NamedTuple):
    measure: Callable[[str], Data]
    recipes: tuple[str, ...]


PARTS = {
    "tidy": Part(measures.tidy, SHIPPED),
    "pages": Part(measures.pages, SHIPPED),
    "speed": Part(measures.speed, SHIPPED),
    "languages": Part(measures.languages, SHIPPED[1:]),
    "troubles": Part(measures.troubles, SHIPPED[1:]),
    "public": Part(measures.public, SHIPPED),
    "confidence": Part(measures.confidence, SHIPPED[1:]),
    "learning": Part(measures.learning, SHIPPED[1:]),
    "habits": Part(measures.habits, SHIPPED[1:]),
    "cores": Part(measures.cores, ("full",)),
    "converting": Part(measures.converting, ("large",)),
    "stages": Part(variants.stages, ("papers/classic", "print")),
    "gate": Part(variants.gate, ("print",)),
    "classic": Part(variants.classic, ("papers/classic",)),
    "npen": Part(variants.npen, ("papers/npen",)),
}
"""The README's first."""


def measure(part: str, name: str) -> Data:
    return PARTS[part].measure(name)


def load() -> Figures:
    figures: Figures = json.loads(SOURCE.read_bytes())
    return figures


def save(figures: Figures) -> None:
    """A line for each measurement, to four decimals."""
    rounded = json.loads(json.dumps(figures), parse_float=lambda text: round(float(text), 4))
    parts = (
        f'"{part}": {{\n'
        + ",\n".join(f'  "{name}": {json.dumps(each)}' for name, each in rounded[part].items())
        + "\n}"
        for part in PARTS
        if part in rounded
    )
    write_atomically(SOURCE, ("{\n" + ",\n".join(parts) + "\n}\n").encode())


def nets_of(name: str) -> str:
    return f"{fingerprint(net_sections(load_recipe(ROMS / f'{name}.toml'))):08x}"


def stamp(name: str) -> dict[str, str]:
    """What a measurement was made with. A paper's ROM is built anew, so has only its nets."""
    built = [find_rom(name), *sorted(ROMS.glob(f"{name}.*.language"))] if name in SHIPPED else []
    image = b"".join(path.read_bytes() for path in built)
    return {"nets": nets_of(name), "image": hashlib.sha256(image).hexdigest()[:8]}


def wanted() -> Iterator[tuple[str, str]]:
    """Each part with each of its recipes."""
    for title, part in PARTS.items():
        yield from ((title, name) for name in part.recipes if (ROMS / f"{name}.toml").exists())
