"""What was trained for one alphabet, rearranged for another. No weight changes its value."""

from collections.abc import Hashable, Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from inkrom.language.alphabet import UPPER, Alphabet, kind_of, split_mark
from inkrom.rom.nets import BLOCK, IntegerNet

_NEVER = -1024
"""The logit of an output that was never trained: 64 nats down."""
_LOWEST_BIAS = -(1 << 23)
_GEOMETRY_HEAD, _GEOMETRY_ROW = 36, 8


def refit(
    sections: Mapping[str, bytes], old: Alphabet, new: Alphabet, states: int = 1
) -> dict[str, bytes]:
    """A weights file's sections for `new`. The nets never offer what `old` lacks."""
    refitted = dict(sections)
    if old == new:
        return refitted
    for tag, chain in (("SNET", 1), ("FNET", states)):
        if tag in sections:
            refitted[tag] = _refit_net(sections[tag], output_sources(old, new, chain))
    if "GEOM" in sections:
        refitted["GEOM"] = _refit_geometry(sections["GEOM"], old, new)
    return refitted


def output_sources(old: Alphabet, new: Alphabet, states: int = 1) -> NDArray[np.int64]:
    """For each unit of the last layer under `new`, its place under `old`, or -1."""
    places = {output: place for place, output in enumerate(_outputs(old, states))}
    sources = [places.get(output, -1) for output in _outputs(new, states)]
    return np.array(sources + [-1] * (-len(sources) % BLOCK))


def _outputs(alphabet: Alphabet, states: int) -> list[Hashable]:
    if states == 1:
        return [*alphabet.bases, "none", "space", *(("mark", mark) for mark in alphabet.marks)]
    last = max(alphabet.base_and_mark(_small(c, alphabet))[0] for c in alphabet.characters)
    return [(base, state) for base in alphabet.bases[: last + 1] for state in range(states)]


def _small(character: str, alphabet: Alphabet) -> str:
    other = character.swapcase()
    return other if kind_of(character) == UPPER and other in alphabet.symbols else character


def _refit_net(section: bytes, sources: NDArray[np.int64]) -> bytes:
    net = IntegerNet.decode(section)
    *hidden, last = net.layers
    known = sources >= 0
    silent = max((_NEVER << last.shift) // 255, _LOWEST_BIAS)
    last = replace(
        last,
        weights=last.weights[:, sources] * known,
        biases=np.where(known, last.biases[sources], silent),
        multipliers=np.where(known, last.multipliers[sources], 255),
    )
    return replace(net, layers=[*hidden, last]).encode()


def _refit_geometry(section: bytes, old: Alphabet, new: Alphabet) -> bytes:
    """A new character takes its base letter's row, or else the middle of them all."""
    rows = np.frombuffer(section, np.int8, offset=_GEOMETRY_HEAD).reshape(-1, _GEOMETRY_ROW)
    rows = np.vstack([rows, np.median(rows, axis=0).astype(np.int8)])
    places = [old.symbols.get(c, old.symbols.get(split_mark(c)[0], -1)) for c in new.characters]
    return section[:_GEOMETRY_HEAD] + rows[places].tobytes()
