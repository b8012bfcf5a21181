"""What a net learns from: the corpus, or anyone's own labelled ink."""

import hashlib
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

import numpy as np

from inkrom.corpus.notebooks import notebook_file, read_notebooks
from inkrom.corpus.sample import Sample
from inkrom.corpus.unipen import load_corpus
from inkrom.corpus.wording import Sentences, load_sentences
from inkrom.errors import InkromError
from inkrom.files import read_bytes
from inkrom.ink import read_ink
from inkrom.language.alphabet import Alphabet
from inkrom.train.arrays import Floats, Integers


@dataclass(frozen=True)
class Data:
    characters: list[Sample]
    texts: list[Sample]
    """Words and lines."""
    digest: str
    notes: list[Sample] = field(default_factory=list)
    """Labelled lines from today's tablets."""
    pages: list[Sample] = field(default_factory=list)
    """Whole pages from them, with no labels."""
    sentences: Sentences = field(default_factory=dict)
    """For composed ink to spell."""

    @classmethod
    def of(cls, samples: Sequence[Sample], alphabet: Alphabet, digest: str) -> "Data":
        """Keeps the samples that the alphabet can spell."""
        known = {*alphabet.characters, " "}
        usable = [sample for sample in samples if sample.text and known.issuperset(sample.text)]
        characters = [sample for sample in usable if len(sample.text) == 1]
        return cls(characters, [sample for sample in usable if len(sample.text) > 1], digest)


def corpus_data(split: Literal["train", "dev"], alphabet: Alphabet) -> Data:
    """For training, with the notebooks and the sentences, where the environment names them."""
    corpus = load_corpus(split)
    data = Data.of([*corpus.characters, *corpus.words, *corpus.lines], alphabet, corpus.digest)
    if split != "train":
        return data
    data = replace(data, sentences=load_sentences())
    if lines := notebook_file("lines"):
        data = replace(data, notes=Data.of(read_notebooks(lines), alphabet, "").texts)
    if pages := notebook_file("pages"):
        data = replace(data, pages=read_notebooks(pages))
    if not (data.sentences or data.notes):
        return data
    digest = hashlib.sha256(ascii([corpus.digest, data.sentences]).encode())
    for sample in data.notes + data.pages:
        digest.update(sample.text.encode() + sample.points.tobytes())
    return replace(data, digest=digest.hexdigest())


def file_data(paths: Sequence[Path], alphabet: Alphabet) -> Data:
    samples = []
    for path in paths:
        inks = [ink for ink in read_ink(path) if ink.text and ink.text.strip() and ink.strokes]
        if not inks:
            raise InkromError(f"{path}: no ink in it has a text to learn from")
        for ink in inks:
            text = " ".join(unicodedata.normalize("NFC", ink.text or "").split())
            if foreign := sorted(set(text) - {*alphabet.characters, " "}):
                raise InkromError(f"{path}: {foreign[0]!r} in {text!r} is not in the alphabet")
            samples.append(Sample.from_ink(replace(ink, text=text)))
    digest = hashlib.sha256(b"".join(map(read_bytes, paths))).hexdigest()
    return Data.of(samples, alphabet, digest)


class Labels:
    """Texts as the net outputs that spell them."""

    def __init__(self, alphabet: Alphabet) -> None:
        self._outputs = np.zeros((2, max(map(ord, alphabet.characters + " ")) + 1), np.int32)
        self._outputs[:, ord(" ")] = alphabet.space_output, -1
        for character in alphabet.characters:
            base, mark = alphabet.base_and_mark(character)
            self._outputs[:, ord(character)] = base, alphabet.first_mark_output + mark

    def __call__(self, text: str) -> Integers:
        """Two rows: each character's base output, and its mark output (-1 for a space)."""
        return self._outputs.take(np.frombuffer(text.encode("utf-32-le"), "<u4"), axis=1)


def repetition_factors(counts: Integers, skipping: float, balancing: float) -> Floats:
    """Frequency balancing: how often to present each class's samples, (a / F)^b."""
    frequencies = np.maximum(counts, 1) / counts[counts > 0].mean()
    factors: Floats = ((skipping / frequencies) ** balancing).astype(np.float32)
    return factors
