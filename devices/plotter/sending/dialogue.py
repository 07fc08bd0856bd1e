"""Questions to a plotter and its answers. Answers carry no tag, so only one is open at a time."""

from plotroom.devices.line.cable import XOFF, XON
from plotroom.devices.line.port import BITS_A_BYTE, Line
from plotroom.devices.plotter.interface import ACK
from plotroom.display.errors import DeviceError

FREE_SPACE, LINE_ERROR, CONDITION = b"\x1b.B", b"\x1b.E", b"\x1b.O"
ABANDON_ANSWER = b"\x1b.J"
EMPTY_BUFFER = b"\x1b.K"
RESET_HANDSHAKE = b"\x1b.R"
SWITCH_ON = b"\x1b.("
EMPTY, PAUSED, LEVER_UP = 8, 16, 32

DEFAULT_TIMEOUT = 5.0
# A port that cannot tell its handshake line's level may be held back for this long.
_BLIND_WAIT = 60.0
_LONGEST_ANSWER = 80


class Dialogue:
    def __init__(self, line: Line, timeout: float = DEFAULT_TIMEOUT) -> None:
        self.line, self.timeout = line, timeout
        self.stopped = False
        """Whether the plotter's last word on the matter was Xoff."""
        self.acknowledged = False
        self.hardwired = False
        self.held_until = line.now()
        """When a question was last kept waiting by the handshake wire."""
        self.has_answered = False
        self._heard = b""
        self._clear_at = line.now()

    @property
    def backlog(self) -> float:
        """The seconds that the line needs, at best, for what has been written."""
        return max(self._clear_at - self.line.now(), 0.0)

    def say(self, data: bytes) -> None:
        if data:
            self._clear_at = (
                self.line.now() + self.backlog + len(data) * BITS_A_BYTE / self.line.baud
            )
            self.line.write(data)

    def listen(self, seconds: float) -> None:
        """Wait up to `seconds` for anything to come, and take the handshake's bytes out of it."""
        data = self.line.read(seconds)
        if XON in data or XOFF in data:
            self.stopped = data.rfind(XOFF) > data.rfind(XON)
        self.acknowledged |= ACK in data
        self._heard += data.translate(None, XON + XOFF + ACK + b"\n")

    def wait(self, seconds: float) -> None:
        deadline = self.line.now() + seconds
        while (left := deadline - self.line.now()) > 0:
            self.listen(left)

    def forget(self) -> None:
        """Drop whatever has been heard, such as answers meant for an earlier program."""
        self._heard, self.acknowledged, self.stopped = b"", False, False

    def answer_within(self, seconds: float) -> str | None:
        deadline = self.line.now() + seconds
        while b"\r" not in self._heard and len(self._heard) < _LONGEST_ANSWER:
            if (left := deadline - self.line.now()) <= 0:
                return None
            self.listen(left)
        answer, ended, self._heard = self._heard.partition(b"\r")
        if not (ended and answer.isascii() and answer.decode().isprintable()):
            raise self._nonsense(answer)
        self.has_answered = True
        return answer.decode().strip()

    def answer(self, *, after: float = 0.0) -> str:
        """Return the answer to the open question, which may need `after` seconds to be reached."""
        asked = self.line.now()
        answer = self.answer_within(self.backlog + after + self.timeout)
        while answer is None and self._held_back(asked):
            answer = self.answer_within(self.timeout)
            self.held_until = self.line.now()
        if answer is None:
            raise self._nonsense(self._heard) if self._heard else self.silence()
        # All that went before the question has arrived, so any backlog that was reckoned has gone.
        self._clear_at = min(self._clear_at, self.line.now() + 1.0)
        return answer

    def numbers(self, answer: str, count: int = 1) -> list[int]:
        parts = [part.strip() for part in answer.split(",")]
        if len(parts) != count or not all(part.removeprefix("-").isdigit() for part in parts):
            raise self._nonsense(answer.encode())
        return list(map(int, parts))

    def ask(self, question: bytes, *, after: float = 0.0) -> int:
        self.say(question)
        return self.numbers(self.answer(after=after))[0]

    def silence(self) -> DeviceError:
        if self.has_answered:
            cause = "the plotter stopped answering; check its power and the cable"
        else:
            cause = (
                f"no answer at {self.line.baud} baud; check that the plotter is on, that its"
                " switches give that baud rate with no parity, and that the cable is a crossed"
                " (null-modem) one; for a cutter that never answers, use --handshake paced"
            )
        return DeviceError(f"{self.line.name}: {cause}")

    def _held_back(self, since: float) -> bool:
        """Say whether the question may still be waiting in the port for the handshake wire."""
        level = self.line.cts() if self.hardwired else True
        return self.line.now() - since < _BLIND_WAIT if level is None else not level

    def _nonsense(self, heard: bytes) -> DeviceError:
        likely = (
            "noise on the line" if self.has_answered else f"a baud rate other than {self.line.baud}"
        )
        return DeviceError(
            f"{self.line.name}: the answer {heard[:16]!r} makes no sense; the likely cause is"
            f" {likely}, or parity switched on at the plotter"
        )
