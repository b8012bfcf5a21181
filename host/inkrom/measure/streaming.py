"""How long someone who writes into a stream waits for the text, on the modelled ARM610."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from inkrom.progress import track
from inkrom.runtime.arm610.machine import CLOCK_HZ
from inkrom.runtime.backend import Backend, RawInk, RawUpdate, StreamOptions

WRITING_SPEED = 2
"""Characters a second."""


@dataclass(frozen=True)
class Streaming:
    median_delay: float
    """Seconds from the last pen-up, at which the stream is told to finish, to the whole text."""
    longest_delay: float
    ram_bytes: int
    """The peak, with the points that the stream holds."""


def replay(
    engine: Backend, ink: RawInk, options: StreamOptions | None = None
) -> Iterator[tuple[RawUpdate, int]]:
    """Write the ink into an empty stream. For each stroke, the update and the modelled cycles."""
    engine.stream_reset((options or StreamOptions())._replace(magnification=ink.magnification))
    strokes = np.split(ink.points, ink.stroke_ends[:-1])
    for number, stroke in enumerate(strokes, 1):
        cycles = engine.stream_add(stroke)
        update = engine.stream_lift(finish=number == len(strokes))
        yield update, cycles + (update.result.cycles or 0)


def delay(pen_ups: Sequence[float], work: Sequence[float]) -> float:
    """Each stroke's work starts at its pen-up, or when the work before it ends."""
    free = 0.0
    for pen_up, seconds in zip(pen_ups, work, strict=True):
        free = max(free, pen_up) + seconds
    return free - pen_ups[-1]


def measure_streaming(engine: Backend, inks: Sequence[tuple[RawInk, int]]) -> Streaming:
    """Each ink comes with its number of characters. Its points are spread evenly over the time."""
    delays, peak = [], 0
    for ink, characters in track([each for each in inks if len(each[0].points)], "streaming"):
        updates, cycles = zip(*replay(engine, ink), strict=True)
        pen_ups = ink.stroke_ends / len(ink.points) * characters / WRITING_SPEED
        delays.append(delay(pen_ups.tolist(), [each / CLOCK_HZ for each in cycles]))
        peak = max(peak, *(update.result.ram_bytes or 0 for update in updates))
    return Streaming(float(np.median(delays or [0])), max(delays, default=0), peak)
