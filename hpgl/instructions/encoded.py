"""PE, HP-GL/2's encoded polylines."""

import re
from collections.abc import Iterator

from plotroom.hpgl.faults import Error
from plotroom.hpgl.instructions.attributes import take_pen
from plotroom.hpgl.instructions.table import instruction
from plotroom.hpgl.instructions.vectors import visit
from plotroom.hpgl.machine import Machine
from plotroom.hpgl.tokens import Instruction

# After a UTF-8 lead byte, these cannot be PE digits: the file was saved again as text.
_RESAVED = re.compile(rb"\xc3[\x80-\xbe]")
_LOST = "\ufffd".encode()
_FLAGS = b":<=>7"
_LONGEST_NUMBER = 60


@instruction("PE")
def polyline_encoded(machine: Machine, given: Instruction) -> None:
    relative, down, fraction = True, True, 1.0
    expected, x = "", None
    for token in _decode(_repaired(machine, given.text.removesuffix(b";"))):
        if isinstance(token, str):
            relative, down = relative and token != "=", down and token != "<"
            expected = token if token in ":>" else expected
        elif expected == ":":
            expected = ""
            if not machine.in_polygon:
                take_pen(machine, token)
        elif expected == ">":
            expected, fraction = "", 2.0 ** max(-26, min(token, 26))
        elif x is None:
            x = token
        else:
            visit(machine, x / fraction, token / fraction, relative=relative, down=down)
            machine.down, relative, down, x = down, True, True, None
    if x is not None:
        machine.fault(Error.PARAMETER_COUNT)


def _repaired(machine: Machine, data: bytes) -> bytes:
    if _LOST in data:
        machine.note("PE data was destroyed by being saved as text, and was skipped")
        return b""
    if machine.encoded_as_utf8 or _RESAVED.search(data):
        try:
            data = data.decode().encode("latin-1")
        except UnicodeError:
            return data
        machine.encoded_as_utf8 = True
        machine.note("PE data had been saved again as UTF-8, and was repaired")
    return data


def _decode(data: bytes) -> Iterator[int | str]:
    """Yield the flags and the numbers.

    >>> list(_decode(bytes([60, 191, 194, 121, 71, 196])))
    ['<', 0, -1, 10525]
    """
    bits, last_from, mask = 6, 191, 0xFF
    value = shift = 0
    for byte in data:
        if byte & 0x7F in _FLAGS:
            if byte & 0x7F == ord("7"):
                bits, last_from, mask = 5, 95, 0x7F
            else:
                yield chr(byte & 0x7F)
            continue
        byte &= mask
        if 0 <= byte - last_from < 1 << bits:
            value |= (byte - last_from) << shift
            yield -(value >> 1) if value & 1 else value >> 1
            value = shift = 0
        elif 0 <= byte - 63 < 1 << bits:
            value |= (byte - 63) << shift
            shift = min(shift + bits, _LONGEST_NUMBER)
