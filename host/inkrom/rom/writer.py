"""A writer file's bytes. The C in target/src/learn writes them."""

import zlib
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from inkrom.language.alphabet import Alphabet
from inkrom.rom.nets import BLOCK, IntegerNet
from inkrom.rom.refit import output_sources
from inkrom.rom.settings import SEGMENTS, Settings

Sections = Mapping[str, bytes]

_WORD = 0xFFFF_FFFF
_PROTOTYPE_HEAD = 6
_ZERO_WEIGHT = 128


def fingerprint(model: Sections) -> int:
    """What a writer file for the model holds in NETS."""
    reads_frames = Settings.decode(model.get("SETS", b"")).engine != SEGMENTS
    mixed = zlib.adler32(model["ALPH"])
    for value in (reads_frames, *(zlib.adler32(model.get(tag, b"")) for tag in ("SNET", "FNET"))):
        mixed = ((mixed << 5 | mixed >> 27) + (mixed << 11) + value + 0x9E3779B9) & _WORD
        mixed ^= mixed >> 13
    return mixed


def taught_symbols(writer: Sections, model: Sections) -> set[int]:
    """Those that have a prototype."""
    return set(_prototypes(writer, model)[:, 0].tolist())


def corrections(writer: Sections, model: Sections) -> int:
    """How often the outputs of the net that reads text were corrected."""
    return sum(writer["LAYR"][-_text_layer_shape(model)[1] :])


def refit_writer(writer: Sections, old: Sections, new: Sections) -> dict[str, bytes]:
    """A writer file of the model `old` for `new`, which has the same nets and a larger alphabet."""
    before, after = Alphabet.decode(old["ALPH"]), Alphabet.decode(new["ALPH"])
    sources = output_sources(before, after)
    known, (inputs, units) = sources >= 0, _text_layer_shape(old)
    layer = np.frombuffer(writer["LAYR"], np.uint8)
    weights = layer[:-units].reshape(-1, inputs, BLOCK).transpose(1, 0, 2).reshape(inputs, units)
    weights = np.where(known, weights[:, sources], _ZERO_WEIGHT)
    blocks = weights.reshape(inputs, -1, BLOCK).transpose(1, 0, 2)
    prototypes = _prototypes(writer, old).copy()
    prototypes[:, 0] = [after.symbols[before.characters[symbol]] for symbol in prototypes[:, 0]]
    return {
        "NETS": fingerprint(new).to_bytes(4),
        "LAYR": blocks.tobytes() + (layer[-units:][sources] * known).tobytes(),
        "PROT": prototypes.tobytes(),
    }


def _text_layer_shape(model: Sections) -> tuple[int, ...]:
    tag = "SNET" if Settings.decode(model["SETS"]).engine == SEGMENTS else "FNET"
    return IntegerNet.decode(model[tag]).layers[-1].weights.shape


def _prototypes(writer: Sections, model: Sections) -> NDArray[np.uint8]:
    """A row for each."""
    width = len(IntegerNet.decode(model["SNET"]).layers[-1].weights) if "SNET" in model else 0
    return np.frombuffer(writer.get("PROT", b""), np.uint8).reshape(-1, _PROTOTYPE_HEAD + width)
