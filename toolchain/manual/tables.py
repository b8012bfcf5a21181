"""The manual's tables of figures, by the names that its pages call them."""

from collections.abc import Callable, Iterable
from typing import Any

from inkrom.measure.markdown import table
from inkrom.measure.score import GROUPS, TEXTS, cell, score_table
from inkrom.runtime.arm610.machine import CLOCK_HZ
from toolchain.manual.measures import BENCHMARK_LEXICONS, EMULATED, Data
from toolchain.manual.source import PARTS, Figures

Row = Callable[[Data], object]

# Not ours to measure: the peers' figures come with the benchmark, and NPen++'s from its paper.
WRITEPAD = {"print": "15.0 / 36.5", "script": "", "strings": ""}
ZINNIA = {"digits": 92.3, "upper": 86.3, "lower": 83.9, "symbols": 75.1}
NPEN = dict(zip(BENCHMARK_LEXICONS, (98.0, 95.3, 91.4, 82.9), strict=True))

NETS = ("SNET", "GATE", "GEOM", "FNET", "PNET")
USES = {
    "tiny": "the smallest boards",
    "print": "hand-print on a small board",
    "full": "any style on a large board",
    "large": "computers and tablets",
}
LANGUAGES = {"de": "German", "fr": "French", "es": "Spanish", "it": "Italian", "pt": "Portuguese"}
PAGES = {"plain": "Text alone", "mixed": "With drawings and side notes", "all": "All pages"}
TROUBLES = {
    "upright": "As written",
    "turned": "Turned sideways or upside down",
    "coarse": "On a coarse grid",
    "struck": "With words struck out",
    "lists": "As lists",
    "columns": "In columns",
    "lone": "One character alone",
    "long": "Long words and addresses",
    "overlaid": "Letters on top of each other, with `--overlaid`",
}


def of(figures: Figures, part: str) -> dict[str, Data]:
    """By recipe, in the part's order."""
    own = figures.get(part, {})
    return {name: own[name]["figures"] for name in PARTS[part].recipes if name in own}


def _by_rom(
    title: str, roms: dict[str, Data], rows: dict[str, Row], **others: Iterable[object]
) -> str:
    """A column for each ROM, then one for each of `others`."""
    columns: list[list[object]] = [[title, *rows]]
    columns += [[f"`{rom}`", *(row(own) for row in rows.values())] for rom, own in roms.items()]
    columns += [[name, *cells] for name, cells in others.items()]
    return table(zip(*columns, strict=True))


def _scores(titles: dict[str, str]) -> dict[str, Row]:
    def row(name: str) -> Row:
        return lambda own: cell(own.get(name))

    return {title: row(name) for name, title in titles.items()}


def _values(titles: dict[str, str], style: str, *within: str) -> dict[str, Row]:
    def row(*keys: str) -> Row:
        def value(own: Any) -> str:
            for key in keys:
                own = own[key]
            return format(own, style)

        return value

    return {title: row(name, *within) for name, title in titles.items()}


def _round(number: float, digits: int = 2) -> str:
    """To so many significant digits."""
    return f"{float(f'{number:.{digits}g}'):,.0f}"


def _kilobytes(size: int) -> str:
    return f"{-(-size // 1024):,} KB"


def _streamed(row: Row) -> Row:
    return lambda own: row(own["streaming"]) if own["streaming"] else "no streams"


def choice(figures: Figures) -> str:
    tidy, pages, speed = (of(figures, part) for part in ("tidy", "pages", "speed"))
    roms = {
        rom: {"use": USES[rom], "pages": pages[rom]["all"], **tidy[rom], **speed[rom]}
        for rom in tidy
        if rom in pages and rom in speed
    }
    rows: dict[str, Row] = {
        "For": lambda own: own["use"],
        "Flash": lambda own: _kilobytes(sum(own["rom"].values())),
        "RAM": lambda own: _kilobytes(own["ram"]["peak"]),
        "RAM, reading as the pen writes": _streamed(lambda own: _kilobytes(own["ram_bytes"])),
        "Digits right": lambda own: f"{own['digits']['accuracy']:.1f}%",
        "Words wrong: printed lines": lambda own: f"{own['print']['wer']:.1f}%",
        "Words wrong: cursive lines": lambda own: f"{own['script']['wer']:.1f}%",
        "Words wrong: people's own pages": lambda own: f"{own['pages']['wer']:.1f}%",
        "Characters a second at 20 MHz": lambda own: f"{own['characters_per_second']:.1f}",
    }
    return _by_rom("ROM", roms, rows)


