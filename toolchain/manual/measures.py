"""The measurements behind the manual's figures. Each takes a ROM, and gives plain JSON data."""

import gzip
import json
import os
import string
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import asdict
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time
from typing import Any

from inkrom import Ink, InkromError, Learner, Recognizer, read_ink
from inkrom.corpus.unipen import load_corpus
from inkrom.measure.bench import benchmark
from inkrom.measure.evaluate import evaluate
from inkrom.measure.habits import effects
from inkrom.measure.marking import Marked
from inkrom.measure.score import GROUPS, TEXTS, read, scores
from inkrom.measure.sets import cut_sets
from inkrom.runtime.recognizer import dictionary_of
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup
from toolchain.native import ROOT

Data = dict[str, Any]

BENCHMARK_LEXICONS = [f"words-{size}k" for size in (1, 5, 20, 100)]
EMULATED = {
    "tiny": ("print", 8),
    "print": ("print", 4),
    "full": ("script", 12),
    "large": ("script", 72),
}
"""The set that each ROM is emulated on, and the step through its inks: emulation is slow."""
_CHARACTERS = string.digits + string.ascii_letters
_FEWEST_LINES = 8


def bench_folder() -> Path:
    if not os.environ.get("INKROM_BENCH"):
        raise InkromError("set INKROM_BENCH to the benchmark's folder")
    return Path(os.environ["INKROM_BENCH"])


@cache
def inks(name: str, split: str = "test") -> list[Ink]:
    return read_ink(bench_folder() / split / f"{name}.jsonl.gz")


def from_outside(rom: str | Path, sets: Iterable[str], *options: str, split: str = "test") -> Data:
    """By the benchmark's own scorer, which calls the command."""
    lines = _printed(bench_folder() / "score.py", split, *sets, "--", "--rom", rom, *options)
    return {line.pop("set"): line for line in map(json.loads, lines.splitlines())}


def _printed(*arguments: str | Path) -> str:
    """By Python, given these."""
    done = subprocess.run(
        [sys.executable, *map(str, arguments)],
        env=os.environ | {"INKROM": f'"{sys.executable}" -m inkrom'},
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    if done.returncode:
        raise InkromError(done.stderr.strip())
    return done.stdout.strip()


def tidy(rom: str) -> Data:
    return from_outside(rom, [*TEXTS, *GROUPS, *BENCHMARK_LEXICONS])


def pages(rom: str) -> Data:
    return dict(from_outside(rom, ["pages"])["pages"])


def troubles(rom: str) -> Data:
    return dict(from_outside(rom, ["troubles"], split="dev")["troubles"])


def languages(rom: str) -> Data:
    words: dict[str, int] = defaultdict(int)
    for record in _records("languages"):
        for group in (record["language"], "all"):
            words[group] += len(record["text"].split())
    told = from_outside(rom, ["languages"])["languages"]
    untold = from_outside(rom, ["languages"], "--language", "auto")["languages"]
    return {name: told[name] | {"auto": untold[name]["wer"], "words": words[name]} for name in told}


def _records(name: str) -> list[Data]:
    content = gzip.decompress((bench_folder() / "test" / f"{name}.jsonl.gz").read_bytes())
    return list(map(json.loads, content.splitlines()))


@cache
def _public_sets() -> dict[str, list[Ink]]:
    return cut_sets(load_corpus("test"))


def public(rom: str) -> Data:
    return dict(scores(rom, _public_sets()))


def confidence(rom: str) -> Data:
    recognizer = Recognizer(rom)
    found = evaluate(read(recognizer, inks(EMULATED[rom][0])), dictionary_of(recognizer))
    kept = ("intervals", "inside_dictionary", "outside_dictionary", "calibration")
    return {key: asdict(found)[key] for key in kept}


def habits(rom: str) -> Data:
    found = effects(Recognizer(rom), inks("print", "dev")[::2])
    return {habit: added if n else error for n, (habit, error, added) in enumerate(found)}


def speed(rom: str) -> Data:
    name, step = EMULATED[rom]
    setup, lines = Setup(rom), inks(name)
    found = benchmark(setup, lines[::step], baselines=False)
    word = min((ink for ink in inks("words") if len(ink.text or "") == 5), key=lambda i: i.id)
    brief = benchmark(setup, [word])
    engine, scaled = setup.open("native"), [ScaledInk(ink).raw for ink in lines]
    start = process_time()
    for ink in scaled:
        engine.recognize(ink)
    written = sum(len("".join((ink.text or "").split())) for ink in lines)
    return {key: value for key, value in asdict(found).items() if key != "functions"} | {
        "native": written / (process_time() - start),
        "baselines": asdict(brief)["baselines"] | {"arm610": brief.characters_per_second},
    }


def learning(rom: str) -> Data:
    """Each writer's characters are tested on their last two samples, as the benchmark does."""
    errors: dict[str, list[Marked]] = defaultdict(list)
    for hand in _grouped(inks("hands"), "writer"):
        samples = _grouped(hand, "text")
        unseen = [ink for own in samples for ink in own[-2:]]
        for count in range(4):
            lessons = [ink for own in samples for ink in own[:-2][:count]]
            taught = _taught(rom, lessons, context="char", charset=_CHARACTERS)
            errors[str(count)] += read(taught, unseen)
    for lines in _grouped(inks(EMULATED[rom][0]), "writer"):
        texts = _grouped(lines, "text")
        halves = [[ink for same in texts[first::2] for ink in same] for first in (0, 1)]
        for lessons, unseen in (halves, halves[::-1]) if len(lines) >= _FEWEST_LINES else ():
            errors["before"] += read(_taught(rom, []), unseen)
            errors["after"] += read(_taught(rom, lessons), unseen)
    learner = Learner(rom, "arm610")
    for own in _grouped(_grouped(inks("hands"), "writer")[0], "text"):
        learner.learn(own[0])
    figures = {name: _percent_wrong(each, name.isdigit()) for name, each in errors.items()}
    return figures | {"cycles": learner.cycles, "ram": learner.ram_bytes}


def _percent_wrong(answers: Sequence[Marked], whole: bool) -> float:
    if whole:
        return 100 * sum(each.truth != each.answer for each in answers) / len(answers)
    return 100 * sum(a.word_errors for a in answers) / sum(len(a.truth_words) for a in answers)


def _grouped(samples: Iterable[Ink], key: str) -> list[list[Ink]]:
    groups = defaultdict(list)
    for ink in samples:
        groups[getattr(ink, key)].append(ink)
    return list(groups.values())


def _taught(rom: str, lessons: Sequence[Ink], **options: Any) -> Recognizer:
    if not lessons:
        return Recognizer(rom, **options)
    learner = Learner(rom)
    for ink in lessons:
        with suppress(InkromError):  # as `adapt` leaves out a sample that does not fit
            learner.learn(ink)
    with TemporaryDirectory() as folder:
        learner.save(Path(folder, "writer"))
        return Recognizer(rom, writer=Path(folder, "writer"), **options)


def cores(_: str) -> Data:
    return {"table": _printed("-m", "toolchain.cores")}


def converting(rom: str) -> Data:
    script, notes = ROOT / "docs/scripts/convert_cost.py", bench_folder() / "dev/pages.jsonl.gz"
    return {"table": _printed(script, notes, "--rom", rom)}
