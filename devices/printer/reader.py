"""From the bytes of a listing, in any convention, to its pages."""

import re
from collections.abc import Callable, Iterable

from plotroom.devices.options import ReadOptions
from plotroom.devices.printer.controls import ASA_CONTROLS, MACHINE_CODES, read_asa, read_machine
from plotroom.devices.printer.detect import is_text
from plotroom.devices.printer.profile import Form, PrinterProfile
from plotroom.devices.printer.records import (
    fixed_length,
    likely_encoding,
    split_fixed,
    split_variable,
)
from plotroom.devices.printer.stream import ESCAPE, StreamReader
from plotroom.display.drawing import Drawing
from plotroom.display.errors import InputError, warn
from plotroom.display.files import decode_text, marked_encoding
from plotroom.display.listing import Lines, page_of, width_of

MAX_LISTING_BYTES = 64 * 2**20
MAX_LINES = 1_000_000

_MOST_PASSES = 8


def read_listing(name: str, data: bytes, profile: PrinterProfile, options: ReadOptions) -> Drawing:
    """Return the pages of a listing in the named convention, all as wide as the widest."""
    if len(data) > MAX_LISTING_BYTES:
        raise InputError(f"it passes the limit of {MAX_LISTING_BYTES >> 20} MB for a listing")
    if max(data.count(b"\n"), data.count(b"\r")) > MAX_LINES:
        raise InputError(f"it passes the limit of {MAX_LINES:,} lines; split the listing")
    pages = _READERS[name](data, profile.form, options) or [[]]
    columns = max(profile.columns, *map(width_of, pages))
    return Drawing([page_of(lines, profile.cell, columns, profile.form.lines) for lines in pages])


def _text(data: bytes, options: ReadOptions) -> str:
    encoding = options.encoding
    if encoding is None and b"\n" not in data and data.count(b"\x40\x40") > data.count(b" "):
        encoding = likely_encoding(data)
    text = decode_text(data, encoding)
    if not is_text(text[:65536]) or text.startswith(("%PDF", "%!PS")):
        raise InputError(
            "it is not a text listing; name its format with --from, or give --encoding"
        )
    if not (encoding or marked_encoding(data)):
        try:
            data.decode()
        except UnicodeDecodeError as error:
            warn(f"byte {error.start} is not UTF-8, so it was read as cp1252; see --encoding")
    return text


def _stream(data: bytes, form: Form, options: ReadOptions) -> list[Lines]:
    if length := options.record_length:
        records = split_fixed(data, length)
        text = "\n".join(_decoded(records, options.encoding or likely_encoding(data)))
    else:
        text = _text(data, options)
    # One line that ends its page may have been struck many times, though not without end.
    most = _MOST_PASSES * (2 if text.endswith("\f") else 1)
    if text.count("\r") > most and not re.search("[\n\x85]", text):
        warn("there are no line feeds, so each carriage return was taken to end a line")
        text = text.replace("\r", "\n")
    reader = StreamReader(form)
    reader.feed(text)
    reader.finish()
    return reader.carriage.pages


def _asa(data: bytes, form: Form, options: ReadOptions) -> list[Lines]:
    if options.record_length:
        return _fba(data, form, options)
    text, escapes = ESCAPE.subn("", _text(data, options).rstrip("\x1a\0"))
    if escapes:
        warn(f"escape sequences were skipped ({escapes:,})")
    lines = [part for line in text.split("\n") for part in re.split("[\r\x85]", line.strip("\r"))]
    # An editor that puts tabs for blanks counts the control as a column.
    records = [line.expandtabs() for line in (lines if lines[-1] else lines[:-1])]
    return read_asa(records, form, "line")


def _machine(data: bytes, form: Form, options: ReadOptions) -> list[Lines]:
    if options.record_length:
        return _fbm(data, form, options)
    lines = [line.rstrip(b"\r") for line in data.removesuffix(b"\n").split(b"\n")]
    return _coded(lines, form, options.encoding, "line")


def _fba(data: bytes, form: Form, options: ReadOptions) -> list[Lines]:
    encoding = options.encoding or likely_encoding(data)
    try:
        controls = ASA_CONTROLS.encode(encoding)
    except (LookupError, UnicodeError):
        raise InputError(f"there is no character code {encoding!r}; try cp037 or cp500") from None
    return read_asa(_decoded(_fixed(data, controls, options), encoding), form, "record")


def _fbm(data: bytes, form: Form, options: ReadOptions) -> list[Lines]:
    records = _fixed(data, MACHINE_CODES, options)
    return _coded(records, form, options.encoding or likely_encoding(data), "record")


def _vba(data: bytes, form: Form, options: ReadOptions) -> list[Lines]:
    records = list(split_variable(data))
    encoding = options.encoding or likely_encoding(b"".join(records))
    return read_asa(_decoded(records, encoding), form, "record")


def _vbm(data: bytes, form: Form, options: ReadOptions) -> list[Lines]:
    records = list(split_variable(data))
    return _coded(records, form, options.encoding or likely_encoding(b"".join(records)), "record")


def _fixed(data: bytes, controls: bytes, options: ReadOptions) -> list[bytes]:
    if not (length := options.record_length or fixed_length(data, controls)):
        raise InputError(
            "no record length puts a carriage control at the start of each record;"
            " give --record-length, or name another format with --from"
        )
    return split_fixed(data, length)


def _decoded(records: Iterable[bytes], encoding: str | None) -> list[str]:
    texts: list[str] = []
    try:
        for record in records:
            texts.append(decode_text(record, encoding))
    except InputError as error:
        raise InputError(f"record {len(texts) + 1}: {error}") from error
    return texts


def _coded(records: list[bytes], form: Form, encoding: str | None, unit: str) -> list[Lines]:
    """Read records whose first byte is a machine code, which no character code applies to."""
    codes = (record[0] if record else ord("\t") for record in records)
    texts = _decoded((record[1:] for record in records), encoding)
    return read_machine(zip(codes, texts, strict=True), form, unit)


_READERS: dict[str, Callable[[bytes, Form, ReadOptions], list[Lines]]] = {
    "prn": _stream,
    "backspace": _stream,
    "asa": _asa,
    "machine": _machine,
    "fba": _fba,
    "fbm": _fbm,
    "vba": _vba,
    "vbm": _vbm,
}
