"""HP-GL's error numbers."""

from enum import IntEnum


class Error(IntEnum):
    """What OE reports."""

    UNKNOWN_INSTRUCTION = 1
    PARAMETER_COUNT = 2
    OUT_OF_RANGE = 3
    UNKNOWN_CHARACTER_SET = 5
    POSITION_OVERFLOW = 6
    PINCH_WHEELS_UP = 8

    @property
    def meaning(self) -> str:
        return _MEANINGS[self]


_MEANINGS = {
    Error.UNKNOWN_INSTRUCTION: "unknown instruction",
    Error.PARAMETER_COUNT: "wrong number of parameters",
    Error.OUT_OF_RANGE: "parameter out of range",
    Error.UNKNOWN_CHARACTER_SET: "unknown character set",
    Error.POSITION_OVERFLOW: "lettering ran out of range",
    Error.PINCH_WHEELS_UP: "a vector arrived with the paper lever up",
}


class Refusal(Exception):
    """Raised by an instruction that the plotter ignores, with the error it signals."""

    def __init__(self, error: Error = Error.OUT_OF_RANGE) -> None:
        self.error = error
