"""The steps from a scan to its lines, in order, and the sizes that govern them."""

from dataclasses import dataclass

import numpy as np

from plotroom.devices.scanner.bitmap import Bitmap
from plotroom.devices.scanner.lines.centre import centred
from plotroom.devices.scanner.lines.corners import with_sharp_corners
from plotroom.devices.scanner.lines.despeckle import despeckled
from plotroom.devices.scanner.lines.ends import dashes_and_dots, with_true_ends, without_blobs
from plotroom.devices.scanner.lines.follow import follow
from plotroom.devices.scanner.lines.gaps import bridged, led_to_lines
from plotroom.devices.scanner.lines.junctions import carried_through, with_clean_junctions
from plotroom.devices.scanner.lines.network import in_batches, joined, only
from plotroom.devices.scanner.lines.patches import hollow_patches, outlines
from plotroom.devices.scanner.lines.probe import MAX_WIDTH, line_widths, span_of
from plotroom.devices.scanner.lines.ruler import Ruler
from plotroom.devices.scanner.lines.spurs import pruned
from plotroom.devices.scanner.lines.thin import thinned
from plotroom.devices.scanner.scan import Progress, Scan, all_ink, unwatched
from plotroom.devices.scanner.tracing import Layer, Tracing
from plotroom.display.errors import warn
from plotroom.display.items import MAX_LENGTH
from plotroom.display.polylines import Floats, Polylines
from plotroom.display.simplify import simplify
from plotroom.display.style import MAX_PEN_WIDTH, Pen, check_range

# The edge of a patch is not smoothed, so it needs this much to lose the grid's steps.
_PATCH_TOLERANCE = 0.8
_SMALL_SPANS = 25


@dataclass(frozen=True)
class _Sizes:
    """The options of `trace`, in cells, with those not given worked out from the line width."""

    width: float
    speck: int
    hole: int
    spur: float
    gap: float
    solid: float
    tolerance: float
    fine_tolerance: float

    @classmethod
    def of(cls, ink: Bitmap, given: dict[str, float]) -> "_Sizes":
        width, bold = (max(given["width"], 1), 0.0) if "width" in given else line_widths(ink)
        span, speck = span_of(width), given.get("speck", 0.65 * width)
        return cls(
            width=width,
            speck=int(np.pi / 4 * speck**2 + 0.3),
            hole=int(np.pi / 4 * (1.3 * speck) ** 2),
            spur=given.get("spur", max(0.9 * width, 2)),
            gap=given.get("gap", 1.5 * width),
            solid=given.get("solid", float(np.clip(2.5 * bold, 4 * span, 8 * span))),
            tolerance=given.get("tolerance", max(0.5, width / 10)),
            fine_tolerance=given.get("tolerance", max(0.3, width / 12)),
        )


@dataclass(frozen=True)
class _Found:
    chains: Polylines
    dots: Floats
    """A row of x, y and diameter for each."""
    patches: Bitmap | None


def trace(
    scan: Scan,
    *,
    width: float | None = None,
    speck: float | None = None,
    spur: float | None = None,
    gap: float | None = None,
    solid: float | None = None,
    tolerance: float | None = None,
    progress: Progress = unwatched,
) -> Tracing:
    """Return the lines, dots and solid patches of a scan.

    The options are millimetres on the sheet, and by default follow from the lines' `width`, which
    is measured. Blobs under `speck` across are dust, and twigs that stand less than `spur` clear
    of a line are roughness. Breaks of up to `gap` are bridged. Ink over `solid` thick is an area.
    Points are dropped while the line moves by no more than `tolerance`.

    >>> cells = np.zeros((20, 100), dtype=bool)
    >>> cells[8:12, 10:90] = True
    >>> trace(Scan.of(cells, dpi=254)).layers[0].strokes.points.round(1).tolist()
    [[1.2, 1.0], [8.8, 1.0]]
    """
    given = _in_cells(
        scan, width=width, speck=speck, spur=spur, gap=gap, solid=solid, tolerance=tolerance
    )
    sheet = all_ink(scan)
    sizes = [_Sizes.of(ink.bitmap, given) for ink in scan.inks]
    found = [
        _found(ink.bitmap, sheet, own, progress) for ink, own in zip(scan.inks, sizes, strict=True)
    ]
    chains = [each.chains for each in found]
    if widest_gap := max(own.gap for own in sizes):
        chains = led_to_lines(chains, sheet, max(own.width for own in sizes), widest_gap)
    progress("reducing lines", 0)
    layers: list[Layer] = []
    for ink, own, each, lines in zip(scan.inks, sizes, found, chains, strict=True):
        if len(lines) or len(each.dots) or each.patches:
            pen = Pen(len(layers) + 1, ink.colour, min(own.width * scan.cell, MAX_PEN_WIDTH))
            layers.append(_layer(scan, _Found(lines, each.dots, each.patches), own, pen))
    if not layers:
        warn("the sheet is blank" + (", but for specks" if sheet.words.any() else ""))
    return Tracing(scan.size, tuple(layers))


