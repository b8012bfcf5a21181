"""What the labels of real notes say of their strokes."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from inkrom.corpus.sample import Sample
from inkrom.train.pages.patch import FINEST_DETAIL, LINE, ROLE, UNKNOWN, Patch, Role

ARROW = "→"
BULLETS = ("- ", "* ", "+ ", "• ", f"{ARROW} ")
SAME_PLACE = 3
"""How many points tell a stroke from all others."""


def with_roles(note: Sample) -> Patch:
    """A note with no text is a drawing. A bullet is the ink before the first gap."""
    patch = Patch.of(note, Role.TEXT if note.text else Role.DRAWING)
    for shaft in _shafts(patch) if ARROW in note.text[1:] else ():
        patch.labels[shaft : shaft + 2, ROLE] = Role.DRAWING
    if note.text.startswith(BULLETS):
        order = np.argsort(patch.boxes[0])
        gaps = patch.boxes[0][order][1:] - np.maximum.accumulate(patch.boxes[2][order])[:-1]
        for place in np.flatnonzero(gaps > 0.15 * patch.letter_height())[:1]:
            patch.labels[order[: place + 1], ROLE] = Role.BULLET
    return patch


def has_known_roles(note: Sample) -> bool:
    """Whether the arrows between its words, if any, can be found."""
    if ARROW not in note.text[1:]:
        return True
    return len(_shafts(Patch.of(note, Role.TEXT))) == note.text.count(ARROW)


def _shafts(patch: Patch) -> list[int]:
    """The flat strokes that are followed by a head at their right end."""
    lefts, tops, rights, bottoms = patch.boxes
    widths, heights = rights - lefts, bottoms - tops
    ends = patch.path[patch.starts], patch.path[patch.starts + patch.lengths - 1]
    is_head = np.maximum(ends[0].real, ends[1].real) < rights - 0.3 * widths
    is_head &= abs(ends[0].imag - ends[1].imag) > 0.6 * heights
    is_shaft = (heights < 0.4 * widths)[:-1] & is_head[1:]
    is_shaft &= (tops[1:] < bottoms[:-1]) & (tops[:-1] < bottoms[1:])
    is_shaft &= abs(rights[1:] - rights[:-1]) < 0.7 * widths[:-1]
    return [int(stroke) for stroke in np.flatnonzero(is_shaft)]


def labelled_pages(pages: Iterable[Sample], notes: Iterable[Sample]) -> list[Patch]:
    """Real pages, with labels for the strokes that are also in a note."""
    known = {}
    for number, note in enumerate(notes):
        labels = with_roles(note).labelled(LINE, number).labels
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
