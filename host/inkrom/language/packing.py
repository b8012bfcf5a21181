"""Word graphs as byte code, at about two bytes an arc.

The code is written backwards, targets first, and a node's address is its distance from the end.
So every pointer is known when it is written, and a node falls through to its last new target.
"""

from collections import Counter

from inkrom.language.alphabet import Alphabet
from inkrom.language.automaton import GRAPH_HEAD, NO_ARC
from inkrom.language.forms import (
    ABSOLUTE,
    BUILT_IN_TARGETS,
    COST_FOLLOWS,
    FOLLOWS,
    FORM_SIZE,
    INDEX,
    MAX_FORMS,
    POPULAR,
    RELATIVE,
    Form,
    choose_forms,
)
from inkrom.language.wordgraph import END, NOWHERE, Arc, WordGraph

MAX_SIZE = (1 << 23) - 1
_POPULAR_TARGETS = 256
_POPULAR_FROM = 5  # references; fewer do not repay an entry in the table
_OVERRUN = 12
_INDEXED_ARCS, _INDEXED_TRAFFIC = 10, 0.015  # a node this wide and busy gets an index
_HASTE = 200  # bytes to spend on skipping an arc quickly, in a node that every word passes
_SMALL_BRANCH = 40  # arcs

_POINTERS = [(POPULAR, 1), (ABSOLUTE, 2), (ABSOLUTE, 3), (RELATIVE, 1), (RELATIVE, 2)]
_REQUIRED = [
    Form(FOLLOWS, COST_FOLLOWS, True, RELATIVE, 0),
    *(Form(FOLLOWS, COST_FOLLOWS, last, *p) for last in (False, True) for p in _POINTERS),
    *(Form(END, COST_FOLLOWS, last, ABSOLUTE, 0) for last in (False, True)),
    *(Form(INDEX, 0, last, ABSOLUTE, 2) for last in (False, True)),
]

_Key = tuple[int, int, bool, int, int, int]  # an arc's most exact Form, as a quicker plain tuple


def pack_graph(graph: WordGraph, alphabet: Alphabet) -> bytes:
    """The graph's bytes. The section that holds them ends with `slack`."""
    order, popular = _arrange(graph)
    # Pointers' sizes depend on the forms, and the best forms on the pointers: guess, then choose.
    draft = _Writer(graph, order, popular, None)
    uses = {Form(*key): (n, round(_HASTE * traffic)) for key, (n, traffic) in draft.uses.items()}
    forms = choose_forms(uses, _REQUIRED)
    writer = _Writer(graph, order, popular, forms)
    form_table = b"".join(form.encode(alphabet) for form in forms)
    targets = b"".join((writer.addresses[node] & 0xFFFF).to_bytes(2) for node in popular)
    body = form_table + targets + b"".join(reversed(writer.pieces))
    root, limit = writer.addresses[-1], GRAPH_HEAD.size + len(body)
    layout = GRAPH_HEAD.size + len(form_table)
    return GRAPH_HEAD.pack(0, graph.entry_cost, root, limit, layout) + body


def slack(last_graph: bytes) -> bytes:
    """Zeros that keep any first byte, popular target or arc in bounds, with no check for each."""
    layout = GRAPH_HEAD.unpack_from(last_graph)[-1]
    reach = max(GRAPH_HEAD.size + MAX_FORMS * FORM_SIZE, layout + 2 * _POPULAR_TARGETS)
    return bytes(max(_OVERRUN, reach - len(last_graph)))


def _arrange(graph: WordGraph) -> tuple[list[int], list[int]]:
    """The order to write the nodes in, and the popular targets."""
    references = Counter([target for arcs in graph.nodes for _, _, target in arcs])
    del references[NOWHERE]
    popular = [n for n, uses in references.most_common(_POPULAR_TARGETS) if uses >= _POPULAR_FROM]
    bulk: list[int] = []  # the arcs that only this node leads to
    for arcs in graph.nodes:
        bulk.append(len(arcs) + sum([bulk[t] for _, _, t in arcs if references.get(t) == 1]))
    order: list[int] = []
    placed = {NOWHERE}

    def place(node: int) -> None:
        placed.add(node)
        # Small branches go nearest, where one byte reaches them. Letting an arc without a cost
        # be the one that falls through leaves fewer forms to provide.
        branches = [
            (bulk[target] > _SMALL_BRANCH, cost > 0, bulk[target], target)
            for _, cost, target in graph.nodes[node]
            if target not in placed
        ]
        for *_, target in sorted(branches, reverse=True):
            if target not in placed:
                place(target)
        order.append(node)

    for node in (*popular, len(graph.nodes) - 1):
        if node not in placed:
            place(node)
    return order, popular


