"""A ROM's scores on the test sets, and the table of several ROMs' scores."""

import string
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from inkrom.ink.model import Ink
from inkrom.measure.evaluate import character_error, word_error
from inkrom.measure.markdown import table
from inkrom.measure.marking import Marked, mark
from inkrom.measure.sets import lexicon
from inkrom.rom.recipe import load_recipe
from inkrom.runtime.recognizer import Recognizer
from inkrom.runtime.setup import File, Setup
from inkrom.shipped import ROMS

Score = Mapping[str, float]
"""`records` and `writers`; then `cer` and `wer`, or `accuracy`, in percent."""

TEXTS = {
    "print": "Printed text",
    "script": "Cursive and mixed text",
    "strings": "Printed numbers, codes and names",
}
GROUPS = {
    "digits": ("Digits", string.digits),
    "upper": ("Capitals", string.ascii_uppercase),
    "lower": ("Small letters", string.ascii_lowercase),
    "symbols": ("Symbols", string.punctuation),
}
LEXICONS = {f"words-{size}k": 1000 * size for size in (1, 5, 20)}
TITLES = (
    {name: f"{title}, character / word error" for name, title in TEXTS.items()}
    | {name: f"{title}, right" for name, (title, _) in GROUPS.items()}
    | {name: f"One word of {size:,}, right" for name, size in LEXICONS.items()}
)


def shipped_names() -> list[str]:
    """The smallest first."""
    recipes = sorted(map(load_recipe, ROMS.glob("*.toml")), key=lambda recipe: recipe.budget)
    return [recipe.name for recipe in recipes]


def scores(rom: File, sets: Mapping[str, Sequence[Ink]]) -> Iterator[tuple[str, Score]]:
    """Leaves out an empty set, and a group of characters that the ROM's alphabet lacks."""
    for name in TEXTS:
        if answers := read(Recognizer(rom), sets[name]):
            errors = character_error(answers).percent, word_error(answers).percent
            yield name, _size(sets[name]) | {"cer": errors[0] or 0, "wer": errors[1] or 0}
    alphabet = set(Setup(rom).alphabet.characters)
    for name, (_, charset) in GROUPS.items():
        inks = [ink for ink in sets["chars"] if ink.text in set(charset)]
        if inks and alphabet.issuperset(charset):
            answers = read(Recognizer(rom, context="char", charset=charset), inks)
            yield name, _size(inks) | {"accuracy": percent_right(answers)}
    if (inks := list(sets["words"])) and alphabet.issuperset(string.ascii_lowercase):
        for name, size in LEXICONS.items():
            reader = lexicon_reader(rom, lexicon((ink.text or "" for ink in inks), size))
            yield name, _size(inks) | {"accuracy": percent_right(read(reader, inks))}


def read(recognizer: Recognizer, inks: Sequence[Ink]) -> list[Marked]:
    return list(map(mark, inks, recognizer.recognize_all(inks)))


def lexicon_reader(rom: File, words: Iterable[str]) -> Recognizer:
    with TemporaryDirectory() as folder:
        path = Path(folder, "lexicon.txt")
        path.write_text("\n".join(words), "utf-8")
        return Recognizer(rom, lexicon=path)


def percent_right(answers: Sequence[Marked]) -> float:
    """Case aside."""
    right = sum(each.truth.lower() == each.answer.lower() for each in answers)
    return round(100 * right / len(answers), 2)


def _size(inks: Sequence[Ink]) -> dict[str, float]:
    return {"records": len(inks), "writers": len({ink.writer for ink in inks})}


def cell(score: Score | None) -> str:
    return " / ".join(
        f"{score[key]:.1f}" for key in ("cer", "wer", "accuracy") if score and key in score
    )


def score_table(by_rom: Mapping[str, Mapping[str, Score]]) -> str:
    rows = [["In percent", "Inks, writers", *(f"`{rom}`" for rom in by_rom)]]
    for name, title in TITLES.items():
        found = [own.get(name) for own in by_rom.values()]
        if first := next(filter(None, found), None):
            rows.append([title, f"{first['records']:,}, {first['writers']}", *map(cell, found)])
    return table(rows)
