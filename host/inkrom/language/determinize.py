"""From an expression to a deterministic automaton with probabilities.

Exact weighted determinization need not end. So the subset construction ignores the weights, and
each arc then gets its share of the probability that flows through its state. The strings are
exactly the expression's; their probabilities are the closest that those states can give.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from inkrom.errors import InkromError
from inkrom.language.automaton import Automaton, cost_of
from inkrom.language.grammar import Chain, Characters, Choice, Expression

MAX_POSITIONS = 20_000
MAX_STATES = 4096
_SETTLED = 1e-9

Chances = dict[int, float]


class _TooLargeError(Exception):
    pass


@dataclass
class _Fragment:
    empty: float
    first: Chances
    last: Chances


def _add(into: Chances, chances: Chances, factor: float) -> None:
    if factor:
        for position, chance in chances.items():
            into[position] = into.get(position, 0.0) + chance * factor


class _Positions:
    """Glushkov's automaton: a state for each character of the expression, after state 0."""

    def __init__(self, expression: Expression) -> None:
        self.symbols: list[tuple[int, ...]] = [()]
        self.follow: list[Chances] = [{}]
        self._visits = 0
        whole = self._fragment(expression)
        self.follow[0], self.last = whole.first, whole.last
        self._drop_dead_ends()

    def _fragment(self, expression: Expression) -> _Fragment:
        self._visits += 1
        if self._visits > 4 * MAX_POSITIONS or len(self.symbols) > MAX_POSITIONS:
            raise _TooLargeError
        if isinstance(expression, Characters):
            position = len(self.symbols)
            self.symbols.append(expression.symbols)
            self.follow.append({})
            return _Fragment(0.0, {position: 1.0}, {position: 1.0})
        if isinstance(expression, Chain):
            whole = _Fragment(1.0, {}, {})
            for part in map(self._fragment, expression.parts):
                self._join(whole.last, part.first, 1.0)
                _add(whole.first, part.first, whole.empty)
                _add(part.last, whole.last, part.empty)
                whole = _Fragment(whole.empty * part.empty, whole.first, part.last)
            return whole
        whole = _Fragment(0.0, {}, {})
        if isinstance(expression, Choice):
            for chance, option in expression.options:
                part = self._fragment(option)
                whole.empty += chance * part.empty
                _add(whole.first, part.first, chance)
                _add(whole.last, part.last, 1.0)
            return whole
        body, again = self._fragment(expression.body), expression.again
        empty_rounds = 1 / (1 - again * body.empty)
        self._join(body.last, body.first, again * empty_rounds)
        _add(whole.first, body.first, empty_rounds)
        _add(whole.last, body.last, (1 - again) * empty_rounds)
        whole.empty = body.empty * (1 - again) * empty_rounds
        return whole

    def _join(self, last: Chances, first: Chances, factor: float) -> None:
        for position, chance in last.items():
            _add(self.follow[position], first, chance * factor)

    def _drop_dead_ends(self) -> None:
        """Characters that the alphabet lacks leave positions from which no string ends."""
        before = defaultdict(list)
        for position, follow in enumerate(self.follow):
            for after in follow:
                before[after].append(position)
        alive: set[int] = set()
        pending = list(self.last)
        while pending:
            position = pending.pop()
            if position not in alive and self.symbols[position]:
                alive.add(position)
                pending += before[position]
        self.follow = [{p: c for p, c in follow.items() if p in alive} for follow in self.follow]


def determinize(expression: Expression, name: str) -> Automaton:
    """The empty string is left out: a dictionary is entered by reading a character."""
    try:
        positions = _Positions(expression)
        subsets, targets = _subsets(positions)
    except (_TooLargeError, RecursionError):
        raise InkromError(
            f"{name}: the grammar is too large (over {MAX_POSITIONS} characters or "
            f"{MAX_STATES} states); a list of words belongs in a .dict file"
        ) from None
    arcs, ends = [], []
    for visits, by_symbol in zip(_visits(positions, subsets, targets), targets, strict=True):
        flows = dict.fromkeys(by_symbol, 0.0)
        for position, count in visits.items():
            for after, chance in positions.follow[position].items():
                for symbol in positions.symbols[after]:
                    flows[symbol] += count * chance / len(positions.symbols[after])
        stops = [count * positions.last[p] for p, count in visits.items() if p in positions.last]
        total = sum(flows.values()) + sum(stops) or 1.0
        arcs.append({s: (cost_of(flows[s] / total), to) for s, to in by_symbol.items()})
        ends.append(cost_of(sum(stops) / total) if stops else None)
    return Automaton(arcs, ends).minimized()


def _subsets(positions: _Positions) -> tuple[list[tuple[int, ...]], list[dict[int, int]]]:
    """Each state's positions, and its next state by symbol."""
    subsets: list[tuple[int, ...]] = [(0,)]
    numbers = {subsets[0]: 0}
    targets: list[dict[int, int]] = []
    for subset in subsets:
        reached = defaultdict(list)
        for after in sorted({after for position in subset for after in positions.follow[position]}):
            for symbol in positions.symbols[after]:
                reached[symbol].append(after)
        targets.append({})
        for symbol in sorted(reached):
            target = tuple(reached[symbol])
            if target not in numbers:
                numbers[target] = len(subsets)
                subsets.append(target)
            targets[-1][symbol] = numbers[target]
        if len(subsets) > MAX_STATES:
            raise _TooLargeError
    return subsets, targets


def _visits(
    positions: _Positions, subsets: list[tuple[int, ...]], targets: list[dict[int, int]]
) -> list[Chances]:
    """How often a random string is at each position of each state."""
    pairs = [(state, position) for state, subset in enumerate(subsets) for position in subset]
    numbers = {pair: number for number, pair in enumerate(pairs)}
    steps: dict[tuple[int, int], float] = defaultdict(float)
    for number, (state, position) in enumerate(pairs):
        for after, chance in positions.follow[position].items():
            for symbol in positions.symbols[after]:
                step = number, numbers[targets[state][symbol], after]
                steps[step] += chance / len(positions.symbols[after])
    origins, ends = np.array(list(steps), dtype=np.intp).reshape(-1, 2).T
    chances = np.array(list(steps.values()))
    flow = np.zeros(len(pairs))
    flow[0] = 1
    visits = flow.copy()
    for _ in range(MAX_POSITIONS):
        flow[:] = np.bincount(ends, flow[origins] * chances, len(pairs))
        visits += flow
        if (flow <= _SETTLED * visits).all():
            break
    return [
        {position: float(visits[numbers[state, position]]) for position in subset}
        for state, subset in enumerate(subsets)
    ]
