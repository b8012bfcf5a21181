import shutil
from collections import Counter

import numpy as np
import pytest

from inkrom.corpus import unipen
from inkrom.corpus.cleaning import clean_label, has_glitch, spaces_known
from inkrom.corpus.release import Release
from inkrom.corpus.sample import Sample, flatten
from inkrom.corpus.unipen import SPLITS, load_corpus, split_of
from inkrom.errors import InkromError

WRITERS = {split_of(f"w{n}"): f"w{n}" for n in range(99)}


def add_page(root, source, split, segments, x):
    """Four strokes of six points from `x` on, and a segment file for each category."""
    ink = root / f"include/{source}/data/{split}.dat"
    ink.parent.mkdir(parents=True, exist_ok=True)
    header = '.ALPHABET "a" """\n.DATE some day\n.X_POINTS_PER_MM 2\n.Y_POINTS_PER_MM 4\n'
    (root / f"include/{source}/a.doc").write_text(header)
    pen = "".join(".PEN_DOWN\n" + "".join(f"{x + s} {y}\n" for y in range(6)) for s in range(4))
    ink.write_text(f".INCLUDE ../a.doc\n.WRITER_ID {WRITERS[split].upper()}\n{pen}")
    for category, lines in segments.items():
        path = root / f"data/{category}/{source}/{split}.dat"
        path.parent.mkdir(parents=True, exist_ok=True)
        text = "".join(f".SEGMENT ANY {line}\n" for line in lines)
        path.write_text(f".INCLUDE {source}/data/{split}.dat\n{text}")


@pytest.fixture
def root(tmp_path, monkeypatch):
    root = tmp_path / "release"
    segments = {
        2: ['0:0-0:1 OK "a"', '0:2-0:5 OK "\\@"', '1 BAD "b"'],
        3: ['0:0-0:1 OK "a"', '3 OK "c"'],
        7: ['0-1 OK "a\\@b"', '3 OK "c"'],
        8: ['0-2 OK "ab ."', '3 OK "c"'],
    }
    add_page(root, "kai", "train", segments, x=10)
    add_page(root, "ibm", "train", {2: ['0-1 ? "T"', '2 ? "H"', '3 ? "H"']}, x=20)
    add_page(root, "one", "train", {2: ['0 ? "d"', '1 ? "e"']}, x=30)
    add_page(root, "one", "dev", {2: ['0 ? "d"']}, x=30)
    add_page(root, "one", None, {2: ['0 ? "r"']}, x=40)
    monkeypatch.setenv("INKROM_CORPUS", str(root))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return root


def contents(corpus):
    return corpus.digest, [repr(g) for g in (corpus.characters, corpus.words, corpus.lines)]


def test_cleaning_and_splitting(root):
    train = load_corpus("train")
    facts = [(s.text, s.cut_out, s.in_line) for s in train.characters]
    assert facts == [
        ("T", False, False),
        ("a", True, True),
        ("c", False, False),
        ("e", False, False),
    ]
    assert [(s.text, s.in_line) for s in train.words] == [("ab", True), ("c", False)]
    assert [(s.text, s.stroke_ends.tolist()) for s in train.lines] == [("ab.", [6, 12, 18])]
    assert train.characters[1].points.tolist() == [[5, 0], [5, -0.25]]
    assert [s.text for s in load_corpus("dev").characters] == ["d"]
    assert load_corpus("test").characters == []


def test_an_archive_loads_like_its_folder(root, monkeypatch):
    expected = contents(load_corpus("train"))
    archive = shutil.make_archive(root.parent / "packed", "xztar", root.parent, root.name)
    monkeypatch.setenv("INKROM_CORPUS", archive)
    assert contents(load_corpus("train")) == expected


def test_the_cache_is_used_until_it_is_damaged_or_stale(root, monkeypatch):
    expected = contents(load_corpus("train"))
    with monkeypatch.context() as patch:
        patch.setattr(unipen, "Release", None)
        assert contents(load_corpus("train")) == expected
    (path,) = root.parent.glob("cache/inkrom/*train.npz")
    path.write_bytes(path.read_bytes()[:500])
    assert contents(load_corpus("train")) == expected
    add_page(root, "two", "test", {7: ['0-1 ? "new"']}, x=50)
    changed = load_corpus("test")
    assert [s.text for s in changed.words] == ["new"]
    assert changed.digest != expected[0]


def test_an_unwritable_cache_only_costs_time(root, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(root / "include/one/a.doc"))
    assert len(load_corpus("dev").characters) == 1


@pytest.mark.parametrize("place", ["missing", "data/2", "include/one/a.doc"])
def test_a_wrong_place_is_named(root, monkeypatch, place):
    monkeypatch.setenv("INKROM_CORPUS", str(root / place))
    with pytest.raises(InkromError, match=f"{place}: "):
        load_corpus("train")


@pytest.mark.parametrize(
    ("label", "text", "known"),
    [
        ("How are you , Sue ? ! !", "How are you, Sue?!!", True),
        ("I saw a cat .\t", "I saw a cat.", True),
        ("about .5 mm", "about .5 mm", True),
        ("1 7 / 7 / 7 7", "1 7 / 7 / 7 7", False),
        ("O N R ,", "O N R,", False),
        ("comet 's", "comet 's", False),
        ('\\" dog \\"', '" dog "', False),
    ],
)
def test_labels(label, text, known):
    assert clean_label(label, "hpp") == text
    assert spaces_known(text, "hpp") == known
    assert spaces_known(text, "apa")


def test_a_leap_is_a_glitch_only_with_the_pen_down():
    near = np.linspace((0, 0), (2, 2), 20)
    assert not has_glitch(Sample(*flatten([near, near + 9]), "x"))
    assert has_glitch(Sample(*flatten([np.concatenate([near, near + 9])]), "x"))


def test_the_real_corpus_has_the_documented_split(corpus_path):
    release = Release(corpus_path)
    lines = Counter(
        split_of(segment.writer)
        for name in release.segment_files()
        if name.startswith("data/8/")
        for segment in release.document(name).segments
    )
    extra = np.subtract([lines[split] for split in SPLITS], [10_549, 1_489, 1_349])
    # The whole release, known by its reserved writers, has three more files than our copy.
    assert (extra >= 0).all() if lines[None] else not extra.any()


def test_points_that_come_as_columns_are_stored_as_rows():
    stroke = np.array([[1.0, 2, 3], [4, 5, 6]]).T
    points, _ = flatten([stroke])
    assert np.frombuffer(points.data.tobytes("A"), np.float32).tolist() == [1, 4, 2, 5, 3, 6]
