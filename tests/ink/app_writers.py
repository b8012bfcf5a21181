"""Plain writers for the files of note-taking applications, made from the formats' descriptions."""

import base64
import gzip
import json
import struct
import zlib

import bson
import ink_writers
import numpy as np
from ink_writers import plain_inkml, zipped
from lzstring import LZString


def objects(points):
    return [{"x": x, "y": y} for x, y in points]


def flat(points):
    return [value for point in points for value in point]


def freedraw(points, **more):
    x, y = points[0]
    own = [[a - x, b - y] for a, b in points]
    return {"type": "freedraw", "x": x, "y": y, "points": own, "strokeColor": "#e03131"} | more


def scene(*elements):
    return json.dumps({"type": "excalidraw", "version": 2, "elements": elements})


def excalidraw(strokes):
    return scene(*map(freedraw, strokes))


def obsidian_note(packed):
    body = "\n\n".join(packed[at : at + 256] for at in range(0, len(packed), 256))
    return (
        f"---\nexcalidraw-plugin: parsed\n---\n%%\n## Drawing\n```compressed-json\n{body}\n```\n%%"
    )


def obsidian_excalidraw(strokes):
    return obsidian_note(LZString().compressToBase64(excalidraw(strokes)))


def excalidraw_export(packed):
    envelope = json.dumps({"compressed": True, "encoded": packed.decode("latin-1")})
    payload = base64.b64encode(envelope.encode()).decode()
    return (
        "<svg><!-- payload-type:application/vnd.excalidraw+json -->"
        f"<!-- payload-start -->{payload}<!-- payload-end --></svg>"
    )


def excalidraw_svg(strokes):
    return excalidraw_export(zlib.compress(excalidraw(strokes).encode()))


def tldraw_shape(name, points=(), parent="page:1", kind="draw", **more):
    props = {
        "segments": [{"points": objects(points)}] if points else [],
        "color": "blue",
        "size": "m",
    }
    shape = {"typeName": "shape", "type": kind, "id": name, "index": name, "parentId": parent}
    return shape | {"x": 0, "y": 0, "props": props} | more


def tldraw_file(*shapes):
    records = [{"typeName": "page", "id": "page:1", "index": "a1"}, *shapes]
    return json.dumps({"tldrawFileFormatVersion": 1, "records": records})


def tldraw(strokes):
    return tldraw_file(*reversed([tldraw_shape(f"a{n}", s) for n, s in enumerate(strokes)]))


def obsidian_ink(strokes):
    store = {record["id"]: record for record in json.loads(tldraw(strokes))["records"]}
    inner = json.dumps({"document": {"store": store}})
    return f'<svg><metadata><tldraw>{inner}</tldraw></metadata><path d="M0 0H9V9Z"/></svg>'


def konva(strokes):
    lines = [{"className": "Line", "attrs": {"points": flat(s), "stroke": "red"}} for s in strokes]
    layer = {"className": "Layer", "attrs": {"scaleX": 1}, "children": lines}
    return json.dumps({"className": "Stage", "attrs": {"width": 9}, "children": [layer]})


def fabric_path(points, **more):
    (left, top), (width, height) = np.min(points, axis=0).tolist(), np.ptp(points, axis=0).tolist()
    path = [["M", *points[0]], *(["L", *point] for point in points[1:])]
    box = {"left": left - 1, "top": top - 1, "width": width, "height": height}
    return {"type": "path", "path": path, "stroke": "red", "strokeWidth": 2} | box | more


def fabric(strokes):
    return json.dumps({"version": "6.0.0", "objects": [*map(fabric_path, strokes)]})


def signature_pad(strokes):
    pen = {"penColor": "black", "minWidth": 1, "maxWidth": 2, "compositeOperation": "source-over"}
    return json.dumps([pen | {"points": objects(s)} for s in strokes])


def svg_file(body, attributes=""):
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {attributes}>'
        f"<style>.pen {{ fill: none; stroke: #123 }}</style>{body}</svg>"
    )


def svg_path(points, attributes=""):
    if len(points) == 1:
        return '<circle cx="{}" cy="{}" r="0.5"/>'.format(*points[0])
    return f'<path class="pen" d="M{" ".join(map(str, flat(points)))}" {attributes}/>'


def svg(strokes):
    return svg_file(f'<g transform="translate(0 0)">{"".join(map(svg_path, strokes))}</g>')


def onenote(strokes):
    parts = (("text/html", "<html></html>"), ("application/inkml+xml", plain_inkml(strokes)))
    return "".join(f"--b1\nContent-Type: {kind}\n\n{body}\n" for kind, body in parts) + "--b1--"


def rnote_file(*slots):
    """From (t, layer, points), or None for a free slot."""

    def brush(points):
        segments = [{"lineto": {"end": {"pos": point}}} for point in points[1:]]
        style = {"smooth": {"stroke_width": 2, "stroke_color": dict.fromkeys("rgba", 1)}}
        path = {"start": {"pos": points[0]}, "segments": segments}
        return {"brushstroke": {"path": path, "style": style}}

    snapshot = {
        "stroke_components": [{"value": slot and brush(slot[2])} for slot in slots],
        "chrono_components": [{"value": s and {"t": s[0], "layer": s[1]}} for s in slots],
    }
    return json.dumps({"version": "0.9.0", "data": {"engine_snapshot": snapshot}})


def rnote_json(strokes):
    return rnote_file(None, *reversed([(t, {"user_layer": 0}, s) for t, s in enumerate(strokes)]))


def saber_stroke(points, **more):
    return {"p": [struct.pack("<3f", x, y, 0.5) for x, y in points], "c": -16777216, "s": 2} | more


