"""The nets of every released ROM, which old writer files still ask for.

roms/released has a recipe for each, without its language, named NAME-FINGERPRINT.toml.
"""

import tomllib
from collections.abc import Mapping
from dataclasses import asdict, replace
from pathlib import Path

from inkrom.files import read_bytes, write_atomically
from inkrom.language.alphabet import Alphabet
from inkrom.rom.build import net_sections, settings_of
from inkrom.rom.recipe import VERSION, Recipe, load_recipe
from inkrom.rom.settings import Settings
from inkrom.rom.writer import fingerprint
from inkrom.shipped import ROMS

RELEASED = ROMS / "released"
_TRAINED_SECTIONS = ("SNET", "GATE", "GEOM", "FNET")


def find_nets(wanted: int, alphabet: Alphabet) -> Recipe | None:
    """The recipe whose nets have that fingerprint, with their own alphabet or with `alphabet`."""
    for path in RELEASED.glob(f"*-{wanted:08x}.toml"):
        return load_recipe(path)
    for path in sorted([*RELEASED.glob("*.toml"), *ROMS.glob("*.toml")]):
        own = load_recipe(path)
        larger = set(own.alphabet.characters) < set(alphabet.characters)
        for recipe in (own, replace(own, alphabet=alphabet)) if larger else (own,):
            if fingerprint(net_sections(recipe)) == wanted:
                return recipe
    return None


def with_nets(model: Mapping[str, bytes], recipe: Recipe) -> dict[str, bytes]:
    """`model` with the recipe's nets and settings. It keeps its alphabet and language, and the
    settings that came after the recipe."""
    named = tomllib.loads(read_bytes(recipe.path).decode()).get("settings", {})
    settings = replace(Settings.decode(model["SETS"]), **named)
    recipe = replace(recipe, alphabet=Alphabet.decode(model["ALPH"]), settings=settings)
    kept = {tag: content for tag, content in model.items() if tag not in _TRAINED_SECTIONS}
    return kept | net_sections(recipe)


def released_path(recipe: Recipe) -> Path:
    return RELEASED / f"{recipe.name}-{fingerprint(net_sections(recipe)):08x}.toml"


def release(recipe: Recipe) -> None:
    """Adds a shipped recipe's nets to the released ones."""
    import tomlkit

    engines = {"segments": recipe.segments, "frames": recipe.frames, "pages": recipe.pages}
    document = {
        "version": VERSION,
        "budget": recipe.budget,
        "alphabet": recipe.alphabet.characters,
        "settings": asdict(settings_of(recipe)),
        **{name: {"weights": each.weights} for name, each in engines.items() if each.weights},
    }
    head = f"# The nets of a released `{recipe.name}`. Never change this file or its weights.\n"
    write_atomically(released_path(recipe), (head + tomlkit.dumps(document)).encode())
