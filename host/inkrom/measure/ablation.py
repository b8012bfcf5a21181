"""Several models' errors on the same ink, each against the first's, and a figure of them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from inkrom.ink.model import Ink
from inkrom.measure.evaluate import RESAMPLINGS
from inkrom.measure.marking import mark
from inkrom.runtime.backend import Options
from inkrom.runtime.native import NativeBackend
from inkrom.runtime.results import interpret
from inkrom.runtime.scaling import ScaledInk

Counts = NDArray[np.int64]
"""A row for each writer: errors, and chances of one."""


class Estimate(NamedTuple):
    percent: float
    low: float
    high: float
    """The 95% interval of `percent` less the first model's."""


class Outcome(NamedTuple):
    name: str
    rate: float
    """The multiple of the learning rates that gave the fewest word errors."""
    characters: Estimate
    words: Estimate


def estimate(counts: Counts, first: Counts) -> Estimate:
    """Both models are resampled with the same writers, which takes out the writers' own spread."""
    draws = np.random.default_rng(0).integers(len(counts), size=(RESAMPLINGS, len(counts)))
    changes = (counts - first)[draws, 0].sum(axis=1) / counts[draws, 1].sum(axis=1)
    errors, total = counts.sum(axis=0).tolist()
    return Estimate(100 * errors / total, *np.percentile(100 * changes, (2.5, 97.5)).tolist())


def _count(model: bytes, options: Options, inks: Sequence[tuple[Ink, ScaledInk]]) -> Counts:
    engine = NativeBackend(model, options)
    counts: dict[str | None, Counts] = {}
    for ink, scaled in inks:
        marked = mark(ink, interpret(engine.recognize(scaled.raw), ink, scaled))
        own = counts.setdefault(ink.writer, np.zeros(2, np.int64))
        own += marked.word_errors, len(marked.truth_words)
    return np.array(list(counts.values()))


def outcomes(
    models: Iterable[tuple[str, Mapping[float, bytes]]],
    characters: Sequence[Ink],
    lines: Sequence[Ink],
) -> Iterator[Outcome]:
    """Error on single characters, with no context at all, and on the words of running text."""
    alone, running = (
        (options, [(ink, ScaledInk(ink)) for ink in inks])
        for options, inks in ((Options(context="char"), characters), (Options(), lines))
    )
    first: list[Counts] = []
    for name, by_rate in models:
        words = {rate: _count(model, *running) for rate, model in by_rate.items()}
        best = min(words, key=lambda rate: words[rate][:, 0].sum())
        counts = [_count(by_rate[best], *alone), words[best]]
        first = first or counts
        yield Outcome(name, best, *map(estimate, counts, first))


_LABELS, _PANEL, _GUTTER, _TOP, _ROW = 190, 250, 60, 56, 22


def figure(rows: Sequence[Outcome], caption: str) -> str:
    """An SVG document: a dot for each error, and a bar for its interval."""
    bottom = _TOP + _ROW * len(rows)
    parts = [_text(10, _TOP + _ROW * i + 4, row.name) for i, row in enumerate(rows)]
    parts += _panel(_LABELS, "Error on single characters, %", [row.characters for row in rows])
    parts += _panel(_LABELS + _PANEL + _GUTTER, "Word error, %", [row.words for row in rows])
    parts.append(_text(10, bottom + 36, caption))
    width, height = _LABELS + 2 * (_PANEL + _GUTTER), bottom + 50
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
        f' viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12">\n'
        '<rect width="100%" height="100%" fill="white"/>\n' + "\n".join(parts) + "\n</svg>\n"
    )


def _panel(left: int, title: str, estimates: Sequence[Estimate]) -> list[str]:
    first, bottom = estimates[0].percent, _TOP + _ROW * len(estimates) - 8
    least = min(min(first + one.low, one.percent) for one in estimates)
    most = max(max(first + one.high, one.percent) for one in estimates)
    step = next((step for step in (1, 2, 5, 10, 20) if most - least <= 6 * step), 50)
    ticks = range(int(least // step) * step, int(most // step + 2) * step, step)

    def x(percent: float) -> float:
        return left + _PANEL * (percent - ticks[0]) / (ticks[-1] - ticks[0])

    parts = [_text(left + _PANEL / 2, _TOP - 28, title, "middle")]
    for tick in ticks:
        parts.append(_line(x(tick), _TOP - 14, x(tick), bottom, "#ddd"))
        parts.append(_text(x(tick), bottom + 16, str(tick), "middle"))
    parts.append(_line(x(first), _TOP - 14, x(first), bottom, "#555"))
    for index, (percent, low, high) in enumerate(estimates):
        y = _TOP + _ROW * index
        colour = "#c0392b" if low > 0 else "#1f6fb2" if high < 0 else "#555"
        parts.append(_line(x(first + low), y, x(first + high), y, colour, 2))
        parts.append(f'<circle cx="{x(percent):.1f}" cy="{y}" r="3.5" fill="{colour}"/>')
        parts.append(_text(left + _PANEL + 34, y + 4, f"{percent:.1f}", "end"))
    return parts


def _text(x: float, y: float, text: str, anchor: str = "start") -> str:
    return f'<text x="{x:.1f}" y="{y}" text-anchor="{anchor}">{escape(text)}</text>'


def _line(x1: float, y1: float, x2: float, y2: float, colour: str, width: int = 1) -> str:
    ends = f'x1="{x1:.1f}" y1="{y1}" x2="{x2:.1f}" y2="{y2}"'
    return f'<line {ends} stroke="{colour}" stroke-width="{width}"/>'
