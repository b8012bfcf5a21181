"""Text as the word context sees it. target/src/search/pairs.c does the same to symbols."""

import re

STOP, COMMA, NUMBER = ".", ",", "0"
"""The tokens that are no word. A text starts as if after a STOP."""
STOPS, COMMAS = ".!?:", ",;"
ENDING_LENGTHS = (3, 1)
"""A word without a token of its own stands as its ending: `-ing`, or failing that `-g`."""

_CORE = re.compile(r"([^\W_](?:.*[^\W_])?)(.*)")


def split_chunk(chunk: str) -> tuple[str, str]:
    """What lies between two spaces, as its word and the token of its closing mark, or ''."""
    found = _CORE.search(chunk)
    core, rest = found.groups() if found else ("", chunk)
    marks = (STOP if c in STOPS else COMMA for c in reversed(rest) if c in STOPS + COMMAS)
    return core, next(marks, "")


def token_of(word: str) -> str:
    return NUMBER if word[0].isdigit() else word.lower()


def endings(token: str) -> list[str]:
    """The tokens that may stand for this one, best first."""
    letters = token.removeprefix("-")
    return [f"-{letters[-length:]}" for length in ENDING_LENGTHS if len(letters) > length]
