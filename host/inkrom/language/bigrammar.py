"""BiGrammars: scored lists of dictionaries, with scored links between them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from inkrom.language.source import FILE_NAME, NAME, NUMBER, Place, Scanner, Source

MAX_DICTIONARIES = 31
_KEYWORD = r"BiGrammar2?\b"
_PRIOR = rf"{NAME}(?![\w.-])"


@dataclass(frozen=True)
class Link:
    name: str
    place: Place
    chance: float


@dataclass(frozen=True)
class Entry:
    """A dictionary, and the chances of starting with it, ending with it and staying in it."""

    name: str
    place: Place
    start: float
    end: float
    cycle: float
    links: tuple[Link, ...]


@dataclass
class BiGrammar:
    name: str
    place: Place
    entries: list[Entry] = field(default_factory=list)


def parse_bigrammars(
    source: Source, overrides: Mapping[str, float]
) -> tuple[list[BiGrammar], dict[str, float]]:
    """A file's BiGrammars, and the priors that it names, where `overrides` has the last word."""
    parser = _Parser(source)
    grammars: list[BiGrammar] = []
    while not (grammars and parser.done):
        if parser.peek(rf"{NAME}\s*="):
            name = parser.take(NAME)
            parser.take("=")
            parser.priors[name] = overrides.get(name, parser.chance("a probability"))
        else:
            grammars.append(parser.bigrammar())
    return grammars, parser.priors


def without_unreachable(grammar: BiGrammar) -> BiGrammar:
    """A prior of 0 leaves a dictionary out of the ROM."""
    entries = {entry.name.lower(): entry for entry in grammar.entries}
    reached = [name for name, entry in entries.items() if entry.start]
    for name in reached:
        linked = {link.name.lower() for link in entries[name].links if link.chance}
        reached += linked.difference(reached)
    kept = (entry for name, entry in entries.items() if name in reached)
    pruned = [replace(e, links=tuple(link for link in e.links if link.chance)) for e in kept]
    return replace(grammar, entries=pruned)


class _Parser(Scanner):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.priors: dict[str, float] = {}

    def chance(self, what: str) -> float:
        place = self.place
        if name := self.take(_PRIOR):
            if name not in self.priors:
                raise place.error(f"expected {what}, found {name}, which is not defined above")
            return self.priors[name]
        value = float(self.expect(NUMBER, what))
        if value > 1:
            raise place.error(f"a probability is at most 1, not {value:g}")
        return value

    def bigrammar(self) -> BiGrammar:
        self.expect(_KEYWORD, "'BiGrammar'")
        place = self.place
        grammar = BiGrammar(self.expect(r"[A-Za-z][\w-]*", "the BiGrammar's name").lower(), place)
        grammar.entries += self.entries(1.0, 0)
        names = [entry.name.lower() for entry in grammar.entries]
        for index, entry in enumerate(grammar.entries):
            if names[index] in names[:index]:
                raise entry.place.error(f"{entry.name} is listed twice")
            if index == MAX_DICTIONARIES:
                raise entry.place.error(f"a BiGrammar has at most {MAX_DICTIONARIES} dictionaries")
            for link in entry.links:
                if link.name.lower() not in names:
                    raise link.place.error(f"{link.name} has no [entry] in this BiGrammar")
        if not any(entry.start for entry in grammar.entries):
            raise place.error("no dictionary can start a word")
        if not any(entry.end for entry in grammar.entries):
            raise place.error("no dictionary can end a word")
        return grammar

    def entries(self, prior: float, depth: int) -> Iterator[Entry]:
        self.check_nesting(depth)
        while True:
            if self.expect(r"[(\[]", "'[' or '('") == "(":
                yield from self.entries(prior * self.chance("the group's probability"), depth + 1)
                self.expect(r"\)", "'[', '(' or ')'")
            else:
                place, name = self.place, self.expect(FILE_NAME, "a dictionary's file name")
                start = prior * self.chance("the probability of starting")
                end = self.chance("the probability of ending")
                cycle = self.chance("the probability of cycling")
                yield Entry(name, place, start, end, cycle, tuple(self.links(1.0, depth)))
                # The Newton talk's listing has a spare ')' here, and should compile as it stands.
                self.expect(r"(?:\)\s*)?\]", "a dictionary's file name, '(' or ']'")
            if not self.peek(r"[(\[]"):
                return

    def links(self, prior: float, depth: int) -> Iterator[Link]:
        self.check_nesting(depth)
        while True:
            place = self.place
            if self.take(r"\("):
                yield from self.links(prior * self.chance("the group's probability"), depth + 1)
                self.expect(r"\)", "a dictionary's file name, '(' or ')'")
            elif name := self.take(FILE_NAME):
                yield Link(name, place, prior * self.chance("the link's probability"))
            else:
                return
