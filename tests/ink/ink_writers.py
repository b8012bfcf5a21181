"""Plain writers for every format, made from the formats' descriptions, and random strokes."""

import gzip
import io
import json
import struct
import zipfile

import numpy as np

from inkrom.ink import parse_ink

STROKES = [[[10, 20], [11, 25], [13, 31]], [[40, 22], [42, 28]], [[50, 9]]]
FINELINER, HIGHLIGHTER, ERASER, AREA_ERASER = 17, 18, 6, 8


def read(content, **options):
    return parse_ink(content.encode() if isinstance(content, str) else content, "f", **options)


def strokes_of(content, **options):
    (ink,) = read(content, **options)
    return [stroke.tolist() for stroke in ink.strokes]


def random_strokes(rng):
    """Quarters, which every format holds exactly."""
    lengths = rng.integers(1, 12, rng.integers(2, 6))
    return [(rng.integers(-8000, 8000, (length, 2)) / 4).tolist() for length in lengths]


def own_json(strokes):
    return json.dumps({"id": "a", "text": "label", "strokes": strokes})


def myscript(strokes):
    return json.dumps([{"pointers": [{"x": x, "y": y, "t": 0} for x, y in s]} for s in strokes])


def azure(strokes):
    flat = [{"id": 9, "points": ",".join(f"{x},{y}" for x, y in s)} for s in strokes]
    return json.dumps({"version": 1, "strokes": flat})


def parallel_arrays(strokes):
    return json.dumps([{"x": [x for x, _ in s], "y": [y for _, y in s]} for s in strokes])


def json_log(strokes):
    rows = [{"x": x, "y": y, "stroke": n} for n, s in enumerate(strokes) for x, y in s]
    return "\n".join(map(json.dumps, rows))


def stroke_csv(strokes):
    rows = [f"{n},{x},{y}\n" for n, s in enumerate(strokes) for x, y in s]
    return "stroke,x,y\n" + "".join(rows)


def pen_csv(strokes):
    rows = ["".join(f"{y};{x};1\n" for x, y in s) + "0;0;0\n" for s in strokes]
    return "Pen log\n\nY (mm);X (mm);Pen Down\n" + "".join(rows).replace(".", ",")


def inkml(body):
    return f'<ink xmlns="http://www.w3.org/2003/InkML">{body}</ink>'


def plain_inkml(strokes):
    return inkml("".join(f"<trace>{', '.join(f'{x} {y}' for x, y in s)}</trace>" for s in strokes))


def office_inkml(strokes):
    """Y before X, a context and a brush by reference, first and second differences."""
    traces = ""
    for stroke in strokes:
        values = np.array(stroke)[:, ::-1]
        points = ["{} {}".format(*values[0])]
        points += ["'{}'{}".format(*step) for step in np.diff(values, axis=0)[:1]]
        turns = np.diff(values, 2, axis=0)
        points += ['"{}"{}'.format(*turn) for turn in turns[:1]]
        points += ["{} {}".format(*turn).replace(" -", "-") for turn in turns[1:]]
        traces += f'<trace contextRef="#c" brushRef="#b">{",".join(points)}</trace>'
    return inkml(
        '<definitions><context xml:id="c"><inkSource><traceFormat><channel name="Y"/>'
        '<channel name="X"/></traceFormat><channelProperties>'
        '<channelProperty channel="X" name="resolution" value="1000" units="1/cm"/>'
        '<channelProperty channel="Y" name="resolution" value="1000" units="1/cm"/>'
        '</channelProperties></inkSource></context><brush xml:id="b">'
        '<brushProperty name="transparency" value="0"/></brush></definitions>'
        f"<traceGroup>{traces}</traceGroup>"
    )


def xournal_stroke(points, tool="pen", width=1):
    text = " ".join(f"{x} {y}" for x, y in points)
    return f'<stroke tool="{tool}" width="{width} 0.5">{text}</stroke>'


def xournal_pages(*pages):
    body = "".join(f"<page><layer>{page}</layer></page>" for page in pages)
    return f'<?xml version="1.0" standalone="no"?>\n<xournal>{body}</xournal>'


