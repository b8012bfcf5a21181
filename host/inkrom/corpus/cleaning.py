"""What is wrong in train_r01_v07, folder by folder. docs/reference/corpus.md has each fault."""

import re
from collections.abc import Iterator

import numpy as np

from inkrom.corpus.sample import Sample, flatten
from inkrom.ink.standards.unipen import Document, Segment, unescape

UNUSABLE = {
    "atu",  # pen-up moves are recorded as ink, and the labels leave out umlauts
    "lou",  # the ranges do not match the ink
}
JOINED_LETTERS = {"lav", "mot", "sie"}
"""Stored one letter at a time, so that the ranges do not show the cuts."""
GLITCHY = {"hpp", "val"}
BOXED = {"att", "ced"}
"""The form, not the writer, set the gaps."""
TOKENIZED = {"cea", "ceb", "cec", "dar", "hpb", "hpp", "sta"}
"""Transcribed with a space around every digit, initial or sign."""

CLOSING = re.compile(r'(?<=\w)(?: *[.,;:!?)])+(?=[ "]|$)')
LONE_TOKEN = re.compile(r"(?:^| )(?:[^aAI ]|[^\w ]+|'\w+|[A-Z]\W+ \w\W*|\w[^\w ]+ \d)(?: |$)")


def usable_samples(
    document: Document, source: str, characters: bool
) -> Iterator[tuple[Sample, set[int]]]:
    """The segments fit to train on, each with the numbers of the strokes that it draws on."""
    if source in UNUSABLE:
        return
    segments = document.segments
    if characters and source == "ibm":
        segments = _before_stroke_labels(segments)
    for segment in segments:
        text = clean_label(segment.label or "", source)
        if segment.quality == "BAD" or not text or (characters and len(text) > 1):
            continue
        ink = document.ink(segment)
        points, stroke_ends = flatten(ink.strokes)
        numbers = ink.stroke_numbers or []
        cut_out = characters and (
            source in JOINED_LETTERS
            or any(
                len(s) + 2 < len(document.strokes[n].points)
                for s, n in zip(ink.strokes, numbers, strict=True)
            )
        )
        known = characters or spaces_known(text, source)
        sample = Sample(
            points, stroke_ends, text, writer_key(ink.writer or ""), source, cut_out, known
        )
        if points.any() and not (source in GLITCHY and has_glitch(sample)):
            yield sample, set(numbers)


def writer_key(writer_id: str) -> str:
    return re.sub("[^a-z0-9]", "", writer_id.lower())


def clean_label(label: str, source: str) -> str:
    if source == "kai":
        label = label.replace("\\@", "")  # a ligature
    text = " ".join(unescape(label).split())
    return CLOSING.sub(lambda match: match[0].replace(" ", ""), text)


def spaces_known(text: str, source: str) -> bool:
    if source in BOXED:
        return len(text) == 1
    return not (source in TOKENIZED and " " in text and LONE_TOKEN.search(text))


def has_glitch(sample: Sample) -> bool:
    """Whether the pen, while down, leaps over 3 mm and ten times as far as in a fast step."""
    steps = np.hypot(*np.diff(sample.points, axis=0).T)
    steps[sample.stroke_ends[:-1] - 1] = 0
    steps = np.sort(steps[steps > 0])
    return len(steps) > 3 and bool(steps[-1] > max(3, 10 * steps[int(0.8 * len(steps)) - 1]))


def _before_stroke_labels(segments: list[Segment]) -> list[Segment]:
    """After a file's last character of several strokes, each stroke is labelled as a whole one."""
    whole = [index for index, segment in enumerate(segments) if "-" in segment.ranges]
    return segments[: whole[-1] + 1] if whole else segments
