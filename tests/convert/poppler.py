"""A PDF as Poppler sees it."""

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


def pixels_of(content, page=1):
    """One for each point."""
    pages = ("-f", str(page), "-l", str(page))
    image = _run(content, "pdftoppm", "-r", "72", "-cropbox", *pages, "-")
    _, size, _, data = image.split(b"\n", 3)
    width, height = map(int, size.split())
    return np.frombuffer(data, np.uint8).reshape(height, width, 3)


def overlap(a, b):
    """The area that two boxes share, over the area that they cover."""
    shared = np.prod((np.minimum(a[2:], b[2:]) - np.maximum(a[:2], b[:2])).clip(0))
    return shared / (sum(np.prod(np.subtract(box[2:], box[:2])) for box in (a, b)) - shared)
