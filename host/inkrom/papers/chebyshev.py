"""The personalization paper's classifier: 64 features, sigmoid units, softmax and cross-entropy.

Each feature is a weighted sum of the target's own segment features. So the trained net folds into
an ordinary one, and the target needs no code for it.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import accumulate
from math import prod
from typing import Any

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from numpy.typing import NDArray

from inkrom.corpus.sample import Sample
from inkrom.errors import InkromError
from inkrom.papers.sigmoid_net import REACH, TABLE
from inkrom.rom.nets import BLOCK, IntegerLayer, IntegerNet, Source
from inkrom.rom.recipe import Recipe
from inkrom.rom.tables import from_table, within
from inkrom.train.arrays import NAT, Floats, Integers, sigmoid, softmax
from inkrom.train.course import Job
from inkrom.train.data import Labels, repetition_factors
from inkrom.train.inks import SEGMENT_INPUTS, SEGMENT_WIDTH, Inks, Warp
from inkrom.train.quantize import quantize_layer
from inkrom.train.wiring import Wiring

FEATURES = 64
_SIZES = [prod(shape) for shape in SEGMENT_INPUTS.values()]
_STARTS = dict(zip(SEGMENT_INPUTS, accumulate(_SIZES, initial=0), strict=False))
_READ = (
    Source(0, 0, _STARTS["shape"], prod(SEGMENT_INPUTS["shape"])),
    *(Source(0, 0, _STARTS[n], prod(SEGMENT_INPUTS[n])) for n in ("directions", "positions")),
)
_COLUMNS = np.concatenate([source.start + np.arange(source.size) for source in _READ])
_NEVER = -30.0
"""The logit of an output that stands for no character."""


def paper_features(rows: NDArray[np.uint8]) -> Floats:
    """56 Chebyshev coefficients of the path, and 8 measures of the whole character."""

    def part(name: str) -> NDArray[np.float64]:
        shape = SEGMENT_INPUTS[name]
        return rows[:, _STARTS[name] :][:, : prod(shape)].reshape(-1, *shape).astype(np.float64)

    def coefficients(curve: NDArray[np.float64], count: int) -> NDArray[np.float64]:
        return curve @ np.linalg.pinv(chebvander(np.linspace(-1, 1, curve.shape[1]), count - 1)).T

    shape, positions, steps = part("shape"), part("positions"), part("directions")
    headings, angles = steps[..., :8], np.arange(8) * np.pi / 4
    curves = (*positions.transpose(2, 0, 1), headings @ np.cos(angles), headings @ np.sin(angles))
    aspect, strokes, sampling = shape[:, :2], shape[:, 2:7], shape[:, 7:]
    features = [
        *(coefficients(curve, 12) for curve in curves),
        coefficients(steps[..., 8], 8),  # the pen is up
        aspect[:, 0] - aspect[:, 1],
        strokes.sum(axis=1),
        sampling[:, 0] - sampling[:, 1],  # a lone character has no baseline to show its size by
        sampling[:, 2],
        (headings[..., :4] + headings[..., 4:]).sum(axis=1),  # the path's length along each axis
    ]
    return np.column_stack(features).astype(np.float32)


@dataclass(frozen=True)
class ChebyshevPlan:
    seed: int = within(1, 0, 2**32)
    units: int = within(150, 1, 1024)
    """Hidden units."""
    epochs: int = within(20, 1, 10_000)
    presentations: int = within(192_000, 1, 10**9)
    """Characters shown in an epoch."""
    batch: int = within(32, 1, 10_000)
    """Characters whose changes are added up and made at once. The paper has 1."""
    rate: float = within(0.001, 0, 1)
    momentum: float = within(0.7, 0, 1)
    """The share of each change that is carried into the next."""


class ChebyshevTrainer:
    def __init__(self, job: Job) -> None:
        self.plan = plan = from_table(ChebyshevPlan, job.engine.training, job.where)
        self.job, self.seed, self.epochs = job, plan.seed, plan.epochs
        alphabet = job.recipe.alphabet
        if len(alphabet.marks) > 1:
            raise InkromError(f"{job.where}: this net has no outputs for accents")
        self.features, self.classes = _examples(job.train.characters, job.recipe)
        if not len(self.classes):
            raise InkromError(f"{job.where}: training needs single characters; none is given")
        deviations = np.maximum(self.features.std(axis=0), 0.25)  # a few samples may not vary
        self.moments = np.stack([self.features.mean(axis=0), deviations])
        rng, classes = np.random.default_rng(plan.seed), len(alphabet.bases)
        shapes = ((FEATURES, plan.units), (plan.units,), (plan.units, classes), (classes,))
        self.weights = [rng.uniform(-0.01, 0.01, shape).astype(np.float32) for shape in shapes]
        self.speeds = [np.zeros_like(weights) for weights in self.weights]
        self.loss = 0.0

    def start_from(self, sections: Mapping[str, bytes]) -> None:
        """The paper's incremental approach: go on from the net that `sections` gave."""
        self.moments = np.frombuffer(sections["NORM"], ">f4").reshape(2, -1).astype(np.float32)
        hidden, output = IntegerNet.decode(sections["SNET"]).layers
        projection, offsets = self._projection()
        folded, biases = _real(hidden, self.plan.units)
        first = np.linalg.lstsq(projection, folded, rcond=None)[0]
        last, last_biases = _real(output, len(self.weights[3]))
        weights = (first, biases - REACH / NAT - offsets @ first, 256 * last, last_biases)
        self.weights = [part.astype(np.float32) for part in weights]

    def forward(self, features: Floats) -> tuple[Floats, Floats, Floats]:
        """The inputs, the hidden units and the outputs."""
        inputs = (features - self.moments[0]) / self.moments[1]
        units = sigmoid(inputs @ self.weights[0] + self.weights[1])
        return inputs, units, softmax(units @ self.weights[2] + self.weights[3])

    def epoch(self, number: int, rng: np.random.Generator) -> Iterator[float]:
        plan = self.plan
        chances = repetition_factors(np.bincount(self.classes), 1, 1)[self.classes].astype(float)
        shape = (-(-plan.presentations // plan.batch), plan.batch)
        draws = rng.choice(len(chances), shape, p=chances / chances.sum())
        for index, chosen in enumerate(draws):
            changes = self.gradients(self.features[chosen], self.classes[chosen])
            for weights, speed, change in zip(self.weights, self.speeds, changes, strict=True):
                speed *= plan.momentum
                speed -= plan.rate * change
                weights += speed
            yield (index + 1) / len(draws)

    def gradients(self, features: Floats, classes: Integers) -> list[Floats]:
        """Of the summed cross-entropy, by each of `weights`."""
        inputs, units, errors = self.forward(features)
        right = np.arange(len(classes)), classes
        self.loss += 0.001 * (-float(np.log(errors[right]).mean()) - self.loss)
        errors[right] -= 1
        inner = errors @ self.weights[2].T * units * (1 - units)
        return [inputs.T @ inner, inner.sum(axis=0), units.T @ errors, errors.sum(axis=0)]

    def figures(self) -> dict[str, float]:
        if not self.job.dev:
            return {"loss": self.loss}
        features, classes = _examples(self.job.dev.characters, self.job.recipe)
        wrong = self.forward(features)[2].argmax(axis=1) != classes
        return {"loss": self.loss, "dev error on single characters": 100 * float(wrong.mean())}

    def state(self) -> list[Floats]:
        return [*self.weights, *self.speeds]

    def sections(self) -> dict[str, bytes]:
        """The target never reads NORM; `start_from` unfolds the net with it."""
        first, first_biases, last, last_biases = self.weights
        projection, offsets = self._projection()
        alphabet, units = self.job.recipe.alphabet, self.plan.units
        biases = np.append(last_biases, [_NEVER, _NEVER, 0])  # none, space and "no mark"
        last = np.pad(last, ((0, 0), (0, alphabet.output_count - len(last_biases))))
        layers = (
            _integer(_READ, projection @ first, offsets @ first + first_biases + REACH / NAT),
            _integer((Source(1, 0, 0, units),), last / 256, biases),
        )
        net = IntegerNet(SEGMENT_WIDTH, TABLE.astype(np.uint8).tobytes(), layers)
        return {"SNET": net.encode(), "NORM": self.moments.astype(">f4").tobytes()}

    def _projection(self) -> tuple[Floats, Floats]:
        """The matrix and the offsets that take what the net reads to its normalized inputs."""
        matrix = paper_features(np.eye(SEGMENT_WIDTH, dtype=np.uint8)[_COLUMNS])
        return matrix / self.moments[1], -self.moments[0] / self.moments[1]


def _examples(samples: list[Sample], recipe: Recipe) -> tuple[Floats, Integers]:
    rows, _ = Inks(samples, recipe.settings).segments(
        np.arange(len(samples)), Warp(), 0, alone=True
    )
    classes = Labels(recipe.alphabet)("".join(sample.text for sample in samples))[0]
    return paper_features(rows.features), classes[np.diff(rows.starts) > 0]


def _integer(
    sources: tuple[Source, ...], weights: NDArray[Any], biases: NDArray[Any]
) -> IntegerLayer:
    spare = -len(biases) % BLOCK
    padded = np.pad(weights, ((0, 0), (0, spare))), np.pad(biases, (0, spare))
    return quantize_layer(Wiring(len(biases) + spare, sources), *(NAT * part for part in padded))


def _real(layer: IntegerLayer, units: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    steps = layer.multipliers / 2**layer.shift / NAT
    return (layer.weights * steps)[:, :units], (layer.biases * steps - 0.5 / NAT)[:units]
