"""Grammars against Python's `re` and against probabilities worked by hand."""

import itertools
import math
import random
import re

import pytest

from inkrom.errors import InkromError
from inkrom.language.alphabet import Alphabet
from inkrom.language.reader import Language, context_names

ONE = {"a.bigrammar": "BiGrammar g [g.lang 1. 1. 1.]"}
ABC = Alphabet("abc")


def random_expression(rng, depth):
    """The same expression in our syntax and in Python's."""
    kind = rng.choice(["text", "set"] if not depth else ["chain", "choice", "repeat", "text"])
    if kind in ("text", "set"):
        letters = "".join(rng.choices("abc", k=rng.randint(kind == "set", 2)))
        return (f'"{letters}"', f"(?:{letters})") if kind == "text" else (f"[{letters}]",) * 2
    ours, theirs = zip(*(random_expression(rng, depth - 1) for _ in range(2)), strict=True)
    if kind == "chain":
        return f"({' '.join(ours)})", f"(?:{''.join(theirs)})"
    if kind == "choice":
        return f"{{{ours[0]}:{rng.randint(1, 9)}, {ours[1]}}}", f"(?:{'|'.join(theirs)})"
    operator = rng.choice("?*+")
    return f"({ours[0]}{operator})", f"(?:{theirs[0]}{operator})"


def test_random_grammars_accept_what_re_accepts(compiled):
    rng, accepted = random.Random(1), 0
    strings = ["".join(s) for n in range(1, 6) for s in itertools.product("abc", repeat=n)]
    for _ in range(120):
        ours, theirs = random_expression(rng, 4)
        language = Language(compiled({**ONE, "g.lang": f"g = {ours}"}, ABC), ABC, "g")
        costs = {s: cost for s in strings if (cost := language.cost(s)) is not None}
        assert set(costs) == {s for s in strings if re.fullmatch(theirs, s)}, ours
        assert sum(math.exp(-cost / 16) for cost in costs.values()) < 1.15
        accepted += len(costs)
    assert accepted > 1000


@pytest.mark.parametrize(
    ("grammar", "chances"),
    [
        ('{ "ab":40, "ac":60 }', {"ab": 0.4, "ac": 0.6}),
        ('{ "a", "a", "b":2 }', {"a": 0.5, "b": 0.5}),
        ('("a" [bc]?)', {"a": 0.5, "ab": 0.25}),
        ('("a" "b"?~.1)', {"a": 0.9, "ab": 0.1}),
        ('"a"+~4', {"a": 0.25, "aaa": 0.25 * 0.75**2}),
        ('("b" "a"*~3)', {"b": 0.25, "baa": 0.25 * 0.75**2}),
        ('{ ("a" "b"):9, ([ab] "c"):1 }', {"ab": 0.9, "ac": 0.05, "bc": 0.05}),
        ('("c" ("a"?)+)', {"c": 1 / 3}),
    ],
)
def test_probabilities(compiled, grammar, chances):
    language = Language(compiled({**ONE, "g.lang": f"g = {grammar}"}, ABC), ABC, "g")
    for string, chance in chances.items():
        assert language.cost(string) == pytest.approx(-16 * math.log(chance), abs=1.5)


def test_the_papers_syntax(compiled, alphabet):
    """Definitions over several lines, nested priors, both keywords, and a spare bracket."""
    files = {
        "Seat.lang": 'row\n= [123456789]\nside =\n[ABC]\nseat = { ("#"?\nrow side):25 ,\n'
        "(row row side):75 }",
        "Stop.lang": "stop = [.!]",
        "Cabin.dict": "aisle\nwindow",
        "a.bigrammar": """
            BiGrammar2 Ticket
            [stop.lang 0. .9 .5 Stop.lang .1]
            (.8 (.5 [Seat.lang .5 .8 .5 Stop.lang .2]))
            (.2 [Cabin.dict 1. 0. 1. (.6 Seat.lang .5 (.5 Stop.lang .5)) ) ])
            BiGrammar Other [Seat.lang 1. 1. 1.]
        """,
    }
    sections = compiled(files, priors={"capitalized": 0, "all_caps": 0})
    assert context_names(sections) == ["general", "char", "ticket", "other"]
    language, seat = Language(sections, alphabet, "ticket"), 0.75 / 9 / 9 / 3 * 0.5**2
    for string, chance in {
        "12A": 0.8 * 0.5 * 0.5 * seat * 0.8,
        "12A!.": 0.8 * 0.5 * 0.5 * seat * 0.2 * 0.5 * 0.1 * 0.5 * 0.9,
        "aisle12A": 0.2 * 0.5 * 0.6 * 0.5 * seat * 0.8,
        "window.": 0.2 * 0.5 * 0.6 * 0.5 * 0.5 * 0.5 * 0.9,
    }.items():
        assert language.cost(string) == pytest.approx(-16 * math.log(chance), abs=3)
    assert [language.cost(s) for s in ("!", "aisle", "12", "12a")] == [None] * 4


