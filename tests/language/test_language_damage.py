"""Damaged languages and word lists, under gcc's address and undefined-behaviour sanitizers."""

import shutil
import subprocess
from pathlib import Path

import pytest

from inkrom.language.compile import compile_language
from inkrom.language.reader import Language
from inkrom.language.wordlist import compile_words
from toolchain.native import ROOT

HERE = Path(__file__).parent


@pytest.mark.skipif(not shutil.which("gcc"), reason="the sanitizers need gcc")
def test_no_damage_leads_out_of_bounds(print_table, alphabet, tmp_path):
    sections = compile_language(print_table | {"words": 1500}, HERE, alphabet)
    words = compile_words(sorted(Language(sections, alphabet).words)[::4], alphabet)
    for tag, content in {"ALPH": alphabet.encode(), **sections, **words}.items():
        (tmp_path / tag).write_bytes(content)
    sources = [
        f"target/src/{name}.c" for name in ("search/language", "search/graph", "base/alphabet")
    ]
    flags = ["-std=c99", "-O1", "-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
    includes, program = ["-Itarget/include", "-Itarget/src"], tmp_path / "mutate"
    command = ["gcc", *flags, *includes, HERE / "mutate_language.c", *sources, "-o", program]
    subprocess.run(command, cwd=ROOT, check=True)
    done = subprocess.run([program], cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    opened, refused, moves = map(int, done.stdout.split())
    assert opened > 5000 and refused > 500 and moves > 1_000_000
