"""Carriage control in a record's first byte: ASA characters and IBM machine codes."""

from collections.abc import Iterable, Iterator, Sequence

from plotroom.devices.printer.carriage import Carriage
from plotroom.devices.printer.profile import Form
from plotroom.devices.printer.tally import ListingTally
from plotroom.display.listing import Lines, tidied

_ASA_SPACES = {"+": 0, " ": 1, "0": 2, "-": 3}
_ASA_CHANNELS = {control: channel for channel, control in enumerate("123456789ABC", 1)}
ASA_CONTROLS = "".join([*_ASA_SPACES, *_ASA_CHANNELS])

# A machine code's top bit asks for a skip, the next four count lines or name the channel, and
# the last three say whether the record is printed first.
_SKIP, _PRINT, _MOVE_ONLY = 0x80, 0x01, 0x03
_PAGE_MODE = 0x5A
_MOVES = [lines << 3 for lines in range(4)] + [_SKIP | channel << 3 for channel in range(1, 13)]
MACHINE_CODES = bytes(
    [move | act for move in _MOVES for act in (_PRINT, _MOVE_ONLY)] + [_PAGE_MODE]
)
_NEXT_LINE, _NEXT_FORM = 1 << 3, _SKIP | 1 << 3


def read_asa(records: Iterable[str], form: Form, unit: str) -> list[Lines]:
    """Print records whose first character moves the paper before the rest is printed."""
    tally = ListingTally(unit)
    carriage = Carriage(form, tally)
    for tally.place, record in enumerate(records, 1):
        control = record[:1] or " "
        if control in _ASA_CHANNELS:
            carriage.skip(_ASA_CHANNELS[control])
        elif control == "\f":
            carriage.skip(1)
        else:
            if control not in _ASA_SPACES:
                tally.note("unknown carriage controls were taken as a space")
            # The paper starts at the first line, so the first record's first advance is made.
            carriage.space(max(_ASA_SPACES.get(control, 1) - (tally.place == 1), 0))
        carriage.print(tidied([tally.printable(record[1:], blank=" ")]))
    carriage.finish()
    tally.report()
    return carriage.pages


def read_machine(records: Iterable[tuple[int, str]], form: Form, unit: str) -> list[Lines]:
    """Print records of a code and a text. The code moves the paper after the text is printed."""
    tally = ListingTally(unit)
    carriage = Carriage(form, tally)
    for tally.place, (code, text) in enumerate(records, 1):
        if code == _PAGE_MODE:
            tally.note("page-mode (AFP) records were skipped")
            continue
        if code not in MACHINE_CODES:
            tally.note("unknown machine codes were taken as print and space")
            code = _NEXT_LINE | _PRINT
        if code & 7 == _PRINT:
            carriage.print(tidied([tally.printable(text, blank=" ")]))
        move = carriage.skip if code & _SKIP else carriage.space
        move(code >> 3 & 15)
    carriage.finish()
    tally.report()
    return carriage.pages


def asa_records(pages: Sequence[Lines]) -> Iterator[str]:
    """Yield records that use only the controls that POSIX defines."""
    for lines in pages:
        for number, line in enumerate(lines or [[]]):
            first, *later = line or [""]
            yield (" " if number else "1") + first
            yield from ("+" + text for text in later)


def machine_records(pages: Sequence[Lines]) -> Iterator[tuple[int, str]]:
    yield _NEXT_FORM | _MOVE_ONLY, ""
    for lines in pages:
        for number, line in enumerate(lines or [[]], 1):
            *earlier, last = line or [""]
            yield from ((_PRINT, text) for text in earlier)
            yield (_NEXT_LINE if number < len(lines) else _NEXT_FORM) | _PRINT, last
