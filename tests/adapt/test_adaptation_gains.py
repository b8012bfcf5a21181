"""What learning gains and costs on real ink: the benchmark's dev writers.

With -s, pytest prints the figures of docs/guides/personalization.md.
"""

import string
from collections import defaultdict
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from rapidfuzz.distance import Levenshtein

from inkrom import InkromError, Learner, Recognizer, read_ink
from inkrom.corpus.synthetic import write
from inkrom.measure.marking import join_punctuation

CHARSET = string.digits + string.ascii_letters
ONE_CHARACTER = {"context": "char", "charset": CHARSET}


def by_writer(path):
    writers = defaultdict(list)
    for ink in read_ink(path):
        writers[ink.writer].append(ink)
    return list(writers.values())


def samples(hand, numbers):
    return [[ink for ink in hand if ink.text == c][n] for c in CHARSET for n in numbers]


def errors(recognizer, inks, split=list):
    pairs = ((recognizer.recognize(ink).text, ink.text) for ink in inks)
    return sum(Levenshtein.distance(split(tidy(read)), split(tidy(text))) for read, text in pairs)


def tidy(text):
    return " ".join(join_punctuation(text.split())[0])


class Change:
    """Errors without and with writer files."""

    def __init__(self, name, plain, split=list):
        self.name, self.plain, self.split, self.counts = name, plain, split, np.zeros(3)

    def add(self, recognizer, inks):
        wrong = [errors(reader, inks, self.split) for reader in (self.plain, recognizer)]
        self.counts += [*wrong, sum(len(self.split(tidy(ink.text))) for ink in inks)]

    def ratio(self):
        before, after, total = self.counts
        print(f"\n{self.name}: {before / total:.2%} to {after / total:.2%} of {total:.0f}")
        return after / before


@pytest.fixture(scope="module")
def hands(bench_folder):
    return by_writer(bench_folder / "dev/hands.jsonl.gz")


@pytest.fixture
def adapted(tmp_path):
    def adapt(rom, inks, **options):
        learner, refused = Learner(rom), 0
        for ink in inks:
            try:
                learner.learn(ink)
            except InkromError:
                refused += 1
        assert refused <= 1 + len(inks) / 10
        learner.save(tmp_path / "writer")
        return Recognizer(rom, writer=tmp_path / "writer", **options)

    return adapt


@pytest.mark.parametrize(("count", "share_left"), [(1, 2 / 3), (3, 1 / 2)])
def test_enrolment_helps_its_writer_and_spares_others(hands, adapted, count, share_left):
    plain = Recognizer("print", **ONE_CHARACTER)
    own, others = (Change(f"{count} of each, {who}", plain) for who in ("own", "others"))
    for hand, other in zip(hands, hands[1:] + hands[:1], strict=True):
        recognizer = adapted("print", samples(hand, range(count)), **ONE_CHARACTER)
        own.add(recognizer, samples(hand, (3, 4)))
        others.add(recognizer, samples(other, (3, 4)))
    assert own.ratio() <= share_left
    assert others.ratio() <= 1.25


def test_three_letters_leave_the_others_alone(hands, adapted):
    rng = np.random.default_rng(0)
    rest = Change("untaught characters", Recognizer("print", **ONE_CHARACTER))
    for hand in hands:
        letters = set(rng.choice(list(string.ascii_letters), 3, replace=False))
        lessons = [ink for ink in samples(hand, range(3)) if ink.text in letters]
        unseen = [ink for ink in samples(hand, (3, 4)) if ink.text not in letters]
        rest.add(adapted("print", lessons, **ONE_CHARACTER), unseen)
    assert rest.ratio() <= 1.1


@pytest.mark.parametrize("factor", [0.7, 1.4, 30])
def test_at_another_size_a_writer_file_does_no_harm(hands, adapted, factor):
    change = Change(f"{factor} times the size", Recognizer("print", **ONE_CHARACTER))
    for hand in hands:
        unseen = [replace(i, strokes=[factor * s for s in i.strokes]) for i in samples(hand, [4])]
        change.add(adapted("print", samples(hand, [0]), **ONE_CHARACTER), unseen)
    assert change.ratio() <= 1


def test_a_wrong_label_ruins_neither_letter(hands, adapted):
    wrong = 0
    for hand in hands[:5]:
        lessons = samples(hand, [0])
        slip = next(ink for ink in samples(hand, [1]) if ink.text == "k")
        lessons.append(replace(slip, text="e"))
        unseen = [ink for ink in samples(hand, (2, 3, 4)) if ink.text in "ke"]
        wrong += errors(adapted("print", lessons, **ONE_CHARACTER), unseen)
    assert wrong <= 3  # of 30


@pytest.mark.parametrize(
    ("rom", "name"), [("print", "print"), ("full", "print"), ("full", "script")]
)
def test_lines_help_their_writer_and_spare_others(bench_folder, adapted, rom, name):
    writers = by_writer(bench_folder / f"dev/{name}.jsonl.gz")
    own = Change(f"{rom} on {name}, own words", Recognizer(rom), str.split)
    others = Change(f"{rom} on {name}, others' characters", Recognizer(rom))
    for number, (lines, half) in enumerate(product([w for w in writers if len(w) >= 8], (0, 1))):
        texts = set(sorted({ink.text.lower() for ink in lines})[half::2])
        recognizer = adapted(rom, [ink for ink in lines if ink.text.lower() in texts])
        rest = [ink for other in writers if other is not lines for ink in other][number % 7 :: 7]
        for change, inks in ((own, lines), (others, rest)):
            change.add(recognizer, [ink for ink in inks if ink.text.lower() not in texts])
    assert own.ratio() < 1
    assert others.ratio() <= 1.25


@pytest.mark.parametrize(("rom", "budget"), [("print", 32_768), ("full", 65_536)])
def test_the_arm610_learns_and_reads_within_its_budgets(hands, tmp_path, rom, budget):
    learner = Learner(rom, "arm610")
    for ink in samples(hands[0], [0]):
        learner.learn(ink)
    learner.save(tmp_path / "writer")
    size = (tmp_path / "writer").stat().st_size
    print(
        f"\n{rom}: {learner.cycles:,} cycles, {learner.ram_bytes:,} B of RAM, a file of {size:,} B"
    )
    assert learner.cycles < 60 * 20_000_000
    assert learner.ram_bytes <= 100_000
    for context, ink in (("char", hands[0][-1]), ("general", write("Call Anna\nat 5"))):
        recognizer = Recognizer(rom, "arm610", context=context, writer=tmp_path / "writer")
        ram = recognizer.recognize(ink).ram_bytes
        print(f"{rom}, reading in {context}: {ram:,} B of RAM")
        assert ram <= budget
