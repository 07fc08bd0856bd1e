"""`plotroom terrain grid`."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import click
import numpy as np
import shapely

from plotroom.analysis.inputs.grid_writing import GRID_SUFFIXES, grid_files
from plotroom.analysis.inputs.projection import Projection
from plotroom.analysis.inputs.shape_files import HEIGHT_NAMES, SHAPE_SUFFIXES, read_shapes
from plotroom.analysis.inputs.sites import Sites
from plotroom.analysis.reports import readable, rows_of
from plotroom.analysis.terrain.gridding.kriging import Kriging
from plotroom.analysis.terrain.gridding.method import Linear
from plotroom.analysis.terrain.gridding.scop import Scop
from plotroom.analysis.terrain.interpolation import Gridding, interpolate
from plotroom.analysis.terrain.survey import Survey
from plotroom.analysis.terrain.traced import TracedContours
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.handover import Handover, handover_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.outputs import Outputs, output_flags
from plotroom.cli.results import read_places
from plotroom.cli.sheets import BANDS_FLAG, SCALE_FLAGS, SHEET_FLAGS, WINDOW_FLAG, style_flags
from plotroom.cli.tables import (
    DECIMAL_MARKS,
    LEVEL_FLAGS,
    Styled,
    TableSource,
    numbers_of,
    table_flags,
)
from plotroom.cli.terrain.heights import read_heights, read_lines, read_spots, survey_of
from plotroom.cli.terrain.methods import method_flags, method_of
from plotroom.display.errors import InputError, about
from plotroom.display.polylines import Floats

_EXAMPLE = "terrain grid levels.csv --cell 5 --save ground.asc -o ground.png"


@dataclass(frozen=True)
class _Data:
    """The columns and files that say what was surveyed."""

    z: str | None = None
    scan: str | None = None
    breaks: str | None = None
    spots: str | None = None
    contours: bool | None = None
    tag: tuple[tuple[float, ...], ...] = ()

    def holds_contours(self, path: str) -> bool:
        if self.contours is None and not self.tag and Path(path).suffix.lower() in SHAPE_SUFFIXES:
            return bool((shapely.get_dimensions(read_shapes(path).geometries) == 1).any())
        return bool(self.contours or self.tag)

    def points(self, path: str, source: TableSource) -> tuple[Survey, Sites]:
        sites, z = read_heights(path, source, self.z)
        breaks = read_lines(self.breaks, sites.projection)
        spots = read_spots(self.spots, sites.projection) if self.spots else None
        with about(path):
            scan = _directions(sites.labels(self.scan), self.scan) if self.scan else None
            return survey_of(sites, z, breaks=breaks, spots=spots, scan=scan), sites

    def traced(
        self, path: str, source: TableSource
    ) -> tuple[Survey, TracedContours, Projection | None]:
        shapes = read_shapes(
            path, encoding=source.encoding, decimal=DECIMAL_MARKS.get(source.decimal)
        )
        with about(path):
            # A scan holds the faces between its lines too, and they would be the same lines again.
            if len(
                open_lines := np.flatnonzero(shapely.get_dimensions(shapes.geometries) == 1)
            ) and shapes.table.find("kind"):
                shapes = shapes.take(open_lines)
            shapes, projection = shapes.on_plane(source.degrees, source.crs)
            (lines, rows), column = shapes.lines(), self.z or shapes.table.find(*HEIGHT_NAMES)
            own = [line[0, 2] if line.shape[1] == 3 else np.nan for line in lines]
            traced = TracedContours.of(lines, shapes.table.numbers(column)[rows] if column else own)
            for tag in self.tag:
                ends = np.reshape(tag, (-1, 3))
                ends[:, :2] = projection.forward(*ends.T[:2]) if projection else ends[:, :2]
                traced = traced.tagged(ends.ravel().tolist())
        structure = read_lines(self.breaks, projection)
        spots = read_spots(self.spots, projection) if self.spots else None
        with about(path):
            return traced.survey(structure, spots=spots, crs=shapes.crs), traced, projection


def _directions(labels: list[str], column: str) -> Floats:
    """Return 1 and -1 for the two directions of scanning, or for odd and even profiles."""
    kinds = sorted(set(labels) - {""})
    if len(kinds) != 2 and not all(kind.lstrip("-").isdigit() for kind in kinds):
        raise InputError(
            f"column {column!r} must hold two directions, or the numbers of the profiles"
        )
    signs = {
        kind: (-1) ** (n if len(kinds) == 2 else int(kind) % 2) for n, kind in enumerate(kinds)
    }
    return np.array([signs.get(label, 0) for label in labels], dtype=np.float64)


def _tags(context: object, own: object, texts: tuple[str, ...]) -> tuple[object, ...]:
    return tuple(numbers_of(3, 6)(context, own, text) for text in texts)


_data_flags = flag_set(
    "data",
    _Data,
    flag("--z", metavar="COLUMN", help="The column of heights.  [z, or the like]"),
    flag("--scan", metavar="COLUMN", help="SCOP: each point's profile, or the way it was scanned."),
    flag("--breaks", metavar="FILE", help="Break lines, or among contours streams and ridges."),
    flag("--spots", metavar="TABLE", help="Spot heights, which are hardly filtered."),
    flag("--contours/--no-contours", help="The file holds traced contours.  [if it holds lines]"),
    flag("--tag", multiple=True, metavar="X,Y,Z[,X,Y,Z]", callback=_tags,
         help="Give the nearest contour a height, or step those that a line crosses."),
)  # fmt: skip
_lattice_flags = flag_set(
    "lattice",
    dict,
    flag("--cell", type=float, metavar="N", help="The size of the grid's cells."),
    flag(
        "--nodes", metavar="N[,N]", callback=numbers_of(1, 2), help="Or its nodes, across and up."
    ),
    WINDOW_FLAG,
    flag("--reach", type=float, metavar="N|inf", help="How far from the data to go."),
)
_style_flags = style_flags(
    *SHEET_FLAGS,
    *SCALE_FLAGS,
    *LEVEL_FLAGS,
    BANDS_FLAG,
    flag("--shade/--no-shade", help="Shade the bands between contours."),
    flag("--points/--no-points", help="Mark the data points.  [if there is room]"),
)


@command(_EXAMPLE)
@click.argument("path", metavar="FILE")
@_data_flags
@method_flags
@_lattice_flags
@table_flags
@click.option("--at", multiple=True, metavar="X,Y|TABLE", help="A place to give the height at.")
@click.option("--save-variance", type=Path, metavar="FILE", help="Kriging: write its variance too.")
@handover_flags("the grid", *GRID_SUFFIXES)
@_style_flags
@output_flags
def grid(
    path: str,
    data: _Data,
    method: dict[str, Any],
    lattice: dict[str, Any],
    source: TableSource,
    at: tuple[str, ...],
    save_variance: Path | None,
    handover: Handover,
    style: dict[str, Any],
    outputs: Outputs,
) -> None:
    """Interpolate scattered heights or traced contours to a grid."""
    handover = replace(handover, save=[*handover.save, *filter(None, [save_variance])])
    handover.check(outputs, path, data.breaks, data.spots, *at)
    traced = None
    if data.holds_contours(path):
        survey, traced, projection = data.traced(path, source)
        lattice.setdefault("reach", np.inf)
    else:
        survey, sites = data.points(path, source)
        projection = sites.projection
    if method.get("method") == "merrill" and not (traced and len(method) == 1):
        raise InputError("--method merrill needs traced contours, and takes no other choices")
    chosen = traced if method.get("method") == "merrill" else method_of(method, projection)
    if data.scan and (traced or not isinstance(chosen, Scop)):
        raise InputError("--scan needs a table of points, and --method scop")
    if data.breaks and not isinstance(chosen, Scop | Linear):
        raise InputError("--breaks needs --method scop or linear; Shepard's takes --barriers")
    if save_variance and not isinstance(chosen, Kriging):
        raise InputError("only --method kriging has a variance to save")
    places = read_places(at, "--at", projection, source)
    with about(path), working("gridding"):
        result = interpolate(survey, chosen, **lattice)
        told = _predictions(result, places) | (
            {"projection": projection.definition} if projection else {}
        )

    def files(name: Path) -> dict[Path, bytes]:
        return (
            grid_files(result.variance, name)
            if name == save_variance and result.variance
            else result.files(name)
        )

    summary = "\n\n".join(filter(None, [result.summary(), readable(told)]))
    handover.hand_over(
        outputs,
        Styled(result.draw, style),
        summary,
        report=lambda: result.report() | told,
        files=files,
    )


def _predictions(result: Gridding, places: Floats | None) -> dict[str, Any]:
    if places is None:
        return {}
    heights, variances = result.at(*places.T)
    columns = {"x": places[:, 0], "y": places[:, 1], "z": heights}
    return {
        "predictions": rows_of(columns | ({} if variances is None else {"variance": variances}))
    }
