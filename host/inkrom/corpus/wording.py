"""What composed ink says: sentences of several languages, and the codes of notes and forms."""

import lzma
import os
import re
import string
import unicodedata
from collections.abc import Mapping, Sequence
from pathlib import Path
from random import Random

from inkrom.errors import InkromError
from inkrom.files import read_bytes
from inkrom.language.alphabet import split_mark

Sentences = Mapping[str, Sequence[str]]
"""By language."""

SENTENCES = 20_000
"""Kept from each file."""
ENGLISH_SHARE = 0.4
AS_HANDWRITTEN = {"’": "'", "‘": "'", "“": '"', "”": '"', "–": "-", "—": "-", "…": "..."}  # noqa: RUF001

# In a pattern, 9 is a digit, N a number, A a capital, x a small letter, W a word, T a word with a
# capital, U one in capitals, S any sign, and ~ keeps the character after it as it is.
_PATTERNS = """
N | N | N | N.99 | N,99 | N,999 | N% | $N | $N.99 | £N | £N.99 | N€ | N,99 € | €N | N° | N°C | n°N
99/99/9999 | 9.9.99 | 9999-99-99 | 99:99 | 9:99 xm | (999) 999-9999 | +99 999 9999 | 999-9999
#N | N. | N) | (x) | x) | [N] | Nx | Nxx | N xx | AA9 9AA | A9A9 | AA-999 | xx99 | 9A | N-N
U | U | U | U: | AA | AAA | AAAx | A. | A.A. | T | T: | TT | WT | W_W | U_U | W.xxx | W/W | W-W
W@W.com | x.W@W.xx | W99@W.org | www.W.com | http://W.xx/W | https://W.org/W?x=N | ~~/W/W | C:\\W
W() | W(x) | W(W, N); | W.W | W[x] | {W} | <W> | *W | &W | @W | #W | `W` | W; | W = N | T & T
x = N | x=N | x + x = N | N+N=N | N * N | N/N | x^9 | f(x) | x(x) = 9x - N | x < N | x > x
(x+N)/9 | |x| | x <= N | x != x | A | x | 9 | A | x | 9 | I | v9.9.9 | - W | - T | + W | * T
W -> W | A = {x, x}
"W" | "T W" | 'W' | (W) | (T) | (W W) | W? | W? | T? | W! | W... | W's | W't | l'W | d'W | I'xx
„W" | „T W" | «W» | « W » | »T« | ¿T? | ¿W W? | ¡T! | ¡W W! | W: | W, | W.
SS | SSS | S | S | xSx | 9S9 | ASA | SW | WS | SNS | xxxx | AAAA | 9999 | 999999 | xAx9
"""
PATTERNS = re.split(r" \| |\n", _PATTERNS.strip())
CLOSERS = ".,.,.,??!:;"
BRACKETS = ('""', '""', "''", "()", "()", "[]", '„"', "«»", "¿?", "¡!")


