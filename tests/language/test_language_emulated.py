"""language_moves on the ARM610, under the calls that a beam search would make."""

import random
import struct
from pathlib import Path

import pytest

from inkrom.language.source import SHIPPED, Source
from inkrom.language.wordlist import compile_words, read_words
from inkrom.rom import container, elf, romfile
from inkrom.runtime.arm610.machine import Machine
from toolchain import native
from toolchain.arm610.build import link

BEAM, BEAM_COST = 16, 160

REPLAY = """
#include "base/image.h"
#include "search/language.h"
/* A step is an offer, a count of calls, and a state and a budget for each. */
uint32_t replay(const uint8_t *model_bytes, const uint8_t *lexicon, const uint32_t *steps,
                uint8_t *memory) {
    Bytes model = {model_bytes, word_at(model_bytes, 3)};
    inkrom_options options = {0};
    options.lexicon.bytes = lexicon;
    options.lexicon.size = lexicon ? word_at(lexicon, 3) : 0;
    Arena arena = {memory, memory + 600, 0};
    Alphabet alphabet;
    Language *language;
    Move *moves = (Move *)(memory + 600);
    if (alphabet_open(&alphabet, image_section(model, TAG('A', 'L', 'P', 'H'))) ||
        language_open(&language, &arena, model, &alphabet, &options, 16))
        return 0;
    uint32_t digest = 0;
    while (*steps) {
        const Offer *offer = (const Offer *)steps;
        steps += sizeof(Offer) / 4;
        for (uint32_t calls = *steps++; calls--; steps += 2)
            for (uint32_t i = language_moves(language, steps[0], offer, steps[1], moves, 256); i--;)
                digest += moves[i].state * 3 + moves[i].cost * 5 + moves[i].spelled;
    }
    return digest;
}
"""


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    path = tmp_path_factory.mktemp("replay") / "replay.c"
    path.write_text(REPLAY)
    names = ("search/language", "search/graph", "base/image", "base/alphabet")
    return link([path, *(native.ROOT / f"target/src/{name}.c" for name in names)], ["replay"])


def search(target, words, alphabet, most_offered):
    """Read noisy offers for `words`: the steps for `replay`, their digest, and the calls made."""
    rng, steps, digest, call_count = random.Random(3), b"", 0, 0
    rivals = [*range(26)] * 5 + [*range(26, 62)] + [alphabet.symbols[c] for c in ".,'-/()"]
    for word in words:
        beam = {0: 0}
        for character in word:
            # Two wrong cuts of the ink, then the right one; each may also start a word.
            for right in (False, False, True):
                picked = rng.sample(rivals, rng.randint(1, most_offered))
                offered = {symbol: rng.randrange(20, 130) for symbol in picked[right:]}
                offered |= {alphabet.symbols[character]: rng.randrange(16)} if right else {}
                starts = {0: min(beam.values()) + rng.randrange(40, 120)} | beam
                limit, calls, reached = min(beam.values()) + 60 + BEAM_COST, [], {}
                for state, paid in sorted(starts.items(), key=lambda pair: pair[1]):
                    if paid <= limit:
                        calls += [state, limit - paid]
                        for after, cost, _, spelled in target.moves(state, offered, limit - paid):
                            digest += after * 3 + cost * 5 + spelled
                            reached[after] = min(reached.get(after, limit), paid + cost)
                        limit = min([limit, *(cost + BEAM_COST for cost in reached.values())])
                order = bytes(sorted(offered, key=offered.get))
                costs = bytes(offered.get(symbol, 255) for symbol in range(256))
                steps += struct.pack(">I250s258s", len(order), order, costs)
                steps += struct.pack(f">{1 + len(calls)}I", len(calls) // 2, *calls)
                call_count += len(calls) // 2
            beam = dict(sorted(reached.items(), key=lambda pair: pair[1])[:BEAM]) or beam
    return steps + bytes(4), digest % 2**32, call_count


@pytest.mark.parametrize(("listed", "most_offered"), [(0, 8), (1000, 60), (90000, 60)])
def test_same_moves_as_native(program, english, alphabet, target_language, listed, most_offered):
    """`pytest -s` prints the cycles in docs/reference/language.md."""
    counts, rng = read_words(Source.read(SHIPPED / "WordList.dict.xz"), alphabet), random.Random(4)
    listing = rng.sample(list(counts), listed)
    lists = {"lexicon": compile_words(listing, alphabet)} if listed else {}
    words = listing[:60] or rng.choices(list(counts), list(counts.values()), k=100)
    target = target_language(english, alphabet, **lists)
    steps, digest, calls = search(target, words, alphabet, most_offered)

    machine = Machine(romfile.parse_rom(romfile.pack(program, bytes(16)), Path("replay.rom")), 10)
    (entry,) = (f.address for f in elf.functions(program) if f.name == "replay")
    model = container.pack(container.MODEL, {"ALPH": alphabet.encode(), **english})
    lexicon = listed and machine.place("lexicon", container.pack(container.WORDS, lists["lexicon"]))
    images = machine.place("model", model), lexicon

    def run(steps):
        memory = machine.place("memory", bytes(600 + 12 * 256), writable=True)
        return machine.call(entry, *images, machine.place("steps", steps), memory)

    whole, opening = run(steps), run(bytes(4))
    assert whole.value == digest
    cycles, written = whole.cycles - opening.cycles, len("".join(words))
    print(f"\n| {listed} | {most_offered} | {cycles // calls} | {cycles // written} |")
