import json

import ink_writers as write
import pytest
from ink_writers import AREA_ERASER, ERASER, FINELINER, HIGHLIGHTER, STROKES, read, strokes_of

from inkrom.errors import InkromError

RULE = [[x, 0] for x in range(0, 50, 10)]
ACROSS = [[22, -50], [22, 50]]


def test_xournal_pages_layers_and_highlighters():
    pen, mark = write.xournal_stroke(RULE), write.xournal_stroke(RULE, "highlighter")
    inks = read(write.xournal_pages(f"{mark}{pen}</layer><layer>{pen}", "<text>a</text>", pen))
    assert [(ink.id, ink.page, len(ink.strokes)) for ink in inks] == [
        ("f#1", 1, 2),
        ("f#2", 2, 0),
        ("f#3", 3, 1),
    ]
    assert inks[0].stroke_numbers == [1, 2]


def test_xournal_white_out_hides_only_what_came_before():
    pen, eraser = write.xournal_stroke(RULE), write.xournal_stroke(ACROSS, "eraser", width=5)
    document = write.xournal_pages(pen + eraser + pen)
    assert strokes_of(document) == [RULE[:2], RULE[3:], RULE]
    assert read(document)[0].stroke_numbers == [0, 0, 2]


def test_xournal_decimal_commas_and_stray_nan():
    document = write.xournal_pages("<stroke>1,5 2 nan -nan 3 4</stroke>")
    assert strokes_of(document) == [[[1.5, 2], [3, 4]]]


@pytest.mark.parametrize("version", [3, 5])
def test_remarkable_erasers_act_on_their_own_layer(version):
    loop = [[25, -5], [60, -5], [60, 5], [25, 5]]
    layers = (
        [(FINELINER, RULE)],
        [(FINELINER, RULE), (HIGHLIGHTER, RULE), (ERASER, ACROSS)],
        [(FINELINER, RULE), (AREA_ERASER, loop), (AREA_ERASER, [])],
    )
    page = write.rm_layers(version, *layers)
    assert strokes_of(page) == [RULE, RULE[:2], RULE[3:], RULE[:3]]
    assert read(page)[0].stroke_numbers == [0, 1, 1, 4]


def test_remarkable_6_leaves_out_what_was_erased():
    blocks = [
        write.rm_group(11, 1) + write.rm_group(12, 1, deleted=True) + write.rm_group(13, 12),
        write.rm_block(99, b"from newer software"),
        write.rm_line(11, None) + write.rm_line(11, RULE, HIGHLIGHTER) + write.rm_line(13, RULE),
        write.rm_line(11, ACROSS),
    ]
    (ink,) = read(write.rm_header(6) + b"".join(blocks))
    assert (ink.strokes[0].tolist(), ink.stroke_numbers) == (ACROSS, [2])


def test_remarkable_6_ink_follows_the_typed_text_it_is_anchored_to():
    page = write.rm_header(6) + write.rm_text("ab\ncd", first=200, y=234)
    for group, character in ((11, 201), (12, 204)):
        page += write.rm_group(group, 1) + write.rm_anchor(group, character, x=-400)
        page += write.rm_line(group, [[1, 1]])
    assert strokes_of(page) == [[[-399, 235]], [[-399, 305]]]


def test_a_remarkable_notebook_is_in_its_own_page_order():
    pages = [{"id": "z"}, {"id": "gone", "deleted": {"value": 1}}, {"id": "blank"}, {"id": "a"}]
    members = {f"n/{name}.rm": write.rm6([[[ord(name[0]), 0]]]) for name in ("a", "gone", "z")}
    inks = read(write.zipped(members | {"n.content": json.dumps({"cPages": {"pages": pages}})}))
    assert [(ink.page, chr(int(ink.strokes[0][0, 0]))) for ink in inks] == [(1, "z"), (3, "a")]


def test_unipen_y_points_up_except_from_the_qt_keyboard():
    points = ".PEN_DOWN\n1 2 0\n.PEN_UP\n"
    qt = ".VERSION 1.0\n.HIERARCHY CHARACTER\n.COORD X Y T\n.SEGMENT CHARACTER\n.X_DIM 9\n"
    assert strokes_of(".COORD X Y T\n" + points) == [[[1, -2]]]
    assert strokes_of(qt + points) == [[[1, 2]]]
    assert read(qt + points)[0].axis_scale == (1, 1)


def test_y_up_leaves_a_format_that_says_alone():
    assert strokes_of(write.xournal(STROKES), y_up=True) == STROKES


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (write.xournal_pages("<text>typed</text><image>AAAA</image>"), "has no ink"),
        (write.xournal_pages("", "<stroke>1 2 3</stroke>"), "page 2: a stroke is not"),
        (write.rm_header(6) + write.rm_text("typed", 1, 0), "has no ink"),
        (write.rm_header(7), "version '7' is not read"),
        (write.rm6(STROKES)[:-3], "cut short"),
        (write.zipped({"word/document.xml": "<document/>"}), "has no ink"),
        (write.zipped({"xl/workbook.xml": "<workbook/>"}), "as CSV"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_refusals_name_the_cause(content, cause):
    with pytest.raises(InkromError, match=f"^f: .*{cause}"):
        read(content)