def test_priors_have_names_that_a_recipe_sets(compiled):
    files = {"a.bigrammar": "p = .5\nBiGrammar g (p [g.lang p 1. 1.])", "g.lang": 'g = "a"'}
    assert Language(compiled(files, ABC), ABC, "g").cost("a") == 22
    assert Language(compiled(files, ABC, priors={"p": 0.1}), ABC, "g").cost("a") == 74


def test_escapes_ranges_includes_and_encodings(compiled, alphabet):
    grammar = '# a comment\r\ng = ("\\"#" [\\]a-c-] h.lang) # another\r\n'.encode("utf-16")
    sections = compiled({**ONE, "g.lang": grammar, "h.lang": 'h = "e\u0301"'})
    language = Language(sections, alphabet, "g")
    assert {c for c in alphabet.characters if language.cost(f'"#{c}é')} == set("]abc-")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "1:1: expected a name to define, found the end of the file"),
        ('a = "x"\nb = (a c)', "2:8: c is not defined above"),
        ('a = "x"\n a = "y"', "2:2: a is defined twice"),
        ('a = ("x"', "1:9: expected ')'"),
        ('a = "x\n"', '1:5: this " is not closed'),
        ('a = {"x":0}', "1:10: a weight lies"),
        ('a = {"x":1 "y"}', "1:12: expected ',' or '}'"),
        ('a = "xyß"', "1:8: 'ß' is not in the alphabet"),
        ('a = "x y"', "1:7: a grammar describes one word"),
        ("a = [z-a]", "1:5: the range z-a runs backwards"),
        ("a = [x]+~1", "1:10: the mean count"),
        ("a = g.lang", "1:5: g.lang includes itself"),
        ("a = none.lang", "1:5: none.lang is not found"),
        ("a = " + "(" * 2000, "1:56: nested more than"),
        ('x = [ab]\na = (x* "a"' + " x" * 14 + ")", " the grammar is too large"),
        ('a0 = ""\n' + "".join(f"a{i + 1} = (a{i} a{i})\n" for i in range(60)), " the grammar is"),
    ],
    ids=lambda value: value[:20],
)
def test_mistakes_in_a_grammar(compiled, text, message):
    with pytest.raises(InkromError, match=re.escape(f"g.lang:{message}")):
        compiled({**ONE, "g.lang": text})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[One.any 1. 1. 1.]", "1:1: expected 'BiGrammar'"),
        ("BiGrammar g\n[One.any 1. 1.]", "2:15: expected the probability of cycling, found ']'"),
        ("BiGrammar g [One.any 1. 1. User.dict .5]", "1:28: expected the probability of cycling"),
        ("BiGrammar g [One.any 2 1 1]", "1:22: a probability is at most 1"),
        ("BiGrammar g [One.any p 1 1]", "1:22: expected the probability of starting, found p,"),
        ("BiGrammar g [One.any 1 1 1 x.lang 1]", "1:28: x.lang has no [entry]"),
        ("BiGrammar g [One.any 1 1 1] [one.any 1 1 1]", "1:30: one.any is listed twice"),
        ("BiGrammar g [One.any 0 1 1]", "1:11: no dictionary can start"),
        ("BiGrammar g [One.any 1 0 1]", "1:11: no dictionary can end"),
        ("BiGrammar g [x.dict 1 1 1]", "1:14: x.dict is not found"),
        ("BiGrammar g [x.txt 1 1 1]", "1:14: x.txt is not a .dict"),
        ("BiGrammar g (.5 [One.any 1 1 1]", "1:32: expected '[', '(' or ')'"),
        ("BiGrammar g [One.any 1 1 1]\nBiGrammar G [One.any 1 1 1]", "2:11: there is already"),
        ("BiGrammar g\n" + "".join(f"[x{i}.lang 1 1 1]\n" for i in range(32)), "33:2: a BiGram"),
    ],
    ids=lambda value: value[:40],
)
def test_mistakes_in_a_bigrammar(compiled, text, message):
    with pytest.raises(InkromError, match=re.escape(f"a.bigrammar:{message}")):
        compiled({"a.bigrammar": text})


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"word": 5}, "has no 'word'"),
        ({"words": True}, "words must be a whole number"),
        ({"contexts": "a.bigrammar"}, "list of file names"),
        ({"contexts": ["none.bigrammar"]}, "none.bigrammar: no such"),
        ({"priors": {"wordlik": 0.1}}, "has no 'wordlik'"),
        ({"priors": {"accent": math.nan}}, "accent must be a probability"),
    ],
)
def test_mistakes_in_the_table(compiled, table, message):
    with pytest.raises(InkromError, match=message):
        compiled({"a.bigrammar": "BiGrammar g [One.any 1 1 1]"}, **table)
