"""From a drawing to the lines that a printer prints."""

import math

from plotroom.devices.options import WriteOptions
from plotroom.devices.printer.canvas import Canvas
from plotroom.devices.printer.chain import Chain
from plotroom.devices.printer.layout import cut_into_strips, lay_out, strips_needed
from plotroom.devices.printer.lettering import closed_up
from plotroom.devices.printer.profile import PrinterProfile
from plotroom.devices.printer.shading import Shading
from plotroom.display.drawing import Drawing, Page
from plotroom.display.errors import warn
from plotroom.display.listing import Lines, listing_of, trimmed, width_of
from plotroom.display.lower import lower


def compose(drawing: Drawing, profile: PrinterProfile, options: WriteOptions) -> list[Lines]:
    """Return the printed pages. A page that is already a listing keeps every cell as it is."""
    chain = Chain(profile.chain, profile.most_strikes)
    pages: list[Lines] = []
    for page in drawing.pages:
        listing = listing_of(page)
        if listing and math.isclose(listing.cell[0], profile.cell[0]):
            lines = [chain.line(line) for line in listing.lines]
            if not math.isclose(listing.cell[1], profile.cell[1]):
                warn(
                    f"the listing was read at {25.4 / listing.cell[1]:.3g} lines an inch and the"
                    f" form has {profile.form.lines_per_inch:g}; choose another with --paper"
                )
        else:
            lines = _painted(page, profile, chain, options, photograph=drawing.source == "image")
        if 1 < strips_needed(lines, profile) <= (options.strips or 1):
            pages += cut_into_strips(lines, profile, chain)
        else:
            pages.append(trimmed(lines))
    chain.report()
    if (widest := max(map(width_of, pages), default=0)) > profile.columns:
        needed = max(strips_needed(lines, profile) for lines in pages)
        warn(
            f"lines of up to {widest} columns were kept whole, but the {profile.name} prints"
            f" {profile.columns}; --strips {needed} would cut them to fit"
        )
    return pages or [[]]


def _painted(
    page: Page, profile: PrinterProfile, chain: Chain, options: WriteOptions, *, photograph: bool
) -> Lines:
    fill = photograph and options.magnify is None
    if (layout := lay_out(page, profile, options.strips or 1, fill=fill)) is None:
        return []
    shading = Shading(page.items, chain, options, photograph=photograph)
    canvas = Canvas(layout.shape, profile.cell, chain, shading)
    # Strokes that follow one another are traced together, which is much the quicker.
    items = map(layout.placement.item, lower(page.items, native=lambda _: True))
    for item in closed_up(items, profile.cell):
        canvas.paint(item)
    return canvas.lines()
