"""Comparing one page with another, in the way that suits their formats."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain

from plotroom.api.reading import read
from plotroom.api.target import as_drawn_by
from plotroom.api.writing import encode
from plotroom.comparison import pictures
from plotroom.comparison.alignment import Alignment, alignments
from plotroom.comparison.findings import Findings, Flaws
from plotroom.comparison.formats import Nature, both_keep_fills, pen_rule
from plotroom.comparison.hatching import hatched_like
from plotroom.comparison.ink import compare_ink
from plotroom.comparison.listings import compare_listings
from plotroom.comparison.result import Method
from plotroom.devices.options import WriteOptions
from plotroom.devices.preview.shown import shown_pages
from plotroom.display.drawing import Drawing, Page
from plotroom.display.errors import InputError, collect_warnings
from plotroom.display.fit import uncropped
from plotroom.display.items import Area, Item, Strokes
from plotroom.display.lower import is_flat_colour, lower_to_strokes
from plotroom.display.polylines import Box


@dataclass(frozen=True)
class Terms:
    """What two plots are, and what they are held to."""

    a: Nature
    b: Nature
    tolerance: float
    fit: bool
    ignore: Sequence[Box]

    @property
    def method(self) -> Method:
        if self.a.is_image or self.b.is_image:
            return "pixels"
        return "cells" if self.a.is_listing and self.b.is_listing else "ink"


def compare_pages(a: Page, b: Page, terms: Terms) -> Findings:
    """Return the least difference among the fair ways of laying one page over the other."""
    if not (a.items or b.items):
        return Findings(Flaws(), Flaws(), list)
    if terms.method == "cells":
        return compare_listings(a, b, fit=terms.fit, ignore=terms.ignore)
    if terms.method == "pixels":
        return _least(_as_pictures(a, b, terms))
    return _least(
        chain(_as_ink(a, b, terms), _through_svg(a, b, terms), _through_device(a, b, terms))
    )


def _least(attempts: Iterable[Findings]) -> Findings:
    best = None
    for findings in attempts:
        if findings.clean:
            return findings
        best = findings if best is None or findings.amount < best.amount else best
    assert best is not None
    return best


def _as_ink(a: Page, b: Page, terms: Terms) -> Iterator[Findings]:
    findings = _compare_items(a.items, b.items, terms)
    if not terms.fit and not findings.clean and (hint := _hint(a, b, terms.tolerance)):
        findings = replace(findings, notes=[*findings.notes, hint])
    yield findings
    if (terms.a.format == "svg") != (terms.b.format == "svg"):
        # An SVG file's page was enlarged to hold any ink beyond its edges.
        with collect_warnings():
            whole_a, whole_b = uncropped(a), uncropped(b)
        if whole_a is not a or whole_b is not b:
            yield _compare_items(whole_a.items, whole_b.items, terms)
    for alignment in alignments(a.bounds, b.bounds) if terms.fit else ():
        findings = _compare_items(a.items, b.items, terms, alignment)
        yield replace(findings, notes=[*findings.notes, f"the second plot was {alignment}"])


def _through_svg(a: Page, b: Page, terms: Terms) -> Iterator[Findings]:
    """Hold an SVG file against the other page as SVG would keep it, without hidden ink."""
    swapped = terms.a.format == "svg"
    page, medium = (b, terms.a) if swapped else (a, terms.b)
    kinds = {type(item) for item in page.items if is_flat_colour(item)}
    # A raster would not be read back, and so would go unchecked.
    if swapped == (terms.b.format == "svg") or kinds != {Area}:
        return
    try:
        with collect_warnings():
            (kept,) = read(encode(page, "svg"), format="svg", fills="hatch").pages
    except InputError:
        return
    yield compare_pages(*((a, kept) if swapped else (kept, b)), replace(terms, a=medium, b=medium))


def _through_device(a: Page, b: Page, terms: Terms) -> Iterator[Findings]:
    """Hold a device's page against the other page as that device would draw it."""
    if (terms.a.device is None) == (terms.b.device is None) or not (a.bounds and b.bounds):
        return
    swapped = terms.a.device is not None
    (page, nature), (plotted, medium) = [(a, terms.a), (b, terms.b)][:: -1 if swapped else 1]
    device = medium.device_for(plotted)
    assert device
    plain = all(isinstance(item, Strokes) for item in page.items)
    moves = not Box(0, 0, *device.sheet().size).grown(1e-6).holds(page.bounds or page.box)
    if not medium.is_listing and (plain or (moves and not terms.fit)):
        return
    pages = [page]
    if nature.format == "svg" and (width := getattr(device, "pen_width", None)):
        pages.append(hatched_like(page, plotted, width))
    for each in pages:
        try:
            with collect_warnings():
                drawn = as_drawn_by(device, Drawing([each]), WriteOptions(optimize=False)).pages
        except InputError:
            return
        if len(drawn) == 1:
            pair = (plotted, drawn[0]) if swapped else (drawn[0], plotted)
            findings = compare_pages(*pair, replace(terms, a=medium, b=medium))
            which = "second" if swapped else "first"
            note = f"the {which} plot is taken as the {device.name} would draw it"
            yield replace(findings, notes=[note, *findings.notes])


