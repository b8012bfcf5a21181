"""Real words and lines, each brought to one size and level, to set pages with."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from random import Random

import numpy as np

from inkrom.corpus.sample import Sample
from inkrom.train.pages.patch import LINE, ROLE, UNKNOWN, Patch, Role

FINEST_DETAIL = 0.06
"""In letter heights. The net sees less, and fewer points are quicker to move."""
BULLETS = ("- ", "* ", "+ ")
SAME_PLACE = 3
"""How many points tell a stroke from all others."""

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
        kept = (patch.boxes[0] < width) & (patch.labels[:, ROLE] == Role.TEXT)
        kept[0] |= not kept.any()
        return patch if kept.all() else patch.taken(np.flatnonzero(kept))


def is_one_row(patch: Patch) -> bool:
    return patch.size.imag < 3.4


def _levelled(sample: Sample) -> Patch:
    patch = _with_bullet(Patch.of(sample, Role.TEXT), sample.text)
    height = max(patch.letter_height(), patch.size.real / (3 * len(sample.text)))
    patch = patch.moved(-patch.path.mean() / height, 1 / height).thinned(FINEST_DETAIL)
    if patch.size.real > 8:
        x, y = patch.path.real, patch.path.imag - patch.path.imag.mean()
        patch = patch.moved(0, np.exp(-1j * np.arctan((x @ y) / (x @ x))))
    left = patch.boxes[0][patch.labels[:, ROLE] == Role.TEXT].min()
    patch = patch.moved(-left - 1j * np.median(patch.path.imag))
    return patch.labelled(LINE, 0 if is_one_row(patch) else UNKNOWN)


def _with_bullet(patch: Patch, text: str) -> Patch:
    """If the text starts with a bullet, that is the ink before the first gap."""
    if not text.startswith(BULLETS):
        return patch
    order = np.argsort(patch.boxes[0])
    gaps = patch.boxes[0][order][1:] - np.maximum.accumulate(patch.boxes[2][order])[:-1]
    for place in np.flatnonzero(gaps > 0.15 * patch.letter_height())[:1]:
        patch.labels[order[: place + 1], ROLE] = Role.BULLET
    return patch


def labelled_pages(pages: Iterable[Sample], notes: Iterable[Sample]) -> list[Patch]:
    """Real pages, with labels for the strokes that are also in a labelled line."""
    known = {}
    for number, note in enumerate(notes):
        labels = _with_bullet(Patch.of(note, Role.TEXT), note.text).labelled(LINE, number).labels
        labels[0, LINE] = UNKNOWN  # the note before it may be a part of the same line
        for stroke, label in zip(note.strokes, labels, strict=True):
            known[stroke[:SAME_PLACE].tobytes()] = label
    labelled = []
    for page in pages:
        patch = Patch.of(page, UNKNOWN)
        found = [known.get(stroke[:SAME_PLACE].tobytes()) for stroke in page.strokes]
        if any(label is not None for label in found):
            rows = [a if b is None else b for a, b in zip(patch.labels, found, strict=True)]
            height = float(np.median(patch.boxes[3] - patch.boxes[1])) or 1
            patch = replace(patch, labels=np.array(rows)).moved(0, 1 / height)
            labelled.append(patch.thinned(FINEST_DETAIL))
    return labelled
