"""The personalization paper's experiment: scratch against incremental, for its net and for ours."""

import io
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from importlib.util import find_spec

import numpy as np

from inkrom.corpus.sample import Sample
from inkrom.errors import InkromError
from inkrom.papers.chebyshev import ChebyshevTrainer
from inkrom.rom.recipe import load_recipe
from inkrom.rom.weights import load_weights
from inkrom.runtime.backend import Options, StatusError
from inkrom.runtime.learning import RawLearner
from inkrom.runtime.native import NativeBackend
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup
from inkrom.shipped import ROMS
from inkrom.train.scratch import job_for, model_of, run_briefly, scratch_trainer
from inkrom.train.segments import BOOTSTRAP_STEPS

METHODS = ("paper, scratch", "paper, incremental", "inkrom, scratch", "inkrom, incremental")
FEWEST_CHARACTERS = 10
SCRATCH_PRESENTATIONS, INCREMENTAL_PRESENTATIONS = 80_000, 10_000

Curves = dict[str, dict[int, float]]
"""Error in percent, by method and by samples a character. 0 samples is the net as it ships."""


@dataclass(frozen=True)
class Hand:
    """One writer's samples of each character. No ink is in both."""

    enrolment: list[list[Sample]]
    unseen: list[Sample]


def hands_of(samples: Iterable[Sample], enrolled: int, alphabet: str) -> list[Hand]:
    """The writers who have more than `enrolled` samples of enough characters."""
    writers: dict[str, dict[str, dict[bytes, Sample]]] = defaultdict(lambda: defaultdict(dict))
    for sample in samples:
        if len(sample.text) == 1 and sample.text in alphabet and len(sample.points):
            writers[sample.writer][sample.text].setdefault(sample.points.tobytes(), sample)
    hands = []
    for writer in writers.values():
        groups = [list(inks.values()) for inks in writer.values() if len(inks) > enrolled]
        if len(groups) >= FEWEST_CHARACTERS:
            unseen = [sample for group in groups for sample in group[enrolled:]]
            hands.append(Hand([group[:enrolled] for group in groups], unseen))
    return hands


class Experiment:
    """Every error is measured through the integer code, among the writer's own characters."""

    def __init__(self) -> None:
        self.ours = Setup("print").rom
        self.paper = paper = load_recipe(ROMS / "papers/chebyshev.toml")
        self.paper_net = load_weights(paper.segments.weights, paper.path.parent, paper.alphabet)

    def curves(self, hand: Hand, sizes: Sequence[int]) -> Curves:
        curves: Curves = {method: {} for method in METHODS}
        curves["paper, incremental"][0] = _error(hand, model_of(self.paper, self.paper_net))
        curves["inkrom, incremental"][0] = _error(hand, self.ours.model)
        for size in sizes:
            samples = [sample for group in hand.enrolment for sample in group[:size]]
            errors = (
                _error(hand, self._paper_model(samples, SCRATCH_PRESENTATIONS, None)),
                _error(hand, self._paper_model(samples, INCREMENTAL_PRESENTATIONS, self.paper_net)),
                _error(hand, _scratch_model(samples)),
                _error(hand, self.ours.model, self._writer_file(samples)),
            )
            for method, error in zip(METHODS, errors, strict=True):
                curves[method][size] = error
        return curves

    def _paper_model(
        self, samples: Sequence[Sample], presentations: int, start: Mapping[str, bytes] | None
    ) -> bytes:
        trainer = ChebyshevTrainer(job_for(self.paper, samples, {"presentations": presentations}))
        if start:
            trainer.start_from(start)
        run_briefly(trainer)
        return model_of(self.paper, trainer.sections())

    def _writer_file(self, samples: Sequence[Sample]) -> bytes:
        learner = RawLearner(self.ours, Options())
        for sample in samples:
            with suppress(StatusError):  # left out, as `inkrom adapt` would
                learner.learn(ScaledInk(sample.to_ink()).raw, sample.text)
        return learner.file()


def _scratch_model(samples: Sequence[Sample]) -> bytes:
    """The part of `adapt --scratch` that comes before it learns lines."""
    trainer = scratch_trainer(samples, BOOTSTRAP_STEPS)
    run_briefly(trainer)
    return model_of(trainer.job.recipe, {"SNET": trainer.net.quantized().encode()})


def _error(hand: Hand, model: bytes, writer: bytes = b"") -> float:
    charset = "".join(group[0].text for group in hand.enrolment)
    engine = NativeBackend(model, Options(context="char", charset=charset, writer=writer))
    wrong = [engine.recognize(ScaledInk(s.to_ink()).raw).text != s.text for s in hand.unseen]
    return 100 * float(np.mean(wrong))


def mean_curves(writers: Sequence[Curves]) -> Curves:
    """Each writer counts equally, as in the paper."""
    return {
        method: {size: float(np.mean([w[method][size] for w in writers])) for size in curve}
        for method, curve in writers[0].items()
    }


def check_drawable() -> None:
    if not find_spec("matplotlib"):
        raise InkromError("drawing needs matplotlib: pip install matplotlib")


def draw(writers: Sequence[Curves]) -> bytes:
    """A PNG with a panel for each method: thin lines for the writers, a thick one for the mean."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 3), layout="constrained")
    panels = figure.subplots(1, len(METHODS), sharex=True, sharey=True)
    for panel, (method, mean) in zip(panels, mean_curves(writers).items(), strict=True):
        for writer in writers:
            panel.plot(*zip(*writer[method].items(), strict=True), color="0.7", linewidth=0.7)
        panel.plot(list(mean), list(mean.values()), "o-", color="black")
        panel.set(title=method, xlabel="samples a character", xticks=sorted({0, *mean}))
    panels[0].set(ylabel="error, %", ylim=(0, None))
    content = io.BytesIO()
    figure.savefig(content, format="png", dpi=90)
    return content.getvalue()
