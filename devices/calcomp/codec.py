"""CalComp's own codes as formats: incremental steps, and the 907 controller's records."""

import re

from plotroom.devices.calcomp.profile import DrumProfile
from plotroom.devices.codec import DeviceCodec
from plotroom.devices.options import ReadOptions, WriteOptions
from plotroom.display.drawing import Drawing
from plotroom.display.files import marked_encoding

_CONTAINER = re.compile(rb"\s*plotroom[ \t]+steps[ \t]+\d+\s", re.IGNORECASE)
_WORD = rb"[\x80\x04\x08\x48\x40\x50\x10\x30\x20\x28]"
_WORDS = re.compile(rb"(?:%s\0){16,}+|(?:\0%s){16,}+" % (_WORD, _WORD))
# A first record that opens with a search address or a radix.
_FIRST_RECORD = re.compile(rb"[\s\0]*+\x02{1,2} +(?:![ -~]{3}|'[!-\x7f])[ -\x7f]*+\x03")


def _head(data: bytes) -> bytes:
    head = data[:4096]
    encoding = marked_encoding(head)
    return head.decode(encoding, errors="ignore").encode() if encoding else head


def _recognise_steps(data: bytes) -> bool:
    # Bare digits could be anything, so only a suffix or the user can say that they are steps.
    head = data[:4096]
    lowers_pen_and_moves = 0x80 in head and len(set(head)) > 3
    return bool(_CONTAINER.match(_head(data)) or (lowers_pen_and_moves and _WORDS.fullmatch(head)))


def _encode_steps(drawing: Drawing, profile: DrumProfile, options: WriteOptions) -> bytes:
    from plotroom.devices.calcomp.step_writer import write_steps

    return write_steps(drawing, profile, options)


def _decode_steps(data: bytes, profile: DrumProfile | None, _options: ReadOptions) -> Drawing:
    from plotroom.devices.calcomp.step_reader import read_steps

    return read_steps(data, profile)


def _recognise_records(data: bytes) -> bool:
    return bool(_FIRST_RECORD.match(_head(data)))


def _encode_records(drawing: Drawing, profile: DrumProfile, options: WriteOptions) -> bytes:
    from plotroom.devices.calcomp.record_writer import write_records

    return write_records(drawing, profile, options)


def _decode_records(data: bytes, profile: DrumProfile | None, _options: ReadOptions) -> Drawing:
    from plotroom.devices.calcomp.record_reader import read_records

    return read_records(data, profile)


STEPS = DeviceCodec(
    profile=DrumProfile,
    default_device="calcomp565",
    encode=_encode_steps,
    decode=_decode_steps,
    recognise=_recognise_steps,
)
CONTROLLER = DeviceCodec(
    profile=DrumProfile,
    default_device="calcomp565",
    encode=_encode_records,
    decode=_decode_records,
    recognise=_recognise_records,
)
