"""The inks of one of the classifier's epochs, and how often each is drawn."""

import math
from dataclasses import dataclass, field

import numpy as np

from inkrom.corpus.sample import Sample
from inkrom.rom.tables import within
from inkrom.train.arrays import Floats, Integers
from inkrom.train.course import Job
from inkrom.train.curriculum import Curriculum, Mix
from inkrom.train.data import Labels, repetition_factors
from inkrom.train.inks import Inks

PRINTED_STROKES = 0.8
"""Strokes a character, below which a text counts as joined writing."""
MADE_SHARE = 1 / 20
"""Single characters that are composed, for each real one."""
OVERLAID_SHARE = 1 / 10
"""Overlaid texts for each other text, where the settings ask for them."""

Draws = tuple[Inks, Integers]
"""Inks, and a row of their numbers for each step."""


@dataclass(frozen=True, kw_only=True)
class InkPlan:
    steps: int = within(1000, 1, 1_000_000)
    """Batches in an epoch."""
    characters: int = within(192, 2, 10_000)
    """Single characters in a batch."""
    texts: int = within(36, 1, 1000)
    """Words and lines in a batch."""
    balancing: float = within(0.7, 0, 1)
    """0 leaves the classes at their frequencies; 1 makes them equal."""
    text_balancing: float = within(0.2, 0, 1)
    """The same inside texts: common characters are skipped, and a text of rare ones is repeated."""
    joined_weight: float = within(0.15, 0, 1)
    """How often joined writing is drawn, against printed."""
    composed: float = within(0.15, 0, 1)
    """The share of the texts that are composed from single characters."""
    cut_letters: float = within(0.0, 0, 10)
    """Letters cut out of texts to serve as single characters, for each real one."""
    mix: Mix = field(default_factory=Mix)
    """How much ink of each kind is composed: a table of the keys `joined_share` to `guessed`."""


class SegmentInks:
    def __init__(self, job: Job, plan: InkPlan) -> None:
        alphabet = job.recipe.alphabet
        self.job, self.plan, self.labels = job, plan, Labels(alphabet)
        self.overlaid = math.ceil(job.recipe.settings.overlaid * OVERLAID_SHARE * plan.texts)
        self.curriculum = Curriculum(job.train, alphabet, plan.mix)
        letters = "".join(sample.text for sample in job.train.texts).replace(" ", "")
        counts = np.bincount(self.labels(letters or " ")[0], minlength=alphabet.output_count)
        self.kept_in_text = repetition_factors(counts, 1, plan.text_balancing)
        self.singles = list(job.train.characters)
        if plan.cut_letters:
            self.singles += self._cut_letters(int(plan.cut_letters * len(self.singles)))

    def characters(self, rng: np.random.Generator) -> Draws:
        count = int(len(self.job.train.characters) * MADE_SHARE)
        samples = self.singles + self.curriculum.composer.unwritten_characters(count, rng)
        bases = self.labels("".join(sample.text for sample in samples))[0]
        weights = repetition_factors(np.bincount(bases), 1, self.plan.balancing)[bases]
        return Inks(samples, self.job.recipe.settings), self._draw(
            weights, self.plan.characters, rng
        )

    def texts(self, rng: np.random.Generator) -> Draws:
        """Each row ends with its overlaid texts."""
        plan, real = self.plan, self.curriculum.real_texts(rng)
        count = int(3 * plan.steps * plan.texts * plan.composed) + 50
        made = self.curriculum.composed_texts(count, rng)
        weights = [
            (part := self._text_weights(texts)) * (share + 1e-12) / max(part.sum(), 1e-9)
            for texts, share in ((real, 1 - plan.composed), (made, plan.composed))
        ]
        piles = self.curriculum.composer.overlaid(2 * plan.steps * self.overlaid, rng)
        draws = self._draw(np.concatenate(weights), plan.texts, rng)
        if piles:
            piled = rng.integers(len(piles), size=(plan.steps, self.overlaid))
            draws = np.hstack([draws, len(real) + len(made) + piled])
        return Inks(real + made + piles, self.job.recipe.settings), draws

    def _cut_letters(self, count: int) -> list[Sample]:
        """A random choice, which favours the rarer letters."""
        letters = self.curriculum.letters
        bases = self.labels("".join(letter.text for letter in letters))[0]
        order = np.argsort(
            np.random.default_rng(0).random(len(bases)) * np.bincount(bases)[bases] ** 0.7
        )
        return [letters[index].alone() for index in order[:count].tolist()]

    def _text_weights(self, texts: list[Sample]) -> Floats:
        spellings = [sample.text.replace(" ", "") for sample in texts]
        lengths = np.array([len(spelling) for spelling in spellings], int)
        repetitions = np.maximum(self.kept_in_text[self.labels("".join(spellings))[0]], 1)
        means = np.add.reduceat(repetitions, lengths.cumsum() - lengths) / lengths
        styles = [1 if is_printed(sample) else self.plan.joined_weight + 1e-9 for sample in texts]
        return np.asarray(styles * means**2, np.float32)

    def _draw(self, weights: Floats, count: int, rng: np.random.Generator) -> Integers:
        chances = weights / weights.sum(dtype=np.float64)
        return rng.choice(len(weights), (self.plan.steps, count), p=chances)


def is_printed(sample: Sample) -> bool:
    return len(sample.stroke_ends) >= PRINTED_STROKES * len(sample.text.replace(" ", ""))
