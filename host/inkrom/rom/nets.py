"""Integer nets, and their bytes in an image. target/src/net/net.h describes what they compute."""

import struct
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from inkrom.rom.container import padded

BLOCK = 16
"""Bytes in a row of weights: one input's, for 16 units at 8 bits or for 32 at 4."""
_HEAD = struct.Struct(">4I")  # layers, inputs, the table's offset and size
# Units, stride, bits saved on each weight, shift, sources; offsets of sources, scales and weights.
_LAYER = struct.Struct(">2I2H4I")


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
    """Shape (inputs, units); the units fill whole rows."""
    biases: NDArray[np.int64]
    multipliers: NDArray[np.int64]
    shift: int
    stride: int = 1
    bits: int = 8
    """Of each weight: 8, or 4 for weights from -8 to 7."""

    def parts(self) -> list[bytes]:
        return [
            np.array(self.sources, ">i4").tobytes(),
            (self.biases * 256 + self.multipliers).astype(">i4").tobytes(),
            pack_weights(self.weights, self.bits),
        ]


@dataclass(frozen=True)
class IntegerNet:
    inputs: int
    activation: bytes
    layers: Sequence[IntegerLayer]

    @property
    def weight_count(self) -> int:
        return sum(layer.weights.size for layer in self.layers)

    @property
    def weight_bits(self) -> set[int]:
        return {layer.bits for layer in self.layers}

    def encode(self) -> bytes:
        if self.layers[-1].bits != 8:
            raise ValueError("a net's last layer has 8-bit weights")
        start = len(padded(bytes(_HEAD.size + _LAYER.size * len(self.layers))))
        head = _HEAD.pack(len(self.layers), self.inputs, start, len(self.activation))
        body = padded(self.activation)
        for layer in self.layers:
            offsets = []
            for part in layer.parts():
                offsets.append(start + len(body))
                body += padded(part)
            shape = (layer.weights.shape[1], layer.stride, 8 - layer.bits, layer.shift)
            head += _LAYER.pack(*shape, len(layer.sources), *offsets)
        return padded(head) + body

    @classmethod
    def decode(cls, section: bytes) -> "IntegerNet":
        count, inputs, table_at, table_size = _HEAD.unpack_from(section)
        layers = [_decode_layer(section, _HEAD.size + i * _LAYER.size) for i in range(count)]
        return cls(inputs, section[table_at : table_at + table_size], layers)


def units_in_row(bits: int) -> int:
    """A layer's units are a multiple of this."""
    return BLOCK * 8 // bits


def pack_weights(weights: NDArray[np.int8], bits: int) -> bytes:
    """Weights of shape (inputs, units), as target/src/net/kernel.h lays them out."""
    inputs, units = weights.shape
    if bits not in (4, 8):
        raise ValueError(f"weights have 4 or 8 bits, not {bits}")
    if units % units_in_row(bits):
        raise ValueError(f"{bits}-bit weights need a multiple of {units_in_row(bits)} units")
    raised = weights.astype(np.int16) + (1 << bits - 1)
    if (raised >> bits).any():
        raise ValueError(f"a weight does not fit {bits} bits")
    fields = raised.reshape(inputs, -1, 8 // bits, BLOCK) << _field_shifts(bits)
    return bytes(fields.sum(axis=2).astype(np.uint8).transpose(1, 0, 2).tobytes())


def _unpack_weights(packed: NDArray[np.uint8], inputs: int, bits: int) -> NDArray[np.int8]:
    rows = packed.reshape(-1, inputs, 1, BLOCK).transpose(1, 0, 2, 3)
    raised = rows >> _field_shifts(bits) & (1 << bits) - 1
    return (raised - (1 << bits - 1)).astype(np.int8).reshape(inputs, -1)


def _field_shifts(bits: int) -> NDArray[np.int16]:
    return np.arange(0, 8, bits, dtype=np.int16)[:, None]


def _decode_layer(section: bytes, at: int) -> IntegerLayer:
    units, stride, saved, shift, count, *offsets = _LAYER.unpack_from(section, at)
    sources_at, scales_at, weights_at = offsets
    rows = np.frombuffer(section, ">i4", 4 * count, sources_at).reshape(count, 4)
    sources = [Source(*row) for row in rows.tolist()]
    inputs, bits = sum(source.size for source in sources), 8 - saved
    scales = np.frombuffer(section, ">i4", units, scales_at).astype(np.int64)
    packed = np.frombuffer(section, np.uint8, inputs * units * bits // 8, weights_at)
    weights = _unpack_weights(packed, inputs, bits)
    return IntegerLayer(sources, weights, scales >> 8, scales & 255, shift, stride, bits)
