"""`inkrom recognize`."""

from typing import Any

import click

from inkrom.cli.hints import LanguageHint
from inkrom.cli.inputs import backend_option, for_each_file, ink_files, setup_options
from inkrom.cli.output import say, say_json
from inkrom.ink import Ink
from inkrom.progress import track
from inkrom.runtime.recognizer import Recognizer
from inkrom.runtime.results import Result


@click.command("recognize")
@backend_option
@setup_options
@ink_files
@click.option("--json", "as_json", is_flag=True, help="One JSON object a line for each ink.")
def command(files: tuple[str, ...], y_up: bool, as_json: bool, **choices: Any) -> int:
    """Print the text of each ink.

    The format of a FILE is told from its content. A folder is searched; - is standard input.

    \b
    Examples:
      inkrom recognize note.json
      inkrom recognize --backend arm610 --context number --json form.inkml
    """
    recognizer = Recognizer(**choices)
    hint = LanguageHint(recognizer, choices)

    def recognize(name: str, inks: list[Ink]) -> None:
        results = track(recognizer.recognize_all(inks), "reading", len(inks))
        for ink, result in zip(inks, results, strict=True):
            if as_json:
                say_json(_as_object(result))
            else:
                say(result.text)
            hint.consider(name, ink, result)

    return 0 if for_each_file(files, y_up, recognize) else 1


def _as_object(result: Result) -> dict[str, object]:
    fields = {key: value for key, value in vars(result).items() if value is not None}
    return fields | {"words": [vars(word) for word in result.words]}
