"""The paper's path through the printer: lines in, pages out."""

import re

from plotroom.devices.printer.profile import MAX_COLUMNS, MAX_FORMS, Form
from plotroom.devices.printer.tally import ListingTally
from plotroom.display.errors import InputError
from plotroom.display.listing import Line, Lines, cells_of, tidied, trimmed, width_of

MAX_PAGES = 10_000

_REPEATED = re.compile(r"(\S)\1{3,}")


def reads_as_text(lines: Lines) -> bool:
    """Say whether a form holds words and figures, rather than part of a picture."""
    printed = [line for line in lines if line]
    # Bold and underlining strike a cell twice too, but not with two different characters.
    shaded = sum(
        len(line) > 1 and any(len(set(strikes) - {"_"}) > 1 for strikes in cells_of(line))
        for line in printed
    )
    words = " ".join(text for line in printed for text in line).split()
    ink = sum(map(len, words))
    letters = sum(map(str.isalnum, _REPEATED.sub("", " ".join(words))))
    return 4 * shaded < len(printed) and 2 * letters > ink and ink < 16 * len(words)


class Carriage:
    """A page ends at a skip to the next form. Where printing runs over the perforation instead,
    text starts a new page there and a picture stays in one piece.
    """

    def __init__(self, form: Form, tally: ListingTally) -> None:
        self.pages: list[Lines] = []
        self.lines: Lines = []
        """The page under way, down to the last line printed on."""
        self._form, self._tally = form, tally
        self._line = 0
        self._just_skipped = True

    def space(self, count: int) -> None:
        self._line += count
        self._just_skipped &= not count

    def print(self, passes: Line) -> None:
        """Print on the line that the paper stands at. Even a blank line makes its page count."""
        if width_of([passes]) > MAX_COLUMNS:
            self._tally.note(f"lines of more than {MAX_COLUMNS:,} columns were folded")
            for start in range(0, width_of([passes]), MAX_COLUMNS):
                self.space(start > 0)
                self.print(tidied(text[start : start + MAX_COLUMNS] for text in passes))
            return
        self._just_skipped = False
        if passes:
            self._feed()
            self.lines[self._line] += passes
        elif not self.lines:
            self.lines.append([])

    def skip(self, channel: int) -> None:
        """Move to a channel's next line, unless the last skip has just brought the paper there."""
        channels = self._form.channels
        if channel > len(channels) or not channels[channel - 1]:
            raise InputError(
                f"{self._tally.where} skips to channel {channel}, which the form does not have;"
                " name a form that does with --from-paper"
            )
        stop, here = channels[channel - 1] - 1, self._line % self._form.lines
        if stop > here:
            self._line += stop - here
        elif stop < here or not self._just_skipped:
            self.eject()
            self._line = stop
        self._just_skipped = True

    def eject(self) -> None:
        """End the page, blank or not."""
        self._hand_over(trimmed(self.lines))
        self.lines, self._line, self._just_skipped = [], 0, True

    def finish(self) -> None:
        """End the page if anything was printed on it, and start afresh."""
        if self.lines:
            self.eject()
        self._line, self._just_skipped = 0, True

    def preview(self, passes: Line) -> Lines:
        """Return the page under way as it would be with more passes on the current line."""
        if not passes or self._line >= MAX_FORMS * self._form.lines:
            return self.lines
        lines = self.lines + [[] for _ in range(self._line + 1 - len(self.lines))]
        lines[self._line] = lines[self._line] + tidied(text[:MAX_COLUMNS] for text in passes)
        return lines

    def _feed(self) -> None:
        """Lengthen the page to reach the current line, tearing it off at perforations passed."""
        length = self._form.lines
        while len(self.lines) <= self._line:
            full = self.lines and len(self.lines) % length == 0
            if full and self._tears():
                self._hand_over(trimmed(self.lines))
                self._line -= len(self.lines)
                self.lines = []
            self.lines.append([])

    def _tears(self) -> bool:
        longest = len(self.lines) >= MAX_FORMS * self._form.lines
        return longest or not any(self.lines) or reads_as_text(self.lines[-self._form.lines :])

    def _hand_over(self, lines: Lines) -> None:
        if len(self.pages) >= MAX_PAGES:
            raise InputError(
                f"{self._tally.where} passes the limit of {MAX_PAGES:,} pages; split the listing"
            )
        self.pages.append(lines)
