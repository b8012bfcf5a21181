"""Training the page net, on ink that is composed once, and distorted afresh for every epoch."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from random import Random

import numpy as np
from numpy.typing import NDArray

from inkrom.corpus.drawings import load_drawings
from inkrom.corpus.notebooks import notebook_file, read_notebooks
from inkrom.corpus.sample import Sample
from inkrom.errors import InkromError
from inkrom.language.alphabet import Alphabet
from inkrom.progress import Progress
from inkrom.rom.tables import from_table, within
from inkrom.runtime.library import ffi, lib
from inkrom.train.arrays import Floats, Integers, c, sigmoid, softmax
from inkrom.train.compose import Composer, seeded
from inkrom.train.course import Job
from inkrom.train.data import Data
from inkrom.train.net import Activation, SparseNet
from inkrom.train.optimizers import scheduled_rate
from inkrom.train.pages.compose import as_recorded, compose_ink, joins
from inkrom.train.pages.notes import has_known_roles, labelled_pages
from inkrom.train.pages.patch import ROLE, TURN, UNKNOWN, Patch, Role
from inkrom.train.pages.scribe import Stock
from inkrom.train.pages.shapes import arrowheads
from inkrom.train.pages.writing import Writing
from inkrom.train.wiring import LayerPlan, wire

ROLES, TURNS, JOINS = slice(0, len(Role)), slice(len(Role), len(Role) + 4), len(Role) + 4
"""The net's outputs, as in target/src/page/stroke_features.h."""
SECOND_LOOKS = 0.55
"""The share of inks that are shown as the second look sees them, after the net so far."""
TURN_WEIGHT = JOIN_WEIGHT = 0.5
DOODLE_WEIGHT = 30
"""A drawing from a real notebook counts as this many sketches."""
SPELLED = 40_000
"""Characters of composed strings and sentences, for the digits, signs and accents in them."""


@dataclass(frozen=True)
class PagePlan:
    layers: tuple[LayerPlan, ...]
    """The net. Its taps count strokes, in the order written."""
    seed: int = within(1, 0, 2**32)
    """Of the composed pages, and of every other random choice."""
    epochs: int = within(8, 1, 10_000)
    """How often the net is shown the composed pages."""
    strokes: int = within(500_000, 1, 10**8)
    """How many strokes the composed pages have in all."""
    batch: int = within(1000, 1, 100_000)
    """About how many strokes make one step."""
    rate: float = within(0.02, 0, 1)
    """The highest learning rate."""
    activation: Activation = field(default_factory=Activation)
    """The levels of the hidden units."""


@dataclass(frozen=True)
class Rows:
    """A row for each stroke of an ink, and rows of zeros that part it from the next."""

    features: NDArray[np.uint8]
    answers: Integers
    """Its role, its turn and whether it joins; or UNKNOWN."""

    @classmethod
    def together(cls, parts: Sequence["Rows"]) -> "Rows":
        features = np.concatenate([part.features for part in parts])
        return cls(features, np.concatenate([part.answers for part in parts]))

    @property
    def live(self) -> NDArray[np.bool_]:
        return self.features[:, -1] > 0


