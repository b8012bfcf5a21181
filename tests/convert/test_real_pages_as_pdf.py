"""Real pages, read by the default ROM, as Poppler finds them in the PDF."""

import numpy as np
import poppler

import inkrom
from inkrom.conversion.pdf import searchable_pdf
from inkrom.ink import plane


@poppler.needs_poppler
def test_poppler_finds_the_words_at_their_ink(bench_folder):
    inks = inkrom.read_ink(bench_folder / "dev/pages.jsonl.gz")
    words = [result.words for result in inkrom.Recognizer().recognize_all(inks)]
    content = searchable_pdf(zip(inks, words, strict=True))
    found = []
    pages = zip(inks, words, poppler.pages_of(content), poppler.inked_boxes(content), strict=True)
    for ink, read, typed, inked in pages:
        placed = plane.fit(plane.bounds(ink.strokes), inked)
        for word in read:
            box = plane.moved(np.reshape(word.box, (2, 2)), placed)
            for part in word.text.split():  # an empty checkbox has two
                places = np.reshape([own for text, own in typed if text == part], (-1, 2, 2))
                middles = places.mean(axis=1)
                found.append(((box[0] - 2 <= middles) & (middles <= box[1] + 2)).all(axis=1).any())
    print(f"{sum(found)} of {len(found)} words")
    assert len(found) > 1000 and np.mean(found) >= 0.98
