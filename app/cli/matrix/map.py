"""`plotroom matrix map`."""

from pathlib import Path
from typing import Any

import click

from plotroom.analysis.inputs.grid_writing import GRID_SUFFIXES
from plotroom.analysis.matrices.cell_maps import combine, map_cells
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.grids import GridSource, grid_flags
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.sheets import CELL_FLAGS, CLASS_FLAGS
from plotroom.display.errors import InputError

_EXAMPLE = "matrix map a=soil.asc b=rain.asc --value 'a * (b > 30)' -o wet.prn"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--value", metavar="VALUE", help="Arithmetic on the layers.  [the only one]"),
    *CLASS_FLAGS,
    flag("--unordered/--ordered", "categories", help="Each value is a kind of its own.  [ordered]"),
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("paths", metavar="[NAME=]GRID...", nargs=-1, required=True)
@_own_flags
@grid_flags
@ending_flags("the values", *GRID_SUFFIXES, style=CELL_FLAGS)
def map(
    paths: tuple[str, ...], choices: dict[str, Any], source: GridSource, ending: Ending
) -> None:
    """Map a layer of cells, or arithmetic on layers. Each goes by its file's name, or by NAME."""
    pairs = [
        (Path(p).stem, p) if Path(p).exists() or "=" not in p else p.split("=", 1) for p in paths
    ]
    ending.check(*(path for _, path in pairs))
    if len({name.casefold() for name, _ in pairs}) < len(pairs) or (
        pairs[1:] and "value" not in choices
    ):
        raise InputError("several layers need different names, and a --value that combines them")
    layers = {name: source.read(path) for name, path in pairs}
    with working("classing"):
        result = map_cells(combine(choices.pop("value", pairs[0][0]), layers), **choices)
    ending.hand_over(result)
