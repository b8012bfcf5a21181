"""Word lists against plain sets, and as people save them."""

import gzip
import json
import math
import random

import pytest

from inkrom.errors import InkromError
from inkrom.language.alphabet import Alphabet
from inkrom.language.reader import WORD_START, Graph, Language
from inkrom.language.wordlist import WordListWarning, compile_word_file, compile_words


def costs_in(sections, alphabet):
    words = Graph(sections["WORD"][4:]).words()
    return {"".join(alphabet.characters[s] for s in word): cost for word, cost in words}


@pytest.fixture
def saved(tmp_path, alphabet):
    def compile_saved(content, alphabet=alphabet):
        path = tmp_path / "list.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return costs_in(compile_word_file(path, alphabet), alphabet)

    return compile_saved


@pytest.mark.parametrize("counted", [False, True])
def test_random_lists_hold_exactly_their_words(saved, counted):
    rng, wide = random.Random(1), Alphabet("".join(map(chr, range(0x4E00, 0x4E00 + 250))))
    for size in (1, 2, 10, 300, 4000):
        for width in (1, 3, 30, 250):
            letters = rng.sample(wide.characters, width)
            words = {"".join(rng.choices(letters, k=rng.randint(1, 7))) for _ in range(size)}
            lines = (f"{w} {10 ** rng.randrange(9) if counted else ''}" for w in sorted(words))
            assert set(saved("\n".join(lines), wide)) == words


def test_costs_are_log_probabilities(saved):
    counts = {"cat": 700, "cats": 90, "car": 200, "dog": 9, "dogs": 1}
    costs = saved("\n".join(f"{word} {count}" for word, count in counts.items()))
    assert costs == pytest.approx({w: -16 * math.log(n / 1000) for w, n in counts.items()}, abs=8)
    assert saved("a\nb\nb\nc\nd") == dict.fromkeys("abcd", round(16 * math.log(4)))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_a_file_as_people_save_it(saved, encoding):
    text = (
        "# mine\r\n\r\n  cafe\u0301 \r\ndon\u2019t\t12\r\nC#  # a note\r\nof\ufb01ce,3\r\n"
        "1,000\r\n42\r\nR2 0\r\nco\u00adop; 2.5e1"
    )
    expected = {"café", "don't", "C#", "office", "1,000", "42", "R2", "coop"}
    assert set(saved(text.encode(encoding))) == expected


def test_rows_of_words_are_split(saved):
    rows = 'a,b,,c\r\nd, e; f\tg,\n"h","i,j",x1,000\nk,l,7'
    assert set(saved(rows)) == {*"abcdefghkl", "i,j", "x1,000"}


def test_a_list_in_another_code_page_is_read_with_a_warning(saved):
    with pytest.warns(UserWarning, match="cp1251, which is a guess"):
        found = saved("слова\n".encode("cp1251"), Alphabet("авлос"))
    assert set(found) == {"слова"}


def test_a_spelling_checkers_dictionary(tmp_path, alphabet):
    def words_of(text):
        (tmp_path / "my.dic").write_bytes(text.encode("iso8859-15"))
        return set(costs_in(compile_word_file(tmp_path / "my.dic", alphabet), alphabet))

    entries = "4\ntry/SR\tpo:verb\ncafé/S\nkm\\/h\nwrnog/!\n"
    assert words_of(entries) == {"try", "café", "km/h", "wrnog"}
    assert words_of("OOoUserDict1\nlang: <none>\ntype: positive\n---\nink=rom\n") == {"inkrom"}
    (tmp_path / "my.aff").write_text(
        "SET ISO8859-15\nFORBIDDENWORD !\nPFX R Y 1\nPFX R 0 re .\n"
        "SFX S Y 2\nSFX S y ies [^aeiou]y\nSFX S 0 s [^y]\n"
    )
    assert words_of(entries) == {"try", "tries", "retry", "retries", "café", "cafés", "km/h"}


def test_unwritable_words_and_phrases_warn(saved):
    with pytest.warns(WordListWarning, match=r"list.txt:2: 'straße' has 'ß'.*with 2 more"):
        assert set(saved("one\nstraße\nπ\n" + "x" * 201)) == {"one"}
    with pytest.warns(WordListWarning, match="list.txt:1: 'New York' has a space"):
        assert set(saved("New York")) == {"New", "York"}
    assert set(saved("x" * 200)) == {"x" * 200}


def test_a_list_with_nothing_to_read_is_refused(saved, tmp_path, alphabet):
    for content, message in (("# no\n", "has no words"), ("π", "list.txt:1: .*no word is left")):
        with pytest.raises(InkromError, match=message):
            saved(content)
    with pytest.raises(InkromError, match="missing"):
        compile_word_file(tmp_path / "missing", alphabet)


def test_an_alphabet_of_capitals_takes_any_case(saved):
    assert set(saved("cab\nAbba", Alphabet("ABC"))) == {"CAB", "ABBA"}


def test_a_lexicon_reads_any_case_and_prints_its_own(english, alphabet, tmp_path):
    (tmp_path / "list").write_text("McCoy 1000\nzebra 1\nUSA 5")
    lexicon = Language(english, alphabet, lexicon=compile_word_file(tmp_path / "list", alphabet))
    assert lexicon.cost("McCoy") == lexicon.cost("zebra") == lexicon.cost("USA") == 0
    for natural in ("Zebra", "ZEBRA", "mccoy", "MCCOY", "usa"):
        assert 0 < lexicon.cost(natural) <= 16
    assert lexicon.cost("zeBra") > 32
    assert lexicon.cost("zebr") is lexicon.cost("zebra.") is lexicon.cost("the") is None
    state, printed = WORD_START, ""
    for character in "mCcOY":
        ((state, _, spelled),) = lexicon.moves(state, alphabet.symbols[character])
        printed += alphabet.characters[spelled]
    assert printed == "McCoy"


def test_a_users_words_join_the_dictionary(english, alphabet):
    plain = Language(english, alphabet)
    extended = Language(english, alphabet, words=compile_words(["qwghlm"], alphabet))
    for written in ("qwghlm", "(Qwghlm's),"):
        assert extended.cost(written) < plain.cost(written) - 200
    assert extended.cost("the") == plain.cost("the")
    assert extended.knows("Qwghlm") and not plain.knows("qwghlm")


@pytest.mark.filterwarnings("error")
def test_the_benchmarks_largest_lexicon(saved, bench_folder):
    records = gzip.decompress((bench_folder / "dev/words.jsonl.gz").read_bytes()).splitlines()
    fillers = gzip.decompress((bench_folder / "fillers.txt.gz").read_bytes()).decode().split()
    words = {json.loads(record)["text"] for record in records} | set(fillers)
    assert set(saved("\n".join(words))) == words
