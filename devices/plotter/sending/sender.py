"""Feeding a job to a plotter that answers, and following how far it has drawn."""

from plotroom.devices.line.operator import Operator
from plotroom.devices.line.port import BITS_A_BYTE
from plotroom.devices.plotter.interface import LineError
from plotroom.devices.plotter.sending.dialogue import (
    CONDITION,
    FREE_SPACE,
    LEVER_UP,
    LINE_ERROR,
    PAUSED,
)
from plotroom.devices.plotter.sending.handshakes import Handshake
from plotroom.devices.plotter.sending.job import Job
from plotroom.devices.plotter.sending.journal import Journal
from plotroom.display.errors import DeviceError
from plotroom.hpgl.faults import Error

_LEVER = "the paper lever was raised, and the plotter dropped lines"
_CHECK_EVERY = 3.0
_LONGEST_NAP = 0.1
# A plotter is stuck once it has taken this many seconds more than thrice what its work should.
_GRACE = 30.0
# This much of each burst follows the question, so that the line is busy while the answer comes.
_TAIL_SECONDS = 0.06


class Sender:
    def __init__(
        self, job: Job, handshake: Handshake, journal: Journal, operator: Operator
    ) -> None:
        self._job, self._handshake = job, handshake
        self._journal, self._operator = journal, operator
        self._dialogue = handshake.dialogue
        self._buffer = handshake.buffer
        self._sent = self._heard = self._taken = journal.offset
        """How far the job has been written, has been known to arrive, and has left the buffer."""
        self._free = self._buffer
        self._language_error = 0
        self._checked = self._moved = self._now
        self._paused = False

    @property
    def _now(self) -> float:
        return self._dialogue.line.now()

    def send_to(self, end: int) -> None:
        """Send the job as far as `end`, and return when the plotter has drawn it."""
        self._moved, begun = self._now, self._journal.offset
        while self._taken < end:
            self._burst(end)
            if self._now - self._checked > (0.5 if self._paused else _CHECK_EVERY):
                self._check()
            self._show_progress()
        self._await_pen()
        self._check()
        number = self._dialogue.ask(b"OE;")
        if number == Error.PINCH_WHEELS_UP:
            # Nothing says when it was, so all since the last pause has to be drawn again.
            self._journal.record(begun, sound=True)
            raise DeviceError(f"{self._dialogue.line.name}: {_LEVER}")
        self._language_error = self._language_error or number
        self._journal.record(max(end, begun), sound=True)

    def check_language(self) -> None:
        if number := self._language_error:
            meaning = Error(number).meaning if number in list(Error) else "see its manual"
            raise DeviceError(
                f"{self._dialogue.line.name}: the plotter reports HP-GL error {number}"
                f" ({meaning}), so something was left out; the file may not suit this model"
            )

    def _burst(self, end: int) -> None:
        """Send what there is room for, with a question about the free space among it."""
        job, handshake, dialogue, start = self._job, self._handshake, self._dialogue, self._sent
        room = handshake.room(self._free, start - self._heard) if start < end else 0
        stop = self._cut(start, min(start + room, end))
        if self._taken < start:
            # Were the plot cut short now, no more than a buffer's worth should be drawn again.
            safe = max(self._journal.offset, self._taken - self._buffer * 3 // 4)
            stop = self._cut(start, min(stop, safe + self._buffer))
        asked = stop
        if stop > start:
            handshake.used()
            if handshake.overlaps:
                tail = min(_TAIL_SECONDS * dialogue.line.baud / BITS_A_BYTE, self._buffer / 8)
                asked = self._cut(start, stop - int(tail))
        elif start == self._heard:
            dialogue.listen(self._nap())
        dialogue.say(job.data[start:asked] + FREE_SPACE + job.data[asked:stop])
        self._sent = stop
        (self._free,) = dialogue.numbers(dialogue.answer())
        self._heard = asked
        taken = asked - max(self._buffer - self._free, 0)
        if taken > self._taken:
            self._taken, self._moved = taken, self._now
            drawn = job.resume_point(taken - max(job.profile.read_ahead, self._buffer // 16) - 1)
            self._journal.record(max(drawn, self._journal.offset))

    def _cut(self, start: int, limit: int) -> int:
        """Return the last end of an instruction from `start` to `limit`, or else `start`."""
        job = self._job
        if limit <= start:
            return start
        index = job.index_of(limit)
        if job.starts[index] > start:
            return job.starts[index]
        # Only an instruction that could never go whole, such as a very long label, is cut.
        whole = job.starts[index + 1] - job.starts[index]
        return limit if whole > self._handshake.burst else start

    def _nap(self) -> float:
        """Return a wait too short for the plotter to run dry in."""
        job = self._job
        waiting = job.seconds[job.index_of(self._sent)] - job.seconds[job.index_of(self._taken)]
        return min(waiting / 8, (self._now - self._moved) / 2, _LONGEST_NAP)

    def _allowance(self) -> float:
        """Return how long the instructions now being drawn may reasonably take."""
        job = self._job
        first, last = job.index_of(self._journal.offset), job.index_of(self._taken) + 1
        return _GRACE + 3 * (job.seconds[min(last, len(job.seconds) - 1)] - job.seconds[first])

    def _check(self) -> None:
        """Ask after the line and the paper, and whether a standstill is only a pause."""
        dialogue, name = self._dialogue, self._dialogue.line.name
        error, condition = dialogue.ask(LINE_ERROR), dialogue.ask(CONDITION)
        if error or condition & LEVER_UP:
            self._journal.record(self._journal.sound, sound=True)
        if error:
            meaning = LineError(error).meaning if error in list(LineError) else "see its manual"
            cause = (
                "check the cable and the baud rate"
                if error == LineError.FRAMING
                else "try --handshake poll"
            )
            raise DeviceError(f"{name}: the plotter reports I/O error {error} ({meaning}); {cause}")
        if condition & LEVER_UP:
            raise DeviceError(f"{name}: {_LEVER}")
        self._journal.record(self._journal.offset, sound=True)
        self._checked = self._now
        self._note_pause(condition)
        if self._now - max(self._moved, dialogue.held_until) > self._allowance():
            raise DeviceError(
                f"{name}: the plotter answers but has stopped drawing; look for a jam"
            )

    def _note_pause(self, condition: int) -> None:
        paused = bool(condition & PAUSED)
        if paused != self._paused:
            self._operator.tell(
                "paused at the plotter; press VIEW to go on" if paused else "going on"
            )
        if paused or self._paused:
            self._moved = self._now
        self._paused = paused

    def _await_pen(self) -> None:
        """Wait for the answer to a question that queues behind the last stroke."""
        dialogue = self._dialogue
        dialogue.say(b"OA;" if self._job.profile.has("OA") else b"OI;")
        while (answer := dialogue.answer_within(self._allowance())) is None:
            # Only after so long is a second question risked. Its answer is a small number.
            dialogue.say(CONDITION)
            answer = dialogue.answer()
            if not (answer.isdigit() and len(answer) <= 2):
                dialogue.answer()
                break
            self._note_pause(dialogue.numbers(answer)[0])
            if not self._paused:
                dialogue.answer(after=self._allowance())
                break
        self._moved = self._now

    def _show_progress(self) -> None:
        report_progress(self._operator, self._job, self._taken, self._dialogue.line.baud)


def report_progress(operator: Operator, job: Job, offset: int, baud: int) -> None:
    def left_from(place: int) -> float:
        drawing = job.seconds[-1] - job.seconds[job.index_of(place)]
        return max(drawing, (len(job.data) - place) * BITS_A_BYTE / baud)

    operator.progress(1 - left_from(offset) / left_from(0), left_from(offset))
