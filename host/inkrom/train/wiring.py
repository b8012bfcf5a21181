"""A recipe's layers, and which values each of them reads."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from inkrom.errors import InkromError
from inkrom.rom.nets import BLOCK, Source, units_in_row
from inkrom.rom.tables import within
from inkrom.train.arrays import Integers

MAX_LAYERS, MAX_DELAY, MAX_INPUTS, MAX_SOURCES = 64, 64, 4096, 256
"""What target/src/net/net.c accepts: better learned before training than after."""


@dataclass(frozen=True)
class LayerPlan:
    units: int = within(0, 0, 1024)
    """A multiple of 16. The last layer leaves it out, and has one for each output."""
    name: str = ""
    """What later layers call it in `reads`."""
    reads: tuple[str, ...] = ()
    """Inputs and earlier layers, whole or sliced: "image[0:9, 5:14]". By default, the last."""
    taps: tuple[int, ...] = (0,)
    """The frames that it reads, counted from its own."""
    stride: int = within(1, 1, 8)
    """In a frame net, the step between its frames."""
    weight_bits: int = within(8, 4, 8)
    """8, or in any layer but the last, 4."""


@dataclass(frozen=True)
class Wiring:
    units: int
    sources: tuple[Source, ...]
    stride: int = 1
    bits: int = 8

    @property
    def inputs(self) -> int:
        return sum(source.size for source in self.sources)


def wire(
    plans: Sequence[LayerPlan], inputs: Mapping[str, tuple[int, ...]], outputs: int, where: str
) -> list[Wiring]:
    """`inputs` names the parts of the input, in order, with their shapes."""
    named: dict[str, tuple[int, Integers]] = {}
    width = 0
    for name, shape in inputs.items():
        named[name] = (0, width + np.arange(math.prod(shape)).reshape(shape))
        width += math.prod(shape)
    previous: tuple[int, Integers] = (0, np.arange(width))
    if not 0 < len(plans) <= MAX_LAYERS:
        raise InkromError(f"{where}: a net needs at least one layer, and at most {MAX_LAYERS}")
    layers = []
    for index, plan in enumerate(plans, 1):
        units = outputs + -outputs % BLOCK if index == len(plans) else plan.units
        if not units or units % BLOCK or not plan.taps:
            raise InkromError(f"{where}: layer {index} needs taps, and units a multiple of {BLOCK}")
        if plan.weight_bits not in ((8,) if index == len(plans) else (4, 8)):
            raise InkromError(f"{where}: weight_bits must be 4 or 8, and in the last layer 8")
        if units % units_in_row(plan.weight_bits):
            raise InkromError(f"{where}: layer {index} has 4 bits, so needs a multiple of 32 units")
        read = [_select(text, named, where) for text in plan.reads] or [previous]
        sources = [
            Source(tensor, tap, *run)
            for tap in plan.taps
            for tensor, indices in read
            for run in _runs(indices)
        ]
        layers.append(Wiring(units, tuple(_merged(sources)), plan.stride, plan.weight_bits))
        _check_limits(layers[-1], f"{where}: layer {index}")
        previous = named[plan.name] = (index, np.arange(units))
    return layers


def frame_stride(layers: Sequence[Wiring], where: str) -> int:
    """The input frames for each frame of output."""
    strides = [1]
    for index, layer in enumerate(layers, 1):
        if any(strides[source.tensor] != strides[-1] for source in layer.sources):
            raise InkromError(f"{where}: layer {index} cannot read across a layer with a stride")
        strides.append(strides[-1] * layer.stride)
    return strides[-1]


def _check_limits(layer: Wiring, where: str) -> None:
    if any(abs(source.delay) > MAX_DELAY for source in layer.sources):
        raise InkromError(f"{where} may have taps from -{MAX_DELAY} to {MAX_DELAY}")
    if layer.inputs > MAX_INPUTS or len(layer.sources) > MAX_SOURCES:
        raise InkromError(f"{where} may read at most {MAX_INPUTS} inputs, in {MAX_SOURCES} runs")


def _select(
    text: str, named: Mapping[str, tuple[int, Integers]], where: str
) -> tuple[int, Integers]:
    match = re.fullmatch(r"(\w+)(?:\[(\d+:\d+(?:, *\d+:\d+)*)\])?", text)
    if match and match[1] in named:
        tensor, indices = named[match[1]]
        cuts = [slice(int(a), int(b)) for a, b in re.findall(r"(\d+):(\d+)", match[2] or "")]
        if len(cuts) <= indices.ndim and indices[tuple(cuts)].size:
            return tensor, indices[tuple(cuts)].ravel()
    raise InkromError(f"{where}: cannot read {text!r}; there are {', '.join(filter(None, named))}")


def _runs(indices: Integers) -> list[tuple[int, int]]:
    runs = np.split(indices, np.flatnonzero(np.diff(indices) != 1) + 1)
    return [(int(run[0]), len(run)) for run in runs]


def _merged(sources: Sequence[Source]) -> list[Source]:
    merged = [sources[0]]
    for source in sources[1:]:
        last = merged[-1]
        if source[:3] == (last.tensor, last.delay, last.start + last.size):
            merged[-1] = last._replace(size=last.size + source.size)
        else:
            merged.append(source)
    return merged


def rows_read(delay: int, stride: int, rows_in: int, rows_out: int) -> tuple[slice, slice]:
    """The output rows whose tap at `delay` is inside the input, and the rows that they read."""
    first = max(0, -(delay // stride))
    end = max(first, min(rows_out, (rows_in - 1 - delay) // stride + 1))
    start = first * stride + delay
    return slice(first, end), slice(start, start + (end - first) * stride, stride)
