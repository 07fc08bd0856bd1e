"""The ways of knowing how much a plotter can take.

Whatever the handshake, the sender also asks for the free space after each burst. That tells how far
the plot has got, and keeps an adapter's queue from filling, since the answer comes only once all
before it has arrived.
"""

from plotroom.devices.plotter.interface import ENQ
from plotroom.devices.plotter.sending.dialogue import ABANDON_ANSWER, Dialogue
from plotroom.display.errors import unknown


class Handshake:
    """Polling: no more is sent than the plotter has said it has room for, less a margin."""

    overlaps = True
    """Whether bytes may follow a question before its answer has come."""

    def __init__(self, dialogue: Dialogue, buffer: int) -> None:
        self.dialogue, self.buffer = dialogue, buffer
        # Filling a real 7475A to the byte has been seen to overflow it.
        self.margin = buffer // 8
        self.burst = buffer - self.margin
        """The most bytes that may go at once."""

    def begin(self) -> None:
        """Set the plotter up for this handshake."""

    def room(self, free: int, unheard: int) -> int:
        """Return how many bytes may go, given the last free space and the bytes sent since."""
        return free - self.margin - unheard

    def used(self) -> None:
        """Take note that the room was used."""


class _Threshold(Handshake):
    """The plotter says stop while it has room for a burst, and for all that may be on its way."""

    def __init__(self, dialogue: Dialogue, buffer: int) -> None:
        super().__init__(dialogue, buffer)
        self.burst = max(buffer // 3, min(26, buffer // 2))
        self.threshold = self.burst + self.margin


class XonXoff(_Threshold):
    # Xoff is heeded here, not in the port's driver, where it has been seen to garble answers.
    def begin(self) -> None:
        self.dialogue.say(b"\x1b.I%d;;17:\x1b.N;19:" % self.threshold)

    def room(self, free: int, unheard: int) -> int:
        return 0 if self.dialogue.stopped else self.burst - unheard


class Hardwire(_Threshold):
    def begin(self) -> None:
        self.dialogue.line.obey_cts(True)
        self.dialogue.hardwired = True
        self.dialogue.say(b"\x1b.@;1:\x1b.I%d:" % self.threshold)

    def room(self, free: int, unheard: int) -> int:
        return 0 if self.dialogue.line.cts() is False else self.burst - unheard


class EnqAck(Handshake):
    overlaps = False

    def __init__(self, dialogue: Dialogue, buffer: int) -> None:
        super().__init__(dialogue, buffer)
        self.burst = buffer // 2

    def begin(self) -> None:
        self.dialogue.say(b"\x1b.I%d;5;6:" % (self.burst + self.margin))

    def room(self, free: int, unheard: int) -> int:
        dialogue = self.dialogue
        if not dialogue.acknowledged:
            dialogue.say(ENQ)
            deadline = dialogue.line.now() + dialogue.backlog + 0.5
            while not dialogue.acknowledged and (left := deadline - dialogue.line.now()) > 0:
                dialogue.listen(left)
            if not dialogue.acknowledged:
                # The enquiry is withdrawn, so that the plotter can be asked why it is so slow.
                dialogue.say(ABANDON_ANSWER)
        return self.burst if dialogue.acknowledged else 0

    def used(self) -> None:
        self.dialogue.acknowledged = False


HANDSHAKES = {"poll": Handshake, "xonxoff": XonXoff, "enqack": EnqAck, "hardwire": Hardwire}
PACED = "paced"

_OTHER_NAMES = {
    "software": "poll", "xon": "xonxoff", "enq": "enqack",
    "hardware": "hardwire", "rtscts": "hardwire", "dtr": "hardwire", "none": PACED,
}  # fmt: skip


def handshake_named(name: str) -> str:
    """Return a handshake's own name, given any that it goes by."""
    plain = name.lower().replace("-", "").replace("/", "").replace("_", "")
    plain = _OTHER_NAMES.get(plain, plain)
    if plain not in (*HANDSHAKES, PACED):
        raise unknown("handshake", name, [*HANDSHAKES, PACED])
    return plain
