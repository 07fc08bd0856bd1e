"""`plotroom.compare`."""

import os
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import zip_longest
from typing import Any

import numpy as np

from plotroom.api.reading import read
from plotroom.comparison.formats import Nature, usual_tolerance
from plotroom.comparison.pages import Terms, compare_pages
from plotroom.comparison.readings import Fills, read_and_judge
from plotroom.comparison.result import ComparedPage, Comparison
from plotroom.display.drawing import Drawing, Page
from plotroom.display.errors import InputError
from plotroom.display.items import MAX_LENGTH
from plotroom.display.polylines import Box, as_points
from plotroom.display.style import check_range

__all__ = ["Comparison", "compare"]

Plot = Drawing | Page | str | os.PathLike[str] | bytes
Regions = Sequence[float] | Sequence[Sequence[float]]


def compare(
    a: Plot, b: Plot, *, tolerance: float | None = None, fit: bool = False, ignore: Regions = ()
) -> Comparison:
    """Return how plot `b` differs from plot `a`. Each is a drawing, a path or a file's bytes.

    Ink counts as the same if it is within `tolerance` millimetres, by default 0.1. With `fit`,
    `b` is first shifted, scaled and turned to line up with `a`. `ignore` is a region
    (x0, y0, x1, y1) of `a`'s page in millimetres, or several.

    >>> line = b"IN;SP1;PU0,0;PD400,0;"
    >>> compare(line, b"IN;SP1;PU400,0;PD200,0,0,0;").equal
    True
    >>> round(compare(line, b"IN;SP1;PU0,0;PD320,0;").missing_mm, 1)
    1.9
    """
    check_range("the tolerance in mm", tolerance or 0, 0, MAX_LENGTH)
    judge = partial(_compare, tolerance=tolerance, fit=fit, regions=_regions(ignore))
    return read_and_judge(partial(_drawing, a), partial(_drawing, b), judge).comparison


def _compare(
    expected: Drawing,
    actual: Drawing,
    *,
    tolerance: float | None,
    fit: bool,
    regions: Sequence[Box],
) -> Comparison:
    a, b = Nature.of(expected), Nature.of(actual)
    tolerance = usual_tolerance(a, b) if tolerance is None else tolerance
    terms = Terms(a, b, tolerance, fit, regions)
    # Most devices leave blank pages out, but a printer feeds them.
    skip_blanks = a.format != b.format and terms.method != "cells"
    compared = [
        ComparedPage(number, ours.size, compare_pages(ours, theirs, terms))
        for number, ours, theirs in _page_pairs(expected, actual, skip_blanks=skip_blanks)
    ]
    places = [place for number, _, findings in compared for place in findings.places(number)]
    counts = len(expected.pages), len(actual.pages)
    notes = [
        f"page {number}: {note}" if len(compared) > 1 else note
        for number, _, findings in compared
        for note in findings.notes
    ]
    if places and counts[0] != counts[1]:
        notes.insert(
            0, "the number of pages is {} in the first and {} in the second".format(*counts)
        )
    return Comparison(
        equal=not places,
        method=terms.method,
        tolerance_mm=tolerance,
        missing_mm=round(sum(float(each.findings.missing.amounts.sum()) for each in compared), 4),
        extra_mm=round(sum(float(each.findings.extra.amounts.sum()) for each in compared), 4),
        pages=counts,
        places=tuple(sorted(places, key=lambda place: -place.missing_mm - place.extra_mm)),
        notes=tuple(notes),
        _compared=compared,
        _ignored=regions,
    )


def _drawing(plot: Any, fills: Fills) -> Drawing:
    if isinstance(plot, Drawing):
        return plot
    if isinstance(plot, Page):
        return Drawing([plot])
    if isinstance(plot, str | os.PathLike | bytes):
        return read(plot, fills=fills)
    raise InputError(f"cannot compare a {type(plot).__name__}; give a Drawing or a file's path")


def _regions(ignore: Regions) -> list[Box]:
    try:
        rows = np.array(ignore, dtype=float, ndmin=2)
    except (TypeError, ValueError):
        rows = np.zeros((1, 1))
    if rows.size and rows.shape[1:] != (4,):
        raise InputError(f"a region to ignore is four numbers, x0, y0, x1, y1, not {ignore!r}")
    return [box for row in rows.reshape(-1, 2, 2) if (box := Box.around(as_points(row)))]


def _page_pairs(a: Drawing, b: Drawing, *, skip_blanks: bool) -> Iterator[tuple[int, Page, Page]]:
    """Yield pages side by side, with their number. A blank page stands in for an absent one."""
    ours, theirs = (
        [(n, page) for n, page in enumerate(each.pages, 1) if not skip_blanks or page.bounds]
        for each in (a, b)
    )
    for first, second in zip_longest(ours, theirs):
        number, page = first or second
        blank = Page(page.size)
        yield number, first[1] if first else blank, second[1] if second else blank
