"""What the nets see, against plain geometry. The ink is synthetic."""

import numpy as np
import pytest

from inkrom import Ink
from inkrom.corpus.sample import Sample
from inkrom.corpus.synthetic import write
from inkrom.rom.settings import Settings
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup
from inkrom.runtime.trace import trace
from inkrom.train.inks import IMAGE, PATH, Inks, Warp

UNIT, FULL = 64, 8
FIRST = np.array([0])


def features_of(ink):
    rows, _ = Inks([Sample.from_ink(ink)], Settings()).segments(FIRST, Warp(), 0, alone=True)
    return rows.features[0].astype(int)


def phrase_of(strokes, rom="full"):
    setup = Setup(rom)
    (phrase,) = trace(setup.open("native"), setup.alphabet, ScaledInk(Ink(strokes)).raw)
    return phrase


def along(path, count):
    """Points evenly spaced on a path."""
    lengths = np.append(0, np.hypot(*np.diff(path, axis=0).T).cumsum())
    places = np.linspace(0, lengths[-1], count)
    return np.column_stack([np.interp(places, lengths, axis) for axis in np.transpose(path)])


def distances(points, others):
    return np.linalg.norm(points[:, None] - others, axis=2).min(axis=1)


@pytest.mark.parametrize("letter", "aRk3")
def test_the_image_is_the_ink_antialiased(letter):
    ink = write(letter)
    points = np.concatenate([along(stroke, 200) for stroke in ink.strokes])
    points = 13 * (points - points.min(axis=0)) / np.ptp(points, axis=0)
    away = distances(np.argwhere(np.ones((14, 14)))[:, ::-1], points)
    image = features_of(ink)[IMAGE]
    assert np.corrcoef(image, np.maximum(1 - away, 0))[0, 1] > 0.85
    assert len(set(image)) > 4


def test_the_path_has_eight_directions_and_the_pen_up():
    right, down_left = along([[0, 0], [100, 0]], 30), along([[100, 100], [29, 171]], 30)
    steps = features_of(Ink([right, down_left]))[PATH][:180].reshape(20, 9)
    thirds = [steps[0:6], steps[7:13], steps[14:20]]
    assert [set(third[:, :8].argmax(axis=1)) for third in thirds] == [{0}, {2}, {3}]
    assert [set(third[:, 8]) for third in thirds] == [{0}, {FULL}, {0}]


@pytest.mark.parametrize(
    ("text", "count", "wide"), [("-", 1, True), ("!", 2, False), ("#", 4, None)]
)
def test_aspect_ratio_and_stroke_count(text, count, wide):
    shape = features_of(write(text))[:7]
    assert shape[2:].tolist() == [FULL] * count + [0] * (5 - count)
    assert wide is None or (shape[0] > 8, shape[1] > 8) == (wide, not wide)


def waves(slope=0.0, slant=0.0):
    """Upright waves, 100 high and 60 wide. Fewer would be too little evidence of a slope."""
    turn = np.linspace(0, 32 * np.pi, 1600)
    y = 50 * np.cos(turn)
    points = (60 * turn / (2 * np.pi) - slant * y + 1j * y) * np.exp(1j * slope)
    return [np.column_stack([points.real, points.imag])]


@pytest.mark.parametrize(("slope", "slant"), [(0, 0), (0.12, 0), (-0.12, 0), (0, 0.3)])
def test_writing_is_levelled_scaled_and_stood_upright(slope, slant):
    x, y = np.concatenate([piece[1:] for piece in phrase_of(waves(slope, slant)).pieces]).T
    crossings = np.flatnonzero(np.diff(y > 0)) + 1
    turns = [part[np.abs(y[part]).argmax()] for part in np.split(np.arange(len(y)), crossings)]
    height, widths = np.abs(np.diff(y[turns])).mean(), np.diff(x[turns])
    assert height == pytest.approx(UNIT, rel=0.25)
    assert abs(np.polyfit(x[turns], y[turns], 1)[0]) < 0.03
    assert abs(widths[::2].mean() - widths[1::2].mean()) / (2 * height) < 0.1


def test_points_are_resampled_by_distance():
    line = np.column_stack([np.linspace(0, 1, 300) ** 3 * 50, np.linspace(0, 1, 300) ** 3 * 100])
    (piece,) = phrase_of([line]).pieces
    steps = np.hypot(*np.diff(piece, axis=0).T)[1:-1]
    assert steps == pytest.approx(np.median(steps), abs=2)


def test_a_joined_word_is_cut_between_its_letters_and_a_letter_is_not():
    assert len(phrase_of(write("one", joined=True).strokes, "print").pieces) >= 3
    assert len(phrase_of(write("l").strokes, "print").pieces) == 1


def test_the_context_bitmap_shows_the_ink_around_the_pen():
    ink = write("garden", joined=True)
    frames, phrase = frames_of(ink, 1), phrase_of(ink.strokes)
    points = np.concatenate([along(piece, 100) for piece in phrase.pieces])
    cells = np.unique(points // (UNIT // 4), axis=0)
    seen, expected = [], []
    for frame, look in zip(frames[::4], phrase.looks, strict=True):
        offsets = (cells - np.array(look.pen) // (UNIT // 4) + 4) // 3
        expected += [(offsets == (i % 3, i // 3)).all(axis=1).sum() for i in range(9)]
        seen += frame[13:22].tolist()
    assert np.corrcoef(seen, expected)[0, 1] > 0.75


def frames_of(ink, version):
    step = Settings.decode(Setup("full").sections["SETS"]).frame_step  # as in phrase_of
    inks = Inks([Sample.from_ink(ink)], Settings(frame_step=step, frame_features=version))
    return inks.frames(FIRST, Warp(), 0, 1, 0).features


def test_the_column_shows_the_ink_above_and_below_the_pen():
    ink = write("fight", joined=True)
    first, frames = frames_of(ink, 0), frames_of(ink, 1)
    phrase = phrase_of(ink.strokes)
    points = np.concatenate([along(piece, 100) for piece in phrase.pieces])
    cells = np.unique(points // (UNIT // 4), axis=0)
    bands = ((cells[:, 1] + 9) // 2).clip(0, 7)
    seen, expected = [], []
    shared = (first[:, :32] == frames[: len(first), :32]).all(axis=1).argmin()  # up to a jump
    assert shared > 20
    for frame, look in zip(frames[:shared:4], phrase.looks, strict=False):
        across = (cells[:, 0] - (look.pen[0] + 8) // (UNIT // 4) + 4) // 2
        expected += [((across == i // 8) & (bands == i % 8)).sum() for i in range(32)]
        seen += frame[32:].tolist()
    assert np.corrcoef(seen, expected)[0, 1] > 0.7


def test_the_second_features_give_every_dot_most_of_an_output_frame():
    longer, shorter = (len(frames_of(write(f"a{'.' * count}"), 1)) for count in (5, 1))
    assert longer - shorter >= 4 * 3.5
