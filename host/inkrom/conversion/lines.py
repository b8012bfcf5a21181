"""Words as lines of type that lie over their ink."""

import itertools
import math
from collections.abc import Iterator, Sequence
from statistics import median
from typing import NamedTuple

import numpy as np

from inkrom.ink import plane
from inkrom.ink.look import Box
from inkrom.ink.plane import Matrix
from inkrom.runtime.results import Word

# Viewers find words, lines and paragraphs by where the type is, and by its size.
_SIZE = 1.3
"""Of type, over the height of the words that it stands for."""
_SAME_SIZE = 1.6
"""A change of size ends a paragraph, so lines within this factor share one."""
# In units of the type's size:
_THINNEST = 0.11
"""Narrower letters are taken for one letter printed twice."""
_SPACE = 0.16
"""Nearer words are taken for one."""


class Run(NamedTuple):
    """A word, in the axes of its line."""

    text: str
    left: float
    top: float
    right: float
    bottom: float
    baseline: float


class Line(NamedTuple):
    runs: list[Run]
    size: float
    turned: Matrix
    """From its own axes, in which it runs to the right, to the page's."""
    block: int

    @property
    def text(self) -> str:
        return " ".join(run.text for run in self.runs)

    def boxes(self) -> list[Box]:
        """Of its words, on the page."""
        corners = (np.array([(run.left, run.top), (run.right, run.bottom)]) for run in self.runs)
        return [plane.bounds([plane.moved(pair, self.turned)]) for pair in corners]


def set_lines(words: Sequence[Word], placed: Matrix) -> Iterator[Line]:
    """`placed` maps the words' boxes onto a page whose y points down."""
    size = 0.0
    for _, group in itertools.groupby((w for w in words if w.text.strip()), _line_of):
        line = list(group)
        turned = np.rint(plane.turn(math.radians(line[0].turn)))
        corners = plane.moved(np.reshape([w.box for w in line], (-1, 2)), turned.T @ placed)
        boxes = np.sort(corners.reshape(-1, 2, 2), axis=1).reshape(-1, 4).tolist()
        heights = [bottom - top for _, top, _, bottom in boxes]
        own = _SIZE * max(median(heights), max(heights) / 1.5, 1.0)
        size = size if own / _SAME_SIZE < size < own * _SAME_SIZE else own
        runs = _runs([word.text for word in line], boxes, size)
        yield Line(runs, size, turned, line[0].block)


def _line_of(word: Word) -> tuple[int, int]:
    return word.block, word.line


def _runs(texts: list[str], boxes: list[list[float]], size: float) -> list[Run]:
    for before, after in itertools.pairwise(boxes):
        lack = max(_SPACE * size - (after[0] - before[2]), 0) / 2
        before[2] -= min(lack, (before[2] - before[0]) / 5)
        after[0] += min(lack, (after[2] - after[0]) / 5)
    level = median(bottom - (bottom - top) / 6 for _, top, _, bottom in boxes)
    runs = []
    for text, box in zip(texts, boxes, strict=True):
        left, right = _at_least(box[0], box[2], _THINNEST * size * len(text))
        top, bottom = _at_least(box[1], box[3], _THINNEST * size)
        # Words with one baseline are a line, so it is left only where the ink slopes away.
        baseline = min(max(level, top + (bottom - top) / 5), bottom + (bottom - top) / 4)
        runs.append(Run(text, left, top, right, bottom, baseline))
    return runs


def _at_least(low: float, high: float, length: float) -> tuple[float, float]:
    lack = max(0.0, length - (high - low)) / 2
    return low - lack, high + lack
