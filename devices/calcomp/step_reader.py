"""Step streams: our own container, bare IBM 1620 digits, and bare IBM 1130 words."""

import re
from dataclasses import replace
from typing import Literal

import numpy as np

from plotroom.devices.calcomp.commands import MAX_PAGES, PAGE, Commands, commands_of, parse
from plotroom.devices.calcomp.drum import Drum, play, travel_of
from plotroom.devices.calcomp.profile import COARSEST_STEP, FINEST_STEP, DrumProfile
from plotroom.devices.calcomp.step_codes import WORDS, commands_in
from plotroom.display.drawing import Drawing
from plotroom.display.errors import InputError, warn
from plotroom.display.files import decode_text, marked_encoding

VERSION = 1

ByteOrder = Literal[">u2", "<u2"]

_DIGIT_OF_WORD = np.full(1 << 16, 10, dtype=np.uint8)
_DIGIT_OF_WORD[WORDS] = range(10)
# Control-Z ends a text file from CP/M or DOS.
_STATEMENT = re.compile(rb"[^0-9\s\x1a][^\r\n]*")
_COMMENT = re.compile(rb"#[^\r\n]*")
_HEXADECIMAL = re.compile(rb"\s*+(?:[0-9A-Fa-f][048Cc]00(?:\s++|\Z)){2,}+\x1a?")
_LONGEST_STATEMENT = 1000
_RANGES = {"step": (FINEST_STEP, COARSEST_STEP), "carriage": (1, 500_000), "page": (1, 5e8)}
_LONGEST_PAGE = 500_000


