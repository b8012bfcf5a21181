"""New lines and strings, composed from one writer's real words and characters.

The corpus repeats its prompts, is mostly single words, and has few digits and symbols in running
text. Composed ink teaches spaces, punctuation and letter shapes apart from any spelling.
"""

import string
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from inkrom.corpus.accents import accented
from inkrom.corpus.sample import Sample
from inkrom.language.alphabet import Alphabet, split_mark
from inkrom.train.arrays import Floats
from inkrom.train.data import Data

_EXTENTS = {
    "acemnorsuvwxz": (0, 1),
    "bdhkl": (0, 1.8),
    "t": (0, 1.6),
    "i": (0, 1.55),
    "f": (-0.15, 1.8),
    "gpqy": (-0.85, 1),
    "j": (-0.85, 1.55),
    ".": (0, 0.15),
    ",": (-0.35, 0.2),
    ":": (0.1, 1),
    ";": (-0.35, 1),
    "'`\"": (1.3, 1.85),
    "^": (1.2, 1.8),
    "*": (0.6, 1.7),
    "+<>": (0.15, 1.25),
    "=": (0.3, 1.1),
    "-~": (0.2, 1.1),
    "_": (-0.7, 0.4),
    "()[]{}|/\\$": (-0.25, 1.9),
}
EXTENTS = {character: extent for group, extent in _EXTENTS.items() for character in group}
"""Bottom and top over the baseline, in small letters. Anything else is like a capital."""
CAPITAL = (0, 1.7)
SIZED_BY_LONGER_SIDE = ".-~_="
CLOSERS = ".,.,.,?!:;"
BRACKETS = ('""', "''", "()")

Hand = dict[str, list[Sample]]


class Composer:
    def __init__(self, data: Data, alphabet: Alphabet) -> None:
        self.alphabet = alphabet
        self.everyone: Hand = defaultdict(list)
        hands: dict[str, Hand] = defaultdict(lambda: defaultdict(list))
        joined: dict[str, Hand] = defaultdict(lambda: defaultdict(list))
        for sample in data.characters:
            if sample.cut_out and sample.text.islower():
                joined[sample.writer][sample.text].append(sample)
            elif not sample.cut_out:
                self.everyone[sample.text].append(sample)
                hands[sample.writer][sample.text].append(sample)
        self.everyone = dict(self.everyone)
        self.hands = [dict(hand) for hand in hands.values()]
        self.joined_hands = [dict(hand) for hand in joined.values() if len(hand) >= 15]
        self.unwritten = [c for c in alphabet.characters if c not in self.everyone]
        groups = (string.ascii_lowercase, string.ascii_uppercase, string.digits, string.punctuation)
        written = "".join(self.everyone)
        self.lower, self.upper, self.digits, self.symbols = (
            [c for c in written if c in group] or list(written) for group in groups
        )

    def character(self, text: str, hand: Hand, rng: np.random.Generator) -> Sample | None:
        """The writer's own where there is one, else another's, else one made from its parts."""
        samples = hand.get(text) or self.everyone.get(text)
        if samples:
            return samples[rng.integers(len(samples))]
        return accented(text, self.everyone | hand, rng)

    def unwritten_characters(self, count: int, rng: np.random.Generator) -> list[Sample]:
        """Characters of the alphabet that nobody wrote, such as accented letters."""
        if not self.unwritten or not self.hands:
            return []
        made = (self.character(self._unwritten(rng), self._hand(rng), rng) for _ in range(count))
        return [sample for sample in made if sample]

    def strings(self, characters: int, rng: np.random.Generator) -> list[Sample]:
        """Random strings, with about this many characters in all."""
        strings: list[Sample] = []
        while self.hands and characters > 0:
            hand, spacing = self._hand(rng), rng.uniform(0.1, 0.6)
            line = _Line()
            for _ in range(rng.integers(1, 4)):
                line.space(spacing * 1.5 + rng.uniform(0.6, 1.8))
                for text in self._token(rng):
                    if sample := self.character(text, hand, rng):
                        line.add(sample, _placed(sample, rng), spacing * rng.uniform(0.2, 1.5))
            characters -= max(len(line.text), 1)
            strings += line.finished()
        return strings

    def spliced_words(self, characters: int, rng: np.random.Generator) -> list[Sample]:
        """Letters cut out of joined writing, joined again in a random order."""
        words: list[Sample] = []
        while self.joined_hands and characters > 0:
            hand, line = self.joined_hands[rng.integers(len(self.joined_hands))], _Line()
            letters = list(hand)
            for index in rng.integers(len(letters), size=rng.integers(3, 8)).tolist():
                if sample := self.character(letters[index], hand, rng):
                    line.splice(sample, _placed(sample, rng), rng.uniform(0, 0.25))
            characters -= len(line.text)
            words += line.finished()
        return words

    def lines(
        self, texts: Sequence[Sample], share: float, rng: np.random.Generator
    ) -> list[Sample]:
        """The texts, with a share of the single words set in lines and given punctuation."""
        lines: list[Sample] = []
        waiting: dict[str, list[Sample]] = defaultdict(list)
        for index in rng.permutation(len(texts)).tolist():
            text = texts[index]
            if " " in text.text or not text.text.isalpha() or rng.random() >= share:
                lines.append(text)
                continue
            waiting[text.writer].append(text)
            if len(waiting[text.writer]) >= rng.integers(2, 5):
                lines += self._line_of(waiting.pop(text.writer), rng)
        return lines + [word for words in waiting.values() for word in words]

    def _line_of(self, words: Sequence[Sample], rng: np.random.Generator) -> list[Sample]:
        line, spacing = _Line(), rng.uniform(0.6, 2)
        bands = [_band(word) for word in words]
        usual = float(np.mean([height for _, height in bands]))
        for word, (middle, height) in zip(words, bands, strict=True):
            points = (word.points - (0, middle)) / (usual * height) ** 0.5 - (0, 0.5)
            gap = spacing * rng.uniform(0.7, 1.3) + _widest_gap(points, word)
            line.space(gap)
            opener, closer = "", CLOSERS[rng.integers(len(CLOSERS))] * (rng.random() < 0.25)
            if rng.random() < 0.05:
                opener, bracket = tuple(BRACKETS[rng.integers(len(BRACKETS))])
                closer += bracket
            self._punctuate(line, opener, rng)
            line.add(word, points, 0.2)
            self._punctuate(line, closer, rng)
        return line.finished()

    def _punctuate(self, line: "_Line", marks: str, rng: np.random.Generator) -> None:
        for mark in marks:
            if sample := self.character(mark, {}, rng) if mark in self.everyone else None:
                line.add(sample, _placed(sample, rng), rng.uniform(0, 0.7))

    def _hand(self, rng: np.random.Generator) -> Hand:
        return self.hands[rng.integers(len(self.hands))]

    def _unwritten(self, rng: np.random.Generator) -> str:
        """Small letters are likelier, and so is a base of its own, which shares no training."""
        while True:
            text = self.unwritten[rng.integers(len(self.unwritten))]
            if rng.random() < (1 if not split_mark(text)[1] else 0.25 if text.islower() else 0.1):
                return text

    def _token(self, rng: np.random.Generator) -> list[str]:
        bodies = (self.lower, self.upper, self.digits, self.symbols)
        body = bodies[rng.choice(len(bodies), p=(0.4, 0.22, 0.22, 0.16))]
        token = []
        for position, draw in enumerate(rng.random(rng.integers(1, 8)).tolist()):
            group = self.symbols if draw < 0.2 else body
            if body is self.lower and not position and draw > 0.6:
                group = self.upper
            if self.unwritten and 0.2 <= draw < 0.3 and body is self.lower:
                token.append(self._unwritten(rng))
            else:
                token.append(group[rng.integers(len(group))])
        return token


