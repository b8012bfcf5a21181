"""A model that reads lone characters and nothing else: a classifier, with no language."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from inkrom.language.alphabet import Alphabet
from inkrom.rom.nets import IntegerLayer, IntegerNet, Source
from inkrom.rom.refit import refit
from inkrom.rom.settings import Settings
from inkrom.rom.switches import LONE

_SCORING = ("mark_cost", "sigmoid_outputs", "character_tilt")
_NEIGHBOURS = range(10, 52)
"""The features that are zero for a lone character: `context` in features/segments.h."""


def lone_model(model: Mapping[str, bytes], charset: str | None) -> dict[str, bytes]:
    """It ranks the charset's characters as `model` does in the context `char`."""
    whole, settings = Alphabet.decode(model["ALPH"]), Settings.decode(model["SETS"])
    alphabet = Alphabet("".join(c for c in whole.characters if not charset or c in charset))
    net = IntegerNet.decode(refit({"SNET": model["SNET"]}, whole, alphabet)["SNET"])
    net = replace(net, layers=[_without_neighbours(layer) for layer in net.layers])
    kept = {name: value * (name in _SCORING) for name, value in vars(settings).items()}
    return {
        "SETS": Settings(**kept | {"engine": LONE}).encode(),
        "ALPH": alphabet.encode(),
        "SNET": net.encode(),
    }


def _without_neighbours(layer: IntegerLayer) -> IntegerLayer:
    sources, rows = [], []
    for tensor, delay, start, size in layer.sources:
        dead = range(0) if tensor else _NEIGHBOURS
        rows += [place not in dead for place in range(start, start + size)]
        end = start + size
        for first, last in ((start, min(end, dead.start)), (max(start, dead.stop), end)):
            if first < last:
                sources.append(Source(tensor, delay, first, last - first))
    return (
        replace(layer, sources=sources, weights=layer.weights[np.array(rows)]) if sources else layer
    )
