"""Fitting a word's confidence to the share of such words that are right."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from inkrom.language.automaton import NAT

BIAS = "confidence_bias"
TERMS = ("confidence_margin", "confidence_split", "confidence_cost", "confidence_length")

_PROBE = 4  # a weight that keeps the confidence far from 0 and 1, where it is coarse
_RESTRAINT = 1.0  # pulls toward the recipe's own weights, which matters only with few words
_ROUNDS = 30

Words = Sequence[tuple[float, bool]]
"""Each word's confidence, and whether it is right."""


def calibrated(
    start: Mapping[str, float], read: Callable[[Mapping[str, int]], Words]
) -> dict[str, float]:
    """Logistic regression. The confidence is the sigmoid of a weighted sum, and changes no text, so
    reading with one weight at a time tells each word's terms."""
    names = (BIAS, *TERMS)
    probes = [np.array(read(dict.fromkeys(names, 0) | {name: _PROBE})) for name in TERMS]
    if not len(probes[0]):
        return {name: start[name] for name in names}
    chances, right = np.clip([probe[:, 0] for probe in probes], 0.001, 0.999).T, probes[0][:, 1]
    terms = np.c_[np.full(len(right), 1 / NAT), np.log(chances / (1 - chances)) / _PROBE]
    usual = np.array([start[name] for name in names], float)
    restraint = _RESTRAINT * np.diag((terms**2).mean(0) + 1e-6)
    weights = np.zeros(len(names))
    for _ in range(_ROUNDS):
        expected = 0.5 + 0.5 * np.tanh(terms @ weights / 2)
        slope = terms.T @ (right - expected) - restraint @ (weights - usual)
        curvature = terms.T * (expected * (1 - expected)) @ terms + restraint
        weights += np.linalg.solve(curvature, slope) / 2
    whole = weights.round()
    whole[0] += round(NAT * float((terms[:, 1:] @ (weights - whole)[1:]).mean()))
    return dict(zip(names, whole.tolist(), strict=True))


def miscalibration(words: Words, bins: int = 5) -> float:
    """The points between confidence and the share that is right, averaged over equal bins."""
    chances, right = np.array(words, float).reshape(-1, 2).T
    places = np.minimum(chances * bins, bins - 1).astype(int)
    gaps = [abs((chances - right)[places == place].mean()) for place in np.unique(places)]
    return 100 * float(np.mean(gaps or [0]))
