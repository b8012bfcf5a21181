"""A recipe's [language] table, and the language.toml of the language that it names."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, fields
from pathlib import Path

from inkrom.errors import InkromError
from inkrom.language.source import SHIPPED, Source

ENGLISH = "en"
"""Its sources are the top folder's, which every other language falls back on."""
NAME = re.compile(r"(?!(?:auto|all)$)[a-z][a-z0-9_-]{0,31}")
RULES_FILE = "language.toml"


@dataclass(frozen=True)
class Settings:
    name: str
    """The language: a folder beside the recipe, or a shipped one such as "de"; by default "en"."""
    contexts: tuple[str, ...]
    """BiGrammar files."""
    words: int | None
    """How many words to take from the top of each list; None for all."""
    letter_states: int
    """The size of each wordlike model."""
    pair_bytes: int
    """The most bytes that word pairs may take; none if absent."""
    priors: dict[str, float]
    """Probabilities that the contexts and the case model name."""


@dataclass(frozen=True)
class Rules:
    folders: tuple[Path, ...]
    """Where to look for sources, before the shipped English ones."""
    priors: dict[str, float]
    """They overrule the recipe's, which serve every language."""


def read_settings(table: Mapping[str, object]) -> Settings:
    keys = [field.name for field in fields(Settings)]
    for key in table:
        if key not in keys:
            raise InkromError(f"[language] has no {key!r}; it has {', '.join(keys)}")
    name = table.get("name", ENGLISH)
    if not isinstance(name, str) or not NAME.fullmatch(name):
        raise InkromError(f"{name!r} cannot name a language: use small letters, as in 'de'")
    return Settings(
        name,
        _names(table.get("contexts", ()), "[language] contexts must be a list of file names"),
        _whole_number(table, "words", 1, 10_000_000),
        _whole_number(table, "letter_states", 1, 4096) or 64,
        _whole_number(table, "pair_bytes", 0, 6_000_000) or 0,
        _priors(table.get("priors", {}), "[language.priors]"),
    )


def language_names(folder: Path) -> list[str]:
    """The languages that a recipe in `folder` can name."""
    found = (path for place in (folder, SHIPPED) for path in place.glob(f"*/{RULES_FILE}"))
    return [ENGLISH, *sorted({p.parent.name for p in found if NAME.fullmatch(p.parent.name)})]


def read_rules(name: str, folder: Path) -> Rules:
    """Of the language whose folder is beside a recipe in `folder`, or among the shipped ones."""
    if name == ENGLISH:
        return Rules((folder,), {})
    homes = (folder / name, SHIPPED / name)
    path = next((home / RULES_FILE for home in homes if (home / RULES_FILE).is_file()), None)
    if path is None:
        known = ", ".join(language_names(folder))
        raise InkromError(f"{homes[0] / RULES_FILE}: no such language; there are {known}")
    try:
        table = tomllib.loads(Source.read(path).text)
    except tomllib.TOMLDecodeError as error:
        raise InkromError(f"{path}: {error}") from error
    if unknown := sorted(table.keys() - {"borrows", "priors"}):
        raise InkromError(f"{path}: it has no {unknown[0]!r}; it has borrows, priors")
    borrowed = _names(table.get("borrows", ()), f"{path}: borrows must be a list of folders")
    lenders = (place / lender for lender in borrowed for place in (folder, SHIPPED))
    return Rules((*homes, *lenders, folder), _priors(table.get("priors", {}), f"{path}: [priors]"))


def _names(value: object, complaint: str) -> tuple[str, ...]:
    if not isinstance(value, list | tuple) or not all(isinstance(name, str) for name in value):
        raise InkromError(complaint)
    return tuple(value)


def _priors(table: object, where: str) -> dict[str, float]:
    if not isinstance(table, Mapping):
        raise InkromError(f"{where} must be a table")
    for name, value in table.items():
        if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value <= 1:
            raise InkromError(f"{where} {name} must be a probability, from 0 to 1")
    return {name: float(value) for name, value in table.items()}


def _whole_number(table: Mapping[str, object], key: str, least: int, most: int) -> int | None:
    value = table.get(key)
    if value is None or (type(value) is int and least <= value <= most):
        return value
    raise InkromError(f"[language] {key} must be a whole number from {least} to {most}")
