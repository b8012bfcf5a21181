"""The shipped language, and the target's language.c behind a small Python class."""

from pathlib import Path

import pytest

from inkrom.language.alphabet import Alphabet
from inkrom.language.compile import compile_language
from inkrom.rom import container

DECLARATIONS = """
typedef struct { uint32_t count; uint8_t symbols[250]; uint8_t costs[256]; } Offer;
typedef struct { uint32_t state; int32_t cost; uint8_t written, spelled; } Move;
int open_language(void **language, uint8_t *memory, uint32_t *size, const inkrom_image *model,
                  const inkrom_options *options, uint32_t weight);
uint32_t language_moves(void *, uint32_t, const Offer *, int32_t, Move *, uint32_t);
int32_t language_end_cost(void *, uint32_t);
"""
SOURCE = """
#include "base/image.h"
#include "search/language.h"
int open_language(Language **language, uint8_t *memory, uint32_t *size, const Bytes *model,
                  const inkrom_options *options, uint32_t weight) {
    Arena arena = {memory, memory + *size, 0};
    Alphabet alphabet;
    inkrom_status status = alphabet_open(&alphabet, image_section(*model, TAG('A', 'L', 'P', 'H')));
    if (!status)
        status = language_open(language, &arena, *model, &alphabet, options, weight);
    *size = (uint32_t)(arena.next - memory);
    return status;
}
"""
IMPOSSIBLE = 0x10000000


@pytest.fixture(scope="session")
def alphabet():
    return Alphabet()


@pytest.fixture(scope="session")
def print_table():
    contexts = ["General.bigrammar", "Fields.bigrammar"]
    return {"contexts": contexts, "words": 27000, "letter_states": 64}


@pytest.fixture(scope="session")
def english(print_table, alphabet):
    return compile_language(print_table, Path(__file__).parent, alphabet)


@pytest.fixture
def compiled(tmp_path, alphabet):
    """`compiled({name: text})`: the sections for these sources, of which a.bigrammar is the top."""

    def compile_files(files, alphabet=alphabet, **table):
        for name, text in files.items():
            (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return compile_language({"contexts": ["a.bigrammar"], **table}, tmp_path, alphabet)

    return compile_files


@pytest.fixture(scope="session")
def target_language(c_harness):
    ffi, lib = c_harness(DECLARATIONS, SOURCE)

    class TargetLanguage:
        def __init__(self, sections, alphabet, context="general", weight=16, room=4096, **lists):
            self.kept = [ffi.new("char[]", context.encode()), ffi.new("uint64_t[]", 512)]
            options = ffi.new("inkrom_options *", {"context": self.kept[0]})
            for name, listed in lists.items():
                setattr(options, name, self.image(container.WORDS, listed)[0])
            model = self.image(container.MODEL, {"ALPH": alphabet.encode(), **sections})
            opened, size = ffi.new("void **"), ffi.new("uint32_t *", room)
            memory = ffi.cast("uint8_t *", self.kept[1])
            self.status = lib.open_language(opened, memory, size, model, options, weight)
            self.language = opened[0]

        def image(self, kind, sections):
            content = container.pack(kind, sections)
            self.kept.append(ffi.new("uint8_t[]", content))
            return ffi.new("inkrom_image *", (self.kept[-1], len(content)))

        def moves(self, state, offered, budget, capacity=1024):
            costs = bytes(offered.get(symbol, 255) for symbol in range(256))
            offer = ffi.new("Offer *", (len(offered), sorted(offered, key=offered.get), costs))
            moves = ffi.new("Move[]", capacity)
            count = lib.language_moves(self.language, state, offer, budget, moves, capacity)
            return [(m.state, m.cost, m.written, m.spelled) for m in moves[0:count]]

        def end_cost(self, state):
            cost = lib.language_end_cost(self.language, state)
            return None if cost == IMPOSSIBLE else cost

    return TargetLanguage
