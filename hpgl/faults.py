"""HP-GL's error numbers, and the tally of everything in a stream that was not drawn as written."""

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


class Tally:
    """Counts each kind of remark, and remembers where it was first made."""

    _MOST_KINDS = 20

    def __init__(self) -> None:
        self._seen: dict[str, list[int]] = {}

    def add(self, remark: str, offset: int) -> None:
        if remark not in self._seen and len(self._seen) >= self._MOST_KINDS:
            remark = "other faults"
        self._seen.setdefault(remark, [offset, 0])[1] += 1

    def take(self) -> list[str]:
        """Return a line for each kind, and start afresh."""
        seen, self._seen = self._seen, {}
        return [
            f"byte {offset}: {remark} ({'once' if count == 1 else f'{count:,} times'})"
            for remark, (offset, count) in seen.items()
        ]
