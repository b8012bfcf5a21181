"""Erasing, gestures, zoom, pages and saved corrections, in Chromium. All the ink is synthetic."""

import json
import re

import numpy as np
import pytest
from pad_driver import HELLO, ink_file
from playwright.sync_api import expect
from pypdf import PdfReader

from inkrom import read_ink
from inkrom.corpus.synthetic import write


def word_box(pad, path, first_stroke):
    """Left, top, right and bottom on the paper, of the strokes from that one on."""
    pad.open(path)
    expect(pad.button("Save")).to_be_enabled()
    points = np.concatenate(pad.saved()["strokes"][first_stroke:])
    return *points.min(axis=0), *points.max(axis=0)


@pytest.fixture
def two_words(pad, tmp_path):
    """The pad shows "hand made". This is the box of "made"."""
    box = word_box(pad, ink_file(tmp_path / "ink.json", "hand made"), len(write("hand").strokes))
    pad.shows("hand made")
    expect(pad.page.locator("#zoom")).to_have_text("100%")
    return box


def to_and_fro(left, top, right, bottom):
    return [((left, right)[i % 2], y) for i, y in enumerate(np.linspace(top, bottom, 8))]


def test_the_eraser_keeps_other_words_corrections_and_redo_follows_undo(pad, two_words):
    left, top, _, bottom = two_words
    pad.correct("made", "maid")
    pad.shows("hand maid")
    pad.button("Eraser").click()
    pad.stroke(to_and_fro(5, top, left - 15, bottom))
    pad.shows("maid")
    pad.page.keyboard.press("Control+z")
    pad.shows("hand maid")
    pad.button("Redo").click()
    pad.shows("maid")
    expect(pad.button("Redo")).to_be_disabled()

    pad.button("Undo").click()
    pad.page.keyboard.press("p")
    pad.stroke([(50, 300), (50, 340)])
    expect(pad.button("Redo")).to_be_disabled()


def test_the_far_end_of_a_pen_erases(pad, two_words):
    """Chromium's input protocol cannot turn a pen over, so these events come from a script."""
    paper = pad.page.locator("#paper")
    origin, places = paper.bounding_box(), to_and_fro(*two_words)
    kinds = ["pointerdown", *["pointermove"] * (len(places) - 2), "pointerup"]
    for kind, (x, y) in zip(kinds, places, strict=True):
        place = {"clientX": origin["x"] + x, "clientY": origin["y"] + y}
        paper.dispatch_event(kind, {"pointerType": "pen", "button": 5, "buttons": 32, **place})
    pad.shows("hand")


def test_scratching_out_and_deleting(pad, two_words):
    left, top, right, bottom = two_words
    count = len(write("hand made").strokes)
    pad.stroke(to_and_fro(left - 5, top + 10, right + 5, bottom), "pen")
    pad.shows("hand")
    pad.button("Undo").click()
    pad.has_strokes(count)

    pad.stroke([(400, 250), (250, 252), (100, 250)])
    pad.shows("hand")
    pad.button("Undo").click()
    pad.shows("hand made")

    pad.stroke([(left, bottom + 6), (right + 20, bottom + 6)])  # an underline
    pad.stroke(to_and_fro(100, 300, 250, 330))  # shading, over nothing
    pad.button("Gestures").click()
    pad.stroke([(400, 220), (100, 220)])
    assert len(pad.saved()["strokes"]) == count + 3


def test_a_space_and_a_new_line_overrule_where_the_ink_is(pad, two_words):
    pad.stroke([(100, 380), (250, 381), (400, 380)])
    pad.says("Space")
    pad.write("and", at=(40, 140))
    pad.shows("hand made and")
    pad.stroke([(500, 300), (500, 380), (400, 382), (300, 380)])
    pad.says("New line")
    pad.write("and", at=(220, 140))
    pad.shows("hand made and", "and")
    saved = pad.download("Save")
    pad.button("Clear").click()
    pad.open(saved)
    pad.shows("hand made and", "and")


def test_unsettled_text_is_grey_until_the_pen_rests(pad):
    page, held = pad.page, []
    page.route("**/private/read", lambda route: held.append(route))
    pad.write("W", at=(20, 20))
    grey = page.locator(".unsettled")
    expect(grey).to_have_text(re.compile("[Ww]"))
    colour = "element => getComputedStyle(element).color"
    assert grey.evaluate(colour) != page.locator("#text").evaluate(colour)
    while not held:
        page.wait_for_timeout(100)
    held[0].continue_()
    expect(page.locator(".word")).to_have_count(1)
    expect(grey).to_have_count(0)


