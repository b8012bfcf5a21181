import io
import sys

import pytest

from inkrom import progress


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("stream", "delay", "shown"),
    [(Terminal, 0, True), (Terminal, 60, False), (io.StringIO, 0, False)],
)
def test_only_long_work_on_a_terminal_shows(monkeypatch, capsys, stream, delay, shown):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", stream())
    monkeypatch.setattr(progress, "DELAY_SECONDS", delay)
    for item in progress.track("abc", "[bold]reading"):
        print(item)
    assert capsys.readouterr().out == "a\nb\nc\n"
    assert "[bold]reading" in sys.stderr.getvalue() if shown else sys.stderr.getvalue() == ""
