"""Everything that the library computes on some ink, and the pad's answer, for two Pythons to print.

python windows_probe.py INKS
"""

import json
import sys
from http.client import HTTPConnection
from pathlib import Path
from threading import Thread

from inkrom import Learner, Recognizer, read_ink
from inkrom.pad.routes import Routes
from inkrom.pad.server import ADDRESS, PadServer
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup
from inkrom.shipped import built_roms

inks = read_ink(sys.argv[1])
line = inks[0]

for rom in built_roms():
    engine = Setup(rom).open("native", digests=True)
    for ink in inks:
        print(ascii(engine.recognize(ScaledInk(ink).raw)))

stream = Recognizer().stream((-5000, -5000, 15000, 15000))
for stroke in line.strokes:
    stream.add(stroke)
    print(ascii(stream.lift()))
print(ascii(stream.finish()))

learner = Learner()
learner.learn(line)
learner.save("mine.writer")
print(Path("mine.writer").read_bytes().hex())

with PadServer(Routes().table(), 0) as server:
    Thread(target=server.serve_forever, daemon=True).start()
    page = HTTPConnection(ADDRESS, server.server_address[1])
    page.request("GET", "/private/choices")
    print(json.load(page.getresponse()))
    server.shutdown()
