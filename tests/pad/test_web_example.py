"""The page of `export --for web`, from a plain file server, in Chromium. The ink is synthetic."""

from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest
from pad_driver import DEVICES, Pad
from playwright.sync_api import expect

from inkrom.export.folder import write_export
from inkrom.export.web import web_files
from inkrom.runtime.setup import Setup


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The address of the package, which is not at the top of its server."""
    root = tmp_path_factory.mktemp("site")
    write_export(root / "my notes", web_files(Setup("full")))
    files = partial(SimpleHTTPRequestHandler, directory=root)
    with ThreadingHTTPServer(("127.0.0.1", 0), files) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/my%20notes/"
        server.shutdown()


@pytest.mark.parametrize(("device", "tool"), [("desktop", "pen"), ("phone", "touch")])
def test_writing_undoing_and_clearing(device, tool, chromium, site):
    with chromium.new_page(**DEVICES[device]) as page:
        faults = []
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda asked: site in asked.url or faults.append(asked.url))
        page.goto(site)
        person, text = Pad(page), page.locator("#text")
        expect(page.locator("#status")).to_have_text("Ready.")
        person.write("hand", tool, at=(20, 20))
        expect(text).to_have_text("hand")
        person.stroke([(200, 30), (200, 70)], tool)
        expect(text).not_to_have_text("hand")
        person.button("Undo").click()
        expect(text).to_have_text("hand")
        person.button("Clear").click()
        expect(text).to_be_empty()
        expect(page.locator("polyline")).to_have_count(0)
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        assert not faults


def test_a_missing_model_is_named(chromium, site):
    with chromium.new_page() as page:
        page.route("**/inkrom_model.bin", lambda route: route.fulfill(status=404))
        page.goto(site)
        expect(page.locator("#status")).to_contain_text("inkrom_model.bin: HTTP 404")