def load_sentences() -> dict[str, list[str]]:
    """From the files LANGUAGE.*.xz in the folder INKROM_TEXT, if that is set."""
    if not (folder := os.environ.get("INKROM_TEXT")):
        return {}
    paths = sorted(Path(folder).expanduser().glob("*.txt.xz"))
    if not paths:
        raise InkromError(f"{folder}: INKROM_TEXT names no folder with files like en.txt.xz")
    sentences: dict[str, list[str]] = {}
    for path in paths:
        try:
            lines = lzma.decompress(read_bytes(path)).decode().splitlines()
        except (lzma.LZMAError, UnicodeDecodeError) as error:
            raise InkromError(f"{path}: not UTF-8 text compressed by xz") from error
        text = unicodedata.normalize("NFC", "\n".join(lines[:: len(lines) // SENTENCES + 1]))
        for printed, written in AS_HANDWRITTEN.items():
            text = text.replace(printed, written)
        text = re.sub(r"[^\S\n]+(?=[?!:;])", "", text)  # as the corpus's labels are
        sentences.setdefault(path.name.split(".")[0], []).extend(text.splitlines())
    return sentences


class Wording:
    """Texts in `characters`. Without sentences, words are random letters."""

    def __init__(self, characters: str, sentences: Sentences) -> None:
        self.known = {*characters, " "}
        self.languages = {
            language: usable
            for language, lines in sentences.items()
            if (usable := [line for line in lines if line.strip() and self.known.issuperset(line)])
        }
        groups = (string.ascii_lowercase, string.ascii_uppercase, string.digits)
        lower, upper, digits = ([c for c in characters if c in g] or [*characters] for g in groups)
        signs = [c for c in characters if not c.isalnum()] or [*characters]
        self.groups = {"x": lower, "A": upper, "9": digits, "S": signs}
        self.characters = characters
        self.patterns = [p for p in PATTERNS if self.known.issuperset(re.sub("[9NAxWTUS]", "", p))]
        letters = [c for c in characters if c.isalpha() and not c.isascii()]
        self.rare = [
            c for c in letters for _ in range((1 if split_mark(c)[1] else 10) * (1 + c.islower()))
        ]
        self.rare += [c for c in "ß" * 50 + "œçñ" * 12 + "jkqxz" * 4 if c in self.known]
        found = (w for lines in self.languages.values() for s in lines[::3] for w in s.split())
        words = [word for word in dict.fromkeys(found) if word.isalpha()]
        self.words_with = {c: [w for w in words if c in w] for c in dict.fromkeys(self.rare)}

    def phrase(self, random: Random) -> str:
        """A few words of a sentence."""
        words = self._sentence(random)
        count = random.randint(2, 6)
        start = max(0, min(random.randint(-2, len(words)), len(words) - count))
        words, style = words[start : start + count], random.random()
        if self.rare and random.random() < 0.55:
            words.insert(random.randint(0, len(words)), self.rare_word(random))
        if random.random() < 0.12:
            words.insert(random.randint(0, len(words)), self.code(random))
        text = " ".join(words)
        text = text.upper() if style < 0.1 else string.capwords(text) if style < 0.17 else text
        return self._spellable("- " + text if random.random() < 0.04 else text)

    def codes(self, random: Random) -> str:
        return " ".join(self.code(random) for _ in range(random.randint(1, 3)))

    def code(self, random: Random) -> str:
        """A number, address, formula or the like; or characters with no pattern at all."""
        if not self.patterns or random.random() < 0.2:
            group = random.choice([self.characters, *self.groups.values()])
            return "".join(random.choices(group, k=random.randint(1, 6)))
        pattern = random.choice(self.patterns)
        return self._spellable(re.sub("~.|[9NAxWTUS]", lambda m: self._part(m[0], random), pattern))

    def letters(self, random: Random) -> str:
        return "".join(random.choices(self.groups["x"], k=random.randint(2, 7)))

    def rare_word(self, random: Random) -> str:
        letter = random.choice(self.rare)
        if len(words := self.words_with[letter]) > 10:
            return random.choice(words)
        word = self._word(random)
        if letter.isupper():
            return letter + (word if random.random() < 0.6 else word.upper())[1:]
        place = random.randrange(len(word))
        return word[:place] + letter + word[place + 1 :]

    def punctuation(self, random: Random) -> tuple[str, str]:
        """What stands before and after a word in a line: mostly nothing."""
        opener, closer = "", random.choice(CLOSERS) if random.random() < 0.22 else ""
        if random.random() < 0.07:
            opener, bracket = tuple(random.choice(BRACKETS))
            closer = bracket + closer * (bracket not in "?!")
        return (opener, closer) if self.known.issuperset(opener + closer) else ("", "")

    def _part(self, symbol: str, random: Random) -> str:
        if symbol in self.groups:
            return random.choice(self.groups[symbol])
        if symbol == "N":
            return "".join(random.choices(self.groups["9"], k=random.randint(1, 3)))
        if symbol[0] == "~":
            return symbol[1]
        word = self._word(random)[:8]
        return word.upper() if symbol == "U" else word.capitalize() if symbol == "T" else word

    def _word(self, random: Random) -> str:
        word = random.choice(self._sentence(random))
        return word.lower() if word.isalpha() else self.letters(random)

    def _sentence(self, random: Random) -> list[str]:
        if not self.languages:
            return [self.letters(random) for _ in range(4)]
        english = "en" in self.languages and random.random() < ENGLISH_SHARE
        language = "en" if english else random.choice(list(self.languages))
        return random.choice(self.languages[language]).split()

    def _spellable(self, text: str) -> str:
        return text if self.known.issuperset(text) else "".join(c for c in text if c in self.known)
