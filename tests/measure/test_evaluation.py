import functools
import random
from html.parser import HTMLParser

import pytest

from inkrom import Ink, Result, Word
from inkrom.measure.evaluate import ConfidenceBin, Confusion, Rate, evaluate
from inkrom.measure.marking import mark
from inkrom.measure.report import report


def marked(truth, answer, writer=None, confidences=None):
    texts = answer.split()
    words = tuple(
        Word(text, confidence, (), (0,), (0, 0, 1, 1), 1, 1)
        for text, confidence in zip(texts, confidences or [0.5] * len(texts), strict=True)
    )
    return mark(Ink([[[0, 0], [3, 1]], [[2, 2]]], truth, truth, writer), Result("", answer, words))


@functools.cache
def distance(a, b):
    if not a or not b:
        return len(a) + len(b)
    keep = distance(a[1:], b[1:]) + (a[0] != b[0])
    return min(keep, distance(a[1:], b) + 1, distance(a, b[1:]) + 1)


def test_errors_are_edit_distances():
    draw = random.Random(0)
    for _ in range(200):
        truth, answer = ("".join(draw.choices("abA  ", k=12)).split() for _ in range(2))
        result = marked(" ".join(truth), "\n".join(answer))
        assert len(result.confusions) == distance(" ".join(truth), " ".join(answer))
        assert result.word_errors == distance(tuple(truth), tuple(answer))


def test_spacing_and_unicode_form_are_not_errors():
    result = marked("cafe\u0301 , now\n  go!", "café, now go !")
    assert (result.confusions, result.word_errors) == ([], 0)
    assert [right for _, right in result.answer_words] == [True] * 4


def test_a_worked_example():
    evaluation = evaluate(
        [
            marked("The cat sat.", "The cot sat.", "a", [1.0, 0.3, 0.9]),
            marked("xyzzy has 42", "xyzy hos 42", "b", [0.95, 0.35, 0.32]),
        ],
        ["the", "cat", "sat", "has"],
    )
    assert (evaluation.characters, evaluation.words) == (Rate(3, 24, 12.5), Rate(3, 6, 50))
    assert evaluation.inside_dictionary == Rate(2, 4, 50)
    assert evaluation.outside_dictionary == Rate(1, 2, 50)
    assert [(w.writer, w.characters.errors) for w in evaluation.writers] == [("b", 2), ("a", 1)]
    assert evaluation.confusions == [Confusion("a", "o", 2), Confusion("z", "", 1)]
    assert evaluation.calibration == [
        ConfidenceBin(0.3, 0.4, 3, 0.323, 0.333),
        ConfidenceBin(0.9, 1.0, 3, 0.95, 0.667),
    ]


def test_the_interval_resamples_writers_not_inks():
    """100 writers, half always wrong: binomial, 50 ± 9.8, however many inks each wrote."""
    answers = [marked("a", "ab"[n % 2], f"w{n}") for n in range(100) for _ in range(10)]
    intervals = evaluate(answers, []).intervals
    assert intervals.over == "writers"
    assert intervals.words == pytest.approx((40.2, 59.8), abs=1.5)


def test_with_one_writer_inks_are_resampled_and_one_ink_has_no_interval():
    assert evaluate([marked("a", "a"), marked("a", "b")], []).intervals.over == "inks"
    evaluation = evaluate([marked("", "x")], [])
    assert (evaluation.intervals, evaluation.characters) == (None, Rate(1, 0, None))


def test_the_report_puts_the_worst_first_and_keeps_text_as_text():
    class Page(HTMLParser):
        tags, text = (), ""

        def handle_starttag(self, tag, attrs):
            self.tags += (tag,)

        def handle_data(self, data):
            self.text += data

    answers = [marked("fine", "fine"), marked("slip", "slop"), marked("<b>&amp;", "<i>{}", "<u>")]
    page = Page()
    page.feed(report(answers, evaluate(answers, [])))
    assert not {"b", "i", "u"} & set(page.tags)
    assert (page.tags.count("svg"), page.tags.count("path")) == (2, 4)
    assert page.text.index("<b>&amp;") < page.text.index("<i>{}") < page.text.index("slop")
    assert "fine" not in page.text
