"""What the lexer makes of a stream. Each token knows the offset of its first byte."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from plotroom.display.polylines import Floats, Ints


class Instruction(NamedTuple):
    offset: int
    mnemonic: str
    numbers: Sequence[float] = ()
    text: bytes = b""
    """A label with its terminator, the character of SM or DT, or the data of PE."""


class Vectors(NamedTuple):
    """A long run of PU, PD, PA and PR instructions, parsed all at once."""

    offsets: Ints
    letters: NDArray[np.uint8]
    """The second letter of each mnemonic."""
    counts: Ints
    numbers: Floats

    @property
    def offset(self) -> int:
        return int(self.offsets[0])

    def one_by_one(self) -> Iterator[Instruction]:
        numbers, done = self.numbers.tolist(), 0
        columns = self.offsets.tolist(), self.letters.tolist(), self.counts.tolist()
        for offset, letter, count in zip(*columns, strict=True):
            yield Instruction(offset, "P" + chr(letter), numbers[done : done + count])
            done += count


class Switch(NamedTuple):
    """A PCL or PJL command that matters to HP-GL/2.

    "enter" is from PCL, "alone" is for a plot with no PCL page round it, "reset" ends the page.
    """

    offset: int
    kind: Literal["enter", "alone", "reset"]


class Skipped(NamedTuple):
    """Bytes that mean nothing. `faulty` says whether a real plotter would signal an error."""

    offset: int
    remark: str
    faulty: bool = False


Token = Instruction | Vectors | Switch | Skipped
