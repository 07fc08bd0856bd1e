"""Placing addresses at the centroids of their block faces, as GRDSR did."""

import difflib
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import shapely

from plotroom.analysis.inputs.table import Table
from plotroom.analysis.maps.proportional import circles
from plotroom.analysis.maps.shapes import strings_of
from plotroom.analysis.products import Features, Product
from plotroom.analysis.reports import Columns, rows_of
from plotroom.analysis.saving import typed_columns
from plotroom.analysis.zones.streets.addresses import Street, parse_address
from plotroom.analysis.zones.streets.plan import StreetMap
from plotroom.analysis.zones.streets.segments import Segments
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats
from plotroom.display.style import check_range

_ALIKE = 0.8


class _Face(NamedTuple):
    low: int
    high: int
    row: int
    side: int


class _Directory:
    """The ranges of house numbers on each street."""

    def __init__(self, segments: Segments) -> None:
        self._segments = segments
        self._faces: dict[str, dict[Street, list[_Face]]] = defaultdict(lambda: defaultdict(list))
        for row, side in np.argwhere(np.isfinite(segments.ranges[..., 0])).tolist():
            street = Street.of(segments.streets[row])
            (low, high) = sorted(map(int, segments.ranges[row, side]))
            self._faces[street.name][street].append(_Face(low, high, row, side))
        if not self._faces:
            raise InputError(
                "the segments have no addresses; "
                "add street, left_from, left_to, right_from and right_to"
            )
        self._like = cache(
            lambda name: difflib.get_close_matches(name, list(self._faces), 2, _ALIKE)
        )

    def find(self, address: str) -> tuple[_Face | None, str]:
        """Return the face and any doubt about it, or else the reason why there is none."""
        number, street = parse_address(address)
        if not street.name or number is None:
            return None, "no house number" if street.name else "no address"
        name, note = street.name, ""
        if name not in self._faces:
            # A numbered street that is one figure out is another street, not a slip.
            if len(close := self._like(name)) != 1 or any(map(str.isdigit, name)):
                return None, "no such street"
            name, note = close[0], "spelling corrected"
        known = self._faces[name]
        streets = (
            [street._replace(name=name)]
            if street._replace(name=name) in known
            else list(filter(street.fits, known))
        )
        if not streets:
            return None, "no street of that type or direction"
        faces = [
            f
            for each in streets
            for f in known[each]
            if f.low <= number <= f.high and number % 2 in (f.low % 2, f.high % 2)
        ]
        if (
            len(
                {
                    (self._segments.streets[f.row], self._segments.blocks[f.row][f.side])
                    for f in faces
                }
            )
            > 1
        ):
            return None, "more than one block face"
        return (faces[0], note) if faces else (None, "number outside the street's ranges")


def match_addresses(
    segments: Segments,
    addresses: Sequence[str],
    *,
    setback: float | None = None,
    table: Table | None = None,
) -> "Matches":
    """Place each address midway along its block face, and `setback` from the street's line.

    By default that is a tenth of the usual segment. The columns of a `table` are saved too.
    """
    lines, directory = segments.lines, _Directory(segments)
    setback = float(np.median(lines.lengths)) / 10 if setback is None else setback
    check_range("the setback", setback, 0)
    found = list(map(cache(directory.find), addresses))
    faces, strings = defaultdict(list), strings_of(lines)

    def face_of(row: int, side: int) -> tuple[str, str, int]:
        """A street with one block on both sides, or none, has a face on each."""
        blocks = segments.blocks[row]
        two_faced = blocks[0] == blocks[1] or not blocks[side]
        return segments.streets[row], blocks[side], side * two_faced

    for row, side in np.ndindex(len(segments), 2):
        faces[face_of(row, side)].append((row, side))

    @cache
    def centroid(row: int, side: int) -> Floats:
        # Each stretch is turned to have the block on its left, and those that run on are joined.
        turned = [
            shapely.reverse(strings[r]) if s else strings[r]
            for r, s in faces[face_of(row, side)]
            if segments.blocks[row][side] or r == row
        ]
        runs = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(turned), directed=True))
        run = min(runs, key=strings[row].centroid.distance, default=strings[row])
        before, after = shapely.get_coordinates(
            shapely.line_interpolate_point(run, [0.4999, 0.5001], normalized=True)
        )
        return np.asarray(
            (before + after) / 2
            + setback * (after - before)[::-1] * (-1, 1) / (np.hypot(*(after - before)) or 1)
        )

    places = np.array(
        [centroid(face.row, face.side) if face else (np.nan, np.nan) for face, _ in found]
    ).reshape(-1, 2)
    blocks = [segments.blocks[face.row][face.side] if face else "" for face, _ in found]
    return Matches(places, blocks, [note for _, note in found], addresses, segments, table)


@dataclass(frozen=True, eq=False)
class Matches(Product):
    """For each address: its place or NaN, its block, and a doubt or why it has no place."""

    places: Floats = field(repr=False)
    blocks: Sequence[str] = field(repr=False)
    notes: Sequence[str] = field(repr=False)
    _addresses: Sequence[str] = field(repr=False)
    _segments: Segments = field(repr=False)
    _table: Table | None = field(repr=False)

    def report(self) -> dict[str, Any]:
        lost = np.flatnonzero(np.isnan(self.places[:, 0])).tolist()
        lines = self._table.lines if self._table else range(1, len(self.places) + 1)
        return {
            "addresses": len(self.places),
            "matched": len(self.places) - len(lost),
            "corrected": sum(map(bool, self.notes)) - len(lost),
            "unmatched": [
                {"line": lines[k], "address": self._addresses[k], "reason": self.notes[k]}
                for k in lost
            ],
        }

    def _columns(self) -> Columns:
        own = self._table or Table.of({"address": self._addresses})
        return typed_columns(
            own.beside(
                Table.of(
                    {
                        "x": self.places[:, 0],
                        "y": self.places[:, 1],
                        "block": self.blocks,
                        "note": self.notes,
                    }
                )
            )
        )

    def _features(self) -> Features:
        return (
            pair
            for pair in zip(self.places, rows_of(self._columns()), strict=True)
            if np.isfinite(pair[0][0])
        )

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        places, counts = np.unique(
            self.places[np.isfinite(self.places[:, 0])], axis=0, return_counts=True
        )
        plan, items = StreetMap.of_segments(self._segments).drafted(
            sheet, style, "Addresses by block face", shapely.MultiPoint(places)
        )
        room = plan.frame.box.width * plan.frame.box.height / 10
        items += circles(
            plan.frame.to_page(places), counts.astype(np.float64), room, plan.frame, plan.legend
        )
        report = self.report()
        return Drawing(
            [
                plan.page(
                    items,
                    [
                        ("Matched", f"{report['matched']:,}"),
                        ("Unmatched", f"{len(report['unmatched']):,}"),
                    ],
                )
            ]
        )
