"""Spelling checkers' dictionaries as plain word lists: Hunspell's (hunspell(5)) and LibreOffice's.

Each line stays where it was, so that messages name the right one.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from inkrom.errors import InkromError
from inkrom.files import read_bytes
from inkrom.ink.text import decode_text

_COUNT = re.compile(r"\s*(\d{1,9})[ \t]*(#.*)?\n")
_OFFICE_HEADER = re.compile(r"(?s)OOoUserDict1\n.*?\n---\n")
_ENTRY = re.compile(r"((?:\\/|[^/\t])+?)(?:/(\S*))?(?:\t.*| +\w\w:.*| *)")
_ENCODING = re.compile(rb"(?m)^SET[ \t]+(?:microsoft-)?([-\w]+)")


def read_text(path: Path) -> str:
    """Any language source. A checker's dictionary comes as its words, joined by commas."""
    data, rules = read_bytes(path), path.with_suffix(".aff")
    has_rules = path.suffix.lower() == ".dic" and rules.is_file()
    affixes = read_bytes(rules) if has_rules else b""
    encoding = found[1].decode() if (found := _ENCODING.search(affixes)) else None
    text = decode_text(data, str(path), encoding)
    if header := _OFFICE_HEADER.match(text):  # its words may have marks for hyphens
        return "\n" * header[0].count("\n") + text[header.end() :].replace("=", "")
    count = _COUNT.match(text)
    counted = count and re.search(r"[^\W\d]/\w", text) and abs(int(count[1]) - text.count("\n")) < 3
    if path.suffix.lower() != ".dic" and not counted:
        return text
    checker = _Affixes(decode_text(affixes, str(rules), encoding), rules)
    lines = (text[count.end() - 1 :] if count else text).split("\n")
    return "\n".join(", ".join(checker.forms(line)) for line in lines)


class _Rule(NamedTuple):
    is_prefix: bool
    combines: bool
    strip: str
    add: str
    condition: re.Pattern[str]

    def applied(self, word: str) -> str | None:
        if not self.condition.search(word):
            return None
        if self.is_prefix:
            return self.add + word[len(self.strip) :] if word.startswith(self.strip) else None
        return word.removesuffix(self.strip) + self.add if word.endswith(self.strip) else None


class _Affixes:
    """The prefixes and suffixes of an .aff file, one of each to a word. Compounds are not made."""

    def __init__(self, text: str, path: Path) -> None:
        self._settings: dict[str, str] = {}
        self._aliases: list[str] = []  # the first is their count
        self._rules: dict[str, list[_Rule]] = {}
        combines: dict[tuple[str, str], bool] = {}
        for number, line in enumerate(text.split("\n"), 1):
            match line.split():
                case ["PFX" | "SFX" as kind, flag, cross, _, *_] if (kind, flag) not in combines:
                    combines[kind, flag] = cross == "Y"
                case ["PFX" | "SFX" as kind, flag, strip, add, *rest]:
                    pattern = re.sub(r"[^\w.\[\]^]", lambda c: re.escape(c[0]), (*rest, ".")[0])
                    try:
                        condition = re.compile(f"^{pattern}" if kind == "PFX" else f"{pattern}$")
                    except re.error as error:
                        raise InkromError(f"{path}:{number}: the condition is not valid") from error
                    strip, add = ("" if s == "0" else s for s in (strip, add.partition("/")[0]))
                    rule = _Rule(kind == "PFX", combines[kind, flag], strip, add, condition)
                    self._rules.setdefault(flag, []).append(rule)
                case ["AF", flags, *_]:
                    self._aliases.append(flags)
                case [key, value, *_]:
                    self._settings[key] = value

    def forms(self, line: str) -> Iterator[str]:
        # An indented line is a comment, and a star forbids a word of a personal dictionary.
        entry = None if line.startswith(("\t", " ", "*", "#")) else _ENTRY.fullmatch(line)
        if entry is None:
            return
        stem, flags = entry[1].replace("\\/", "/"), self._flags(entry[2] or "")
        if any(self._settings.get(key) in flags for key in ("FORBIDDENWORD", "ONLYINCOMPOUND")):
            return
        if self._settings.get("NEEDAFFIX") not in flags:
            yield stem
        rules = [rule for flag in flags for rule in self._rules.get(flag, ())]
        prefixes = [rule for rule in rules if rule.is_prefix and rule.combines]
        for rule in rules:
            if form := rule.applied(stem):
                yield form
                if rule.combines and not rule.is_prefix:
                    yield from filter(None, (prefix.applied(form) for prefix in prefixes))

    def _flags(self, text: str) -> list[str]:
        if text.isdecimal() and int(text[:9]) < len(self._aliases):
            text = self._aliases[int(text[:9])]
        kind = self._settings.get("FLAG")
        return (
            text.split(",") if kind == "num" else re.findall(".." if kind == "long" else ".", text)
        )
