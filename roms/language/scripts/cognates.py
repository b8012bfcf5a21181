"""The learned words that Romance languages share with English, spelled by rule.

Notes are full of them, and subtitles and spelling checkers have few: `topological` gives
`topológico`, `topologico` and `topologique`. A wrong guess costs only its room in the list.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping

from inkrom.corpus.accents import ACUTE, CIRCUMFLEX

CODES = ("es", "pt", "it", "fr")
SHORTEST_STEM, RUN = 4, 4

ENDINGS = {
    "ction": ("cción cciones", "ção ções", "zione zioni", "ction ctions"),
    "tion": ("ción ciones", "ção ções", "zione zioni", "tion tions"),
    "sion": ("sión siones", "são sões", "sione sioni", "sion sions"),
    "(?<=[ai])bility": ("bilidad bilidades", "bilidade bilidades", "bilità", "bilité bilités"),
    "ity": ("idad idades", "idade idades", "ità", "ité ités"),
    "ically": ("'icamente", "icamente", "icamente", "iquement"),
    "ic(al|s)?": ("'ic*", "'ic*", "ico ica ici iche", "ique iques"),
    "(?<=log|aph|etr|nom|cop|tom|rop)y": ("ía ías", "ia ias", "ia ie", "ie ies"),
    "(?<=[oi])meter": ("'metro 'metros", "'metro 'metros", "metro metri", "mètre mètres"),
    "ive": ("iv*", "iv*", "iv*", "if ive ifs ives"),
    "able": ("able ables", "ável áveis", "abile abili", "able ables"),
    "ible": ("ible ibles", "ível íveis", "ibile ibili", "ible ibles"),
    "ism": ("ismo ismos", "ismo ismos", "ismo ismi", "isme ismes"),
    "anc[ey]": ("ancia ancias", "ância âncias", "anza anze", "ance ances"),
    "enc[ey]": ("encia encias", "ência ências", "enza enze", "ence ences"),
    "(?<=[ae])(?<!me)nt": ("nte ntes", "nte ntes", "nte nti", "nt nte nts ntes"),
    "ary": ("ari*", "ári*", "ario aria ari arie", "aire aires"),
    "(?<=[ts])ory": ("ori*", "óri*", "orio oria ori orie", "oire oires"),
    "al": ("al ales", "al ais", "ale ali", "al ale aux ales el elle els elles"),
    "ian": ("ian*", "ian*", "ian*", "ien ienne iens iennes"),
    "ize": ("izar iza izad*", "izar iza izad*", "izzare izza izzat*", "iser ise isé isée isés"),
}
"""For each of CODES. The first that fits is taken. A star stands for each gender and number, and
an apostrophe puts the stress on the vowel before it."""

_LATIN = re.compile("(?!un[^i]|non|over|mis|out)[a-jl-vx-z]+")
_PLAIN = {"ph": "f", "th": "t", "rh": "r", "y": "i", "[ao]e": "e", "mpt": "nt"}
_IBERIAN = _PLAIN | {"ch(?=[ei])": "qu", "ch": "c", "^s(?=[cpt])": "es", r"([bdfglmnpt])\1": r"\1"}
SPELLINGS = {
    "es": {"mm": "nm"} | _IBERIAN | {"ss": "s", "qu(?=[ao])": "cu", "je(?=c)": "ye"},
    "pt": _IBERIAN | {"cc": "c", "(?<=[ae])ct(?=[aio])": "t"},
    "it": _PLAIN | {"[cp]t": "tt", "^ex(?=[cpt])": "es", "(?<=^e)x": "s", "x": "ss", "j": "i"}
    | {"(?<!c)h|h(?![ei])": "", "(?<=[ao])b(?=s)|(?<=[ao])n(?=s[cpt])": "", "(?<=zz)z": ""},
    "fr": {"[ao]e|e(?=(?:[^aeiouxyèé]|[bcdfgpt][lrh])?[aeiouy])": "é"},
}  # fmt: skip


def cognates(english: Mapping[str, float], code: str, known: Iterable[str]) -> dict[str, float]:
    """Each with its share of the count of the English words that give it. One that has a run of
    letters which no `known` word has is left out."""
    found: Counter[str] = Counter()
    usual = {run for word in known for run in _runs(word)}
    for word, count in english.items():
        forms = _forms(word, code) if _LATIN.fullmatch(word) else []
        found.update({form: count / len(forms) for form in forms if _runs(form) <= usual})
    return dict(found)


def _runs(word: str) -> set[str]:
    plain = f" {unicodedata.normalize('NFD', word).encode('ascii', 'ignore').decode()} "
    return {plain[start : start + RUN] for start in range(len(plain) - RUN + 1)}


def _forms(word: str, code: str) -> list[str]:
    genders = ("o", "a", "i", "e") if code == "it" else ("o", "a", "os", "as")
    for pattern, endings in ENDINGS.items():
        if (found := re.search(f"(?:{pattern})$", word)) and found.start() >= SHORTEST_STEM:
            return [
                _respelled(word[: found.start()], ending.replace("*", last), code)
                for ending in endings[CODES.index(code)].split()
                for last in (genders if "*" in ending else [""])
            ]
    return []


def _respelled(stem: str, ending: str, code: str) -> str:
    """Letters are respelled by what follows them, so the ending's first is lent to the stem."""
    plain = ending.lstrip("'")
    for old, new in SPELLINGS[code].items():
        stem = re.sub(f"(?:{old})(?=.)", new, stem + plain[0])[:-1]
    if ending != plain:
        nasal = code == "pt" and re.search("[aeo][mn][^aeiou]*$", stem)
        stem = re.sub("(?<=[aeiou])(?=[^aeiou]*$)", CIRCUMFLEX if nasal else ACUTE, stem)
    return unicodedata.normalize("NFC", stem + plain)