def xournal(strokes):
    return xournal_pages("".join(map(xournal_stroke, strokes)))


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def unipen(strokes):
    blocks = [".PEN_DOWN\n" + "".join(f"{x} {-y}\n" for x, y in s) + ".PEN_UP\n" for s in strokes]
    segment = f'.SEGMENT WORD 0-{len(strokes) - 1} OK "label"\n'
    return ".VERSION 1.0\n.COORD X Y\n" + segment + "".join(blocks)


def rm_header(version):
    return f"reMarkable .lines file, version={version}".ljust(43).encode()


def rm_layers(version, *layers):
    """Version 3 or 5, from layers of (tool, points). Every line is 10 wide."""
    data = rm_header(version) + struct.pack("<i", len(layers))
    for layer in layers:
        data += struct.pack("<i", len(layer))
        for tool, points in layer:
            data += struct.pack("<iiif", tool, 0, 0, 2) + bytes(4 * (version == 5))
            data += struct.pack("<i", len(points))
            data += b"".join(struct.pack("<6f", x, y, 0, 0, 10, 1) for x, y in points)
    return data


def _varint(value):
    return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + _varint(value >> 7)


def _id(index, count):
    return _varint(index << 4 | 15) + b"\1" + _varint(count)


def _word(index, layout, value):
    return _varint(index << 4 | struct.calcsize(layout)) + struct.pack(layout, value)


def _nested(index, data):
    return _varint(index << 4 | 12) + struct.pack("<I", len(data)) + data


def rm_block(kind, data, version=1):
    return struct.pack("<IBBBB", len(data), 0, 1, version, kind) + data


def _item(parent, value):
    head = _id(1, parent) + _id(2, 300) + _id(3, 0) + _id(4, 0) + _word(5, "<I", value is None)
    return head if value is None else head + _nested(6, value)


def rm_line(group, points, tool=FINELINER, version=2):
    """With no points, what an erased line leaves."""
    if points is None:
        return rm_block(5, _item(group, None), version)
    layout = "<ffHHBB" if version == 2 else "<6f"
    data = b"".join(struct.pack(layout, x, y, 0, 40, 0, 0) for x, y in points)
    style = _word(1, "<I", tool) + _word(2, "<I", 0) + _word(3, "<d", 1) + _word(4, "<f", 0)
    return rm_block(5, _item(group, b"\3" + style + _nested(5, data) + _id(6, 1)), version)


def rm_group(group, parent, deleted=False):
    tree = rm_block(1, _id(1, group) + _id(2, 0) + _word(3, "<B", 1) + _nested(4, _id(1, parent)))
    return tree + rm_block(4, _item(parent, None if deleted else b"\2" + _id(2, group)))


def rm_anchor(group, character, x):
    stamp = _id(1, 0)
    anchor = _nested(7, stamp + _id(2, character)) + _nested(10, stamp + _word(2, "<f", x))
    return rm_block(2, _id(1, group) + anchor)


def rm_text(text, first, y):
    string = _varint(len(text)) + b"\1" + text.encode()
    run = _id(2, first) + _id(3, 0) + _id(4, 0) + _word(5, "<I", 0) + _nested(6, string)
    runs = _nested(2, _nested(1, _nested(1, b"\1" + _nested(0, run))))
    place = _nested(3, struct.pack("<dd", -468, y)) + _word(4, "<f", 936)
    return rm_block(7, _id(1, 0) + runs + place)


def rm6(strokes, version=2):
    lines = b"".join(rm_line(11, stroke, version=version) for stroke in strokes)
    return rm_header(6) + rm_group(11, 1) + rm_text("a", 20, 0) + rm_anchor(11, 20, 0) + lines


TEXT_WRITERS = {
    writer.__name__: writer
    for writer in (
        *(own_json, myscript, azure, parallel_arrays, json_log, stroke_csv, pen_csv),
        *(plain_inkml, office_inkml, xournal, unipen),
    )
}
WRITERS = {name: lambda s, w=writer: w(s).encode() for name, writer in TEXT_WRITERS.items()} | {
    "gzip": lambda s: gzip.compress(xournal(s).encode(), mtime=0),
    "packaged_xopp": lambda s: zipped({"mimetype": "x", "content.xml": xournal(s)}),
    "rm3": lambda s: rm_layers(3, [(FINELINER, points) for points in s]),
    "rm5": lambda s: rm_layers(5, [], [(FINELINER, points) for points in s]),
    "rm6": rm6,
    "rm6_float_points": lambda s: rm6(s, version=1),
}
