"""What learning gains and costs on real ink: the benchmark's dev writers."""

import string
from collections import defaultdict

import numpy as np
import pytest
from rapidfuzz.distance import Levenshtein

from inkrom import InkromError, Learner, Recognizer, read_ink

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
    texts = (recognizer.recognize(ink).text for ink in inks)
    pairs = zip(texts, inks, strict=True)
    return sum(Levenshtein.distance(split(text), split(ink.text)) for text, ink in pairs)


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
    plain, own, others = Recognizer("print", **ONE_CHARACTER), [], []
    for hand, other in zip(hands, hands[1:] + hands[:1], strict=True):
        recognizer = adapted("print", samples(hand, range(count)), **ONE_CHARACTER)
        for tally, inks in ((own, samples(hand, (3, 4))), (others, samples(other, (3, 4)))):
            tally.append((errors(plain, inks), errors(recognizer, inks)))
    for tally, limit in ((own, share_left), (others, 1.25)):
        before, after = np.sum(tally, axis=0)
        assert after <= limit * before


def test_three_letters_leave_the_others_alone(hands, adapted):
    plain, rng, before, after = Recognizer("print", **ONE_CHARACTER), np.random.default_rng(0), 0, 0
    for hand in hands:
        letters = set(rng.choice(list(string.ascii_letters), 3, replace=False))
        lessons = [ink for ink in samples(hand, range(3)) if ink.text in letters]
        rest = [ink for ink in samples(hand, (3, 4)) if ink.text not in letters]
        before += errors(plain, rest)
        after += errors(adapted("print", lessons, **ONE_CHARACTER), rest)
    assert after <= 1.1 * before


def test_a_wrong_label_ruins_neither_letter(hands, adapted):
    wrong = 0
    for hand in hands[:5]:
        lessons = samples(hand, [0])
        slip = next(ink for ink in samples(hand, [1]) if ink.text == "k")
        lessons.append(type(slip)(slip.strokes, text="e"))
        unseen = [ink for ink in samples(hand, (2, 3, 4)) if ink.text in "ke"]
        wrong += errors(adapted("print", lessons, **ONE_CHARACTER), unseen)
    assert wrong <= 3  # of 30


@pytest.mark.parametrize(
    ("rom", "name"), [("print", "print"), ("full", "print"), ("full", "script")]
)
def test_lines_help_their_writer_and_spare_others(bench_folder, adapted, rom, name):
    writers = by_writer(bench_folder / f"dev/{name}.jsonl.gz")
    plain, own, others = Recognizer(rom), [], []
    for number, lines in enumerate(writers):
        if len(lines) < 8:
            continue
        texts = set(sorted({ink.text.lower() for ink in lines})[::2])
        recognizer = adapted(rom, [ink for ink in lines if ink.text.lower() in texts])
        rest = [ink for other in writers if other is not lines for ink in other][number % 4 :: 4]
        for tally, inks, split in ((own, lines, str.split), (others, rest, list)):
            unseen = [ink for ink in inks if ink.text.lower() not in texts]
            tally.append((errors(plain, unseen, split), errors(recognizer, unseen, split)))
    for tally, limit in ((own, 0.99), (others, 1.25)):
        before, after = np.sum(tally, axis=0)
        assert after <= limit * before


@pytest.mark.parametrize(("rom", "budget"), [("print", 32_768), ("full", 65_536)])
def test_the_arm610_learns_and_reads_within_its_budgets(hands, tmp_path, rom, budget):
    learner = Learner(rom, "arm610")
    for ink in samples(hands[0], [0]):
        learner.learn(ink)
    learner.save(tmp_path / "writer")
    assert learner.cycles < 60 * 20_000_000
    assert learner.ram_bytes <= 100_000
    for context in ("char", "general"):
        recognizer = Recognizer(rom, "arm610", context=context, writer=tmp_path / "writer")
        assert recognizer.recognize(hands[0][-1]).ram_bytes <= budget
