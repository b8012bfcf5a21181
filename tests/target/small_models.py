"""Models with random nets and a small language: quick to run, and they take every path."""

import struct

import numpy as np

from inkrom.language.alphabet import Alphabet
from inkrom.language.compile import compile_language
from inkrom.rom import container
from inkrom.rom.nets import BLOCK, IntegerLayer, IntegerNet, Source
from inkrom.rom.settings import BOTH, FRAMES, Settings
from inkrom.runtime.library import lib
from inkrom.train.inks import FRAME_WIDTH, GATE_WIDTH, SEGMENT_WIDTH
from inkrom.train.pages.trainer import JOINS

SMALL = Alphabet("abceAE01.é")
LARGEST = Alphabet(SMALL.characters + "😀€" + "".join(map(chr, range(0x4E00, 0x4EEE))))

LANGUAGE = {
    "small.bigrammar": """
        BiGrammar general
        [Small.dict .6 .8 1. Stop.lang .2] [User.dict .1 1. 1.] [Small.letters .1 1. 1.]
        [Digits.lang .1 1. 1.] [Symbols.any .1 1. 1.] [Stop.lang 0. 1. 1.]
        BiGrammar number [Digits.lang 1. 1. 1.]
    """,
    "Digits.lang": 'number = [01]+ ("." [01]+)?',
    "Stop.lang": 'stop = "."',
}

VARIANTS = {
    "segments": (SMALL, Settings(gap_weight=8, height_weight=8, pair_weight=8, none_weight=4)),
    "sigmoids": (
        SMALL,
        Settings(sigmoid_outputs=20, beam=3, lexicon_beam=5, cut_width=0, character_tilt=32),
    ),
    "frames": (
        SMALL,
        Settings(engine=FRAMES, beam=6, lexicon_beam=12, reread_margin=128, joined_haste=4),
    ),
    "states": (
        SMALL,
        Settings(engine=FRAMES, states=3, beam=6, lexicon_beam=200, reread_margin=64),
    ),
    "both": (SMALL, Settings(engine=BOTH, beam=4, lexicon_beam=8, frame_step=24)),
    "pages": (
        SMALL,
        Settings(engine=FRAMES, beam=4, page_strokes=64, page_glance=1, smooth_stairs=1),
    ),
    "largest": (LARGEST, Settings(beam=4, lexicon_beam=8, pair_weight=4)),
}


def random_words(alphabet, count, rng):
    letters = list(alphabet.characters[:60])
    words = {"".join(rng.choice(letters, rng.integers(1, 7))) for _ in range(count)}
    return sorted(words)


def random_layer(sources, units, rng, stride=1):
    inputs = sum(source.size for source in sources)
    units += -units % BLOCK
    weights = rng.integers(-128, 128, (inputs, units)).astype(np.int8)
    scales = rng.integers(-2000, 2000, units), rng.integers(20, 128, units)
    return IntegerLayer(sources, weights, *scales, shift=12, stride=stride)


def random_net(inputs, outputs, rng, taps=(0,), stride=1):
    first = [Source(0, tap, max(inputs - 96, 0), min(inputs, 96)) for tap in taps]
    second = [Source(1, 2 * tap, 0, BLOCK) for tap in taps]
    layers = [random_layer(first, BLOCK, rng, stride), random_layer(second, outputs, rng)]
    return IntegerNet(inputs, bytes(range(17)), layers)


def small_model(variant, folder):
    alphabet, settings = VARIANTS[variant]
    rng = np.random.default_rng(0)
    files = LANGUAGE | {"Small.dict": "\n".join(random_words(alphabet, 300, rng))}
    for name, text in files.items():
        (folder / name).write_text(text, "utf-8")
    outputs = 3 * len(alphabet.bases) if settings.states == 3 else alphabet.output_count
    sections = {"SETS": settings.encode(), "ALPH": alphabet.encode()}
    if settings.states == 1:
        sections["SNET"] = random_net(SEGMENT_WIDTH, outputs, rng).encode()
        sections["GATE"] = random_net(GATE_WIDTH, 1, rng).encode()
        figures = rng.bytes(24 + 8 * len(alphabet.characters))
        sections["GEOM"] = struct.pack(">3i", 96, 0, -80) + figures
    if settings.engine:
        sections["FNET"] = random_net(FRAME_WIDTH, outputs, rng, (-1, 0, 1), 2).encode()
    if settings.page_strokes:
        sections["PNET"] = random_net(lib.train_stroke_width(), JOINS + 1, rng, (-1, 0, 1)).encode()
    table = {"contexts": ["small.bigrammar"], "letter_states": 4}
    return container.pack(container.MODEL, sections | compile_language(table, folder, alphabet))
