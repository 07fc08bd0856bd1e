"""From a legal description to a longitude and latitude."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from plotroom.analysis.inputs.table import Table
from plotroom.display.errors import InputError, about, warn
from plotroom.display.polylines import Floats

Township = tuple[str, int, int]
"""A meridian such as W1, a township and a range."""

_MERIDIANS = dict(
    zip(
        ("W1", "W2", "W3", "W4", "W5", "W6"),
        (-(97 + 27 / 60 + 28 / 3600), -102, -106, -110, -114, -118),
        strict=True,
    )
)
_MERIDIANS["E1"] = _MERIDIANS["W1"]
_CHAIN = 20.1168
_HEIGHT, _WIDTH = 483 * _CHAIN, 486 * _CHAIN
"""Six miles and the road allowances of the third system of survey."""
_CORNERS = ("SW", "SE", "NW", "NE")
_LAST_TOWNSHIP, _LAST_RANGE = 127, 34
_DOUBTFUL = 20 / 3600
_WORDS = {"NORTH": "N", "SOUTH": "S", "EAST": "E", "WEST": "W"}
_DESCRIPTION = re.compile(
    r"(NE|NW|SE|SW|[NSEW](?= ?H))? ?[HQ]? ?"
    r"(\d\d?) (\d{1,3}) (\d\d?) ?([WE])? ?([1-6P]) ?([WE])? ?M?"
)


class Parcel(NamedTuple):
    """`part` is a quarter such as NE, a half such as N, or "" for the whole section."""

    part: str
    section: int
    township: int
    range: int
    meridian: str

    @classmethod
    def of(cls, description: str) -> "Parcel":
        """Read a description, with or without its words.

        >>> Parcel.of("NE-12-3-10-W1") == Parcel.of("N.E. 1/4 of Sec. 12, Twp. 3, Rge. 10 WPM")
        True
        """
        text = re.sub(
            "|".join(_WORDS),
            lambda found: _WORDS[found[0]],
            description[:200].upper().replace(".", ""),
        )
        text = re.sub(r"1/4|¼|QUARTER|QTR", " Q ", re.sub(r"1/2|½|HALF", " H ", text))
        text = re.sub(
            r"SECTION|SEC|TOWNSHIP|TWP|RANGE|RGE|MERIDIAN|\bOF\b|\bTHE\b|(?<=\d)(?:ST|ND|RD|TH)|[-,/]",
            " ",
            text,
        )
        text = re.sub(r"^([NS]) ([EW])", r"\1\2", " ".join(text.replace("PRINCIPAL", "P").split()))
        if not (found := _DESCRIPTION.fullmatch(text)):
            raise InputError("it is not like NE 12-3-10 W1")
        part, section, township, span, before, number, after = found.groups("")
        parcel = cls(
            part,
            int(section),
            int(township),
            int(span),
            (before or after or "W") + number.replace("P", "1"),
        )
        for name, value, last in (
            ("section", parcel.section, 36),
            ("township", parcel.township, _LAST_TOWNSHIP),
            ("range", parcel.range, _LAST_RANGE),
        ):
            if not 1 <= value <= last:
                raise InputError(f"a {name} is from 1 to {last}, not {value}")
        if parcel.meridian not in _MERIDIANS:
            raise InputError(f"there is no meridian {parcel.meridian}")
        return parcel

    @property
    def shares(self) -> tuple[float, float]:
        """How far east and north across its township it is. Sections wind from the south-east."""
        row, along = divmod(self.section - 1, 6)
        east = ("E" in self.part) - ("W" in self.part)
        north = ("N" in self.part) - ("S" in self.part)
        return ((along if row % 2 else 5 - along) + 0.5 + east / 4) / 6, (row + 0.5 + north / 4) / 6


@cache
def _latitude(townships: int) -> float:
    import pyproj

    return float(pyproj.Geod(ellps="clrk66").fwd(0, 49, 0, townships * _HEIGHT)[1])


def theoretical(township: Township) -> Floats:
    """Return a township's SW, SE, NW and NE corners in degrees, had the survey been true."""
    meridian, row, span = township
    # Ranges are set off along every fourth line, and run north and south for two townships from it.
    base = math.radians(_latitude((row + 1) // 4 * 4))
    radius = 6378206.4 * math.cos(base) / math.sqrt(1 - 0.006768658 * math.sin(base) ** 2)
    width = math.degrees(_WIDTH / radius)
    west = _MERIDIANS[meridian] + width * (span - 1 if meridian == "E1" else -span)
    return np.array(
        [(west + width * east, _latitude(row - 1 + north)) for north in (0, 1) for east in (0, 1)]
    )


@dataclass(frozen=True)
class LandSurvey:
    """The corners of townships that are known, by their names. The rest are taken from theory."""

    corners: Mapping[Township, Mapping[str, Floats]] = field(default_factory=dict)

    @classmethod
    def of(cls, table: Table) -> "LandSurvey":
        """Take a table of `meridian`, `township`, `range`, `corner`, longitude and latitude."""
        places = np.column_stack([table.numbers(name) for name in table.coordinate_names()])
        columns = map(table.texts, ("meridian", "township", "range", "corner"))
        corners: dict[Township, dict[str, Floats]] = {}
        doubtful = []
        for row, (meridian, number, span, corner) in enumerate(zip(*columns, strict=True)):
            with about(table.place(row)):
                parcel = Parcel.of(f"1 {number} {span} {meridian}")
                if corner.upper() not in _CORNERS or not (np.abs(places[row]) <= (180, 90)).all():
                    raise InputError(
                        "a corner is NE, NW, SE or SW, with a longitude and a latitude"
                    )
            township = parcel.meridian, parcel.township, parcel.range
            # The survey's own lists give west longitudes without a sign.
            place = corners.setdefault(township, {})[corner.upper()] = np.array(
                [-abs(places[row, 0]), places[row, 1]]
            )
            if (
                np.abs(place - theoretical(township)[_CORNERS.index(corner.upper())]).max()
                > _DOUBTFUL
            ):
                doubtful.append(row)
        if doubtful:
            warn(
                f"{len(doubtful)} corners are over 20 seconds from where theory puts them, "
                f"first on {table.place(doubtful[0])}"
            )
        return cls(corners)

    def outline(self, township: Township) -> Floats:
        """Return the SW, SE, NW and NE corners. Those not known are moved as the known ones are."""
        ideal, known = theoretical(township), self.corners.get(township, {})
        shift = np.mean(
            [place - ideal[_CORNERS.index(name)] for name, place in known.items()] or [(0, 0)],
            axis=0,
        )
        return np.array(
            [known.get(name, place + shift) for name, place in zip(_CORNERS, ideal, strict=True)]
        )

    def centroid(self, parcel: Parcel | str) -> Floats:
        """Return the longitude and latitude of the middle of a parcel."""
        parcel = Parcel.of(parcel) if isinstance(parcel, str) else parcel
        east, north = parcel.shares
        weights = np.outer((1 - north, north), (1 - east, east)).ravel()
        place: Floats = weights @ self.outline((parcel.meridian, parcel.township, parcel.range))
        beyond = (
            _MERIDIANS.get(f"W{int(parcel.meridian[1]) + 1}", -180)
            if parcel.meridian != "E1"
            else -180
        )
        if place[0] < beyond - _DOUBTFUL:
            raise InputError("it would lie past the next meridian")
        return place


def road_distance(start: ArrayLike, end: ArrayLike) -> Floats:
    """Return the kilometres between longitudes and latitudes, by roads that run with the grid."""
    (west, south), (east, north) = (
        np.moveaxis(np.asarray(each, dtype=np.float64), -1, 0) for each in (start, end)
    )
    minutes = 60 * (
        np.abs(north - south) + np.abs(east - west) * np.cos(np.radians((north + south) / 2))
    )
    return np.asarray(1.852 * minutes)
