"""Why `npen` reads fewer words than its paper: the table in docs/explanation/papers.md.

Needs INKROM_CORPUS. Donors get letters, since the corpus's terms ask that they not be named.
"""

import string
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from inkrom.corpus.sample import Sample
from inkrom.corpus.unipen import load_corpus
from inkrom.measure.budget import build_rom
from inkrom.measure.markdown import table
from inkrom.measure.marking import Marked
from inkrom.measure.score import lexicon_reader, percent_right, read
from inkrom.measure.sets import is_word, lexicon, some_of_each
from inkrom.papers.npen import NPenTrainer
from inkrom.rom.recipe import load_recipe
from inkrom.shipped import ROMS
from inkrom.train.course import Job, run_course
from inkrom.train.data import Data

RECIPE = replace(load_recipe(ROMS / "papers/npen.toml"), language={})
LEXICON, WORDS_OF_A_WRITER, FEWEST_WRITERS = 1000, 30, 4
LONG_WORD = 6
SHORT_COURSE = {"epochs": 9, "steps": 150, "rate": 0.07}
"""A tenth of the recipe's steps, at the rate that suits that."""


def held_out() -> dict[str, list[Sample]]:
    """The words of each donor that has several writers in dev and test, the largest first."""
    donors = defaultdict(list)
    words = filter(is_word, load_corpus("dev").words + load_corpus("test").words)
    for word in some_of_each(words, WORDS_OF_A_WRITER):
        donors[word.source].append(word)
    largest = sorted(donors.items(), key=lambda item: -len(item[1]))
    return {name: own for name, own in largest if len({w.writer for w in own}) >= FEWEST_WRITERS}


def answers(rom: Path | str, words: Sequence[Sample]) -> list[Marked]:
    reader = lexicon_reader(rom, lexicon((word.text for word in words), LEXICON))
    return read(reader, [word.to_ink() for word in words])


def trained(words: Sequence[Sample], folder: Path) -> Path:
    """On these words, and on every donor's single characters, which it needs to start from."""
    engine = replace(RECIPE.frames, training={**RECIPE.frames.training, **SHORT_COURSE})
    recipe = replace(RECIPE, path=folder / "short.toml", frames=engine)
    data = Data.of([*load_corpus("train").characters, *words], recipe.alphabet, "")
    job = Job(recipe, engine, "npen", data, None)
    run_course(job, NPenTrainer(job), lambda _: None)
    return build_rom(recipe, folder).path


def lost_by_the_beam(rom: Path, wrong: Marked) -> bool:
    """If the truth beats the answer when the two are alone, the beam had dropped it."""
    reader = lexicon_reader(rom, [wrong.truth.lower(), wrong.answer or "x"])
    return percent_right(read(reader, [wrong.ink])) == 100


@click.command(help=__doc__)
@click.option("--within", default="", help="The letters of donors to train within.")
def main(within: str) -> None:
    donors, train = held_out(), load_corpus("train").words
    rows: list[list[object]] = [
        ["Donor", "Words", "Writers", "npen", "Short: on all", "On its own"]
    ]
    with TemporaryDirectory() as temporary:
        folder = Path(temporary)
        npen, everything = build_rom(RECIPE, folder).path, []
        on_all = trained(train, folder / "all") if within else npen
        for letter, (donor, words) in zip(string.ascii_uppercase, donors.items(), strict=False):
            everything += (own := answers(npen, words))
            short: list[object] = ["", ""]
            if letter in within:
                on_own = trained([word for word in train if word.source == donor], folder / letter)
                short = [percent_right(answers(rom, words)) for rom in (on_all, on_own)]
            writers = len({word.writer for word in words})
            rows.append([letter, len(words), writers, percent_right(own), *short])
        click.echo(table(rows))
        small = [each for each in everything if each.truth.islower()]
        long = [each for each in small if len(each.truth) >= LONG_WORD]
        for title, some in (("all", everything), ("no capital", small), ("and long", long)):
            click.echo(f"{title}: {percent_right(some)}% of {len(some)}")
        wrong = [each for each in everything if not percent_right([each])]
        lost = sum(lost_by_the_beam(npen, each) for each in wrong)
        click.echo(f"{lost} of {len(wrong)} errors are the beam's")


if __name__ == "__main__":
    main()
