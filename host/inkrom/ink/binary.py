"""Reading little-endian records. Going past the end raises struct.error."""

import struct
from typing import Any


class Cursor:
    def __init__(self, data: memoryview) -> None:
        self.rest = data

    def take(self, count: int) -> memoryview:
        if count > len(self.rest):
            raise struct.error("past the end")
        taken, self.rest = self.rest[:count], self.rest[count:]
        return taken

    def unpack(self, layout: str) -> tuple[Any, ...]:
        return struct.unpack(layout, self.take(struct.calcsize(layout)))

    def counted(self, item_bytes: int) -> memoryview:
        """The items that follow a 32-bit count of them."""
        return self.take(self.unpack("<I")[0] * item_bytes)

    def varint(self) -> int:
        value = 0
        for shift in range(0, 70, 7):
            byte = self.take(1)[0]
            value |= (byte & 0x7F) << shift
            if byte < 0x80:
                return value
        raise struct.error("endless number")
