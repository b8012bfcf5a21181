"""A word on standard error for someone whose ink is in another language."""

from collections.abc import Mapping
from statistics import fmean

from inkrom.cli.output import complain
from inkrom.ink import Ink
from inkrom.runtime.recognizer import Recognizer, likelier_language
from inkrom.runtime.results import Result

_FEWEST_WORDS = 6
_DOUBTFUL = 0.72  # mean confidence
_TRIES = 2  # each reads a sample in every language


class LanguageHint:
    """Given once at most, and only to someone who has said nothing of what is written."""

    def __init__(self, recognizer: Recognizer, choices: Mapping[str, object]) -> None:
        self._recognizer = recognizer
        said = any(choices.get(name) for name in ("language", "context", "charset", "lexicon"))
        self._tries = 0 if said else _TRIES

    def consider(self, name: str, ink: Ink, result: Result) -> None:
        words = [word for word in result.words if word.text[1:-1].isalpha()]
        if not self._tries or len(words) < _FEWEST_WORDS:
            return
        if fmean(word.confidence for word in words) < _DOUBTFUL:
            self._tries -= 1
            if language := likelier_language(self._recognizer, ink):
                complain(f"{name}: this seems to be another language; try --language {language}")
                self._tries = 0
