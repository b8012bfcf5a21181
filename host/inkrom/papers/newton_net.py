"""The Newton classifier's architecture: an image side and a stroke side, joined at the outputs."""

from itertools import product
from typing import NamedTuple

import numpy as np

from inkrom.language.alphabet import Alphabet
from inkrom.papers.sigmoid_net import Precision, SigmoidLayer, SigmoidNet
from inkrom.rom.nets import BLOCK
from inkrom.train.arrays import Flags
from inkrom.train.inks import SEGMENT_INPUTS, SEGMENT_WIDTH
from inkrom.train.wiring import LayerPlan, wire

STROKE_COUNTS = 5
THERMOMETER = slice(2, 2 + STROKE_COUNTS)
"""The stroke count's place among the features. The aspect ratio is the two values before it."""
FIRST_OUTPUT_BIAS = -3
"""Most targets are 0, and outputs that start at a half are all driven into saturation at once."""


class Grid(NamedTuple):
    """Each pair is across, then down."""

    units: tuple[int, int]
    field: tuple[int, int]
    stride: tuple[int, int]


GRIDS = (
    Grid((7, 7), (8, 8), (1, 1)),
    Grid((7, 2), (8, 7), (1, 7)),
    Grid((2, 7), (7, 8), (7, 1)),
    Grid((7, 2), (8, 6), (1, 8)),
    Grid((2, 7), (6, 8), (8, 1)),
    Grid((5, 5), (10, 10), (1, 1)),
    Grid((1, 9), (14, 6), (0, 1)),
    Grid((9, 1), (6, 14), (1, 0)),
)

_HIDDEN = (
    ("scalars", 1 + STROKE_COUNTS, (f"shape[0:{THERMOMETER.stop}]",)),
    ("fields", 148, ("image",)),
    ("path", 80, ("directions",)),
    ("image_side", 136, ("fields[0:148]", "scalars[0:6]")),
    ("stroke_side", 120, ("path", "scalars[0:6]")),
)
_OUTPUT = LayerPlan(reads=("image_side[0:136]", "stroke_side[0:120]"))


def receptive_fields() -> Flags:
    """For each pixel, the units that see it."""
    fields = []
    for units, (width, height), (across, down) in GRIDS:
        for row, column in product(range(units[1]), range(units[0])):
            seen = np.zeros(SEGMENT_INPUTS["image"], bool)
            seen[row * down :][:height, column * across :][:, :width] = True
            fields.append(seen.ravel())
    return np.stack(fields, axis=1)


def taught_outputs(alphabet: Alphabet) -> Flags:
    """The bases, and the marks if there is a choice of them."""
    taught = np.zeros(alphabet.output_count + -alphabet.output_count % BLOCK, bool)
    taught[: alphabet.none_output] = True
    taught[alphabet.first_mark_output : alphabet.output_count] = len(alphabet.marks) > 1
    return taught


def newton_net(alphabet: Alphabet, precision: Precision, rng: np.random.Generator) -> SigmoidNet:
    """Layers are padded to whole blocks with units that nothing reads."""
    plans = [LayerPlan(units + -units % BLOCK, name, reads) for name, units, reads in _HIDDEN]
    wiring = wire([*plans, _OUTPUT], SEGMENT_INPUTS, alphabet.output_count, "the Newton net")
    net = SigmoidNet(SEGMENT_WIDTH, wiring, precision)
    scalars, *hidden, output = net.layers
    _relay(scalars)
    for layer, (name, units, _) in zip(hidden, _HIDDEN[1:], strict=True):
        mask = np.zeros(layer.mask.shape, bool)
        mask[:, :units] = receptive_fields() if name == "fields" else True
        layer.connect(mask, rng)
    taught = taught_outputs(alphabet)
    output.connect(np.broadcast_to(taught, output.mask.shape), rng)
    output.biases[taught] += FIRST_OUTPUT_BIAS
    if len(alphabet.marks) == 1:
        output.biases[alphabet.first_mark_output] = 16  # certainly unmarked
    return net


def _relay(layer: SigmoidLayer) -> None:
    """Fixed units that bring the aspect ratio and the stroke count to the scale of the other units,
    from 0 to 1, so that the second layers can read both."""
    weights, biases = np.zeros_like(layer.fine), np.zeros_like(layer.biases)
    weights[:2, 0] = 1.5, -1.5
    weights[THERMOMETER, 1 : 1 + STROKE_COUNTS] = 7.5 * np.eye(STROKE_COUNTS)
    biases[1 : 1 + STROKE_COUNTS] = -3.75
    layer.change(weights, biases)
