"""Training NPen++'s time-delay net: three states a letter, on Viterbi alignments."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from inkrom.errors import InkromError
from inkrom.language.alphabet import Alphabet
from inkrom.papers.sigmoid_net import Precision, SigmoidNet
from inkrom.rom.nets import BLOCK
from inkrom.rom.tables import from_table, within
from inkrom.runtime.library import lib
from inkrom.train.arrays import Floats, Integers, c, softmax
from inkrom.train.course import Job
from inkrom.train.inks import FRAME_INPUTS, FRAME_WIDTH, Inks, Warp
from inkrom.train.optimizers import Adam, scheduled_rate
from inkrom.train.wiring import LayerPlan, wire

STATES = 3
FEATURES = ("moves[0:6]", "height", "curvature", "bitmap")
"""The paper's 15: direction (2), movement in x, height, curvature (2) and the context bitmap (9).
The five that have a sign take two inputs each."""
UNLABELLED = -1


@dataclass(frozen=True)
class NPenPlan:
    seed: int = within(1, 0, 2**32)
    hidden: int = within(40, 1, 1024)
    """Hidden units."""
    input_delays: int = within(7, 1, 31)
    """Frames that a hidden unit reads."""
    hidden_delays: int = within(5, 1, 31)
    """Frames of the hidden layer that an output reads."""
    bootstrap_epochs: int = within(1, 1, 10_000)
    """The first epochs, on single characters alone."""
    epochs: int = within(20, 1, 10_000)
    """Epochs after those, also on words that the net aligns."""
    steps: int = within(1000, 1, 1_000_000)
    """Batches in an epoch."""
    characters: int = within(4, 1, 10_000)
    """Single characters in a batch. While bootstrapping, four more stand in for each word."""
    words: int = within(12, 1, 1000)
    """Words in a batch."""
    rate: float = within(0.03, 0, 1)
    warp: Warp = field(default_factory=Warp)


def first_states(alphabet: Alphabet) -> dict[str, int]:
    """Each character's first output. A capital shares its small letter's states."""
    return {
        one: STATES * alphabet.base_and_mark(small if small in alphabet.symbols else one)[0]
        for one in alphabet.characters
        for small in [one.lower()]
    }


def viterbi(scores: Floats, chain: Integers) -> Integers | None:
    """The state of each frame on the best path through a word's chain of states."""
    path = np.empty(len(scores), np.int32)
    links = chain.astype(np.int32)
    found = lib.train_viterbi(c(scores), *scores.shape, c(links), len(links), c(path))
    return path if found else None


