"""Progress of long work: a bar on a terminal, nothing in a pipe."""

import sys
import time
from collections.abc import Iterable, Iterator, Sized
from types import TracebackType
from typing import TYPE_CHECKING, Self, TypeVar

if TYPE_CHECKING:
    import rich.progress

Item = TypeVar("Item")

DELAY_SECONDS = 0.5
"""Shorter work shows nothing, and does not pay for importing rich."""


class Progress:
    """`with Progress("training", total) as bar: bar.advance(note="loss 0.31")`"""

    _showing = False  # a terminal has room for one live bar: the first to be slow

    def __init__(self, description: str, total: float | None = None) -> None:
        self._description, self._total = description, total
        self._done = 0.0
        self._due = time.monotonic() + DELAY_SECONDS if sys.stderr.isatty() else float("inf")
        self._display: rich.progress.Progress | None = None

    def advance(self, steps: float = 1, note: str | None = None) -> None:
        self._done += steps
        if not Progress._showing and time.monotonic() >= self._due:
            self._show()
        if self._display:
            task = self._display.task_ids[0]
            self._display.update(task, completed=self._done)
            if note is not None:
                self._display.update(task, note=note)

    def _show(self) -> None:
        from rich import console, progress

        self._display = progress.Progress(
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            progress.MofNCompleteColumn(),
            progress.TimeRemainingColumn(),
            progress.TextColumn("{task.fields[note]}", markup=False),
            # Soft wrapping leaves alone the lines that are printed above the bar.
            console=console.Console(stderr=True, soft_wrap=True),
            transient=True,
            redirect_stdout=sys.stdout.isatty(),
        )
        self._display.add_task(self._description, total=self._total, note="")
        self._display.start()
        Progress._showing = True

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        if self._display:
            self._display.stop()
            self._display, Progress._showing = None, False


def track(items: Iterable[Item], description: str, total: int | None = None) -> Iterator[Item]:
    """`for batch in track(batches, "training"): ...`"""
    if total is None and isinstance(items, Sized):
        total = len(items)
    with Progress(description, total) as bar:
        for item in items:
            yield item
            bar.advance()
