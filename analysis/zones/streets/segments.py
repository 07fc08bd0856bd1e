"""A DIME file: a record for each stretch of street or other boundary between two nodes."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from plotroom.analysis.inputs.joins import plain_key
from plotroom.analysis.inputs.table import Table
from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats, Polylines, as_points

SIDES = ("left", "right")
FIRST_NODE = ("from_node", "node1", "fnode")
_NAMES = {
    "from_node": FIRST_NODE,
    "to_node": ("node2", "tnode"),
    "left": ("block_left", "left_block", "block_l"),
    "right": ("block_right", "right_block", "block_r"),
}
_ENDS = (("from_x", "x1"), ("from_y", "y1"), ("to_x", "x2"), ("to_y", "y2"))


@dataclass(frozen=True, eq=False)
class Segments:
    """Make them with `Segments.of`. A block of "" is the outside."""

    table: Table
    nodes: Sequence[tuple[str, str]] = field(repr=False)
    blocks: Sequence[tuple[str, str]] = field(repr=False)
    """On the left and on the right, looking from the first node to the second."""
    streets: Sequence[str] = field(repr=False)
    ranges: Floats = field(repr=False)
    """By segment and side, the house numbers at the first node and the second; NaN if none."""
    ends: Floats | None = field(repr=False)
    """By segment, the places of the two nodes."""

    @classmethod
    def of(cls, table: Table) -> "Segments":
        """Take a table's `from_node`, `to_node`, `left` and `right`, and any streets and places."""
        first, second, left, right = (
            table.texts(table.find(name, *others) or name) for name, others in _NAMES.items()
        )
        for cells in (first, second):
            if "" in cells:
                raise InputError(
                    f"{table.place(cells.index(''))}: a segment needs a node at each end"
                )
        # Where no side is blank, block 0 is the outside, as it was on cards.
        outside = "" if "" in (*left, *right) else "0"
        sides = [
            _blocks(table, cells, side, outside)
            for cells, side in zip((left, right), SIDES, strict=True)
        ]
        street = table.find("street", "name")
        return cls(
            table,
            list(zip(map(plain_key, first), map(plain_key, second), strict=True)),
            list(zip(*sides, strict=True)),
            table.texts(street) if street else [""] * len(table),
            _ranges(table),
            _ends(table),
        )

    def __len__(self) -> int:
        return len(self.table)

    @property
    def lines(self) -> Polylines:
        if self.ends is None:
            raise InputError("the segments have no places; add from_x, from_y, to_x and to_y")
        return Polylines.of_segments(self.ends[:, 0], self.ends[:, 1])

    def sides(self) -> tuple[Polylines, list[str], list[str]]:
        return self.lines, [left for left, _ in self.blocks], [right for _, right in self.blocks]


def _blocks(table: Table, cells: Sequence[str], side: str, outside: str) -> list[str]:
    """Return the blocks on one side, each led by its tract if there are tracts."""
    column = table.find(f"tract_{side}", f"{side}_tract", f"tract_{side[0]}")
    tracts = [f"{each}/" for each in table.texts(column)] if column else [""] * len(table)
    return [
        "" if cell == outside else tract + cell for tract, cell in zip(tracts, cells, strict=True)
    ]


def _ends(table: Table) -> Floats | None:
    if not any(table.find(*names) for names in _ENDS):
        return None
    places = np.column_stack([table.numbers(table.find(*names) or names[0]) for names in _ENDS])
    if (lost := np.isnan(places).any(axis=1)).any():
        raise InputError(f"{table.place(int(lost.argmax()))}: a node has no coordinates")
    return as_points(places.reshape(-1, 2)).reshape(-1, 2, 2)


def _ranges(table: Table) -> Floats:
    ranges = np.full((len(table), 2, 2), np.nan)
    if table.find("left_from", "right_from"):
        columns = [table.numbers(f"{side}_{end}") for side in SIDES for end in ("from", "to")]
        ranges = np.column_stack(columns).reshape(-1, 2, 2)
    elif low := table.find("low", "low_add"):
        # New Haven's records have one range for both sides, and say which has the odd numbers.
        first, last = table.numbers(low), table.numbers(table.find("high_add") or "high")
        odd_right = (
            np.array([cell[:1].lower() == "r" for cell in table.texts("odd")])
            if table.find("odd")
            else False
        )
        for side, parity in enumerate((1 - odd_right, 0 + odd_right)):
            ranges[:, side] = np.column_stack(
                [first + (first - parity) % 2, last - (last - parity) % 2]
            )
        ranges[ranges[..., 0] > ranges[..., 1]] = np.nan
    ranges[(ranges == 0).all(axis=2)] = np.nan
    gaps = np.isnan(ranges)
    if (
        bad := (gaps[..., 0] != gaps[..., 1])
        | (~gaps & ((ranges % 1 != 0) | (np.abs(ranges) > 1e9))).any(axis=2)
    ).any():
        raise InputError(
            f"{table.place(int(bad.any(axis=1).argmax()))}: a range needs two whole house numbers"
        )
    return ranges
