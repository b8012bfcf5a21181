"""A PDF as Poppler sees it."""

import io
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest

needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="install poppler-utils")


def _run(content, *command):
    done = subprocess.run(command, input=content, capture_output=True, check=True)
    assert not done.stderr.replace(b"no word list\n", b"")  # which it says of a blank page
    return done.stdout


def text_of(content):
    return _run(content, "pdftotext", "-", "-").decode()


def pages_of(content):
    """For each page, its words and their boxes."""
    root = ElementTree.fromstring(_run(content, "pdftotext", "-bbox", "-cropbox", "-", "-"))
    edges = ("xMin", "yMin", "xMax", "yMax")
    return [
        [(word.text, [float(word.get(edge)) for edge in edges]) for word in page]
        for page in root.iterfind(".//{*}page")
    ]


def _images(content, *options):
    """One pixel for each point."""
    data = io.BytesIO(_run(content, "pdftoppm", "-r", "72", "-cropbox", *options, "-"))
    while kind := data.readline():
        width, height = map(int, data.readline().split())
        data.readline()
        depth = 3 if kind == b"P6\n" else 1
        yield np.frombuffer(data.read(width * height * depth), np.uint8).reshape(height, width, -1)


def pixels_of(content, page=1):
    return next(_images(content, "-f", str(page), "-l", str(page)))


def inked_boxes(content):
    """For each page, the box around all that is dark on it."""
    for image in _images(content, "-gray"):
        xs, ys = (np.flatnonzero(image.min(axis=axis) < 128) for axis in (0, 1))
        yield xs[0] + 0.5, ys[0] + 0.5, xs[-1] + 0.5, ys[-1] + 0.5


def overlap(a, b):
    """The area that two boxes share, over the area that they cover."""
    shared = np.prod((np.minimum(a[2:], b[2:]) - np.maximum(a[:2], b[:2])).clip(0))
    return shared / (sum(np.prod(np.subtract(box[2:], box[:2])) for box in (a, b)) - shared)
