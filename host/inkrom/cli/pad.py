"""`inkrom pad`."""

import webbrowser
from contextlib import suppress
from threading import Thread

import click

from inkrom.cli.output import say
from inkrom.pad.routes import Routes
from inkrom.pad.server import USUAL_PORT, PadServer


@click.command("pad")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    metavar="N",
    help=f"Default: {USUAL_PORT}, or any free port if that is taken. 0: any free port.",
)
@click.option("--no-browser", is_flag=True, help="Only print the page's address.")
@click.option("--rom", metavar="NAME|PATH", help="Start with this ROM, which may be your own.")
def command(port: int | None, no_browser: bool, rom: str | None) -> None:
    """Write in a browser, and see it read.

    The page is served to this computer alone, and needs no network.

    \b
    Examples:
      inkrom pad
      inkrom pad --port 9000 --no-browser
    """
    with PadServer(Routes(rom).table(), port) as server, suppress(KeyboardInterrupt):
        say(f"The pad is at {server.url} (Ctrl+C stops it)")
        if not no_browser:
            # Some launchers return only when the browser closes.
            Thread(target=webbrowser.open, args=(server.url,), daemon=True).start()
        server.serve_forever()
