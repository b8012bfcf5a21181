"""A recipe to a model image."""

import warnings
import zlib
from collections.abc import Mapping
from dataclasses import replace

from inkrom.language.alphabet import WESTERN, Alphabet
from inkrom.language.compile import compile_language
from inkrom.rom import container, romfile
from inkrom.rom.recipe import Recipe
from inkrom.rom.settings import FRAMES, SEGMENTS, Settings
from inkrom.rom.switches import Switches
from inkrom.rom.weights import Weights, read_weights


def build_model(recipe: Recipe) -> bytes:
    return container.pack(container.MODEL, used_sections(model_sections(recipe)))


def model_sections(recipe: Recipe) -> dict[str, bytes]:
    """With those that only other settings would use."""
    _warn_of_misfits(recipe)
    folder, room = recipe.path.parent, language_room(recipe)
    language = compile_language(recipe.language, folder, recipe.alphabet, room)
    return net_sections(recipe) | language


def language_room(recipe: Recipe) -> int:
    """The bytes of the budget that the code and the nets leave."""
    model = container.pack(container.MODEL, used_sections(net_sections(recipe)))
    return recipe.budget - len(romfile.assemble(model, switches_of(recipe)))


def used_sections(sections: Mapping[str, bytes]) -> dict[str, bytes]:
    """Those that the model's own settings can reach."""
    settings, unused = Settings.decode(sections["SETS"]), set()
    if settings.engine == FRAMES:
        unused = {"GATE", "GEOM"}
    elif not (settings.gap_weight or settings.height_weight or settings.pair_weight):
        unused = {"GEOM"}
    return {tag: content for tag, content in sections.items() if tag not in unused}


def switches_of(recipe: Recipe) -> Switches:
    return Switches.of(used_sections(net_sections(recipe)), recipe.without, recipe.small_code)


def net_sections(recipe: Recipe) -> dict[str, bytes]:
    """All of a model but its language."""
    settings = settings_of(recipe)
    sections = {"SETS": settings.encode(), "ALPH": recipe.alphabet.encode()}
    if recipe.alphabet.characters.startswith(WESTERN) and recipe.alphabet != Alphabet(WESTERN):
        sections["PAST"] = zlib.adler32(Alphabet(WESTERN).encode()).to_bytes(4)
    for weights in _weights_of(recipe):
        sections |= weights.fitted(recipe.alphabet, settings.states)
    return sections


def settings_of(recipe: Recipe) -> Settings:
    """The recipe's, but for those that its weights fix. The net that reads text decides."""
    settings, files = recipe.settings, _weights_of(recipe)
    for weights in reversed(files) if settings.engine == SEGMENTS else files:
        settings = replace(settings, **weights.needs)
    return settings


def _weights_of(recipe: Recipe) -> list[Weights]:
    engines = (recipe.segments, recipe.frames, recipe.pages)
    return [read_weights(e.weights, recipe.path.parent) for e in engines if e.weights]


def _warn_of_misfits(recipe: Recipe) -> None:
    defaults, settings = Settings(), settings_of(recipe)
    for name, value in vars(recipe.settings).items():
        if value not in (getattr(defaults, name), trained := getattr(settings, name)):
            message = f"{name} is {trained}, which the weights were trained with, and not {value}"
            warnings.warn(f"{recipe.path}: {message}", stacklevel=3)
    for weights in _weights_of(recipe):
        learned = weights.alphabet.symbols
        if unread := "".join(c for c in recipe.alphabet.symbols if c not in learned):
            warnings.warn(f"{weights.path}: these weights never learned {unread}", stacklevel=3)
