"""From a recipe's [language] table to the sections of a model image."""

import struct
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from pathlib import Path

from inkrom.errors import InkromError
from inkrom.language import casing, symbols
from inkrom.language.alphabet import DIGIT, LOWER, OTHER, UPPER, Alphabet, kind_of
from inkrom.language.automaton import MAX_COST, cost_of
from inkrom.language.bigrammar import BiGrammar, Entry, parse_bigrammars
from inkrom.language.cache import cached
from inkrom.language.determinize import determinize
from inkrom.language.fitting import fit_words
from inkrom.language.grammar import parse_grammar
from inkrom.language.packing import slack
from inkrom.language.settings import Settings, read_settings
from inkrom.language.source import Source, find_source
from inkrom.language.wordlike import learn_wordlike
from inkrom.language.wordlist import most_useful_first, pack_words, read_words, warn_of_cut

NO_GRAPH, GRAMMARS, WORD_LISTS, USER = range(4)
"""Where a dictionary's graph is."""
NEVER = 0xFFFF
_MAX_CONTEXTS = 254
_LETTERS = 1 << LOWER | 1 << UPPER

_ALWAYS = Source(
    Path("built-in"),
    """
    BiGrammar lexicon [User.dict 1. 1. 1.]
    BiGrammar general [Symbols.any .5 1. 1.] [User.dict .5 1. 1.]
    BiGrammar char [One.any 1. 1. 1.]
    """,
)


@dataclass(frozen=True)
class _Graph:
    section: int
    content: bytes = b""
    first_case: int = casing.EXACT
    first_kinds: int = _LETTERS | 1 << DIGIT | 1 << OTHER
    """A bit for each kind of symbol that may come first. The target skips the graph without one."""


def compile_language(
    table: Mapping[str, object], folder: Path, alphabet: Alphabet, room: int | None = None
) -> dict[str, bytes]:
    """Sources are looked for in `folder`, then among the shipped ones. Word lists are cut to keep
    the sections within `room` bytes of an image."""
    settings = read_settings(table)
    grammars, priors = _read_contexts(settings, folder)
    entries = {entry.name.lower(): entry for grammar in grammars for entry in grammar.entries}
    lists = {name: _source(e, folder) for name, e in entries.items() if _is_word_list(name)}
    others = {
        name: _graph(entry, settings, priors, folder, alphabet)
        for name, entry in entries.items()
        if name not in lists
    }

    def sections(words: int) -> dict[str, bytes]:
        graphs = {n: _word_list(s, min(words, lengths[n]), alphabet) for n, s in lists.items()}
        return _sections(grammars, graphs | others, priors)

    lengths = {name: int(_length(source, alphabet)) for name, source in lists.items()}
    longest = max(lengths.values(), default=0)
    words = wanted = min(settings.words or longest, longest)
    if room is not None and wanted:
        fixed = image_size(sections(1))
        words = fit_words(lambda count: image_size(sections(count)) - fixed, wanted, room - fixed)
    reason = f"words = {words}" if words == wanted else "the budget has no room for more"
    for source in lists.values():
        if not source.shipped or (settings.words and words < wanted):
            warn_of_cut(source, _words(source, alphabet), words, reason)
    return sections(words)


def image_size(sections: Mapping[str, bytes]) -> int:
    """The most that they add to an image, with their padding and their entries in its table."""
    return sum(len(content) + -len(content) % 16 + 16 for content in sections.values())


def _sections(
    grammars: list[BiGrammar], by_name: Mapping[str, _Graph], priors: Mapping[str, float]
) -> dict[str, bytes]:
    contexts = [(g, [by_name[entry.name.lower()] for entry in g.entries]) for g in grammars]
    contexts[0] = grammars[0], [_Graph(USER, first_case=casing.LEXICON)]
    stored = {GRAMMARS: bytearray(), WORD_LISTS: bytearray()}
    offsets = {}
    # Largest last: the slack that a small word list needs is then its neighbour's bytes.
    graphs = dict.fromkeys(g for _, used in contexts for g in used if g.content)
    ordered = sorted(graphs, key=lambda graph: len(graph.content))
    for graph in ordered:
        offsets[graph] = len(stored[graph.section])
        stored[graph.section] += _aligned(graph.content)
    if lists := [graph for graph in ordered if graph.section == WORD_LISTS]:
        stored[WORD_LISTS] += slack(lists[-1].content)
    sections = {
        "LANG": _encode_contexts(casing.encode_case_model(priors), contexts, offsets),
        "GRAM": bytes(stored[GRAMMARS]),
        "DICT": bytes(stored[WORD_LISTS]),
    }
    return {tag: content for tag, content in sections.items() if content}


def language_priors(table: Mapping[str, object], folder: Path) -> dict[str, float]:
    """Every prior that `[language.priors]` may set, with its value under `table`."""
    return _read_contexts(read_settings(table), folder)[1]


