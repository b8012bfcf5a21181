"""Reads compiled languages back: what a model knows, and the plain twin of language.c."""

import struct
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from inkrom.errors import InkromError
from inkrom.language import casing, forms
from inkrom.language.alphabet import Alphabet, kind_of
from inkrom.language.automaton import GRAPH_HEAD, NO_ARC
from inkrom.language.contexts import GRAMMARS, NEVER, USER, WORD_LISTS, decode_contexts
from inkrom.language.wordgraph import END, NOWHERE

Arcs = dict[int, tuple[int, int]]
"""Cost and target by label. The label END is there if a word can end."""
State = tuple[int, int, int]
"""A dictionary's number, a state of the case model and a node."""
WORD_START = (0, 0, 0)


class Graph:
    def __init__(self, content: bytes) -> None:
        self._content = content
        self._cell, self.entry_cost, self.root, self._limit, self._layout = GRAPH_HEAD.unpack_from(
            content
        )
        self._known: dict[int, Arcs] = {}

    @property
    def is_word_list(self) -> bool:
        return not self._cell

    def arcs(self, node: int) -> Arcs:
        if node not in self._known:
            self._known[node] = self._row(node) if self._cell else self._packed(node)
        return self._known[node]

    def _row(self, node: int) -> Arcs:
        content, (_, first, count, columns) = self._content, self._layout.to_bytes(4)
        row = GRAPH_HEAD.size + 2 * count + node * (1 + columns * self._cell)
        arcs = {} if content[row] == NO_ARC else {END: (content[row], NOWHERE)}
        for index in range(count):
            column, shared = struct.unpack_from("BB", content, GRAPH_HEAD.size + 2 * index)
            at = row + 1 + column * self._cell
            if column < columns and content[at] != NO_ARC:
                target = int.from_bytes(content[at + 1 : at + self._cell])
                arcs[first + index] = content[at] + shared, target
        return arcs

    def _packed(self, node: int) -> Arcs:
        content, at, arcs, form = self._content, self._limit - node, {}, 0
        while not form & forms.LAST:
            (form,) = struct.unpack_from(">I", content, GRAPH_HEAD.size + 4 * content[at])
            rest = list(content[at + 1 : at + 1 + form % 8])
            at += 1 + len(rest)
            label = rest.pop(0) if form >> 24 == forms.FOLLOWS else form >> 24
            cost = rest.pop(0) if form >> 8 & 248 == forms.COST_FOLLOWS else form >> 8 & 248
            target = int.from_bytes([form >> 6 & 31, *rest])
            if label == forms.INDEX:
                for label in range(rest[0], rest[0] + rest[1]):
                    if content[at] != NO_ARC:
                        arcs[label] = content[at], int.from_bytes(content[at + 1 : at + 4])
                    at += 4
                continue
            if form & forms.RELATIVE:
                target = self._limit - at - target
            elif form & forms.POPULAR:
                (target,) = struct.unpack_from(">H", content, self._layout + 2 * target)
            arcs[label] = cost, NOWHERE if label == END else target
        return arcs

    def words(self) -> Iterator[tuple[bytes, int]]:
        """A word list's words, in symbols, with their costs."""
        pending = [(b"", self.entry_cost, self.root)]
        while pending:
            prefix, paid, node = pending.pop()
            for label, (cost, target) in self.arcs(node).items():
                if label == END:
                    yield prefix, paid + cost
                else:
                    pending.append((prefix + bytes([label]), paid + cost, target))


@dataclass(frozen=True)
class Dictionary:
    graph: Graph | None
    end_cost: int | None
    cycle_cost: int
    first_case: int
    links: dict[int, int]
    """Cost by dictionary number."""


def context_names(sections: Mapping[str, bytes]) -> list[str]:
    """A model's contexts."""
    return [name for name, _ in decode_contexts(sections)[1:]]


