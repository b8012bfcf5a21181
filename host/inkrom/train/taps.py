"""Moving a batch's rows to and from a layer that reads them at several delays."""

from collections.abc import Iterator, Sequence
from typing import Protocol

import numpy as np

from inkrom.rom.nets import Source
from inkrom.train.arrays import Flags, Floats, Integers
from inkrom.train.products import ZERO, Bytes, Rounded, multiply
from inkrom.train.wiring import rows_read


class Reader(Protocol):
    @property
    def sources(self) -> Sequence[Source]: ...

    @property
    def stride(self) -> int: ...


class Taps:
    """No tap reaches across a row that is not live: it reads zeros, as beyond a phrase's ends."""

    def __init__(self, layer: Reader, live: Flags) -> None:
        self._sources, self._rows = layer.sources, -(-len(live) // layer.stride)
        self._reach: dict[int, tuple[slice, slice, Integers]] = {}
        sequences = np.cumsum(~live)
        for delay in {source.delay for source in layer.sources}:
            mine, theirs = rows_read(delay, layer.stride, len(live), self._rows)
            crossing = np.flatnonzero(sequences[:: layer.stride][mine] != sequences[theirs])
            self._reach[delay] = mine, theirs, crossing

    def _columns(self) -> Iterator[tuple[Source, slice, slice]]:
        """Each source, with its columns among the layer's inputs and in its tensor."""
        at = 0
        for source in self._sources:
            yield source, slice(at, at + source.size), slice(source.start, sum(source[2:]))
            at += source.size

    def gather(self, tensors: Sequence[Bytes]) -> Bytes:
        inputs = np.empty((self._rows, sum(source.size for source in self._sources)), np.uint8)
        for source, columns, read in self._columns():
            mine, theirs, crossing = self._reach[source.delay]
            part = inputs[:, columns]
            part[mine] = tensors[source.tensor][theirs, read]
            part[: mine.start] = part[mine.stop :] = part[mine.start + crossing] = 0
        return inputs

    def scatter(self, codes: Bytes, back: Rounded, gradients: Sequence[Floats]) -> None:
        """Adds the signed `codes` times `back`, which is the gradient by the inputs, to those of
        the hidden tensors."""
        for source, columns, read in self._columns():
            if source.tensor:
                mine, theirs, crossing = self._reach[source.delay]
                passed = codes[mine].copy() if len(crossing) else codes[mine]
                passed[crossing] = ZERO
                weights = Rounded(back.codes[:, columns], back.steps[columns], back.largest)
                multiply(passed, weights, ZERO, gradients[source.tensor][theirs, read])
