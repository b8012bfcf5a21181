"""Which of a ROM's languages an ink is in: the one that reads a sample of it most cheaply."""

from collections import Counter, defaultdict, deque
from functools import cache

import numpy as np

from inkrom.runtime.backend import Backend, RawInk, RawResult
from inkrom.runtime.setup import Setup

_NAT = 16
_SAMPLE_LETTERS = 160
_SURE = 860  # a mean confidence, in thousandths, that no reading in a wrong language reaches
_HABIT, _HABIT_A_WORD = 4 * _NAT, _NAT // 8  # the lead that it takes to leave the ROM's own
_PLAIN, _PLAIN_A_WORD = 16 * _NAT, _NAT // 2  # and to be plainly right


class Chooser:
    """Reads natively, as every backend gives the same costs. Threads may share it."""

    def __init__(self, setup: Setup) -> None:
        self.speaking = cache(setup.speaking)
        self._own, *others = setup.languages()
        self._others = [] if setup.options.lexicon else others
        self._idle_engines: dict[str, deque[Backend]] = defaultdict(deque)

    def choose(
        self, ink: RawInk, reading: RawResult | None = None, *, plainly: bool = False
    ) -> str:
        """`reading` is the ink's in the ROM's own language, if the caller has it. That language
        stays unless another is likelier, or with `plainly`, far likelier."""
        reading = reading or self._read(self._own, ink)
        confidences = [word.confidence for word in reading.words]
        if not self._others or sum(confidences) >= _SURE * len(confidences):
            return self._own
        sample = _wordiest_lines(ink, reading)
        own = reading if sample is ink else self._read(self._own, sample)
        costs = {name: _cost(self._read(name, sample)) for name in self._others}
        best = min(costs, key=costs.__getitem__)
        lead, a_word = (_PLAIN, _PLAIN_A_WORD) if plainly else (_HABIT, _HABIT_A_WORD)
        return best if costs[best] + lead + a_word * len(own.words) < _cost(own) else self._own

    def _read(self, language: str, ink: RawInk) -> RawResult:
        try:
            engine = self._idle_engines[language].pop()
        except IndexError:
            engine = self.speaking(language).open("native")
        reading = engine.recognize(ink)
        self._idle_engines[language].append(engine)
        return reading


def _cost(reading: RawResult) -> int:
    return sum(word.readings[0].cost for word in reading.words)


def _wordiest_lines(ink: RawInk, reading: RawResult) -> RawInk:
    """Formulas, labels and what is left of drawings are in no language."""
    letters: Counter[int] = Counter()
    for word in reading.words:
        count = sum(map(str.isalpha, word.readings[0].text))
        letters[word.line] += count * (count > 2)
    lines, total = set(), 0
    for line, count in letters.most_common():
        if total < _SAMPLE_LETTERS:
            lines.add(line)
            total += count
    if len(lines) == len(letters):
        return ink
    chosen = [number for number, word in enumerate(reading.words) if word.line in lines]
    kept = np.isin(reading.stroke_words, chosen)
    sizes = np.diff(ink.stroke_ends, prepend=0).astype(np.intp)
    ends = sizes[kept].cumsum().astype(np.uint32)
    return ink._replace(points=ink.points[kept.repeat(sizes)], stroke_ends=ends)
