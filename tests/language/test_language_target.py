"""target/src/search/language.c against the Python reader, move for move."""

import random

import pytest

from inkrom.language.alphabet import Alphabet
from inkrom.language.reader import WORD_START, Language, context_names
from inkrom.language.wordlist import compile_words

OK, NO_ROOM, NO_CONTEXT, OTHER_MODEL = 0, 4, 6, 8


def packed(state):
    number, case, node = state
    return number << 27 | case << 23 | node


def wander(target, reference, alphabet, weight, steps):
    """Compare every answer along a random walk, and return how many moves that was."""
    rng, symbols = random.Random(1), range(len(alphabet.characters))
    state, compared = WORD_START, 0
    for _ in range(steps):
        possible = [(s, *move) for s in symbols for move in reference.moves(state, s)]
        likely = [move[0] for move in rng.sample(possible, min(3, len(possible)))]
        offered = {s: rng.randrange(120) for s in likely + rng.sample(symbols, rng.choice([1, 60]))}
        budget = rng.choice([-5, 0, 60, 120, 200, 5000])
        expected = [
            (packed(after), offered[s] + cost * weight // 16, s, spelled)
            for s, after, cost, spelled in possible
            if s in offered and offered[s] + cost * weight // 16 <= budget
        ]
        assert sorted(target.moves(packed(state), offered, budget)) == sorted(expected)
        few = target.moves(packed(state), offered, budget, capacity=2)
        assert len(few) == min(2, len(expected)) and set(few) <= set(expected)
        end = reference.end_cost(state)
        assert target.end_cost(packed(state)) == (None if end is None else end * weight // 16)
        compared += len(expected)
        if possible and rng.random() < 0.9:
            number = rng.choices([m[1][0] for m in possible], [0.98 ** m[2] for m in possible])[0]
            state = rng.choice([m[1] for m in possible if m[1][0] == number])
        else:
            state = WORD_START
    return compared


@pytest.mark.parametrize("weight", [0, 11, 16, 64])
def test_general_with_a_users_words(english, alphabet, target_language, weight):
    words = compile_words(["inkrom", "Zürich", "McCoy", "R2-D2", "iOS"], alphabet)
    target = target_language(english, alphabet, weight=weight, words=words)
    reference = Language(english, alphabet, words=words)
    assert wander(target, reference, alphabet, weight, 600) > 1000


def test_every_context(english, alphabet, target_language):
    for name in context_names(english):
        target = target_language(english, alphabet, name.upper())
        assert wander(target, Language(english, alphabet, name), alphabet, 16, 150) > 30


def test_lexicon_with_far_pointers(english, alphabet, target_language):
    rng = random.Random(2)
    letters = "abcdefghijklmnopqrstuvwxyzABCDEé'-1"
    words = ["".join(rng.choices(letters, k=rng.randint(1, 12))) for _ in range(45000)]
    lexicon = compile_words(words, alphabet)
    assert len(lexicon["WORD"]) > 3 << 16
    reference = Language(english, alphabet, lexicon=lexicon)
    assert reference.words == set(words)
    target = target_language(english, alphabet, lexicon=lexicon)
    assert wander(target, reference, alphabet, 16, 1500) > 1000


def test_table_of_over_256_states(compiled, alphabet, target_language):
    grammar = 'x = [ab]\nw = (x* "a" x x x x x x x x)'
    sections = compiled({"a.bigrammar": "BiGrammar w [w.lang 1. .5 .9]", "w.lang": grammar})
    assert len(sections["GRAM"]) > 512 * 7
    target = target_language(sections, alphabet, "w")
    assert wander(target, Language(sections, alphabet, "w"), alphabet, 16, 500) > 300


def test_refusals(english, alphabet, target_language):
    assert target_language(english, alphabet).status == OK
    for name in ("", "gen", "generally", "lexicon"):
        assert target_language(english, alphabet, name).status == NO_CONTEXT
    assert target_language(english, alphabet, room=64).status == NO_ROOM
    foreign = compile_words(["abc"], Alphabet("abc"))
    assert target_language(english, alphabet, words=foreign).status == OTHER_MODEL
    assert target_language(english, alphabet, lexicon=foreign).status == OTHER_MODEL
