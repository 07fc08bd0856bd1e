"""From a drawing to what a pen plotter does: for each sheet, a pass for each pen."""

from dataclasses import dataclass, replace

import numpy as np

from plotroom.devices.options import WriteOptions
from plotroom.devices.plotter.pens import assign_pens, ink_of
from plotroom.devices.plotter.profile import PlotterProfile
from plotroom.display.drawing import Drawing, Page
from plotroom.display.errors import InputError, warn
from plotroom.display.fit import fit
from plotroom.display.items import Strokes
from plotroom.display.lower import lower_to_strokes
from plotroom.display.polylines import Point, Polylines
from plotroom.display.style import WHITE, Pen


@dataclass(frozen=True)
class Pass:
    """Lines in whole plotter units, in the order they are drawn with one pen."""

    pen: Pen
    lines: Polylines


def plan_passes(
    drawing: Drawing, profile: PlotterProfile, options: WriteOptions, *, pens: int | None = None
) -> list[list[Pass]]:
    """Fit, lower, round and route each page. `pens` may be more than the plotter holds."""
    pages = [_strokes(page, profile, options) for page in drawing.pages]
    if any(strokes.pen.ink == WHITE for page in pages for strokes in page):
        warn("what is drawn in white is left out, since a pen cannot rub out")
        pages = [[strokes for strokes in page if strokes.pen.ink != WHITE] for page in pages]
    inks = (ink_of(strokes.pen) for page in pages for strokes in page)
    stalls = assign_pens(inks, profile, options.pens, pens=pens or profile.pens)
    speeds = _checked_speeds(profile, options)

    def real_pen(pen: Pen) -> Pen:
        number = stalls[ink_of(pen)]
        speed = speeds.get(number, speeds.get(0, pen.speed and min(pen.speed, profile.down_speed)))
        if profile.language == "hpgl2":
            return Pen(number, pen.ink, pen.width, speed)
        return Pen(number, speed=speed if profile.has("VS") else None)

    return [
        _passes([Strokes(s.lines, pen=real_pen(s.pen)) for s in page], profile, options.optimize)
        for page in pages
    ]


def _strokes(page: Page, profile: PlotterProfile, options: WriteOptions) -> list[Strokes]:
    shaped = [
        replace(item, lines=profile.shape(item.lines, options))
        if isinstance(item, Strokes)
        else item
        for item in page.items
    ]
    fitted = fit(Page(page.size, shaped), profile.room_for(page), may_turn=True)
    return lower_to_strokes(fitted.items, line_width=profile.pen_width)


def _checked_speeds(profile: PlotterProfile, options: WriteOptions) -> dict[int, float]:
    if options.pen_speeds and not profile.has("VS"):
        warn(f"the {profile.name} has one speed, so the pen speeds are not used")
        return {}
    for pen, speed in options.pen_speeds.items():
        if not 0 <= pen <= profile.pens:
            raise InputError(f"there is no pen {pen}: the {profile.name} has 1 to {profile.pens}")
        if not 0.38 <= speed <= profile.down_speed:
            most = profile.down_speed
            raise InputError(f"the {profile.name} draws at 0.38 to {most:g} cm/s, not at {speed:g}")
    return dict(options.pen_speeds)


def _passes(page: list[Strokes], profile: PlotterProfile, optimize: bool) -> list[Pass]:
    groups: list[tuple[Pen, list[Polylines]]] = []
    if optimize:
        by_pen: dict[Pen, list[Polylines]] = {}
        for strokes in page:
            by_pen.setdefault(strokes.pen, []).append(strokes.lines)
        groups = sorted(by_pen.items(), key=lambda group: group[0].number)
    else:
        groups = [(strokes.pen, [strokes.lines]) for strokes in page]
    limits = profile.limits
    position: Point = (limits.x0, limits.y0)
    passes = []
    for pen, parts in groups:
        lines = Polylines.join(parts)
        units = (np.rint(lines.points / profile.unit) + limits[:2]).clip(limits[:2], limits[2:])
        lines = lines.with_points(units).without_repeats()
        if optimize:
            from plotroom.display.route import route

            lines = route(lines, start=position)
        position = (lines.points[-1, 0], lines.points[-1, 1])
        passes.append(Pass(pen, lines))
    return passes
