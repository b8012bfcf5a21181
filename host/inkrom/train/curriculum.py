"""The words and lines of one epoch: real, real with accents added, and composed."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from random import Random

import numpy as np

from inkrom.corpus.accents import ACUTE, CEDILLA, DIAERESIS, GRAVE, RING, can_draw, without_dot
from inkrom.corpus.curves import to_curves
from inkrom.corpus.sample import Sample
from inkrom.language.alphabet import Alphabet, split_mark
from inkrom.rom.tables import within
from inkrom.train.compose import Composer, seeded
from inkrom.train.data import Data
from inkrom.train.guesses import guessed_lines
from inkrom.train.letters import Letter, find_letters

MARK_WEIGHTS = {ACUTE: 3, DIAERESIS: 3, GRAVE: 2, CEDILLA: 2.5, RING: 0.5}
"""How often a mark is added to a letter that can take it, against 1 for the others."""
BASE_WEIGHTS = {"e": 0.6, "i": 0.8, "n": 1.5, "u": 2, "y": 0.2, "Y": 0.2}
LATE_MARKS = 0.4
"""The share of accents that are added once the word is finished."""


@dataclass(frozen=True)
class Mix:
    """From `composed` to `lone`: characters made for each character of the real ink."""

    joined_share: float = within(0.4, 0, 1)
    """Of the single words, the share set in new lines."""
    accented: float = within(0.028, 0, 1)
    """Of the letters in real texts, the share given an accent."""
    composed: float = within(0.13, 0, 100)
    """Numbers, addresses, formulas and random strings."""
    sentences: float = within(0.26, 0, 100)
    """Runs of words, spelled with one writer's letters."""
    spliced: float = within(0.02, 0, 100)
    """Joined words of random letters."""
    lone: float = within(0.012, 0, 100)
    """Characters that stand alone."""
    notes: int = within(4, 0, 100)
    """How many times each labelled line of the notebooks comes."""
    labeller: str = ""
    """The ROM, if any, that labels their other pages where it is sure."""
    guessed: int = within(2, 0, 100)
    """How many times each of those runs of words comes."""


class Curriculum:
    def __init__(self, data: Data, alphabet: Alphabet, mix: Mix) -> None:
        self.mix = mix
        self.written = sum(len(sample.text) for sample in [*data.texts, *data.characters])
        guessed = guessed_lines(data.pages, mix.labeller) if mix.labeller and data.pages else []
        guessed = Data.of(guessed, alphabet, "").texts
        parts = ((data.texts, 1), (data.notes, mix.notes), (guessed, mix.guessed))
        self.real: list[Sample] = []
        self.letters: list[Letter] = []
        """Each once, in random order."""
        by_text: list[list[Letter]] = []
        for texts, times in parts:
            found = find_letters(texts) if times else []
            self.real += texts * times
            by_text += found * times
            self.letters += [each for text in found for each in text if not each.sample.in_line]
        Random(0).shuffle(self.letters)
        self.composer = Composer(data, alphabet, self.letters)
        self.forms: dict[str, dict[str, float]] = defaultdict(dict)
        """For a letter, the weights of its accented forms."""
        for character in alphabet.characters:
            base, mark = split_mark(character)
            if can_draw(mark):
                self.forms[base][character] = MARK_WEIGHTS.get(mark, 1) * BASE_WEIGHTS.get(base, 1)
        self.hosts = [
            (index, letter)
            for index, text in enumerate(by_text)
            for letter in text
            if letter.text in self.forms and (letter.text != "i" or len(letter.spans) == 2)
        ]
        totals = {base: sum(forms.values()) for base, forms in self.forms.items()}
        self.host_weights = np.array([totals[letter.text] for _, letter in self.hosts])

    def texts(self, rng: np.random.Generator) -> list[Sample]:
        """In no useful order. Some have `spaces_known` false."""
        count = int(self.written * sum(share for share, _ in self._makers()))
        return self.real_texts(rng) + self.composed_texts(count, rng)

    def real_texts(self, rng: np.random.Generator) -> list[Sample]:
        return self.composer.lines(self._with_accents(rng), self.mix.joined_share, rng)

    def composed_texts(self, characters: int, rng: np.random.Generator) -> list[Sample]:
        """About this many characters, of each kind in its proportion."""
        scale = characters / (sum(share for share, _ in self._makers()) or 1)
        return [text for share, make in self._makers() for text in make(int(share * scale), rng)]

    def _makers(self) -> list[tuple[float, Callable[[int, np.random.Generator], list[Sample]]]]:
        mix, composer = self.mix, self.composer
        return [
            (mix.composed, composer.strings),
            (mix.sentences, composer.sentences),
            (mix.spliced, composer.spliced_words),
            (mix.lone, composer.lone_characters),
        ]

    def _with_accents(self, rng: np.random.Generator) -> list[Sample]:
        texts, random = list(self.real), seeded(rng)
        wanted = self.mix.accented * sum(len(t.text) - t.text.count(" ") for t in texts)
        chances = self.host_weights * (wanted / max(self.host_weights.sum(), 1))
        chosen = defaultdict(list)
        for host in np.flatnonzero(rng.random(len(chances)) < chances).tolist():
            index, letter = self.hosts[host]
            chosen[index].append(letter)
        for index, letters in chosen.items():
            texts[index] = self._accented(texts[index], letters, random)
        return texts

    def _accented(self, sample: Sample, letters: Sequence[Letter], random: Random) -> Sample:
        """Each mark follows the stroke that ends its letter, or its word."""
        text, bounds = list(sample.text), [0, *sample.stroke_ends.tolist()]
        (path,) = to_curves([sample.points])
        strokes = {(a, b): path[a:b] for a, b in pairwise(bounds)}
        marks = []
        for letter in letters:
            body = letter.strokes
            if letter.text == "i":
                stem = without_dot(body)
                dot = letter.spans[stem[0] is body[0]]
                if len(stem) > 1 or strokes.pop(dot, None) is None:
                    continue
                body = stem
            forms = self.forms[letter.text]
            (text[letter.position],) = random.choices(list(forms), list(forms.values()))
            after = letter.word_end if random.random() < LATE_MARKS else letter.spans[-1][1]
            mark = self.composer.accents.over(body, text[letter.position], letter.unit, random)
            marks += [(after - 0.5, stroke) for stroke in mark]
        timed = [*((start, stroke) for (start, _), stroke in strokes.items()), *marks]
        ordered = [stroke for _, stroke in sorted(timed, key=lambda pair: pair[0])]
        points = np.concatenate(ordered, dtype=np.complex64).view(np.float32).reshape(-1, 2)
        ends = np.array([len(stroke) for stroke in ordered]).cumsum(dtype=np.uint32)
        return replace(sample, points=points, stroke_ends=ends, text="".join(text))