class PageTrainer:
    def __init__(self, job: Job) -> None:
        self.plan = plan = from_table(PagePlan, job.engine.training, job.where)
        if any(layer.stride > 1 for layer in plan.layers):
            raise InkromError(f"{job.where}: a page net answers for every stroke, with no stride")
        if not job.train.texts:
            raise InkromError(f"{job.where}: a page net needs words or lines to learn from")
        self.job, self.seed, self.epochs = job, plan.seed, plan.epochs
        self.width = lib.train_stroke_width()
        wiring = wire(plan.layers, {"stroke": (self.width,)}, JOINS + 1, job.where)
        rng = np.random.default_rng(plan.seed)
        self.net = SparseNet(self.width, wiring, plan.activation, rng)
        self.margin = max(1, *(abs(tap) for layer in plan.layers for tap in layer.taps))
        self.inks = composed(job.train, job.recipe.alphabet, plan.strokes, plan.seed)
        self.loss = 0.0

    def epoch(self, number: int, rng: np.random.Generator) -> Iterator[float]:
        order, random = rng.permutation(len(self.inks)), seeded(rng)
        filled = np.cumsum([len(self.inks[index]) for index in order]) // self.plan.batch
        batches = np.split(order, np.flatnonzero(np.diff(filled)) + 1)
        section = self.sections()["PNET"] if number else b""
        for index, chosen in enumerate(batches, 1):
            inks = (as_recorded(self.inks[i], random, rng) for i in chosen)
            looks = ((ink, section if random.random() < SECOND_LOOKS else b"") for ink in inks)
            self.learn(Rows.together([rows_of(*look, self.margin) for look in looks]))
            done = index / len(batches)
            self.net.step(scheduled_rate(self.plan.rate, (number + done) / self.epochs))
            yield done

    def learn(self, rows: Rows) -> None:
        logits = self.net.forward(rows.features, rows.live, training=True)
        gradient = np.zeros_like(logits)
        roles, turns, joined = rows.answers.T
        for outputs, answers, weight in ((ROLES, roles, 1), (TURNS, turns, TURN_WEIGHT)):
            known = np.flatnonzero(answers != UNKNOWN)
            chances = softmax(logits[known, outputs])
            right = (np.arange(len(known)), answers[known])
            if outputs is ROLES and len(known):
                self.loss += 0.02 * (-float(np.log(chances[right]).mean()) - self.loss)
            chances[right] -= 1
            gradient[known, outputs] = weight * chances
        gradient[:, JOINS] = (
            JOIN_WEIGHT * (sigmoid(logits[:, JOINS]) - joined) * (joined != UNKNOWN)
        )
        gradient /= self.plan.batch
        self.net.backward(gradient)

    def figures(self) -> dict[str, float]:
        return {"loss": self.loss}

    def state(self) -> list[Floats]:
        return self.net.state()

    def sections(self) -> dict[str, bytes]:
        return {"PNET": self.net.quantized().encode()}


def rows_of(ink: Patch, section: bytes, margin: int) -> Rows:
    """The target's own features: at the first look, or given a net's section, at the second."""
    low, size = ink.corners[0], ink.size
    path = (ink.path - low) * (32_000 / max(size.real, size.imag, 1e-6))
    points = np.stack([path.real, path.imag], axis=1).astype(np.int16)
    ends = ink.lengths.cumsum().astype(np.uint32)
    capacity = len(ink) + 4 * margin
    features = np.zeros((capacity, lib.train_stroke_width()), np.uint8)
    seen = np.full((capacity, 2), UNKNOWN, np.int32)
    raw = ffi.new("inkrom_ink *", (ffi.from_buffer("inkrom_point[]", points), c(ends), len(ink), 0))
    count = lib.train_strokes(raw, section, len(section), margin, c(features), c(seen))
    strokes, turned_by = seen[:count].T
    labels = np.where(strokes[:, None] == UNKNOWN, UNKNOWN, ink.labels[strokes])
    turns = np.where(labels[:, ROLE] == Role.TEXT, (labels[:, TURN] - turned_by) % 4, UNKNOWN)
    return Rows(features[:count], np.stack([labels[:, ROLE], turns, joins(labels)], axis=1))


def composed(data: Data, alphabet: Alphabet, strokes: int, seed: int) -> list[Patch]:
    """Inks with about this many strokes in all."""
    path = notebook_file("lines") if data.notes else None
    notes = list(filter(has_known_roles, read_notebooks(path, verbatim=True))) if path else []
    stock, random = _stock(data, notes, alphabet, np.random.default_rng(seed)), Random(seed)
    real_pages, inks = labelled_pages(data.pages, notes), []
    with Progress("composing pages", strokes) as progress:
        while strokes > 0:
            inks.append(compose_ink(stock, real_pages, random))
            strokes -= len(inks[-1])
            progress.advance(len(inks[-1]))
    return inks


def _stock(
    data: Data, notes: Sequence[Sample], alphabet: Alphabet, rng: np.random.Generator
) -> Stock:
    composer = Composer(data, alphabet)
    spelled = composer.strings(SPELLED, rng) + composer.sentences(SPELLED, rng)
    lines = [sample for sample in data.texts if " " in sample.text]
    words = [sample for sample in data.texts if " " not in sample.text]
    writing = Writing(
        (4, lines), (2, words), (3, (note for note in notes if note.text)), (1.2, spelled)
    )
    characters = [one for one in data.characters if one.text.isalnum() and not one.cut_out]
    sketches = load_drawings() + DOODLE_WEIGHT * [note for note in notes if not note.text]
    return Stock(writing, characters or data.texts, sketches, arrowheads(data.characters))