def _indexed_labels(arcs: tuple[Arc, ...]) -> range:
    """The run of labels in which arcs most outnumber gaps."""
    labels = [label for label, _, _ in arcs if label != END]
    spans = ((i, j) for i in range(len(labels)) for j in range(i, len(labels)))
    i, j = max(spans, key=lambda s: 3 * (s[1] - s[0]) - (labels[s[1]] - labels[s[0]]))
    return range(labels[i], labels[j] + 1) if j - i + 1 >= _INDEXED_ARCS else range(0)


class _Writer:
    """One pass over the nodes. Without `forms`, it counts arcs as if each had its ideal form."""

    def __init__(
        self, graph: WordGraph, order: list[int], popular: list[int], forms: list[Form] | None
    ) -> None:
        self.codes = {form: code for code, form in enumerate(forms or ())}
        self.ranks = {node: rank for rank, node in enumerate(popular)}
        self.addresses = [0] * len(graph.nodes)
        self.pieces: list[bytes] = []
        self.size = 0
        self.uses: dict[_Key, tuple[int, float]] = {}  # how many arcs, and their nodes' traffic
        self._traffic = 0.0
        self._starts: dict[_Key, tuple[bytes, int]] = {}
        previous = NOWHERE
        for node in order:
            self._traffic = graph.traffic[node]
            self._write_node(graph.nodes[node], previous)
            self.addresses[node], previous = self.size, node

    def _write_node(self, arcs: tuple[Arc, ...], previous: int) -> None:
        if len(arcs) == 1:
            self._write_arc(arcs[0], True)
            return
        wide = len(arcs) >= _INDEXED_ARCS and self._traffic >= _INDEXED_TRAFFIC
        indexed = _indexed_labels(arcs) if wide else range(0)
        listed = [arc for arc in reversed(arcs) if arc[0] != END and arc[0] not in indexed]
        listed.sort(key=lambda arc: (arc[2] != previous, arc[1] > 0))
        for position, arc in enumerate(listed):
            self._write_arc(arc, not position)
        if indexed:
            cells = {a: bytes([c]) + self.addresses[t].to_bytes(3) for a, c, t in arcs}
            self._write(b"".join(cells.get(a, bytes([NO_ARC, 0, 0, 0])) for a in indexed))
            self._write_form((INDEX, 0, not listed, ABSOLUTE, 2, 0), indexed[0] << 8 | len(indexed))
        if arcs[0][0] == END:
            self._write_arc(arcs[0], False)

    def _write_arc(self, arc: Arc, last: bool) -> None:
        label, cost, target = arc
        if label == END:
            self._write_form((END, cost, last, ABSOLUTE, 0, 0), 0)
            return
        address = self.addresses[target]
        distance = self.size - address
        rank = self.ranks.get(target) if address < 1 << 16 else None
        if not distance and last:
            self._write_form((label, cost, last, RELATIVE, 0, 0), 0)
        elif rank is not None and rank < BUILT_IN_TARGETS:
            self._write_form((label, cost, last, POPULAR, 0, rank), rank)
        elif rank is not None:
            self._write_form((label, cost, last, POPULAR, 1, 0), rank)
        elif distance < 1 << 8:
            self._write_form((label, cost, last, RELATIVE, 1, 0), distance)
        elif address < 1 << 16:
            self._write_form((label, cost, last, ABSOLUTE, 2, 0), address)
        elif distance < 1 << 16:
            self._write_form((label, cost, last, RELATIVE, 2, 0), distance)
        else:
            self._write_form((label, cost, last, ABSOLUTE, 3, 0), address)

    def _write_form(self, key: _Key, operand: int) -> None:
        if not self.codes:
            count, traffic = self.uses.get(key, (0, 0.0))
            self.uses[key] = count + 1, traffic + self._traffic
            self.size += 1 + key[4] + (key[1] > 0)
            return
        if key not in self._starts:
            self._starts[key] = self._start(Form(*key))
        start, pointer_size = self._starts[key]
        self._write(start + operand.to_bytes(pointer_size) if pointer_size else start)

    def _start(self, arc: Form) -> tuple[bytes, int]:
        """An arc's bytes up to its pointer, and the pointer's size, in the shortest form."""
        offered = (form for form in arc.generalizations() if form in self.codes)
        form = min(offered, key=lambda form: (form.size, form.label == FOLLOWS))
        label = [arc.label] if form.label == FOLLOWS else []
        cost = [arc.cost] if form.cost == COST_FOLLOWS else []
        return bytes([self.codes[form], *label, *cost]), form.pointer_size

    def _write(self, piece: bytes) -> None:
        self.pieces.append(piece)
        self.size += len(piece)