def saber_note(*pages):
    return bson.encode({"v": 19, "z": [{"w": 1000.0, "h": 1400.0, "s": page} for page in pages]})


def saber(strokes):
    return saber_note([*map(saber_stroke, strokes)], [])


def _counted(data, size=1):
    return struct.pack("<I", len(data) // size) + data


def supernote_trail(points, pen=10, grey=0, layer=0, status=0):
    """On a digitizer four times as fine as the screen."""
    head = bytearray(208)
    struct.pack_into("<3I", head, 0, pen, grey, 400)
    struct.pack_into("<iI6s", head, 40, 5000, layer, b"others")
    struct.pack_into("<2I", head, 128, 4 * 1872, 4 * 1404)
    data = b"".join(struct.pack("<2i", round(4 * y), round(4 * (1404 - x))) for x, y in points)
    return _counted(
        bytes(head) + bytes(4) + _counted(data, 8) + bytes(20) + struct.pack("<i", status)
    )


def supernote_file(*pages, fields=""):
    """The pages are stored last first, after one that an earlier save left."""
    data = bytearray(b"noteSN_FILE_VER_20230015")

    def block(content):
        data.extend(_counted(content))
        return len(data) - len(content) - 4

    footer = f"<FILE_FEATURE:{block(b'<APPLY_EQUIPMENT:N6>')}>"
    for number, trails in [(1, [supernote_trail([[1, 1]])]), *reversed([*enumerate(pages, 1)])]:
        paths = block(struct.pack("<I", len(trails)) + b"".join(trails))
        page = block(f"<TOTALPATH:{paths}>{fields}".encode())
        footer += f"<PAGE{number}:{page}>" * (len(data) > 400)
    start = block(footer.encode())
    return bytes(data) + b"tail" + struct.pack("<I", start)


def supernote(strokes):
    return supernote_file([*map(supernote_trail, strokes)])


def pdf_ink(strokes, keys=""):
    lists = "".join(f"[{' '.join(f'{x} {-y}' for x, y in points)}]" for points in strokes)
    return f"<</Subtype/Ink/C[1 0 0]/InkList[{lists}]{keys}>>"


def pdf_file(annotations, keys=""):
    bodies = (
        "<</Type/Catalog/Pages 2 0 R>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 99 99]/Annots[{annotations}]{keys}>>",
    )
    text, table = "%PDF-1.4\n", "xref\n0 4\n0000000000 65535 f \n"
    for number, body in enumerate(bodies, 1):
        table += f"{len(text):010} 00000 n \n"
        text += f"{number} 0 obj\n{body}\nendobj\n"
    return f"{text}{table}trailer<</Size 4/Root 1 0 R>>\nstartxref\n{len(text)}\n%%EOF\n".encode()


def pptx_file(strokes, corner, size, frame_keys="", target="../ink/ink1.xml"):
    def links(target):
        return f'<Relationships><Relationship Id="r" Target="{target}"/></Relationships>'

    frame = '<off x="{}" y="{}"/><ext cx="{}" cy="{}"/>'.format(*corner, *size)
    part = f'<contentPart r:id="r"><xfrm {frame_keys}>{frame}</xfrm></contentPart>'
    return zipped(
        {
            "ppt/presentation.xml": '<p><sldIdLst><sldId r:id="r"/></sldIdLst></p>',
            "ppt/_rels/presentation.xml.rels": links("slides/s.xml"),
            "ppt/slides/s.xml": f"<sld>{part}</sld>",
            "ppt/slides/_rels/s.xml.rels": links(target),
            "ppt/ink/ink1.xml": plain_inkml(strokes),
        }
    )


def pptx(strokes):
    points = np.concatenate(strokes)
    return pptx_file(strokes, points.min(axis=0), np.ptp(points, axis=0))


def docx(strokes):
    place = "".join(f'<position{a} relativeFrom="page"/>' for a in "HV")
    (x, y), (cx, cy) = np.concatenate(strokes).min(axis=0), np.ptp(np.concatenate(strokes), axis=0)
    frame = f'<xfrm><off x="{x}" y="{y}"/><ext cx="{cx}" cy="{cy}"/></xfrm>'
    anchor = f'<anchor>{place}<contentPart r:id="r">{frame}</contentPart></anchor>'
    return zipped(
        {
            "word/document.xml": f"<document><body><p><t>a</t>{anchor}</p></body></document>",
            "word/_rels/document.xml.rels": '<R><Relationship Id="r" Target="ink/ink1.xml"/></R>',
            "word/ink/ink1.xml": plain_inkml(strokes),
        }
    )


def rmdoc(strokes):
    content = {"cPages": {"pages": [{"id": "gone", "deleted": {"value": 1}}, {"id": "p"}]}}
    page = ink_writers.rm6(strokes)
    return zipped({"n.content": json.dumps(content), "n/p.rm": page, "n/gone.rm": page})


TEXT_WRITERS = ink_writers.TEXT_WRITERS | {
    writer.__name__: writer
    for writer in (
        *(excalidraw, obsidian_excalidraw, excalidraw_svg, tldraw, obsidian_ink, rnote_json),
        *(konva, fabric, signature_pad, svg, onenote),
    )
}
WRITERS = {name: lambda s, w=writer: w(s).encode() for name, writer in TEXT_WRITERS.items()}
WRITERS |= ink_writers.WRITERS | {w.__name__: w for w in (saber, supernote, pptx, docx, rmdoc)}
WRITERS |= {
    "rnote": lambda s: gzip.compress(rnote_json(s).encode(), mtime=0),
    "sba": lambda s: zipped({"main.sbn2": saber(s)}),
    "pdf": lambda s: pdf_file(pdf_ink(s)),
}
