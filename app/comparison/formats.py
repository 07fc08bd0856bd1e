"""What a plot's format keeps, and so what two plots can fairly be held to."""

import math
from dataclasses import dataclass

from plotroom.api.reading import source_device
from plotroom.comparison.listings import is_printed
from plotroom.comparison.pens import PenRule
from plotroom.comparison.pictures import is_image
from plotroom.devices.profile import Profile
from plotroom.display.drawing import Drawing, Page

_TOLERANCE = 0.1
_WITHOUT_PENS = ("tek", "steps")


@dataclass(frozen=True)
class Nature:
    """The format that a drawing was read from, and the usual device for it if it has one."""

    format: str
    device: Profile | None

    @classmethod
    def of(cls, drawing: Drawing) -> "Nature":
        nature = cls(drawing.source or "plot", source_device(drawing))
        intact = is_image if nature.is_image else is_printed if nature.is_listing else None
        # An image or a listing that has since been drawn on is an ordinary display list.
        return cls("plot", None) if intact and not all(map(intact, drawing.pages)) else nature

    def device_for(self, page: Page) -> Profile | None:
        """Return the device, loaded with the paper of the page's size if it takes one."""
        loaded = map(self.device.with_paper, self.device.paper_names()) if self.device else ()
        fitting = (each for each in loaded if math.dist(each.sheet().size, page.size) < 0.5)
        return next(fitting, self.device)

    @property
    def is_image(self) -> bool:
        return self.format == "image"

    @property
    def is_listing(self) -> bool:
        return self.device is not None and self.device.native_format == "prn"

    @property
    def has_pens(self) -> bool:
        return not self.is_listing and self.format not in _WITHOUT_PENS


def usual_tolerance(a: Nature, b: Nature) -> float:
    """Return 0.1 mm or, if only one plot was rounded to a device's coarser steps, one such step."""
    rounded = [] if a.format == b.format else [each for each in (a, b) if not each.is_listing]
    return max([_TOLERANCE, *(each.device.sheet().detail for each in rounded if each.device)])


def pen_rule(a: Nature, b: Nature, *, scaled: bool) -> PenRule:
    """Return what has to agree for a line of one plot to be in the same pen as the other's."""
    if a.format != b.format:
        return PenRule(either=a.has_pens and b.has_pens)
    # An SVG file has colours; its pen numbers are only the reader's guess.
    return PenRule(numbers=a.format != "svg", inks=True, widths=not scaled)


def both_keep_fills(a: Nature, b: Nature) -> bool:
    """Say whether flat fills are flat in both, or else have been hatched in one."""
    return a.format == b.format or not (a.device or b.device)
