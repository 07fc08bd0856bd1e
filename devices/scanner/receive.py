"""Taking a sheet's stream of drum turns from a serial line."""

from plotroom.devices.line.port import Line
from plotroom.devices.scanner.scan import Progress
from plotroom.devices.scanner.turns import TurnReader, write_turns
from plotroom.display.errors import DeviceError, InputError

PATIENCE = 30.0
"""How many seconds a scanner may fall silent in the middle of a sheet."""

# This much without a header is no scanner warming up.
_MOST_PREAMBLE = 4096
_POLL = 0.2


def receive_sheet(line: Line, progress: Progress) -> bytes:
    """Wait for as long as it takes a sheet to start, and return its checked stream."""
    reader, preamble, last_heard = TurnReader(), 0, line.now()
    while True:
        data = line.read(_POLL)
        try:
            sheet = next(reader.feed(data), None)
        except InputError as error:
            raise DeviceError(f"{line.name}: {error}; check the cable and --baud") from error
        if sheet:
            return write_turns(sheet)
        last_heard = line.now() if data else last_heard
        if reader.share is None:
            progress("waiting for the scanner", 0)
            if (preamble := preamble + len(data)) > _MOST_PREAMBLE:
                raise DeviceError(
                    f"{line.name}: {preamble:,} bytes came, but no sheet's header;"
                    " check --baud, and start the scanner after this command"
                )
        elif line.now() - last_heard > PATIENCE:
            raise DeviceError(
                f"{line.name}: the scanner fell silent {reader.share:.0%} of the way through the"
                " sheet; check the cable and scan it again"
            )
        else:
            progress("receiving", reader.share)
