"""Error rates over marked answers. The field names are the keys of `evaluate --json`."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from inkrom.measure.marking import Marked

RESAMPLINGS = 2000
CONFUSIONS = 20
CONFIDENCE_BINS = 10


@dataclass(frozen=True)
class Rate:
    errors: int
    total: int
    percent: float | None
    """None if there is nothing to count."""

    @classmethod
    def of(cls, errors: int, total: int) -> "Rate":
        return cls(errors, total, round(100 * errors / total, 2) if total else None)


@dataclass(frozen=True)
class Intervals:
    """95% bootstrap intervals, in percent."""

    over: str
    """What was resampled: "writers", or "inks" if there is only one writer."""
    characters: tuple[float, float]
    words: tuple[float, float]


@dataclass(frozen=True)
class WriterErrors:
    writer: str | None
    inks: int
    characters: Rate
    words: Rate


@dataclass(frozen=True)
class Confusion:
    written: str
    read: str
    count: int


@dataclass(frozen=True)
class ConfidenceBin:
    low: float
    high: float
    words: int
    mean_confidence: float
    share_right: float


@dataclass(frozen=True)
class Evaluation:
    inks: int
    characters: Rate
    words: Rate
    intervals: Intervals | None
    inside_dictionary: Rate
    outside_dictionary: Rate
    writers: list[WriterErrors]
    confusions: list[Confusion]
    calibration: list[ConfidenceBin]


def evaluate(answers: Sequence[Marked], dictionary: Iterable[str]) -> Evaluation:
    by_writer: dict[str | None, list[Marked]] = defaultdict(list)
    for answer in answers:
        by_writer[answer.ink.writer].append(answer)
    writers = [
        WriterErrors(writer, len(own), character_error(own), word_error(own))
        for writer, own in by_writer.items()
    ]
    if len(by_writer) > 1:
        intervals = bootstrap("writers", by_writer.values())
    else:
        intervals = bootstrap("inks", ([answer] for answer in answers))
    inside, outside = by_dictionary(answers, dictionary)
    confusions = Counter(pair for answer in answers for pair in answer.confusions)
    return Evaluation(
        inks=len(answers),
        characters=character_error(answers),
        words=word_error(answers),
        intervals=intervals,
        inside_dictionary=inside,
        outside_dictionary=outside,
        writers=sorted(writers, key=lambda writer: -(writer.characters.percent or 0)),
        confusions=[Confusion(*pair, count) for pair, count in confusions.most_common(CONFUSIONS)],
        calibration=calibration(answers),
    )


def character_error(answers: Sequence[Marked]) -> Rate:
    return Rate.of(sum(len(a.confusions) for a in answers), sum(len(a.truth) for a in answers))


def word_error(answers: Sequence[Marked]) -> Rate:
    return Rate.of(sum(a.word_errors for a in answers), sum(len(a.truth_words) for a in answers))


def bootstrap(over: str, groups: Iterable[Sequence[Marked]]) -> Intervals | None:
    """Resample whole groups: one writer's errors are far from independent."""
    rates = [(character_error(group), word_error(group)) for group in groups]
    if len(rates) < 2:
        return None
    counts = np.array([(c.errors, w.errors, c.total, w.total) for c, w in rates])
    random = np.random.default_rng(0)
    draws = (random.integers(len(counts), size=len(counts)) for _ in range(RESAMPLINGS))
    sums = np.array([np.bincount(draw, minlength=len(counts)) @ counts for draw in draws])
    percents = 100 * sums[:, :2] / np.maximum(sums[:, 2:], 1)
    characters, words = np.percentile(percents, (2.5, 97.5), axis=0).round(2).T.tolist()
    return Intervals(over, tuple(characters), tuple(words))


def bare(word: str) -> str:
    """Without case, or the punctuation around it."""
    return re.sub(r"^\W+|\W+$", "", word).lower()


def by_dictionary(answers: Sequence[Marked], dictionary: Iterable[str]) -> tuple[Rate, Rate]:
    """Written words that were misread, inside and outside. Inserted words belong to neither."""
    known = {bare(word) for word in dictionary} - {""}
    inside: list[bool] = []
    outside: list[bool] = []
    for answer in answers:
        for word, right in answer.truth_words:
            (inside if bare(word) in known else outside).append(right)
    return Rate.of(inside.count(False), len(inside)), Rate.of(outside.count(False), len(outside))


def calibration(answers: Sequence[Marked]) -> list[ConfidenceBin]:
    bins: dict[int, list[tuple[float, bool]]] = defaultdict(list)
    for answer in answers:
        for confidence, right in answer.answer_words:
            index = min(int(confidence * CONFIDENCE_BINS), CONFIDENCE_BINS - 1)
            bins[index].append((confidence, right))
    return [
        ConfidenceBin(
            index / CONFIDENCE_BINS,
            (index + 1) / CONFIDENCE_BINS,
            len(words),
            *np.mean(words, axis=0).round(3).tolist(),
        )
        for index, words in sorted(bins.items())
    ]
