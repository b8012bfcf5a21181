"""New lines, composed from one writer's real words and letters.

The corpus repeats its prompts, is mostly single words, and has few digits and symbols in running
text. Composed ink teaches spaces, punctuation and letter shapes apart from any spelling.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from random import Random

import numpy as np

from inkrom.corpus.accents import Accents, can_draw, without_dot
from inkrom.corpus.curves import to_curves
from inkrom.corpus.glyph import CAPITAL, EXTENTS, Glyph, Hand
from inkrom.corpus.line import Line
from inkrom.corpus.parts import Parts
from inkrom.corpus.sample import Sample
from inkrom.corpus.signs import continental, made_sign
from inkrom.corpus.wording import Wording
from inkrom.language.alphabet import Alphabet, split_mark
from inkrom.train.data import Data
from inkrom.train.letters import Letter

KEPT = 24
"""The most of one writer's samples of a letter that are cut out of texts."""
WHOLE_HAND = 17
"""Different characters: a writer with fewer would have to borrow too many."""
TRIES = 6
"""Samples of a letter looked at, for one that joins its neighbours as they join it."""
CONTINENTAL, UNDOTTED = 0.3, 0.1
"""The shares of lines with continental shapes, and with no dot on an i."""
CONTINENTAL_SHAPES = "17zZ"


@dataclass(frozen=True)
class Style:
    """What stays the same through a line."""

    parts: Parts
    spacing: float
    word_spacing: float
    continental: bool
    undotted: bool


