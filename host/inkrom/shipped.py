"""Where the project's own recipes, language sources, weights and ROMs are."""

import os
from pathlib import Path

from inkrom.errors import InkromError

_PACKAGE = Path(__file__).resolve().parent
_INSTALLED = _PACKAGE / "_built"
ROMS = _INSTALLED if (_INSTALLED / "print.toml").exists() else _PACKAGE.parent.parent / "roms"
"""The checkout's roms/, or its copy in an installed package."""
PROJECT = _INSTALLED / "project" if ROMS == _INSTALLED else ROMS.parent
"""The checkout, or in an installed package a copy of what `inkrom export` takes from it."""

_MOST_CAPABLE_FIRST = ("large", "full", "print")


def built_roms() -> list[Path]:
    """The shipped ROMs that have been built, the most capable first."""
    return [path for name in _MOST_CAPABLE_FIRST if (path := ROMS / f"{name}.rom").exists()]


def find_rom(rom: str | os.PathLike[str] | None) -> Path:
    """A shipped ROM by name, any ROM by path, or for None the most capable shipped one."""
    names = sorted(recipe.stem for recipe in ROMS.glob("*.toml"))
    if rom is None:
        rom = next((path.stem for path in built_roms()), _MOST_CAPABLE_FIRST[-1])
    if rom in names:
        path = ROMS / f"{rom}.rom"
        if not path.exists():
            raise InkromError(f"{path}: not built yet; run `inkrom rom build {ROMS / rom}.toml`")
        return path
    if isinstance(rom, str) and rom.isalnum() and not os.path.exists(rom):
        raise InkromError(f"{rom}: no such file, nor a shipped ROM ({', '.join(names)})")
    return Path(rom)
