"""Arrays that learn. Set `gradient`, then call `step`."""

from functools import reduce

import numpy as np

from inkrom.train.arrays import Floats


class Adam:
    def __init__(self, value: Floats, decay: float = 0) -> None:
        self.value, self.gradient, self._decay = value, np.zeros_like(value), decay
        self._mean, self._square = np.zeros_like(value), np.zeros_like(value)
        self._seen = np.zeros(1, np.float32)  # the share of `_square` that real gradients make up

    def step(self, rate: float) -> None:
        self._mean += 0.1 * (self.gradient - self._mean)
        self._square += 0.005 * (self.gradient**2 + 1e-20 - self._square)
        self._seen += 0.005 * (1 - self._seen)
        direction = self._mean / (np.sqrt(self._square / self._seen) + 1e-8)
        self.value -= rate * (direction + self._decay * self.value)

    def state(self) -> list[Floats]:
        return [self.value, self._mean, self._square, self._seen]


class Muon:
    """Momentum with every singular value made about 1, so that rare directions learn as quickly as
    common ones. It is for weights before a normalization: the columns keep unit length, and the
    rate is about the angle that each turns by."""

    def __init__(self, value: Floats) -> None:
        self.value: Floats = value / np.linalg.norm(value, axis=0)
        self.gradient, self._momentum = np.zeros_like(value), np.zeros_like(value)

    def step(self, rate: float) -> None:
        self._momentum += 0.08 * (self.gradient - self._momentum)
        direction = orthogonalized(self._momentum + 0.08 * self.gradient)
        inputs, units = self.value.shape
        self.value -= rate * max(1, units / inputs) ** 0.5 * direction
        self.value /= np.linalg.norm(self.value, axis=0)

    def state(self) -> list[Floats]:
        return [self.value, self._momentum]


def orthogonalized(matrix: Floats) -> Floats:
    """By Newton-Schulz iteration, with Jordan's coefficients: steep at 0, and loose near 1. Each
    step is a polynomial in the small Gram matrix, so the tall one is multiplied only once."""
    wide = matrix.shape[0] < matrix.shape[1]
    matrix = (matrix.T if wide else matrix) / (np.linalg.norm(matrix) + 1e-20)
    gram, steps = matrix.T @ matrix, []
    for remaining in reversed(range(4)):
        step = 2.0315 * (gram.T @ gram) - 4.775 * gram
        step.flat[:: len(step) + 1] += 3.4445
        steps.append(step)
        if remaining:
            gram = (step.T @ step) @ gram
    matrix = matrix @ reduce(np.matmul, steps)
    evened: Floats = matrix.T if wide else matrix
    return evened


def scheduled_rate(peak: float, done: float) -> float:
    """A short rise, then a straight fall to nothing. `done` runs from 0 to 1."""
    return peak * min(0.05 + done / 0.02, 1 - done)
