"""A lone character read at three tilts, against three readings of ink that NumPy turned."""

import string
from dataclasses import replace
from itertools import combinations

import numpy as np

from inkrom.corpus.synthetic import write
from inkrom.rom import container
from inkrom.rom.lone import lone_model
from inkrom.rom.settings import Settings
from inkrom.runtime.backend import Options
from inkrom.runtime.native import NativeBackend
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup

TILT = 20
RIVALS = "1lI7"
"""No more than a result lists."""


def engine(tilt):
    model = lone_model(Setup("print").sections, RIVALS)
    settings = replace(Settings.decode(model["SETS"]), character_tilt=tilt)
    image = container.pack(container.MODEL, model | {"SETS": settings.encode()})
    return NativeBackend(image, Options())


def costs(reader, ink, angle=0):
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    turned = replace(ink, strokes=[stroke[:, :2] @ turn for stroke in ink.strokes])
    (word,) = reader.recognize(ScaledInk(turned).raw).words
    found = np.array([reading.cost for reading in sorted(word.readings, key=lambda r: r.text)])
    return found - found.mean()


def test_the_costs_are_the_mean_of_three_looks():
    once, thrice = engine(0), engine(TILT)
    inks = [write(character) for character in string.ascii_letters]
    looks = np.array([[costs(once, ink, n * TILT / 64) for ink in inks] for n in (0, -1, 1)])
    found = np.array([costs(thrice, ink) for ink in inks])
    # The engine turns its own coarse points, so it agrees only roughly; but with no fewer looks.
    fewer = [list(some) for count in (1, 2) for some in combinations(range(3), count)]
    apart = [(found - looks[some].mean(axis=0)).std() for some in fewer]
    assert (found - looks.mean(axis=0)).std() < min(apart)
