"""A writer file meets a ROM whose nets it was not made for.

With its samples it is learned again. Without them it selects the released nets that it knows.
"""

import warnings
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from inkrom.errors import InkromError
from inkrom.ink import Ink, read_ink
from inkrom.language.alphabet import Alphabet
from inkrom.language.compile import compile_language
from inkrom.progress import track
from inkrom.rom import container, romfile
from inkrom.rom.build import net_sections
from inkrom.rom.recipe import Recipe, load_recipe
from inkrom.rom.released import find_nets, with_nets
from inkrom.rom.romfile import Rom
from inkrom.rom.writer import Sections, corrections, refit_writer, taught_symbols
from inkrom.runtime.backend import Options, StatusError
from inkrom.runtime.learning import RawLearner
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.writer_file import label_of, samples_path
from inkrom.shipped import ROMS

_REPEATED_CORRECTIONS = 0.75
"""The share of a file's corrections that its samples must make again. Saving rounds the weights, so
a file learned in several sittings is never repeated exactly."""


def carry_over(path: Path, image: bytes, rom: Rom, *, learning: bool) -> tuple[Rom, bytes]:
    """A ROM and a writer image that fit each other. `image` is the file's, and `rom` refuses it."""
    writer, model = container.unpack(container.WRITER, image, str(path)), _sections(rom)
    alphabet, kept = Alphabet.decode(model["ALPH"]), samples_path(path)
    recipe = find_nets(int.from_bytes(writer["NETS"]), alphabet)
    recipe = recipe if recipe and _may_stand_in(recipe, alphabet, rom) else None
    own = _bare_rom(recipe, path, image) if recipe else None
    rom_name = rom.path.stem if rom.path.parent == ROMS else rom.path
    try:
        samples = read_ink(kept) if kept.exists() and kept.stat().st_size else []
    except InkromError as error:
        if own is None:
            raise
        _note(path, str(error))
        samples = []

    if samples and (own is None or _is_all_behind(samples, writer, own)):
        if not learning:
            keeping = f"inkrom adapt {kept} --rom {rom_name} -o {path}"
            _note(path, f"learned again from its samples, for other nets; `{keeping}` saves that")
        return rom, _learn(samples, rom)
    if recipe is None or own is None:
        raise InkromError(f"{path}: made for another net than {rom.path}'s, and {kept} is missing")

    remedy = f"for today's, start afresh with `inkrom adapt --rom {rom_name}`"
    _note(path, f"its samples are not all beside it, so it keeps its old nets; {remedy}")
    if learning:
        return own, image  # so that what is saved still names the released nets
    grafted = with_nets(model, recipe)
    refitted = refit_writer(writer, _sections(own), grafted)
    return _rom_of(grafted, rom.path), container.pack(container.WRITER, refitted)


def _note(path: Path, message: str) -> None:
    warnings.warn(f"{path}: {message}", stacklevel=6)


def _may_stand_in(recipe: Recipe, alphabet: Alphabet, rom: Rom) -> bool:
    """Only in a shipped ROM, and not in a smaller one, which someone chose for its size."""
    shipped = rom.path.with_suffix(".toml")
    if ROMS not in rom.path.resolve().parents or not shipped.exists():
        return False
    writable = set(recipe.alphabet.characters) <= set(alphabet.characters)
    return writable and recipe.budget <= load_recipe(shipped).budget


def _is_all_behind(samples: Sequence[Ink], writer: Sections, own: Rom) -> bool:
    """A file that was continued without its samples has only the later ones beside it."""
    again, model = container.unpack(container.WRITER, _learn(samples, own), ""), _sections(own)
    repeated = corrections(again, model) >= _REPEATED_CORRECTIONS * corrections(writer, model)
    return repeated and taught_symbols(again, model) >= taught_symbols(writer, model)


def _learn(samples: Sequence[Ink], rom: Rom) -> bytes:
    """Natively, as both backends write the same bytes. What these nets refuse is left out."""
    try:
        learner = RawLearner(rom, Options())
    except StatusError as error:
        raise InkromError(f"{rom.path}: {error}") from error
    for ink in track(samples, "learning again"):
        with suppress(StatusError):
            learner.learn(ScaledInk(ink).raw, label_of(ink.text))
    return learner.file()


def _bare_rom(recipe: Recipe, path: Path, image: bytes) -> Rom:
    """The recipe's nets with no dictionary. They must accept the writer image from `path`."""
    rom = _rom_of(net_sections(recipe) | compile_language({}, ROMS, recipe.alphabet), recipe.path)
    try:
        RawLearner(rom, Options(writer=image))
    except StatusError as error:
        raise InkromError(f"{path}: the image's contents are not valid") from error
    return rom


def _rom_of(model: Sections, path: Path) -> Rom:
    image = container.pack(container.MODEL, model)
    return romfile.parse_rom(romfile.assemble(image), path)


def _sections(rom: Rom) -> dict[str, bytes]:
    return container.unpack(container.MODEL, rom.model, str(rom.path))
