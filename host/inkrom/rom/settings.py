"""A recipe's [settings]: the numbers that the target reads, in the order of its settings.h.

Costs are in sixteenths of a nat, weights in sixteenths, and lengths in sixty-fourths of a small
letter's height.
"""

import struct
from dataclasses import astuple, dataclass, field, fields
from typing import Any

from inkrom.rom.tables import within

SEGMENTS, FRAMES, BOTH = range(3)


def trained(default: int, low: int, high: int, *engines: str) -> Any:
    """A setting that shapes what the engines' nets see or say, so that their weights fix it."""
    return field(default=default, metadata={"range": (low, high), "engines": engines})


@dataclass(frozen=True)
class Settings:
    engine: int = within(SEGMENTS, SEGMENTS, BOTH)
    """What reads text: 0 the segment classifier, 1 the frame net, 2 both."""
    phrase_width: int = within(4, 0, 64)
    """The least width of a phrase, in letter heights. More makes a stream's text come later."""
    cut_width: int = trained(72, 0, 4096, "segments", "frames")
    """Strokes wider than this are cut where letters may join."""
    frame_step: int = trained(11, 4, 64, "frames")
    """Half the distance between frames."""
    states: int = trained(1, 1, 3, "frames")
    """The frame net's outputs for a character: 1 with a blank (CTC), or a chain of 3."""
    gate: int = within(-160, -4096, 0)
    """How far below the best way of cutting the ink a segment's may score. Higher is faster."""
    sigmoid_outputs: int = within(0, 0, 4096)
    """0 for softmax outputs. For sigmoids, 1 plus the cost of normalized output error's A."""
    beam: int = within(16, 1, 120)
    """Hypotheses kept at each place in the ink."""
    beam_cost: int = within(160, 1, 4096)
    """How much worse than the best a hypothesis may be."""
    offers: int = within(8, 1, 250)
    """Characters tried at each place."""
    offer_cost: int = within(128, 1, 254)
    """How much worse than the net's first choice a character may be, and still be tried."""
    lexicon_beam: int = within(64, 1, 480)
    """Hypotheses kept when the ink is one word of a lexicon. Over 120 takes more stack."""
    lexicon_beam_cost: int = within(320, 1, 4096)
    """How much worse than the best those may be."""
    language_weight: int = within(10, 0, 64)
    """The weight of the language model."""
    character_bonus: int = within(0, -512, 512)
    """Taken off the cost for each character, so that more of them are not punished."""
    word_bonus: int = within(0, -512, 512)
    """Taken off the cost for each word."""
    none_weight: int = within(0, -64, 64)
    """Credits a segment with the net's certainty that it is a character at all."""
    skip_cost: int = within(240, 0, 4096)
    """The cost of leaving a piece of ink unread."""
    mark_cost: int = within(16, 0, 254)
    """The cost of an accent."""
    space_weight: int = within(16, 0, 64)
    """The weight of the net's own opinion of a word break."""
    gap_weight: int = within(0, 0, 64)
    """The weight of the model of gaps between words."""
    height_weight: int = within(0, 0, 64)
    """The weight of each character's height: the papers' CharHeight."""
    pair_weight: int = within(0, 0, 64)
    """The weight of how neighbouring characters sit together: the papers' GeoContext."""
    second_opinion_weight: int = within(4, 0, 64)
    """The weight of the segment classifier, when both engines read."""
    confidence_bias: int = within(0, -512, 512)
    """A word's confidence is the sigmoid of this, and of the weighted confidence terms."""
    confidence_margin: int = within(8, -64, 64)
    """The weight, in a word's confidence, of its lead over its next spelling."""
    confidence_split: int = within(4, -64, 64)
    """The weight there of its lead over readings that break the words elsewhere."""
    confidence_cost: int = within(-16, -256, 256)
    """The weight there of its cost for each character."""
    capitals_cost: int = within(0, 0, 254)
    """The cost of a small letter after a run of capitals; a word that starts with another capital
    earns it."""
    reread_margin: int = within(0, 0, 4096)
    """The frame net reads a lexicon's word twice more if it leads the next by less than this."""
    joined_haste: int = within(0, 0, 16)
    """How much narrower a gap ends a phrase, as a weight on the joined writing before it."""
    frame_features: int = trained(0, 0, 1, "frames")
    """The version of the frame net's inputs. 1 adds the column of ink at the pen."""
    overlaid: int = trained(0, 0, 1, "segments")
    """1 if the classifier also learns, and so can read, letters written on top of one another."""
    page_strokes: int = within(0, 0, 4096)
    """How many strokes the page net lays out at a time. With 0, rules find the lines instead."""
    smooth_stairs: int = within(0, 0, 1)
    """Smooths ink whose points lie on a coarse grid."""
    context_weight: int = within(0, 0, 64)
    """Of word pairs. With 0, words are read one by one, and the next two settings are unused."""
    sentence_case: int = within(0, 0, 254)
    """What a capital earns at the start of a sentence, and a small letter costs there."""
    title_case: int = within(0, 0, 254)
    """What a word with a capital earns after another such word."""
    rivals: int = within(0, 0, 12)
    """Spellings of each word kept for its neighbours to choose from; at least 4 are."""
    faint_mark_cost: int = within(0, 0, 254)
    """The most that one of the language's accents, or the lack of one, can cost; 0 for no limit."""
    confidence_length: int = within(0, -64, 64)
    """Of a word's length in its confidence, up to 8 bytes."""
    gate_weight: int = within(0, 0, 64)
    """Of the gate's doubt, in skipping a segment once its rival has read well. Higher is faster."""
    small_room: int = within(0, 0, 1)
    """1 holds less ink and fewer readings at a time, to fit the smallest RAM."""
    lexicon_discount: int = within(0, 0, 512)
    """Taken off `character_bonus` with a lexicon, whose letters cost nothing in the language."""
    page_glance: int = within(0, 0, 1)
    """1 spares the page net an ink that is plainly tidy rows of writing, which is faster."""
    character_tilt: int = within(0, 0, 32)
    """A lone character is also read tilted each way by this many sixty-fourths of a radian."""

    def encode(self) -> bytes:
        values = astuple(self)
        return struct.pack(f">{len(values)}i", *values)

    @classmethod
    def decode(cls, section: bytes) -> "Settings":
        """A setting that the section lacks is 0."""
        count = len(fields(cls))
        return cls(*struct.unpack_from(f">{count}i", section.ljust(4 * count, b"\0")))


def trained_with(engine: str) -> list[str]:
    """The settings that weights for "segments" or "frames" fix."""
    return [each.name for each in fields(Settings) if engine in each.metadata.get("engines", ())]
