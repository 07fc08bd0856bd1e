"""Images and the stream of drum turns, as formats."""

import re

from plotroom.devices.codec import PictureCodec
from plotroom.devices.options import ReadOptions, WriteOptions
from plotroom.devices.profile import Profile
from plotroom.display.drawing import Drawing
from plotroom.display.files import marked_encoding

TURNS_SIGNATURE = b"DRUMTURNS"

# Signatures made of letters are checked a little further, as a listing may start with the same.
_SIGNATURES = {
    "PNG": rb"\x89PNG\r\n\x1a\n",
    "JPEG": rb"\xff\xd8\xff",
    "TIFF": rb"II[*+]\x00|MM\x00[*+]",
    "PPM": rb"P[1-6](?:\s|#[^\r\n]*[\r\n])+\d+(?:\s|#[^\r\n]*[\r\n])+\d+[\s#]",
    "GIF": rb"GIF8[79]a",
    "BMP": rb"BM.{4}\x00{4}.{4}[\x0c\x28\x34\x38\x40\x6c\x7c]\x00{3}",
    "WEBP": rb"RIFF.{4}WEBP",
}


def image_kind(data: bytes) -> str | None:
    """Return Pillow's name for the kind of image that the bytes start."""
    head = data[:4096]
    return next((kind for kind, sign in _SIGNATURES.items() if re.match(sign, head, re.S)), None)


def is_turns(data: bytes) -> bool:
    head = data[:4096]
    if encoding := marked_encoding(head):
        head = head.decode(encoding, "ignore").encode()
    return re.search(TURNS_SIGNATURE + rb"[ \t]+\d+[ \t]+\w+=", head) is not None


def _decode_image(data: bytes, _options: ReadOptions) -> Drawing:
    from plotroom.devices.scanner.raster import image_drawing

    return image_drawing(data)


def _decode_turns(data: bytes, _options: ReadOptions) -> Drawing:
    from plotroom.devices.scanner.raster import scans_drawing
    from plotroom.devices.scanner.turns import read_turns

    return scans_drawing(read_turns(data))


def _encode_turns(drawing: Drawing, _profile: Profile | None, options: WriteOptions) -> bytes:
    from plotroom.devices.scanner.drum import Scanner
    from plotroom.devices.scanner.turns import write_turns
    from plotroom.display.fit import uncropped

    scanner = Scanner(dpi=options.dpi) if options.dpi else Scanner()
    return b"".join(write_turns(scanner.scan(uncropped(page))) for page in drawing.pages)


IMAGE = PictureCodec(decode=_decode_image, recognise=lambda data: image_kind(data) is not None)
TURNS = PictureCodec(encode=_encode_turns, decode=_decode_turns, recognise=is_turns)
