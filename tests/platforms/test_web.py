"""`export --for web` in Node, against Python's answers. tests/pad tries its page in Chromium."""

import json
import re
import shutil
import subprocess
from dataclasses import asdict

import pytest
from click.testing import CliRunner

from inkrom import Ink, Learner, Recognizer, read_ink
from inkrom.cli.main import inkrom
from inkrom.corpus.synthetic import write
from inkrom.ink import to_json
from toolchain.native import ROOT

MOST_BYTES = 750_000
HELLO = ROOT / "examples/hello.json"
OPENING = """
import { readFileSync } from "node:fs";
import { InkromError, Recognizer } from "./inkrom.js";
const given = JSON.parse(readFileSync(0));
const answer = (value) => console.log(JSON.stringify(value));
"""


def run(*command, folder, stdin=""):
    if not shutil.which(command[0]):
        pytest.skip(f"install {command[0]}")
    done = subprocess.run(command, cwd=folder, input=stdin, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def node(folder, program, given=None):
    command = ("node", "--input-type=module", "--eval", OPENING + program)
    return json.loads(run(*command, folder=folder, stdin=json.dumps(given)))


def command_line(*arguments):
    done = CliRunner().invoke(inkrom, list(map(str, arguments)), catch_exceptions=False)
    return done.stdout


def export(folder, *options):
    command_line("export", "--for", "web", *options, folder)
    return folder


def assert_reads_as_the_command_does(package, inks, *options, overrides=None):
    records = [json.loads(to_json(ink)) for ink in inks]
    path = package.parent / "inks.jsonl"
    path.write_text("\n".join(map(json.dumps, records)), "utf-8")
    expected = [*map(json.loads, command_line("recognize", "--json", *options, path).splitlines())]
    program = """
        const recognizer = await Recognizer.open(given.overrides);
        answer(given.records.map((record) => recognizer.recognize(record)));
    """
    assert len(expected) == len(inks)
    assert node(package, program, {"records": records, "overrides": overrides or {}}) == expected
    return [result["text"] for result in expected]


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    return export(tmp_path_factory.mktemp("web") / "package", "--rom", "full")


def test_it_is_small_and_installs_with_npm(package, tmp_path):
    assert sum(path.stat().st_size for path in package.iterdir()) < MOST_BYTES
    offline = ("--offline", "--no-audit", "--no-update-notifier", "--cache", tmp_path / "cache")
    run("npm", "install", "--install-links", "--prefix", ".", *offline, package, folder=tmp_path)
    assert [path.name for path in tmp_path.glob("node_modules/[!.]*")] == ["inkrom"]
    example = (package / "README.md").read_text("utf-8").split("```js")[1].split("```")[0]
    (tmp_path / "seven.mjs").write_text(example.replace('"./inkrom.js"', '"inkrom"'), "utf-8")
    seven = Recognizer("full").recognize(Ink([[[0, 0], [10, 0], [4, 16]]])).text
    assert run("node", "seven.mjs", folder=tmp_path) == f"{seven}\n"


def test_the_manuals_examples_run(package, tmp_path):
    learner = Learner("full")
    learner.learn(write("hello"))
    learner.save(tmp_path / "my-hand-full.writer")
    shutil.copytree(package, tmp_path, dirs_exist_ok=True)
    manual = (ROOT / "docs/guides/web.md").read_text("utf-8")
    program = "".join(re.findall(r"^```js\n(.*?)^```", manual, re.M | re.S))
    (tmp_path / "manual.js").write_text(f"{program}console.log(digits.recognize(strokes).text);")
    assert run("node", "manual.js", folder=tmp_path).endswith("\n7\n")


def test_all_the_cursive_lines_read_as_they_do_natively(package, bench_folder):
    inks = read_ink(bench_folder / "dev/script.jsonl.gz")
    assert_reads_as_the_command_does(package, inks, "--rom", "full")


def test_pages_read_as_they_do_natively_with_the_large_rom(bench_folder, tmp_path):
    inks = read_ink(bench_folder / "dev/pages.jsonl.gz")[:3]
    inks += read_ink(bench_folder / "dev/troubles.jsonl.gz")[::40]
    rom = ("--rom", "large")
    assert_reads_as_the_command_does(export(tmp_path / "package", *rom), inks, *rom)


def test_a_language_comes_with_its_model(package, bench_folder, tmp_path):
    inks = read_ink(bench_folder / "dev/languages.jsonl.gz")[:2]
    options = ("--rom", "large", "--language", "de,en")
    model = export(tmp_path / "german", *options) / "inkrom_model.bin"
    overrides = {"model": str(model), "language": "de,en"}
    assert_reads_as_the_command_does(package, inks, *options, overrides=overrides)


@pytest.mark.parametrize("kernel", ["fast", "portable", "plain"])
def test_any_unit_and_odd_strokes(kernel, package):
    strokes = write("hand made").strokes
    inks = [Ink([stroke * unit - 7.5 for stroke in strokes], id=1) for unit in (1e-5, 0.37, 1e9)]
    inks += [Ink([], id="blank"), Ink([[[3, 4]]], id="dot")]
    texts = assert_reads_as_the_command_does(
        package, inks, "--rom", "full", overrides={"kernel": kernel}
    )
    assert texts[:4] == ["hand made"] * 3 + [""]


def test_empty_strokes_keep_their_numbers_and_points_may_be_objects(package):
    program = """
        const strokes = [[], ...given].map((stroke) => stroke.map(([x, y]) => ({ x, y })));
        answer((await Recognizer.open()).recognize(strokes).words);
    """
    strokes = [stroke.tolist() for stroke in write("hand").strokes]
    (word,) = node(package, program, strokes)
    assert (word["text"], word["strokes"]) == ("hand", [*range(1, len(strokes) + 1)])


@pytest.mark.parametrize("option", ["context", "charset", "lexicon", "words", "writer"])
def test_an_option_of_the_export_holds_until_it_is_taken_back(option, tmp_path):
    value = {"context": "number", "charset": 'hel0"</\\'}.get(option, tmp_path / option)
    if option == "writer":
        learner = Learner("print")
        for seed in range(3):
            learner.learn(Ink(write("hello", seed).strokes, text="hullo"))
        learner.save(value)
    elif option in ("lexicon", "words"):
        value.write_text("hullo\nqzvrk\n", "utf-8")
    inks, rom = [write("hello"), write("qzvrk"), write("o")], ("--rom", "print")
    package = export(tmp_path / "package", *rom, f"--{option}", value)
    assert_reads_as_the_command_does(package, inks, *rom, f"--{option}", value)
    with_it = command_line(
        "recognize", "--json", *rom, f"--{option}", value, tmp_path / "inks.jsonl"
    )
    assert with_it != command_line("recognize", "--json", *rom, tmp_path / "inks.jsonl")
    assert_reads_as_the_command_does(package, inks, *rom, overrides={option: None})


def test_overlaid_letters(tmp_path):
    options = ("--rom", "print", "--overlaid")
    ink = Ink([stroke for letter in "hand" for stroke in write(letter).strokes])
    package = export(tmp_path / "package", *options)
    assert assert_reads_as_the_command_does(package, [ink], *options) == ["hand"]


def test_a_stream_gives_pythons_updates(package):
    strokes = [stroke.tolist() for stroke in write("bring water and bread").strokes]
    strokes.append([[1500, 900], [1000, 905], [300, 900]])
    area, expected = (0, -200, 4000, 1000), []
    stream = Recognizer("full").stream(area, gestures=True)
    for stroke in strokes:
        stream.add(stroke)
        expected += [stream.lift(), stream.peek()]
    program = """
        const stream = (await Recognizer.open()).stream(given.area, { gestures: true });
        answer(given.strokes.flatMap((s) => (stream.add(s), [stream.lift(), stream.peek()])));
    """
    updates = node(package, program, {"area": area, "strokes": strokes})
    assert "".join(update["text"] for update in updates[::2]) == "bring water and bread"
    assert updates[-2]["gesture"] == "delete"
    for update, python in zip(updates, expected, strict=True):
        python = json.loads(json.dumps(asdict(python)))
        python["gestureBox"] = python["gesture_box"]
        assert update == {key: python[key] for key in ("text", "words", "gesture", "gestureBox")}


REFUSALS = {
    "recognizer.recognize(null)": "the strokes are not a list",
    "recognizer.recognize([[1, 2]])": "stroke 0 has a coordinate that is missing",
    "recognizer.recognize([[[0, 0]], [[NaN, 1]]])": "stroke 1 has a coordinate",
    "recognizer.stream([0, 0, 0, 0])": "the area is not",
    "new Recognizer()": "use `await Recognizer.open()`",
    "Recognizer.open({ contxt: 'date' })": 'no option "contxt"',
    "Recognizer.open({ context: 'poem' })": 'no context "poem"; there are',
    "Recognizer.open({ language: 'de' })": "reads en; export one with --language de",
    "Recognizer.open({ charset: '中' })": "a character that the model lacks",
    "Recognizer.open({ words: ['hullo'] })": "a file that `inkrom export` compiled",
    "Recognizer.open({ model: 'absent.bin' })": "absent.bin: ENOENT",
    "Recognizer.open({ model: 'LICENSE' })": "damaged, or is not one",
    "Recognizer.open({ model: null })": "cannot be null",
    "Recognizer.open({ wasm: 'LICENSE' })": "inkrom.wasm is damaged",
}


def test_mistakes_are_named_and_harm_nothing(package):
    program = """
        const [recognizer, answers] = [await Recognizer.open(), []];
        for (const mistake of given.mistakes)
          try { answers.push(await eval(mistake)); }
          catch (error) { answers.push(error instanceof InkromError ? error.message : "other"); }
        answer([...answers, recognizer.recognize(given.hello).text]);
    """
    given = {"mistakes": list(REFUSALS), "hello": json.loads(HELLO.read_bytes())}
    for message, part in zip(
        node(package, program, given), [*REFUSALS.values(), "hello"], strict=True
    ):
        assert part in message


def test_the_types_describe_real_results(package):
    program = """
        const recognizer = await Recognizer.open();
        const stream = recognizer.stream([0, 0, 2000, 2000]);
        for (const stroke of given.strokes) stream.add(stroke), stream.lift();
        answer([recognizer.recognize(given), stream.finish()].map((it) => JSON.stringify(it)));
    """
    result, update = node(package, program, json.loads(HELLO.read_bytes()))
    (package.parent / "use.mts").write_text(
        f"""
        import {{ Recognizer, type Result, type Update }} from "./package/inkrom.js";
        const result: Result = {result};
        const update: Update = {update};
        const recognizer = await Recognizer.open({{ context: "number" }});
        const text: string = recognizer.recognize([[[0, 0], {{ x: 1, y: 2 }}]]).text;
        // @ts-expect-error
        recognizer.recognize("hello");
        """,
        "utf-8",
    )
    flags = (
        "--strict --noEmit --skipDefaultLibCheck --module nodenext --target es2022 --lib es2022,dom"
    )
    run("tsc", *flags.split(), "use.mts", folder=package.parent)
