"""What a ROM spends its bytes on, and building one only if it fits."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from inkrom.errors import InkromError
from inkrom.files import write_atomically
from inkrom.rom import container, romfile
from inkrom.rom.build import build_model, switches_of
from inkrom.rom.languages import language_file, language_path
from inkrom.rom.recipe import Recipe
from inkrom.rom.romfile import Rom
from inkrom.runtime.backend import Options, StatusError
from inkrom.runtime.native import NativeBackend
from inkrom.runtime.recognizer import usable_cores


def section_sizes(rom: Rom) -> dict[str, int]:
    """They add up to the file's size."""
    sections = container.unpack(container.MODEL, rom.model, str(rom.path))
    sizes = {"code": len(rom.code)} | {tag: len(content) for tag, content in sections.items()}
    return sizes | {"headers": len(rom.content) - sum(sizes.values())}


def build_rom(recipe: Recipe, folder: Path) -> Rom:
    """Write NAME.rom and NAME.elf into `folder`, unless the ROM is too big or does not open."""
    rom = fitting_rom(recipe, folder)
    folder.mkdir(parents=True, exist_ok=True)
    program = romfile.assemble_elf(rom.model, switches_of(recipe))
    write_atomically(rom.path.with_suffix(".elf"), program)
    write_atomically(rom.path, rom.content)
    return rom


def fitting_rom(recipe: Recipe, folder: Path) -> Rom:
    model = build_model(recipe)
    content = romfile.assemble(model, switches_of(recipe))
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
    return rom


def build_languages(recipe: Recipe, names: Sequence[str], folder: Path) -> Iterator[Path]:
    """Write a file for each of these languages beside the recipe's ROM in `folder`."""
    paths = [language_path(folder / f"{recipe.name}.rom", name) for name in names]
    recipes = [replace(recipe, language={**recipe.language, "name": name}) for name in names]
    workers = min(len(names), usable_cores())
    with ProcessPoolExecutor(workers) if workers > 1 else nullcontext() as pool:
        contents = pool.map(_language, recipes) if pool else map(_language, recipes)
        for path, content in zip(paths, contents, strict=True):
            write_atomically(path, content)
            yield path


def _language(recipe: Recipe) -> bytes:
    model = container.unpack(container.MODEL, fitting_rom(recipe, Path()).model, str(recipe.path))
    return language_file(model)
