"""Running an emulator on a line, in real time."""

import math
import time
from collections.abc import Iterator
from typing import Literal

from plotroom.devices.emulator import Emulator
from plotroom.devices.line.cable import Cable
from plotroom.devices.line.ends import End
from plotroom.devices.line.port import DEFAULT_BAUD
from plotroom.display.errors import warn
from plotroom.display.style import check_range

Moment = Literal["working", "waiting", "finished"]
"""Whether anything has just happened, or else a client has left and its job is all drawn."""

# What a computer's serial driver holds. Beyond it, a client's writes have to wait.
_DRIVER_QUEUE = 4096
_PATIENCE = 0.05
_LONGEST_TURN = 0.02


def serve(
    emulator: Emulator,
    end: End,
    *,
    speed: float = 1.0,
    baud: int | None = None,
    adapter_queue: int = 0,
) -> Iterator[Moment]:
    """Carry bytes between clients and an emulator, and yield between turns, many times a second.

    The device and its line run `speed` times as fast as real ones; 0 means no delays at all.
    Without a `baud`, the line runs at whatever speed the client sets.
    """
    check_range("the speed", speed, 0, 1e6)
    return _turns(Cable(emulator, baud or DEFAULT_BAUD, adapter_queue), end, speed, baud)


def _turns(cable: Cable, end: End, speed: float, baud: int | None) -> Iterator[Moment]:
    emulator = cable.emulator
    has_client = garbled = False
    owed, last = 0.0, time.monotonic()
    while True:
        timeout = _PATIENCE if cable.idle else min(max(-owed / (speed or math.inf), 0), _PATIENCE)
        data: bytes | None = b""
        was_idle = cable.idle
        if len(cable.waiting) < _DRIVER_QUEUE:
            data = end.read(timeout)
        else:
            time.sleep(timeout)
        now = time.monotonic()
        owed, last = 0.0 if was_idle else owed + (now - last) * speed, now
        if data:
            has_client = True
            settings = end.settings()
            cable.obeys_xoff, cable.obeys_cts = settings.obeys_xoff, settings.obeys_cts
            cable.baud = baud or settings.baud or DEFAULT_BAUD
            if settings.baud not in (None, cable.baud):
                if not garbled:
                    warn(
                        f"the client sends at {settings.baud} baud and the device listens at {baud}"
                    )
                garbled = True
            elif end.paced and speed:
                end.write(emulator.receive(data))
            else:
                cable.waiting += data
        active = bool(data) or not cable.idle
        owed = _work(cable, end, owed) if speed else _rush(cable, end)
        end.signal(emulator.ready)
        if data is None and cable.idle:
            end.release()
            if has_client or end.single_client:
                emulator.hang_up()
                has_client = garbled = False
                yield "finished"
                if end.single_client:
                    return
        yield "working" if active else "waiting"


def _work(cable: Cable, end: End, owed: float) -> float:
    """Run the simulation for the time it is owed, and return what is still owed."""
    deadline = time.monotonic() + _LONGEST_TURN
    while owed > 0 and not cable.idle and time.monotonic() < deadline:
        seconds, said = cable.step()
        owed -= seconds
        if said:
            end.write(said)
            # If this computer cannot keep up, the device slows down; the client is not left behind.
            return min(owed, _LONGEST_TURN)
    return owed


def _rush(cable: Cable, end: End) -> float:
    if said := cable.rush():
        end.write(said)
    return 0.0
