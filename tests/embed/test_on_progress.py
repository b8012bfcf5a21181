"""The progress callback: how long the engine goes without it, and cancelling at each one."""

import itertools
import signal
import threading
from dataclasses import replace

import numpy as np
import pytest

from inkrom import Ink, Recognizer
from inkrom.corpus.synthetic import write
from inkrom.runtime.arm610.backend import Arm610Backend
from inkrom.runtime.backend import HELD_STROKES, Status, StatusError, StreamOptions
from inkrom.runtime.library import ffi, lib
from inkrom.runtime.native import NativeBackend
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup

ROMS = ["print", "full"]


def raw(text, **style):
    return ScaledInk(write(text, **style)).raw


def strokes_of(ink):
    return np.split(ink.points, ink.stroke_ends[:-1])


class Canceller:
    """Says yes at the callback whose number is `at`, from 0."""

    def __init__(self, backend, attach="inkrom_on_progress"):
        self.count, self.at = 0, None
        self._callback = ffi.callback("int(void *)", self._answer)
        backend.call(attach, backend.handle, int(ffi.cast("uintptr_t", self._callback)), 0)

    def _answer(self, _):
        self.count += 1
        return self.count - 1 == self.at

    def is_cancelled(self, call, at):
        self.count, self.at = 0, at
        try:
            call()
        except StatusError as error:
            assert error.status == Status.CANCELLED
            return True
        finally:
            self.at = None
        assert self.count <= at
        return False


@pytest.mark.parametrize("rom", ROMS)
@pytest.mark.parametrize("choice", ["text", "char", "lexicon"])
def test_a_reading_can_be_cancelled_at_every_callback(rom, choice, tmp_path):
    (tmp_path / "words").write_text("it\nif\nlt\nil\n")
    choices = {"char": {"context": "char"}, "lexicon": {"lexicon": tmp_path / "words"}}
    engine, ink = Setup(rom, **choices.get(choice, {})).open("native", digests=True), raw("it")
    expected, canceller = engine.recognize(ink), Canceller(engine)
    for at in itertools.count():
        if not canceller.is_cancelled(lambda: engine.recognize(ink), at):
            break
        assert canceller.count == at + 1
        assert engine.recognize(ink) == expected
    assert at > 2


@pytest.mark.parametrize("rom", ROMS)
@pytest.mark.parametrize("call", ["stream_peek", "stream_lift"])
def test_a_cancelled_stream_loses_nothing(rom, call):
    engine = Setup(rom).open("native")
    canceller = Canceller(engine)
    stopped = engine.stream_peek if call == "stream_peek" else lambda: engine.stream_lift(True)

    def start():
        engine.stream_reset(StreamOptions())
        for stroke in strokes_of(raw("it")):
            engine.stream_lift()
            engine.stream_add(stroke)

    start()
    expected, outcomes = engine.stream_lift(finish=True).result.words, []
    for at in itertools.count():
        start()
        if not canceller.is_cancelled(stopped, at):
            break
        outcomes.append(engine.stream_lift(finish=True).result.words)
    # After the last phrase's words are in the cancelled call's result, nothing is left to give.
    late = outcomes.count(()) if call == "stream_lift" else 0
    assert late <= 2 < len(outcomes)
    assert outcomes == [expected] * (len(outcomes) - late) + [()] * late


def test_a_stream_that_is_always_cancelled_still_finds_room():
    engine, ink = Setup("print").open("native"), raw("THE HEAT THAT THE TEETH FELT WAS THE END")
    assert len(ink.stroke_ends) > HELD_STROKES
    canceller = Canceller(engine)
    engine.stream_reset(StreamOptions())
    for stroke in strokes_of(ink):
        engine.stream_add(stroke)
        assert canceller.is_cancelled(engine.stream_lift, 0)
    update = engine.stream_lift(finish=True)
    assert update.first_stroke > 0
    assert update.result.text.endswith("WAS THE END")


@pytest.mark.parametrize("rom", ROMS)
@pytest.mark.parametrize("text", ["t", "it"])
def test_learning_can_be_cancelled_at_every_callback(rom, text):
    setup, ink = Setup(rom), raw(text)
    learner = NativeBackend(setup.rom.model, setup.options, learning=True)
    canceller = Canceller(learner, "inkrom_learn_on_progress")
    at = 0
    while canceller.is_cancelled(lambda: learner.learn(ink, text), at):
        at += 1
    assert at > 2
    options = replace(setup.options, writer=learner.learned_file())
    assert NativeBackend(setup.rom.model, options).recognize(raw("hello")).text == "hello"


@pytest.mark.parametrize("backend", ["native", "arm610"])
def test_ctrl_c_stops_a_long_reading(backend, monkeypatch, request):
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))
    line = write("the quick brown fox").strokes
    page = Ink([np.add(stroke, (0, 300 * row)) for row in range(60) for stroke in line])
    recognizer, ends = Recognizer("full", backend), []
    kind = NativeBackend if backend == "native" else Arm610Backend
    run = kind.run

    def run_and_interrupt(engine, *arguments, **options):
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        ends.append("fault")
        ends[-1] = run(engine, *arguments, **options)
        return ends[-1]

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(kind, "run", run_and_interrupt)
        recognizer.recognize(page)
    assert ends == [Status.CANCELLED if backend == "native" else "fault"]
    assert recognizer.recognize(write("hello")).text == "hello"


def test_null_is_refused():
    assert lib.inkrom_on_progress(ffi.NULL, ffi.NULL, ffi.NULL) == Status.BAD_ARGUMENT
    assert lib.inkrom_learn_on_progress(ffi.NULL, ffi.NULL, ffi.NULL) == Status.BAD_ARGUMENT
