"""Languages beside English: their rules, their files, choosing one, and adding one."""

import gzip
import json
import shutil
import unicodedata
from itertools import pairwise

import pytest

from inkrom import Ink, InkromError, Recognizer, read_ink
from inkrom.cli.main import run
from inkrom.corpus.synthetic import write
from inkrom.language.reader import Language
from inkrom.language.wordlist import WordListWarning
from inkrom.measure.marking import mark
from inkrom.measure.tuning import errors
from inkrom.rom.recipe import load_recipe
from inkrom.runtime.setup import Setup
from inkrom.shipped import ROMS
from toolchain.native import ROOT

CODES = ["en", "de", "es", "fr", "it", "nl", "pt"]
GERMAN, ENGLISH = (ROOT / "examples" / name for name in ("german.json", "sentence.json"))


def language(code, context="general"):
    setup = Setup("large", language=code)
    return Language(setup.sections, setup.alphabet, context)


@pytest.mark.parametrize("rom", ["print", "full", "large"])
def test_every_language_fits_the_budget_and_reads_its_own_words(rom):
    setup, budget = Setup(rom), load_recipe(ROMS / f"{rom}.toml").budget
    assert setup.languages() == CODES
    costs = []
    for code in CODES:
        other = setup.speaking(code)
        assert other.language == code and len(other.rom.content) <= budget
        assert "PAIR" in other.sections
        words = ["with", "nicht", "pero", "avec", "sono", "niet", "muito"]
        costs.append(list(map(Language(other.sections, other.alphabet).cost, words)))
    assert [column.index(min(column)) for column in zip(*costs, strict=True)] == list(range(7))


@pytest.mark.parametrize(
    ("code", "cheapest_first"),
    [
        ("de", "Tisch tisch"),
        ("de", "Straße Strabe"),
        ("de", "Zustandsdichte Zustandsdiehte"),
        ("de", "Regenwolkenzeichnung RegenwolKenzeichnung"),
        ("de", "„Haus ,,Haus"),
        ("de", "3,14 3;14"),
        ("fr", "l'hyperbole l,hyperbole"),
        ("fr", "«chat» (chat«"),
        ("it", "dell'ipotesi dellipotesi"),
        ("es", "¿Dónde iDónde"),
        ("es", "¡Hola! !Hola¡"),
        ("pt", "não nao"),
        ("pt", "estocástico estocastico"),
        ("pt", "covariância covariancia"),
        ("es", "topológico topologico"),
        ("fr", "homéomorphisme homeomorphisme"),
        ("it", "convessità convessita"),
        ("nl", "IJs Ijs"),
    ],
)
def test_what_a_language_prefers(code, cheapest_first):
    costs = list(map(language(code).cost, cheapest_first.split()))
    assert all(a < b for a, b in pairwise(costs)), costs


def test_fields_follow_the_language():
    assert language("de", "number").cost("1.234,50") and not language("en", "number").cost(
        "1.234,50"
    )
    assert language("fr", "date").cost("janvier") and not language("en", "date").cost("janvier")


def test_the_language_mends_a_missing_accent_and_the_ink_decides_between_two_words():
    read = Recognizer("large", language="de").recognize
    assert read(write("naturlich moglich")).text == "natürlich möglich"
    plain = write("schon")
    left, top = plain.strokes[len(write("sch").strokes)].min(axis=0)
    dots = [[(left + x, top - 55), (left + x + 3, top - 38)] for x in (18, 58)]
    assert [read(ink).text for ink in (plain, Ink([*plain.strokes, *dots]))] == ["schon", "schön"]


def test_a_mix_knows_the_words_of_each():
    german, english, mix = map(language, ("de", "en", "de,en"))
    assert mix.cost("thoroughfare") < german.cost("thoroughfare") - 32
    assert 0 < mix.cost("thoroughfare") - english.cost("thoroughfare") < 32
    assert mix.cost("Bücher") == german.cost("Bücher")
    assert Recognizer("large", language="DE, en").recognize(write("und")).language == "de,en"


