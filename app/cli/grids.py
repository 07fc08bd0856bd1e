"""The flags of the commands that read a grid."""

from dataclasses import dataclass

from plotroom.analysis.inputs.grid import Grid
from plotroom.analysis.inputs.grid_files import read_grid
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.messages import working
from plotroom.cli.tables import AXIS_FLAGS, DECIMAL_MARKS, TEXT_FLAGS, numbers_of
from plotroom.display.polylines import Point


@dataclass(frozen=True)
class GridSource:
    """How the user asked for a grid to be read."""

    cell: tuple[float, ...] | None = None
    corner: Point | None = None
    missing: float | None = None
    x: str | None = None
    y: str | None = None
    z: str | None = None
    encoding: str | None = None
    decimal: str | None = None

    def read(self, path: str) -> Grid:
        with working(f"reading {path}"):
            return read_grid(
                path,
                cell=(self.cell[0], self.cell[-1]) if self.cell else None,
                origin=self.corner,
                missing=self.missing,
                x=self.x,
                y=self.y,
                z=self.z,
                encoding=self.encoding,
                decimal=DECIMAL_MARKS.get(self.decimal),
            )


grid_flags = flag_set(
    "source",
    GridSource,
    flag("--cell", metavar="N[,N]", callback=numbers_of(1, 2),
         help="The size of the grid's cells.  [the file's, or 1]"),
    flag("--corner", metavar="X,Y", callback=numbers_of(2),
         help="The place of its south-west node.  [the file's, or 0,0]"),
    flag("--missing", type=float, metavar="N", help="A value that marks holes."),
    *AXIS_FLAGS,
    flag("--z", metavar="COLUMN", help="The column of values.  [z, or the only other]"),
    *TEXT_FLAGS,
)  # fmt: skip
