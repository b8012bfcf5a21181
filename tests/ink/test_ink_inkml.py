import pytest
from ink_writers import STROKES, inkml, plain_inkml, read, strokes_of, zipped

from inkrom.errors import InkromError


def context(name, x="", y="", properties=""):
    return (
        f'<context xml:id="{name}"><inkSource><traceFormat><channel name="X" {x}/>'
        f'<channel name="Y" {y}/></traceFormat>{properties}</inkSource></context>'
    )


def resolution(channel, value, units):
    return (
        f'<channelProperty channel="{channel}" name="resolution" value="{value}" units="{units}"/>'
    )


def brush(name, key, value):
    return f'<brush xml:id="{name}"><brushProperty name="{key}" value="{value}"/></brush>'


@pytest.mark.parametrize(
    ("trace", "points"),
    [
        ("10 20,'1'2,\"1\"-1,0-1", [[10, 20], [11, 22], [13, 23], [15, 23]]),
        ("10 20,'1 30,2 40,!5 '1", [[10, 20], [11, 30], [13, 40], [5, 41]]),
        ("1 2,* 3,'2'1,**", [[1, 2], [1, 3], [3, 4], [5, 5]]),
        ("#1F -#A,0.5.25,1e2-1E-1", [[31, -10], [0.5, 0.25], [100, -0.1]]),
        ("\n 1\n\t2 9 T,? ?,3 4,\n", [[1, 2], [3, 4]]),
    ],
)
def test_trace_grammar(trace, points):
    assert strokes_of(inkml(f"<trace>{trace}</trace>")) == [points]


def test_resolutions_that_differ_by_axis_and_context():
    first = context("a", properties=resolution("X", 100, "1/cm") + resolution("Y", 20, "1/mm"))
    second = context("b", 'units="mm"', 'units="cm"')
    traces = '<trace contextRef="#a">10 10</trace><trace contextRef="#b">1 1</trace>'
    (ink,) = read(inkml(f"<definitions>{first}{second}</definitions>{traces}"))
    assert ink.axis_scale == (1, 0.5)
    assert [stroke.tolist() for stroke in ink.strokes] == [[[10, 5]], [[10, 100]]]


def test_ink_that_office_has_analysed_is_square_already():
    source = context("a", properties=resolution("X", 3, "1/in") + resolution("Y", 4, "1/in"))
    note = '<annotationXML><m:context xmlns:m="m" rotatedBoundingBox="0,0"/></annotationXML>'
    assert strokes_of(inkml(f"{source}{note}<trace>4 4</trace>")) == [[[4, 4]]]


def test_the_current_context_groups_and_inheritance():
    up = context("up", y='orientation="-ve"') + '<context xml:id="heir" contextRef="#up"/>'
    trace = "<trace>1 2</trace>"
    swapped = '<traceFormat><channel name="Y"/><channel name="X"/></traceFormat>'
    body = (
        f'<definitions>{up}</definitions>{trace}<traceGroup contextRef="#heir">{trace}</traceGroup>'
        f'{trace}<context>{swapped}</context>{trace}<context contextRef="#DefaultContext"/>{trace}'
    )
    assert strokes_of(inkml(body)) == [[[1, 2]], [[1, -2]], [[1, 2]], [[2, 1]], [[1, 2]]]


def test_an_affine_canvas_transform_is_applied():
    mapping = '<mapping type="affine"><affine>0 1 5, -1 0 0,</affine></mapping>'
    body = f"<context><canvasTransform>{mapping}</canvasTransform></context><trace>1 2</trace>"
    assert strokes_of(inkml(body)) == [[[7, -1]]]


def test_only_writing_is_kept_and_numbered_as_in_the_file():
    brushes = brush("mask", "rasterOp", "maskPen") + brush("glass", "transparency", 127)
    brushes += '<brush xml:id="heir" brushRef="#glass"/><trace>0 0</trace>'
    kinds = ['brushRef="#mask"', "", 'type="penUp"', 'brushRef="#heir"', 'brushRef="#lost"']
    traces = "".join(f"<trace {kind}>1 1</trace>" for kind in kinds)
    (ink,) = read(inkml(f"<definitions>{brushes}</definitions>{traces}"))
    assert ink.stroke_numbers == [2, 5]


def test_the_tip_switch_breaks_a_trace():
    channels = '<channel name="X"/><channel name="Y"/>'
    channels += '<intermittentChannels><channel name="S"/></intermittentChannels>'
    trace = '<trace type="indeterminate">0 0 F,1 1 T,2 2,3 3 F,4 4 T</trace>'
    expected = [[[1, 1], [2, 2]], [[4, 4]]]
    assert strokes_of(inkml(f"<traceFormat>{channels}</traceFormat>{trace}")) == expected


def test_continued_and_viewed_traces():
    body = (
        '<trace xml:id="a" continuation="begin">1 1</trace>'
        '<definitions><trace xml:id="d">5 5</trace></definitions>'
        '<trace continuation="end" priorRef="#a">2 2</trace>'
        '<traceView traceDataRef="#d"/><traceView traceDataRef="#a"/>'
    )
    assert strokes_of(inkml(body)) == [[[1, 1], [2, 2]], [[5, 5]]]


def test_truth_annotations_are_the_label():
    def truth(text):
        return f'<annotation type="truth">{text}</annotation>'

    def group(body):
        return f"<traceGroup>{body}<trace>1 1</trace></traceGroup>"

    words = group(group(truth("h")) + group(truth("i"))) + group(truth("R&amp;D"))
    assert read(inkml(words))[0].text == "hi R&D"
    (ink,) = read(inkml(truth("all") + '<annotation type="writer">7</annotation>' + words))
    assert (ink.text, ink.writer) == ("all", "7")
    declared = '<?xml version="1.0" encoding="ISO-8859-2"?>' + inkml(group(truth("łan")))
    assert read(declared.encode("iso-8859-2"))[0].text == "łan"


def test_ink_inside_other_documents():
    assert strokes_of(f"<emma><info>{plain_inkml(STROKES)}</info></emma>") == STROKES
    parts = {f"word/ink/ink{n}.xml": plain_inkml([[[n, n]]]) for n in (10, 2)}
    inks = read(zipped(parts | {"word/document.xml": "<document/>"}))
    assert [(ink.page, ink.strokes[0][0, 0]) for ink in inks] == [(1, 2), (2, 10)]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("<trace>1 2,3</trace>", "trace 0: the point '3' lacks x or y"),
        ("<trace>1 2,NaN 4</trace>", "trace 0: .* not made of numbers"),
        ("<trace>1e999 2</trace>", "stroke 0 has a coordinate"),
        ('<trace contextRef="other.xml#c">1 2</trace>', "not defined in this file"),
        ('<context xml:id="c" contextRef="#c"/>', "linked InkML contexts"),
        ("<annotation>typed</annotation>", "has no ink"),
    ],
)
def test_refusals_name_the_cause(body, cause):
    with pytest.raises(InkromError, match=f"^f: .*{cause}"):
        read(inkml(body))
