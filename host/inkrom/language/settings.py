"""A recipe's [language] table."""

from collections.abc import Mapping
from dataclasses import dataclass, fields

from inkrom.errors import InkromError


@dataclass(frozen=True)
class Settings:
    contexts: tuple[str, ...]
    """BiGrammar files."""
    words: int | None
    """How many words to take from the top of each list; None for all."""
    letter_states: int
    """The size of each wordlike model."""
    priors: dict[str, float]


def read_settings(table: Mapping[str, object]) -> Settings:
    keys = [field.name for field in fields(Settings)]
    for key in table:
        if key not in keys:
            raise InkromError(f"[language] has no {key!r}; it has {', '.join(keys)}")
    contexts, priors = table.get("contexts", ()), table.get("priors", {})
    if not isinstance(contexts, list | tuple) or not all(isinstance(c, str) for c in contexts):
        raise InkromError("[language] contexts must be a list of file names")
    if not isinstance(priors, Mapping):
        raise InkromError("[language] priors must be a table")
    for name, value in priors.items():
        if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value <= 1:
            raise InkromError(f"[language.priors] {name} must be a probability, from 0 to 1")
    return Settings(
        tuple(contexts),
        _whole_number(table, "words", 10_000_000),
        _whole_number(table, "letter_states", 4096) or 64,
        {name: float(value) for name, value in priors.items()},
    )


def _whole_number(table: Mapping[str, object], key: str, most: int) -> int | None:
    value = table.get(key)
    if value is None or (type(value) is int and 1 <= value <= most):
        return value
    raise InkromError(f"[language] {key} must be a whole number from 1 to {most}")