def _in_cells(scan: Scan, **options: float | None) -> dict[str, float]:
    most = {"width": MAX_WIDTH, "speck": MAX_WIDTH, "solid": 10 * MAX_WIDTH}
    given = {name: value for name, value in options.items() if value is not None}
    for name, value in given.items():
        limit = min(most.get(name, 10 * MAX_WIDTH) * scan.cell, MAX_LENGTH)
        check_range(f"at {scan.dpi:g} dpi, {name} in mm", value, 0, limit)
    return {name: value / scan.cell for name, value in given.items()}


def _found(raw: Bitmap, sheet: Bitmap, sizes: _Sizes, progress: Progress) -> _Found:
    width = sizes.width
    ink = despeckled(raw, sizes.speck, sizes.hole, progress)
    patches = hollow_patches(ink, width, sizes.solid) if sizes.solid else None
    chains, blobs = follow(thinned(ink, progress), max(round(0.4 * width), 1), progress)
    chains = joined(chains)
    chains = pruned(chains, ink, width, sizes.spur)
    chains, middles = without_blobs(chains, ink, width)
    chains = centred(chains, ink, width, progress)
    progress("tidying junctions and corners", 0)
    dashes, dots = dashes_and_dots(np.vstack([blobs, middles]), ink, width)
    chains = Polylines.join([with_true_ends(chains, ink, width), dashes])
    chains = with_clean_junctions(chains, ink, width)
    progress("tidying junctions and corners", 0.5)
    if sizes.gap:
        chains = bridged(chains, sheet, width, sizes.gap)
    return _Found(with_sharp_corners(chains, ink, width), dots, patches)


def _layer(scan: Scan, found: _Found, sizes: _Sizes, pen: Pen) -> Layer:
    def reduced(lines: Polylines, tolerance: float) -> Polylines:
        return in_batches(lines, lambda batch, _: simplify(batch, tolerance))

    def placed(lines: Polylines) -> Polylines:
        return lines.with_points(scan.to_sheet(lines.points))

    # What would pass unseen in a boundary makes a letter angular.
    small = found.chains.lengths < _SMALL_SPANS * span_of(sizes.width)
    parts = (
        (only(found.chains, small), sizes.fine_tolerance),
        (only(found.chains, ~small), sizes.tolerance),
    )
    chains = Polylines.join(reduced(*part) for part in parts)
    chains = drawn = only(chains, chains.lengths > 0)
    patches = Polylines.of()
    if found.patches:
        patches = reduced(outlines(found.patches), max(sizes.tolerance, _PATCH_TOLERANCE))
        patches = only(patches, patches.counts > 3)
        ruler, starts = Ruler(chains), 2 * np.arange(len(chains))
        samples = [ruler.at(starts, share * ruler.lengths) for share in (0.2, 0.5, 0.8)]
        drawn = only(chains, ~np.all([found.patches.at(*each.T) for each in samples], axis=0))
    strokes = carried_through(drawn, span_of(sizes.width))
    dots, dot_sizes = scan.to_sheet(found.dots[:, :2]), found.dots[:, 2] * scan.cell
    return Layer(pen, placed(strokes), dots, dot_sizes, placed(patches), placed(chains))
