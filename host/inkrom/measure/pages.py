"""Pages composed from labelled lines, whatever unit each was written in."""

from collections.abc import Sequence

import numpy as np

from inkrom.ink.model import Ink, Stroke


def letter_height(strokes: Sequence[Stroke]) -> float:
    """The median height of the strokes, weighted by height so that dots and bars do not count."""
    heights = np.sort([np.ptp(stroke[:, 1]) for stroke in strokes])
    return float(heights[np.cumsum(heights).searchsorted(heights.sum() / 2)]) or 1.0


def standardized(line: Ink) -> list[Stroke]:
    """With letters 1 high, and the top left corner at the origin."""
    corner, height = np.concatenate(line.strokes).min(axis=0), letter_height(line.strokes)
    return [(stroke - corner) / height for stroke in line.strokes]


def is_one_line(ink: Ink) -> bool:
    """It is not tall, and the pen never goes far back to write a letter."""
    strokes = standardized(ink)
    lefts = np.array([stroke[:, 0].min() for stroke in strokes if np.ptp(stroke[:, 1]) > 0.5])
    return bool(np.concatenate(strokes)[:, 1].max() <= 4 and (np.diff(lefts) > -8).all())


def stacked(lines: Sequence[Ink], gap: float = 0.5) -> Ink:
    """A page, with `gap` letter heights between the lowest ink of a line and the next line."""
    strokes: list[Stroke] = []
    top = 0.0
    for line in map(standardized, lines):
        strokes += [stroke + np.array([0, top]) for stroke in line]
        top += max(stroke[:, 1].max() for stroke in line) + gap
    return Ink(strokes, text="\n".join(line.text or "" for line in lines))


def end_to_end(lines: Sequence[Ink], gap: float = 2.0) -> Ink:
    """One long line, each part starting at the level where the last one ended."""
    strokes: list[Stroke] = []
    end = np.zeros(2)
    for line in map(standardized, lines):
        points = np.concatenate(line)
        xs, ys = points[points[:, 0].argsort()].T
        quarter = len(ys) // 4 + 1
        shift = end - (0, np.median(ys[:quarter]))
        strokes += [stroke + shift for stroke in line]
        end = shift + np.array([xs[-1] + gap, np.median(ys[-quarter:])])
    return Ink(strokes, text=" ".join(line.text or "" for line in lines))
