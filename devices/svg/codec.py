"""SVG as a format."""

import re
import zlib

from plotroom.devices.codec import PictureCodec
from plotroom.devices.options import ReadOptions, WriteOptions
from plotroom.devices.preview.shown import shown_pages
from plotroom.devices.profile import Profile
from plotroom.display.drawing import Drawing
from plotroom.display.files import marked_encoding

_HEAD_BYTES = 65_536
_START = r"(?s)(?:\s++|<\?.*?\?>|<!--.*?-->)*+(?:<!DOCTYPE\s+svg|<(?:\w+:)?svg[\s>/])"


def _recognise(data: bytes) -> bool:
    head = data[:_HEAD_BYTES]
    if head.startswith(b"\x1f\x8b"):
        try:
            head = zlib.decompressobj(wbits=31).decompress(head, _HEAD_BYTES)
        except zlib.error:
            return False
    return bool(re.match(_START, head.decode(marked_encoding(head) or "latin-1", "replace")))


def _decode(data: bytes, options: ReadOptions) -> Drawing:
    from plotroom.devices.svg.reader import read_svg

    return read_svg(data, options)


def _encode(drawing: Drawing, profile: Profile | None, options: WriteOptions) -> bytes:
    from plotroom.devices.svg.writer import write_svg

    (page,) = shown_pages(drawing, profile, options)
    return write_svg(page)


SVG = PictureCodec(encode=_encode, decode=_decode, recognise=_recognise, one_page=True)
