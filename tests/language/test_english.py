"""The shipped sources: what each context reads, at what cost, and in how many bytes."""

import math
import os
import random
import subprocess
import sys
import zlib
from itertools import islice, pairwise
from pathlib import Path

import pytest

from inkrom.language.alphabet import Alphabet
from inkrom.language.compile import compile_language, language_priors
from inkrom.language.reader import Language, context_names
from inkrom.language.source import SHIPPED, Source
from inkrom.language.wordlike import learn_wordlike
from inkrom.language.wordlist import read_words

HERE = Path(__file__).parent


@pytest.fixture(scope="module")
def general(english, alphabet):
    return Language(english, alphabet)


@pytest.fixture(scope="module")
def counts(alphabet):
    return read_words(Source.read(SHIPPED / "WordList.dict.xz"), alphabet)


@pytest.mark.parametrize(("words", "states", "budget"), [(27000, 64, 72000), (66000, 256, 165000)])
def test_size_and_word_costs(print_table, alphabet, counts, words, states, budget):
    """`pytest -s` prints the errors in docs/reference/language.md."""
    table = print_table | {"words": words, "letter_states": states}
    sections = compile_language(table, HERE, alphabet)
    assert sum(map(len, sections.values())) <= budget
    listed, language = dict(islice(counts.items(), words)), Language(sections, alphabet)
    assert language.words >= set(listed) and len(language.words) == words
    total, squares = sum(listed.values()), 0.0
    for symbols, cost in language.dictionaries[1].graph.words():
        chance = listed["".join(alphabet.characters[s] for s in symbols)] / total
        squares += chance * (cost / 16 + math.log(chance)) ** 2
    assert squares**0.5 < 0.4
    print(f"\n{words} words:", {t: len(s) for t, s in sections.items()}, f"{squares**0.5:.2f} nats")


def test_every_process_makes_the_same_bytes(english, print_table):
    script = (
        "import zlib; from inkrom.language.compile import *;"
        f"print(zlib.crc32(repr(compile_language({print_table}, Path(), Alphabet())).encode()))"
    )
    environment = os.environ | {"PYTHONHASHSEED": "7", "PYTHONPATH": os.pathsep.join(sys.path)}
    output = subprocess.check_output([sys.executable, "-c", script], env=environment, cwd=HERE)
    assert int(output) == zlib.crc32(repr(english).encode())


def test_general_reads_anything(general, alphabet):
    rng = random.Random(1)
    strings = ["".join(rng.choices(alphabet.characters, k=rng.randint(2, 9))) for _ in range(200)]
    for string in (*alphabet.characters, *strings, "xyzzy", "/usr/bin", "déjà"):
        assert general.cost(string) > 0


@pytest.mark.parametrize(
    "cheapest_first",
    [
        "house House HOUSE hOuse",
        "London london lOndon",
        "the thy thw",
        "house blouse frouse hsuoe",
        "cooperation co0peration",
        "1990 199O l99O",
        "don't don,t",
        "dog's dog;s",
        "well-known well~known",
        "(yes), )yes(,",
        "$12.50 S12.5O",
        "XQZKJ XqZkJ",
        "S. s.",
        "U.K. U,K,",
    ],
)
def test_what_general_prefers(general, cheapest_first):
    costs = [general.cost(word) for word in cheapest_first.split()]
    assert all(a < b for a, b in pairwise(costs)), costs


@pytest.mark.parametrize(
    ("context", "accepted", "refused"),
    [
        ("char", "a Z 7 é ,", "ab 12"),
        ("number", "0 -12 1,234.50 .5 3/4 6.02e23 15% 21st", "1O l 1..2 -"),
        ("phone", "555-0123 (408)555-0123 (408) 1-800-555-0123 +44 (0)20 x204", "555-O123 (408"),
        ("date", "12/31/99 31.12.1999 1999-12-31 March 3, 3rd 1999 3-Mar-99 JAN.", "123/4 Marsh"),
        ("time", "9:30 23:59:59 9.30pm 7AM p.m. 12", "25:00 9:61 9:3O"),
        ("money", "$5 £1,200.00 -$3.50 12.99 $ 99p USD", "S5 $1.2.3"),
        ("email", "a@example.com first.last+tag@mail.example.co.uk", "a@b example.com a@@b.com"),
        ("url", "example.com https://www.example.org:8080/a/b.html?c=1#d", "http:/a a..b"),
    ],
)
def test_fields(english, alphabet, context, accepted, refused):
    language = Language(english, alphabet, context)
    assert [word for word in accepted.split() if language.cost(word) is None] == []
    assert [word for word in refused.split() if language.cost(word) is not None] == []


def test_char_favours_no_symbol(english, alphabet):
    assert set(map(Language(english, alphabet, "char").cost, alphabet.characters)) == {0}


@pytest.mark.parametrize("characters", ["★", "+-01", "αβΓ", "ABCDEHT"])
def test_any_alphabet(print_table, characters):
    alphabet = Alphabet(characters)
    minimal = compile_language({}, HERE, alphabet)
    assert context_names(minimal) == ["general", "char"]
    for sections in (minimal, compile_language(print_table, HERE, alphabet)):
        assert Language(sections, alphabet).cost(characters * 2) is not None
        assert Language(sections, alphabet, "char").cost(characters[0]) == 0


def test_every_prior_matters(print_table, alphabet):
    print_table = print_table | {"words": 200, "contexts": ["General.bigrammar"]}
    english = compile_language(print_table, HERE, alphabet)
    for name, value in language_priors(print_table, HERE).items():
        table = print_table | {"priors": {name: value / 2 or 0.1}}
        assert compile_language(table, HERE, alphabet) != english, name


def test_more_states_predict_unseen_words_better(counts, alphabet):
    """`pytest -s` prints the nats a letter in docs/reference/language.md."""
    words = sorted({word.lower() for word in islice(counts, 60000) if word.isalpha()})
    unseen = [word for word in words if zlib.crc32(word[:5].encode()) % 20 == 0]
    seen, nats = sorted(set(words) - set(unseen)), []
    for states in (1, 64, 256):
        model, total = learn_wordlike(seen, states, alphabet, 0.01), 0
        for word in unseen:
            state = 0
            for letter in word:
                cost, state = model.arcs[state][alphabet.symbols[letter]]
                total += cost
            total += model.ends[state]
        nats.append(total / 16 / sum(len(word) + 1 for word in unseen))
    print("\nbigram, 64 and 256 states:", [round(n, 2) for n in nats])
    assert nats[0] < math.log(27) and all(a > b + 0.05 for a, b in pairwise(nats))
