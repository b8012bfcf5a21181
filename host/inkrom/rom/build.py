"""A recipe to a model image."""

from inkrom.language.compile import compile_language
from inkrom.rom import container
from inkrom.rom.recipe import Recipe
from inkrom.rom.weights import load_weights


def build_model(recipe: Recipe) -> bytes:
    folder, alphabet = recipe.path.parent, recipe.alphabet
    sections = {"SETS": recipe.settings.encode(), "ALPH": alphabet.encode()}
    for engine in (recipe.segments, recipe.frames):
        if engine.weights:
            sections |= load_weights(engine.weights, folder, alphabet)
    sections |= compile_language(recipe.language, folder, alphabet)
    return container.pack(container.MODEL, sections)
