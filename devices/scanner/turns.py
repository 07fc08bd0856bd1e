"""The stream of drum turns: a line of run lengths for each turn. `docs/scanning.md` defines it."""

import re
from collections.abc import Iterator

import numpy as np

from plotroom.devices.scanner.bitmap import Bitmap, from_west, unpacked
from plotroom.devices.scanner.codec import TURNS_SIGNATURE
from plotroom.devices.scanner.image import MAX_CELLS, MAX_PAGES, MAX_SIDE, check_size
from plotroom.devices.scanner.scan import Ink, Scan, all_ink, check_dpi
from plotroom.display.errors import InputError, warn
from plotroom.display.files import decode_text, marked_encoding

VERSION = 1

_HEADER = re.compile(rb"\s+cells=(\d{1,9})\s+turns=(\d{1,9})\s+dpi=(\d{1,9}(?:\.\d{1,20})?)")
_RUNS = re.compile(rb"[0-9 \t]+")
_LONGEST_LINE = 4 * MAX_SIDE
# Line noise, flow control, and the end-of-file mark of old editors.
_FILL = b"\x00\x11\x13\x1a\x7f"
_CHUNK = 1 << 20


def write_turns(scan: Scan) -> bytes:
    """Return a sheet's stream. Sheets may follow one another."""
    bitmap = all_ink(scan)
    sizes = f"cells={bitmap.columns} turns={bitmap.rows} dpi={scan.dpi:.10g}"
    lines = [f"{TURNS_SIGNATURE.decode()} {VERSION} {sizes}"]
    for row in bitmap.words:
        changes = np.flatnonzero(unpacked(row ^ from_west(row))[: bitmap.columns])
        runs = np.diff(changes, prepend=0, append=bitmap.columns)
        lines.append(" ".join(map(str, runs.tolist())))
    return "\n".join([*lines, "END", ""]).encode()


def read_turns(data: bytes) -> list[Scan]:
    """Return every sheet of a whole stream."""
    if marked_encoding(data):
        data = decode_text(data).encode()
    reader = TurnReader()
    sheets = [
        sheet for at in range(0, len(data), _CHUNK) for sheet in reader.feed(data[at : at + _CHUNK])
    ]
    sheets += reader.feed(b"\n")
    reader.finish()
    return sheets


class TurnReader:
    """Bytes in, sheets out. Input may be split anywhere."""

    def __init__(self) -> None:
        self._rest, self._after_return = b"", False
        self._line = self._turns = self._sheets = self._cells = 0
        self._sheet: Scan | None = None

    @property
    def share(self) -> float | None:
        """How much of the sheet under way has come, if one is."""
        return self._turns / self._sheet.shape[0] if self._sheet else None

    def feed(self, data: bytes) -> Iterator[Scan]:
        """Take bytes, and yield each sheet that they complete."""
        if not (data := data.translate(None, _FILL)):
            return
        fresh = data.removeprefix(b"\n") if self._after_return else data
        self._after_return = data.endswith(b"\r")
        text = (self._rest + fresh).replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        *lines, self._rest = text.split(b"\n")
        for line in lines:
            self._line += 1
            try:
                sheet = self._take(line.partition(b"#")[0].strip())
            except InputError as error:
                raise InputError(f"line {self._line}: {error}") from error
            if sheet:
                yield sheet
        if len(self._rest) > _LONGEST_LINE:
            raise InputError(f"line {self._line + 1} is longer than {_LONGEST_LINE:,} bytes")

    def finish(self) -> None:
        """Refuse a stream that has stopped in the middle of a sheet, or before any."""
        if self._sheet:
            raise InputError(
                f"the stream stops without END after {self._turns:,} of its"
                f" {self._sheet.shape[0]:,} turns; send it again"
            )
        if not self._sheets:
            raise InputError(f"no line starts with {TURNS_SIGNATURE.decode()}, as a sheet does")

    def _take(self, line: bytes) -> Scan | None:
        if not line:
            return None
        if self._sheet is None:
            if TURNS_SIGNATURE in line:
                self._start(line.partition(TURNS_SIGNATURE)[2].strip())
            else:
                warn("text outside a sheet was skipped")
            return None
        if line != b"END":
            self._turn(line, self._sheet.inks[0].bitmap)
            return None
        if self._turns < (wanted := self._sheet.shape[0]):
            raise InputError(f"END comes after {self._turns:,} of {wanted:,} turns; some were lost")
        sheet, self._sheet = self._sheet, None
        return sheet

    def _start(self, header: bytes) -> None:
        version = re.match(rb"\d*", header)[0]  # type: ignore[index]
        if version and version != b"%d" % VERSION:
            raise InputError(
                f"it is a version {version[:9].decode()} stream; this plotroom reads {VERSION}"
            )
        if not (fields := _HEADER.fullmatch(header, len(version))):
            raise InputError("the header should read like DRUMTURNS 1 cells=800 turns=600 dpi=400")
        columns, rows, dpi = int(fields[1]), int(fields[2]), float(fields[3])
        if not columns or not rows:
            raise InputError("a sheet needs at least one cell and one turn")
        check_size(columns, rows)
        check_dpi(dpi)
        self._sheets, self._cells = self._sheets + 1, self._cells + columns * rows
        if self._sheets > MAX_PAGES or self._cells > MAX_CELLS:
            raise InputError(
                f"it passes the limit of {MAX_PAGES} sheets or {MAX_CELLS:,} cells; split it"
            )
        self._sheet, self._turns = Scan((Ink(Bitmap.blank(rows, columns)),), dpi), 0

    def _turn(self, line: bytes, bitmap: Bitmap) -> None:
        if self._turns == bitmap.rows:
            raise InputError(
                f"END should follow the {bitmap.rows:,} turns that the header promised"
            )
        if not _RUNS.fullmatch(line):
            odd = _RUNS.sub(b"", line)[:1].decode("latin-1")
            raise InputError(f"a turn holds only whole numbers and spaces, not {odd!r}")
        runs = np.fromstring(line, dtype=float, sep=" ")
        if (total := runs.sum()) != bitmap.columns:
            raise InputError(
                f"the runs of turn {self._turns + 1:,} add up to {total:,.9g} cells, not"
                f" {bitmap.columns:,}; the line is garbled"
            )
        bitmap.put(self._turns, np.repeat(np.arange(len(runs)) % 2 == 1, runs.astype(int))[None])
        self._turns += 1
