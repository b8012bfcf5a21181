"""A pad served on a free port, and Chromium to use it."""

import shutil
from threading import Thread

import pytest
from pad_driver import DESKTOP, FLAGS, Pad
from playwright.sync_api import expect, sync_playwright

from inkrom.pad.routes import Routes
from inkrom.pad.server import PadServer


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


@pytest.fixture
def pad(request, chromium, pad_server):
    """On a desktop, or the device given indirectly. No script may fail or ask another origin."""
    device = getattr(request, "param", DESKTOP)
    context = chromium.new_context(**device, permissions=["clipboard-read", "clipboard-write"])
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda line: "Security Policy" in line.text and faults.append(line.text))
    page.on("request", lambda asked: pad_server.url in asked.url or faults.append(asked.url))
    page.goto(pad_server.url)
    expect(page.locator("#learned")).not_to_be_empty()
    yield Pad(page)
    context.close()
    assert not faults
