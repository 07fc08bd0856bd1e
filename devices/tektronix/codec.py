"""The Tektronix stream as a format."""

import codecs
import re

from plotroom.devices.codec import DeviceCodec
from plotroom.devices.options import ReadOptions, WriteOptions
from plotroom.devices.profile_files import load_profile
from plotroom.devices.tektronix import protocol as tek
from plotroom.devices.tektronix.profile import TerminalProfile
from plotroom.display.drawing import Drawing
from plotroom.display.files import marked_encoding

_DEFAULT_DEVICE = "tek4014"

_HEAD = 16_384
_FILL = bytes([tek.NUL, tek.SYN])
_UNUSED_CONTROLS = bytes([1, 2, 4, 6, 16, 17, 18, 19, 20, 21, 25])
_RUN = rb"(?:\x1d|(?<!\x1b)\x1c)([ -\x7f]+)"
_ADDRESSES = rb"(?:[ -?]?(?:[`-\x7f]{1,2}[ -?]?)?[@-_])*+"
_WHOLE_ADDRESS = rb"[\x1c\x1d][ -?][`-\x7f]{1,2}[ -?][@-_]"


def _unmarked(data: bytes) -> bytes:
    """Undo what an editor or a Windows shell does to a stream that it takes for Unicode text."""
    if not data.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data
    return data.decode(marked_encoding(data) or "utf-8", "replace").encode()


def _recognise(data: bytes) -> bool:
    """Look for an opening erase, or for graph mode with well-formed addresses in it."""
    raw = _unmarked(data[:_HEAD])
    head = raw.translate(tek.WITHOUT_PARITY).translate(None, _FILL)
    if len(head.translate(None, _UNUSED_CONTROLS)) < 0.98 * len(head) - 2:
        return False
    if head.lstrip(b"\x1f\r\n").startswith((tek.ERASE, tek.ENTER_XTERM)):
        return True
    if not re.search(_WHOLE_ADDRESS, head):
        return False
    # Under any parity a character has one spelling, which is not so of UTF-8 or of binary data.
    if len(set(raw)) > 1.02 * len(set(raw.translate(tek.WITHOUT_PARITY))):
        return False
    runs = re.findall(_RUN, re.sub(rb"\x1b[`-w]|[\a\n]", b"", head))
    sound = sum(found.end() for run in runs if (found := re.match(_ADDRESSES, run)))
    return sound >= 0.8 * sum(map(len, runs))


def _encode(drawing: Drawing, profile: TerminalProfile, options: WriteOptions) -> bytes:
    from plotroom.devices.tektronix.writer import write_stream

    return write_stream(drawing, profile, options)


def _decode(data: bytes, profile: TerminalProfile | None, _options: ReadOptions) -> Drawing:
    from plotroom.devices.tektronix.reader import read_stream

    terminal = profile or load_profile(_DEFAULT_DEVICE)
    assert isinstance(terminal, TerminalProfile)
    return read_stream(_unmarked(data), terminal)


TEK = DeviceCodec(
    profile=TerminalProfile,
    default_device=_DEFAULT_DEVICE,
    encode=_encode,
    decode=_decode,
    recognise=_recognise,
)