def _read_contexts(settings: Settings, folder: Path) -> tuple[list[BiGrammar], dict[str, float]]:
    """The lexicon's BiGrammar, then the named ones; and the priors."""
    lexicon, *defaults = parse_bigrammars(_ALWAYS, {})[0]
    priors = casing.PRIORS | symbols.PRIORS
    named: dict[str, BiGrammar] = {}
    for name in settings.contexts:
        source = find_source(name, folder)
        if source is None:
            raise InkromError(f"{folder / name}: no such BiGrammar file, here or among inkrom's")
        grammars, declared = parse_bigrammars(source, settings.priors)
        priors |= declared
        for grammar in grammars:
            if named.setdefault(grammar.name, grammar) is not grammar:
                raise grammar.place.error(f"there is already a context named {grammar.name}")
            if len(named) > _MAX_CONTEXTS - len(defaults):
                raise grammar.place.error("too many contexts")
    for name in settings.priors:
        if name not in priors:
            known = ", ".join(sorted(priors))
            raise InkromError(f"[language.priors] has no {name!r}; it has {known}")
    contexts = {grammar.name: grammar for grammar in defaults} | named
    return [lexicon, *contexts.values()], priors | settings.priors


def _graph(
    entry: Entry, settings: Settings, priors: Mapping[str, float], folder: Path, alphabet: Alphabet
) -> _Graph:
    name = entry.name.lower()
    if name == "user.dict":
        return _Graph(USER, first_case=casing.WORD_LIST)
    if name == "one.any":
        return _Graph(GRAMMARS, symbols.one_symbol(alphabet).encode())
    if name == "symbols.any":
        automaton = symbols.any_symbols(alphabet, priors["kind_change"], priors["accent"])
        return _Graph(GRAMMARS, automaton.encode())
    source = _source(entry, folder)
    if name.endswith(".letters"):
        content = _wordlike(source, settings.letter_states, alphabet, priors["accent"])
        return _Graph(GRAMMARS, content, casing.WORDLIKE)
    expression = parse_grammar(source, alphabet, lambda name: find_source(name, folder))
    automaton = determinize(expression, str(source.path))
    kinds = {kind_of(alphabet.characters[symbol]) for symbol in automaton.arcs[0]}
    return _Graph(GRAMMARS, automaton.encode(), first_kinds=sum(1 << k for k in kinds))


def _is_word_list(name: str) -> bool:
    return name.endswith(".dict") and name != "user.dict"


def _source(entry: Entry, folder: Path) -> Source:
    stem, _, kind = entry.name.rpartition(".")
    if kind.lower() not in ("lang", "dict", "letters"):
        raise entry.place.error(
            f"{entry.name} is not a .dict, .lang or .letters, nor Symbols.any or One.any"
        )
    file_name = f"{stem}.dict" if kind.lower() == "letters" else entry.name
    source = find_source(file_name, folder)
    if source is None:
        raise entry.place.error(f"{file_name} is not found")
    return source


@lru_cache(8)
def _words(source: Source, alphabet: Alphabet) -> dict[str, float]:
    return most_useful_first(read_words(source, alphabet))


@cached
def _length(source: Source, alphabet: Alphabet) -> bytes:
    return b"%d" % len(_words(source, alphabet))


@lru_cache(8)
@cached
def _wordlike(source: Source, states: int, alphabet: Alphabet, accent: float) -> bytes:
    return learn_wordlike(_words(source, alphabet), states, alphabet, accent).encode()


@lru_cache(16)
def _word_list(source: Source, most: int, alphabet: Alphabet) -> _Graph:
    content = _packed_words(source, most, alphabet)
    return _Graph(WORD_LISTS, content, casing.WORD_LIST) if content else _Graph(NO_GRAPH)


@cached
def _packed_words(source: Source, most: int, alphabet: Alphabet) -> bytes:
    counts = dict(islice(_words(source, alphabet).items(), most))
    return pack_words(counts, alphabet, str(source.path)) if counts else b""


def _aligned(content: bytes) -> bytes:
    return content + bytes(-len(content) % 4)


def _encode_contexts(
    case_model: bytes, contexts: list[tuple[BiGrammar, list[_Graph]]], offsets: dict[_Graph, int]
) -> bytes:
    head = case_model + struct.pack(">I", len(contexts))
    start = len(head) + 12 * len(contexts)
    body = bytearray()

    def stored(content: bytes) -> int:
        body.extend(_aligned(content))
        return start + len(body) - len(_aligned(content))

    def linked(chances: Mapping[int, float]) -> int:
        links = sorted(min(cost_of(p), NEVER) << 8 | to for to, p in chances.items() if p)
        return len(links) << 24 | stored(struct.pack(f">{len(links)}I", *links))

    for grammar, graphs in contexts:
        numbers = {entry.name.lower(): n for n, entry in enumerate(grammar.entries, 1)}
        starts = {n: entry.start for n, entry in enumerate(grammar.entries, 1)}
        records = struct.pack(">3I", NO_GRAPH, NEVER << 16, linked(starts))
        for entry, graph in zip(grammar.entries, graphs, strict=True):
            chances = dict.fromkeys(numbers.values(), 0.0)
            for link in entry.links:
                chances[numbers[link.name.lower()]] += link.chance
            records += struct.pack(
                ">IHBBI",
                graph.section << 24 | offsets.get(graph, 0),
                cost_of(entry.end) if entry.end else NEVER,
                min(cost_of(entry.cycle), MAX_COST),
                graph.first_kinds << 4 | graph.first_case,
                linked(chances),
            )
        name = stored(grammar.name.encode() + b"\0")
        head += struct.pack(">3I", name, stored(records), len(graphs) + 1)
    return head + body
