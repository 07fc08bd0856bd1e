"""A whole plot on a real plotter: greeting, fitting, sending, and clearing up after a break."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from plotroom.devices.line.operator import Operator
from plotroom.devices.line.port import Line
from plotroom.devices.plotter.profile import PlotterProfile
from plotroom.devices.plotter.sending.dialogue import RESET_HANDSHAKE, Dialogue
from plotroom.devices.plotter.sending.greeting import (
    CLEAR_UP,
    Greeting,
    greet,
    is_near,
    with_limits,
)
from plotroom.devices.plotter.sending.handshakes import HANDSHAKES, PACED
from plotroom.devices.plotter.sending.job import Job
from plotroom.devices.plotter.sending.journal import Journal, read_journal
from plotroom.devices.plotter.sending.pacer import Pacer
from plotroom.devices.plotter.sending.sender import Sender
from plotroom.devices.plotter.writer import closing
from plotroom.display.errors import DeviceError, InputError, warn


class Plot:
    """One sitting at a plotter. `named` is the profile that the user chose, if any."""

    def __init__(
        self,
        line: Line,
        *,
        named: PlotterProfile | None,
        handshake: str,
        timeout: float,
        journal: Path | None,
        operator: Operator,
    ) -> None:
        self._dialogue = Dialogue(line, timeout)
        self._named, self._handshake = named, handshake
        self._path, self._operator = journal, operator

    def start(self, make_job: Callable[[Greeting], Job]) -> None:
        """Draw the job that `make_job` makes for the plotter and paper that are found."""
        self._run(make_job(self._meet()), None)

    def resume(self) -> None:
        """Go on with the journal's job from the last stroke that was confirmed."""
        if self._path is None:
            raise InputError("a plot can be resumed only from a journal")
        entry, data, offset, sound = read_journal(self._path)
        profile, _, dropped_lines = self._meet()
        offset = sound if dropped_lines else offset
        here = profile.papers[profile.paper].limits
        if self._handshake != PACED and not (
            profile.identity == entry.identity and is_near(here, entry.limits)
        ):
            raise InputError(
                f"the plot was begun on a {entry.identity} with limits {list(entry.limits)}, and"
                f" this is a {profile.identity} with {list(here)}; set the same paper size, or"
                " send it afresh"
            )
        job = Job(data, entry.pauses, with_limits(profile, entry.limits))
        self._operator.tell(f"going on from {offset / len(data):.0%} of the job")
        self._run(job, offset)

    def _meet(self) -> Greeting:
        if self._handshake != PACED:
            return greet(self._dialogue, self._named, self._operator)
        assert self._named
        return Greeting(self._named)

    def _run(self, job: Job, resumed_at: int | None) -> None:
        offset = resumed_at or 0
        if resumed_at == 0 and job.data.startswith(b"IN;"):
            # The job's opening would tell an emulated plotter that the sheet is a fresh one.
            offset = len(b"IN;")
        journal = Journal(self._path, job, resumed_at or 0)
        try:
            pauses = sorted(place for place in job.pauses if place >= journal.offset)
            if pauses and pauses[0] <= offset:
                self._pause(job.pauses[pauses.pop(0)])
            if offset:
                self._restore(job, offset)
                journal.record(offset, sound=True)
            feeder = self._feeder(job, journal)
            for place in pauses:
                feeder.send_to(place)
                self._pause(job.pauses[place])
            feeder.send_to(len(job.data))
        except DeviceError as error:
            self._clear_up(job.profile)
            way_on = ". Leave the sheet in place, and go on with --resume" if self._path else ""
            raise DeviceError(f"{error}{way_on}") from error
        except BaseException:
            self._clear_up(job.profile)
            raise
        finally:
            journal.close()
        journal.discard()
        self._operator.progress(1.0, 0.0)
        if self._handshake != PACED:
            self._dialogue.say(RESET_HANDSHAKE)
        feeder.check_language()

    def _pause(self, request: str) -> None:
        if not self._operator.present:
            warn(f"went on without a pause for this: {request}")
        self._operator.ask(request)

    def _restore(self, job: Job, offset: int) -> None:
        """Send the settings in force at `offset`. They may be more than the buffer holds."""
        preamble = Job(job.preamble(offset), {}, job.profile)
        self._feeder(preamble, Journal(None, preamble), Operator()).send_to(len(preamble.data))

    def _feeder(
        self, job: Job, journal: Journal, operator: Operator | None = None
    ) -> Sender | Pacer:
        operator = operator or self._operator
        if self._handshake == PACED:
            return Pacer(job, self._dialogue, journal, operator)
        handshake = HANDSHAKES[self._handshake](self._dialogue, job.profile.buffer)
        handshake.begin()
        return Sender(job, handshake, journal, operator)

    def _clear_up(self, profile: PlotterProfile) -> None:
        """Stop the plotter, lift its pen and put it away, if the line still lets us."""
        dialogue = self._dialogue
        with suppress(DeviceError):
            if self._handshake == PACED:
                dialogue.say(closing(profile))
            else:
                dialogue.line.discard_output()
                dialogue.line.obey_cts(False)
                dialogue.say(CLEAR_UP + closing(profile) + RESET_HANDSHAKE)
            dialogue.wait(min(dialogue.backlog, 1.0) + 0.1)
