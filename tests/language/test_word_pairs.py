"""Word pairs: the table against the counted text, and the search against every sequence."""

import math
import random
import struct
from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest

from inkrom.errors import InkromError
from inkrom.language import hashing, pairs
from inkrom.language.compile import compile_language
from inkrom.language.counting import count_language
from inkrom.language.reader import Language
from inkrom.language.tokens import endings, split_chunk, token_of
from inkrom.rom import container
from inkrom.rom.settings import Settings

SENTENCES = {
    "The cat sat on the mat.": 60,
    "A cot is a bed, and a hat is not.": 40,
    "We set the hut on 2 cats.": 30,
    "Tom Cot sang.": 20,
}
SETTINGS = Settings(beam=120, beam_cost=4096, language_weight=16, context_weight=16, rivals=12)

DECLARATIONS = """
int read_typed(const inkrom_image *model, const uint8_t *choices, uint32_t size, uint8_t *read);
"""
SOURCE = """
#include "base/image.h"
#include "search/search.h"

/* `choices` has, for each place, a count and then so many symbols with their costs. A count of 0 is
 * a space, and of 255 a space that ends a phrase. Returns the length read, or -status. */
int read_typed(const Bytes *model, const uint8_t *choices, uint32_t size, uint8_t *read) {
    static uint64_t memory[8192];
    static Offer offer;
    Arena arena = {(uint8_t *)memory, (uint8_t *)(memory + 8192), 0};
    inkrom_options options = {0};
    int32_t settings[SETTING_COUNT];
    Alphabet alphabet;
    Language *language;
    settings_open(settings, image_section(*model, TAG('S', 'E', 'T', 'S')));
    alphabet_open(&alphabet, image_section(*model, TAG('A', 'L', 'P', 'H')));
    language_open(&language, &arena, *model, &alphabet, &options, 16);
    Search search = {.language = language, .symbols = alphabet.symbols, .settings = settings};
    search_open(&search, &arena, 1, 0);
    int length = -(int)search_open_neighbours(&search, &arena, *model);
    if (length)
        return length;
    Beam *beam = search.beams;
    search_enter_line(&search, 0);
    search_begin(&search);
    for (const uint8_t *at = choices; at < choices + size;) {
        uint32_t count = *at++;
        search_begin_step(&search);
        Hypothesis to = {.unrecorded = 1};
        if (count == 255) {
            const Record *records = search.history.records;
            uint32_t end = search_finish(&search, beam, 1, &offer);
            search_go_on_from(&search, end);
            for (uint32_t i = end; i != ROOT_RECORD; i = records[i].parent)
                length++;
            for (uint32_t i = end, place = length; i != ROOT_RECORD; i = records[i].parent)
                read[--place] = records[i].symbol;
            search_begin(&search);
            continue;
        }
        if (!count && search_end_word(&search, beam, 0, &to))
            pool_add(&search.pool, &to);
        for (uint32_t i = 0; i < 256; i++)
            offer.costs[i] = UNWANTED;
        for (offer.count = 0; offer.count < count; at += 2)
            offer.costs[offer.symbols[offer.count++] = at[0]] = at[1];
        for (Hypothesis *from = beam->hypotheses; from < beam->hypotheses + beam->count; from++)
            for (uint32_t i = search_moves(&search, from, from->cost, &offer); i--;) {
                const Move *move = &search.moves[i];
                search_follow(&search, &to, from, move, from->cost + move->cost);
                pool_add(&search.pool, &to);
            }
        search_end_step(&search, beam);
    }
    return length;
}
"""


@pytest.fixture(scope="module")
def sections(tmp_path_factory, alphabet):
    folder = tmp_path_factory.mktemp("pairs")
    rare = [f"We are {a}{b}ing." for a, b in product("bdfgk", "aeiou")]
    lines = [line for line, times in SENTENCES.items() for _ in range(times)] + rare
    (folder / "text.txt").write_text("\n".join(lines))
    count_language(folder / "toy", [folder / "text.txt"], [])
    table = {"name": "toy", "contexts": ["General.bigrammar"], "pair_bytes": 2048}
    return compile_language(table, folder, alphabet)


class PlainPairs:
    """The PAIR section, read as docs/reference/language.md describes it."""

    def __init__(self, section, alphabet):
        self.classes, _, self.seed = struct.unpack_from(">3I", section)
        self.costs = np.frombuffer(section, np.int8, self.classes**2, 12)
        self.cells = np.frombuffer(section, ">u2", offset=12 + self.classes**2)
        self.alphabet = alphabet

    def value(self, key):
        return int(hashing.look_up(self.cells, self.seed, np.array([key % 2**32], np.uint32))[0])

    def key(self, token):
        keys = (pairs.key_of(each, self.alphabet) for each in (token, *endings(token)))
        return next((key for key in keys if self.value(key) < self.classes), 0)

    def cost(self, first, second):
        first, second = self.key(first), self.key(second)
        if not first or not second:
            return 0
        lead = int(hashing.scramble(np.array([first], np.uint32))[0])
        if (level := self.value(lead + second)) < 32:
            return 36 - 5 * level
        backoff = 36 - 5 * level if (level := self.value(lead)) < 32 else 0
        return int(self.costs[self.value(first) * self.classes + self.value(second)]) + backoff

    def text_cost(self, chunks):
        parts = [part for word, mark in map(split_chunk, chunks) for part in (word, mark) if part]
        tokens = list(map(token_of, parts))
        return min(0, self.cost(".", tokens[0])) + sum(self.cost(*p) for p in pairwise(tokens))


