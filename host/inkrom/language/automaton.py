"""Weighted deterministic automata, and the tables that hold them in an image."""

import math
import struct
from dataclasses import dataclass

NAT = 16
"""Costs are negative log probabilities, in sixteenths of a nat."""
NO_ARC = 255
MAX_COST = 254
GRAPH_HEAD = struct.Struct(">5I")  # cell size, entry cost, root, limit, layout


def cost_of(probability: float) -> int:
    return max(0, round(-NAT * math.log(max(probability, 1e-300))))


@dataclass(frozen=True)
class Automaton:
    """State 0 is the root."""

    arcs: list[dict[int, tuple[int, int]]]
    """For each state, the cost and the next state by symbol."""
    ends: list[int | None]
    """For each state, the cost of stopping there."""

    def minimized(self) -> "Automaton":
        """Merge the states that no string tells apart, by refining a partition."""
        blocks = [0] * len(self.arcs)
        ordered = [sorted(arcs.items()) for arcs in self.arcs]
        while True:
            numbers: dict[object, int] = {}
            refined = [
                numbers.setdefault(
                    (end, *((symbol, cost, blocks[to]) for symbol, (cost, to) in arcs)),
                    len(numbers),
                )
                for end, arcs in zip(self.ends, ordered, strict=True)
            ]
            if refined == blocks:
                break
            blocks = refined
        members = {block: state for state, block in enumerate(blocks)}.values()
        return Automaton(
            [{s: (cost, blocks[to]) for s, (cost, to) in ordered[state]} for state in members],
            [self.ends[state] for state in members],
        )

    def encode(self) -> bytes:
        """A row for each state. Symbols whose costs differ by a constant share a column."""
        used = {symbol for arcs in self.arcs for symbol in arcs}
        symbols = range(min(used, default=0), max(used, default=-1) + 1)
        target_size = 1 if len(self.arcs) <= 256 else 2
        columns: dict[tuple[bytes, ...], int] = {}
        by_symbol = bytearray()
        for symbol in symbols:
            found = [arcs.get(symbol) for arcs in self.arcs]
            shared = min(MAX_COST, min((arc[0] for arc in found if arc), default=0))
            column = tuple(
                bytes([min(arc[0] - shared, MAX_COST)]) + arc[1].to_bytes(target_size)
                if arc
                else bytes([NO_ARC]) + bytes(target_size)
                for arc in found
            )
            number = columns.setdefault(column, len(columns)) if symbol in used else NO_ARC
            by_symbol += bytes([number, shared])
        ends = (bytes([NO_ARC if end is None else min(end, MAX_COST)]) for end in self.ends)
        rows = b"".join(b"".join(row) for row in zip(ends, *columns, strict=True))
        layout = symbols.start << 16 | len(symbols) << 8 | len(columns)
        return GRAPH_HEAD.pack(1 + target_size, 0, 0, len(self.arcs), layout) + by_symbol + rows
