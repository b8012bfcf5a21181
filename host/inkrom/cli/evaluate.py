"""`inkrom evaluate`."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from inkrom.cli.inputs import backend_option, for_each_file, ink_files, setup_options
from inkrom.cli.output import complain, say, say_json, say_table
from inkrom.errors import InkromError
from inkrom.files import write_atomically
from inkrom.ink import Ink
from inkrom.measure.evaluate import Evaluation, Rate, evaluate
from inkrom.measure.marking import Marked, mark
from inkrom.measure.report import report
from inkrom.progress import track
from inkrom.runtime.recognizer import Recognizer, dictionary_of


@click.command("evaluate")
@backend_option
@setup_options
@ink_files
@click.option("--json", "as_json", is_flag=True, help="Print the figures as one JSON object.")
@click.option(
    "--report",
    "page",
    metavar="FILE.html",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Also draw the worst inks beside truth and answer.",
)
def command(
    files: tuple[str, ...], y_up: bool, as_json: bool, page: Path | None, **choices: Any
) -> int:
    """Measure character and word error on labelled ink.

    Case and punctuation count. A line break counts as a space.

    \b
    Example:
      inkrom evaluate --rom print --report worst.html labelled.jsonl
    """
    if page and page.exists() and page.suffix.lower() not in (".html", ".htm"):
        # As after `--report *.jsonl`, where the first ink file would be lost.
        raise InkromError(f"{page}: the report will not replace a file that is not .html")
    recognizer = Recognizer(**choices)
    answers: list[Marked] = []

    def read(name: str, inks: list[Ink]) -> None:
        labelled = [ink for ink in inks if ink.text is not None]
        if not labelled:
            raise InkromError("no ink has a label to check against")
        if len(labelled) < len(inks):
            complain(f"{name}: left out {len(inks) - len(labelled)} of {len(inks)} inks: no label")
        results = track(recognizer.recognize_all(labelled), "reading", len(labelled))
        answers.extend([mark(ink, result) for ink, result in zip(labelled, results, strict=True)])

    all_read = for_each_file(files, y_up, read)
    if answers:
        evaluation = evaluate(answers, dictionary_of(recognizer))
        if as_json:
            say_json(asdict(evaluation))
        else:
            _say_evaluation(evaluation)
        if page:
            write_atomically(page, report(answers, evaluation).encode(errors="replace"))
    return 0 if all_read else 1


def _say_evaluation(evaluation: Evaluation) -> None:
    _say_totals(evaluation)
    if len(evaluation.writers) > 1:
        _say_section(
            ("Writer", "Inks", "Character error", "Word error"),
            [
                (
                    each.writer or "(unnamed)",
                    each.inks,
                    *map(_percent, (each.characters, each.words)),
                )
                for each in evaluation.writers
            ],
        )
    _say_section(
        ("Written -> read", "Times"),
        [(f"{_named(c.written)} -> {_named(c.read)}", c.count) for c in evaluation.confusions],
    )
    _say_section(
        ("Confidence", "Words", "Mean", "Share right"),
        [
            (f"{b.low} to {b.high}", b.words, f"{b.mean_confidence:.2f}", f"{b.share_right:.2f}")
            for b in evaluation.calibration
        ],
    )


def _say_totals(evaluation: Evaluation) -> None:
    def row(title: str, rate: Rate, interval: tuple[float, float] | None) -> tuple[object, ...]:
        span = "{:.2f} to {:.2f}%".format(*interval) if interval else ""
        return title, _percent(rate), rate.errors, rate.total, span

    intervals = evaluation.intervals
    heading = f"95% interval over {intervals.over}" if intervals else ""
    say_table(
        [
            (f"Inks: {evaluation.inks}", "Error", "Errors", "Of", heading),
            row("Characters", evaluation.characters, intervals.characters if intervals else None),
            row("Words", evaluation.words, intervals.words if intervals else None),
            row("  inside the dictionary", evaluation.inside_dictionary, None),
            row("  outside it", evaluation.outside_dictionary, None),
        ]
    )


def _say_section(heading: tuple[str, ...], rows: list[tuple[object, ...]]) -> None:
    if rows:
        say()
        say_table([heading, *rows])


def _percent(rate: Rate) -> str:
    return "-" if rate.percent is None else f"{rate.percent:.2f}%"


def _named(character: str) -> str:
    return {"": "(nothing)", " ": "(space)"}.get(character, character)
