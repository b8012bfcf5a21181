"""Take the manual's pictures of the pad and the web example: `python docs/scripts/screenshots.py`.

Needs Chromium. All the ink is synthetic.
"""

import io
import shutil
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from socketserver import TCPServer
from tempfile import TemporaryDirectory
from threading import Thread

from PIL import Image
from playwright.sync_api import Browser, Page, sync_playwright

from inkrom.corpus.synthetic import write
from inkrom.export.folder import write_export
from inkrom.export.web import web_files
from inkrom.pad.routes import Routes
from inkrom.pad.server import PadServer
from inkrom.runtime.setup import Setup

ROOT = Path(__file__).parents[2]
DESKTOP, PHONE, GAP = 1000, 375, 24


def serve(server: TCPServer) -> str:
    Thread(target=server.serve_forever, daemon=True).start()
    return f"http://127.0.0.1:{server.server_address[1]}/"


def tab(browser: Browser, url: str, width: int, height: int) -> Page:
    page = browser.new_page(viewport={"width": width, "height": height})
    page.goto(url)
    return page


def with_example(page: Page, name: str) -> Page:
    page.wait_for_selector("#learned:not(:empty)")
    page.set_input_files("#file", ROOT / "examples" / name)
    page.wait_for_selector("#text[aria-busy=false] .word")
    return page


def written_on(page: Page) -> Page:
    page.get_by_text("Ready.").wait_for()
    for stroke in write("hello", joined=True).strokes:
        first, *rest = (stroke * 0.45 + (20, 80)).tolist()
        page.mouse.move(*first)
        page.mouse.down()
        for point in rest:
            page.mouse.move(*point)
        page.mouse.up()
    return page


def save(name: str, *pages: Page, whole: bool = False) -> None:
    """Side by side."""
    shots = [Image.open(io.BytesIO(page.screenshot(full_page=whole))) for page in pages]
    picture = Image.new("RGBA", (sum(shot.width + GAP for shot in shots) - GAP, shots[0].height))
    for number, shot in enumerate(shots):
        picture.paste(shot, (number * (DESKTOP + GAP), 0))
    picture.save(ROOT / "docs/images" / name, optimize=True)


with sync_playwright() as playwright, TemporaryDirectory() as site:
    flags = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags)
    pad = serve(PadServer(Routes().table(), 0))
    tabs = [tab(browser, pad, width, 760) for width in (DESKTOP, PHONE)]
    save("pad-page.png", *(with_example(page, "plan.json") for page in tabs))

    page = tab(browser, pad, DESKTOP, 600)
    page.select_option("[name=rom]", "print")
    page.click("summary")
    save("pad.png", with_example(page, "hello.json"), whole=True)

    write_export(Path(site), web_files(Setup("full")))
    files = partial(SimpleHTTPRequestHandler, directory=site)
    example = serve(ThreadingHTTPServer(("127.0.0.1", 0), files))
    save("web.png", *(written_on(tab(browser, example, width, 520)) for width in (DESKTOP, PHONE)))
