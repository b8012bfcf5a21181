"""Training the frame net with connectionist temporal classification."""

import math
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field, replace

import numpy as np
from rapidfuzz.distance import Levenshtein

from inkrom.corpus.sample import Sample
from inkrom.errors import InkromError
from inkrom.rom.nets import IntegerNet
from inkrom.rom.tables import from_table, within
from inkrom.rom.weights import read_weights
from inkrom.train.arrays import Flags, Floats, Integers
from inkrom.train.course import Job, PupilPlan
from inkrom.train.ctc import Ctc
from inkrom.train.curriculum import Curriculum, Mix
from inkrom.train.inks import FRAME_INPUT_VERSIONS, FRAME_WIDTH, Inks, Rows, Warp, frame_width
from inkrom.train.net import Activation, SparseNet
from inkrom.train.optimizers import scheduled_rate
from inkrom.train.products import Bytes
from inkrom.train.shrink import can_shrink, shrink
from inkrom.train.start import start_from
from inkrom.train.teacher import Teacher
from inkrom.train.wiring import LayerPlan, frame_stride, wire

DEV_TEXTS = 1200
TYPICAL_TEXTS = 1500
PRESENT = FRAME_WIDTH - 1
"""The input that is 0 only between phrases."""


@dataclass(frozen=True, kw_only=True)
class FramePupilPlan(PupilPlan):
    imitation: float = within(0.7, 0, 1)
    """The share of its loss that comes from the main net's outputs."""
    start: str = ""
    """The weights of a frame net with as many layers, to go on from."""


@dataclass(frozen=True, kw_only=True)
class FramePlan(Mix):
    layers: tuple[LayerPlan, ...]
    start: str = ""
    """The weights of a frame net with as many layers, and the same frames, to go on from."""
    pupils: tuple[FramePupilPlan, ...] = ()
    """Smaller nets with the same strides, that learn from the same batches."""
    seed: int = within(1, 0, 2**32)
    epochs: int = within(30, 1, 10_000)
    batch: int = within(600, 1, 100_000)
    """Characters in a batch."""
    rate: float = within(0.02, 0, 1)
    activation: Activation = field(default_factory=Activation)
    warp: Warp = field(default_factory=Warp)
    step_spread: float = within(0.15, 0, 1)
    """How much the distance between frames varies, as a writer's size is misjudged."""
    doubtful_cost: float = within(2.5, 0, 100)
    """A text that costs more nats a character counts for less, as it may be mislabelled."""
    teacher: str = ""
    """The weights of a larger frame net, with the same alphabet, frames and strides. If it
    has the same number of layers, the net starts as a narrower copy of it."""
    imitation: float = within(0.7, 0, 1)
    """The share of the loss that comes from the teacher's outputs, and not from the text."""


NetPlan = FramePlan | FramePupilPlan


@dataclass(frozen=True)
class Lesson:
    samples: Sequence[Sample]
    rows: Rows
    present: Flags
    taught: Floats | None
    """The teacher's logits."""


