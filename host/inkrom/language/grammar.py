"""The regular-expression grammar of .lang files, parsed to expressions."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass

from inkrom.language.alphabet import Alphabet
from inkrom.language.source import FILE_NAME, NAME, NUMBER, Place, Scanner, Source


@dataclass(frozen=True)
class Characters:
    """One of these symbols, all equally likely."""

    symbols: tuple[int, ...]


@dataclass(frozen=True)
class Chain:
    parts: tuple["Expression", ...]


@dataclass(frozen=True)
class Choice:
    options: tuple[tuple[float, "Expression"], ...]
    """Each with its probability."""


@dataclass(frozen=True)
class Loop:
    """`body` once, and then each time again with probability `again`."""

    body: "Expression"
    again: float


Expression = Characters | Chain | Choice | Loop
NOTHING = Chain(())

_STRING = r'"(?:\\.|[^"\\\n])*"|“[^”\n]*”'
_SET = r"\[(?:\\.|[^\]\\\n])*\]"
_SET_ITEM = re.compile(r"(\\.|.)(?:-(\\.|.))?")
_MEAN_COUNTS = {"?": (0, 0.5, 1), "*": (0, 1, 1000), "+": (1, 2, 1000)}  # least, default, most


def parse_grammar(
    source: Source,
    alphabet: Alphabet,
    find: Callable[[str], Source | None],
    including: tuple[Source, ...] = (),
) -> Expression:
    """The file's last definition. `find` gives the other .lang files that it names."""
    return _Parser(source, alphabet, find, (*including, source)).definitions()


def _optional(body: Expression, chance: float) -> Expression:
    return Choice(((chance, body), (1 - chance, NOTHING)))


class _Parser(Scanner):
    def __init__(
        self,
        source: Source,
        alphabet: Alphabet,
        find: Callable[[str], Source | None],
        including: tuple[Source, ...],
    ) -> None:
        super().__init__(source)
        self.alphabet, self.find, self.including = alphabet, find, including
        self.defined: dict[str, Expression] = {}

    def definitions(self) -> Expression:
        while True:
            place, name = self.place, self.expect(NAME, "a name to define")
            if name in self.defined:
                raise place.error(f"{name} is defined twice")
            self.expect("=", "'='")
            self.defined[name] = self.chain(0)
            if self.done:
                return self.defined[name]

    def chain(self, depth: int) -> Expression:
        self.check_nesting(depth)
        parts = [self.repeated(depth)]
        while not (self.done or self.peek(rf"[)}},:]|{NAME}\s*=")):
            parts.append(self.repeated(depth))
        return parts[0] if len(parts) == 1 else Chain(tuple(parts))

    def repeated(self, depth: int) -> Expression:
        body = self.atom(depth)
        operator = self.take(r"[?*+]")
        if not operator:
            return body
        least, mean, most = _MEAN_COUNTS[operator]
        if self.take("~"):
            place, mean = self.place, float(self.expect(NUMBER, "a mean count"))
            if not least < mean < most:
                raise place.error(f"the mean count of {operator} lies between {least} and {most}")
        if operator == "?":
            return _optional(body, mean)
        if operator == "+":
            return Loop(body, 1 - 1 / mean)
        return _optional(Loop(body, mean / (1 + mean)), mean / (1 + mean))

    def atom(self, depth: int) -> Expression:
        place = self.place
        if self.take(r"\("):
            inside = self.chain(depth + 1)
            self.expect(r"\)", "')'")
            return inside
        if self.take(r"\{"):
            return self.choice(depth + 1)
        if token := self.take(_STRING):
            items = re.finditer(r"\\.|.", token[1:-1])
            return Chain(tuple(Characters(self.symbol(i[0][-1], place, i.start())) for i in items))
        if token := self.take(_SET):
            return self.character_set(token[1:-1], place)
        if self.peek(r'["“\[]'):
            raise place.error(f"this {self.peek('.')} is not closed on its line")
        if name := self.take(FILE_NAME):
            return self.included(name, place)
        if name := self.take(NAME):
            if name not in self.defined:
                raise place.error(f"{name} is not defined above")
            return self.defined[name]
        raise self.unexpected('a name, "text", [characters], ( or {')

    def choice(self, depth: int) -> Expression:
        options: list[tuple[float, Expression]] = []
        while not (options and self.take(r"\}")):
            option, weight = self.chain(depth), 1.0
            if self.take(":"):
                place, weight = self.place, float(self.expect(NUMBER, "a weight"))
                if not 1e-9 <= weight <= 1e12:
                    raise place.error("a weight lies between 1e-9 and 1e12")
            options.append((weight, option))
            if not self.peek(r"\}"):
                self.expect(",", "',' or '}'")
        total = math.fsum(weight for weight, _ in options)
        return Choice(tuple((weight / total, option) for weight, option in options))

    def character_set(self, inside: str, place: Place) -> Expression:
        if not inside:
            raise place.error("[] holds no character")
        symbols: set[int] = set()
        for item in _SET_ITEM.finditer(inside):
            low, high = item[1][-1], (item[2] or item[1])[-1]
            if low > high:
                raise place.error(f"the range {item[0]} runs backwards")
            within = [s for c, s in self.alphabet.symbols.items() if low <= c <= high]
            symbols.update(within or self.symbol(low, place, item.start()))
        return Characters(tuple(sorted(symbols)))

    def symbol(self, character: str, token: Place, index: int) -> tuple[int, ...]:
        if character in self.alphabet.symbols:
            return (self.alphabet.symbols[character],)
        if self.source.shipped:
            return ()
        place = Place(self.source, token.offset + 1 + index)
        if character.isspace():
            raise place.error("a grammar describes one word, so it cannot hold a space")
        raise place.error(f"{character!r} is not in the alphabet")

    def included(self, name: str, place: Place) -> Expression:
        if not name.lower().endswith(".lang"):
            raise place.error(f"{name} is not a .lang file")
        source = self.find(name)
        if source is None:
            raise place.error(f"{name} is not found")
        if source in self.including:
            raise place.error(f"{name} includes itself")
        return parse_grammar(source, self.alphabet, self.find, self.including)
