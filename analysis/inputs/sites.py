"""The rows of a table that an analysis can use, and where they lie on a plane."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from plotroom.analysis.inputs.projection import Projection
from plotroom.analysis.inputs.table import DEGREE_NAMES, Table, plain_name
from plotroom.display.errors import InputError, warn
from plotroom.display.polylines import Floats, Ints


@dataclass(frozen=True, eq=False)
class Sites:
    """The `rows` of a table that have every value needed. `x` and `y` are on a plane."""

    table: Table = field(repr=False)
    rows: Ints = field(repr=False)
    x: Floats = field(repr=False)
    y: Floats = field(repr=False)
    axes: tuple[str, str]
    """The columns that the coordinates came from."""
    projection: Projection | None = None
    _numbers: dict[str, Floats] = field(default_factory=dict, repr=False)
    _labels: dict[str, list[str]] = field(default_factory=dict, repr=False)

    @classmethod
    def of(
        cls,
        table: Table,
        numbers: Sequence[str] = (),
        labels: Sequence[str] = (),
        *,
        x: str | None = None,
        y: str | None = None,
        degrees: bool | None = None,
        crs: str | None = None,
    ) -> "Sites":
        """Take the rows with coordinates and all the named columns. Those left out are reported.

        Coordinates in `degrees`, which by default their names show, are projected: to `crs`, or
        to a system that suits them.
        """
        found = (x, y) if x and y else table.coordinate_names()
        axes = table.name_of(x or found[0]), table.name_of(y or found[1])
        values = {name: table.numbers(name) for name in map(table.name_of, [*axes, *numbers])}
        words = {name: table.labels(name) for name in map(table.name_of, labels)}
        gaps = np.isnan(list(values.values())).any(axis=0)
        for column in words.values():
            gaps |= np.array([not word for word in column])
        if gaps.all():
            raise InputError(f"no row has a value in all of {', '.join([*values, *words])}")
        if gaps.any():
            first = table.place(int(gaps.argmax()))
            warn(f"left out {gaps.sum()} of {len(table)} rows for missing values, from {first}")
        rows = np.flatnonzero(~gaps)
        across, up = (values[name][rows] for name in axes)
        projection = None
        if named_as_degrees(*axes) if degrees is None else degrees:
            _check_degrees(table, rows, across, up)
            projection = Projection(crs) if crs else Projection.suiting(across, up)
            across, up = projection.forward(across, up).T
        elif crs:
            raise InputError("--crs projects longitude and latitude; add --degrees if these are so")
        return cls(table, rows, across, up, axes, projection, values, words)

    @property
    def crs(self) -> str | None:
        """The projection that degrees were taken to, if they were."""
        return self.projection.definition if self.projection else None

    def numbers(self, name: str) -> Floats:
        name = self.table.name_of(name)
        column = self._numbers[name] if name in self._numbers else self.table.numbers(name)
        return column[self.rows]

    def labels(self, name: str) -> list[str]:
        name = self.table.name_of(name)
        column = self._labels[name] if name in self._labels else self.table.labels(name)
        return [column[row] for row in self.rows.tolist()]

    def on_plane(self, places: Floats) -> Floats:
        """Return places that were given in the table's own coordinates."""
        return self.projection.forward(*places.T) if self.projection else places


def named_as_degrees(x: str, y: str) -> bool:
    easts, norths = zip(*DEGREE_NAMES, strict=True)
    if plain_name(x) in norths and plain_name(y) in easts:
        raise InputError(f"--x is the longitude and --y the latitude; exchange {x!r} and {y!r}")
    return plain_name(x) in easts and plain_name(y) in norths


def _check_degrees(table: Table, rows: Ints, longitude: Floats, latitude: Floats) -> None:
    if (bad := (np.abs(longitude) > 360) | (np.abs(latitude) > 90)).any():
        at = bad.argmax()
        raise InputError(
            f"{table.place(rows[at])}: {longitude[at]:g}, {latitude[at]:g} is no longitude and"
            " latitude; correct it, or give --no-degrees if the coordinates are on a plane"
        )
