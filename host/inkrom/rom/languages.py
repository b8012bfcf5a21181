"""A ROM's other languages. Each is a file beside it, with the sections that replace its own."""

import glob
from collections.abc import Mapping
from pathlib import Path

from inkrom.errors import InkromError
from inkrom.files import read_bytes
from inkrom.rom import container
from inkrom.rom.romfile import Rom, parse_rom

AUTO = "auto"
_SECTIONS = ("LANG", "GRAM", "DICT", "PAIR", "LOCL")
_SUFFIX = ".language"


def language_of(model: Mapping[str, bytes]) -> str:
    """Release 1's models name none."""
    return model.get("LOCL", b"")[4:].decode(errors="replace") or "en"


def language_path(rom: Path, name: str) -> Path:
    return rom.with_name(f"{rom.stem}.{name}{_SUFFIX}")


def languages_of(rom: Path, model: Mapping[str, bytes]) -> list[str]:
    """The ROM's own, then those beside it."""
    paths = rom.parent.glob(f"{glob.escape(rom.stem)}.*{_SUFFIX}")
    names = sorted(path.stem.removeprefix(f"{rom.stem}.") for path in paths)
    return list(dict.fromkeys([language_of(model), *(name for name in names if "." not in name)]))


def language_file(model: Mapping[str, bytes]) -> bytes:
    """A model's language, with the alphabet that it is spelled in."""
    kept = {tag: model[tag] for tag in ("ALPH", *_SECTIONS) if tag in model}
    return container.pack(container.LANGUAGE, kept)


def with_languages(rom: Rom, model: Mapping[str, bytes], choice: str) -> Rom:
    """`choice` is a language, or several with commas between, the main one first."""
    names = list(dict.fromkeys(name.strip() for name in choice.lower().split(",")))
    if ",".join(names) == language_of(model):
        return rom
    language, *guests = (_sections(rom.path, model, name) for name in names)
    for guest in guests:
        from inkrom.language.mixing import with_guest

        try:
            language = with_guest(language, guest)
        except InkromError as error:
            raise InkromError(f"{rom.path}: {error}") from error
    nets = {tag: content for tag, content in model.items() if tag not in _SECTIONS}
    image = container.pack(container.MODEL, nets | language)
    return parse_rom(container.pack(container.ROM, {"CODE": rom.code, "MODL": image}), rom.path)


def _sections(rom: Path, model: Mapping[str, bytes], name: str) -> dict[str, bytes]:
    known = languages_of(rom, model)
    if name == AUTO:
        raise InkromError(f"{AUTO} cannot be part of a list; name some of {', '.join(known)}")
    if name not in known:
        raise InkromError(
            f"{rom}: no language {name!r}; it has {', '.join(known)}, and "
            "`inkrom rom build RECIPE --languages NAMES` adds others"
        )
    sections = model
    if name != known[0]:
        path = language_path(rom, name)
        sections = container.unpack(container.LANGUAGE, read_bytes(path), str(path))
        if sections.get("ALPH") != model.get("ALPH") or language_of(sections) != name:
            raise InkromError(f"{path}: it was made for another ROM; build it again")
    return {"LOCL": bytes(4) + name.encode()} | {t: sections[t] for t in _SECTIONS if t in sections}