def _hint(a: Page, b: Page, tolerance: float) -> str | None:
    """Return advice if all the ink seems to have been moved or scaled as one."""
    if a.bounds is None or b.bounds is None:
        return None
    ours, theirs = a.bounds, b.bounds
    moved = sum(abs(p - q) > tolerance for p, q in zip(ours, theirs, strict=True))
    (short, long), (other_short, other_long) = (sorted((i.width, i.height)) for i in (ours, theirs))
    alike = abs(short * other_long - long * other_short) <= 0.002 * long * other_long
    if moved >= 2 and alike:
        return "the ink has the same proportions but another size or place; --fit lines it up"
    return None


def _compare_items(
    a: Sequence[Item], b: Sequence[Item], terms: Terms, alignment: Alignment | None = None
) -> Findings:
    flat_a, flat_b = (
        [item for item in items if is_flat_colour(item) and both_keep_fills(terms.a, terms.b)]
        for items in (a, b)
    )
    if flat_a or flat_b:
        a, b = ([item for item in items if not is_flat_colour(item)] for items in (a, b))
    expected, actual = lower_to_strokes(a), lower_to_strokes(b)
    if alignment:
        actual, flat_b = lower_to_strokes(alignment.moved(actual)), alignment.moved(flat_b)
    tolerance, ignore = terms.tolerance, terms.ignore
    pens = pen_rule(terms.a, terms.b, scaled=alignment is not None)
    findings = compare_ink(expected, actual, tolerance=tolerance, pens=pens, ignore=ignore)
    if not (flat_a or flat_b):
        return findings
    fills = partial(pictures.compare_fills, flat_a, flat_b, tolerance=tolerance, ignore=ignore)
    same = Findings(Flaws(), Flaws(), lambda: fills().picture())
    return findings.over(same if flat_a == flat_b else fills())


def _as_pictures(a: Page, b: Page, terms: Terms) -> Iterator[Findings]:
    for pair in _picture_pairs(a, b, terms):
        for first, second in pictures.overlaid(*pair, fit=terms.fit):
            yield pictures.compare_pictures(
                first, second, tolerance=terms.tolerance, ignore=terms.ignore
            )


def _picture_pairs(
    a: Page, b: Page, terms: Terms
) -> Iterator[tuple[pictures.Picture, pictures.Picture]]:
    # A page that stands in for an absent one is blank, and no image.
    a_is_image, b_is_image = terms.a.is_image and a.items, terms.b.is_image and b.items
    if a_is_image and b_is_image:
        yield pictures.picture_of(a), pictures.picture_of(b)
    else:
        image, page, nature = (a, b, terms.b) if a_is_image else (b, a, terms.a)
        reference = pictures.picture_of(image)
        for shown in _looks(page, nature):
            drawn, placed = pictures.drawn_like(shown, reference)
            yield (placed, drawn) if a_is_image else (drawn, placed)


def _looks(page: Page, nature: Nature) -> Iterator[Page]:
    """Yield the page as a picture of it may show it: plain, or on its device's paper or glass."""
    seen = []
    for options in (WriteOptions(look="plain"), WriteOptions()):
        with collect_warnings():
            (shown,) = shown_pages(Drawing([page]), nature.device, options)
        if shown not in seen:
            seen.append(shown)
            yield shown