def test_ink_lands_under_the_pen_after_zooming_and_scrolling(pad, tmp_path):
    page, frame = pad.page, pad.page.locator(".ink .paper")
    pad.open(ink_file(tmp_path / "long.json", "\n".join(["hello"] * 12)))
    pad.shows(*["hello"] * 12)
    pad.button("Zoom in").click()
    frame.hover()
    page.mouse.wheel(0, 200)
    page.wait_for_function("() => document.querySelector('.ink .paper').scrollTop === 200")
    pad.button("Move").click()
    pad.stroke([(400, 300), (400, 200)], paper=".ink .paper")
    pad.button("Pen").click()
    pad.stroke([(500, 100), (500, 150)], paper=".ink .paper")
    written = np.array(pad.saved()["strokes"][-1])[:, :2]
    assert np.allclose(written, np.array([(500, 400), (500, 450)]) / 1.25, atol=1)

    pad.button("Fit").click()
    room, ink = frame.bounding_box(), page.locator("#paper g:has(path)").bounding_box()
    assert room["y"] < ink["y"] < room["y"] + room["height"] - ink["height"]
    assert ink["height"] > room["height"] * 0.8


@pytest.mark.parametrize("pad", ["phone"], indirect=True)
def test_two_fingers_zoom_and_leave_no_ink(pad):
    pad.fingers([(100, 100), (200, 100)], [(75, 100), (225, 100)], [(50, 100), (250, 100)])
    expect(pad.page.locator("#zoom")).to_have_text("200%")
    assert pad.page.locator(".ink .paper").evaluate("e => e.scrollLeft") == pytest.approx(
        150, abs=2
    )
    pad.has_strokes(0)


def test_a_notebook_keeps_its_pages_and_corrections_through_save_and_open(pad, tmp_path):
    pad.open(ink_file(tmp_path / "two.jsonl", "hello", "bread\nand milk"))
    pad.correct("hello", "hullo")
    pad.shows("hullo")
    pad.button("Next page").click()
    pad.correct("milk", "silk")
    pad.shows("bread", "and silk")
    pad.button("Add a page").click()
    pad.shows()
    saved = pad.download("Save")
    assert [(ink.page, ink.text) for ink in read_ink(saved) if ink.strokes] == [
        (1, "hullo"),
        (2, "bread\nand silk"),
    ]

    pad.page.evaluate("addEventListener('pagehide', () => sessionStorage.clear())")
    pad.page.reload()
    pad.has_strokes(0)
    pad.open(saved)
    pad.shows("hullo")
    expect(pad.page.locator("#page-count")).to_have_text("3")
    pad.page.keyboard.press("PageDown")
    pad.shows("bread", "and silk")
    expect(pad.page.locator(".corrected")).to_have_text("silk")
    assert pad.download("Save").read_bytes() == saved.read_bytes()


def test_the_pdf_has_every_page_with_its_corrections(pad, tmp_path):
    pad.open(ink_file(tmp_path / "two.jsonl", "hello", "bread\nand milk"))
    pad.correct("hello", "h(é)llo")
    pad.button("Add a page").click()
    pdf = PdfReader(pad.download("PDF"))
    texts = [page.extract_text().split() for page in pdf.pages]
    assert (pdf.metadata.title, texts) == ("two", [["h(é)llo"], [], ["bread", "and", "milk"]])
    pad.says("Saved two.pdf")


def test_a_saved_file_that_is_damaged_or_newer_changes_nothing(pad):
    pad.open(HELLO)
    pad.shows("hello")
    saved = pad.saved()
    for change, reason in (
        ({"corrections": [{"text": "a", "strokes": [99]}]}, "do not fit its strokes"),
        ({"version": 2}, "a newer inkrom"),
    ):
        content = json.dumps(saved | {"pad": saved["pad"] | change}).encode()
        pad.open({"name": "mine.json", "mimeType": "text/plain", "buffer": content})
        pad.says(reason)
        pad.says("mine.json: ")
    assert pad.saved() == saved
