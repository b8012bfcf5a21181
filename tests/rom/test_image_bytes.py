"""The container, a net's section and weights files, against bytes written out in full."""

import struct
import zlib

import numpy as np
import pytest

from inkrom.errors import InkromError
from inkrom.language.alphabet import Alphabet
from inkrom.rom import container
from inkrom.rom.nets import IntegerLayer, IntegerNet, Source
from inkrom.rom.settings import Settings
from inkrom.rom.weights import load_weights, save_weights

SECTIONS = {"ONE ": b"hello", "NONE": b""}
IMAGE = container.pack(container.MODEL, SECTIONS)


def test_the_containers_bytes():
    head = struct.pack(">3I4s2I4s2I4x", 2, 64, 2, b"ONE ", 48, 5, b"NONE", 64, 0)
    checked = head + b"hello".ljust(16, b"\0")
    assert b"INKM" + zlib.adler32(checked).to_bytes(4) + checked == IMAGE
    assert container.unpack(container.MODEL, IMAGE + b"\xff" * 9, "x") == SECTIONS


def test_every_cut_and_every_changed_bit_is_refused():
    cut = [IMAGE[:size] for size in range(len(IMAGE))]
    changed = [(int.from_bytes(IMAGE) ^ 1 << bit).to_bytes(64) for bit in range(8 * 64)]
    for image in cut + changed:
        with pytest.raises(InkromError, match=r"^x\.rom: "):
            container.unpack(container.MODEL, image, "x.rom")


def test_the_targets_checksum_is_adler_32(c_harness):
    _, lib = c_harness("uint32_t image_checksum(const uint8_t *, uint32_t);")
    for content in (b"", b"a", b"\xff" * 70_001, np.random.default_rng(0).bytes(9000)):
        assert lib.image_checksum(content, len(content)) == zlib.adler32(content)


def test_a_nets_bytes():
    weights = np.arange(-32, 32, dtype=np.int8).reshape(2, 32)
    biases, multipliers = np.arange(32) - 5, np.arange(32) + 200
    layer = IntegerLayer([Source(0, -1, 3, 2)], weights, biases, multipliers, shift=9, stride=2)
    section = IntegerNet(5, b"\1\2\3", [layer]).encode()
    assert struct.unpack_from(">11I", section) == (1, 5, 48, 3, 32, 2, 9, 1, 64, 80, 208)
    assert section[48:51] == b"\1\2\3"
    assert struct.unpack_from(">4i", section, 64) == (0, -1, 3, 2)
    assert section[80:84] == b"\xff\xff\xfb\xc8"
    # A block of 16 outputs at a time, with a row for each input.
    assert list(section[208:]) == [start + i for start in (96, 128, 112, 144) for i in range(16)]
    (decoded,) = IntegerNet.decode(section).layers
    for name, value in vars(layer).items():
        assert np.array_equal(getattr(decoded, name), value)


def test_weights_files(tmp_path):
    save_weights(tmp_path / "new/a.weights", Alphabet("ab"), Settings(), {"SNET": b"net"}, {})
    assert load_weights("new/a.weights", tmp_path, Alphabet("ab")) == {"SNET": b"net"}
    assert "SNET" in load_weights("weights/print.weights", tmp_path, Alphabet())
    with pytest.raises(InkromError, match=r"a\.weights: .* another alphabet"):
        load_weights("new/a.weights", tmp_path, Alphabet("bc"))
    with pytest.raises(InkromError, match=r"b\.weights: no such weights"):
        load_weights("b.weights", tmp_path, Alphabet("ab"))
    (tmp_path / "c.weights").write_bytes(IMAGE)
    with pytest.raises(InkromError, match=r"c\.weights: not an inkrom weights file"):
        load_weights("c.weights", tmp_path, Alphabet("ab"))


@pytest.mark.parametrize("kind", container.VERSIONS)
def test_every_older_version_is_read_and_a_newer_one_named(kind):
    def in_version(version):
        checked = version.to_bytes(4) + container.pack(kind, {"SOME": b"thing"})[12:]
        return kind + zlib.adler32(checked).to_bytes(4) + checked

    newest = container.VERSIONS[kind]
    for version in range(1, newest + 1):
        assert container.unpack(kind, in_version(version), "file") == {"SOME": b"thing"}
    with pytest.raises(InkromError, match=f"file: .* format {newest + 1} needs a newer inkrom"):
        container.unpack(kind, in_version(newest + 1), "file")