class FrameTrainer:
    def __init__(self, job: Job) -> None:
        self.plan = plan = from_table(FramePlan, job.engine.training, job.where)
        self.seed, self.epochs = plan.seed, plan.epochs
        self.job, self.alphabet, self.ctc = job, job.recipe.alphabet, Ctc(job.recipe.alphabet)
        self.net = self._net(plan)
        self.pupil_nets = {pupil: self._net(pupil) for pupil in plan.pupils}
        self.stride = self._stride(self.net)
        if any(self._stride(net) != self.stride for net in self.pupil_nets.values()):
            raise InkromError(f"{job.where}: a pupil must have the strides of the main net")
        self.curriculum = Curriculum(job.train, self.alphabet, plan)
        self.teacher = Teacher(self._finished(plan.teacher)) if plan.teacher else None
        self.loss = 0.0

    def _net(self, plan: NetPlan) -> SparseNet:
        settings, rng = self.job.recipe.settings, np.random.default_rng(self.seed)
        inputs = FRAME_INPUT_VERSIONS[settings.frame_features]
        wiring = wire(plan.layers, inputs, self.alphabet.output_count, self.job.where)
        return SparseNet(frame_width(settings), wiring, plan.activation, rng)

    def _stride(self, net: SparseNet) -> int:
        return frame_stride([layer.wiring for layer in (*net.hidden, net.output)], self.job.where)

    def _finished(self, name: str) -> IntegerNet:
        """The net in a weights file, to learn from or to go on from."""
        recipe = self.job.recipe
        weights = read_weights(name, recipe.path.parent)
        alike = all(getattr(recipe.settings, name) == n for name, n in weights.needs.items())
        if alike and weights.alphabet == self.alphabet and "FNET" in weights.sections:
            net = IntegerNet.decode(weights.sections["FNET"])
            if math.prod(layer.stride for layer in net.layers) == self.stride:
                return net
        needed = "a frame net with this recipe's alphabet, frames and strides"
        raise InkromError(f"{weights.path}: a teacher or a start must be {needed}")

    def _start(self, typical: Bytes) -> None:
        present = typical[:, PRESENT] > 0
        if self.teacher and not self.plan.start and can_shrink(self.teacher, self.net):
            shrink(self.teacher, self.net, typical, present)
        plans: list[tuple[NetPlan, SparseNet]] = [(self.plan, self.net), *self.pupil_nets.items()]
        for plan, net in plans:
            if plan.start:
                start_from(net, self._finished(plan.start), typical, plan.start, present)

    def epoch(self, number: int, rng: np.random.Generator) -> Iterator[float]:
        plan, teacher = self.plan, self.teacher
        inks = Inks(self.curriculum.texts(rng), self.job.recipe.settings)
        batches = batches_of(inks.samples, plan.batch, rng)
        seeds = rng.integers(2**62, size=len(batches)).tolist()
        if not number:
            typical = np.concatenate(batches)[:TYPICAL_TEXTS]
            self._start(inks.frames(typical, plan.warp, 0, self.stride, self.stride).features)

        def prepare(index: int) -> Lesson:
            shape = (self.stride, self.stride, plan.step_spread)
            rows = inks.frames(batches[index], plan.warp, seeds[index], *shape)
            samples = [inks.samples[i] for i in batches[index].tolist()]
            present = rows.features[:, PRESENT] > 0
            logits = teacher.logits(rows.features, present) if teacher else None
            return Lesson(samples, rows, present, logits)

        def study(net: SparseNet, own: NetPlan, lesson: Lesson, done: float) -> Floats:
            logits = self.learn(net, lesson, own.imitation, settled=bool(number or own.start))
            net.step(scheduled_rate(own.rate, (number + done) / self.epochs))
            return logits

        # The pupils study each lesson on another core, while the main net goes on to the next.
        with ThreadPoolExecutor(1) as classroom:
            studying: list[Future[Floats]] = []
            for index, lesson in enumerate(one_ahead(prepare, len(batches))):
                done = (index + 1) / len(batches)
                taught = replace(lesson, taught=study(self.net, plan, lesson, done))
                for work in studying:
                    work.result()
                pupils = self.pupil_nets.items()
                studying = [classroom.submit(study, net, p, taught, done) for p, net in pupils]
                yield done
            for work in studying:
                work.result()

    def learn(self, net: SparseNet, lesson: Lesson, imitation: float, settled: bool) -> Floats:
        """Sets the net's gradients, and returns its logits."""
        plan, rows, present = self.plan, lesson.rows, lesson.present
        live = present[:: self.stride]
        logits = net.forward(rows.features, present, training=True)
        chances = self.ctc.chances(logits, live)
        uses, weights = np.zeros_like(chances), np.zeros(len(chances), np.float32)
        total, count = 0.0, 1
        for sample, (start, end) in zip(lesson.samples, rows.spans(), strict=True):
            mine = slice(start // self.stride, end // self.stride)
            loss = self.ctc.align(sample, chances[mine], uses[mine])
            if math.isfinite(loss):
                excess = loss / len(sample.text) / plan.doubtful_cost if settled else 0
                weights[mine] = 1 / max(1, excess) ** 2
                total, count = total + loss, count + len(sample.text)
        if net is self.net:
            self.loss += 0.01 * (total / count - self.loss)
        errors = self.ctc.errors(chances, uses) * weights[:, None]
        if lesson.taught is not None:
            taught = self.ctc.chances(lesson.taught, live)
            marks = self.alphabet.first_mark_output
            taught[:, marks:] *= taught[:, : self.alphabet.none_output].sum(axis=1, keepdims=True)
            errors += imitation * (self.ctc.errors(chances, taught) - errors)
        errors *= (live / np.float32(plan.batch))[:, None]
        net.backward(errors)
        return logits

    def figures(self) -> dict[str, float]:
        if not self.job.dev:
            return {"loss": self.loss}
        texts = [sample for sample in self.job.dev.texts if sample.spaces_known]
        texts = texts[:: max(1, len(texts) // DEV_TEXTS)]
        inks = Inks(texts, self.job.recipe.settings)
        rows = inks.frames(np.arange(len(texts)), Warp(), 0, self.stride, self.stride)
        nets = {"": self.net} | {f" of {p.weights}": net for p, net in self.pupil_nets.items()}
        return {"loss": self.loss} | {
            f"dev character error without language{name}": self._error(net, texts, rows)
            for name, net in nets.items()
        }

    def _error(self, net: SparseNet, texts: Sequence[Sample], rows: Rows) -> float:
        live = rows.features[:, PRESENT] > 0
        logits = net.forward(rows.features, live)[:, : self.alphabet.first_mark_output]
        best = np.where(live[:: self.stride], logits.argmax(axis=1), self.alphabet.space_output)
        errors = 0
        for sample, (start, end) in zip(texts, rows.spans(), strict=True):
            path = best[start // self.stride : end // self.stride]
            path = path[np.diff(path, prepend=-1) != 0]
            read = path[path != self.alphabet.none_output][:-1]
            errors += Levenshtein.distance(read.tolist(), self.ctc.labels(sample.text)[0].tolist())
        return 100 * errors / sum(len(sample.text) for sample in texts)

    def state(self) -> list[Floats]:
        return [array for net in (self.net, *self.pupil_nets.values()) for array in net.state()]

    def pupils(self) -> dict[str, dict[str, bytes]]:
        nets = self.pupil_nets.items()
        return {pupil.weights: {"FNET": net.quantized().encode()} for pupil, net in nets}

    def sections(self) -> dict[str, bytes]:
        return {"FNET": self.net.quantized().encode()}


def batches_of(samples: Sequence[Sample], size: int, rng: np.random.Generator) -> list[Integers]:
    """The samples in random order, about `size` characters at a time."""
    order = rng.permutation(len(samples))
    filled = np.cumsum([len(samples[index].text) for index in order]) // size
    return np.split(order, np.flatnonzero(np.diff(filled)) + 1)


def one_ahead(prepare: Callable[[int], Lesson], count: int) -> Iterator[Lesson]:
    """Another core prepares each lesson while the one before is learned."""
    with ThreadPoolExecutor(1) as pool:
        coming = pool.submit(prepare, 0)
        for index in range(1, count):
            ready, coming = coming, pool.submit(prepare, index)
            yield ready.result()
        yield coming.result()
