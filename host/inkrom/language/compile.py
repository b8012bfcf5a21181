"""From a recipe's [language] table to the sections of a model image."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from inkrom.errors import InkromError
from inkrom.language import casing, derived, symbols
from inkrom.language.alphabet import DIGIT, LOWER, OTHER, UPPER, Alphabet, kind_of
from inkrom.language.automaton import MAX_COST, cost_of
from inkrom.language.bigrammar import BiGrammar, Entry, parse_bigrammars, without_unreachable
from inkrom.language.contexts import (
    GRAMMARS,
    NEVER,
    NO_GRAPH,
    USER,
    WORD_LISTS,
    Record,
    encode_contexts,
)
from inkrom.language.determinize import determinize
from inkrom.language.fitting import fit_words
from inkrom.language.grammar import parse_grammar
from inkrom.language.packing import slack
from inkrom.language.pairs import pair_table
from inkrom.language.settings import Rules, Settings, read_rules, read_settings
from inkrom.language.source import Source, find_source
from inkrom.language.wordlist import warn_of_cut

_MAX_CONTEXTS = 254
_LETTERS = 1 << LOWER | 1 << UPPER
_MOST_PAIRS = 0.8  # of the room that they share with the words
_PAIR_LEEWAY = 0.25  # of their bytes go to the words, if that spares compiling those again
_PAIR_STEP = 512  # bytes: a ROM whose code grew a little then finds its pairs in the cache

_WORD_LISTS = {
    "dict": (derived.word_graph, casing.WORD_LIST),
    "heads": (derived.part_graph, casing.WORD_LIST),
    "tails": (derived.part_graph, casing.WITHIN_WORD),
}
"""By a name's ending: what is made of the .dict, and its first state of the case model."""
_LETTER_MODELS = {"letters": False, "text": True}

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
    """Sources are looked for in `folder`, then among the shipped ones. Word lists and word pairs
    are cut to keep the sections within `room` bytes of an image."""
    settings = read_settings(table)
    rules = read_rules(settings.name, folder)
    grammars, priors = _read_contexts(settings, rules)
    entries = {entry.name.lower(): entry for grammar in grammars for entry in grammar.entries}
    lists = {name: _source(e, rules) for name, e in entries.items() if _is_word_list(name)}
    others = {
        name: _graph(entry, settings, priors, rules, alphabet)
        for name, entry in entries.items()
        if name not in lists
    }
    lengths = {source: int(derived.word_count(source, alphabet)) for source in lists.values()}
    main = max(lengths, key=lengths.__getitem__, default=None)
    marks = derived.usual_marks(main, alphabet) if main else bytes(4)
    pairs = _pairs_beside(main) if main and settings.pair_bytes else None

    def sections(words: int) -> dict[str, bytes]:
        graphs = {n: _word_list(n, s, min(words, lengths[s]), alphabet) for n, s in lists.items()}
        return _sections(grammars, graphs | others, priors) | {
            "LOCL": marks + settings.name.encode()
        }

    longest, pair_bytes = max(lengths.values(), default=0), settings.pair_bytes if pairs else 0
    words = wanted = min(settings.words or longest, longest)
    if room is not None and wanted:
        fixed = image_size(sections(1))
        pair_bytes = min(pair_bytes, int(_MOST_PAIRS * (room - fixed)))
        leeway = int(_PAIR_LEEWAY * pair_bytes)
        free = room - fixed - pair_bytes + leeway
        words = fit_words(lambda count: image_size(sections(count)) - fixed, wanted, free, leeway)
        pair_bytes = min(pair_bytes, room - image_size(sections(words) | {"PAIR": b""}))
    reason = f"words = {words}" if words == wanted else "the budget has no room for more"
    for source in lengths:
        if not source.shipped or (settings.words and words < wanted):
            warn_of_cut(source, derived.words_of(source, alphabet), words, reason)
    if not pairs or pair_bytes < _PAIR_STEP:
        return sections(words)
    return sections(words) | {"PAIR": pair_table(pairs, pair_bytes & -_PAIR_STEP, alphabet)}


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
    graphs = dict.fromkeys(
        (g.section, g.content) for _, used in contexts for g in used if g.content
    )
    ordered = sorted(graphs, key=lambda graph: len(graph[1]))
    for section, content in ordered:
        offsets[content] = len(stored[section])
        stored[section] += _aligned(content)
    if lists := [content for section, content in ordered if section == WORD_LISTS]:
        stored[WORD_LISTS] += slack(lists[-1])
    records = [(grammar.name, _records(grammar, used, offsets)) for grammar, used in contexts]
    sections = {
        "LANG": encode_contexts(casing.encode_case_model(priors), records),
        "GRAM": bytes(stored[GRAMMARS]),
        "DICT": bytes(stored[WORD_LISTS]),
    }
    return {tag: content for tag, content in sections.items() if content}


