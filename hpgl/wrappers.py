"""Getting past the PCL and PJL that printers and CAD programs wrap round HP-GL/2."""

import re
from typing import NamedTuple

from plotroom.hpgl.tokens import Skipped, Switch

_SHORT = re.compile(rb"\x1b[0-~]")
_LONG = re.compile(rb"\x1b([!-/][`-~]?)(?:[-+0-9.]*+[`-~])*+([-+0-9.]*+)([@-^])?")
_PJL = re.compile(rb"\s*@PJL([^\n]*)(\n)?")
_PLAINLY_HPGL = re.compile(rb"\s*(?:IN|BP|DF)[;A-Z]")
_TEXT = re.compile(rb"[^\x1b]+")


class Step(NamedTuple):
    end: int
    in_hpgl: bool
    token: Switch | Skipped | None = None


def escape_step(data: bytes, at: int, offset: int, *, in_hpgl: bool, final: bool) -> Step | None:
    """Pass the escape sequence at `at`, with any binary data. None means that more is needed."""
    if short := _SHORT.match(data, at):
        if short[0] == b"\x1bE":
            return Step(short.end(), False, Switch(offset, "reset"))
        return Step(short.end(), in_hpgl)
    long = _LONG.match(data, at)
    if not long or not long[3]:
        end = long.end() if long else at + 1
        if end == len(data) and not final:
            return None
        return Step(end, in_hpgl, Skipped(offset, "skipped a damaged escape sequence"))
    group, value, letter = long.groups()
    if group == b"%" and letter == b"B":
        return Step(long.end(), True, Switch(offset, "alone" if value == b"-1" else "enter"))
    if group == b"%" and letter in b"AX":
        return Step(long.end(), False, Switch(offset, "reset") if letter == b"X" else None)
    if letter == b"W" or (group, letter) in ((b"*b", b"V"), (b"&p", b"X")):
        end = long.end() + (int(value) if value.isdigit() and len(value) < 10 else 0)
        if end > len(data) and not final:
            return None
        return Step(
            min(end, len(data)), in_hpgl, Skipped(offset, "skipped PCL raster or font data")
        )
    return Step(long.end(), in_hpgl)


def text_step(data: bytes, at: int, offset: int, *, final: bool) -> Step | None:
    """Pass what stands between escape sequences outside HP-GL. None means that more is needed."""
    if pjl := _PJL.match(data, at):
        if not pjl[2] and not final:
            return None
        entered = re.search(rb"LANGUAGE\s*=\s*HP-?GL", pjl[1], re.IGNORECASE)
        return Step(pjl.end(), bool(entered), Switch(offset, "alone") if entered else None)
    # Some drivers reset the printer and then start plotting without a word.
    if _PLAINLY_HPGL.match(data, at):
        return Step(at, True)
    text = _TEXT.match(data, at)
    assert text
    if text.end() == len(data) and not final:
        return None
    printed = text[0].strip(bytes(range(33)))
    return Step(text.end(), False, Skipped(offset, "skipped PCL text") if printed else None)
