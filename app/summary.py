"""The figures that `plotroom info` gives for a drawing."""

from dataclasses import dataclass

import numpy as np

from plotroom.devices.profile import Profile
from plotroom.display.drawing import Drawing
from plotroom.display.lower import lower_to_strokes
from plotroom.display.polylines import Box, Point, Polylines


@dataclass(frozen=True)
class Summary:
    """Lengths are those of a pen that draws every item in the order it stands."""

    format: str | None
    pages: int
    page_mm: Point | None
    pens: list[int]
    strokes: int
    bounds_mm: Box | None
    pen_down_mm: float
    pen_up_mm: float
    device: str
    seconds: float


def summarise(drawing: Drawing, profile: Profile) -> Summary:
    """Measure a drawing, and estimate the time that a device takes over it."""
    pens: set[int] = set()
    count, down, up = 0, 0.0, 0.0
    for page in drawing.pages:
        strokes = lower_to_strokes(page.items)
        lines = Polylines.join(item.lines for item in strokes)
        pens.update(item.pen.number for item in strokes)
        count += len(lines)
        down += float(lines.steps.sum())
        up += float(np.hypot(*(lines.firsts[1:] - lines.lasts[:-1]).T).sum())
    bounds = Box.union(page.bounds for page in drawing.pages)
    return Summary(
        format=drawing.source,
        pages=len(drawing.pages),
        page_mm=drawing.pages[0].size if drawing.pages else None,
        pens=sorted(pens),
        strokes=count,
        bounds_mm=bounds and Box(*(round(side, 4) for side in bounds)),
        pen_down_mm=round(down, 3),
        pen_up_mm=round(up, 3),
        device=profile.name,
        seconds=round(profile.seconds(drawing), 2),
    )
