"""A ROM cut down to what an export's options can reach."""

from collections.abc import Iterable, Mapping
from copy import copy
from dataclasses import replace
from typing import NamedTuple

from inkrom.language import symbols
from inkrom.language.alphabet import Alphabet
from inkrom.language.contexts import (
    CASE_MODEL_SIZE,
    GRAMMARS,
    WORD_LISTS,
    Record,
    decode_contexts,
    encode_contexts,
)
from inkrom.language.packing import slack
from inkrom.rom import container, romfile
from inkrom.rom.build import used_sections
from inkrom.rom.lone import lone_model
from inkrom.rom.settings import FRAMES, Settings
from inkrom.rom.switches import Switches
from inkrom.runtime.backend import Options
from inkrom.runtime.setup import Setup

Sections = Mapping[str, bytes]

_GRAPH_TAGS = {GRAMMARS: "GRAM", WORD_LISTS: "DICT"}


class Trimmed(NamedTuple):
    setup: Setup
    switches: Switches


def trim(setup: Setup, without: Iterable[str] = ()) -> Trimmed:
    """It reads the same texts as `setup`. It learns only if the ROM does."""
    options, left_out = setup.options, set(without)
    left_out |= romfile.switches_in(setup.rom).without & {"learning"}
    left_out |= {"writers"} if "learning" in left_out else set()
    left_out -= {"writers"} if options.writer else set()
    if not (left_out or options.context or options.lexicon):
        return Trimmed(setup, Switches.of(setup.sections, ["all_kernels"]).with_release_1())
    sections = _used_layouts(setup.sections, options)
    if options.context or options.lexicon:
        sections = _one_context(sections, options.context or "general", bool(options.lexicon))
    if left_out >= {"learning", "writers"} and (options.context or options.lexicon):
        sections = _used_nets(sections, setup)  # a writer file belongs to all of the nets
    left_out |= {"all_kernels"} if "GATE" in sections else {"all_kernels", "gate"}
    switches = Switches.of(sections, left_out)
    model, trimmed = container.pack(container.MODEL, sections), copy(setup)
    trimmed.rom = romfile.parse_rom(romfile.assemble(model, switches), setup.path)
    trimmed.sections, trimmed.alphabet = dict(sections), Alphabet.decode(sections["ALPH"])
    if "LANG" not in sections:
        trimmed.options = replace(options, charset=None, words=b"", overlaid=False)
    return Trimmed(trimmed, switches)


def _used_layouts(model: Sections, options: Options) -> Sections:
    settings = Settings.decode(model["SETS"])
    if not options.overlaid:
        settings = replace(settings, overlaid=0)
    if options.overlaid or options.lexicon or options.context == "char":
        settings = replace(settings, page_strokes=0)
    sections = {tag: model[tag] for tag in model if tag != "PNET" or settings.page_strokes}
    return used_sections(sections | {"SETS": settings.encode()})


def _one_context(model: Sections, name: str, for_lexicon: bool) -> Sections:
    """With a lexicon, the context is only a name."""
    lexicon, *named = contexts = decode_contexts(model)
    records = lexicon[1] if for_lexicon else dict(named).get(name)
    if records is None:
        return model  # opening it gives the error
    sections = {tag: model[tag] for tag in model if tag not in _GRAPH_TAGS.values()}
    for source, tag in _GRAPH_TAGS.items():
        starts = {r.offset for _, each in contexts for r in each if r.section == source}
        content, records = _used_graphs(model.get(tag, b""), source, sorted(starts), records)
        if content:
            sections[tag] = content
    if for_lexicon or name != "general":
        sections.pop("PAIR", None)
    chosen = [lexicon, (name, records)]
    return sections | {"LANG": encode_contexts(model["LANG"][:CASE_MODEL_SIZE], chosen)}


def _used_graphs(
    section: bytes, source: int, starts: list[int], records: list[Record]
) -> tuple[bytes, list[Record]]:
    """The part of a section that the records use, and the records pointing into that."""
    used = {record.offset for record in records if record.section == source}
    content, moved, graph = b"", {}, b""
    for start, end in zip(starts, [*starts[1:], None], strict=False):
        if start in used:
            moved[start], graph = len(content), section[start:end]
            content += graph
    if graph and source == WORD_LISTS:
        content += slack(graph)
    return content, [
        r._replace(offset=moved[r.offset]) if r.section == source else r for r in records
    ]


def _used_nets(model: Sections, setup: Setup) -> Sections:
    options, settings = setup.options, Settings.decode(model["SETS"])
    tries_characters = (
        settings.page_strokes and options.context == "general" and not options.charset
    )
    if options.context == "char" and not options.lexicon and "SNET" in model:
        if model.get("GRAM", b"").startswith(symbols.one_symbol(setup.alphabet).encode()):
            return lone_model(model, options.charset)
    elif settings.engine == FRAMES and not (options.overlaid or tries_characters):
        return {tag: content for tag, content in model.items() if tag != "SNET"}
    return model
