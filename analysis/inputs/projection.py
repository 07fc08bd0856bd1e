"""Longitude and latitude laid flat, so that a distance means the same in every direction."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats

_ZONE = 6


@dataclass(frozen=True)
class Projection:
    """A plane coordinate system, by any `definition` that PROJ knows, such as "EPSG:28992"."""

    definition: str

    @classmethod
    def suiting(cls, longitude: Floats, latitude: Floats) -> "Projection":
        """Return the UTM zone of places that fit in one, or else an equidistant map about them."""
        east, north = np.radians(longitude), np.radians(latitude)
        rays = np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])
        # A mean of directions, unlike one of degrees, is right across the 180th meridian.
        x, y, z = middle = rays.mean(axis=1)
        if (middle @ rays).min() <= 1e-9:
            raise InputError("the points spread over more than a hemisphere; choose a --crs")
        lon, lat = np.degrees([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))])
        if np.ptp((longitude - lon + 180) % 360) <= _ZONE and np.abs(latitude).max() < 80:
            return cls(f"EPSG:{(32601 if lat >= 0 else 32701) + int((lon + 180) % 360 // _ZONE)}")
        return cls(f"+proj=aeqd +lat_0={lat:.2f} +lon_0={lon:.2f} +datum=WGS84 +units=m")

    @property
    def units(self) -> str:
        name = str(self._system.axis_info[0].unit_name)
        return name.replace("metre", "metres").replace("foot", "feet")

    def forward(self, longitude: Floats, latitude: Floats) -> Floats:
        """Return (x, y) rows."""
        places = np.column_stack(self._transformer.transform(longitude.tolist(), latitude.tolist()))
        if (lost := ~np.isfinite(places).all(axis=1)).any():
            where = f"{longitude[lost][0]:g}, {latitude[lost][0]:g}"
            raise InputError(f"longitude and latitude {where} lie outside {self.definition}")
        return places

    def inverse(self, places: Floats) -> Floats:
        """Return (longitude, latitude) rows."""
        return np.column_stack(self._transformer.transform(*places.T.tolist(), direction="INVERSE"))

    @cached_property
    def _system(self) -> Any:
        system = system_of(self.definition)
        if not system.is_projected:
            raise InputError(f"{self.definition!r} is not a map projection such as EPSG:32631")
        return system

    @cached_property
    def _transformer(self) -> Any:
        import pyproj

        return pyproj.Transformer.from_crs("EPSG:4326", self._system, always_xy=True)


def system_of(definition: str) -> Any:
    """Return pyproj's coordinate system of a code, a PROJ string or well-known text."""
    import pyproj

    try:
        return pyproj.CRS(definition)
    except pyproj.exceptions.CRSError:
        raise InputError(
            f"{definition[:60]!r} is not a map projection such as EPSG:32631"
        ) from None


def well_known_text(definition: str) -> str:
    """Return a coordinate system as a `.prj` file holds it."""
    system = system_of(definition)
    return str(system.to_wkt("WKT1_ESRI") or system.to_wkt())
