"""A person at the pad: real pointer events through Chromium's own input pipeline."""

import json
from pathlib import Path

import numpy as np
from playwright.sync_api import expect

from inkrom.corpus.synthetic import write
from inkrom.ink import to_json

HELLO = Path(__file__).parents[2] / "examples/hello.json"
FLAGS = (
    *("--disable-gpu", "--disable-quic", "--disable-background-networking"),
    *("--disable-component-update", "--disable-sync"),
)
PHONE_WIDTH = 375
DEVICES = {
    "desktop": {"viewport": {"width": 1000, "height": 700}},
    "phone": {
        "viewport": {"width": PHONE_WIDTH, "height": 700},
        "is_mobile": True,
        "has_touch": True,
    },
}


def ink_file(path, *texts):
    """A page of synthetic ink for each text."""
    path.write_text("".join(to_json(write(text)) + "\n" for text in texts), "utf-8")
    return path


class Pad:
    def __init__(self, page):
        self.page = page
        self._input = page.context.new_cdp_session(page)

    def write(self, text, tool="mouse", *, scale=0.25, at=(0, 0), paper="#paper", step=3):
        """Synthetic ink, of which every `step`th point is sent: each event waits for a frame."""
        for stroke in write(text).strokes:
            kept = np.unique([*range(0, len(stroke), step), len(stroke) - 1])
            self.stroke(stroke[kept] * scale + at, tool, paper)

    def stroke(self, points, tool="mouse", paper="#paper"):
        box = self.page.locator(paper).bounding_box()
        first, *rest = (np.add(points, (box["x"], box["y"]))).tolist()
        self.pointer(tool, "down", first)
        for point in rest:
            self.pointer(tool, "move", point)
        self.pointer(tool, "up", (rest or [first])[-1])

    def pointer(self, tool, action, point):
        place = {"x": point[0], "y": point[1]}
        if tool == "touch":
            kind = {"down": "touchStart", "move": "touchMove", "up": "touchEnd"}[action]
            touches = [] if action == "up" else [place]
            self._input.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches})
        else:
            kind = {"down": "mousePressed", "move": "mouseMoved", "up": "mouseReleased"}[action]
            button = {"button": "left", "buttons": int(action != "up"), "clickCount": 1}
            event = {"type": kind, "pointerType": tool, **place, **button}
            self._input.send("Input.dispatchMouseEvent", event)

    def fingers(self, *moments):
        """Each moment gives every finger's place on the paper."""
        box = self.page.locator(".ink .paper").bounding_box()
        for number, places in enumerate([*moments, []]):
            touches = [
                {"id": i, "x": box["x"] + x, "y": box["y"] + y} for i, (x, y) in enumerate(places)
            ]
            kind = "touchStart" if number == 0 else "touchMove" if places else "touchEnd"
            self._input.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches})

    def saved(self):
        return json.loads(self.download("Save").read_text("utf-8"))

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def menu(self, name):
        return self.page.locator(f"select[name={name}]")

    def open(self, path):
        with self.page.expect_file_chooser() as chooser:
            self.button("Open").click()
        chooser.value.set_files(path)

    def download(self, button):
        with self.page.expect_download() as download:
            self.button(button).click()
        return download.value.path()

    def correct(self, word, text):
        self.button(word).click()
        self.page.get_by_label("The right text").fill(text)
        self.page.keyboard.press("Enter")

    def shows(self, *lines):
        expect(self.page.locator("#text")).to_have_attribute("aria-busy", "false")
        expect(self.page.locator("#text p")).to_have_text(list(lines))

    def says(self, text):
        expect(self.page.get_by_role("status")).to_contain_text(text)

    def has_strokes(self, count):
        expect(self.page.locator("#paper path")).to_have_count(count)
