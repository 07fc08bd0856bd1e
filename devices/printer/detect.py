"""Telling a listing's convention from its first few thousand bytes."""

import re
from functools import lru_cache
from itertools import islice

from plotroom.devices.printer.controls import ASA_CONTROLS, MACHINE_CODES
from plotroom.devices.printer.records import fixed_length, likely_encoding, split_variable
from plotroom.display.errors import InputError
from plotroom.display.files import marked_encoding

_HEAD = 65536

_NOT_TEXT = re.compile("[\x01-\x06\x0e-\x19\x1c-\x1f]")
# How PDF, PostScript, XML, a plotter's set-up and HP-GL start.
_OTHER_LANGUAGE = re.compile(
    r"\s*(?:%PDF|%!|<[?!a-z]+\b|\x1b[.%]|(?:IN|DF|BP|SP\d*);|(?:[A-Z]{2}[-\d,. ]*;\s*){2})"
)
# A Tektronix terminal's erase, and its switches between vectors and text.
_TERMINAL = re.compile("\x1b\f|[\x1c-\x1f]")
_NUMBERS = re.compile(r'[-+\d\s.,;eE"]*')


def convention(data: bytes) -> str | None:
    """Return the name of the listing format that the content surely has, if any."""
    if marked_encoding(data) is None and (found := _variable(data) or _fixed(data)):
        return found
    return _by_lines(data[:_HEAD])


def is_text(text: str) -> bool:
    """Say whether characters could be those of a listing, rather than of a binary file."""
    return 50 * len(_NOT_TEXT.findall(text)) <= max(len(text), 100)


def _variable(data: bytes) -> str | None:
    if data[2:4] != b"\0\0":
        return None
    try:
        records = list(islice(split_variable(data), 20))
    except InputError:
        return None
    firsts = b"".join(record[:1] for record in records)
    encoding = likely_encoding(b"".join(records))
    if not firsts or not is_text(b"".join(record[1:] for record in records).decode(encoding)):
        return None
    for name, controls in (("vba", ASA_CONTROLS.encode(encoding)), ("vbm", MACHINE_CODES)):
        if 10 * len(firsts.translate(None, controls)) <= len(firsts):
            return name
    return None


def _fixed(data: bytes) -> str | None:
    head, encoding = data[:_HEAD], likely_encoding(data)
    text = head.decode(encoding)
    if "  " not in text or not text[1:20].isprintable():
        return None
    if encoding == "latin-1" and re.search("[\r\n]", text):
        return None
    for name, controls in (("fba", ASA_CONTROLS.encode(encoding)), ("fbm", MACHINE_CODES)):
        if length := fixed_length(data, controls):
            body = "".join(text[start + 1 : start + length] for start in range(0, _HEAD, length))
            padded = " " in text[length - 1 :: length] or length == 133
            unbroken = 20 * body.count("\n") < len(body) / length
            if padded and unbroken and text.strip() and is_text(body):
                return name
    return None


@lru_cache(maxsize=1)
def _by_lines(head: bytes) -> str | None:
    encoding = marked_encoding(head)
    if encoding is None and _has_machine_codes(head):
        return "machine"
    text = head.decode(encoding or "latin-1", errors="replace").rstrip("\x1a\0")
    if _NOT_TEXT.search(text, 0, 256) or not is_text(text) or 2 * text.count("\0") > len(text):
        return None
    if _OTHER_LANGUAGE.match(text) or _TERMINAL.search(text):
        return None
    if re.search(r"[^\s\x08]\x08+[^\s\x08]", text):
        return "backspace"
    if "\n" not in text and "\f" not in text:
        return "asa" if _has_asa_controls(text.split("\r")) else None
    lines = [line.strip("\r") for line in text.split("\n")]
    if "\f" in text or (any("\r" in line for line in lines) and not _is_table(lines)):
        return "prn"
    return "asa" if _has_asa_controls(lines) else None


def _has_machine_codes(head: bytes) -> bool:
    lines = [line for line in head.split(b"\n") if line.strip(b"\r")]
    firsts = bytes(line[0] for line in lines)
    # A tab, an escape and a Z all start lines of ordinary text too.
    telling = firsts.translate(None, b"\t\x1bZ")
    if (
        len(lines) < 2
        or not telling
        or 50 * len(firsts.translate(None, MACHINE_CODES)) > len(lines)
    ):
        return False
    return b"\0" not in head and is_text(b"".join(line[1:] for line in lines).decode("latin-1"))


def _has_asa_controls(lines: list[str]) -> bool:
    records = [line.expandtabs() for line in lines if line]
    firsts = "".join(record[0] for record in records)
    count = {control: firsts.count(control) for control in ASA_CONTROLS}
    if len(records) < 2 or firsts[0] not in " 01+-" or 20 * sum(count.values()) < 19 * len(firsts):
        return False
    if not (count["1"] or count["0"] or count["+"]) or _is_table(lines):
        return False
    # In a column of figures, the longer ones reach the first position.
    figures = sum(bool(re.match(r"[-\d][\d.,]", record)) for record in records)
    led_by_figures = all(re.match(r" *-?\d", record) for record in records)
    if figures and (led_by_figures or _NUMBERS.fullmatch("".join(records))) and not count["+"]:
        return False
    skips = sum(count[control] for control in "123456789ABC")
    return 2 * skips <= len(records) + 1


def _is_table(lines: list[str]) -> bool:
    """Say whether every line has the same number of fields, as in a CSV file."""
    rows = [line for line in lines[:200] if line]
    counts = ({row.count(separator) for row in rows} for separator in ",;\t")
    return len(rows) > 1 and any(len(each) == 1 and 0 not in each for each in counts)