class WordParser:
    """The 1130's sixteen-bit words."""

    def __init__(self, order: ByteOrder) -> None:
        self._order = order
        self._held, self._offset = b"", 0
        self._ignored = self._first_ignored = 0

    def feed(self, data: bytes) -> Commands:
        data = self._held + data
        digits = _DIGIT_OF_WORD[np.frombuffer(data, self._order, len(data) // 2) & 0xFC00]
        offsets, known = self._offset + 2 * np.arange(len(digits)), digits < 10
        if not self._ignored and not known.all():
            self._first_ignored = int(offsets[known.argmin()])
        self._ignored += int((~known).sum())
        self._held, self._offset = data[2 * len(digits) :], self._offset + 2 * len(digits)
        return commands_in(digits[known], offsets[known])

    def finish(self) -> Commands:
        if self._ignored:
            warn(
                f"byte {self._first_ignored}: words that are none of the ten commands were"
                f" ignored ({self._ignored:,} in all)"
            )
        if self._held:
            warn(f"byte {self._offset}: the stream ends in half a word")
        return commands_of(0)


class DigitParser:
    """The 1620's digits, bare or with the container's statements among them."""

    def __init__(self) -> None:
        self.settings: dict[str, float] = {}
        """The container's `step` and `carriage`."""
        self._held, self._offset = b"", 0
        self._contained = self._stepped = self._ended = False
        self._pages = 0

    def feed(self, data: bytes) -> Commands:
        data, parts, done = _COMMENT.sub(_blanked, self._held + data), [], 0
        self._held = b""
        for found in _STATEMENT.finditer(data):
            parts.append(self._digits(data[done : found.start()]))
            done = found.end()
            if len(found[0]) > _LONGEST_STATEMENT:
                raise self._refusal(f"a line that is not steps passes {_LONGEST_STATEMENT} bytes")
            if done == len(data):
                self._held = found[0]
            else:
                parts.append(self._statement(found[0]))
                self._offset += len(found[0])
        return np.concatenate([*parts, self._digits(data[done:])])

    def finish(self) -> Commands:
        commands = self.feed(b"\n")
        if self._contained and not self._ended:
            warn(f"byte {self._offset - 1}: there is no `end` line, so the file may be cut short")
        return commands

    def _refusal(self, cause: str) -> InputError:
        return InputError(f"byte {self._offset}: {cause}")

    def _digits(self, text: bytes) -> Commands:
        digits = np.frombuffer(text, np.uint8) - ord("0")
        places = np.flatnonzero(digits < 10)
        if len(places) and self._contained and (self._ended or not self._pages):
            self._offset += int(places[0])
            raise self._refusal("steps belong between a `page` line and the `end` line")
        self._stepped |= bool(len(places))
        commands = commands_in(digits[places], places + self._offset)
        self._offset += len(text)
        return commands

    def _statement(self, text: bytes) -> Commands:
        line = text.decode("latin-1").rstrip("\x1a ")
        match line.lower().split():
            case ["plotroom", "steps", version] if not (self._contained or self._stepped):
                if version != str(VERSION):
                    raise InputError(
                        f"it is a version {version[:20]!a} step file;"
                        f" this plotroom reads version {VERSION}"
                    )
                self._contained = True
            case _ if not self._contained:
                raise self._refusal(
                    f"{line[0]!a} is no step: expected the digits of an IBM 1620,"
                    " the words of an IBM 1130, or `plotroom steps 1` as the first line"
                )
            case ["step" | "carriage" as name, value] if not (self._pages or name in self.settings):
                self.settings[name] = self._number(name, value)
            case ["page", length] if not self._ended:
                return self._page(self._number("page", length))
            case ["end"] if not self._ended:
                self._ended = True
            case _:
                raise self._refusal(
                    f"{line[:30]!a} is out of place: expected `step MM` and `carriage STEPS`,"
                    " then `page STEPS` and digits for each page, then `end`"
                )
        return commands_of(0)

    def _number(self, name: str, text: str) -> float:
        low, high = _RANGES[name]
        form, kind = (r"\d*\.?\d+", "number") if name == "step" else (r"\d+", "whole number")
        if not (re.fullmatch(form, text, re.ASCII) and low <= float(text) <= high):
            raise self._refusal(
                f"`{name}` takes a {kind} from {low:g} to {high:,.0f}, not {text[:20]!a}"
            )
        return float(text)

    def _page(self, length: float) -> Commands:
        self._pages += 1
        if len(self.settings) < 2:
            raise self._refusal("`step` and `carriage` must come before the first page")
        if length * self.settings["step"] > _LONGEST_PAGE:
            raise self._refusal(f"the page passes the limit of {_LONGEST_PAGE // 1000} m")
        if self._pages > MAX_PAGES:
            raise self._refusal(f"it passes the limit of {MAX_PAGES:,} pages")
        return commands_of(1, action=PAGE, value=length, offset=self._offset)


def _blanked(comment: re.Match[bytes]) -> bytes:
    """Return spaces in place of a comment, unless it is unfinished or too long."""
    whole = comment.end() < len(comment.string) and len(comment[0]) <= _LONGEST_STATEMENT
    return b" " * len(comment[0]) if whole else comment[0]


def read_steps(data: bytes, profile: DrumProfile | None) -> Drawing:
    """Return what a step stream draws: on the device if one is named, and else on its own."""
    order = _byte_order(data)
    if not order and marked_encoding(data):
        data = decode_text(data).encode()
    if not order and _HEXADECIMAL.fullmatch(data):
        data, order = bytes.fromhex(data.rstrip(b"\x1a").decode()), ">u2"
    digits = DigitParser()
    commands = parse(data, WordParser(order) if order else digits)
    drum = Drum.of(profile) if profile else Drum.narrowest(travel_of(commands))
    step, carriage = (digits.settings.get(name) for name in ("step", "carriage"))
    if step and carriage and not profile:
        drum = replace(drum, step=step, carriage=int(carriage))
    elif step and step != drum.step:
        warn(f"it was made for steps of {step:g} mm, and is drawn with steps of {drum.step:g} mm")
    return play(commands, drum)


def _byte_order(data: bytes) -> ByteOrder | None:
    """Return the order in which most of a stream's first words are commands, if there is one."""
    orders: tuple[ByteOrder, ...] = (">u2", "<u2")
    for order in orders:
        words = np.frombuffer(data, order, min(len(data) // 2, 4096))
        # Spaces and noughts in UTF-16 are commands too, but no text holds the pen's.
        if 2 * np.isin(words, WORDS).sum() > len(words) and np.isin(WORDS[[0, 9]], words).any():
            return order
        if len(words) and np.isin(words, WORDS).all():
            return order
    return None
