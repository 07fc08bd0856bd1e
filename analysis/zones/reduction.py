"""Douglas and Peucker's reduction of chains, with the points put back that keep them apart."""

import numpy as np
import shapely

from plotroom.analysis.maps.shapes import strings_of
from plotroom.display.polylines import Bools, Ints, Polylines, offsets_of, ranks
from plotroom.display.simplify import farthest_between, needed_points


def reduced(lines: Polylines, tolerance: float) -> Polylines:
    """Return lines that cross nowhere, and leave every vertex on the side where it was."""
    kept, line = needed_points(lines, tolerance), np.cumsum(lines.lifted)
    while True:
        stops = np.flatnonzero(kept)
        joined = line[stops[1:]] == line[stops[:-1]]
        first, last = stops[:-1][joined], stops[1:][joined]
        if not len(
            faulty := np.flatnonzero(_faults(lines, stops, first, last) & (last - first > 1))
        ):
            return lines.keep(kept)
        kept[farthest_between(lines.points, first[faulty], last[faulty])[0]] = True


def _faults(lines: Polylines, stops: Ints, first: Ints, last: Ints) -> Bools:
    """Say which chords meet another except end to end, or cut a vertex off."""
    points = lines.points
    chords = strings_of(Polylines.of_segments(points[first], points[last]))
    faults = np.asarray((points[first] == points[last]).all(axis=1))
    one, other = shapely.STRtree(chords).query(chords, "intersects")
    one, other = one[one != other], other[one != other]
    faults[one[~shapely.relate_pattern(chords[one], chords[other], "FF*******")]] = True
    cut = np.flatnonzero(last - first > 1)
    counts = last[cut] - first[cut] + 1
    stretches = Polylines(points[np.repeat(first[cut], counts) + ranks(counts)], offsets_of(counts))
    if len(cut):
        rings = shapely.linearrings(
            stretches.points, indices=np.repeat(np.arange(len(cut)), counts)
        )
        pockets = np.asarray(shapely.polygons(rings))
        shapely.prepare(pockets)
        pocket, stop = shapely.STRtree(np.asarray(shapely.points(points[stops]))).query(pockets)
        faults[cut[pocket[shapely.contains_xy(pockets[pocket], *points[stops[stop]].T)]]] = True
    return faults
