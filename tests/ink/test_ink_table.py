import pytest
from ink_writers import read, strokes_of

from inkrom.errors import InkromError

TWO = [[[1.5, 2], [3, 4]], [[5, 6], [7, 8]]]


@pytest.mark.parametrize(
    "text",
    [
        "stroke,x,y|0,1.5,2|0,3,4|1,5,6|1,7,8",
        "sep=;|Log of x, y||Stroke ID;Pos X [mm];Pos Y [mm];|a;1,5;2;|a;3;4;|;;;|b;5;6;|b;7;8;",
        'x,y,stroke|"1,5",2,0|3,4,0|5,6,1|7,8,1',
        "Y\tX\tSTROKE|mm\tmm\t|2\t1.5\t0|4\t3\t0|Y\tX\tSTROKE|6\t5\t1|8\t7\t1|Total\t9\t9",
        "# x   y  stroke|  1.5 2  0|  3   4  0|# pause|  5   6  1|  7   8  1",
        "stroke,x,y|0,1.5,2|,3,4|1,5,6|,7,8|Exported by a logger",
        "stroke,x,y|0,1.5,2|0,NaN,NaN|0,3,4|-1,9,9|,9,9|1,5,6|1,7,8",
        "stroke,pen,x,y|0,0,9,9|0,1,1.5,2|0,1,3,4|1,1,5,6|1,1,7,8|1,0,9,9",
        "stroke,pen,x,y|0,blue,1.5,2|0,blue,3,4|1,red,5,6|1,red,7,8",
        "id,x,y|4,1.5,2|4,3,4|5,5,6|5,7,8",
        "id,x,y,pen|1,1.5,2,1|2,3,4,1|3,9,9,0|4,5,6,1|5,7,8,1",
        "x,y,pen_down|9,9,FALSE|1.5,2,TRUE|3,4,TRUE|9,9,FALSE|5,6,TRUE|7,8,TRUE",
        "x,y,penUp|1.5,2,0|3,4,0|9,9,1|9,9,1|5,6,0|7,8,0",
        "x,y,eos|1.5,2,0|3,4,1|5,6,0|7,8,1",
        "x,y,event|1.5,2,pointerdown|3,4,pointerup|9,9,pointermove|5,6,pointerdown|7,8,pointermove",
        "x,y,pen|1.5,2,down|3,4,down|9,9,up|5,6,down|7,8,down",
        "x,y,pressure|1.5,2,0.4|3,4,0.5|9,9,0.0|5,6,0.1|7,8,1",
        "x,y,tilt_x,stroke,tool|1.5,2,0,0,pen|3,4,0,0,pen|9,9,0,1,Eraser|5,6,0,2,pen|7,8,0,2,pen",
        "x,y|1.5,2|3,4||5,6|7,8",
        "1.5 2|3 4||5 6|7 8",
    ],
)
def test_tables_as_people_save_them(text):
    assert strokes_of(text.replace("|", "\n")) == TWO


@pytest.mark.parametrize(
    ("row", "point"),
    [
        ("1.234,5;987", [1234.5, 987]),
        ("1,234.5;1,000", [1234.5, 1000]),
        ("1 234,5;\N{MINUS SIGN}3", [1234.5, -3]),
        ("1,234;0,5", [1.234, 0.5]),
        ("1,234;5,678", [1.234, 5.678]),
        ("1,5E+02;2", [150, 2]),
    ],
)
def test_numbers_in_any_locale(row, point):
    assert strokes_of(f"stroke;x;y\n0;{row}") == [[point]]


def test_an_id_or_page_column_parts_inks():
    rows = ["007,hi,2,0,1,1", "007,hi,2,0,2,2", "007,hi,2,1,3,3", "b,yo,3,1,4,4"]
    first, second = read("\n".join(["id,label,page,stroke,x,y", *rows]))
    assert (first.id, first.text, first.page, len(first.strokes)) == ("007", "hi", 2, 2)
    assert (second.id, second.text, second.page, len(second.strokes)) == ("b", "yo", 3, 1)


def test_a_stroke_that_the_pen_leaves_keeps_one_number():
    (ink,) = read("stroke,pen,x,y\n0,1,1,1\n0,0,2,2\n0,1,3,3\n1,0,4,4\n2,1,5,5")
    assert [stroke.tolist() for stroke in ink.strokes] == [[[1, 1]], [[3, 3]], [[5, 5]]]
    assert ink.stroke_numbers == [0, 0, 2]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("stroke;x;y|0;1,234;987", "line 2: '1,234' may be thousands or a fraction"),
        ("stroke;x;y|0;1,5;2|0;1.5;2", "line 3: '1.5' does not use the decimal mark"),
        ("stroke\tx\ty|0\t987\t1|0\t1.100\t2", "line 3: '1.100' may be thousands"),
        ("x,y,stroke|#DIV/0!,1,0", "line 2: '#DIV/0!' is not a number"),
        ("x,y,pen|1,2,|3,4,", "no stroke or pen column"),
        ("x,y,pen|1,2,0", "has no ink: the pen is never down"),
        ("stroke,x,y|0,1,5,2,5", "line 2 has more cells"),
        ("stroke,x,y|0,1,2|0,1", "line 3 has too few cells"),
        ("stroke,x,y|0,1,2|0,1,abc", "line 3: 'abc' is not a number"),
        ("stroke,x,y|0,1,inf", "line 2: 'inf' is infinite"),
        ("x,y,pen|1,2,7", "pen state '7' is unclear"),
        ("x,y|1,2|3,4|", "no stroke or pen column"),
        ("0,1,2|0,3,4", "no header row"),
        ("stroke,x,y|", "has no ink"),
        ("name,price|tea,3", "has no ink"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InkromError, match=f"^f: .*{cause}"):
        read(text.replace("|", "\n"))
