"""Points, lines and polygons, each with a row of a table."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from plotroom.analysis.inputs.table import Table
from plotroom.display.errors import InputError

Geometries = NDArray[np.object_]
"""An array of shapely's geometries."""


@dataclass(frozen=True, eq=False)
class Shapes:
    """`geometries` are as the file had them, valid or not. A row with no shape has an empty one."""

    geometries: Geometries = field(repr=False)
    table: Table
    crs: str | None = None
    """The coordinate system in any form that PROJ knows, or None if the file does not say."""

    def __post_init__(self) -> None:
        if len(self.geometries) != len(self.table):
            raise InputError(f"{len(self.geometries)} shapes were given {len(self.table)} rows")

    def __len__(self) -> int:
        return len(self.geometries)
