"""Word lists as minimal acyclic graphs, with each word's cost pushed toward its start.

Exact costs would stop words from sharing their endings. So only common prefixes keep nodes of
their own. The rest merge by spelling alone, and a merged node takes the average of its words'
endings. Costs are then rounded, more coarsely where less probability passes.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from inkrom.language.automaton import MAX_COST, NAT

END = 253
"""The label of the arc that ends a word. It comes first, and its target is NOWHERE."""
NOWHERE = -1

_OWN_NODE = 2e-4  # prefixes likelier than this are not averaged with others
_STEPS = ((1e-3, 8), (3e-5, 16), (0.0, 32))  # an arc's probability, and its costs' step

Arc = tuple[int, int, int]  # label, cost, target
_Shape = tuple[tuple[int, int], ...]  # a node's labels and targets


@dataclass(frozen=True)
class WordGraph:
    nodes: list[tuple[Arc, ...]]
    """Targets come before their sources, so the root is last."""
    traffic: list[float]
    """The probability that a word passes through each node."""
    entry_cost: int
    """The likeliest word's cost. The arcs hold what the others cost beyond it."""


def build_word_graph(counts: Mapping[bytes, float]) -> WordGraph:
    """`counts` holds at least one word, spelled in symbols."""
    if len(set(counts.values())) == 1:
        shapes, flows = _merge_endings(counts, own_node=math.inf)
        nodes = [tuple([(label, 0, target) for label, target in shape]) for shape in shapes]
        return WordGraph(nodes, list(map(sum, flows)), round(NAT * math.log(len(counts))))
    return _minimized(_with_costs(*_merge_endings(counts, _OWN_NODE)))


def _merge_endings(
    counts: Mapping[bytes, float], own_node: float
) -> tuple[list[_Shape], list[list[float]]]:
    """The nodes, and the probability that flows along each of their arcs.

    In sorted order, a node is complete once a word leaves its prefix, and can then be merged.
    """
    total = math.fsum(counts.values())
    shapes: list[_Shape] = []
    flows: list[list[float]] = []
    numbers: dict[_Shape, int] = {}
    path: list[tuple[list[tuple[int, int]], list[float]]] = [([], [])]
    previous = b""
    for word in [*sorted(counts), b""]:
        shared, most = 0, min(len(word), len(previous))
        while shared < most and word[shared] == previous[shared]:
            shared += 1
        for label in previous[shared:][::-1]:
            arcs, flow = path.pop()
            shape, traffic = tuple(arcs), sum(flow)
            own = traffic > own_node and len(shape) > 1
            number = len(shapes) if own else numbers.setdefault(shape, len(shapes))
            if number == len(shapes):
                shapes.append(shape)
                flows.append(flow)
            elif len(flow) == 1:
                flows[number][0] += traffic
            else:
                flows[number] = [a + b for a, b in zip(flows[number], flow, strict=True)]
            path[-1][0].append((label, number))
            path[-1][1].append(traffic)
        if word:
            path += [([], []) for _ in range(len(word) - shared - 1)]
            path.append(([(END, NOWHERE)], [counts[word] / total]))
        previous = word
    return [*shapes, tuple(path[0][0])], [*flows, path[0][1]]


def _with_costs(shapes: list[_Shape], flows: list[list[float]]) -> WordGraph:
    traffic = list(map(sum, flows))
    cheapest = [0.0] * (len(shapes) + 1)  # from each node to an end; the extra one is NOWHERE
    onward = []
    for node, shape in enumerate(shapes):
        onward.append(
            [
                NAT * math.log(traffic[node] / flow) + cheapest[target]
                for (_, target), flow in zip(shape, flows[node], strict=True)
            ]
        )
        cheapest[node] = min(onward[node])

    # What rounding leaves unpaid on the way to a node is added to its arcs.
    unpaid = [0.0] * (len(shapes) + 1)
    nodes: list[tuple[Arc, ...]] = [()] * len(shapes)
    for node in reversed(range(len(shapes))):
        arcs = []
        for (label, target), flow, ahead in zip(
            shapes[node], flows[node], onward[node], strict=True
        ):
            due = ahead - cheapest[node] + unpaid[node] / traffic[node]
            cost = 0 if ahead == cheapest[node] else _rounded(due, flow)
            unpaid[target] += flow * (due - cost)
            arcs.append((label, cost, target))
        nodes[node] = tuple(arcs)
    return WordGraph(nodes, traffic, round(cheapest[len(shapes) - 1]))


def _rounded(cost: float, flow: float) -> int:
    step = next(step for least, step in _STEPS if flow >= least)
    return min(max(0, round(cost / step)), MAX_COST // step) * step


def _minimized(graph: WordGraph) -> WordGraph:
    """Merge the nodes that rounding made equal."""
    numbers: dict[tuple[Arc, ...], int] = {}
    merged = {NOWHERE: NOWHERE}
    traffic = [0.0] * len(graph.nodes)
    for node, arcs in enumerate(graph.nodes):
        renamed = tuple([(label, cost, merged[target]) for label, cost, target in arcs])
        merged[node] = numbers.setdefault(renamed, len(numbers))
        traffic[merged[node]] += graph.traffic[node]
    return WordGraph(list(numbers), traffic[: len(numbers)], graph.entry_cost)