def test_auto_chooses_for_each_ink_and_says_which(capsys):
    assert run(["recognize", "--language", "auto", "--json", str(GERMAN), str(ENGLISH)]) == 0
    results = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    assert [result["language"] for result in results] == ["de", "en"]
    assert results[0]["text"] == read_ink(GERMAN)[0].text


def test_both_backends_agree_in_another_language():
    assert run(["compare", "--rom", "print", "--language", "de,fr", str(GERMAN)]) == 0


def test_real_pages_read_better_in_their_language_and_bring_one_hint(
    bench_folder, tmp_path, capsys
):
    with gzip.open(bench_folder / "dev/languages.jsonl.gz", "rt", encoding="utf-8") as lines:
        pages = [line for line in lines if json.loads(line)["language"] == "de"][:3]
    (path := tmp_path / "pages.jsonl").write_text("".join(pages), "utf-8")
    inks, wrong = read_ink(path), {}
    for code in ("en", "de", "auto"):
        results = Recognizer(language=code).recognize_all(inks)
        wrong[code] = errors(list(map(mark, inks, results)))[1]
    assert wrong["auto"] == wrong["de"] < wrong["en"] / 2
    assert run(["recognize", str(path)]) == 0
    (hint,) = capsys.readouterr().err.splitlines()
    assert hint.endswith("try --language de")
    assert (
        run(["recognize", "--language", "en", str(path)]) == run(["recognize", str(ENGLISH)]) == 0
    )
    assert not capsys.readouterr().err


def test_a_wrong_choice_or_file_is_explained(tmp_path):
    rom = shutil.copy(ROMS / "print.rom", tmp_path)
    shutil.copy(ROMS / "print.fr.language", tmp_path / "print.de.language")
    (tmp_path / "print.es.language").write_bytes((ROMS / "print.es.language").read_bytes()[:999])
    for choice, cause in {
        "xx": "no language 'xx'; it has en, de, es",
        "": "no language ''",
        "en,auto": "auto cannot be part of a list",
        "de": "print.de.language: it was made for another ROM",
        "es": "print.es.language: the language file is cut short",
    }.items():
        with pytest.raises(InkromError, match=cause):
            Recognizer(rom, language=choice)


def test_a_counted_text_becomes_a_language(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    text = unicodedata.normalize("NFD", "Vi åker till sjön med Åsa.\nSedan åker vi hem.\n")
    (tmp_path / "text.txt").write_text(text * 5, "utf-16")
    (tmp_path / "more.txt").write_text("kväll\n", "utf-8")
    assert run(["count", "sv", "text.txt", "--words", "more.txt"]) == 0
    assert run(["rom", "build", "full", "--languages", "sv"]) == 0
    assert Setup("full.rom", language="sv").dictionary() == {
        *("vi", "åker", "till", "sjön", "med", "Åsa", "sedan", "hem", "kväll")
    }
    (tmp_path / "empty.txt").write_text("12 34")
    capsys.readouterr()
    assert run(["count", "fi", "empty.txt"]) == 1
    assert (
        "empty.txt: it has no words" in capsys.readouterr().err and not (tmp_path / "fi").exists()
    )


def test_an_alphabetical_list_is_not_cut_in_silence(compiled):
    files = {
        "a.bigrammar": "BiGrammar general [Few.dict 1. 1. 1.]",
        "Few.dict": "ant\nbee\ncat\ndog",
    }
    with pytest.warns(
        WordListWarning, match="2 of its 4 words .* 'cat' on, because words = 2; that"
    ):
        compiled(files, words=2)


def test_a_lexicon_says_that_it_leaves_out_other_words(tmp_path):
    (path := tmp_path / "list.txt").write_text("hello\n")
    with pytest.warns(UserWarning, match="list.txt: not used"):
        Recognizer("print", lexicon=path, words=path)
