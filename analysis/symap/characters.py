"""A map as the strikes in each of its characters."""

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.inputs.grid import Grid
from plotroom.analysis.maps.shapes import lines_of
from plotroom.analysis.symap.lattice import Lattice
from plotroom.analysis.symap.parts import Legend
from plotroom.analysis.symap.surface import (
    BACKGROUND,
    COINCIDENT,
    INVALID,
    LINE,
    LOW,
    NO_DATA,
    Surface,
)
from plotroom.analysis.symap.symbols import Symbols
from plotroom.display.clip import clip_lines
from plotroom.display.letter import characters_of
from plotroom.display.polylines import Bools, Floats, Ints, ranks

Strikes = NDArray[np.object_]
_DITHER = (np.array([(0, 8, 2, 10), (12, 4, 14, 6), (3, 11, 1, 9), (15, 7, 13, 5)]) + 0.5) / 16


def values_on(surface: Surface, lattice: Lattice) -> Floats:
    """Return the value at each character, NaN outside the outline and where there is none.

    Unless elective 37 asks for all, every third column of every second row is computed, and the
    rest lie evenly between those.
    """
    centres, (rows, columns) = lattice.centres, lattice.shape
    values, inside = np.full(lattice.shape, np.nan), _inside(surface, centres)
    if surface.kind in ("contour", "residual") and 37 not in surface.parts.electives:
        some = lattice.places(np.arange(1, rows + 3, 2)[:, None], np.arange(1, columns + 4, 3))
        coarse = Grid(surface.at(some.reshape(-1, 2)).reshape(some.shape[:2])[::-1], cell=(3, 2))
        values = coarse.at(np.arange(columns), np.arange(rows)[:, None])
    if (wanted := inside & np.isnan(values)).any():
        values[wanted] = surface.at(centres[wanted])
    return np.where(inside, values, np.nan)


def _inside(surface: Surface, centres: Floats) -> Bools:
    outline = None if surface.parts.conformant else surface.parts.outline
    return (
        shapely.intersects_xy(outline, centres[..., 0], centres[..., 1])
        if outline
        else np.ones(centres.shape[:2], dtype=bool)
    )


def strikes_of(surface: Surface, lattice: Lattice) -> Strikes:
    given = surface.parts.electives
    symbols = Symbols.of(1 if surface.kind == "base" else len(surface.limits) - 1, given.symbols)
    kinds, ranked = _kinds(surface, lattice)
    table = np.array([symbols.ground[kind] for kind in range(COINCIDENT + 1)], dtype=object)
    strikes: Strikes = table[kinds]
    if 28 in given and surface.kind != "base":
        thresholds = _DITHER[np.arange(len(kinds))[:, None] % 4, np.arange(kinds.shape[1]) % 4]
        dotted = thresholds < dot_share(kinds, len(surface.limits) - 1)
        strikes[kinds < 10] = np.where(dotted, "*", "")[kinds < 10]
    if 8 not in given:
        strikes[_lines(ranked, unbroken=22 in given)] = symbols.ground[LINE]
    for legend in surface.parts.legends:
        _add_legend(strikes, legend, lattice)
    if surface.marks_sites:
        _add_sites(strikes, surface, lattice, symbols)
    return strikes


def dot_share(levels: Ints, count: int) -> Floats:
    """Return the share of its characters that a dot map strikes at each level."""
    return (levels + 1) / (count + 1)


def _kinds(surface: Surface, lattice: Lattice) -> tuple[Ints, Floats]:
    """Return what each character shows, and a rank that changes wherever a line belongs."""
    centres, base = lattice.centres, surface.kind == "base"
    if not surface.parts.conformant:
        levels = (
            np.zeros(lattice.shape, dtype=np.int64)
            if base
            else surface.levels_of(values_on(surface, lattice))
        )
        kinds = np.where(_inside(surface, centres), levels, BACKGROUND)
        return kinds, np.select([kinds >= NO_DATA, kinds == LOW], [np.nan, -1], kinds)
    zones = surface.zones_at(centres.reshape(-1, 2)).reshape(lattice.shape)
    ranked = np.where(zones < 0, np.nan, zones)
    for number, zone in enumerate(surface.parts.zones):
        if shapely.get_dimensions(zone) < 2:
            _put(zones, cells := _cells_along(zone, lattice), number)
            _put(ranked, cells, np.nan)
    return np.append(
        np.where(surface.site_levels == INVALID, BACKGROUND, surface.site_levels), BACKGROUND
    )[zones], ranked