class Language:
    """One context of a model. `words` and `lexicon` are the sections of compiled word lists."""

    def __init__(
        self,
        sections: Mapping[str, bytes],
        alphabet: Alphabet,
        context: str = "general",
        *,
        words: Mapping[str, bytes] | None = None,
        lexicon: Mapping[str, bytes] | None = None,
    ) -> None:
        contexts = decode_contexts(sections)
        chosen = [entry for entry in contexts[1:] if entry[0] == context.lower()]
        if not chosen:
            raise InkromError(f"the model has no context {context!r}")
        _, records = contexts[0] if lexicon else chosen[0]
        self._alphabet, self._section, self._lexicon = alphabet, sections["LANG"], bool(lexicon)
        user = lexicon or words
        sources = {
            GRAMMARS: sections.get("GRAM"),
            WORD_LISTS: sections.get("DICT"),
            USER: user["WORD"][4:] if user else None,
        }
        self.dictionaries = []
        for section, offset, end, cycle, firsts, costs in records:
            source = sources.get(section)
            graph = Graph(source[offset:]) if source else None
            end_cost = None if end == NEVER else end
            self.dictionaries.append(Dictionary(graph, end_cost, cycle, firsts & 15, costs))

    @cached_property
    def words(self) -> frozenset[str]:
        """The dictionary: the words of every list that can both start and end a word."""
        starting = (self.dictionaries[number] for number in self.dictionaries[0].links)
        graphs = [d.graph for d in starting if d.graph and d.end_cost is not None]
        spellings = (word for graph in graphs if graph.is_word_list for word, _ in graph.words())
        letters = dict(enumerate(self._alphabet.characters))
        return frozenset(word.decode("latin-1").translate(letters) for word in spellings)

    @cached_property
    def _folded_words(self) -> frozenset[str]:
        return frozenset(word.lower() for word in self.words)

    def knows(self, word: str) -> bool:
        """Whether `word` is in the dictionary, case aside. Punctuation is not stripped."""
        return word.lower() in self._folded_words

    def moves(self, state: State, written: int) -> Iterator[tuple[State, int, int]]:
        """Each next state, with its unweighted cost and the symbol to print."""
        number, case, node = state
        here = self.dictionaries[number]
        left: int | None = 0
        if number:
            yield from self._follow(number, case, node, here.cycle_cost, written)
            left = self._leaving_cost(state)
        for to, cost in here.links.items():
            there = self.dictionaries[to]
            if there.graph and left is not None:
                paid = left + cost + (0 if self._lexicon else there.graph.entry_cost)
                yield from self._follow(to, there.first_case, there.graph.root, paid, written)

    def _follow(
        self, number: int, case: int, node: int, paid: int, written: int
    ) -> Iterator[tuple[State, int, int]]:
        graph, character = self.dictionaries[number].graph, self._alphabet.characters[written]
        assert graph
        other_case = self._alphabet.symbols.get(character.swapcase(), written)
        for label in {written, other_case} if graph.is_word_list else {written}:
            if label in graph.arcs(node):
                cost, target = graph.arcs(node)[label]
                event = kind_of(character) + casing.SWAPPED * (label != written)
                at = case * casing.ROW_SIZE + 2 * event
                total = paid + self._section[at] + (0 if self._lexicon else cost)
                after = number, self._section[at + 1], target
                yield after, total, label if self._lexicon else written

    def _leaving_cost(self, state: State) -> int | None:
        graph = self.dictionaries[state[0]].graph
        arc = graph.arcs(state[2]).get(END) if graph else None
        return arc[0] if arc else None

    def end_cost(self, state: State) -> int | None:
        left, end = self._leaving_cost(state), self.dictionaries[state[0]].end_cost
        if left is None or end is None:
            return None
        return 0 if self._lexicon else left + end

    def cost(self, word: str) -> int | None:
        """Of the cheapest way to read `word`, in sixteenths of a nat; None if there is none."""
        paid = {WORD_START: 0}
        for character in word:
            if character not in self._alphabet.symbols:
                return None
            before, paid = paid, {}
            for state, so_far in before.items():
                for after, cost, _ in self.moves(state, self._alphabet.symbols[character]):
                    paid[after] = min(paid.get(after, so_far + cost), so_far + cost)
        ends = ((so_far, self.end_cost(state)) for state, so_far in paid.items())
        return min((so_far + end for so_far, end in ends if end is not None), default=None)
