"""Feeding a job to a machine that never answers, by reckoning how fast it must be drawing."""

from collections import deque

from plotroom.devices.line.operator import Operator
from plotroom.devices.plotter.sending.dialogue import Dialogue
from plotroom.devices.plotter.sending.job import Job
from plotroom.devices.plotter.sending.journal import Journal
from plotroom.devices.plotter.sending.sender import report_progress

CAUTION = 1.25
"""The machine is taken to be this much slower than its profile says."""


class Pacer:
    """Keeps the buffer half full by the clock, and stops for an Xoff if one ever comes."""

    def __init__(self, job: Job, dialogue: Dialogue, journal: Journal, operator: Operator) -> None:
        self._job, self._dialogue, self._journal, self._operator = job, dialogue, journal, operator
        self._pending: deque[tuple[int, float]] = deque()
        """The end of each instruction sent, and when it should have been drawn."""
        self._drawn = self._sent = journal.offset

    def send_to(self, end: int) -> None:
        job, dialogue = self._job, self._dialogue
        for index in range(job.index_of(self._sent), job.index_of(end)):
            stop = job.starts[index + 1]
            while self._pending and stop - self._drawn > job.profile.buffer // 2:
                self._await_one()
            dialogue.listen(0)
            while dialogue.stopped:
                dialogue.listen(0.1)
            dialogue.say(job.data[self._sent : stop])
            begun = max(
                dialogue.line.now() + dialogue.backlog, self._pending[-1][1] if self._pending else 0
            )
            self._pending.append(
                (stop, begun + CAUTION * (job.seconds[index + 1] - job.seconds[index]))
            )
            self._sent = stop
        while self._pending:
            self._await_one()
        self._journal.record(max(end, self._journal.offset), sound=True)

    def check_language(self) -> None:
        """There is no asking this machine."""

    def _await_one(self) -> None:
        job, dialogue = self._job, self._dialogue
        self._drawn, due = self._pending.popleft()
        dialogue.wait(due - dialogue.line.now())
        surely = job.resume_point(self._drawn - job.profile.buffer // 2)
        self._journal.record(max(surely, self._journal.offset), sound=True)
        report_progress(self._operator, job, self._drawn, dialogue.line.baud)
