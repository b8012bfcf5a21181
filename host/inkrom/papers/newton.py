"""Training the Newton print recognizer's classifier: backpropagation of squared error.

The papers' true and false segments came from marked ink. Ours come from single characters, and
from printed words and lines that the net so far aligns with their labels.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from inkrom.errors import InkromError
from inkrom.papers import techniques
from inkrom.papers.newton_net import newton_net, taught_outputs
from inkrom.papers.sigmoid_net import Precision
from inkrom.papers.techniques import Phase, Schedule
from inkrom.rom.tables import from_table, within
from inkrom.train.arrays import Flags, Floats, Integers, sigmoid
from inkrom.train.compose import Composer
from inkrom.train.course import Job
from inkrom.train.data import Labels, repetition_factors
from inkrom.train.geometry import geometry_section
from inkrom.train.harvest import Harvest, harvest
from inkrom.train.inks import Inks, Rows, Warp
from inkrom.train.segment_inks import is_printed

CHARACTERS, TEXTS = 1000, 100
"""Single characters, and words and lines, in a round."""
GEOMETRY_ROUNDS = 40
DEV_CHARACTERS = 1000

Patterns = tuple[NDArray[np.uint8], Flags]
"""Features, and the outputs that should be 1."""


@dataclass(frozen=True)
class NewtonPlan:
    phases: tuple[Phase, ...]
    """The stages of training, in order."""
    seed: int = within(1, 0, 2**32)
    rounds: int = within(8, 1, 100_000)
    """Rounds in an epoch, each of 1,000 single characters and 100 texts."""
    batch: int = within(16, 1, 10_000)
    """Patterns whose changes are added up and made at once. The papers have 1."""
    decay: float = within(0.9, 0, 1)
    """The rate is multiplied by this after an epoch whose error rose."""
    normalization: float = within(0.1, 0, 1)
    """Normalized output error's d."""
    negative_factor: float = within(0.3, 0, 1)
    """Multiplies the error on a segment that is no character."""
    skipping: float = within(0.8, 0.01, 100)
    """Frequency balancing's a."""
    balancing: float = within(0.5, 0, 1)
    """Frequency balancing's b."""
    stroke_balancing: float = within(0.5, 0, 1)
    """The b for stroke counts within a class."""
    dithering: float = within(0.05, 0, 1)
    """The share of the patterns that get a random stroke count."""
    warp: Warp = field(default_factory=Warp)
    precision: Precision = field(default_factory=Precision)
    """How the weights are held to one byte."""


