"""The characters that a ROM can read, and the net outputs that stand for them."""

import string
import struct
import unicodedata
from dataclasses import dataclass
from functools import cached_property

ACCENTED = "àáâãäåçèéêëìíîïñòóôõöùúûüýÿÀÁÂÃÄÅÇÈÉÊËÌÍÎÏÑÒÓÔÕÖÙÚÛÜÝ"
WESTERN = string.ascii_letters + string.digits + string.punctuation + "£" + ACCENTED
EUROPEAN = WESTERN + "ßœŒæÆøØ€¿¡«»°„"
"""The shipped nets' alphabet. It begins with WESTERN, which is a recipe's by default."""
MAX_SYMBOLS = 250
OTHER, LOWER, UPPER, DIGIT = range(4)


def split_mark(character: str) -> tuple[str, str]:
    """A character's base, and its combining mark or ''."""
    parts = unicodedata.normalize("NFD", character)
    if len(parts) == 2 and unicodedata.combining(parts[1]):
        return parts[0], parts[1]
    return character, ""


def kind_of(character: str) -> int:
    if character.islower():
        return LOWER
    if character.isupper():
        return UPPER
    return DIGIT if character.isdigit() else OTHER


@dataclass(frozen=True)
class Alphabet:
    """A symbol is a character's index in `characters`. The space is not a symbol.

    A net's outputs are the bases, then `none` (no character here), `space`, and the marks.
    """

    characters: str = WESTERN

    @cached_property
    def symbols(self) -> dict[str, int]:
        return {character: symbol for symbol, character in enumerate(self.characters)}

    @cached_property
    def bases(self) -> list[str]:
        return list(dict.fromkeys(split_mark(c)[0] for c in self.characters))

    @cached_property
    def marks(self) -> list[str]:
        """The combining marks, after '' for a plain character."""
        return list(dict.fromkeys(["", *(split_mark(c)[1] for c in self.characters)]))

    @property
    def none_output(self) -> int:
        return len(self.bases)

    @property
    def space_output(self) -> int:
        return len(self.bases) + 1

    @property
    def first_mark_output(self) -> int:
        return len(self.bases) + 2

    @property
    def output_count(self) -> int:
        return self.first_mark_output + len(self.marks)

    def base_and_mark(self, character: str) -> tuple[int, int]:
        """Indices into `bases` and `marks`."""
        base, mark = split_mark(character)
        return self.bases.index(base), self.marks.index(mark)

    def encode(self) -> bytes:
        """The image's ALPH section; target/src/base/alphabet.h reads it."""
        section = struct.pack(">III", len(self.characters), len(self.bases), len(self.marks))
        for symbol, character in enumerate(self.characters):
            other_case = self.symbols.get(character.swapcase(), symbol)
            facts = (*self.base_and_mark(character), other_case, kind_of(character))
            section += struct.pack(">I4B", ord(character), *facts)
        return section

    @classmethod
    def decode(cls, section: bytes) -> "Alphabet":
        return cls("".join(chr(code) for (code,) in struct.iter_unpack(">I4x", section[12:])))
