"""The loss of connectionist temporal classification, over a frame net's bases and marks."""

import numpy as np

from inkrom.corpus.sample import Sample
from inkrom.language.alphabet import Alphabet
from inkrom.runtime.library import lib
from inkrom.train.arrays import Flags, Floats, c, softmax
from inkrom.train.data import Labels


class Ctc:
    def __init__(self, alphabet: Alphabet) -> None:
        self.alphabet, self.labels = alphabet, Labels(alphabet)

    def align(self, sample: Sample, chances: Floats, uses: Floats) -> float:
        """The text's cost. Sets `uses` to each output's share of the paths that spell it."""
        blank, space = self.alphabet.none_output, self.alphabet.space_output
        text = sample.text
        if not sample.spaces_known:  # then a space is as good as a blank
            text, chances = text.replace(" ", ""), chances.copy()
            chances[:, blank] += chances[:, space]
        bases, marks = self.labels(text)
        label = (c(bases), c(marks), len(bases))
        loss: float = lib.train_ctc(c(chances), *chances.shape, blank, *label, c(uses))
        if not sample.spaces_known:
            uses[:, space] = uses[:, blank] * chances[:, space] / chances[:, blank]
            uses[:, blank] -= uses[:, space]
        return loss

    def errors(self, chances: Floats, uses: Floats) -> Floats:
        """The gradient by the logits. A mark counts only as far as a character is read there."""
        marks = self.alphabet.first_mark_output
        errors = chances.copy()
        errors[:, marks:] *= uses[:, marks:].sum(axis=1, keepdims=True)
        errors -= uses
        return errors

    def chances(self, logits: Floats, live: Flags) -> Floats:
        """Between phrases a space is free, and nothing else can be read."""
        marks, end = self.alphabet.first_mark_output, self.alphabet.output_count
        chances = np.zeros_like(logits)
        chances[:, :marks] = softmax(logits[:, :marks])
        chances[:, marks:end] = softmax(logits[:, marks:end])
        chances[~live] = 0
        chances[~live, self.alphabet.none_output] = 1
        chances[~live & np.roll(live, 1), self.alphabet.space_output] = 1
        return chances
