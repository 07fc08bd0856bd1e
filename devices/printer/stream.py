"""Listings as plain text, overstruck by carriage returns or by backspaces."""

import re
from collections.abc import Callable, Sequence

from plotroom.devices.printer.carriage import Carriage
from plotroom.devices.printer.profile import Form
from plotroom.devices.printer.tally import ListingTally
from plotroom.display.listing import Line, Lines, cells_of, passes_of, tidied

_LONGEST_LINE = 100_000
# U+0085 is what EBCDIC's new line decodes to.
_LINE = re.compile(f"([^\n\f\x85]{{0,{_LONGEST_LINE}}})([\n\f\x85]?)")
# Those of ANSI terminals, then of PCL printers.
ESCAPE = re.compile(r"\x1b(?:\[[0-?]*[ -/]*[@-~]|[!-/][`-~]?(?:[-+.\d]*[`-~])*[-+.\d]*[@-^]|[0-~])")
# Padding, a DOS end-of-file mark and a byte-order mark are not part of what was printed.
_FILL = re.compile("[\0\x7f\x1a\ufeff]")


class StreamReader:
    """Takes text split anywhere, and prints it on `carriage`."""

    def __init__(self, form: Form) -> None:
        self._tally = ListingTally("line")
        self.carriage = Carriage(form, self._tally)
        self._pending = ""
        self._started = False

    def feed(self, text: str) -> None:
        text, self._pending = self._pending + _FILL.sub("", text), ""
        for match in _LINE.finditer(text):
            line, end = match.groups()
            if not end and match.end() == len(text):
                self._pending = line
                break
            self._print(line)
            if end != "\f":
                self.carriage.space(1)
                self._tally.place += 1
            elif self._started or self.carriage.lines:
                # A form feed that opens the job only makes sure of a fresh form.
                self.carriage.eject()
            self._started = True

    def page_so_far(self) -> Lines:
        """Return the page under way, with whatever has come since the last line ended."""
        return self.carriage.preview(_passes(self._pending, ListingTally("line")))

    def finish(self) -> None:
        self._print(self._pending)
        self.carriage.finish()
        self._tally.report()
        self._pending, self._started, self._tally.place = "", False, 1

    def _print(self, line: str) -> None:
        if passes := _passes(line, self._tally):
            self.carriage.print(passes)


def _passes(line: str, tally: ListingTally) -> Line:
    if "\x1b" in line:
        line, count = ESCAPE.subn("", line)
        tally.note("escape sequences were skipped", count)
    passes = []
    for part in line.split("\r"):
        text = tally.printable(part, blank="", keep="\t\b")
        passes += _backspaced(text) if "\b" in text else [text.expandtabs()]
    return tidied(passes)


def _backspaced(text: str) -> Line:
    cells: list[str] = []
    column = 0
    for character in text:
        if character == "\b":
            column = max(column - 1, 0)
        elif character == "\t":
            column += 8 - column % 8
        else:
            cells += [""] * (column + 1 - len(cells))
            cells[column] += character.strip()
            column += 1
    return passes_of(cells)


def with_returns(line: Line) -> str:
    return "\r".join(line)


def with_backspaces(line: Line) -> str:
    return "".join("\b".join(strikes) or " " for strikes in cells_of(line))


def write_stream(pages: Sequence[Lines], form: Form, overstrike: Callable[[Line], str]) -> bytes:
    """Return the pages as text, each ended by a form feed."""
    parts = []
    for lines in pages:
        # A line feed off the last line would reach the next form, and the form feed waste it.
        full = lines and len(lines) % form.lines == 0
        parts += ["\n".join(map(overstrike, lines)), "\f" if full else "\n\f"]
    return "".join(parts).encode()