class _Line:
    """Ink set from left to right on the baseline y = 0, with small letters 1 high."""

    def __init__(self) -> None:
        self.text, self._right, self._space = "", 0.0, 0.0
        self._points: list[Floats] = []
        self._stroke_ends: list[int] = []

    def space(self, width: float) -> None:
        self._space = width if self.text else 0

    def add(self, sample: Sample, points: Floats, gap: float) -> None:
        x = points[:, 0]
        shift = self._right + (self._space or gap) - x.min()
        self._stroke_ends += (sample.stroke_ends + sum(map(len, self._points))).tolist()
        self._points.append(points + np.array((shift, 0), np.float32))
        self.text += " " * bool(self._space) + sample.text
        self._right, self._space = x.max() + shift, 0

    def splice(self, sample: Sample, points: Floats, gap: float) -> None:
        """Adds a letter, and keeps the pen down if it has only a little way to go."""
        join = len(self._stroke_ends) - 1
        self.add(sample, points, gap)
        if join >= 0 and np.abs(self._points[-1][0] - self._points[-2][-1]).max() < 0.9:
            del self._stroke_ends[join]

    def finished(self) -> list[Sample]:
        if not self._points:
            return []
        points = np.concatenate(self._points, dtype=np.float32)
        return [Sample(points, np.array(self._stroke_ends, np.uint32), self.text)]


def _placed(sample: Sample, rng: np.random.Generator) -> Floats:
    """A character at its usual size and height."""
    base, mark = split_mark(sample.text)
    bottom, top = EXTENTS.get("n" if mark and base == "i" else base, CAPITAL)
    if mark:
        bottom, top = (bottom - 0.5, top) if mark == "\u0327" else (bottom, top + 0.7)
    (left, high), (right, low) = (
        sample.points.min(axis=0).tolist(),
        sample.points.max(axis=0).tolist(),
    )
    width, height = right - left, low - high
    size = max(width, height) if base in SIZED_BY_LONGER_SIDE else max(height, width / 2)
    # People agree less on the size and place of a sign than on those of a letter.
    stretch, lift = rng.normal(0, 0.09 if base.isalnum() else 0.15, 2).tolist()
    scale = (top - bottom) * (1 + stretch) / max(size, 1e-6)
    middle = (high + low) / 2 + ((top + bottom) / 2 + lift) / scale
    return (sample.points - np.array((left, middle), np.float32)) * np.float32(scale)


def _band(word: Sample) -> tuple[float, float]:
    """Roughly the middle and the height of a word's small letters."""
    y = np.sort(word.points[:, 1])
    high, low = float(y[len(y) // 4]), float(y[len(y) * 3 // 4])
    return (high + low) / 2, max(1.45 * (low - high), 1e-6)


def _widest_gap(points: Floats, word: Sample) -> float:
    starts = np.append(0, word.stroke_ends[:-1]).astype(np.intp)
    lefts, rights = (f.reduceat(points[:, 0], starts) for f in (np.minimum, np.maximum))
    order = lefts.argsort()
    return float((lefts[order][1:] - np.maximum.accumulate(rights[order])[:-1]).max(initial=0))
