"""Where each letter lies in labelled words and lines, found with a released classifier."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, replace
from itertools import groupby
from statistics import median

import numpy as np
from numpy.typing import NDArray

from inkrom.corpus import cache
from inkrom.corpus.curves import Curve, to_curves
from inkrom.corpus.glyph import CAPITAL, EXTENTS, Glyph
from inkrom.corpus.sample import Sample, flatten
from inkrom.files import read_bytes
from inkrom.language.alphabet import Alphabet
from inkrom.progress import track
from inkrom.rom import container
from inkrom.rom.nets import IntegerNet
from inkrom.rom.settings import Settings
from inkrom.runtime.library import ffi, lib
from inkrom.shipped import ROMS
from inkrom.train.arrays import NAT, Floats, c, softmax
from inkrom.train.data import Labels
from inkrom.train.inks import SEGMENT, SEGMENT_WIDTH, align

WEIGHTS = ROMS / "weights" / "print.weights"
OWN_COST, NEIGHBOUR_COST = 3.5, 6.0
"""In nats: the most that a letter may cost, and each letter beside it, for its cuts to be sure."""
WORTH_CACHING = 1000
"""Texts."""
_SOURCE = np.dtype([(n, "i4") for n in ("first", "count", "stroke")] + [("span", "f4", 2)])

Span = tuple[int, int]
"""The first of some points of a sample, and the one after their last."""


@dataclass(frozen=True, slots=True)
class Letter:
    sample: Sample
    position: int
    """In the sample's text."""
    spans: list[Span]
    """In the order written."""
    unit: float
    """The height of the small letters around it."""
    baseline: float
    word_end: int
    """The point after its word's last."""

    @property
    def text(self) -> str:
        return self.sample.text[self.position]

    @property
    def strokes(self) -> list[Curve]:
        return to_curves(self.sample.points[a:b] for a, b in self.spans)

    def alone(self) -> Sample:
        strokes = (self.sample.points[a:b] for a, b in self.spans)
        return Sample(*flatten(strokes), self.text, self.sample.writer, self.sample.source)

    def glyph(self) -> Glyph | None:
        """None if the pen ran into or out of the letter more than once."""
        lifts = {0, *self.sample.stroke_ends.tolist()}
        entries = [i for i, (a, _) in enumerate(self.spans) if a not in lifts]
        exits = [i for i, (_, b) in enumerate(self.spans) if b not in lifts]
        if any(entries) or len(exits) > 1:
            return None
        strokes = self.strokes
        origin = complex(strokes[0][0].real, self.baseline)
        strokes = [(stroke - origin) / self.unit for stroke in strokes]
        early = exits[0] + 1 if exits else len(strokes)
        return replace(
            Glyph.of(self.text, strokes),
            strokes=strokes[:early],
            late=strokes[early:],
            joins_before=bool(entries),
            joins_after=bool(exits),
        )


def find_letters(texts: Sequence[Sample]) -> list[list[Letter]]:
    """For each text, the letters whose place is sure."""
    found: list[list[Letter]] = [[] for _ in texts]
    for (index, position), group in groupby(_table(texts).tolist(), lambda row: row[:2]):
        rows = list(group)
        spans = [(int(row[2]), int(row[3])) for row in rows]
        unit, baseline, word_end = rows[0][4:]
        letter = Letter(texts[int(index)], int(position), spans, unit, baseline, int(word_end))
        found[int(index)].append(letter)
    return found


def _table(texts: Sequence[Sample]) -> Floats:
    """A row for each span: text, position, the span, unit, baseline and the word's end."""
    digest = hashlib.sha256(weights := read_bytes(WEIGHTS))
    for text in texts:
        digest.update(text.text.encode() + text.stroke_ends.tobytes() + text.points[0].tobytes())
    path = cache.cache_path(digest.hexdigest(), "letters")
    if (table := cache.load_array(path)) is None:
        aligner = _Aligner(container.unpack(container.WEIGHTS, weights, str(WEIGHTS)))
        rows = [
            (index, letter.position, *span, letter.unit, letter.baseline, letter.word_end)
            for index, text in enumerate(track(texts, "finding letters"))
            for letter in aligner.letters(text)
            for span in letter.spans
        ]
        table = np.array(rows, np.float32)
        if len(texts) >= WORTH_CACHING:
            cache.save_array(path, table)
    return table