class Composer:
    def __init__(self, data: Data, alphabet: Alphabet, letters: Iterable[Letter] = ()) -> None:
        """`letters` are cut out of their texts, and join the data's single characters."""
        self.everyone: Hand = {}
        self.writers: dict[str, Hand] = defaultdict(dict)
        for letter in letters:
            hand = self.writers[letter.sample.writer]
            if len(hand.get(letter.text, ())) < KEPT and (glyph := letter.glyph()):
                hand.setdefault(letter.text, []).append(glyph)
        in_texts = {writer: set(hand) for writer, hand in self.writers.items()}
        for sample in data.characters:
            glyph = Glyph.of_character(sample)
            if _is_flat(glyph):
                continue
            if sample.text not in in_texts.get(sample.writer, ()) or not sample.in_line:
                self.writers[sample.writer].setdefault(sample.text, []).append(glyph)
            if not sample.cut_out or sample.text not in self.everyone:
                self.everyone.setdefault(sample.text, []).append(glyph)
        for hand in self.writers.values():
            self.everyone |= {text: hand[text] for text in hand if text not in self.everyone}
        hands = [hand for hand in self.writers.values() if hand]
        self.hands = [hand for hand in hands if len(hand) >= WHOLE_HAND] or hands
        self.joined_hands = [hand for hand in self.hands if _joins(hand)]
        self.lenders = [hand for hand in self.hands if len(hand) >= 60] or self.hands
        self.accents = Accents(self.everyone)
        self.unwritten = [c for c in alphabet.characters if c not in self.everyone]
        parts = Parts([self.everyone], Random(0))
        self.characters = "".join(
            c for c in alphabet.characters if any(self._glyph(c, parts) for _ in range(TRIES))
        )
        """Those that can be written."""
        self.wording = Wording(self.characters, data.sentences)

    def unwritten_characters(self, count: int, rng: np.random.Generator) -> list[Sample]:
        """Characters of the alphabet that nobody wrote, such as accented letters; and with them
        those that have a continental shape."""
        if not self.unwritten or not self.hands:
            return []
        # Small letters are likelier, and so is a base of its own, which shares no training.
        weights = {
            c: (0.25 if c.islower() else 0.1) if split_mark(c)[1] else 1 for c in self.unwritten
        }
        weights |= {c: 1.5 for c in CONTINENTAL_SHAPES if c in self.everyone}
        random = seeded(rng)
        texts = random.choices(list(weights), list(weights.values()), k=count)
        return [made for text in texts for made in self.written(text, self.lenders, random)]

    def lone_characters(self, count: int, rng: np.random.Generator) -> list[Sample]:
        often = [c for c in self.characters if c.isascii() and c.isalnum()]
        choices = [*self.characters, *often * 5]
        return self._fill(count, lambda random: random.choice(choices), self.lenders, rng)

    def strings(self, characters: int, rng: np.random.Generator) -> list[Sample]:
        """Numbers, addresses, formulas and random strings, with about this many characters."""
        return self._fill(characters, self.wording.codes, self.hands + self.lenders, rng)

    def sentences(self, characters: int, rng: np.random.Generator) -> list[Sample]:
        return self._fill(characters, self.wording.phrase, self.hands, rng)

    def spliced_words(self, characters: int, rng: np.random.Generator) -> list[Sample]:
        """Letters cut out of joined writing, joined again in a random order."""
        return self._fill(characters, self.wording.letters, self.joined_hands, rng)

    def overlaid(self, characters: int, rng: np.random.Generator) -> list[Sample]:
        """Words and codes with every character written in the same place."""
        random, lines = seeded(rng), []
        while self.lenders and characters > 0:
            say = self.wording.phrase if random.random() < 0.7 else self.wording.codes
            words = say(random).split()[: random.randint(1, 3)]
            lines += self._overlay(words, self._style(random.choice(self.lenders), random))
            characters -= max(sum(map(len, words)), 1)
        return lines

    def written(self, text: str, hands: Sequence[Hand], random: Random) -> list[Sample]:
        """The text in one of these hands, less any character that cannot be made."""
        line, style = Line(), self._style(random.choice(hands), random)
        for word in text.split():
            line.space(style.word_spacing * random.uniform(0.75, 1.3))
            self._spell(line, word, style)
        return line.finished()

    def lines(
        self, texts: Sequence[Sample], share: float, rng: np.random.Generator
    ) -> list[Sample]:
        """The texts, with a share of the single words set in lines."""
        random, lines = seeded(rng), []
        waiting: dict[str, list[Sample]] = defaultdict(list)
        for text in random.sample(texts, len(texts)):
            if not text.text.isalpha() or random.random() >= share:
                lines.append(text)
                continue
            waiting[text.writer].append(text)
            if len(waiting[text.writer]) >= random.randint(2, 5):
                lines += self._line_of(waiting.pop(text.writer), random)
        return lines + [word for words in waiting.values() for word in words]

    def _line_of(self, words: Sequence[Sample], random: Random) -> list[Sample]:
        """One writer's real words in a line, with punctuation and now and then a number."""
        line, style = Line(), self._style(self.writers.get(words[0].writer, {}), random)
        bands = [_band(word) for word in words]
        usual = sum(height for _, height in bands) / len(bands)
        for word, (middle, height) in zip(words, bands, strict=True):
            if self.characters and random.random() < 0.04:
                line.space(style.word_spacing)
                self._spell(line, self.wording.code(random).split(" ")[0], style)
            scale = (usual * height) ** -0.5
            left, right, widest_gap = _reach(word)
            line.space((style.word_spacing - 0.35) * random.uniform(0.7, 1.3) + widest_gap * scale)
            opener, closer = self.wording.punctuation(random)
            self._spell(line, opener, style)
            glyph = Glyph(word.text, to_curves(word.strokes), left, right)
            centre = CAPITAL[1] / 2 if word.text.isupper() else 0.5
            line.add(glyph, 0.2, scale, -middle * scale - centre)
            self._spell(line, closer, style)
        return line.finished()

    def _fill(
        self,
        characters: int,
        text: Callable[[Random], str],
        hands: Sequence[Hand],
        rng: np.random.Generator,
    ) -> list[Sample]:
        random, lines = seeded(rng), []
        while hands and characters > 0:
            wanted = text(random)
            lines += self.written(wanted, hands, random)
            characters -= max(len(wanted), 1)
        return lines

    def _style(self, hand: Hand, random: Random) -> Style:
        lender = random.choice(self.lenders) if self.lenders else {}
        spacing = random.triangular(0, 0.7, 0.25)
        return Style(
            Parts([hand, lender, self.everyone], random),
            spacing,
            1.5 * spacing + random.triangular(0.55, 2.4, 0.95),
            random.random() < CONTINENTAL,
            random.random() < UNDOTTED,
        )

    def _spell(self, line: Line, word: str, style: Style) -> None:
        random = style.parts.random
        for index, character in enumerate(word):
            goes_on = word[index + 1 : index + 2].islower()
            if not (glyph := self._glyph(character, style.parts, line.pen, goes_on)):
                continue
            if style.continental and character in CONTINENTAL_SHAPES:
                glyph = continental(glyph, style.parts)
            elif style.undotted and character == "i":
                glyph = replace(glyph, strokes=without_dot(list(glyph.strokes)), late=())
            gap, scale, drop = style.spacing * (0.3 + 1.2 * random.random()), 1.0, 0.0
            if not character.isalnum():
                gap = random.triangular(-0.05, 1.2 if character in "?!:" else 0.7, gap)
            if not glyph.placed:
                # People agree less on the size and place of a sign than on those of a letter.
                spread = 0.08 if character.isalnum() else 0.15
                stretch, drop = random.gauss(0, spread), random.gauss(0, spread)
                scale = max(1 + stretch, 0.5)
                drop += (scale - 1) * sum(EXTENTS.get(character, CAPITAL)) / 2
            line.add(glyph, gap, scale, drop, join=glyph.joins_before and character.islower())

    def _overlay(self, words: Sequence[str], style: Style) -> list[Sample]:
        """Some people keep a baseline and the letters' sizes, and some fill the space with each."""
        line, random = Line(), style.parts.random
        evenness, centring = (min(max(random.uniform(-0.7, 1.3), 0), 1) for _ in range(2))
        across, down, handle = (
            random.uniform(0.04, 0.35),
            random.uniform(0.04, 0.25),
            random.random(),
        )
        for word in words:
            line.space(1)
            for character in word:
                if not (glyph := self._glyph(character, style.parts)):
                    continue
                if style.continental and character in CONTINENTAL_SHAPES:
                    glyph = continental(glyph, style.parts)
                bottom, top = EXTENTS.get(split_mark(character)[0], CAPITAL)
                scale = (CAPITAL[1] / (top - bottom)) ** (evenness * character.isalnum())
                scale *= 2 ** random.gauss(0, 0.17)
                x = random.gauss(0, across) - (glyph.left + glyph.width * min(handle, 0.5)) * scale
                y = (
                    random.gauss(0, down)
                    + character.isalnum() * centring * ((top + bottom) * scale - 1) / 2
                )
                line.overlay(glyph, scale, complex(x, y))
        return line.finished()

    def _glyph(
        self, character: str, parts: Parts, pen: complex | None = None, goes_on: bool = False
    ) -> Glyph | None:
        """The writer's own where there is one, else another's, else one made from its parts."""
        for hand in parts.hands:
            if character in hand and (character.isascii() or character not in self.unwritten):
                return _best_fit(hand[character], pen, goes_on, parts.random)
        base, mark = split_mark(character)
        if not can_draw(mark):
            return made_sign(character, parts)
        letter = self._glyph(base, parts, pen, goes_on)
        return letter and self.accents.on_glyph(letter, character, parts.random)


