"""UNIPEN train_r01_v07, cleaned and split by writer."""

import hashlib
import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path
from typing import Literal

from inkrom.corpus import cache
from inkrom.corpus.cleaning import usable_samples, writer_key
from inkrom.corpus.release import Release, fingerprint
from inkrom.corpus.sample import Sample
from inkrom.errors import InkromError
from inkrom.progress import track

Split = Literal["train", "dev", "test"]
SPLITS: tuple[Split, ...] = ("train", "dev", "test")
GROUPS = {"2": "characters", "3": "characters", "7": "words", "8": "lines"}


@dataclass(frozen=True)
class Corpus:
    digest: str
    """Of the whole release: the same for every split, and for a folder and its archive."""
    characters: list[Sample]
    words: list[Sample]
    lines: list[Sample]


def load_corpus(split: Split) -> Corpus:
    """One split of the corpus at INKROM_CORPUS. The first call parses and caches all three."""
    if split not in SPLITS:
        raise InkromError(f"{split}: not a split; use train, dev or test")
    if not os.environ.get("INKROM_CORPUS"):
        raise InkromError(
            "INKROM_CORPUS is not set: name the folder or archive of UNIPEN train_r01_v07"
            " (doi:10.5281/zenodo.1195803)"
        )
    place = Path(os.path.realpath(os.path.expanduser(os.environ["INKROM_CORPUS"])))
    key = fingerprint(place)
    if cached := cache.load(cache.cache_path(key, split)):
        return Corpus(cached[0], **cached[1])
    release = Release(place)
    digest, splits = release.digest(), _split(release)
    for name, groups in splits.items():
        cache.save(cache.cache_path(key, name), digest, groups)
    return Corpus(digest, **splits[split])


def split_of(writer_id: str) -> Split | None:
    """None for a reserved writer."""
    digest = hashlib.sha256(writer_key(writer_id).encode()).digest()
    bucket = int.from_bytes(digest[:4], "big") % 100
    return "train" if bucket < 70 else "dev" if bucket < 80 else "test" if bucket < 90 else None


def _split(release: Release) -> dict[Split, dict[str, list[Sample]]]:
    found = [(split_of(sample.writer), group, sample) for group, sample in _samples(release)]
    splits: dict[Split, dict[str, list[Sample]]] = {}
    # Some ink is filed twice, even under two writers. The copy furthest from training stays.
    seen: set[tuple[bool, bytes]] = set()
    for split in reversed(SPLITS):
        splits[split] = {group: [] for group in GROUPS.values()}
        for sample_split, group, sample in found:
            if (
                sample_split == split
                and (key := (group == "characters", sample.points.tobytes())) not in seen
            ):
                seen.add(key)
                splits[split][group].append(sample)
    return splits


def _samples(release: Release) -> Iterator[tuple[str, Sample]]:
    names = release.segment_files()
    pages = [list(page) for _, page in groupby(names, key=lambda name: name.split("/", 2)[2])]
    for page in track(pages, "reading the corpus"):
        found = []
        for name in page:
            _, category, source, *_ = name.split("/")
            group = GROUPS[category]
            document = release.document(name)
            if all(split_of(segment.writer or "") is None for segment in document.segments):
                continue
            samples = usable_samples(document, source, group == "characters")
            found += [(group, sample, strokes) for sample, strokes in samples]
        # A line that is one word is kept as the word.
        words = {frozenset(strokes) for group, _, strokes in found if group == "words"}
        found = [f for f in found if f[0] != "lines" or frozenset(f[2]) not in words]
        in_lines = {n for group, _, strokes in found if group == "lines" for n in strokes}
        for group, sample, strokes in found:
            yield group, replace(sample, in_line=group != "lines" and strokes <= in_lines)
