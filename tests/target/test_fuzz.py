"""The C under the address and undefined-behaviour sanitizers. fuzz/ holds the fuzzer.

INKROM_FUZZ_SECONDS makes the run that long, and INKROM_FUZZ_FIRST sets its first case.
"""

import os
import re
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from small_models import VARIANTS, random_words, small_model

from inkrom.corpus.synthetic import write
from inkrom.language.alphabet import Alphabet
from inkrom.language.wordlist import compile_word_file
from inkrom.rom import container
from inkrom.rom.lone import lone_model
from inkrom.runtime.setup import Setup
from toolchain import native

CASES = 1500
SOURCES = Path(__file__).with_name("fuzz")
FENCE = SOURCES / "fenced_arena.h"
SANITIZERS = ("-fsanitize=address,undefined,bounds-strict", "-fno-sanitize-recover=all")
FLAGS = ("-std=gnu99", "-O1", "-g1", "-Wall", "-Wextra", "-Werror", *SANITIZERS)


def compiled(source):
    inputs = (Path(__file__), *native.with_includes(FENCE), *native.with_includes(source))
    key = native.fingerprint(*(path.read_bytes() for path in inputs))
    output = native.ROOT / f"build/fuzz/{source.stem}-{key}.o"
    if not output.exists():
        output.parent.mkdir(parents=True, exist_ok=True)
        includes = ("-Itarget/include", "-Itarget/src", "-include", FENCE)
        command = ["gcc", *FLAGS, *includes, "-c", source, "-o", output]
        subprocess.run(command, cwd=native.ROOT, check=True)
    return output


@pytest.fixture(scope="module")
def objects():
    if not shutil.which("gcc"):
        pytest.skip("the sanitizers need gcc")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        sources = [*native.files_in(["target/src"], "*/*.c"), *sorted(SOURCES.glob("*.c"))]
        return dict(zip(sources, pool.map(compiled, sources), strict=True))


def kit(model, folder):
    """A model, and valid inputs for it: a word list, and ink as points and stroke ends."""
    alphabet = Alphabet.decode(container.unpack(container.MODEL, model, "model")["ALPH"])
    words = folder / "words.txt"
    words.write_text("\n".join(random_words(alphabet, 200, np.random.default_rng(1))), "utf-8")
    strokes = [*write("Bake it, 10.\na cab").strokes, *write("quiet jab", joined=True).strokes]
    sections = {
        "MODL": model,
        "LIST": container.pack(container.WORDS, compile_word_file(words, alphabet)),
        "PNTS": np.concatenate(strokes).astype(">i4").tobytes(),
        "ENDS": np.cumsum([len(stroke) for stroke in strokes]).astype(">u4").tobytes(),
    }
    return container.pack(container.MODEL, sections)


@pytest.fixture(scope="module")
def kits(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kits")
    models = {name: small_model(name, folder) for name in VARIANTS}
    models |= {name: Setup(name).rom.model for name in ("tiny", "print", "full")}
    classifier = container.unpack(container.MODEL, models["segments"], "segments")
    models["lone"] = container.pack(container.MODEL, lone_model(classifier, None))
    for name, model in models.items():
        (folder / f"{name}.kit").write_bytes(kit(model, folder))
    return sorted(folder.glob("*.kit"))


def fuzz(objects, kits, folder, first="0", seconds="0"):
    subprocess.run(["gcc", *SANITIZERS, *objects, "-o", folder / "fuzz"], check=True)
    command = [folder / "fuzz", first, str(CASES), seconds, *kits]
    return subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)


def test_fuzz_the_target(objects, kits, tmp_path):
    first, seconds = (os.environ.get(f"INKROM_FUZZ_{name}", "0") for name in ("FIRST", "SECONDS"))
    run = fuzz(objects.values(), kits, tmp_path, first, seconds)
    assert run.returncode == 0, run.stderr
    print(run.stdout)
    tally = {name: int(count) for name, count in re.findall(r"(\w+) (\d+)", run.stdout)}
    # Cases that were all refused at the door would show nothing.
    assert tally["cases"] / 4 < tally["opened"] < tally["cases"] * 0.9
    assert tally["words"] > tally["read"] > tally["cases"] / 4
    assert tally["learned"] > tally["cases"] / 40
    assert tally["streamed"] > tally["cases"] / 20
    assert min(tally["peeked"], tally["cancelled"]) > tally["cases"] / 40


def test_an_overrun_inside_the_arena_is_caught(objects, kits, tmp_path):
    source = native.ROOT / "target/src/search/history.c"
    planted = tmp_path / source.name
    planted.write_text(source.read_text().replace("Record, capacity)", "Record, capacity / 8)"))
    run = fuzz((objects | {source: compiled(planted)}).values(), kits, tmp_path)
    assert "use-after-poison" in run.stderr
    assert re.search(r"case \d+ failed", run.stderr)