class NPenTrainer:
    def __init__(self, job: Job) -> None:
        self.plan = plan = from_table(NPenPlan, job.engine.training, job.where)
        if job.recipe.settings.states != STATES:
            raise InkromError(f"{job.where}: this net needs states = {STATES} in [settings]")
        if not job.train.characters:
            raise InkromError(f"{job.where}: training starts from single characters; none is given")
        self.seed, self.epochs = plan.seed, plan.bootstrap_epochs + plan.epochs
        self.first_states = first_states(job.recipe.alphabet)
        self.outputs = max(self.first_states.values()) + STATES
        self.marked = len(job.train.characters)
        words = [sample for sample in job.train.texts if " " not in sample.text]
        self.inks = Inks(job.train.characters + words, job.recipe.settings)
        self.net = self.new_net(job.where, np.random.default_rng(plan.seed))
        self.optimizers = [
            (Adam(np.zeros_like(layer.fine)), Adam(np.zeros_like(layer.biases)))
            for layer in self.net.layers
        ]
        self.priors = np.full(self.outputs, 1 / self.outputs, np.float32)
        """Each state's share of the frames lately trained on."""
        self.loss = 0.0

    def new_net(self, where: str, rng: np.random.Generator) -> SigmoidNet:
        plan = self.plan
        taps = [
            tuple(range(-(n // 2), n - n // 2)) for n in (plan.input_delays, plan.hidden_delays)
        ]
        plans = [
            LayerPlan(plan.hidden + -plan.hidden % BLOCK, "hidden", FEATURES, taps[0]),
            LayerPlan(reads=(f"hidden[0:{plan.hidden}]",), taps=taps[1]),
        ]
        net = SigmoidNet(FRAME_WIDTH, wire(plans, FRAME_INPUTS, self.outputs, where), Precision())
        for layer, units in zip(net.layers, (plan.hidden, self.outputs), strict=True):
            used = np.arange(layer.wiring.units) < units
            layer.connect(np.broadcast_to(used, layer.mask.shape), rng)
        return net

    def epoch(self, number: int, rng: np.random.Generator) -> Iterator[float]:
        plan, count = self.plan, len(self.inks.samples)
        aligning = number >= plan.bootstrap_epochs and count > self.marked
        for index in range(plan.steps):
            more = (
                (self.marked, count, plan.words) if aligning else (0, self.marked, 4 * plan.words)
            )
            chosen = np.append(rng.integers(self.marked, size=plan.characters), rng.integers(*more))
            done = (index + 1) / plan.steps
            rate = scheduled_rate(plan.rate, (number + done) / self.epochs)
            self.learn(chosen, rate, int(rng.integers(2**62)))
            yield done

    def chain(self, text: str) -> Integers:
        firsts = np.array([self.first_states[character] for character in text])
        states: Integers = firsts[:, None] + np.arange(STATES)
        return states.ravel()

    def states_of(self, text: str, scores: Floats) -> Integers | None:
        """A marked character's frames are shared equally among its states. A word is aligned."""
        if len(text) > 1:
            return viterbi(scores, self.chain(text))
        return self.first_states[text] + np.arange(len(scores)) * STATES // max(len(scores), 1)

    def learn(self, chosen: Integers, rate: float, seed: int) -> None:
        margin = max(self.plan.input_delays, self.plan.hidden_delays) // 2
        rows = self.inks.frames(chosen, self.plan.warp, seed, 1, margin)
        live = rows.features[:, -1] > 0
        logits = self.net.forward(rows.features, live)
        scores = logits[:, : self.outputs] - np.log(self.priors)
        states = np.full(len(live), UNLABELLED)
        for index, (start, end) in zip(chosen.tolist(), rows.spans(), strict=True):
            frames = start + np.flatnonzero(live[start:end])
            path = self.states_of(self.inks.samples[index].text, scores[frames])
            states[frames] = UNLABELLED if path is None else path
        frames = np.flatnonzero(states != UNLABELLED)
        if not len(frames):
            return
        states = states[frames]
        shares = (np.bincount(states, minlength=self.outputs) + 1e-3) / len(states)
        self.priors += 0.003 * (shares - self.priors)
        gradient = np.zeros_like(logits)
        gradient[frames, : self.outputs] = softmax(logits[frames, : self.outputs])
        self.loss += 0.005 * (-float(np.log(gradient[frames, states]).mean()) - self.loss)
        gradient[frames, states] -= 1
        self.step(gradient / np.float32(len(frames)), rate)

    def step(self, gradient: Floats, rate: float) -> None:
        """The optimizers' values start each step at 0, and so end it as the changes to make."""
        parts = zip(self.net.layers, self.optimizers, self.net.backward(gradient), strict=True)
        for layer, optimizers, gradients in parts:
            for optimizer, part in zip(optimizers, gradients, strict=True):
                optimizer.value[...], optimizer.gradient = 0, part
                optimizer.step(rate)
            layer.change(*(optimizer.value for optimizer in optimizers))

    def figures(self) -> dict[str, float]:
        return {"loss": self.loss}

    def state(self) -> list[Floats]:
        moments = [part for pair in self.optimizers for one in pair for part in one.state()]
        return [*self.net.state(), *moments, self.priors]

    def sections(self) -> dict[str, bytes]:
        """Dividing a posterior by its prior is taking the prior's logarithm off its bias."""
        offsets = np.zeros_like(self.net.layers[-1].biases)
        offsets[: self.outputs] = -np.log(self.priors)
        return {"FNET": self.net.quantized(offsets).encode()}
