"""Real words and lines, each brought to one size and level, to set pages with."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from random import Random

import numpy as np

from inkrom.corpus.sample import Sample
from inkrom.train.pages.notes import with_roles
from inkrom.train.pages.patch import FINEST_DETAIL, LINE, ROLE, UNKNOWN, Patch, Role

Hand = Sequence[Sample]


class Writing:
    def __init__(self, *sources: tuple[float, Iterable[Sample]]) -> None:
        """Each source of texts comes with its weight."""
        self._hands: list[Hand] = []
        weights = []
        for weight, samples in sources:
            hands = defaultdict(list)
            for sample in samples:
                hands[sample.writer].append(sample)
            shares = [len(hand) ** 0.5 for hand in hands.values()]
            self._hands += hands.values()
            weights += [weight * share / sum(shares) for share in shares]
        self._weights = np.cumsum(weights).tolist()
        self._levelled: dict[Sample, Patch] = {}

    def hand(self, random: Random) -> Hand:
        return random.choices(self._hands, cum_weights=self._weights)[0]

    def levelled(self, sample: Sample) -> Patch:
        """From x = 0, with its letters about 1 high and centred on y = 0."""
        if sample not in self._levelled:
            self._levelled[sample] = _levelled(sample)
        return self._levelled[sample]

    def words(self, hand: Hand, width: float, random: Random) -> Patch:
        """Some words in one row, cut off after about this width."""
        for _ in range(20):
            patch = self.levelled(random.choice(hand))
            if is_one_row(patch):
                break
        kept = (patch.boxes[0] < width) & (patch.labels[:, ROLE] != Role.BULLET)
        kept[0] |= not kept.any()
        return patch if kept.all() else patch.taken(np.flatnonzero(kept))


def is_one_row(patch: Patch) -> bool:
    return patch.size.imag < 3.4


def _levelled(sample: Sample) -> Patch:
    patch = with_roles(sample)
    height = max(patch.letter_height(), patch.size.real / (3 * len(sample.text)))
    patch = patch.moved(-patch.path.mean() / height, 1 / height).thinned(FINEST_DETAIL)
    if patch.size.real > 8:
        x, y = patch.path.real, patch.path.imag - patch.path.imag.mean()
        patch = patch.moved(0, np.exp(-1j * np.arctan((x @ y) / (x @ x))))
    left = patch.boxes[0][patch.labels[:, ROLE] == Role.TEXT].min()
    patch = patch.moved(-left - 1j * np.median(patch.path.imag))
    return patch.labelled(LINE, 0 if is_one_row(patch) else UNKNOWN)
