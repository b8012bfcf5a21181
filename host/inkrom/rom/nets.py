"""Integer nets, and their bytes in an image. target/src/net/net.h describes what they compute."""

import struct
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from inkrom.rom.container import padded

BLOCK = 16
_HEAD = struct.Struct(">4I")  # layers, inputs, the table's offset and size
_LAYER = struct.Struct(">7I")  # units, stride, shift, sources; offsets: sources, scales, weights


class Source(NamedTuple):
    """A run of a tensor's values. Tensor 0 is the input, and tensor i + 1 is layer i's output."""

    tensor: int
    delay: int
    start: int
    size: int


@dataclass(frozen=True)
class IntegerLayer:
    sources: Sequence[Source]
    weights: NDArray[np.int8]
    """Shape (inputs, units); the units are a multiple of BLOCK."""
    biases: NDArray[np.int64]
    multipliers: NDArray[np.int64]
    shift: int
    stride: int = 1

    def parts(self) -> list[bytes]:
        inputs, units = self.weights.shape
        blocks = self.weights.reshape(inputs, units // BLOCK, BLOCK).transpose(1, 0, 2)
        return [
            np.array(self.sources, ">i4").tobytes(),
            (self.biases * 256 + self.multipliers).astype(">i4").tobytes(),
            (blocks.astype(np.int16) + 128).astype(np.uint8).tobytes(),
        ]


@dataclass(frozen=True)
class IntegerNet:
    inputs: int
    activation: bytes
    layers: Sequence[IntegerLayer]

    @property
    def weight_count(self) -> int:
        return sum(layer.weights.size for layer in self.layers)

    def encode(self) -> bytes:
        start = len(padded(bytes(_HEAD.size + _LAYER.size * len(self.layers))))
        head = _HEAD.pack(len(self.layers), self.inputs, start, len(self.activation))
        body = padded(self.activation)
        for layer in self.layers:
            offsets = []
            for part in layer.parts():
                offsets.append(start + len(body))
                body += padded(part)
            shape = (layer.weights.shape[1], layer.stride, layer.shift, len(layer.sources))
            head += _LAYER.pack(*shape, *offsets)
        return padded(head) + body

    @classmethod
    def decode(cls, section: bytes) -> "IntegerNet":
        count, inputs, table_at, table_size = _HEAD.unpack_from(section)
        layers = [_decode_layer(section, _HEAD.size + i * _LAYER.size) for i in range(count)]
        return cls(inputs, section[table_at : table_at + table_size], layers)


def _decode_layer(section: bytes, at: int) -> IntegerLayer:
    units, stride, shift, count, sources_at, scales_at, weights_at = _LAYER.unpack_from(section, at)
    rows = np.frombuffer(section, ">i4", 4 * count, sources_at).reshape(count, 4)
    sources = [Source(*row) for row in rows.tolist()]
    inputs = sum(source.size for source in sources)
    scales = np.frombuffer(section, ">i4", units, scales_at).astype(np.int64)
    packed = np.frombuffer(section, np.uint8, inputs * units, weights_at)
    weights = packed.reshape(-1, inputs, BLOCK).transpose(1, 0, 2).reshape(inputs, units)
    signed = (weights.astype(np.int16) - 128).astype(np.int8)
    return IntegerLayer(sources, signed, scales >> 8, scales & 255, shift, stride)