def _lines(ranks: Floats, *, unbroken: bool) -> Bools:
    """Say which characters have a lower rank beside them.

    Unless lines are to be `unbroken`, a band that is one character thick keeps its symbol.
    """
    around, lines = np.pad(ranks, 1, constant_values=np.nan), np.zeros(ranks.shape, dtype=bool)
    for one, other in (
        (around[1:-1, :-2], around[1:-1, 2:]),
        (around[:-2, 1:-1], around[2:, 1:-1]),
    ):
        for before, after in ((one, other), (other, one)):
            lines |= (before < ranks) & (unbroken | (after == ranks) | np.isnan(after))
    return lines


def _cells_along(shape: BaseGeometry, lattice: Lattice) -> Ints:
    """Return the rows and columns of a shape's vertices, and of each step along its lines."""
    lines = clip_lines(lines_of(shape), lattice.window.box)
    starts, ends = lines.segments()
    counts = np.abs(lattice.cells(ends) - lattice.cells(starts)).max(axis=1, initial=1) + 1
    shares = (ranks(counts) / np.repeat(counts - 1, counts))[:, None]
    along = np.repeat(starts, counts, axis=0) + shares * np.repeat(ends - starts, counts, axis=0)
    return lattice.cells(np.vstack([along, shapely.get_coordinates(shape)]))


def _put(target: np.ndarray, cells: Ints, value: object) -> None:
    row, column = (cells[((cells >= 1) & (cells <= target.shape)).all(axis=1)] - 1).T
    target[row, column] = value


def _write(strikes: Strikes, cell: Ints, text: str, *, downwards: bool = False) -> None:
    for offset, character in enumerate(characters_of(text)):
        _put(strikes, cell[None] + ((offset, 0) if downwards else (0, offset)), character.strip())


def _add_legend(strikes: Strikes, legend: Legend, lattice: Lattice) -> None:
    shift = np.rint(legend.shift[::-1]).astype(np.int64)
    if legend.text:
        _write(
            strikes,
            lattice.cells(legend.points)[0] + shift,
            legend.text,
            downwards=legend.downwards,
        )
    elif legend.kind == "A":
        inside = shapely.intersects_xy(shape_of(legend), *np.moveaxis(lattice.centres, 2, 0))
        _put(strikes, np.argwhere(inside) + 1 + shift, legend.strikes)
    else:
        _put(strikes, _cells_along(shape_of(legend), lattice) + shift, legend.strikes)


def shape_of(legend: Legend) -> BaseGeometry:
    if legend.kind == "A":
        return shapely.make_valid(shapely.Polygon(legend.points))
    return (
        shapely.LineString(legend.points)
        if len(legend.points) > 1
        else shapely.Point(legend.points[0])
    )


def _add_sites(strikes: Strikes, surface: Surface, lattice: Lattice, symbols: Symbols) -> None:
    shown = np.flatnonzero((surface.site_levels != INVALID) | (23 not in surface.parts.electives))
    cells, labels = lattice.cells(surface.sites), surface.site_labels()
    _, group, counts = np.unique(cells[shown], axis=0, return_inverse=True, return_counts=True)
    for site, crowded in zip(shown.tolist(), counts[group] > 1, strict=True):
        kind = COINCIDENT if crowded else int(surface.site_levels[site])
        if labels and kind < INVALID:
            _write(strikes, cells[site], labels[site])
        else:
            _put(strikes, cells[site, None], symbols.points[kind])
