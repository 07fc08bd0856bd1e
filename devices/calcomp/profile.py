"""The profiles of a drum plotter and of a flatbed drawing table."""

from dataclasses import replace
from typing import Annotated

import msgspec

from plotroom.devices.options import WriteOptions
from plotroom.devices.plotter.profile import PlotterProfile
from plotroom.display.drawing import Page, Sheet
from plotroom.display.errors import warn
from plotroom.display.polylines import Point, Polylines
from plotroom.hpgl.model import Model

FINEST_STEP, COARSEST_STEP = 0.001, 1.0
TAIL = 25.4
"""The blank paper, in millimetres, that follows the ink where a roll is cut."""

_Step = Annotated[float, msgspec.Meta(ge=FINEST_STEP, le=COARSEST_STEP)]
# CalComp's own axes are numbered at this height, 0.105 inch.
_STEPS_IN_A_LEGIBLE_CAPITAL = 10.5


class DrumProfile(PlotterProfile, frozen=True, kw_only=True):
    """X runs along the roll and Y along the carriage. `step` and `roll` are in millimetres."""

    step: _Step = 0.254
    roll: Annotated[float, msgspec.Meta(ge=100, le=500_000)] = 36576.0

    @property
    def uncut(self) -> bool:
        """Whether the paper is the whole roll, so that a page is as long as its ink."""
        return self.limits.width * self.unit >= self.roll - self.unit

    def model(self) -> Model:
        # A plotter that refused the pens it lacks would, after SP0, draw with none.
        return replace(super().model(), pens=Model.pens)

    def sheet(self) -> Sheet:
        plain = super().sheet()
        text_height = max(plain.text_height, _STEPS_IN_A_LEGIBLE_CAPITAL * self.step)
        return replace(plain, text_height=text_height, detail=max(self.step, self.unit))

    def room_for(self, page: Page) -> Point:
        """Return the size that a page is fitted to: of a whole roll, no more than it can use."""
        length, width = self.sheet().size
        if self.uncut and (ink := page.bounds):
            length = min(length, max(ink.x1, ink.width, ink.height) + TAIL)
        return length, width

    def enact(self, page: Page) -> Page:
        from plotroom.devices.calcomp.stepping import stepped

        drawn = stepped(self._with_own_pens(page), self.step, self.pen_width)
        if not self.uncut:
            return drawn
        length = min(page.size[0], (drawn.bounds.x1 if drawn.bounds else 0) + TAIL)
        return Page((length, page.size[1]), drawn.items)

    def _with_own_pens(self, page: Page) -> Page:
        lacking = {item.pen.number for item in page.items if item.pen.number > self.pens}
        if not lacking:
            return page
        warn(f"the {self.name} has no pen {', '.join(map(str, sorted(lacking)))}; pen 1 is used")
        items = [
            replace(item, pen=replace(item.pen, number=1)) if item.pen.number in lacking else item
            for item in page.items
        ]
        return Page(page.size, items)


class FlatbedProfile(PlotterProfile, frozen=True, kw_only=True):
    """`step` is the table's resolution in millimetres."""

    step: _Step = 0.01

    def shape(self, lines: Polylines, options: WriteOptions) -> Polylines:
        from plotroom.devices.calcomp.smoothing import smooth

        return smooth(lines, tolerance=self.step) if options.smooth else lines

    def enact(self, page: Page) -> Page:
        from plotroom.devices.calcomp.stepping import stepped

        return stepped(page, self.step, self.pen_width)
