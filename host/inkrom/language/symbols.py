"""The dictionaries that every alphabet has: any one symbol, and any string of symbols."""

from inkrom.language.alphabet import DIGIT, LOWER, OTHER, UPPER, Alphabet, kind_of, split_mark
from inkrom.language.automaton import Automaton, cost_of

PRIORS = {"kind_change": 0.03, "accent": 0.01}

# Beside the state after each kind. A capital may still head small letters; signs come in runs; and
# a letter after a sign is often a variable, with another sign to follow.
_START, _CAPITAL, _SIGNS, _VARIABLE = range(4, 8)
_AFTER = {
    UPPER: dict.fromkeys((_START, OTHER, _SIGNS, LOWER), _CAPITAL),
    OTHER: dict.fromkeys((OTHER, _SIGNS), _SIGNS),
    LOWER: dict.fromkeys((OTHER, _SIGNS), _VARIABLE),
}
_STOP = -1
_COMMON_PUNCTUATION = dict.fromkeys(".,-/", 2.0)


def one_symbol(alphabet: Alphabet) -> Automaton:
    """No symbol is favoured and none is charged, as with the words of a lexicon."""
    return Automaton([dict.fromkeys(range(len(alphabet.characters)), (0, 1)), {}], [None, 0])


def any_symbols(alphabet: Alphabet, change: float, accent: float) -> Automaton:
    """Runs of one kind are cheap. `change` weighs a step between cases, or letters and digits."""
    following = {
        # A string that starts with a letter or a digit mostly has a dictionary of its own.
        _START: {LOWER: 0.08, UPPER: 0.08, DIGIT: 0.05, OTHER: 0.79},
        LOWER: {LOWER: 0.7, UPPER: change / 2, DIGIT: change, OTHER: 0.1, _STOP: 0.18},
        _CAPITAL: {LOWER: 0.25, UPPER: 0.35, DIGIT: 3 * change, OTHER: 0.12, _STOP: 0.2},
        UPPER: {LOWER: change / 2, UPPER: 0.65, DIGIT: 2 * change, OTHER: 0.1, _STOP: 0.2},
        DIGIT: {LOWER: change, UPPER: 2 * change, DIGIT: 0.55, OTHER: 0.16, _STOP: 0.22},
        OTHER: {LOWER: 0.18, UPPER: 0.12, DIGIT: 0.15, OTHER: 0.25, _STOP: 0.3},
        _SIGNS: {LOWER: 0.1, UPPER: 0.05, DIGIT: 0.1, OTHER: 0.55, _STOP: 0.2},
        _VARIABLE: {LOWER: 0.45, UPPER: change / 2, DIGIT: change, OTHER: 0.3, _STOP: 0.2},
    }
    kinds = [kind_of(character) for character in alphabet.characters]
    weights = [
        accent if split_mark(character)[1] else _COMMON_PUNCTUATION.get(character, 1.0)
        for character in alphabet.characters
    ]
    totals = dict.fromkeys(kinds, 1e-9)
    for kind, weight in zip(kinds, weights, strict=True):
        totals[kind] += weight
    numbers = {state: number for number, state in enumerate(following)}
    automaton = Automaton([], [])
    for state, chances in following.items():
        total = sum(chances.get(kind, 0) for kind in (*totals, _STOP))
        arcs = {}
        for symbol, kind in enumerate(kinds):
            after = _AFTER.get(kind, {}).get(state, kind)
            # Rounded apart, so that a kind's symbols share a column of the table.
            cost = cost_of(chances[kind] / total) + cost_of(weights[symbol] / totals[kind])
            arcs[symbol] = cost, numbers[after]
        automaton.arcs.append(arcs)
        automaton.ends.append(cost_of(chances[_STOP] / total) if _STOP in chances else None)
    return automaton