@pytest.fixture(scope="module")
def read(c_harness, sections, alphabet):
    """Reads places, each ' ', '|' for a space that ends a phrase, or costs by character."""
    ffi, lib = c_harness(DECLARATIONS, SOURCE)

    def read_places(places, settings=SETTINGS, **replaced):
        parts = {"SETS": settings.encode(), "ALPH": alphabet.encode(), **sections, **replaced}
        model, choices = ffi.new("uint8_t[]", container.pack(container.MODEL, parts)), []
        for place in (*places, "|"):
            if place in (" ", "|"):
                choices.append(255 * (place == "|"))
                continue
            place = place if isinstance(place, dict) else dict.fromkeys(place, 0)
            choices.append(len(place))
            for character in sorted(place, key=place.get):
                choices += [alphabet.symbols[character], place[character]]
        image, symbols = ffi.new("inkrom_image *", (model, len(model))), ffi.new("uint8_t[]", 256)
        count = lib.read_typed(image, bytes(choices), len(choices), symbols)
        spelled = (" " if s == 255 else alphabet.characters[s] for s in symbols[0 : max(count, 0)])
        return "".join(spelled).strip() if count >= 0 else count

    return read_places


def test_a_listed_pair_costs_what_the_text_says(sections, alphabet):
    plain = PlainPairs(sections["PAIR"], alphabet)
    tokens = sum(n * (len(line.split()) + 1 + line.count(",")) for line, n in SENTENCES.items())
    # `the` comes 150 times, 60 of them before `mat`, which comes nowhere else.
    likelier = (60 / 150) / (60 / (tokens + 100))
    assert plain.cost("the", "mat") / 16 == pytest.approx(-math.log(likelier), abs=0.35)
    assert plain.cost("the", "is") > 16
    assert plain.cost("are", "zzzing") < -16 < plain.cost("the", "zzzing")


def test_the_search_finds_the_best_of_every_sequence(read, sections, alphabet):
    plain, language = PlainPairs(sections["PAIR"], alphabet), Language(sections, alphabet)
    spellings = ["c(ao)t", "s(ae)t", "h(au)t", "the", "a", "(oi)n", "(2z)", "bed(.,)", "(bz)aing"]
    rng, changed = random.Random(1), 0
    for _ in range(60):
        places, choices = [], []
        for pattern in rng.choices(spellings, k=4):
            start, _, rest = pattern.partition("(")
            letters, _, end = rest.partition(")")
            costs = {letter: rng.randrange(20) for letter in letters}
            places += [*start, *([costs] if costs else []), *end, " "]
            choices.append({start + c + end: cost for c, cost in (costs or {"": 0}).items()})

        def total(words, choices=choices):
            alone = (own[w] + language.cost(w) for w, own in zip(words, choices, strict=True))
            return sum(alone) + plain.text_cost(words)

        found = read(places[:-1])
        assert total(found.split()) == min(map(total, product(*choices))), found
        changed += found != read(places[:-1], replace(SETTINGS, context_weight=0))
    assert changed > 10


def test_a_word_is_settled_by_the_next_and_by_the_last_phrase(read):
    assert read(["c", "ao", "t", " ", *"sat"]) == "cat sat"
    assert read(["c", "ao", "t", " ", *"is"]) == "cot is"
    assert read([*"the", "|", "h", "au", "t"]) == "the hut"
    assert read([*"a", "|", "h", "au", "t"]) == "a hat"


def test_case_follows_the_sentence(read):
    settings = replace(SETTINGS, sentence_case=24, title_case=48)
    assert read([*"mat.", " ", "sS", *"at"], settings) == "mat. Sat"
    assert read([*"mat,", " ", "sS", *"at"], settings) == "mat, sat"
    assert read([*"Tom", " ", "sS", *"et"], settings) == "Tom Set"
    assert read([*"hut", {",": 0, ".": 8}, " ", *"The"], settings) == "hut. The"


def test_a_damaged_table_is_refused_or_harmless(read, sections):
    table, rng = sections["PAIR"], random.Random(2)
    for damaged in (table[:-2], table[:8], bytes(4) + table[4:], table[:4] + bytes(4) + table[8:]):
        assert read("cat", PAIR=damaged) == -2
    for _ in range(20):
        assert read("the cat", PAIR=table[:8] + rng.randbytes(len(table) - 8)) == "the cat"


@pytest.mark.parametrize(("line", "cause"), [("b a", "expected a new word"), ("b =2 c", "'c' has")])
def test_a_mistake_in_a_pairs_file_names_its_line(compiled, line, cause):
    files = {"a.bigrammar": "BiGrammar general [Few.dict 1. 1. 1.]", "Few.dict": "a\nb\n"}
    with pytest.raises(InkromError, match=f"Few.pairs:2: {cause}"):
        compiled(files | {"Few.pairs": f"a =3 =2 b\n{line}\n"}, pair_bytes=1024)
