"""Unpacking lz-string's Base64, which Obsidian's Excalidraw plug-in saves.

A few kilobytes can stand for gigabytes, and no library stops at a limit. Hence this one, which
the tests compare with a library.
"""

import base64
import re

import numpy as np

from inkrom.ink import limits

_NARROW, _WIDE, _END = 0, 1, 2


def unpack(packed: str) -> str:
    """Raises ValueError or IndexError if the text is cut short or damaged."""
    digits = re.sub(r"[\s=]+", "", packed)
    stream = base64.b64decode(digits + "A" * (-len(digits) % 4), validate=True)
    # Codes are written lowest bit first, into digits that are filled from the top.
    data = np.packbits(np.unpackbits(np.frombuffer(stream, np.uint8)), bitorder="little").tobytes()
    position = 0

    def take(bits: int) -> int:
        nonlocal position
        start, position = position, position + bits
        if position > 8 * len(data):
            raise ValueError("past the end")
        window = int.from_bytes(data[start >> 3 : (start >> 3) + 5], "little")
        return window >> (start & 7) & ((1 << bits) - 1)

    phrases = ["", "", ""]
    parts: list[str] = []
    size = 0
    while (code := take((len(phrases) - (not parts)).bit_length())) != _END:
        if code in (_NARROW, _WIDE):
            phrase = chr(take(8 if code == _NARROW else 16))
            phrases.append(phrase)
        else:
            phrase = parts[-1] + parts[-1][0] if code == len(phrases) else phrases[code]
        if parts:
            phrases.append(parts[-1] + phrase[0])
        parts.append(phrase)
        size += len(phrase)
        if size > limits.FILE_BYTES or len(parts) > limits.JSON_VALUES:
            limits.require(size, limits.FILE_BYTES, "bytes unpacked")
            limits.require(len(parts), limits.JSON_VALUES, "phrases in a packed drawing")
    return "".join(parts)