class NewtonTrainer:
    def __init__(self, job: Job) -> None:
        self.plan = plan = from_table(NewtonPlan, job.engine.training, job.where)
        settings, alphabet = job.recipe.settings, job.recipe.alphabet
        if not plan.phases:
            raise InkromError(f"{job.where}: phases must have at least one phase")
        if not settings.sigmoid_outputs or settings.space_weight:
            raise InkromError(
                f"{job.where}: this net needs sigmoid_outputs above 0 and space_weight = 0"
            )
        if not job.train.characters:
            raise InkromError(f"{job.where}: training starts from single characters; none is given")
        self.job, self.alphabet, self.labels = job, alphabet, Labels(alphabet)
        self.schedule = Schedule(plan.phases, plan.decay)
        self.seed, self.epochs = plan.seed, len(self.schedule.phases)
        rng = np.random.default_rng(plan.seed)
        self.net = newton_net(alphabet, plan.precision, rng)
        self.taught = taught_outputs(alphabet)
        self.scale = techniques.error_scale(plan.normalization, len(alphabet.bases))

        composer, samples = Composer(job.train, alphabet), job.train.characters
        made = min(len(samples) // 30, len(samples) * len(composer.unwritten) // 300)
        samples = samples + composer.unwritten_characters(made, rng)
        self.characters = Inks(samples, settings)
        classes = self.labels("".join(sample.text for sample in samples))[0]
        strokes = np.array([len(sample.stroke_ends) for sample in samples])
        factors = self.repetitions(classes)[classes].astype(np.float64)
        factors *= techniques.stroke_count_factors(classes, strokes, plan.stroke_balancing)
        self.chances = factors / factors.sum()

        texts = [sample for sample in job.train.texts if is_printed(sample)]
        texts = texts or composer.strings(20 * TEXTS, rng)
        self.texts = Inks(texts, settings)
        letters = "".join(sample.text for sample in texts).replace(" ", "")
        self.kept_in_text = self.repetitions(self.labels(letters)[0])

    def repetitions(self, classes: Integers) -> Floats:
        counts = np.bincount(classes, minlength=len(self.alphabet.bases))
        return repetition_factors(counts, self.plan.skipping, self.plan.balancing)

    def epoch(self, number: int, rng: np.random.Generator) -> Iterator[float]:
        plan, phase = self.plan, self.schedule.phases[number]
        rate, error, count = self.schedule.begin(number), 0.0, 0
        draws = rng.choice(len(self.chances), (plan.rounds, CHARACTERS), p=self.chances)
        for index, chosen in enumerate(draws):
            parts = [self.alone(self.characters, chosen, plan.warp, rng), *self.in_text(phase, rng)]
            features, targets = (np.concatenate(part) for part in zip(*parts, strict=True))
            techniques.dither(features, plan.dithering, rng)
            order = rng.permutation(len(features))
            for start in range(0, len(order), plan.batch):
                batch = order[start : start + plan.batch]
                error += self.learn(features[batch], targets[batch], phase, rate, rng)
            count += len(features) * self.taught.sum()
            yield (index + 1) / plan.rounds
        self.schedule.end(number, error / max(count, 1))

    def targets(self, text: str) -> Flags:
        targets = np.zeros((len(text), len(self.taught)), bool)
        targets[np.arange(len(text)), self.labels(text)] = True
        return targets & self.taught

    def alone(self, inks: Inks, chosen: Integers, warp: Warp, rng: np.random.Generator) -> Patterns:
        rows, _ = inks.segments(chosen, warp, int(rng.integers(2**62)), alone=True)
        drawn = chosen[np.diff(rows.starts) > 0].tolist()
        return rows.features, self.targets("".join(inks.samples[i].text for i in drawn))

    def in_text(self, phase: Phase, rng: np.random.Generator) -> list[Patterns]:
        """True segments and false ones. A text is warped whole, so its commoner characters are
        skipped, and its rarer ones are not repeated."""
        rows, _, found = self.align(self.plan.warp, rng)
        bases = self.labels(found.characters)[0]
        kept = rng.random(len(bases)) < self.kept_in_text[bases]
        drawn = rng.random(len(found.false)) < phase.negative_probability
        false = rows.features[found.false & drawn]
        return [
            (rows.features[found.rows[kept]], self.targets(found.characters)[kept]),
            (false, np.zeros((len(false), len(self.taught)), bool)),
        ]

    def align(self, warp: Warp, rng: np.random.Generator) -> tuple[Rows, NDArray[np.void], Harvest]:
        samples = self.texts.samples
        chosen = rng.integers(len(samples), size=TEXTS)
        rows, segments = self.texts.segments(chosen, warp, int(rng.integers(2**62)), alone=False)
        activations = sigmoid(self.net.forward(rows.features)[:, : self.alphabet.none_output])
        costs = -np.log(techniques.probabilities(activations, self.scale))
        texts = [(samples[i].text, samples[i].spaces_known) for i in chosen.tolist()]
        return rows, segments, harvest(texts, rows, segments, costs, self.labels)

    def learn(
        self,
        features: NDArray[np.uint8],
        targets: Flags,
        phase: Phase,
        rate: float,
        rng: np.random.Generator,
    ) -> float:
        """Returns the patterns' total squared error."""
        bases = slice(self.alphabet.none_output)
        outputs = sigmoid(self.net.forward(features)) * self.taught
        total = float(np.square(targets - outputs).sum())
        chosen = techniques.emphasized(
            outputs[:, bases], targets[:, bases], phase.correct_probability, rng
        )
        outputs, targets = outputs[chosen], targets[chosen]
        errors = techniques.output_errors(outputs, targets, self.scale, self.plan.negative_factor)
        errors[~targets.any(axis=1), bases.stop :] = 0  # a false segment says nothing of marks
        errors[np.abs(errors) < 1e-5] = 0  # below the weights' last bit, and slow as denormals
        self.net.keep(chosen)
        changes = self.net.backward(rate * errors * outputs * (1 - outputs))
        for layer, change in zip(self.net.layers[1:], changes[1:], strict=True):
            layer.change(*change)
        return total

    def figures(self) -> dict[str, float]:
        rate, error = self.schedule.state.tolist()
        figures = {"rate": rate, "squared error in thousandths": 1000 * error}
        if self.job.dev:
            samples = self.job.dev.characters
            samples = samples[:: max(1, len(samples) // DEV_CHARACTERS)]
            inks, everyone = Inks(samples, self.job.recipe.settings), np.arange(len(samples))
            features, targets = self.alone(inks, everyone, Warp(), np.random.default_rng(0))
            read = self.net.forward(features)[:, : self.alphabet.none_output].argmax(axis=1)
            right = targets[np.arange(len(read)), read]
            figures["dev error on single characters"] = 100 * float(1 - right.mean())
        return figures

    def state(self) -> list[Floats]:
        return [*self.net.state(), self.schedule.state]

    def sections(self) -> dict[str, bytes]:
        rng = np.random.default_rng(self.seed)
        aligned = (self.align(Warp(), rng)[1:] for _ in range(GEOMETRY_ROUNDS))
        geometry = geometry_section(aligned, self.alphabet)
        return {"SNET": self.net.quantized().encode(), "GEOM": geometry}
