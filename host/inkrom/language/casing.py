"""The letter-case model: a small automaton that runs beside a dictionary's graph."""

from collections.abc import Mapping

from inkrom.language.alphabet import LOWER, UPPER
from inkrom.language.automaton import MAX_COST, cost_of

PRIORS = {
    "capitalized": 0.10,
    "all_caps": 0.03,
    "lowered": 0.03,
    "mixed_case": 0.004,
    "user_raised": 1.0,
    "wordlike_capitalized": 0.45,
    "wordlike_all_caps": 0.15,
    "lexicon_case": 0.5,
    "lexicon_mixed_case": 0.05,
}

EXACT, WORD_LIST, WORDLIKE, LEXICON = 0, 1, 6, 11
"""The first state for each kind of dictionary."""
STATES, ROW_SIZE = 16, 16
SWAPPED = 4
"""Added to a written symbol's kind where the graph has it in the other case."""

_START, _SMALL, _RAISED, _NAME, _CAPS = range(5)
WITHIN_WORD = WORD_LIST + _SMALL
"""For the later parts of a compound, where a listed capital is written small."""
USER_WORDS = WORDLIKE + _NAME
"""Starts a user's own word. The wordlike graph lists no capital, so never reaches this state."""


def encode_case_model(priors: Mapping[str, float]) -> bytes:
    mixed, differs = priors["mixed_case"], priors["lexicon_case"]
    listed = _shares(priors["capitalized"], priors["all_caps"])
    wordlike = _shares(priors["wordlike_capitalized"], priors["wordlike_all_caps"])
    model = bytearray(
        bytes(ROW_SIZE)
        + _rows(WORD_LIST, *listed, priors["lowered"], mixed)
        + _rows(WORDLIKE, *wordlike, 1.0, mixed)
        + _rows(LEXICON, 1.0, differs, 1.0, 1.0, differs, priors["lexicon_mixed_case"])
    )
    share = priors["user_raised"]
    own = _shares(share * priors["capitalized"], share * priors["all_caps"])
    start = _rows(WORD_LIST, *own, priors["lowered"], mixed)[:ROW_SIZE]
    model[USER_WORDS * ROW_SIZE : (USER_WORDS + 1) * ROW_SIZE] = start
    return bytes(model)


def _shares(capitalized: float, all_caps: float) -> tuple[float, float, float, float]:
    raised = max(capitalized + all_caps, 1e-9)
    return 1 - raised, raised, capitalized / raised, all_caps / raised


def _rows(
    first: int,
    small: float,
    raised: float,
    then_small: float,
    then_raised: float,
    lowered: float,
    mixed: float,
) -> bytes:
    """`small` and `raised` are a first letter's chances; `then_...` the second's after `raised`."""
    # A small letter as listed, a small letter raised, a capital as listed, a capital lowered.
    steps = {
        _START: ((small, _SMALL), (raised, _RAISED), (1, _NAME), (lowered, _SMALL)),
        _SMALL: ((1, _SMALL), (mixed, _RAISED), (1, _NAME), (1, _SMALL)),
        _RAISED: ((then_small, _SMALL), (then_raised, _CAPS), (1, _NAME), (mixed, _SMALL)),
        _NAME: ((1, _SMALL), (raised * then_raised, _CAPS), (1, _NAME), (lowered, _SMALL)),
        _CAPS: ((mixed, _SMALL), (1, _CAPS), (1, _CAPS), (mixed, _SMALL)),
    }
    rows = bytearray()
    for state, (as_small, as_raised, as_capital, as_lowered) in steps.items():
        events = {
            LOWER: as_small,
            # The wordlike graph has no case of its own, so every capital is a raised letter.
            UPPER: as_raised if first == WORDLIKE else as_capital,
            UPPER + SWAPPED: as_raised,
            LOWER + SWAPPED: as_lowered,
        }
        for event in range(2 * SWAPPED):
            chance, after = events.get(event, (1, state))
            rows += bytes([min(cost_of(chance), MAX_COST), first + after])
    return bytes(rows)
