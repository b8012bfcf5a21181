"""One answer marked against its truth. Case and punctuation count."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from rapidfuzz.distance import Levenshtein

from inkrom.ink.model import Ink
from inkrom.runtime.results import Result

CLOSING_PUNCTUATION = frozenset(".,;:!?")


@dataclass(frozen=True)
class Marked:
    ink: Ink
    result: Result
    truth: str
    answer: str
    confusions: list[tuple[str, str]]
    """(written, read) for each character error; '' stands for none."""
    word_errors: int
    truth_words: list[tuple[str, bool]]
    """Each written word, and whether it was read right."""
    answer_words: list[tuple[float, bool]]
    """Each read word's confidence, and whether it is right."""


def join_punctuation(pieces: Sequence[str]) -> tuple[list[str], list[int]]:
    """Words, and the word that each piece went into.

    Transcriptions differ on whether a space precedes closing punctuation, so it never counts.
    """
    words: list[str] = []
    places = []
    for piece in pieces:
        if words and piece in CLOSING_PUNCTUATION:
            words[-1] += piece
        else:
            words.append(piece)
        places.append(len(words) - 1)
    return words, places


def mark(ink: Ink, result: Result) -> Marked:
    written, _ = join_punctuation(unicodedata.normalize("NFC", ink.text or "").split())
    read, places = join_punctuation([word.text for word in result.words])
    truth, answer = " ".join(written), " ".join(read)
    confusions = [
        (
            "" if edit.tag == "insert" else truth[edit.src_pos],
            "" if edit.tag == "delete" else answer[edit.dest_pos],
        )
        for edit in Levenshtein.editops(truth, answer)
    ]
    edits = Levenshtein.editops(written, read)
    missed = {edit.src_pos for edit in edits if edit.tag != "insert"}
    wrong = {edit.dest_pos for edit in edits if edit.tag != "delete"}
    return Marked(
        ink,
        result,
        truth,
        answer,
        confusions,
        word_errors=len(edits),
        truth_words=[(word, place not in missed) for place, word in enumerate(written)],
        answer_words=[
            (word.confidence, place not in wrong)
            for word, place in zip(result.words, places, strict=True)
        ],
    )
