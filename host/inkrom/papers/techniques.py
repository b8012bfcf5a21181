"""The Newton papers' training techniques, each as its formula."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from inkrom.papers.newton_net import STROKE_COUNTS, THERMOMETER
from inkrom.papers.sigmoid_net import FEATURE_BITS
from inkrom.rom.tables import within
from inkrom.train.arrays import NAT, Flags, Floats, Integers
from inkrom.train.data import repetition_factors


def error_scale(normalization: float, outputs: int) -> float:
    """Normalized output error's A = 1 / (d (N - 1)). A d of 0 is plain backpropagation."""
    return min(1, 1 / (normalization * (outputs - 1))) if normalization and outputs > 1 else 1


def probabilities(activations: Floats, scale: float) -> Floats:
    """The inverse of what normalized output error makes a net learn: p = yA / (yA + 1 - y)."""
    chances: Floats = activations * scale / (activations * scale + (1 - activations))
    return chances


def inverse_setting(scale: float) -> int:
    """The `sigmoid_outputs` that makes the target apply that inverse."""
    return 1 + round(-NAT * math.log(scale))


def output_errors(activations: Floats, targets: Flags, scale: float, negative: float) -> Floats:
    """Target less activation: times A away from the target, and in a pattern that has no target,
    times the negative-training factor instead."""
    factors = np.where(targets.any(axis=1, keepdims=True), np.float32(scale), np.float32(negative))
    return np.where(targets, 1 - activations, -activations * factors)


def emphasized(
    activations: Floats, targets: Flags, correct_probability: float, rng: np.random.Generator
) -> Flags:
    """Error emphasis: the patterns to learn from. Only those classified correctly are skipped."""
    correct = targets[np.arange(len(targets)), activations.argmax(axis=1)]
    chosen: Flags = ~correct | (rng.random(len(targets)) < correct_probability)
    return chosen


def stroke_count_factors(classes: Integers, strokes: Integers, balancing: float) -> Floats:
    """For each sample, ((S_i / J) / S_ij)^b: its class i has S_i samples and J stroke counts, and
    S_ij of them have its own count."""
    strokes = strokes.clip(1, STROKE_COUNTS) - 1
    counts = np.zeros((classes.max() + 1, STROKE_COUNTS), np.int64)
    np.add.at(counts, (classes, strokes), 1)
    factors = np.ones(counts.shape, np.float32)
    for index in np.unique(classes):
        factors[index] = repetition_factors(counts[index], 1, balancing)
    own: Floats = factors[classes, strokes]
    return own


def dither(features: NDArray[np.uint8], probability: float, rng: np.random.Generator) -> None:
    """Gives some of the patterns a random stroke count."""
    chosen = np.flatnonzero(rng.random(len(features)) < probability)
    counts = rng.integers(1, STROKE_COUNTS + 1, (len(chosen), 1))
    features[chosen, THERMOMETER] = (np.arange(STROKE_COUNTS) < counts) << FEATURE_BITS


@dataclass(frozen=True)
class Phase:
    epochs: int = within(1, 1, 10_000)
    first_rate: float = within(1.0, 0, 10)
    """The learning rate at its start."""
    last_rate: float = within(0.001, 0, 10)
    """The least that annealing takes it to."""
    correct_probability: float = within(1.0, 0, 1)
    """That a pattern is learned from although it was classified correctly."""
    negative_probability: float = within(0.0, 0, 1)
    """That a false segment is learned from."""


class Schedule:
    """Annealing: a phase starts at its first rate, which decays after each epoch whose error rose,
    down to its last."""

    def __init__(self, phases: Sequence[Phase], decay: float) -> None:
        self.phases = [phase for phase in phases for _ in range(phase.epochs)]
        """One for each epoch."""
        self._starts = set(np.cumsum([0, *(phase.epochs for phase in phases)]).tolist())
        self._decay = decay
        self.state = np.zeros(2, np.float32)
        """The rate, and the last epoch's error."""

    def begin(self, epoch: int) -> float:
        """The epoch's learning rate."""
        if epoch in self._starts:
            self.state[:] = self.phases[epoch].first_rate, np.inf
        return float(self.state[0])

    def end(self, epoch: int, error: float) -> None:
        rate, before = self.state.tolist()
        if np.float32(error) > before:
            rate = max(rate * self._decay, self.phases[epoch].last_rate)
        self.state[:] = rate, error
