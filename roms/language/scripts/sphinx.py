"""Reads the words and word pairs of PocketSphinx's English model, which is of speech and news.

The file has a head, three tables of 65,536 quantized values, the unigrams, the bigrams packed in
bits and grouped by their second word, the trigrams, and last the words.
"""

import struct
from pathlib import Path

import numpy as np

FOLDER = Path("/usr/share/pocketsphinx/model/en-us")
_HEAD, _LEVELS, _BASE = 36, 1 << 16, 1.0001
_UNIGRAM = np.dtype([("chance", "<f4"), ("backoff", "<f4"), ("start", "<u4")])


def read_model() -> tuple[dict[str, float], dict[tuple[str, str], float]]:
    """The probabilities of words, and of pairs."""
    model = (FOLDER / "en-us.lm.bin").read_bytes()
    count, _, trigrams = struct.unpack_from("<3I", model, 20)
    words = [word.decode() for word in model.rsplit(b"\0", count + 1)[1:-1]]
    levels = np.frombuffer(model, "<f4", _LEVELS, _HEAD).astype(float)
    unigrams = np.frombuffer(model, _UNIGRAM, count + 1, _HEAD + 3 * 4 * _LEVELS)
    chances = _BASE ** unigrams["chance"][:-1].astype(float)
    chances[words.index("<s>")] = chances[words.index("</s>")]

    # A bigram is its first word, a backoff and a probability of 16 bits each, and a pointer.
    packed = np.frombuffer(model, np.uint8, offset=_HEAD + 3 * 4 * _LEVELS + unigrams.nbytes)
    word_bits = count.bit_length()
    starts = np.arange(unigrams["start"][-1]) * (word_bits + 32 + trigrams.bit_length())

    def field(offset: int, bits: int) -> np.ndarray:
        at = starts + offset
        whole = sum(packed[at // 8 + byte].astype(np.int64) << 8 * byte for byte in range(4))
        return np.asarray(whole >> at % 8 & (1 << bits) - 1)

    firsts = field(0, word_bits)
    seconds = np.repeat(np.arange(count), np.diff(unigrams["start"]))
    joint = chances[firsts] * _BASE ** levels[field(word_bits + 16, 16)]
    names = np.array(["." if word in ("<s>", "</s>") else word for word in words], object)
    pairs = dict(zip(zip(names[firsts], names[seconds], strict=True), joint.tolist(), strict=True))
    return {w: p for w, p in zip(words, chances.tolist(), strict=True) if w[:1] != "<"}, pairs


def pronounced_words() -> list[str]:
    """Those of its pronouncing dictionary, which has many surnames."""
    lines = (FOLDER / "cmudict-en-us.dict").read_text("utf-8").splitlines()
    return [word for line in lines if (word := line.split()[0]).isalpha()]