def text(figures: Figures) -> str:
    title, rows = "Character / word error, %", _scores(TEXTS)
    return _by_rom(title, of(figures, "tidy"), rows, WritePad=[WRITEPAD[name] for name in TEXTS])


def characters(figures: Figures) -> str:
    rows = _scores({name: title for name, (title, _) in GROUPS.items()})
    return _by_rom("Right, %", of(figures, "tidy"), rows, Zinnia=[ZINNIA[name] for name in GROUPS])


_LISTS = {name: f"{name.removeprefix('words-')[:-1]},000 words" for name in BENCHMARK_LEXICONS}


def lists(figures: Figures) -> str:
    return _by_rom("Right, %, in a list of", of(figures, "tidy"), _scores(_LISTS))


def pages(figures: Figures) -> str:
    found = _values({"all": "Words that a search finds, %"}, ".1f", "found")
    return _by_rom("Character / word error, %", of(figures, "pages"), _scores(PAGES) | found)


def troubles(figures: Figures) -> str:
    return _by_rom("Character error, %", of(figures, "troubles"), _values(TROUBLES, ".1f", "cer"))


def languages(figures: Figures) -> str:
    if not (roms := of(figures, "languages")):
        return ""
    sizes = next(iter(roms.values()))
    titles = {
        name: f"{title}, {sizes[name]['words']:,} words"
        for name, title in (LANGUAGES | {"all": "All"}).items()
        if name in sizes
    }
    rows = _values(titles, ".1f", "wer")
    rows |= _values({"all": "All, with `--language auto`"}, ".1f", "auto")
    rows |= _values({"all": "Accented words that a search finds, %"}, ".1f", "accented_found")
    return _by_rom("Word error, %", roms, rows)


def confidence(figures: Figures) -> str:
    def wrong(key: str) -> Row:
        return lambda own: f"{own[key]['percent']:.0f}% of {own[key]['total']:,}"

    def right(low: float, high: float) -> Row:
        def row(own: Data) -> str:
            bins = [each for each in own["calibration"] if low <= each["low"] < high]
            words = sum(each["words"] for each in bins)
            rights = sum(each["words"] * each["share_right"] for each in bins)
            return f"{rights / words:.0%} of {words:,}" if words else ""

        return row

    rows: dict[str, Row] = {
        "Set": lambda own: own["set"],
        "Word error, 95% interval": lambda own: "{:.1f} to {:.1f}%".format(
            *own["intervals"]["words"]
        ),
        "Words wrong, inside the dictionary": wrong("inside_dictionary"),
        "Outside it": wrong("outside_dictionary"),
    }
    for low, high in ((0, 0.4), (0.4, 0.7), (0.7, 0.9), (0.9, 1)):
        rows[f"Words right, at confidence {low} to {high}"] = right(low, high)
    return _by_rom("", _with_sets(of(figures, "confidence")), rows)


def _with_sets(roms: dict[str, Data]) -> dict[str, Data]:
    names = {"print": "printed", "script": "cursive"}
    return {rom: own | {"set": names[EMULATED[rom][0]]} for rom, own in roms.items()}


def learning(figures: Figures) -> str:
    titles = {"0": "Characters wrong, %, before learning", "1": "After 1 sample of each"}
    rows = _values(titles | {"2": "After 2", "3": "After 3"}, ".1f")
    rows["Text"] = lambda own: own["set"]
    rows |= _values({"before": "Words wrong, %, before learning", "after": "After"}, ".1f")
    rows["Seconds to learn 62 characters"] = lambda own: f"{own['cycles'] / CLOCK_HZ:.1f}"
    rows |= _values({"ram": "RAM to learn them, bytes"}, ",")
    return _by_rom("", _with_sets(of(figures, "learning")), rows)


