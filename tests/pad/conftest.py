"""A pad served on a free port, and Chromium to use it."""

import re
import shutil
from functools import cache
from threading import Thread

import pytest
from pad_driver import DEVICES, FLAGS, Pad
from playwright.sync_api import expect, sync_playwright

from inkrom.pad.routes import Routes
from inkrom.pad.server import PadServer

COMPLAINT = re.compile("Security Policy|> attribute ")
"""The browser blocked something, or could not draw it."""


@pytest.fixture(scope="session")
def pad_server():
    with PadServer(Routes().table(), 0) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture(scope="module")
def chromium():
    if not (path := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("install chromium")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=FLAGS)


@pytest.fixture(scope="module")
def tab_on(chromium, pad_server):
    """A device's tab, and the faults seen in it. Tests share it, since a new one is slow."""

    @cache
    def tab(device):
        clipboard = ["clipboard-read", "clipboard-write"]
        page, faults = chromium.new_page(**DEVICES[device], permissions=clipboard), []
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda line: COMPLAINT.search(line.text) and faults.append(line.text))
        page.on("request", lambda asked: pad_server.url in asked.url or faults.append(asked.url))
        return page, faults

    return tab


@pytest.fixture
def pad(request, tab_on, pad_server):
    """On a desktop, or the device given indirectly. No script may fail or ask another origin."""
    page, faults = tab_on(getattr(request, "param", "desktop"))
    faults.clear()
    page.goto(pad_server.url)
    expect(page.locator("#learned")).not_to_be_empty()
    yield Pad(page)
    page.unroute_all()
    page.evaluate("addEventListener('pagehide', () => sessionStorage.clear())")
    assert not faults
