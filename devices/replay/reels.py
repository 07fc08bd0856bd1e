"""One page as a reel: what is drawn, in order, and how long each part takes. `reel.js` reads it."""

import base64
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from plotroom.devices.plotter.profile import PlotterProfile
from plotroom.devices.plotter.timing import point_seconds
from plotroom.devices.printer.face import PITCH, type_of
from plotroom.devices.printer.profile import PrinterProfile
from plotroom.devices.profile import Profile
from plotroom.devices.tektronix.matrix import matrix_dots
from plotroom.devices.tektronix.profile import BITS_A_CHARACTER, TerminalProfile
from plotroom.display.drawing import Page
from plotroom.display.items import Strokes, Text
from plotroom.display.listing import Listing, listing_of
from plotroom.display.lower import lower_to_strokes, strokes_of
from plotroom.display.polylines import Floats, Polylines

Reel = dict[str, Any]

_BYTES_AN_ADDRESS = 4


class _Timed(NamedTuple):
    """Strokes, and the seconds spent in reaching each of their points."""

    strokes: Strokes
    seconds: Floats


def look_of(profile: Profile) -> str:
    return {"tek": "tube", "prn": "printer"}.get(profile.native_format, "pen")


def reel_of(page: Page, profile: Profile) -> Reel:
    """Return a page's reel. Its parts' times are stretched by the player to add up to `seconds`."""
    if isinstance(profile, PlotterProfile):
        return _traced(page, _by_pen(page, profile))
    if isinstance(profile, PrinterProfile) and (listing := listing_of(page)):
        return _printed(page, listing, profile)
    baud = profile.baud if isinstance(profile, TerminalProfile) else 9600
    return _traced(page, _by_beam(page, BITS_A_CHARACTER / baud))


def _by_pen(page: Page, profile: PlotterProfile) -> Iterator[_Timed]:
    change = profile.change_seconds if profile.pens > 1 else 0
    held, position = None, (0.0, 0.0)
    for strokes in lower_to_strokes(page.items, line_width=profile.pen_width):
        seconds = point_seconds(strokes.lines, profile, strokes.pen, position)
        seconds[0] += change * (strokes.pen.number != held)
        held, position = strokes.pen.number, tuple(strokes.lines.points[-1])
        yield _Timed(strokes, seconds)
    if held is not None:
        # The pen goes back to its stall, which leaves no ink.
        yield _Timed(Strokes.of([], pen=strokes.pen), np.array([change]))


def _by_beam(page: Page, byte_seconds: float) -> Iterator[_Timed]:
    """Time each item by about the bytes that it takes, since the line is slower than the beam."""
    for item in page.items:
        if isinstance(item, Text) and (dots := matrix_dots(item)) is not None:
            strokes = Strokes(Polylines.of_dots(dots), pen=item.pen)
        else:
            strokes = strokes_of(item)
        if count := len(strokes.lines.points):
            addresses = len(item.lines.points) if isinstance(item, Strokes) else count
            sent = len(item.string) if isinstance(item, Text) else addresses * _BYTES_AN_ADDRESS
            yield _Timed(strokes, np.full(count, sent * byte_seconds / count))


def _traced(page: Page, timed: Iterable[_Timed]) -> Reel:
    parts = list(timed)
    lines = Polylines.join(part.strokes.lines for part in parts)
    seconds = np.concatenate([[], *(part.seconds for part in parts)])
    runs, first, held = [], 0, None
    for strokes, _ in parts:
        if (pen := strokes.pen) != held:
            runs.append([first, pen.number, "#" + bytes(pen.ink).hex(), round(pen.width, 4)])
        first, held = first + len(strokes.lines.points), pen
    return {
        "size": page.size,
        "count": first,
        "seconds": float(seconds.sum()),
        "runs": runs,
        "points": _packed(lines.points, "<f4"),
        "lifted": _packed(lines.lifted, "u1"),
        "steps": _packed(seconds, "<f4"),
    }


def _printed(page: Page, listing: Listing, profile: PrinterProfile) -> Reel:
    """Return the passes as text and the type to set them in: far smaller than their strokes."""
    passes = [(number, text) for number, line in enumerate(listing.lines) for text in line]
    scale = listing.cell[0] / PITCH
    characters = sorted(set("".join(text for _, text in passes)) - {" "})
    return {
        "size": page.size,
        "count": sum(len(text) for _, text in passes),
        "seconds": len(passes) * 60 / profile.lines_per_minute,
        "cell": listing.cell,
        "passes": passes,
        "type": {c: [(line * scale).round(3).tolist() for line in type_of(c)] for c in characters},
    }


def _packed(values: ArrayLike, dtype: str) -> str:
    return base64.b64encode(np.asarray(values, dtype=dtype).tobytes()).decode()
