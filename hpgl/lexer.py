"""Bytes to tokens. The stream may be cut anywhere."""

import re
from collections.abc import Generator, Iterator

import numpy as np

from plotroom.hpgl.model import Model
from plotroom.hpgl.tokens import Instruction, Skipped, Token, Vectors
from plotroom.hpgl.wrappers import escape_step, text_step

ETX = b"\x03"

_GAP = re.compile(rb"[\x00-\x1a\x1c- ;,\x7f]*+")
_MNEMONIC = re.compile(rb"([A-Za-z])[ ,]{0,8}+([A-Za-z])?")
_PARAMETERS = re.compile(rb"[-+0-9., \t\r\n\x00]*+")
_QUOTED = re.compile(rb'(?:[-+0-9., \t\r\n]++|"[^"]*+"?)*+')
_UNQUOTED_COMMENT = re.compile(rb'[^";\n]*+')
_NUMBER = re.compile(rb"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)")
_JUNK = re.compile(rb"[^A-Za-z;\x1b]++")
_VECTOR_RUN = re.compile(rb"(?:P[UDAR][-+0-9., \r\n]*+(?:;[; \r\n]*+)?)++")
_VECTORS = frozenset(["PU", "PD", "PA", "PR"])

# Shorter runs are quicker to parse one by one, and longer ones would fall out of the cache.
_SHORTEST_RUN, _LONGEST_RUN = 600, 1 << 18
_ONLY_NUMBERS = bytes(byte if byte in b"+-.0123456789" else 32 for byte in range(256))


class Lexer:
    """Tokens are made only as they are asked for, so DT can change `terminator` in time."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self.terminator = ETX
        self._held = b""
        self._offset = 0
        self.in_hpgl = True
        self._plain_until = 0

    @property
    def waiting(self) -> bytes:
        """The start of an instruction whose end has not come."""
        return self._held

    def pass_over(self, count: int) -> None:
        """Count bytes that were taken out of the stream, so that offsets stay true."""
        self._offset += count

    def discard(self) -> None:
        """Forget a half-received instruction."""
        self._offset += len(self._held)
        self._held, self.in_hpgl = b"", True

    def feed(self, data: bytes, *, final: bool = False) -> Iterator[Token]:
        """Yield the tokens that are complete. With `final`, the stream ends here."""
        data, at = self._held + data, 0
        self._plain_until = 0
        while True:
            at = _end_of(_GAP, data, at)
            end = (yield from self._next(data, at, final)) if at < len(data) else None
            if end is None:
                break
            at = end
        self._held = data[at:]
        self._offset += at
        yield from self._complete_pairs()

    def _next(self, data: bytes, at: int, final: bool) -> Generator[Token, None, int | None]:
        """Yield what starts at `at`, and return its end, or None if it is not all here."""
        offset = self._offset + at
        if data[at] == 0x1B and self._model.real and not self._model.hpgl2:
            yield Skipped(offset, "skipped stray bytes", faulty=True)
            return at + 1
        if data[at] == 0x1B or not self.in_hpgl:
            if data[at] == 0x1B:
                step = escape_step(data, at, offset, in_hpgl=self.in_hpgl, final=final)
            else:
                step = text_step(data, at, offset, final=final)
            if step is None:
                return None
            self.in_hpgl = step.in_hpgl
            if step.token:
                yield step.token
            return step.end
        if at >= self._plain_until and (run := self._vectors(data, at)):
            yield run[0]
            return run[1]
        name = _MNEMONIC.match(data, at)
        if not name or not name[2]:
            end = name.end() if name else _end_of(_JUNK, data, at)
            if end == len(data) and not final:
                return None
            yield Skipped(offset, "skipped stray bytes", faulty=True)
            return end
        mnemonic = (name[1] + name[2]).upper().decode()
        return (yield from self._instruction(data, name.end(), offset, mnemonic, final))

    def _instruction(
        self, data: bytes, at: int, offset: int, mnemonic: str, final: bool
    ) -> Generator[Token, None, int | None]:
        known = self._model.knows(mnemonic)
        quoted = known and mnemonic in ("BP", "CO", "MG")
        if known and mnemonic in ("LB", "BL", "WD", "PE"):
            end = data.find(b";" if mnemonic == "PE" else self.terminator, at) + 1
            if not end and not final:
                return None
            if not end:
                yield Skipped(offset, f"{mnemonic} has no terminator, so it ran to the end")
            yield Instruction(offset, mnemonic, text=data[at : end or None])
            return end or len(data)
        text = b""
        if mnemonic in ("SM", "DT"):
            text = data[at : at + 1]
            if text == b";":
                yield Instruction(offset, mnemonic, text=text)
                return at + 1
            at += len(text)
        end = _end_of(_QUOTED if quoted else _PARAMETERS, data, at)
        if quoted and mnemonic == "CO" and b'"' not in data[at:end]:
            end = _end_of(_UNQUOTED_COMMENT, data, end)
        if end == len(data) and not final:
            return None
        if quoted and data.count(b'"', at, end) % 2:
            yield Skipped(offset, f"{mnemonic} has no closing quotation mark, so it ran to the end")
        parameters = b"" if quoted else data[at:end]
        yield Instruction(offset, mnemonic, list(map(float, _NUMBER.findall(parameters))), text)
        return end

    def _complete_pairs(self) -> Iterator[Instruction]:
        """Release the finished points of an open vector list, as a plotter draws them at once."""
        mnemonic = self._held[:2].upper().decode("latin-1")
        if not self.in_hpgl or mnemonic not in _VECTORS:
            return
        found = [each for each in _NUMBER.finditer(self._held) if each.end() < len(self._held)]
        if found := found[: len(found) // 2 * 2]:
            offset, cut = self._offset, found[-1].end()
            self._held = self._held[:2] + self._held[cut:]
            self._offset += cut - 2
            yield Instruction(offset, mnemonic, [float(each[0]) for each in found])

    def _vectors(self, data: bytes, at: int) -> tuple[Vectors, int] | None:
        """Return a long run of vector instructions and its end, if one starts here."""
        run = _VECTOR_RUN.match(data, at, at + _LONGEST_RUN)
        if not run:
            return None
        # The last instruction may go on beyond what was matched, so it is left for later.
        end = data.rfind(b"P", at, run.end())
        self._plain_until = end + 1
        if end - at < _SHORTEST_RUN:
            return None
        vectors = _parse_run(data[at:end], self._offset + at)
        if vectors:
            self._plain_until = end
        return vectors and (vectors, end)


def _end_of(pattern: re.Pattern[bytes], data: bytes, at: int) -> int:
    match = pattern.match(data, at)
    return match.end() if match else at


def _parse_run(run: bytes, offset: int) -> Vectors | None:
    """Return the instructions of a run, or None if any number in it is oddly written."""
    spaced = run.translate(_ONLY_NUMBERS) + b" "
    codes = np.frombuffer(spaced, np.uint8)
    blank = codes == ord(" ")
    ends = np.flatnonzero(blank[1:] > blank[:-1])
    if (codes[ends] < ord("0")).any():
        return None
    try:
        kind = np.float64 if b"." in run else np.int64
        numbers = np.fromstring(spaced, kind, sep=" ") if len(ends) else np.empty(0)
    except ValueError:
        return None
    if len(numbers) != len(ends):
        return None
    letters = np.frombuffer(run, np.uint8)
    starts = np.flatnonzero(letters == ord("P"))
    counts = np.diff(np.searchsorted(ends, starts), append=len(ends))
    return Vectors(starts + offset, letters[starts + 1], counts, numbers.astype(np.float64))
