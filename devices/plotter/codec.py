"""HP-GL as a format."""

import re

from plotroom.devices.codec import DeviceCodec
from plotroom.devices.options import ReadOptions, WriteOptions
from plotroom.devices.plotter.profile import PlotterProfile
from plotroom.display.drawing import Drawing
from plotroom.display.files import marked_encoding

_WRAPPED = re.compile(rb"\x1b%-?[01]B|LANGUAGE\s*=\s*HP-?GL|\x1b\.[(Y@INM]")
_STARTERS = rb"IN|DF|BP|SP|PU|PD|PA|PR|IP|SC|IW|PS|OP|OI|RO|LT|VS|PW|NP|SI|SR|PG|FT|CI|PM|DT"
# Two instructions that files start with, back to back; prose and listings never have that.
_OPENING = re.compile(
    rb"[\x00- ;]*+(?:CO ?\"[^\"]*\"[;\s]*)?(?:%s)(?:[-+0-9., ]*+[;\r\n][;\s]*+|[-+0-9.,]*+)"
    rb"(?:(?:%s|CA|CS|DI|EC|IM|AA|EA|RA|PE)"
    rb"(?:[-+0-9;]|[A-Z]{2}[-+0-9;,]| +[-+0-9]|\s*\n)|LB|CO ?\")" % (_STARTERS, _STARTERS),
    re.IGNORECASE,
)


def _recognise(data: bytes) -> bool:
    head = data[:4096]
    if encoding := marked_encoding(head):
        head = head.decode(encoding, errors="ignore").encode()
    return bool(_OPENING.match(head) or (b"\x1b" in head[:16] and _WRAPPED.search(head)))


def _encode(drawing: Drawing, profile: PlotterProfile, options: WriteOptions) -> bytes:
    from plotroom.devices.plotter.writer import write_hpgl

    return write_hpgl(drawing, profile, options)


def _decode(data: bytes, profile: PlotterProfile | None, _options: ReadOptions) -> Drawing:
    from plotroom.devices.plotter.reader import read_hpgl

    return read_hpgl(data, profile)


HPGL = DeviceCodec(
    profile=PlotterProfile,
    default_device="hp7475a",
    encode=_encode,
    decode=_decode,
    recognise=_recognise,
)
