"""Runs tokens on a machine: checks each instruction as the plotter does, then carries it out."""

from plotroom.display.errors import InputError
from plotroom.hpgl.faults import Error, Refusal
from plotroom.hpgl.instructions import TABLE
from plotroom.hpgl.instructions.vectors import plot_run
from plotroom.hpgl.machine import Machine
from plotroom.hpgl.model import Model
from plotroom.hpgl.recorder import FREE_POINTS, POINTS_A_BYTE
from plotroom.hpgl.tokens import Instruction, Skipped, Switch, Token, Vectors

_PAGE_ENDS = ("PG", "AF", "AH")


class Interpreter:
    def __init__(self, model: Model) -> None:
        self.machine = Machine(model)
        self._inside_pcl = False
        self._after_initialise = False

    def feed(self, data: bytes, *, final: bool = False) -> None:
        """Run some more of a stream that has no device-control escapes in it."""
        for token in self.machine.lexer.feed(data, final=final):
            self.run(token)

    def run(self, token: Token) -> None:
        machine = self.machine
        machine.offset = token.offset
        try:
            match token:
                case Instruction():
                    self._allow(token.offset + len(token.text) + 2 * len(token.numbers))
                    self._instruction(token)
                case Vectors():
                    self._allow(int(token.offsets[-1]))
                    if not plot_run(machine, token):
                        for single in token.one_by_one():
                            machine.offset = single.offset
                            self._instruction(single)
                case Switch():
                    self._switch(token)
                case Skipped(faulty=True):
                    machine.fault(Error.UNKNOWN_INSTRUCTION, token.remark)
                case Skipped():
                    machine.note(token.remark)
        except InputError as error:
            raise InputError(f"byte {machine.offset}: {error}") from error

    def end_sheet(self) -> None:
        try:
            self.machine.end_sheet()
        except InputError as error:
            raise InputError(f"byte {self.machine.offset}: {error}") from error

    def _allow(self, bytes_read: int) -> None:
        self.machine.recorder.allowance = FREE_POINTS + POINTS_A_BYTE * bytes_read

    def _instruction(self, given: Instruction) -> None:
        machine, mnemonic = self.machine, given.mnemonic
        machine.mnemonic = mnemonic
        entry = TABLE.get(mnemonic)
        if entry is None or not machine.model.knows(mnemonic):
            lacking = f"the {machine.model.identity} has no" if entry else "unknown"
            machine.fault(Error.UNKNOWN_INSTRUCTION, f"{lacking} instruction {mnemonic}; skipped")
            return
        # Inside PCL only PCL can end the page, so drivers start each overlay with BP.
        if self._inside_pcl and mnemonic in _PAGE_ENDS:
            return
        if self._inside_pcl and mnemonic == "BP":
            entry = TABLE["IN"]
        if entry.counts is not None:
            if len(given.numbers) not in entry.counts:
                machine.fault(Error.PARAMETER_COUNT)
                if len(given.numbers) < max(entry.counts):
                    return
                given = given._replace(numbers=given.numbers[: max(entry.counts)])
            if any(abs(number) > machine.model.largest + 1 for number in given.numbers):
                machine.fault(Error.OUT_OF_RANGE)
                return
        self._watch_for_new_job(given)
        try:
            entry.handler(machine, given)
        except Refusal as refusal:
            machine.fault(refusal.error)
        machine.style_is_stale |= entry.restyles

    def _watch_for_new_job(self, given: Instruction) -> None:
        """End the sheet where `IN` is followed at once by a window on the whole bed.

        That is how plotroom starts each page, since some plotters have no instruction for it.
        """
        machine = self.machine
        just_initialised, self._after_initialise = self._after_initialise, given.mnemonic == "IN"
        whole_bed = given.mnemonic == "IW" and tuple(given.numbers) == machine.frame.limits
        if just_initialised and whole_bed:
            machine.end_sheet()

    def _switch(self, switch: Switch) -> None:
        self._inside_pcl = switch.kind == "enter"
        if switch.kind != "enter":
            self._instruction(Instruction(switch.offset, "BP"))