def seeded(rng: np.random.Generator) -> Random:
    """For single draws, which NumPy makes ten times more slowly."""
    return Random(int(rng.integers(2**62)))


def _best_fit(glyphs: list[Glyph], pen: complex | None, goes_on: bool, random: Random) -> Glyph:
    best, least = glyphs[0], 99.0
    for _ in range(TRIES):
        glyph = glyphs[int(random.random() * len(glyphs))]
        misfit: float = (glyph.joins_before != (pen is not None)) + (glyph.joins_after > goes_on)
        if pen is not None and glyph.joins_before:
            misfit += abs(glyph.strokes[0].item(0).imag - pen.imag)
        if misfit < 0.2:
            return glyph
        if misfit < least:
            best, least = glyph, misfit
    return best


def _is_flat(glyph: Glyph) -> bool:
    """A letter or digit written alone, and so wide that it must be a mislabelled stroke."""
    return glyph.text.isalnum() and glyph.width > 3.1


def _joins(hand: Hand) -> bool:
    small = [glyph for text, glyphs in hand.items() if text.islower() for glyph in glyphs]
    return sum(glyph.joins_after for glyph in small) > len(small) / 3


def _band(word: Sample) -> tuple[float, float]:
    """Roughly the middle of a word's letters, and the height of small ones."""
    y = np.sort(word.points[:, 1])
    high, low = float(y[len(y) // 4]), float(y[len(y) * 3 // 4])
    return (high + low) / 2, max((1.05 if word.text.isupper() else 1.45) * (low - high), 1e-6)


def _reach(word: Sample) -> tuple[float, float, float]:
    """A word's left and right, and its widest gap."""
    starts = [0, *word.stroke_ends[:-1].tolist()]
    lefts, rights = (
        f.reduceat(word.points[:, 0], starts).tolist() for f in (np.minimum, np.maximum)
    )
    edge, widest = min(lefts), 0.0
    for left, right in sorted(zip(lefts, rights, strict=True)):
        edge, widest = max(edge, right), max(widest, left - edge)
    return min(lefts), edge, widest