class _Aligner:
    def __init__(self, sections: dict[str, bytes]) -> None:
        self.alphabet = Alphabet.decode(sections["ALPH"])
        self.labels, self.net = Labels(self.alphabet), IntegerNet.decode(sections["SNET"])
        self.weights = [
            (layer.weights * layer.multipliers / 2**layer.shift).astype(np.float32)
            for layer in self.net.layers
        ]
        self.biases = [
            (layer.biases * layer.multipliers / 2**layer.shift).astype(np.float32)
            for layer in self.net.layers
        ]
        self.levels = np.frombuffer(self.net.activation, np.uint8).astype(np.float32)
        self.settings = np.array(astuple(Settings(phrase_width=6)), np.int32)

    def letters(self, sample: Sample) -> Iterator[Letter]:
        positions = [i for i, character in enumerate(sample.text) if character != " "]
        spelling = sample.text.replace(" ", "")
        if not self.alphabet.symbols.keys() >= set(spelling):
            return
        features, sources = self._segments(sample)
        if not len(sources):
            return
        costs, bases = self._costs(features), self.labels(spelling)[0]
        segments = np.zeros(len(sources), SEGMENT)
        segments["first"], segments["count"] = sources["first"], sources["count"]
        path = align(segments, (costs * NAT).astype(np.int32), bases)
        if path is None:
            return
        own = [0, *costs[path, bases].tolist(), 0]
        pieces = _pieces(sample, sources[np.diff(sources["first"], prepend=-1) > 0])
        spans = {
            position: _merged(pieces[first : first + count])
            for position, (first, count) in zip(
                positions, sources[["first", "count"]][path].tolist(), strict=True
            )
        }
        sure = {
            position
            for k, position in enumerate(positions)
            if own[k + 1] < OWN_COST and max(own[k], own[k + 2]) < NEIGHBOUR_COST
        }
        yield from _measured(sample, spans, sure)

    def _segments(self, sample: Sample) -> tuple[NDArray[np.uint8], NDArray[np.void]]:
        points = sample.points - sample.points.min(axis=0)
        scaled = (points * (32000 / max(float(points.max()), 1e-6))).astype(np.int16)
        ends = sample.stroke_ends
        fields = [ffi.from_buffer("inkrom_point[]", scaled), c(ends), len(ends)]
        capacity = 400 + 30 * len(sample.text)
        features = np.empty((capacity, SEGMENT_WIDTH), np.uint8)
        sources = np.empty(capacity, _SOURCE)
        count = lib.train_sources(
            ffi.new("inkrom_ink *", fields),
            c(self.settings),
            capacity,
            c(features),
            ffi.from_buffer("train_source[]", sources),
        )
        return features[:count], sources[:count]

    def _costs(self, features: NDArray[np.uint8]) -> Floats:
        tensors = [features.astype(np.float32)]
        for layer, weights, biases in zip(self.net.layers, self.weights, self.biases, strict=True):
            parts = [tensors[s.tensor][:, s.start : s.start + s.size] for s in layer.sources]
            values = np.concatenate(parts, axis=1) @ weights + biases
            tensors.append(self.levels.take(values.astype(np.intp), mode="clip"))
        return -np.log(softmax(values[:, : self.alphabet.space_output] / NAT))


def _pieces(sample: Sample, sources: NDArray[np.void]) -> list[Span]:
    """Pieces of one stroke share the point at which it was cut."""
    (path,) = to_curves([sample.points])
    along = np.append(0, np.abs(np.diff(path)).cumsum())
    starts = np.append(0, sample.stroke_ends[:-1]).astype(np.intp)[sources["stroke"], None]
    lasts = sample.stroke_ends.astype(np.intp)[sources["stroke"], None] - 1
    shares = sources["span"]
    cuts = along.searchsorted(along[starts] + shares * (along[lasts] - along[starts]))
    cuts = np.where(shares <= 0, starts, np.where(shares >= 1, lasts, cuts.clip(starts, lasts)))
    return [(first, last + 1) for first, last in cuts.tolist()]


def _merged(pieces: list[Span]) -> list[Span]:
    spans: list[Span] = []
    for start, end in sorted(pieces):
        spans.append((spans.pop()[0] if spans and start < spans[-1][1] else start, end))
    return spans


def _measured(sample: Sample, spans: dict[int, list[Span]], sure: set[int]) -> Iterator[Letter]:
    """The sure letters, with the size and baseline that they imply for their words."""
    y, text = sample.points[:, 1].tolist(), sample.text
    units, small_units, feet = [], [], {}
    for position in sure:
        if text[position].isalnum() and text[position] not in "fijz":
            heights = [height for a, b in spans[position] for height in y[a:b]]
            bottom, top = EXTENTS.get(text[position], CAPITAL)
            units.append((max(heights) - min(heights)) / (top - bottom))
            small_units += units[-1:] * (top - bottom == 1)
            feet[position] = min(heights) + units[-1] if bottom else max(heights)
    if not units or (unit := median(units + 2 * small_units)) <= 0:
        return
    start = 0
    for word in text.split(" "):
        positions, start = range(start, start + len(word)), start + len(word) + 1
        word_end = max((spans[position][-1][1] for position in positions), default=0)
        for position in sure.intersection(positions):
            near = [feet[p] for p in positions if p in feet and abs(p - position) < 4]
            if near:
                yield Letter(sample, position, spans[position], unit, median(near), word_end)