def language_priors(table: Mapping[str, object], folder: Path) -> dict[str, float]:
    """Every prior that `[language.priors]` may set, with its value under `table`."""
    settings = read_settings(table)
    return _read_contexts(settings, read_rules(settings.name, folder))[1]


def _read_contexts(settings: Settings, rules: Rules) -> tuple[list[BiGrammar], dict[str, float]]:
    """The lexicon's BiGrammar, then the named ones; and the priors."""
    lexicon, *defaults = parse_bigrammars(_ALWAYS, {})[0]
    priors = casing.PRIORS | symbols.PRIORS
    named: dict[str, BiGrammar] = {}
    chosen = settings.priors | rules.priors
    for name in settings.contexts:
        source = find_source(name, *rules.folders)
        if source is None:
            path = rules.folders[-1] / name
            raise InkromError(f"{path}: no such BiGrammar file, here or among inkrom's")
        grammars, declared = parse_bigrammars(source, chosen)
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
    return [lexicon, *map(without_unreachable, contexts.values())], priors | chosen


def _graph(
    entry: Entry, settings: Settings, priors: Mapping[str, float], rules: Rules, alphabet: Alphabet
) -> _Graph:
    name = entry.name.lower()
    if name == "user.dict":
        return _Graph(USER, first_case=casing.USER_WORDS)
    if name == "one.any":
        return _Graph(GRAMMARS, symbols.one_symbol(alphabet).encode())
    if name == "symbols.any":
        automaton = symbols.any_symbols(alphabet, priors["kind_change"], priors["accent"])
        return _Graph(GRAMMARS, automaton.encode())
    source = _source(entry, rules)
    if (as_text := _LETTER_MODELS.get(name.rpartition(".")[2])) is not None:
        states = settings.letter_states
        content = derived.letter_model(source, as_text, states, alphabet, priors["accent"])
        return _Graph(GRAMMARS, content, casing.WORDLIKE)
    expression = parse_grammar(source, alphabet, lambda name: find_source(name, *rules.folders))
    automaton = determinize(expression, str(source.path))
    kinds = {kind_of(alphabet.characters[symbol]) for symbol in automaton.arcs[0]}
    return _Graph(GRAMMARS, automaton.encode(), first_kinds=sum(1 << k for k in kinds))


def _is_word_list(name: str) -> bool:
    return name.rpartition(".")[2] in _WORD_LISTS and name != "user.dict"


def _source(entry: Entry, rules: Rules) -> Source:
    stem, _, kind = entry.name.rpartition(".")
    kinds = (*_WORD_LISTS, *_LETTER_MODELS, "lang")
    if kind.lower() not in kinds:
        known = ", .".join(kinds)
        raise entry.place.error(f"{entry.name} is not a .{known}, nor Symbols.any or One.any")
    file_name = entry.name if kind.lower() in ("lang", "dict") else f"{stem}.dict"
    source = find_source(file_name, *rules.folders)
    if source is None:
        raise entry.place.error(f"{file_name} is not found")
    return source


def _pairs_beside(words: Source) -> Source | None:
    """Only there: those of another folder would be of another language."""
    found = find_source(f"{words.path.name.split('.')[0]}.pairs", words.path.parent)
    return found if found and found.path.parent == words.path.parent else None


def _word_list(name: str, source: Source, most: int, alphabet: Alphabet) -> _Graph:
    make, first_case = _WORD_LISTS[name.rpartition(".")[2]]
    content = make(source, most, alphabet)
    return _Graph(WORD_LISTS, content, first_case) if content else _Graph(NO_GRAPH)


def _aligned(content: bytes) -> bytes:
    return content + bytes(-len(content) % 4)


def _records(
    grammar: BiGrammar, graphs: list[_Graph], offsets: Mapping[bytes, int]
) -> list[Record]:
    def costs(chances: Mapping[int, float]) -> dict[int, int]:
        return {to: cost_of(chance) for to, chance in chances.items() if chance}

    numbers = {entry.name.lower(): n for n, entry in enumerate(grammar.entries, 1)}
    starts = {n: entry.start for n, entry in enumerate(grammar.entries, 1)}
    records = [Record(NO_GRAPH, 0, NEVER, 0, 0, costs(starts))]
    for entry, graph in zip(grammar.entries, graphs, strict=True):
        chances = dict.fromkeys(numbers.values(), 0.0)
        for link in entry.links:
            chances[numbers[link.name.lower()]] += link.chance
        records.append(
            Record(
                graph.section,
                offsets.get(graph.content, 0),
                cost_of(entry.end) if entry.end else NEVER,
                min(cost_of(entry.cycle), MAX_COST),
                graph.first_kinds << 4 | graph.first_case,
                costs(chances),
            )
        )
    return records
