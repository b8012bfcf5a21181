"""Training the segment classifier, and the gate that spares it most false segments.

Each batch holds single characters, and words and lines that are warped, cut and aligned afresh.
So the harvest of true and false segments improves as the net does.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from inkrom.errors import InkromError
from inkrom.rom.nets import IntegerNet
from inkrom.rom.tables import from_table, within
from inkrom.rom.weights import read_weights
from inkrom.train.arrays import Floats, Integers, sigmoid, softmax
from inkrom.train.course import Job, PupilPlan
from inkrom.train.data import Labels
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
from inkrom.train.segment_inks import InkPlan, SegmentInks
from inkrom.train.start import start_from
from inkrom.train.wiring import LayerPlan, wire

BOOTSTRAP_STEPS = 300
"""On single characters, before the net can align anything; then as many to learn the context."""
GEOMETRY_TEXTS = 8000
"""About how many the geometric models are fitted to."""
LEAST_NEGATIVES = 0.1
"""How often a false segment that the gate stops is learned from, against one that it passes."""


@dataclass(frozen=True, kw_only=True)
class SegmentPlan(InkPlan):
    layers: tuple[LayerPlan, ...]
    gate: tuple[LayerPlan, ...] = ()
    """The layers of the gate, a small net that discards unlikely segments; none if absent."""
    start: str = ""
    """The weights of a classifier with as many layers, to go on from."""
    pupils: tuple[PupilPlan, ...] = ()
    """Smaller classifiers, without gate or geometry, that learn from the same batches."""
    seed: int = within(1, 0, 2**32)
    epochs: int = within(30, 1, 10_000)
    rate: float = within(0.02, 0, 1)
    activation: Activation = field(default_factory=Activation)
    warp: Warp = field(default_factory=Warp)
    negative_probability: float = within(0.5, 0, 1)
    """That a false segment which passes the gate is learned from."""
    branch_dropout: float = within(0.0, 0, 0.5)
    """That a sample loses its image, and that it loses its path, so that each can read alone."""
    smoothing: float = within(0.02, 0, 1)
    """The share of each target spread over the other classes, to keep second choices alive."""


class SegmentTrainer:
    def __init__(self, job: Job) -> None:
        self.plan = plan = from_table(SegmentPlan, job.engine.training, job.where)
        layers = sum((pupil.layers for pupil in plan.pupils), plan.layers + plan.gate)
        if any(layer.taps != (0,) or layer.stride != 1 for layer in layers):
            raise InkromError(f"{job.where}: a segment net has no taps or strides")
        if not job.train.characters:
            raise InkromError(f"{job.where}: training starts from single characters; none is given")
        self.seed, self.epochs = plan.seed, plan.epochs
        self.job, self.alphabet, self.labels = job, job.recipe.alphabet, Labels(job.recipe.alphabet)
        rng = np.random.default_rng(plan.seed)
        self.net = self.classifier(plan, rng)
        self.pupil_nets = {
            pupil: self.classifier(pupil, np.random.default_rng(plan.seed)) for pupil in plan.pupils
        }
        self.gate: SparseNet | None = None
        if plan.gate:
            wiring = wire(plan.gate, GATE_INPUTS, 1, job.where)
            self.gate = SparseNet(GATE_WIDTH, wiring, replace(plan.activation, threshold=0.2), rng)
        self.inks = SegmentInks(job, plan)
        self.loss = self.trusted = 0.0
        self.bootstrap = 0 if plan.start else BOOTSTRAP_STEPS
        if plan.start:
            self.start(rng)

    def classifier(self, plan: SegmentPlan | PupilPlan, rng: np.random.Generator) -> SparseNet:
        wiring = wire(plan.layers, SEGMENT_INPUTS, self.alphabet.output_count, self.job.where)
        return SparseNet(SEGMENT_WIDTH, wiring, plan.activation, rng)

    def start(self, rng: np.random.Generator) -> None:
        recipe = self.job.recipe
        weights = read_weights(self.plan.start, recipe.path.parent)
        sections, where = weights.fitted(self.alphabet), str(weights.path)
        if "SNET" not in sections:
            raise InkromError(f"{where}: there is no segment classifier in it to start from")
        samples = [*self.job.train.texts, *self.job.train.characters]
        inks = Inks([samples[i] for i in rng.integers(len(samples), size=400)], recipe.settings)
        features = inks.segments(np.arange(400), Warp(), 0, alone=False)[0].features
        start_from(self.net, IntegerNet.decode(sections["SNET"]), features, where)
        if self.gate and "GATE" in sections:
            outlines = np.ascontiguousarray(features[:, :GATE_WIDTH])
            start_from(self.gate, IntegerNet.decode(sections["GATE"]), outlines, where)

    def epoch(self, number: int, rng: np.random.Generator) -> Iterator[float]:
        plan = self.plan
        characters, character_draws = self.inks.characters(rng)
        texts, text_draws = self.inks.texts(rng)
        for index in range(plan.steps):
            step, seed = number * plan.steps + index, int(rng.integers(2**62))
            chosen = character_draws[index]
            rows, _ = characters.segments(chosen, plan.warp, seed, alone=True)
            drawn = chosen[np.diff(rows.starts) > 0].tolist()
            bases, marks = self.labels("".join([characters.samples[i].text for i in drawn]))
            parts = [(rows.features, np.stack([bases, marks, np.full_like(bases, -1)], axis=1))]
            done = (step + 1) / (plan.epochs * plan.steps)
            rate = scheduled_rate(plan.rate, done)
            if step >= self.bootstrap:
                blind = step < 2 * self.bootstrap
                rows, _, found = self.align(texts, text_draws[index], plan.warp, seed + 1, blind)
                parts += self.examples(rows, found, self.teach_gate(rows, found, rate), rng)
            features, targets = (np.concatenate(part) for part in zip(*parts, strict=True))
            draws = rng.random(len(features))
            features[draws < plan.branch_dropout, IMAGE] = 0
            features[1 - draws < plan.branch_dropout, PATH] = 0
            errors, loss = self.errors(self.net, features, targets)
            self.loss += 0.005 * (loss - self.loss)
            for pupil, net in self.pupil_nets.items():
                net.backward(self.errors(net, features, targets)[0] - pupil.imitation * errors)
                net.step(scheduled_rate(pupil.rate, done))
            self.net.backward(errors)
            self.net.step(rate)
            yield (index + 1) / plan.steps

    def align(
        self, inks: Inks, chosen: Integers, warp: Warp, seed: int, blind: bool = False
    ) -> tuple[Rows, NDArray[np.void], Harvest]:
        """`blind` hides the context from a net that has yet to learn it."""
        overlaid = len(chosen) - self.plan.texts
        rows, segments = inks.segments(chosen, warp, seed, alone=False, overlaid=overlaid)
        features = rows.features
        if blind:
            features = features.copy()
            features[:, CONTEXT] = 0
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
        kept = rng.random(len(targets)) < self.inks.kept_in_text[targets[:, 0]]
        true, targets = rows.features[found.rows[kept]], targets[kept]
        blinded = rng.random(len(true)) < 0.1  # these teach single characters too
        true[blinded, CONTEXT], targets[blinded, 2] = 0, -1
        chance = self.plan.negative_probability * np.minimum(LEAST_NEGATIVES + 20 * gate, 1)
        false = rows.features[found.false & (rng.random(len(gate)) < chance)]
        none = np.tile([self.alphabet.none_output, -1, -1], (len(false), 1))
        return [(true, targets), (false, none)]

    def errors(
        self, net: SparseNet, features: NDArray[np.uint8], targets: Integers
    ) -> tuple[Floats, float]:
        """The gradient by the logits, and the loss."""
        logits = net.forward(features, training=True)
        bases, marks, spaces = targets.T
        space, end = self.alphabet.space_output, self.alphabet.output_count
        everyone, marked = np.arange(len(bases)), marks >= 0
        gradient = np.zeros_like(logits)
        gradient[:, :space] = softmax(logits[:, :space])
        loss = -float(np.log(gradient[everyone, bases]).mean())
        gradient[:, :space] -= self.plan.smoothing / space
        gradient[everyone, bases] -= 1 - self.plan.smoothing
        gradient[:, space + 1 : end] = softmax(logits[:, space + 1 : end]) * marked[:, None]
        gradient[marked, marks[marked]] -= 1
        gradient[:, space] = (sigmoid(logits[:, space]) - spaces) * (spaces >= 0)
        gradient /= len(bases)
        return gradient, loss

    def figures(self) -> dict[str, float]:
        figures = {"loss": self.loss, "share aligned": self.trusted}
        if self.job.dev:
            samples = self.job.dev.characters
            inks = Inks(samples, self.job.recipe.settings)
            rows, _ = inks.segments(np.arange(len(samples)), Warp(), 0, alone=True)
            truth = self.labels("".join(sample.text for sample in samples))[0]
            nets = {f" of {pupil.weights}": net for pupil, net in self.pupil_nets.items()}
            for name, net in ({"": self.net} | nets).items():
                read = net.forward(rows.features)[:, : self.alphabet.none_output].argmax(axis=1)
                wrong = read != truth[np.diff(rows.starts) > 0]
                figures[f"dev error on single characters{name}"] = 100 * float(wrong.mean())
        return figures

    def state(self) -> list[Floats]:
        nets = [self.net, self.gate, *self.pupil_nets.values()]
        return [array for net in nets if net for array in net.state()]

    def pupils(self) -> dict[str, dict[str, bytes]]:
        nets = self.pupil_nets.items()
        return {pupil.weights: {"SNET": net.quantized().encode()} for pupil, net in nets}

    def sections(self) -> dict[str, bytes]:
        sections = {"SNET": self.net.quantized().encode()}
        if self.gate:
            sections["GATE"] = self.gate.quantized().encode()
        inks, draws = self.inks.texts(np.random.default_rng(self.seed))
        aligned = (
            self.align(inks, chosen, Warp(), 0)[1:]
            for chosen in draws[: GEOMETRY_TEXTS // self.plan.texts, : self.plan.texts]
        )
        return sections | {"GEOM": geometry_section(aligned, self.alphabet)}
