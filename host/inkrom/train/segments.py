"""Training the segment classifier, and the gate that spares it most false segments.

Each batch holds single characters, and words and lines that are warped, cut and aligned afresh.
So the harvest of true and false segments improves as the net does.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from inkrom.corpus.sample import Sample
from inkrom.errors import InkromError
from inkrom.rom.tables import from_table, within
from inkrom.train.arrays import Floats, Integers, sigmoid, softmax
from inkrom.train.compose import Composer
from inkrom.train.course import Job
from inkrom.train.data import Labels, repetition_factors
from inkrom.train.geometry import geometry_section
from inkrom.train.harvest import Harvest, harvest
from inkrom.train.inks import (
    CONTEXT,
    GATE_INPUTS,
    GATE_WIDTH,
    IMAGE,
    PATH,
    SEGMENT_INPUTS,
    SEGMENT_WIDTH,
    Inks,
    Rows,
    Warp,
)
from inkrom.train.net import Activation, SparseNet
from inkrom.train.optimizers import scheduled_rate
from inkrom.train.wiring import LayerPlan, wire

BOOTSTRAP_STEPS = 300
"""On single characters, before the net can align anything; then as many to learn the context."""
PRINTED_STROKES = 0.8
"""Strokes a character, below which a text counts as joined writing."""


@dataclass(frozen=True)
class SegmentPlan:
    layers: tuple[LayerPlan, ...]
    gate: tuple[LayerPlan, ...] = ()
    seed: int = within(1, 0, 2**32)
    epochs: int = within(30, 1, 10_000)
    steps: int = within(1000, 1, 1_000_000)
    """In an epoch."""
    characters: int = within(192, 2, 10_000)
    """Single ones in a batch."""
    texts: int = within(36, 1, 1000)
    """Words and lines in a batch."""
    rate: float = within(0.02, 0, 1)
    activation: Activation = field(default_factory=Activation)
    warp: Warp = field(default_factory=Warp)
    balancing: float = within(0.7, 0, 1)
    """0 leaves the classes at their frequencies; 1 makes them equal."""
    text_balancing: float = within(0.2, 0, 1)
    """The same inside texts: common characters are skipped, and a text of rare ones is repeated."""
    negative_probability: float = within(0.5, 0, 1)
    """That a false segment which passes the gate is learned from."""
    joined_weight: float = within(0.15, 0, 1)
    """How often joined writing is drawn, against printed."""
    composed: float = within(0.15, 0, 1)
    """The share of the texts that are composed from single characters."""
    branch_dropout: float = within(0.0, 0, 0.5)
    """That a sample loses its image, and that it loses its path, so that each can read alone."""
    smoothing: float = within(0.02, 0, 1)
    """The share of each target spread over the other classes, to keep second choices alive."""


class SegmentTrainer:
    def __init__(self, job: Job) -> None:
        self.plan = plan = from_table(SegmentPlan, job.engine.training, job.where)
        if any(layer.taps != (0,) or layer.stride != 1 for layer in plan.layers + plan.gate):
            raise InkromError(f"{job.where}: a segment net has no taps or strides")
        if not job.train.characters:
            raise InkromError(f"{job.where}: training starts from single characters; none is given")
        self.seed, self.epochs = plan.seed, plan.epochs
        self.job, self.alphabet, self.labels = job, job.recipe.alphabet, Labels(job.recipe.alphabet)
        rng = np.random.default_rng(plan.seed)
        wiring = wire(plan.layers, SEGMENT_INPUTS, self.alphabet.output_count, job.where)
        self.net = SparseNet(SEGMENT_WIDTH, wiring, plan.activation, rng)
        self.gate: SparseNet | None = None
        if plan.gate:
            wiring = wire(plan.gate, GATE_INPUTS, 1, job.where)
            self.gate = SparseNet(GATE_WIDTH, wiring, replace(plan.activation, threshold=0.2), rng)
        self.composer = Composer(job.train, self.alphabet)
        letters = "".join(sample.text for sample in job.train.texts).replace(" ", "")
        counts = np.bincount(self.labels(letters or " ")[0], minlength=self.alphabet.output_count)
        self.kept_in_text = repetition_factors(counts, 1, plan.text_balancing)
        self.text_weights = np.array([self.text_weight(sample) for sample in job.train.texts])
        self.loss = self.trusted = 0.0

    def text_weight(self, sample: Sample) -> float:
        repetitions = self.kept_in_text[self.labels(sample.text.replace(" ", ""))[0]]
        style = 1 if is_printed(sample) else self.plan.joined_weight
        return style * float(np.maximum(repetitions, 1).mean()) ** 2

    def epoch(self, number: int, rng: np.random.Generator) -> Iterator[float]:
        plan = self.plan
        characters, character_draws = self.draw_characters(rng)
        texts, text_draws = self.draw_texts(rng)
        for index in range(plan.steps):
            step, seed = number * plan.steps + index, int(rng.integers(2**62))
            chosen = character_draws[index]
            rows, _ = characters.segments(chosen, plan.warp, seed, alone=True)
            drawn = chosen[np.diff(rows.starts) > 0].tolist()
            bases, marks = self.labels("".join(characters.samples[i].text for i in drawn))
            parts = [(rows.features, np.stack([bases, marks, np.full_like(bases, -1)], axis=1))]
            rate = scheduled_rate(plan.rate, (step + 1) / (plan.epochs * plan.steps))
            if step >= BOOTSTRAP_STEPS:
                blind = step < 2 * BOOTSTRAP_STEPS
                rows, _, found = self.align(texts, text_draws[index], plan.warp, seed + 1, blind)
                parts += self.examples(rows, found, self.teach_gate(rows, found, rate), rng)
            features, targets = (np.concatenate(part) for part in zip(*parts, strict=True))
            draws = rng.random(len(features))
            features[draws < plan.branch_dropout, IMAGE] = 0
            features[1 - draws < plan.branch_dropout, PATH] = 0
            self.learn(features, targets)
            self.net.step(rate)
            yield (index + 1) / plan.steps

    def draw_characters(self, rng: np.random.Generator) -> tuple[Inks, Integers]:
        real = self.job.train.characters
        samples = real + self.composer.unwritten_characters(len(real) // 30, rng)
        bases = self.labels("".join(sample.text for sample in samples))[0]
        weights = repetition_factors(np.bincount(bases), 1, self.plan.balancing)[bases]
        return self.draw(samples, weights, self.plan.characters, rng)

    def draw_texts(self, rng: np.random.Generator) -> tuple[Inks, Integers]:
        plan, real = self.plan, self.job.train.texts
        made = self.composer.strings(int(3 * plan.steps * plan.texts * plan.composed) + 50, rng)
        weights = self.text_weights * (1 - plan.composed) / max(self.text_weights.sum(), 1e-9)
        weights = np.append(weights, np.full(len(made), plan.composed / max(len(made), 1) + 1e-12))
        return self.draw(real + made, weights, plan.texts, rng)

    def draw(
        self, samples: list[Sample], weights: Floats, count: int, rng: np.random.Generator
    ) -> tuple[Inks, Integers]:
        chances = weights / weights.sum(dtype=np.float64)
        draws = rng.choice(len(samples), (self.plan.steps, count), p=chances)
        return Inks(samples, self.job.recipe.settings), draws

    def align(
        self, inks: Inks, chosen: Integers, warp: Warp, seed: int, blind: bool = False
    ) -> tuple[Rows, NDArray[np.void], Harvest]:
        """`blind` hides the context from a net that has yet to learn it."""
        rows, segments = inks.segments(chosen, warp, seed, alone=False)
        features = rows.features.copy()
        features[:, CONTEXT] *= not blind
        costs = -np.log(softmax(self.net.forward(features)[:, : self.alphabet.space_output]))
        texts = [(inks.samples[i].text, inks.samples[i].spaces_known) for i in chosen.tolist()]
        found = harvest(texts, rows, segments, costs, self.labels)
        share = len(found.rows) / sum(len(text.replace(" ", "")) for text, _ in texts)
        self.trusted += 0.01 * (share - self.trusted)
        return rows, segments, found

    def teach_gate(self, rows: Rows, found: Harvest, rate: float) -> Floats:
        """Returns the gate's chance that each row is a character."""
        if not self.gate or len(rows.features) < 2:
            return np.ones(len(rows.features), np.float32)
        logits = self.gate.forward(rows.features[:, :GATE_WIDTH], training=True)
        chances, gradient = sigmoid(logits[:, 0]), np.zeros_like(logits)
        gradient[found.false, 0] = chances[found.false]
        gradient[found.rows, 0] = chances[found.rows] - 1
        gradient /= len(logits)
        self.gate.backward(gradient)
        self.gate.step(rate)
        return chances

    def examples(
        self, rows: Rows, found: Harvest, gate: Floats, rng: np.random.Generator
    ) -> list[tuple[NDArray[np.uint8], Integers]]:
        """Features, with targets for base, mark and space; -1 is no target."""
        targets = np.vstack([self.labels(found.characters), found.after_space]).T
        kept = rng.random(len(targets)) < self.kept_in_text[targets[:, 0]]
        true, targets = rows.features[found.rows[kept]], targets[kept]
        blinded = rng.random(len(true)) < 0.1  # these teach single characters too
        true[blinded, CONTEXT], targets[blinded, 2] = 0, -1
        chance = self.plan.negative_probability * np.minimum(0.03 + 20 * gate, 1)
        false = rows.features[found.false & (rng.random(len(gate)) < chance)]
        none = np.tile([self.alphabet.none_output, -1, -1], (len(false), 1))
        return [(true, targets), (false, none)]

    def learn(self, features: NDArray[np.uint8], targets: Integers) -> None:
        logits = self.net.forward(features, training=True)
        bases, marks, spaces = targets.T
        space, end = self.alphabet.space_output, self.alphabet.output_count
        everyone, marked = np.arange(len(bases)), marks >= 0
        gradient = np.zeros_like(logits)
        gradient[:, :space] = softmax(logits[:, :space])
        self.loss += 0.005 * (-float(np.log(gradient[everyone, bases]).mean()) - self.loss)
        gradient[:, :space] -= self.plan.smoothing / space
        gradient[everyone, bases] -= 1 - self.plan.smoothing
        gradient[:, space + 1 : end] = softmax(logits[:, space + 1 : end]) * marked[:, None]
        gradient[marked, marks[marked]] -= 1
        gradient[:, space] = (sigmoid(logits[:, space]) - spaces) * (spaces >= 0)
        gradient /= len(bases)
        self.net.backward(gradient)

    def figures(self) -> dict[str, float]:
        figures = {"loss": self.loss, "share aligned": self.trusted}
        if self.job.dev:
            samples = self.job.dev.characters
            inks = Inks(samples, self.job.recipe.settings)
            rows, _ = inks.segments(np.arange(len(samples)), Warp(), 0, alone=True)
            read = self.net.forward(rows.features)[:, : self.alphabet.none_output].argmax(axis=1)
            truth = self.labels("".join(sample.text for sample in samples))[0]
            wrong = read != truth[np.diff(rows.starts) > 0]
            figures["dev error on single characters"] = 100 * float(wrong.mean())
        return figures

    def state(self) -> list[Floats]:
        return self.net.state() + (self.gate.state() if self.gate else [])

    def sections(self) -> dict[str, bytes]:
        sections = {"SNET": self.net.quantized().encode()}
        if self.gate:
            sections["GATE"] = self.gate.quantized().encode()
        inks, draws = self.draw_texts(np.random.default_rng(self.seed))
        aligned = (self.align(inks, chosen, Warp(), 0)[1:] for chosen in draws)
        return sections | {"GEOM": geometry_section(aligned, self.alphabet)}


def is_printed(sample: Sample) -> bool:
    return len(sample.stroke_ends) >= PRINTED_STROKES * len(sample.text.replace(" ", ""))