def habits(figures: Figures) -> str:
    roms = of(figures, "habits")
    first, *others = next(iter(roms.values()), [""])
    rows = _values({first: "Character error as written, %"}, ".1f")
    return _by_rom("", roms, rows | _values({name: name.capitalize() for name in others}, "+.1f"))


def speed(figures: Figures) -> str:
    def share(*stages: str) -> Row:
        def row(own: Data) -> str:
            cycles = sum(each["cycles"] for each in own["stages"] if each["name"] in stages)
            return f"{cycles / own['cycles']:.0%}"

        return row

    def slower(fast: str, slow: str) -> Row:
        return lambda own: f"{own['baselines'][fast] / own['baselines'][slow]:.1f}"

    def kernel(own: Data) -> str:
        net = max(own["nets"], key=lambda each: each["multiply_accumulates"])
        return f"{net['kernel_cycles'] / net['multiply_accumulates']:.2f}"

    rows: dict[str, Row] = {
        "Text, and its inks": lambda own: f"{own['set']}, {own['inks']}",
        "Characters a second": lambda own: f"{own['characters_per_second']:.1f}",
        "Cycles a character": lambda own: _round(own["cycles"] / own["characters"], 3),
        "In layout and features": share("layout", "features"),
        "In the nets": share("net"),
        "In search and language": share("search", "language"),
        "Kernel cycles for a multiply-accumulate": kernel,
        "Times slower at 20 cycles a cache miss": slower("arm610", "slow_memory"),
        "Times slower with the plain kernel": slower("arm610", "plain_kernel"),
        "A stream's delay, median and longest, s": _streamed(
            "{median_delay:.2f}, {longest_delay:.2f}".format_map
        ),
        "Native, characters a second": lambda own: _round(own["native"]),
        "Times slower with its plain kernel": slower("native", "native_plain_kernel"),
    }
    return _by_rom("", _with_sets(of(figures, "speed")), rows)


def memory(figures: Figures) -> str:
    def sections(*tags: str) -> Row:
        return lambda own: f"{sum(own['rom'].get(tag, 0) for tag in tags):,}"

    rows: dict[str, Row] = {
        "ROM": lambda own: f"{sum(own['rom'].values()):,}",
        "Its code": sections("code"),
        "Its nets": sections(*NETS),
        **_values({"ram": "Peak RAM, whole ink"}, ",", "peak"),
        "Peak RAM, streaming": _streamed("{ram_bytes:,}".format_map),
    }
    return _by_rom("Bytes", of(figures, "speed"), rows)


def _unnested(roms: dict[str, Data]) -> dict[str, Data]:
    return {name.removeprefix("papers/"): own for name, own in roms.items()}


def stages(figures: Figures) -> str:
    titles = {"alone": "Net alone", "geometry": "With case and geometry"}
    rows = _values(titles | {"language": "With the language"}, ".1f")
    return _by_rom("Word error, %", _unnested(of(figures, "stages")), rows)


def classic(figures: Figures) -> str:
    rows = _scores(
        {name: f"{TEXTS[name]}, character / word error" for name in ("print", "strings")}
    )
    rows |= _scores({name: f"{title}, right" for name, (title, _) in GROUPS.items()})
    rows |= _values({"speed": "Characters a second, modelled"}, ".1f")
    return _by_rom("", _unnested(of(figures, "classic")), rows)


def npen(figures: Figures) -> str:
    published = {"The paper, on its own ink": [NPEN[name] for name in _LISTS]}
    roms = _unnested(of(figures, "npen"))
    return _by_rom("Right, %, in a list of", roms, _scores(_LISTS), **published)


def _as_printed(figures: Figures, part: str) -> str:
    return "".join(own["table"] for own in of(figures, part).values())


TABLES: dict[str, Callable[[Figures], str]] = {
    each.__name__: each
    for each in (
        *(choice, text, characters, lists, pages, troubles, languages, confidence, learning),
        *(habits, speed, memory, stages, classic, npen),
    )
} | {
    "public": lambda figures: score_table(of(figures, "public")),
    "cores": lambda figures: _as_printed(figures, "cores"),
    "converting": lambda figures: _as_printed(figures, "converting"),
}
