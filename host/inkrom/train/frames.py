"""Training the frame net with connectionist temporal classification."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from rapidfuzz.distance import Levenshtein

from inkrom.corpus.sample import Sample
from inkrom.errors import InkromError
from inkrom.rom.tables import from_table, within
from inkrom.runtime.library import lib
from inkrom.train.arrays import Flags, Floats, Integers, c, softmax
from inkrom.train.compose import Composer
from inkrom.train.course import Job
from inkrom.train.data import Labels
from inkrom.train.inks import FRAME_INPUTS, FRAME_WIDTH, Inks, Warp
from inkrom.train.net import Activation, SparseNet
from inkrom.train.optimizers import scheduled_rate
from inkrom.train.wiring import LayerPlan, wire

DEV_TEXTS = 1200


@dataclass(frozen=True)
class FramePlan:
    layers: tuple[LayerPlan, ...]
    seed: int = within(1, 0, 2**32)
    epochs: int = within(30, 1, 10_000)
    batch: int = within(600, 1, 100_000)
    """Characters."""
    rate: float = within(0.02, 0, 1)
    activation: Activation = field(default_factory=Activation)
    warp: Warp = field(default_factory=Warp)
    step_spread: float = within(0.15, 0, 1)
    """How much the distance between frames varies, as a writer's size is misjudged."""
    joined_share: float = within(0.4, 0, 1)
    """Of the single words, the share composed into lines each epoch."""
    composed: float = within(0.15, 0, 100)
    """Characters composed into new strings, for each character of real text."""
    spliced: float = within(0.03, 0, 100)
    """And letters spliced into new joined words."""
    doubtful_cost: float = within(2.5, 0, 100)
    """A text that costs more nats a character counts for less, as it may be mislabelled."""


class FrameTrainer:
    def __init__(self, job: Job) -> None:
        self.plan = plan = from_table(FramePlan, job.engine.training, job.where)
        if any(layer.reads for layer in plan.layers[1:]):
            raise InkromError(f"{job.where}: each layer of a frame net reads the one before it")
        self.seed, self.epochs = plan.seed, plan.epochs
        self.job, self.alphabet, self.labels = job, job.recipe.alphabet, Labels(job.recipe.alphabet)
        wiring = wire(plan.layers, FRAME_INPUTS, self.alphabet.output_count, job.where)
        self.net = SparseNet(FRAME_WIDTH, wiring, plan.activation, np.random.default_rng(plan.seed))
        self.composer = Composer(job.train, self.alphabet)
        self.stride, self.margin = 1, 0
        for layer in plan.layers:
            # Rows of zeros between phrases, so that no tap reaches from one into the next.
            self.margin = max(self.margin, self.stride * max(1, *map(abs, layer.taps)))
            self.stride *= layer.stride
        self.margin = max(self.margin, self.stride) + self.stride - 1
        self.loss = 0.0

    def epoch(self, number: int, rng: np.random.Generator) -> Iterator[float]:
        texts = [sample for sample in self.job.train.texts if sample.spaces_known]
        written = sum(len(sample.text) for sample in [*texts, *self.job.train.characters])
        texts = self.composer.lines(texts, self.plan.joined_share, rng)
        texts += self.composer.strings(int(written * self.plan.composed), rng)
        texts += self.composer.spliced_words(int(written * self.plan.spliced), rng)
        inks = Inks(texts, self.job.recipe.settings)
        batches = batches_of(texts, self.plan.batch, rng)
        for index, chosen in enumerate(batches):
            done = (index + 1) / len(batches)
            self.learn(inks, chosen, int(rng.integers(2**62)), settled=number > 0)
            self.net.step(scheduled_rate(self.plan.rate, (number + done) / self.epochs))
            yield done

    def learn(self, inks: Inks, chosen: Integers, seed: int, settled: bool) -> None:
        plan = self.plan
        rows = inks.frames(chosen, plan.warp, seed, self.stride, self.margin, plan.step_spread)
        live = rows.features[:, -1] > 0
        logits = self.net.forward(rows.features, live, training=True)
        live = live[:: self.stride]
        chances = self.chances(logits, live)
        uses, weights = np.zeros_like(chances), np.zeros(len(chances), np.float32)
        blank, total, count = self.alphabet.none_output, 0.0, 1
        for index, (start, end) in zip(chosen.tolist(), rows.spans(), strict=True):
            mine = slice(start // self.stride, end // self.stride)
            bases, marks = self.labels(inks.samples[index].text)
            loss = lib.train_ctc(
                c(chances[mine]),
                *chances[mine].shape,
                blank,
                c(bases),
                c(marks),
                len(bases),
                c(uses[mine]),
            )
            if math.isfinite(loss):
                excess = loss / len(bases) / plan.doubtful_cost if settled else 0
                weights[mine] = 1 / max(1, excess) ** 2
                total, count = total + loss, count + len(bases)
        self.loss += 0.005 * (total / count - self.loss)
        marked = slice(self.alphabet.first_mark_output, self.alphabet.output_count)
        chances[:, marked] *= uses[:, marked].sum(axis=1, keepdims=True)
        self.net.backward((chances - uses) * (weights * live / plan.batch)[:, None])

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

    def figures(self) -> dict[str, float]:
        if not self.job.dev:
            return {"loss": self.loss}
        texts = [sample for sample in self.job.dev.texts if sample.spaces_known]
        texts = texts[:: max(1, len(texts) // DEV_TEXTS)]
        inks = Inks(texts, self.job.recipe.settings)
        rows = inks.frames(np.arange(len(texts)), Warp(), 0, self.stride, self.margin)
        live = rows.features[:, -1] > 0
        logits = self.net.forward(rows.features, live)[:, : self.alphabet.first_mark_output]
        best = np.where(live[:: self.stride], logits.argmax(axis=1), self.alphabet.space_output)
        errors = 0
        for sample, (start, end) in zip(texts, rows.spans(), strict=True):
            path = best[start // self.stride : end // self.stride]
            path = path[np.diff(path, prepend=-1) != 0]
            read = path[path != self.alphabet.none_output][:-1]
            errors += Levenshtein.distance(read.tolist(), self.labels(sample.text)[0].tolist())
        error = 100 * errors / sum(len(sample.text) for sample in texts)
        return {"loss": self.loss, "dev character error without language": error}

    def state(self) -> list[Floats]:
        return self.net.state()

    def sections(self) -> dict[str, bytes]:
        return {"FNET": self.net.quantized().encode()}


def batches_of(samples: Sequence[Sample], size: int, rng: np.random.Generator) -> list[Integers]:
    """The samples in random order, about `size` characters at a time."""
    order = rng.permutation(len(samples))
    filled = np.cumsum([len(samples[index].text) for index in order]) // size
    return np.split(order, np.flatnonzero(np.diff(filled)) + 1)
