"""The page in headless Chromium. All the ink is synthetic."""

import json

import numpy as np
import pytest
from pad_driver import HELLO, PHONE_WIDTH, ink_file
from playwright.sync_api import expect

from inkrom import Ink, Recognizer, read_ink
from inkrom.corpus.synthetic import write
from inkrom.ink import to_json
from inkrom.pad import server


def test_write_copy_save_undo_and_clear(pad):
    pad.write("hello")
    pad.shows("hello")
    pad.button("Copy").click()
    pad.says("Copied")
    assert pad.page.evaluate("navigator.clipboard.readText()") == "hello"

    (ink,) = read_ink(pad.download("Save"))
    assert ink.text == Recognizer().recognize(ink).text == "hello"
    for kept, written in zip(ink.strokes, write("hello").strokes, strict=True):
        assert np.allclose(kept[[0, -1]], written[[0, -1]] / 4, atol=1)

    pad.button("Undo").click()
    pad.shows(Recognizer().recognize(Ink(ink.strokes[:-1])).text)
    pad.button("Clear").click()
    pad.shows()
    pad.button("Undo").click()
    pad.has_strokes(len(ink.strokes) - 1)
    pad.page.reload()
    pad.has_strokes(len(ink.strokes) - 1)


@pytest.mark.parametrize("pad", ["phone"], indirect=True)
def test_a_finger_on_a_phone(pad, tmp_path):
    def fits(selector):
        box = pad.page.locator(selector).last.bounding_box()
        return 0 <= box["x"] <= PHONE_WIDTH - box["width"]

    pad.write("and", "touch")
    pad.shows("and")
    assert pad.page.evaluate("scrollY") == 0

    pad.open(ink_file(tmp_path / "wide.json", "bread and milk"))
    pad.shows("bread and milk")
    assert fits("#paper path")
    pad.button("milk").tap()
    assert fits("#editor")
    pad.page.keyboard.press("Escape")
    pad.page.locator("summary").tap()
    assert fits(".diagram")
    assert pad.page.evaluate("document.documentElement.scrollWidth") == PHONE_WIDTH


@pytest.mark.parametrize("pad", ["phone"], indirect=True)
def test_a_pen_writes_and_the_palm_does_not(pad):
    pad.pointer("touch", "down", (300, 250))
    pad.stroke([(50, 50), (50, 80), (52, 110)], "pen")
    pad.pointer("touch", "up", (300, 250))
    (ink,) = read_ink(pad.download("Save"))
    assert np.allclose(np.concatenate(ink.strokes), [(50, 50), (50, 80), (52, 110)], atol=1)


def test_alternatives_and_joining_from_the_keyboard(pad, tmp_path):
    press = pad.page.keyboard.press
    pad.open(ink_file(tmp_path / "ink.json", "ten ant"))
    pad.shows("ten ant")
    pad.button("Fit").focus()
    for key in ("Tab", "Enter"):
        press(key)
    last = pad.page.locator("#alternatives button").last.inner_text()
    press("Shift+Tab")
    press("Enter")
    pad.shows(f"{last} ant")
    expect(pad.button(last)).to_be_focused()
    press("Control+z")
    pad.shows("ten ant")

    pad.button("ten").press("Enter")
    pad.button("Join the next word").press("Enter")
    press("Enter")
    pad.shows("tenant")
    press("Delete")
    pad.has_strokes(0)


def test_text_stays_text(pad, tmp_path):
    markup = "<img src=x onerror=alert(1)>中"
    pad.open(HELLO)
    pad.correct("hello", markup)
    pad.shows(markup)
    pad.says("not learned: '中' is not in the ROM's alphabet")
    pad.open({"name": "<img src=x>.json", "mimeType": "text/plain", "buffer": b'{"strokes": [[['})
    pad.says("<img src=x>.json: ")
    expect(pad.page.locator("img[src=x]")).to_have_count(0)
    pad.shows(markup)


def test_a_file_of_too_many_bytes(pad, tmp_path, monkeypatch):
    monkeypatch.setattr(server, "REQUEST_BYTES", 1 << 20)
    (tmp_path / "big.json").write_bytes(bytes(4 << 20))
    pad.open(tmp_path / "big.json")
    pad.says("big.json: over the pad's limit of 1 MB")


def test_menus_modelled_figures_and_the_view_of_a_reading(pad):
    page = pad.page
    pad.open(HELLO)
    page.locator("summary").click()
    for rom, kind in (("large", "Frame"), ("print", "Segment")):
        pad.menu("rom").select_option(rom)
        expect(page.locator("figcaption")).to_contain_text(kind)
        expect(page.locator(".letter + text")).to_have_text(list("hello"))
        expect(page.locator(".won .cell").last).to_be_visible()
        expect(page.locator(".class b").first).to_have_text("h")
        page.get_by_role("slider").press("End")
        looks = page.locator(".look").count()
        expect(page.locator("figcaption")).to_contain_text(f"{kind} {looks} of {looks}")

    (ink,) = read_ink(pad.download("Save"))
    expect(page.locator("#figures")).to_be_empty()
    pad.menu("backend").select_option("arm610")
    result = Recognizer("print", "arm610").recognize(ink)
    figures = f"modelled: {result.cycles / 20e6:.2f} s and {result.ram_bytes:,} bytes of RAM"
    expect(page.locator("#figures")).to_contain_text(figures)
    pad.menu("context").select_option("char")
    pad.shows(Recognizer("print", context="char").recognize(ink).text)


def test_blocks_drawing_and_struck_words_are_marked(pad):
    def marked(kind):
        numbers = "(all, kind) => all.flatMap((p, i) => p.classList.contains(kind) ? [i] : [])"
        return tuple(pad.page.locator("#paper path").evaluate_all(numbers, kind))

    pad.open(HELLO.with_name("plan.json"))
    expect(pad.button("Save")).to_be_enabled()
    result = Recognizer().recognize(*read_ink(pad.download("Save")))
    pad.shows(*result.text.splitlines())
    assert (marked("drawing"), marked("struck")) == (result.drawing, result.struck)
    assert result.drawing and result.struck
    blocks = [str(block) for block in sorted({word.block for word in result.words})]
    expect(pad.page.locator("#paper text")).to_have_text(blocks)
    expect(pad.page.locator("#legend")).to_contain_text(f"{len(blocks)} blocks")


def test_the_language_menu(pad, bench_folder, tmp_path):
    (ink,) = (i for i in read_ink(bench_folder / "dev/languages.jsonl.gz") if i.id == "page-36")
    (tmp_path / "german.json").write_text(to_json(ink), "utf-8")
    pad.open(tmp_path / "german.json")
    expect(pad.button("Save")).to_be_enabled()
    (shown,) = read_ink(pad.download("Save"))
    english, german = (Recognizer(language=name).recognize(shown).text for name in ("en", "de"))
    assert shown.text == english != german
    pad.menu("language").select_option(label="Automatic")
    expect(pad.page.locator("#figures")).to_contain_text("Read as German")
    pad.shows(*german.splitlines())
    pad.menu("language").select_option(label="German and English")
    expect(pad.page.locator("#figures")).to_be_empty()
    pad.shows(*Recognizer(language="de,en").recognize(shown).text.splitlines())


def test_ink_can_be_saved_after_the_server_has_gone(pad):
    pad.page.route("**/private/*", lambda route: route.abort())
    pad.stroke([(50, 50), (50, 110)])
    pad.says("does not answer")
    assert len(json.loads(pad.download("Save").read_text())["strokes"]) == 1
