"""What a ROM spends its bytes on, and building one only if it fits."""

from pathlib import Path

from inkrom.errors import InkromError
from inkrom.files import write_atomically
from inkrom.rom import container, romfile
from inkrom.rom.build import build_model, switches_of
from inkrom.rom.recipe import Recipe
from inkrom.rom.romfile import Rom
from inkrom.runtime.backend import Options, StatusError
from inkrom.runtime.native import NativeBackend


def section_sizes(rom: Rom) -> dict[str, int]:
    """They add up to the file's size."""
    sections = container.unpack(container.MODEL, rom.model, str(rom.path))
    sizes = {"code": len(rom.code)} | {tag: len(content) for tag, content in sections.items()}
    return sizes | {"headers": len(rom.content) - sum(sizes.values())}


def build_rom(recipe: Recipe, folder: Path) -> Rom:
    """Write NAME.rom and NAME.elf into `folder`, unless the ROM is too big or does not open."""
    model, switches = build_model(recipe), switches_of(recipe)
    content = romfile.assemble(model, switches)
    rom = romfile.parse_rom(content, folder / f"{recipe.name}.rom")
    if len(content) > recipe.budget:
        parts = ", ".join(f"{name} {size:,}" for name, size in section_sizes(rom).items())
        raise InkromError(
            f"{recipe.path}: the ROM is {len(content) - recipe.budget:,} bytes over its budget "
            f"of {recipe.budget:,} ({parts})"
        )
    try:
        NativeBackend(model, Options())
    except StatusError as error:
        raise InkromError(f"{recipe.path}: the ROM would not open: {error}") from error
    folder.mkdir(parents=True, exist_ok=True)
    write_atomically(rom.path.with_suffix(".elf"), romfile.assemble_elf(model, switches))
    write_atomically(rom.path, content)
    return rom
